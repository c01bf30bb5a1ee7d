"""Reads lead II: as IHE's waveform with its attributes, or as HL7's own channels (CD, NA, MA)."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from decimal import Decimal

import hl7

from mappings.hl7v2 import part, repetitions, unescaped
from mappings.text import fold, read_number
from mappings.vitals import units
from mappings.vitals.codes import ECG, code_of, meaning_of
from mappings.vitals.report import Omission, Trace
from mappings.vitals.signs import Unusable, refuse_if_marked

_ARRAYS = ("NA", "MA")
_RATE, _RESOLUTION, _INVALID = "MDC_ATTR_SAMP_RATE", "MDC_ATTR_NU_MSMT_RES", "MDC_EVT_INOP"
_ATTRIBUTES = {"68320": _RATE, "67945": _RESOLUTION, "2327": _RESOLUTION, "262196": _INVALID}
_LEAD_II = re.compile(r"(mdc)?(ecg|ekg)?(lead|elecpotl)?ii")
_LOWEST_RATE, _HIGHEST_RATE = 25, 2000
#: In microvolts: the coarsest step, and more than any heart gives.
_COARSEST, _WIDEST = 1000, 20_000
#: The ends of a 16-bit range, which stand for "no sample" whether or not the monitor says so.
_NO_SAMPLE = (-32768, -32767, 32767)


@dataclass
class Wave:
    result: hl7.Segment
    code: str
    is_lead_ii: bool
    samples: list[str]
    #: When it began, if it says so itself.
    time: str
    rate: Decimal | None = None
    #: The microvolts in one step of a sample.
    step: Decimal | None = None
    invalid: list[Decimal | None] = field(default_factory=list)
    bounds: list[Decimal | None] = field(default_factory=list)

    def trace(self, began_at: datetime | None, sent_at: datetime) -> Trace:
        refuse_if_marked(self.result)
        if not self.rate or not _LOWEST_RATE <= self.rate <= _HIGHEST_RATE:
            raise Unusable(Omission.NO_RATE(low=_LOWEST_RATE, high=_HIGHEST_RATE))
        if self.step is not None and not 0 < self.step <= _COARSEST:
            raise Unusable(Omission.BAD_SCALE())
        numbers = [n if self._is_valid(n) else None for n in map(read_number, self.samples)]
        valid = [number for number in numbers if number is not None]
        if not valid:
            raise Unusable(Omission.NO_VALUE())
        step = self.step or self._step_of_its_unit(max(valid) - min(valid))
        samples = [None if n is None else round(n * (step or 1000)) for n in numbers]
        trace = Trace(samples, float(self.rate), began_at or sent_at, bool(step), code=self.code)
        if began_at:
            return trace
        return replace(trace, began_at=sent_at - trace.length, is_timed=False)

    def _is_valid(self, number: Decimal | None) -> bool:
        if number is None or number in self.invalid or number in _NO_SAMPLE:
            return False
        low, high = (*self.bounds, None, None)[:2]
        return low is None or high is None or low >= high or low <= number <= high

    def _step_of_its_unit(self, spread: Decimal) -> Decimal | None:
        """Some monitors write mV beside a converter's raw counts."""
        step = _microvolts(Decimal(1), self.result)
        return step if step and spread * step <= _WIDEST else None


def describes_a_wave(result: hl7.Segment) -> bool:
    is_attribute = _attribute(result).startswith(("MDC_ATTR_", _INVALID))
    return is_attribute or part(result, 2) in (*_ARRAYS, "CD") or _is_timing(result)


