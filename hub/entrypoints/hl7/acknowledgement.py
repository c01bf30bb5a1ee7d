"""Stores one HL7 message, and says how that went."""

import secrets
from datetime import datetime

import hl7

from hub.core import Hub, catalogue
from hub.core.logs import log_crash
from hub.entrypoints.hl7 import observations
from mappings.hl7v2 import Hl7Error, Hl7Message, NotAccepted, parse, part
from mappings.networks import is_admitted
from store import DatabaseUnavailable

#: With any other, the message itself is wrong, and sending it again cannot help.
_REJECTIONS = (Hl7Error.UNSUPPORTED_MESSAGE_TYPE, Hl7Error.APPLICATION_INTERNAL_ERROR)
#: Those of MSH-15 that ask for the enhanced mode's answer.
_WANTS_COMMIT = ("AL", "SU", "ER")
_ESCAPES = {ord(mark): f"\\{letter}\\" for mark, letter in zip("|^~&\\", "FSRTE", strict=True)}


def receive(hub: Hub, data: bytes, address: str) -> bytes:
    try:
        with hub.reading() as work:
            if not is_admitted(address, work.settings[catalogue.MONITOR_NETWORKS]):
                raise NotAccepted(Hl7Error.APPLICATION_INTERNAL_ERROR, Hl7Message.OTHER_NETWORK())
        observations.take(hub, data, address)
    except NotAccepted as refusal:
        return acknowledge(data, hub.clock(), refusal)
    except Exception as error:
        if not isinstance(error, DatabaseUnavailable):
            log_crash("a monitor's message", error)
        return acknowledge(data, hub.clock(), not_stored())
    return acknowledge(data, hub.clock())


def not_stored() -> NotAccepted:
    return NotAccepted(Hl7Error.APPLICATION_INTERNAL_ERROR, Hl7Message.NOT_STORED())


def acknowledge(data: bytes, now: datetime, refusal: NotAccepted | None = None) -> bytes:
    try:
        header = parse(data.lstrip().replace(b"\n", b"\r").partition(b"\r")[0])[0]
    except NotAccepted:
        header = hl7.parse("MSH|^~\\&|")[0]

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
