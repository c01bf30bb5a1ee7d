"""Turns a monitor's units into the card's. They come as MDC, MDIL or UCUM, or as plain text."""

import re
from collections.abc import Callable
from decimal import Decimal

from mappings.vitals.codes import as_mdc

Units = dict[str, Callable[[Decimal], Decimal]]


def _spelt(spellings: str, convert: Callable[[Decimal], Decimal] = Decimal) -> Units:
    return dict.fromkeys(spellings.split(), convert)


PRESSURE = _spelt("266016 mmhg") | _spelt(
    "265987 kilo_pascal kpa", lambda n: n * Decimal("7.50062")
)
TEMPERATURE = _spelt("268192 degc cel c ℃ celsius") | _spelt(
    "266560 fahr degf f ℉ fahrenheit", lambda n: (n - 32) * 5 / 9
)
MICROVOLTS = (
    _spelt("266419 micro_volt uv µv μv")
    | _spelt("266418 milli_volt mv", lambda n: n * 1000)
    | _spelt("266400 volt v", lambda n: n * 1_000_000)
)
PERCENT = _spelt("262688 percent %")
A_MINUTE = _spelt(
    "264672 264864 264896 264928 per_min beat_per_min puls_per_min resp_per_min /min 1/min min-1 "
    "bpm rpm brpm beat/min beats/min breath/min breaths/min resp/min ud/min odd/min"
)


def converted(number: Decimal, units: Units, *spellings: str) -> Decimal | None:
    """By the first of a unit's code and its text that is known."""
    for spelling in spellings:
        plain = re.sub(r"\{[^{}]*\}|[\[\]°º. ]|^mdc_dim_", "", as_mdc(spelling[:60]).lower())
        if plain in units:
            return units[plain](number)
    return None
