"""Which settings each unit has for itself. The rest are the hub's, and hold for all."""

import re
from collections.abc import Mapping

from hub.core import catalogue
from store.units.scope import DEFAULT_UNIT

_OF_A_UNIT = ("unit.", "ksm.", "ecg.", "monitor.", "adt.", "sor.", "alerts.")
#: The hub's value holds until the unit has its own, so that a new unit opens no door.
_INHERITED = (catalogue.CONSOLE_ADMIN_NETWORKS.name, catalogue.CONSOLE_TRIAGE_NETWORKS.name)
_DRUGS = "warehouse.drugs_"
#: They lead to the hub's own disk, or decide which hospital's data comes to the unit.
_RESERVED = ("_file", "folder", ".path", ".networks", catalogue.UNIT_HOSPITAL.name)


def is_of_a_unit(name: str) -> bool:
    """So are all that the catalogue does not declare itself: the channels' and the fields'."""
    if name in catalogue.OWN and not name.startswith("warehouse."):
        return name.startswith(_OF_A_UNIT) or name in _INHERITED
    return not name.startswith(_DRUGS)


def is_reserved(name: str) -> bool:
    """For the hub's administrators, although it is the unit's."""
    return name.endswith(_RESERVED)


def shared(of_the_hub: Mapping[str, str]) -> dict[str, str]:
    """What a unit gets from the hub. No address or password of the default unit is among it."""
    return {
        name: value
        for name, value in of_the_hub.items()
        if name in _INHERITED or not is_of_a_unit(name)
    }


def advising(text: str, unit: str) -> str:
    """A command that is advised for one unit must not be run on the default one."""
    if unit == DEFAULT_UNIT:
        return text
    return re.sub(r"swd-hub (config|outbox|channel|token) [a-z]+", rf"\g<0> --unit {unit}", text)
