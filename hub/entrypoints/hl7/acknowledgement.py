"""Stores one HL7 message, and says how that went."""

import secrets
from datetime import datetime

import hl7

from hub.core import Hub, catalogue
from hub.core.logs import log_crash
from hub.entrypoints.hl7 import admissions, observations, senders
from mappings import adt
from mappings.hl7v2 import Hl7Error, Hl7Message, NotAccepted, parse, part
from store import DatabaseUnavailable

#: With any other, the message itself is wrong, and sending it again cannot help.
_REJECTIONS = (Hl7Error.UNSUPPORTED_MESSAGE_TYPE, Hl7Error.APPLICATION_INTERNAL_ERROR)
#: Those of MSH-15 that ask for the enhanced mode's answer.
_WANTS_COMMIT = ("AL", "SU", "ER")
_ESCAPES = {ord(mark): f"\\{letter}\\" for mark, letter in zip("|^~&\\", "FSRTE", strict=True)}


def receive(hub: Hub, data: bytes, address: str) -> bytes:
    header = _header_of(data)
    try:
        is_adt = adt.is_adt(header)
        networks = catalogue.ADT_NETWORKS if is_adt else catalogue.MONITOR_NETWORKS
        unit = senders.unit_at(hub, networks, address, part(header, 6), is_open=not is_adt)
        (admissions if is_adt else observations).take(hub.of(unit), data, address)
    except NotAccepted as refusal:
        return acknowledge(data, hub.clock(), refusal)
    except Exception as error:
        if not isinstance(error, DatabaseUnavailable):
            log_crash("an HL7 message", error)
        return acknowledge(data, hub.clock(), not_stored())
    return acknowledge(data, hub.clock())


def not_stored() -> NotAccepted:
    return NotAccepted(Hl7Error.APPLICATION_INTERNAL_ERROR, Hl7Message.NOT_STORED())


def _header_of(data: bytes) -> hl7.Segment:
    try:
        return parse(data.lstrip().replace(b"\n", b"\r").partition(b"\r")[0])[0]
    except NotAccepted:
        return hl7.parse("MSH|^~\\&|")[0]


def acknowledge(data: bytes, now: datetime, refusal: NotAccepted | None = None) -> bytes:
    header = _header_of(data)

    def echo(number: int, component: int = 1) -> str:
        return part(header, number, component).translate(dict.fromkeys(map(ord, "|^~&")))

    verdict = "A" if refusal is None else "R" if refusal.code in _REJECTIONS else "E"
    mode = "C" if echo(15) in _WANTS_COMMIT else "A"
    kind = f"ACK^{echo(9, 2)}^ACK"
    segments = [
        f"MSH|^~\\&|swd-hub||{echo(3)}|{echo(4)}|{now:%Y%m%d%H%M%S%z}||{kind}|"
        f"{secrets.token_hex(8)}|{echo(11) or 'P'}|{echo(12) or '2.6'}|||NE|NE||UNICODE UTF-8",
        f"MSA|{mode}{verdict}|{echo(10)}",
    ]
    if refusal:
        meaning = refusal.code.name.replace("_", " ").capitalize()
        cause = str(refusal).translate(_ESCAPES)
        segments.append(f"ERR|||{refusal.code}^{meaning}^HL70357|E||||{cause}")
    return "".join(f"{segment}\r" for segment in segments).encode()