def waves_in(results: list[hl7.Segment], mapped: Mapping[str, str]) -> Iterator[Wave]:
    """Of one OBR group. Attributes follow their waveform, and those before the first hold for all.

    A channel's definition and time come before it, under the same sub-id (OBX-4).
    """
    shared: dict[str, hl7.Segment] = {}
    arrays: list[tuple[hl7.Segment, dict[str, hl7.Segment]]] = []
    latest: dict[tuple[str, str], hl7.Segment] = {}
    for result in results:
        if part(result, 2) in _ARRAYS:
            found = {
                k: latest.get((k, part(result, 4))) or latest.get((k, "")) for k in ("CD", "TIM")
            }
            arrays.append((result, shared | {kind: each for kind, each in found.items() if each}))
        elif part(result, 2) == "CD" or _is_timing(result):
            latest["TIM" if _is_timing(result) else "CD", part(result, 4)] = result
        else:
            (arrays[-1][1] if arrays else shared)[_attribute(result)] = result
    for array, about in arrays:
        is_lead_ii = meaning_of(array, mapped).field == ECG or _names_lead_ii(part(array, 3, 2))
        time = part(about["TIM"], 5) if "TIM" in about else part(array, 14)
        samples = [sample for row in repetitions(array, 5) for sample in row]
        wave = Wave(array, code_of(array), is_lead_ii, samples, time)
        if "CD" in about:
            yield from _channels(wave, about["CD"], mapped)
            continue
        given = {name: read_number(part(each, 5)) for name, each in about.items()}
        wave.rate, wave.invalid = given.get(_RATE), [given.get(_INVALID)]
        if (resolution := given.get(_RESOLUTION)) is not None:
            wave.step = _microvolts(resolution, about[_RESOLUTION])
        yield wave


def _channels(whole: Wave, definition: hl7.Segment, mapped: Mapping[str, str]) -> Iterator[Wave]:
    channels = repetitions(definition, 5)[:64]
    rows = repetitions(whole.result, 5)
    #: By component and subcomponent. What a channel omits is as in the one before.
    said: dict[tuple[int, int], str] = {}
    for index, channel in enumerate(channels):
        own = {
            (component, place): unescaped(definition, text)
            for component, texts in enumerate(channel, 1)
            for place, text in enumerate(texts.split(definition.separators[4]), 1)
            if text.strip()
        }
        said |= own
        numbers = {key: read_number(text) for key, text in said.items()}
        name = own.get((1, 2)) or own.get((2, 1)) or own.get((1, 1), "")
        code = f"{whole.code} {name[:60]}".strip()
        if len(channels) == 1 and (len(rows) == 1 or part(whole.result, 2) == "NA"):
            samples = whole.samples
        elif len(rows) == 1 and part(whole.result, 2) == "MA":
            samples = whole.samples[index :: len(channels)]
        elif part(whole.result, 2) == "MA":  # a repetition is one moment of every channel
            samples = [row[index] if index < len(row) else "" for row in rows]
        else:  # a repetition is one channel
            samples = rows[index] if len(rows) == len(channels) else []
        step = numbers.get((3, 1))
        if step is not None:
            step *= numbers.get((4, 1)) or 1
            step = units.converted(
                step, units.MICROVOLTS, said.get((3, 2), ""), said.get((3, 3), "")
            )
        is_named = _names_lead_ii(name) or mapped.get(code) == ECG
        yield replace(
            whole,
            code=code,
            is_lead_ii=is_named or (whole.is_lead_ii and len(channels) == 1),
            samples=samples,
            rate=numbers.get((5, 1)),
            step=step,
            bounds=[numbers.get((6, 1)), numbers.get((6, 2))],
        )


def _names_lead_ii(name: str) -> bool:
    return bool(_LEAD_II.fullmatch(fold(name)))


def _attribute(result: hl7.Segment) -> str:
    text = part(result, 3, 2)
    return text if text.startswith("MDC_") else _ATTRIBUTES.get(part(result, 3), "")


def _is_timing(result: hl7.Segment) -> bool:
    suffix = part(result, 3).split(result.separators[4])[-1]
    return part(result, 2) in ("TS", "DTM") and suffix == "TIM"


def _microvolts(number: Decimal, result: hl7.Segment) -> Decimal | None:
    return units.converted(number, units.MICROVOLTS, part(result, 6), part(result, 6, 2))
