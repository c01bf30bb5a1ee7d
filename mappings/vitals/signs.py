"""Reads one vital sign's number, or says why it cannot be used."""

import re
from decimal import Decimal

import hl7

from mappings.card.fields import BY_NAME
from mappings.errors import HubError
from mappings.hl7v2 import part, repetitions, unescaped
from mappings.text import quoted, read_number
from mappings.vitals import units
from mappings.vitals.codes import BOTH_PRESSURES, DIASTOLIC, MEAN, SYSTOLIC, Meaning
from mappings.vitals.report import Omission

#: Each field's units, and its least and greatest value. A rate of 0 is a finding.
SIGNS = {
    **dict.fromkeys((SYSTOLIC, DIASTOLIC, MEAN), (units.PRESSURE, 1, 400)),
    "ksm_sat": (units.PERCENT, 1, 100),
    **dict.fromkeys(("ksm_hr", "ksm_pr"), (units.A_MINUTE, 0, 400)),
    "ksm_rr": (units.A_MINUTE, 0, 200),
    "ksm_temp": (units.TEMPERATURE, 10, 47),
}
#: In OBX-11: no result, a deleted one, a wrong one.
_VOID = ("X", "D", "W")
#: In OBX-8: invalid, questionable, or not a patient's at all.
_UNSOUND = re.compile(r"\b(INV|QUES|NAV|CAL|TEST|DEMO)\b")


class Unusable(HubError):
    """One observation is left out, and the rest of its message still counts."""


def refuse_if_marked(result: hl7.Segment) -> None:
    if part(result, 11) in _VOID:
        raise Unusable(Omission.MARKED(mark=part(result, 11)))
    if found := _UNSOUND.search(" ".join(map(" ".join, repetitions(result, 8)))):
        raise Unusable(Omission.MARKED(mark=found[0]))


def texts_in(result: hl7.Segment, name: str) -> dict[str, str]:
    """By the card's field. A structured number (SN) has its comparator and "/" as components."""
    components = repetitions(result, 5)[0]
    text = "".join(components).lstrip("=") if part(result, 2) == "SN" else part(result, 5)
    if name == BOTH_PRESSURES:  # without a value it only heads its parts
        return (
            dict(zip((SYSTOLIC, DIASTOLIC), text.split("/"), strict=False)) if "/" in text else {}
        )
    return {name: text}


def value_of(result: hl7.Segment, meaning: Meaning, text: str) -> str:
    """In the card's unit."""
    refuse_if_marked(result)
    number = read_number(text)
    if number is None and any(map(str.isdigit, text)):
        raise Unusable(Omission.NOT_A_NUMBER())
    if number is None or number < 0:  # monitors send "---", -100 and the like for "none"
        raise Unusable(Omission.NO_VALUE())
    _, low, high = SIGNS[meaning.field]
    number = _in_the_cards_unit(number, result, meaning)
    if not low <= number <= high:
        raise Unusable(Omission.IMPOSSIBLE(low=low, high=high, unit=BY_NAME[meaning.field].unit))
    return f"{abs(number):.{1 if meaning.field == 'ksm_temp' else 0}f}"


def _in_the_cards_unit(number: Decimal, result: hl7.Segment, meaning: Meaning) -> Decimal:
    known = SIGNS[meaning.field][0]
    given = [unescaped(result, part(result, 6, n)) for n in (1, 2) if part(result, 6, n)]
    if given:
        if (found := units.converted(number, known, *given)) is None:
            raise Unusable(Omission.UNKNOWN_UNIT(unit=quoted(" ".join(given))))
        return found
    may_be_kilopascals = known is units.PRESSURE and number < 40 and number % 1
    if known in (units.PERCENT, units.A_MINUTE) or (
        meaning.implies_unit and not may_be_kilopascals
    ):
        return number
    raise Unusable(Omission.NO_UNIT())
