"""Which hospital an air team means, and which unit that is."""

from hub.core import Work, catalogue
from hub.usecases.dictionaries import lookups
from mappings.dictionaries.entries import words_of
from mappings.text import fold


def addressee(work: Work, hospital: str) -> str:
    """The name as it is compared. One that several hospitals have reaches none of them."""
    meant = lookups.meant_by(work, "hospitals", hospital)
    return "" if meant[1:] else fold(lookups.as_answer(meant[0]) if meant else hospital)


def unit_of(work: Work, hospital: str) -> str | None:
    """None also where two units claim it: a patient's data must not go to the wrong one."""
    entry, wanted = lookups.behind(work, "hospitals", hospital), addressee(work, hospital)
    names = [hospital]
    if entry:
        names += [lookups.as_answer(entry), *(entry.cells.get(n, "") for n in ("name", "code"))]
    spellings = [words_of(name) for name in names]
    claiming = [
        unit
        for unit, name in work.tx.settings.by_unit(catalogue.UNIT_HOSPITAL.name).items()
        # The first test spares a search of the dictionary for each of the units.
        if words_of(name) in spellings and addressee(work, name) == wanted
    ]
    return claiming[0] if wanted and len(claiming) == 1 else None


def addressee_of(work: Work, unit: str) -> str:
    """Empty for a unit that air teams cannot reach."""
    hospital = work.tx.settings.by_unit(catalogue.UNIT_HOSPITAL.name).get(unit, "")
    return addressee(work, hospital) if hospital and unit_of(work, hospital) == unit else ""
