"""Whose message this is. MLLP has no login, so the sender's address must tell."""

from hub.core import DEFAULT_UNIT, Work
from mappings.hl7v2 import Hl7Error, Hl7Message, NotAccepted
from mappings.networks import is_within
from mappings.settings import Setting


def unit_at(work: Work, networks: Setting, address: str, facility: str, *, is_open: bool) -> str:
    """With `is_open`, a default unit that names no network takes whatever no other claims."""
    by_unit = work.tx.settings.by_unit(networks.name)
    claiming = [unit for unit, named in by_unit.items() if is_within(address, named)]
    if not claiming and is_open and DEFAULT_UNIT not in by_unit:
        claiming = [DEFAULT_UNIT]
    # A message that names a unit never goes to another. Anyone can write "default" by accident.
    named = facility.lower()
    if named in claiming or (named != DEFAULT_UNIT and work.tx.units.has(named)):
        claiming = [unit for unit in claiming if unit == named]
    if len(claiming) == 1:
        return claiming[0]
    why = Hl7Message.WHICH_UNIT if claiming else Hl7Message.OTHER_NETWORK
    raise NotAccepted(Hl7Error.APPLICATION_INTERNAL_ERROR, why(setting=networks.name))
