"""Teams and their bases, from a table."""

import re

from hub.core import Work
from hub.missions import lifecycle, teams
from hub.missions.form import Form
from mappings.coordinates import read_point_in_poland
from mappings.encoding import decode
from mappings.errors import HubError, InvalidValue, Refusal
from mappings.tables import read_table
from mappings.teams import team_key
from mappings.text import fold, printable
from store.teams import Aircraft

_HEADINGS = {
    "name": ("teamname", "team", "nazwa", "zespol"),
    "base": ("airporthome", "baza"),
    "voivodeship": ("wojewodztwo",),
    "latitude": ("lat", "szerokosc", "szerokoscgeograficzna"),
    "longitude": ("lon", "lng", "dlugosc", "dlugoscgeograficzna"),
    "duty": ("dyzur",),
    "aircraft": ("kind", "rodzaj"),
    "registration": ("aircraftcallsign", "callsign", "rejestracja"),
    "mobile": ("phoneemergency", "komorka"),
    "landline": ("phonelandline", "telefon"),
}
_COLUMNS = {heading: name for name, others in _HEADINGS.items() for heading in (name, *others)}
_DETAILS = {
    "base": "airportHome",
    "registration": "aircraft_callSign",
    "mobile": "phoneEmergency",
    "landline": "phoneLandline",
}
_AIRCRAFT = {
    **dict.fromkeys(("helicopter", "hems", "smiglowiec"), Aircraft.HELICOPTER),
    **dict.fromkeys(("aeroplane", "airplane", "ems", "szt", "samolot"), Aircraft.AEROPLANE),
}
_HOURS = re.compile(r"([01]?\d|2[0-3])[:.]([0-5]\d) ?[-–—] ?([01]?\d|2[0-4])[:.]([0-5]\d)")


def import_teams(work: Work, data: bytes, warnings: list[str]) -> int:
    """Adds or updates every team in the table, or on any bad row none."""
    lifecycle.begin(work)
    lines: dict[str, int] = {}
    problems = []
    rows = read_table(
        printable(decode(data).text),
        lambda heading: _COLUMNS.get(fold(heading)),
        expected="the columns name, base, latitude and longitude",
    )
    for row in rows:
        form = Form(row.cells, work.now, warnings)
        for heading in row.unknown:
            form.warn(f"The column {heading} was not read.")
        try:
            if row.problem:
                raise Refusal("invalid_value", row.problem)
            first_line = lines.setdefault(team_key(form.require("name")), row.line)
            if first_line != row.line:
                raise InvalidValue("name", f"is the same team as on line {first_line}")
            _import_team(work, form)
        except Refusal as refusal:
            problems.append(f"Line {row.line}: {refusal}")
    if problems or not lines:
        raise HubError(f"Nothing was imported. {' '.join(problems) or 'The table has no rows.'}")
    return len(lines)


def _import_team(work: Work, form: Form) -> None:
    known = work.tx.teams.with_key(team_key(form.get("name")))
    usual = known.aircraft if known else Aircraft.HELICOPTER
    aircraft = _AIRCRAFT.get(fold(form.get("aircraft") or usual))
    if aircraft is None:
        raise InvalidValue("aircraft", "must be helicopter or aeroplane")
    team = teams.find_or_add(work, form.get("name"), aircraft)
    if form.get("latitude") or form.get("longitude"):
        names = ("latitude", "longitude")
        team.base_latitude, team.base_longitude = read_point_in_poland(
            names, *map(form.require, names)
        )
    team.voivodeship = form.get("voivodeship") or team.voivodeship
    team.duty_hours = _duty_hours(form.get("duty")) or team.duty_hours
    given = {name: form.identifier(column) for column, name in _DETAILS.items() if form.get(column)}
    team.details = team.details | given


def _duty_hours(text: str) -> str:
    if fold(text) in ("", "24", "24h", "calodobowo"):
        return text and "24h"
    if not (hours := _HOURS.fullmatch(text)):
        raise InvalidValue("duty", "must be hours such as 07:00-20:00, or 24h")
    return f"{int(hours[1]):02}:{hours[2]}-{int(hours[3]) % 24:02}:{hours[4]}"
