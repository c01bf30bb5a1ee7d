"""The demo's data: teams, tokens, and settings that point at the simulated hospitals."""

import json
import secrets
from collections.abc import Iterable, Mapping
from contextlib import closing, suppress
from dataclasses import asdict, dataclass, replace
from functools import partial
from importlib.resources import files
from pathlib import Path
from typing import Any

from hub.core import DEFAULT_UNIT, Hub, Work, configuration
from hub.core.audit import COMMAND_LINE
from hub.core.hub import DATABASE_FILE
from hub.demo import lists
from hub.demo.certificate import make_certificate
from hub.usecases.access import passwords, tokens, users
from hub.usecases.access.modules import UserRole
from hub.usecases.missions import crews, reports, roster, teams
from hub.usecases.records import signing
from hub.usecases.units import register
from mappings.coordinates import degrees_text
from mappings.errors import AccessDenied, TerminalError
from mappings.missions.crews import CrewList, Member
from mappings.missions.reports import TeamReport
from mappings.missions.team_details import Detail, TeamDetails
from mappings.statuses import Status
from store import Database

#: A login and a password, by role.
Accounts = dict[str, dict[str, str]]

#: A stored setting that no command can set. It holds the settings that the demo last made.
_MARK = "demo.made_settings"
_UNIT = {
    "unit.name": "Szpital Demonstracyjny (dane fikcyjne)",
    "unit.ward": "Szpitalny Oddział Ratunkowy",
    "unit.address": "ul. Przykładowa 1",
    "unit.city": "Przykładowo",
    "unit.postcode": "00-000",
    "unit.id": "1",
    "unit.hospital": "Szpital Fikcyjny, Kraków",
    "monitor.networks": "127.0.0.1",
    "records.provider": "Pogotowie Lotnicze (dane fikcyjne), ul. Przykładowa 2, Przykładowo",
    "phone.centre_number": "00 000 00 00",
}
#: The second hospital, which takes HL7.
SECOND_UNIT = "tarnow"
_SECOND = {
    "unit.ward": "Szpitalny Oddział Ratunkowy",
    "unit.address": "ul. Przykładowa 3 (dane fikcyjne)",
    "unit.city": "Tarnów",
    "unit.postcode": "00-000",
    "unit.id": "2",
    "ksm.channels": '{"Plik XML": false, "Hurtownia REST": false}',
    "adt.networks": "127.0.0.1",
}
_SECOND_ROLES = (UserRole.ADMIN, UserRole.TRIAGE)
_CREW = (
    Member("Pilot Fikcyjny", "Pilot 1 (PIC)"),
    Member("Lekarka Fikcyjna", "Lekarz"),
    Member("Ratownik Fikcyjny", "Ratownik medyczny"),
    Member("", ""),
)
_PEOPLE: dict[UserRole, dict[str, Any]] = {
    UserRole.DISPATCHER: {"code": "D01"},
    UserRole.CREW: {"first_name": "Pilot", "last_name": "Fikcyjny"},
    UserRole.DOCTOR: {"first_name": "Lekarka", "last_name": "Fikcyjna"},
    UserRole.HOSPITAL: {"area": "Szpital Fikcyjny, Kraków"},
    UserRole.WKRM: {"first_name": "Koordynator", "last_name": "Fikcyjny", "area": "małopolskie"},
    UserRole.VOIVODE: {"area": "małopolskie"},
    UserRole.OPERATOR: {"area": "FIK-DM06-02"},
    UserRole.CENTRE_HEAD: {"area": "DM06"},
    UserRole.CENTRE_DEPUTY: {"area": "DM06"},
}


def refuse_real_data(data: Path, database_url: str | None) -> None:
    own_file = data / DATABASE_FILE
    places: list[str | Path] = [own_file] if own_file.exists() else []
    for place in places + ([database_url] if database_url else []):
        with closing(Database(place)) as database, database.reading() as tx:
            if tx.holds_data() and _MARK not in tx.settings.all():
                raise TerminalError(
                    f"{database} holds real data, and the demo will not mix its own into it. "
                    "Give --data a new folder, or leave --data and --database out."
                )


@dataclass(frozen=True)
class Access:
    """One unit's tokens and accounts, each by role."""

    tokens: dict[str, str]
    users: Accounts


