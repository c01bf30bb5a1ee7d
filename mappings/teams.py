"""Team names: `Ratownik 13`, `ratownik13`, `R13` and `13` are one team."""

import re
from functools import lru_cache

from mappings.text import fold

_NUMBERED = re.compile(r"(?:ratownik|rat|r)?(?:nr)?0*(\d{1,4})", re.ASCII)


@lru_cache(maxsize=256)
def team_key(name: str) -> str:
    """What all spellings of a name share. It also stands in the team's order numbers."""
    number = _number(name)
    return f"R{number}" if number else fold(name).upper()


def team_title(name: str) -> str:
    number = _number(name)
    return f"Ratownik {number}" if number else " ".join(name.split())


def _number(name: str) -> str | None:
    # Folding drops punctuation, which must not turn "1,3" or "-13" into team 13.
    if len(re.findall(r"\d+", name)) != 1 or name.lstrip().startswith("-"):
        return None
    found = _NUMBERED.fullmatch(fold(name))
    return found[1] if found else None
