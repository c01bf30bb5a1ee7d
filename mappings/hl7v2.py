"""What all incoming HL7 v2 messages share: their encoding, fields, times and patient."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime
from enum import IntEnum

import hl7

from mappings.card.fields import PESEL, Card
from mappings.card.identity import known
from mappings.card.values import facts_in_pesel
from mappings.errors import HubError
from mappings.phrases import Phrase, Phrases
from mappings.text import printable, read_sex
from mappings.times import WARSAW

#: HL7's way of saying that a field has no value.
_NULL = '""'
_TIME = re.compile(r"(\d{8}(?:\d\d){0,3})(?:(?<=\d{14})\.?(\d{1,6}))?([+-]\d{4})?", re.ASCII)


class Hl7Message(Phrases):
    NO_HEADER = "The message does not start with an MSH segment."
    BAD_TIME = "A time is not in the form YYYYMMDDHHMMSS."
    OTHER_NETWORK = "This address is not in {setting}."
    WHICH_UNIT = "Several units have this address in {setting}. Put the unit's code in MSH-6."
    NOT_STORED = "The hub could not store this now."


class Hl7Error(IntEnum):
    """From HL7's table 0357, under its names there."""

    SEGMENT_SEQUENCE_ERROR = 100
    REQUIRED_FIELD_MISSING = 101
    DATA_TYPE_ERROR = 102
    TABLE_VALUE_NOT_FOUND = 103
    UNSUPPORTED_MESSAGE_TYPE = 200
    UNKNOWN_KEY_IDENTIFIER = 204
    APPLICATION_INTERNAL_ERROR = 207


class NotAccepted(HubError):
    def __init__(self, code: Hl7Error, phrase: Phrase) -> None:
        super().__init__(phrase)
        self.code = code


def parse(data: bytes) -> hl7.Message:
    lines = printable(_decoded(data)).replace("\n", "\r").split("\r")
    text = "\r".join(filter(None, map(str.strip, lines)))
    if text.startswith("MSH"):
        with suppress(hl7.ParseException, IndexError, ValueError, AssertionError):
            return hl7.parse(text)
    raise NotAccepted(Hl7Error.SEGMENT_SEQUENCE_ERROR, Hl7Message.NO_HEADER())


def segments(message: hl7.Message, name: str) -> list[hl7.Segment]:
    return [segment for segment in message if str(segment[0]) == name]


def repetitions(segment: hl7.Segment, number: int) -> list[list[str]]:
    """A field's repetitions, each as its components, still escaped."""
    whole = str(segment[number]) if number < len(segment) else ""
    return [each.split(segment.separators[3]) for each in whole.split(segment.separators[2])]


def part(segment: hl7.Segment, number: int, component: int = 1) -> str:
    """Of the first repetition, and still escaped. Empty where it is absent or null."""
    parts = repetitions(segment, number)[0]
    found = parts[component - 1].strip() if component <= len(parts) else ""
    return "" if found == _NULL else found


def unescaped(segment: hl7.Segment, text: str) -> str:
    """As one line. python-hl7's own would log a name that has a faulty escape in it."""
    marks = dict(zip("FRSTE", segment.separators[1:] + segment.esc, strict=False))
    escape = re.escape(segment.esc)
    plain = re.sub(
        rf"{escape}(?:([FRSTE])|X((?:[0-9A-Fa-f]{{2}})+)){escape}",
        lambda found: marks[found[1]] if found[1] else _decoded(bytes.fromhex(found[2])),
        text,
    )
    return " ".join(printable(plain).split())


def read_time(text: str, near: datetime) -> datetime | None:
    """Warsaw's, unless it gives a zone. Monitors write zeros for none, and omit the point."""
    if not text.strip("0"):
        return None
    if found := _TIME.fullmatch(text):
        with suppress(ValueError, OverflowError):
            fraction = f".{found[2]}" if found[2] else ""
            moment: datetime = hl7.parse_datetime(found[1] + fraction + (found[3] or ""))
            readings = (moment.replace(tzinfo=moment.tzinfo or WARSAW, fold=f) for f in (0, 1))
            if 1900 <= moment.year < 9000 and found[1][12:] <= "60":
                return min((r.astimezone(UTC) for r in readings), key=lambda r: abs(r - near))
    raise NotAccepted(Hl7Error.DATA_TYPE_ERROR, Hl7Message.BAD_TIME())


def patient_ids(pid: hl7.Segment) -> list[str]:
    """All those of PID-3."""
    ids = (unescaped(pid, each[0])[:80] for each in repetitions(pid, 3)[:10])
    return [each for each in ids if each not in ("", _NULL)]


def person_in(pid: hl7.Segment) -> Card:
    """Who a PID segment says the patient is, in the card's fields."""
    numbers = (*patient_ids(pid), part(pid, 2), part(pid, 19))
    said = {
        "ksm_pac_nazwisko": unescaped(pid, part(pid, 5).split(pid.separators[4])[0])[:80],
        "ksm_pac_imie": unescaped(pid, part(pid, 5, 2))[:80],
        "ksm_pac_plec": read_sex(part(pid, 8)),
        PESEL: next(filter(facts_in_pesel, numbers), None),
    }
    with suppress(ValueError):
        said["ksm_pac_data_ur"] = date.fromisoformat(part(pid, 7)[:8]).isoformat()
    return known({name: value for name, value in said.items() if value})


def _decoded(data: bytes) -> str:
    """MSH-18 is often left at a default, so only a Polish code page in it is believed."""
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        is_latin_2 = re.match(rb"\s*MSH[^\r\n]*8859[/-]2", data)
        return data.decode("iso-8859-2" if is_latin_2 else "cp1250", errors="replace")
