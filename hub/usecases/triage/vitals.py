"""Keeps each monitor's latest readings, and offers the fresh ones to a card."""

import base64
import json
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from hub.core import Work, catalogue
from hub.usecases.triage import strip
from mappings.card.fields import NAMES, PESEL, REGISTER_NUMBERS, Card
from mappings.card.identity import agreements, contradictions
from mappings.phrases import Phrase
from mappings.text import fold
from mappings.vitals import LeftOut, Report, Trace
from mappings.vitals.report import BETWEEN_IDS, Omission
from store.triage.monitors import Reading

ECG = "ksm_ekg"

#: Kept among the readings: who is on the monitor, and since when, if someone was before.
_PATIENT, _PERSON, _NEW_PATIENT = "patient", "person", "new patient"
#: Pieces further apart than this are not joined: a hidden gap would look like an arrhythmia.
_SEAM, _WIDEST_SEAM = timedelta(seconds=0.1), timedelta(seconds=0.5)


@dataclass
class Offer:
    values: dict[str, str] = field(default_factory=dict)
    #: In seconds, of what is offered and of what is too old to be.
    ages: dict[str, int] = field(default_factory=dict)
    patient: str = field(default="", compare=False)
    person: Card = field(default_factory=dict, compare=False)


def take_report(work: Work, report: Report) -> list[LeftOut]:
    """Gives those of its readings that no form will be filled with."""
    work.tx.lock(f"monitor {report.device}")
    known = work.tx.monitors.readings(report.device)
    # A fast clock must not make old readings look fresh. A slow one only makes them look stale.
    ahead = max(report.sent_at - work.now, timedelta())

    def keep(name: str, value: str, at: datetime) -> Phrase | None:
        """Says why it is of no use, if it is not."""
        at = min(at - ahead, work.now)
        if _NEW_PATIENT in known and at < known[_NEW_PATIENT].measured_at:
            return Omission.BEFORE_PATIENT()  # such as the previous patient's last cuff pressure
        reading = known.setdefault(name, Reading(device=report.device, name=name, measured_at=at))
        if at >= reading.measured_at:
            reading.value, reading.measured_at = value, at
            work.tx.add(reading)
        age = int((work.now - at).total_seconds())
        is_stale = age > work.settings[catalogue.MONITOR_MAX_AGE_SECONDS]
        return Omission.STALE(seconds=age) if is_stale else None

    if report.patient is not None:
        person = json.loads(known[_PERSON].value) if _PERSON in known else {}
        has_left = person and not report.person and not report.patient
        if _PATIENT in known and (
            known[_PATIENT].value != report.patient
            or contradictions(person, report.person)
            or has_left
        ):
            # A late message and a clock set back look alike, so nothing earlier is trusted.
            changed_at = max(report.sent_at, known[_PATIENT].measured_at + ahead)
            work.tx.monitors.forget(report.device)
            known.clear()
            keep(_PATIENT, report.patient, changed_at)
            keep(_NEW_PATIENT, "", changed_at)
        keep(_PATIENT, report.patient, report.sent_at)
        if report.person:
            keep(_PERSON, json.dumps(report.person), known[_PATIENT].measured_at + ahead)
    unused = []
    for name, new in report.measurements.items():
        # A cuff that finds no pulse says nothing against the oximeter's.
        if new.value or name not in known or known[name].value.endswith(f"@{new.code}"):
            why = keep(name, f"{new.value}@{new.code}" if new.value else "", new.at)
            if why and new.value:
                unused.append(LeftOut(new.code, why, name))
    for trace in report.traces:
        whole = _joined(_trace(known[ECG]), trace) if ECG in known else trace
        if why := keep(ECG, _as_text(whole, work.settings[catalogue.ECG_SECONDS]), whole.ended_at):
            unused.append(LeftOut(trace.code, why, ECG))
    return unused


def offer(work: Work, device: str) -> Offer:
    found = Offer()
    for name, reading in work.tx.monitors.readings(device).items():
        if name == _PATIENT:
            found.patient = reading.value
        if name == _PERSON:
            found.person = json.loads(reading.value)
        if name in (_PATIENT, _PERSON) or not reading.value:
            continue
        found.ages[name] = max(0, int((work.now - reading.measured_at).total_seconds()))
        if found.ages[name] > work.settings[catalogue.MONITOR_MAX_AGE_SECONDS]:
            continue
        if name != ECG:
            found.values[name] = reading.value.partition("@")[0]
        elif picture := strip.draw(_trace(reading)):
            found.values[name] = base64.b64encode(picture).decode()
        else:
            del found.ages[name]
    return found


def may_be_anothers(patient: str, person: Card, card: Card) -> bool:
    """The monitor's details contradict the card's, or its ids are none of the card's numbers."""
    if all(name in person for name in NAMES) and contradictions(person, card):
        # Some monitors send the first name where HL7 has the surname.
        person = person | dict(zip(NAMES, (person[name] for name in reversed(NAMES)), strict=True))
    if contradictions(person, card):
        return True
    agreed = set(agreements(person, card))
    # A monitor's own id says nothing against a PESEL when the whole name is the same.
    if PESEL in agreed or (agreed >= set(NAMES) and not card.keys() & set(REGISTER_NUMBERS)):
        return False
    numbers = [card[name] for name in (PESEL, *REGISTER_NUMBERS) if name in card]
    ids = [*numbers, card.get("topsor_uuid", ""), card.get("ksm_numerek", "")]
    its, ours = (
        {fold(each).lstrip("0") for each in given} - {""}
        for given in (patient.split(BETWEEN_IDS), ids)
    )
    return bool(numbers and its and not its & ours)


def _joined(earlier: Trace, later: Trace) -> Trace:
    # A piece without a time carries the network's delay. A lost one still leaves twice this gap.
    seam = _SEAM if later.is_timed else min(later.length / 2, earlier.length / 2, _WIDEST_SEAM)
    is_alike = (earlier.rate, earlier.is_calibrated) == (later.rate, later.is_calibrated)
    if is_alike and abs(later.began_at - earlier.ended_at) <= seam:
        # Timed from the later piece, so that the sampling clock's drift does not add up.
        began_at = later.began_at - earlier.length
        return replace(later, samples=earlier.samples + later.samples, began_at=began_at)
    is_repeat = earlier.began_at < later.ended_at <= earlier.ended_at + _SEAM
    return earlier if is_repeat and later.is_timed else later


def _as_text(trace: Trace, seconds: int) -> str:
    kept = trace.samples[-round(seconds * trace.rate) :]
    began_at = trace.ended_at - timedelta(seconds=len(kept) / trace.rate)
    stored = [kept, trace.rate, began_at.isoformat(), trace.is_calibrated]
    return json.dumps(stored, separators=(",", ":"))


def _trace(reading: Reading) -> Trace:
    samples, rate, began_at, *is_calibrated = json.loads(reading.value)  # older rows have three
    return Trace(samples, rate, datetime.fromisoformat(began_at), all(is_calibrated))
