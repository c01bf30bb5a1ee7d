"""Whose message this is. MLLP has no login, so the sender's address must tell."""

from hub.core import DEFAULT_UNIT, Hub, Work
from hub.core.alerts import raise_alert
from mappings.hl7v2 import Hl7Error, Hl7Message, NotAccepted
from mappings.networks import closest_match
from mappings.phrases import Phrases
from mappings.settings import Setting
from store.bookkeeping.alerts import AlertKind


class Hl7Senders(Phrases):
    UNCLEAR = (
        "HL7 messages from {address} are refused, as the units {units} all have it in {setting}. "
        "Narrow the networks, or have the sender put its unit's code in MSH-6."
    )


def unit_at(hub: Hub, networks: Setting, address: str, facility: str, *, is_open: bool) -> str:
    """With `is_open`, a default unit that names no network takes whatever no other claims."""
    with hub.reading() as work:
        claiming = _claiming(work, networks, address, facility.lower(), is_open)
    if len(claiming) == 1:
        return claiming[0]
    if claiming:
        said = Hl7Senders.UNCLEAR(address=address, units=", ".join(claiming), setting=networks.name)
        with hub.writing() as work:
            raise_alert(work, AlertKind.SENDER_UNCLEAR, address, said)
    why = Hl7Message.WHICH_UNIT if claiming else Hl7Message.OTHER_NETWORK
    raise NotAccepted(Hl7Error.APPLICATION_INTERNAL_ERROR, why(setting=networks.name))


def _claiming(work: Work, networks: Setting, address: str, named: str, is_open: bool) -> list[str]:
    by_unit = work.tx.settings.by_unit(networks.name)
    matches = {unit: closest_match(address, own) for unit, own in by_unit.items()}
    claims = {unit: length for unit, length in matches.items() if length is not None}
    if not claims and is_open and DEFAULT_UNIT not in by_unit:
        claims = {DEFAULT_UNIT: 0}
    # A message that names a unit never goes to another. Anyone can write "default" by accident.
    if named in claims or (named != DEFAULT_UNIT and work.tx.units.has(named)):
        return [unit for unit in claims if unit == named]
    return sorted(unit for unit, length in claims.items() if length == max(claims.values()))
