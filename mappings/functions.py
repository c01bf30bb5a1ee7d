"""The eight functions on board (WF-06.01), as they are written on the wire."""

import re

from mappings.text import fold

FUNCTIONS = {
    "pilot": "Pilot 1 (PIC)",
    "second_pilot": "Pilot 2 (PICUS)",
    "doctor": "Lekarz",
    "trainee_doctor": "Lekarz praktykant",
    "paramedic": "Ratownik medyczny",
    "nurse": "Pielęgniarka/rz",
    "trainee_nurse": "Pielęgniarka/rz praktykant",
    "additional": "Osoba dodatkowa",
}
DOCTOR, ADDITIONAL = FUNCTIONS["doctor"], FUNCTIONS["additional"]
PILOTS = (FUNCTIONS["pilot"], FUNCTIONS["second_pilot"])


def stands_in_records(function: str) -> bool:
    """A guest's function is the pilot's own word, so it is the crew's that are looked for."""
    return bool(re.search("pilot|^pic|lekar|ratowni|piel", fold(function)))