def prepare(
    hub: Hub, url: str, first: Mapping[str, str], second: Mapping[str, str]
) -> tuple[Access, Access]:
    """Takes the two hospitals' settings. A second run keeps the first one's access and state."""
    manifest = hub.data / "demo.json"
    earlier: dict[str, Any] = {"tokens": {}, "users": {}, "units": {SECOND_UNIT: {"tokens": {}}}}
    with suppress(OSError, ValueError):
        earlier |= json.loads(manifest.read_text())
    # All accounts share one password, as hashing one for each would delay the start.
    password = earlier["users"].get("admin", {}).get("password") or secrets.token_urlsafe(12)
    accounts = partial(_accounts, password=password, password_hash=passwords.hash_new(password))
    with hub.writing() as work:
        if _MARK not in work.settings.stored:
            _add_teams(work)
            lists.add_all(work)
        _point_at(work, {**_UNIT, **first})
        own = Access(_tokens(work, earlier["tokens"]), accounts(work, UserRole))
        _give_the_doctor_a_key(work)
        if not work.tx.units.has(SECOND_UNIT):
            register.add(work, COMMAND_LINE, SECOND_UNIT, "Lecznica Fikcyjna, Tarnów")
        with work.within(SECOND_UNIT) as theirs:
            _point_at(theirs, {**_SECOND, **second})
            issued = _tokens(theirs, earlier["units"][SECOND_UNIT]["tokens"])
            other = Access(issued, accounts(theirs, _SECOND_ROLES))
    content = {"url": url, **asdict(own), "units": {SECOND_UNIT: asdict(other)}}
    _write_private(manifest, json.dumps(content, indent=2))
    for role, token in own.tokens.items():
        _write_private(hub.data / f"{role}.token", token)
    return own, other


def _accounts(work: Work, roles: Iterable[UserRole], password: str, password_hash: str) -> Accounts:
    ending = "" if work.tx.unit == DEFAULT_UNIT else f"-{work.tx.unit}"
    logins = {role: f"demo-{role}{ending}" for role in roles}
    for role, login in logins.items():
        if user := work.tx.users.named(login):
            user.password_hash, user.is_active = password_hash, True
        else:
            anybody = users.Account(role=role, first_name="Osoba", last_name="Fikcyjna")
            account = replace(anybody, **_PEOPLE.get(role, {}))
            users.add(work, COMMAND_LINE, login, account, password_hash)
    return {role.value: {"login": login, "password": password} for role, login in logins.items()}


def _give_the_doctor_a_key(work: Work) -> None:
    doctor = users.find(work, "demo-doctor")
    if not work.tx.records.key(user_id=doctor.id):
        signing.keep_key(
            work, COMMAND_LINE, doctor, make_certificate(doctor.full_name, "demo"), "demo"
        )


def _add_teams(work: Work) -> None:
    roster.import_teams(work, files("hub.demo").joinpath("bases.csv").read_bytes())
    for team in work.tx.teams.all():
        angles = map(degrees_text, teams.base(team) or ())
        details = TeamDetails() | dict(
            zip((Detail.LATITUDE, Detail.LONGITUDE), angles, strict=False)
        )
        report = TeamReport(team=team.name, status=Status.READY, details=details)
        reports.report_teams(work, [report], team.aircraft)
        crews.set_crew(work, CrewList(team=team.name, at=work.now, members=_CREW))


def _point_at(work: Work, wanted: Mapping[str, str]) -> None:
    """Leaves alone whatever the user has changed since the last run."""
    made: dict[str, str | None] = json.loads(work.settings.stored.get(_MARK, "{}"))
    ours = {n: v for n, v in wanted.items() if work.settings.stored.get(n) == made.get(n)}
    configuration.change(work, ours)
    made |= {name: work.settings.stored.get(name) for name in ours}
    work.tx.settings.put(_MARK, json.dumps(made))


def _tokens(work: Work, earlier: Mapping[str, str]) -> dict[str, str]:
    roles = tokens.roles_in(work.tx.unit)
    return {role.value: _token(work, role, earlier.get(role)) for role in roles}


def _token(work: Work, role: tokens.Role, earlier: str | None) -> str:
    with suppress(AccessDenied):
        tokens.authenticate(work, earlier, [role])
        return str(earlier)
    name = f"demo-{role}"
    if work.tx.tokens.live_named(name):
        tokens.revoke(work, name)
    return tokens.issue(work, name, role)


def _write_private(path: Path, text: str) -> None:
    draft = path.with_suffix(".part")
    draft.touch(mode=0o600)
    draft.write_text(f"{text}\n")
    draft.replace(path)
