"""Reads a hospital system's ADT^A04 or A08 as a registration."""

import re
from dataclasses import dataclass
from datetime import datetime

import hl7

from mappings.card.fields import PESEL, REGISTER_NUMBERS, Card
from mappings.errors import BadValue
from mappings.hl7v2 import (
    Hl7Error,
    NotAccepted,
    part,
    patient_ids,
    person_in,
    read_time,
    segments,
    unescaped,
)
from mappings.phrases import Phrase, Phrases
from mappings.text import read_whole_number

_POSITION = re.compile(r"([A-Z][A-Z0-9]{2})[-.]([1-9][0-9]?)(?:[-.]([1-9][0-9]?))?")


class Adt(Phrases):
    NO_POSITION = "must be a segment and a field, such as PV1-19 or PID-3.1"
    OTHER_EVENT = "Of ADT, only the events A04 and A08 are taken."
    ONE_PATIENT = "The message must have one PID segment."
    NO_NUMBER = "{position} is read as {field}, but it is no whole number."
    NO_PESEL = "PID has an id of eleven digits that is no valid PESEL, so it was not taken as one."
    NO_BIRTHDAY = "PID-7 is no whole date, so it was not taken."
    NOT_ERASED = "A null in PID erases nothing. A nurse can erase a value."


@dataclass(frozen=True)
class Positions:
    """No standard says where a Polish hospital's numbers stand."""

    visit: str
    main_register: str
    ward_register: str


@dataclass(frozen=True)
class Admission:
    visit: str
    is_emergency: bool
    details: Card
    warnings: list[Phrase]


def read_position(text: str) -> str:
    if not _POSITION.fullmatch(text.strip().upper()):
        raise BadValue(Adt.NO_POSITION())
    return text.strip().upper()


def is_adt(header: hl7.Segment) -> bool:
    """Raises `NotAccepted` for an event that is no registration."""
    if part(header, 9) == "ADT" and part(header, 9, 2) not in ("A04", "A08"):
        raise NotAccepted(Hl7Error.UNSUPPORTED_MESSAGE_TYPE, Adt.OTHER_EVENT())
    return part(header, 9) == "ADT"


@dataclass(frozen=True)
class Stamp:
    """What tells a message from a repeat, and from a later one."""

    control_id: str
    #: Of the event, or else of the message.
    at: datetime | None

    def is_outdated_by(self, applied: "Stamp") -> bool:
        is_older = self.at is not None and applied.at is not None and self.at < applied.at
        return is_older or (bool(self.control_id) and self == applied)


def stamp_of(message: hl7.Message, now: datetime) -> Stamp:
    at = read_time(_at(message, "EVN-2"), now) or read_time(part(message[0], 7), now)
    return Stamp(part(message[0], 10), at)


def read_admission(message: hl7.Message, positions: Positions) -> Admission:
    if len(patients := segments(message, "PID")) != 1:
        raise NotAccepted(Hl7Error.SEGMENT_SEQUENCE_ERROR, Adt.ONE_PATIENT())
    details, numbered_at = (
        person_in(patients[0]),
        (positions.main_register, positions.ward_register),
    )
    for field, position in zip(REGISTER_NUMBERS, numbered_at, strict=True):
        if number := _at(message, position):
            if read_whole_number(number) is None:
                why = Adt.NO_NUMBER(position=position, field=field)
                raise NotAccepted(Hl7Error.DATA_TYPE_ERROR, why)
            details[field] = number
    return Admission(
        visit=_at(message, positions.visit),
        is_emergency=_at(message, "PV1-2").upper() == "E",
        details=details,
        warnings=_left_out(patients[0], details),
    )


def _left_out(pid: hl7.Segment, details: Card) -> list[Phrase]:
    ids, warnings = (*patient_ids(pid), part(pid, 2), part(pid, 19)), []
    if PESEL not in details and any(re.fullmatch("[0-9]{11}", each) for each in ids):
        warnings.append(Adt.NO_PESEL())
    if part(pid, 7) and "ksm_pac_data_ur" not in details:
        warnings.append(Adt.NO_BIRTHDAY())
    if any('""' in str(pid[number]) for number in (2, 3, 5, 7, 8) if number < len(pid)):
        warnings.append(Adt.NOT_ERASED())
    return warnings


def _at(message: hl7.Message, position: str) -> str:
    found = _POSITION.fullmatch(position)
    assert found
    for segment in segments(message, found[1]):
        return unescaped(segment, part(segment, int(found[2]), int(found[3] or 1)))
    return ""
