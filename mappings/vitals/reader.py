"""Reads an ORU message into a report."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime, timedelta
from types import MappingProxyType

import hl7

from mappings.hl7v2 import Hl7Error, NotAccepted, part, patient_ids, person_in, read_time, segments
from mappings.phrases import Phrases, as_phrase
from mappings.vitals import signs, waveforms
from mappings.vitals.codes import ECG, INVASIVE, code_of, meaning_of
from mappings.vitals.report import BETWEEN_IDS, LeftOut, Measurement, Omission, Report
from mappings.vitals.signs import Unusable
from mappings.vitals.source import is_mindrays_introduction, source_of

_CLOCK_ERROR, _A_MINUTE = timedelta(seconds=5), timedelta(minutes=1)
#: These are measured all the time, so their time is the monitor's present.
_CONTINUOUS = ("ksm_hr", "ksm_sat")


class Hl7Report(Phrases):
    OTHER_TYPE = "Only ORU R01 and ORU W01 are read."
    SEVERAL_PATIENTS = "Send one patient a message."
    NO_RESULTS = "The message has no readings."
    NOTHING_USED = "Nothing in the message could be used."


def is_observation(message: hl7.Message) -> bool:
    return part(message[0], 9) == "ORU"


def read_report(
    message: hl7.Message,
    now: datetime,
    address: str = "",
    mapped: Mapping[str, str] = MappingProxyType({}),
) -> Report:
    """`mapped` has the card's field for each code that an administrator has mapped."""
    event = part(message[0], 9, 2)
    # HL7 2.1 had no events.
    if not is_observation(message) or event not in ("R01", "W01", ""):
        raise NotAccepted(Hl7Error.UNSUPPORTED_MESSAGE_TYPE, Hl7Report.OTHER_TYPE())
    # The readings of all would be taken for the first one's.
    if any(_differ(message, name) for name in ("PID", "PV1")) or len(segments(message, "MSH")) > 1:
        raise NotAccepted(Hl7Error.SEGMENT_SEQUENCE_ERROR, Hl7Report.SEVERAL_PATIENTS())
    reader = _Reader(message, now, address, mapped)
    report = reader.report
    for pid in segments(message, "PID")[:1]:
        report.patient, report.person = BETWEEN_IDS.join(patient_ids(pid)), person_in(pid)
        if event == "W01" and not report.patient and not report.person:
            report.patient = None  # a waveform's PID may be a mere frame, and no discharge
        report.is_introduction = is_mindrays_introduction(message) or not segments(message, "OBX")
    for group_time, results in _groups(message):
        for result in results:
            if not waveforms.describes_a_wave(result):
                reader.read_sign(result, group_time)
        for wave in waveforms.waves_in(results, mapped):
            reader.read_wave(wave, group_time)
    return report


class _Reader:
    def __init__(
        self, message: hl7.Message, now: datetime, address: str, mapped: Mapping[str, str]
    ) -> None:
        self._now, self._mapped = now, mapped
        stated = part(message[0], 7)
        if sent_at := read_time(stated, now):
            has_seconds = len(stated) >= 14 and stated[:14].isdigit()
            self._latest = sent_at + (_CLOCK_ERROR if has_seconds else _A_MINUTE)
        else:
            sent_at = self._monitors_present(message)
            self._latest = max(sent_at, now) + _A_MINUTE
        self.report = Report(source_of(message, address).name, None, sent_at)

    def read_sign(self, result: hl7.Segment, group_time: str) -> None:
        meaning, code = meaning_of(result, self._mapped), code_of(result)
        if meaning.field in ("", INVASIVE, ECG):
            why = Omission.INVASIVE if meaning.field == INVASIVE else Omission.UNKNOWN_CODE
            self.report.left_out.append(LeftOut(code, why()))
            return
        for name, text in signs.texts_in(result, meaning.field).items():
            at, value = self.report.sent_at, None
            try:
                at = self._time(part(result, 14), group_time) or at
                number = signs.value_of(result, meaning._replace(field=name), text)
                if at > self._latest:
                    raise Unusable(Omission.IN_THE_FUTURE())
                if part(result, 13) == "APERIODIC" and set(part(result, 14)) == {"0"}:
                    raise Unusable(Omission.NO_TIME())
                value = number
            except Unusable as reason:
                self.report.left_out.append(LeftOut(code, as_phrase(reason), name))
            self._keep_the_better(name, Measurement(value, at, code))

    def read_wave(self, wave: waveforms.Wave, group_time: str) -> None:
        if not wave.is_lead_ii:
            self.report.left_out.append(LeftOut(wave.code, Omission.OTHER_WAVE()))
            return
        try:
            trace = wave.trace(self._time(wave.time, group_time), self.report.sent_at)
            earlier = self.report.traces[-1] if self.report.traces else None
            if earlier and earlier.began_at == trace.began_at:
                raise Unusable(Omission.ANOTHER_TAKEN())
            if trace.began_at > self._latest:
                raise Unusable(Omission.IN_THE_FUTURE())
            self.report.traces.append(trace)
        except Unusable as reason:
            self.report.left_out.append(LeftOut(wave.code, as_phrase(reason), ECG))

    def _keep_the_better(self, name: str, new: Measurement) -> None:
        old = self.report.measurements.setdefault(name, new)
        if old is new:
            return
        if (new.value is not None, new.at) > (old.value is not None, old.at):
            self.report.measurements[name], new = new, old
        if new.value:
            self.report.left_out.append(LeftOut(new.code, Omission.ANOTHER_TAKEN(), name))

    def _time(self, own: str, of_group: str) -> datetime | None:
        try:
            return read_time(own, self._now) or read_time(of_group, self._now)
        except NotAccepted:
            raise Unusable(Omission.NO_TIME()) from None

    def _monitors_present(self, message: hl7.Message) -> datetime:
        """For want of MSH-7. A cuff's time says nothing of it, as that may be long past."""
        texts = [part(group, n) for group in segments(message, "OBR") for n in (7, 8)] + [
            part(result, 14)
            for result in segments(message, "OBX")
            if meaning_of(result, self._mapped).field in _CONTINUOUS
        ]
        times = []
        for text in texts:
            with suppress(NotAccepted):
                times.append(read_time(text, self._now))
        return max(filter(None, times), default=self._now)


def _differ(message: hl7.Message, name: str) -> bool:
    """Some gateways repeat the patient before each group, with only a new number in field 1."""
    return len({tuple(map(str, each[2:])) for each in segments(message, name)}) > 1


def _groups(message: hl7.Message) -> list[tuple[str, list[hl7.Segment]]]:
    """Each OBR's time, and its results."""
    groups: list[tuple[str, list[hl7.Segment]]] = [("", [])]
    for segment in message:
        if str(segment[0]) == "OBR":
            groups.append((part(segment, 7), []))
        elif str(segment[0]) == "OBX":
            groups[-1][1].append(segment)
    return groups
