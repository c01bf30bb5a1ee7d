"""Adding and finding units."""

import re

from hub.core import Work, catalogue, configuration
from hub.core.audit import Action, Actor
from mappings.errors import HubError, InvalidFields, Problem
from mappings.phrases import Phrases, Terminal, as_phrase, joined
from mappings.settings import line
from mappings.text import quoted, trim
from store.units.units import Unit


class UnitRegister(Phrases):
    UNKNOWN = "There is no unit {code}."
    BAD_CODE = "must be up to 40 letters from a to z, digits, dots and dashes"
    TAKEN = "is taken"
    NAMESAKE = (
        "Air teams know the unit {other} by that name, so this one gets no pre-alerts or medical "
        "cards until unit.hospital is set for it."
    )


def find(work: Work, typed: str) -> str:
    """The code, as it is stored."""
    code = trim(typed).lower()
    if not work.tx.units.has(code):
        unknown = UnitRegister.UNKNOWN(code=quoted(typed))
        raise HubError(joined([unknown, Terminal.SEE(command="unit list")]))
    return code


def add(work: Work, by: Actor, typed_code: str, name: str) -> str:
    """Returns its code. It starts with the specification's defaults, and nothing of another's."""
    work.tx.lock("settings")
    code, problems = trim(typed_code).lower(), {}
    if not re.fullmatch(r"[a-z0-9][a-z0-9._-]{0,39}", code):
        problems["code"] = UnitRegister.BAD_CODE()
    elif work.tx.units.has(code):
        problems["code"] = UnitRegister.TAKEN()
    try:
        if not line(name):
            problems["name"] = Problem.REQUIRED()
    except ValueError as error:
        problems["name"] = as_phrase(error)
    if problems:
        raise InvalidFields(problems)
    work.tx.add(Unit(code=code, created_at=work.now))
    by.did(work, Action.UNIT_ADDED, code, name)
    with work.within(code) as theirs:
        details = {catalogue.UNIT_NAME.name: name}
        if other := configuration.other_unit_called(theirs, name):
            work.warn(UnitRegister.NAMESAKE(other=other))
        else:
            details[catalogue.UNIT_HOSPITAL.name] = name
        configuration.change(theirs, details, by)
    return code
