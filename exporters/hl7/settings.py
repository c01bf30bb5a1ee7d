"""The settings of the HL7 channel."""

import re
from collections.abc import Callable, Mapping
from urllib.parse import urlsplit

from exporters.hl7.phrases import Hl7Export
from exporters.settings import tls
from mappings.errors import BadValue, Problem
from mappings.settings import Setting, address_of, line, whole_number, yes_no
from mappings.text import fold

#: Each as MSH-18 names it. HL7's table has no windows-1250, and Polish systems write CP1250.
CHARSETS = {"utf-8": "UNICODE UTF-8", "windows-1250": "CP1250", "iso-8859-2": "8859/2"}
#: What each puts in MSH-15 and MSH-16.
ACK_MODES = {"original": ("", ""), "commit": ("AL", "NE"), "application": ("AL", "AL")}


def _address(text: str) -> str:
    try:
        address = address_of("mllp", "mllps")(text)
        if urlsplit(address).port:
            return address
    except (BadValue, ValueError):
        pass
    raise BadValue(Hl7Export.NO_PORT())


def _designator(text: str) -> str:
    name = line(text)
    if re.search(r"[|~\\&]", name) or name.count("^") > 2:
        raise BadValue(Hl7Export.NOT_A_NAME())
    return name


def _one_of(spellings: Mapping[str, str]) -> Callable[[str], str]:
    def read(text: str) -> str:
        for choice, other_spelling in spellings.items():
            if fold(text) in (fold(choice), fold(other_spelling)):
                return choice
        raise BadValue(Problem.NO_CHOICE(choices=", ".join(spellings)))

    return read


URL = Setting(
    "his.hl7_url", "The HL7 listener: mllp://host:port, or mllps:// for TLS.", read=_address
)
APPLICATION = Setting("his.hl7_application", "The receiving application (MSH-5).", read=_designator)
FACILITY = Setting("his.hl7_facility", "The receiving facility (MSH-6).", read=_designator)
SENDER = Setting("his.hl7_sending_facility", "The sending facility (MSH-4).", read=_designator)
CHARSET = Setting(
    "his.hl7_charset", "Character set: utf-8, windows-1250, iso-8859-2.", "utf-8", _one_of(CHARSETS)
)
SPELL_OUT = Setting(
    "his.hl7_spell_out", "Send a character outside the set as its number.", "false", yes_no
)
ACK = Setting(
    "his.hl7_ack",
    "Acknowledgement: original, commit, application.",
    "original",
    _one_of({mode: mode for mode in ACK_MODES}),
)
ACK_SECONDS = Setting(
    "his.hl7_ack_seconds", "How long to wait for the acknowledgement.", "20", whole_number(1, 600)
)
TLS = tls("his")
