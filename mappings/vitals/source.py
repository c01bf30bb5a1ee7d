"""Which monitor a message is from, and what of the message may be kept to look at."""

from typing import NamedTuple

import hl7

from mappings.hl7v2 import part, segments, unescaped

#: How many fields of each segment are kept. The others may say who the patient is.
_SHOWN = {"MSH": 21, "PV1": 3, "OBR": 8, "OBX": 20}
_FREE_TEXT = ("ST", "TX", "FT", "ED", "XPN", "PN", "CX")
_MOST_SEGMENTS, _LONGEST_FIELD = 200, 120


class Source(NamedTuple):
    name: str
    #: The name, and whatever tells apart two monitors that give the same one.
    key: str


def source_of(message: hl7.Message, address: str) -> Source:
    """The bed, or else the equipment, or else the sender: a gateway speaks for many."""
    header = message[0]
    if is_mindrays_introduction(message):
        return Source(address, address)

    def as_name(*words: str) -> str:
        return unescaped(header, " ".join(words))[:80].strip()

    places = [[part(s, 3, n) for n in (1, 2, 3, 4)] for s in segments(message, "PV1")]
    beds = (as_name(*place) for place in places if place[2].strip(header.separators[4]))
    equipment = (as_name(part(s, 18)) for s in segments(message, "OBX"))
    if name := next(filter(None, (*beds, *equipment)), ""):
        return Source(name, name)
    if name := as_name(*(places[0][:2] + places[0][3:] if places else ()), part(header, 3)):
        serial = as_name(part(header, 3, 2)) if part(header, 3, 3) == "EUI-64" else ""
        return Source(name, f"{name} {serial or address}".strip())
    return Source(address, address)


def is_mindrays_introduction(message: hl7.Message) -> bool:
    """Its message 103 has the patient and the bed. The readings follow with neither."""
    header = message[0]
    is_bare = not part(header, 3) and not part(header, 7)
    return is_bare and (part(header, 10), part(header, 12)) == ("103", "2.3.1")


def outline(message: hl7.Message) -> str:
    """The message without what may name its patient, and with long values cut short."""
    lines = []
    for segment in message[:_MOST_SEGMENTS]:
        name, *fields = str(segment).split(segment.separators[1])
        kept = fields[: _SHOWN.get(name, 0)]
        if name == "OBX" and part(segment, 2) in _FREE_TEXT and len(kept) > 4:
            kept[4] = "…"
        kept = [f if len(f) <= _LONGEST_FIELD else f"{f[:_LONGEST_FIELD]}…" for f in kept]
        rest = ["…"] if any(fields[len(kept) :]) else []
        lines.append(segment.separators[1].join([name[:3], *kept, *rest]))
    return "\n".join([*lines, "…"] if len(message) > _MOST_SEGMENTS else lines)
