"""Duty at the base, the pilot's crew, and the doctor's tablet (WF-06.01, 06.02, 06.11, 06.12)."""

from datetime import timedelta

from hub.core import Work
from hub.missions import feed, lifecycle, teams
from hub.missions.form import Form
from hub.missions.lifecycle import BY_PILOT
from mappings.errors import InvalidValue
from mappings.text import fold
from mappings.times import time_int
from store.crews import Duty, TabletSession
from store.teams import Team

_SEATS = [(f"teamMemberName_0{seat}", f"teamMemberFunction_0{seat}") for seat in (1, 2, 3, 4)]
_MEMBER_FIELDS = [name for seat in _SEATS for name in seat]
_SECOND = timedelta(seconds=1)


def report_duty(work: Work, form: Form) -> Team:
    lifecycle.begin(work)
    team = teams.find(work, form.require("teamName"))
    kind = fold(form.get("requestType")) or "login"
    if kind not in ("login", "logout"):
        raise InvalidValue("requestType", "must be login or logout")
    at = form.time("requestTimeInt")
    people = [(name, function) for name, function in _members(form) if name]
    if not people:
        form.warn("No teamMemberName is given, so nobody's duty changed.")
    for name, function in people:
        duty = next((d for d in work.tx.crews.on_duty(team) if _same(d.name, name)), None)
        if kind == "logout" and duty:
            duty.ended_at, duty.ended_by = at, "logout"
        elif kind == "logout":
            form.warn(f"Someone named was not on duty with {team.name}.")
        elif duty:
            duty.function = function or duty.function
        else:
            work.tx.add(Duty(team_id=team.id, name=name, function=function, started_at=at))
    fields = form.pick(*_MEMBER_FIELDS) | {"requestTimeInt": time_int(at), "requestType": kind}
    feed.tell_crew(work, team, "SendTeamMembersFromSWD", fields)
    return team


def set_crew(work: Work, form: Form) -> Team:
    lifecycle.begin(work)
    team = teams.find(work, form.require("teamName"))
    at = form.time("requestTimeInt")
    crew = _members(form)
    if crew == (team.crew or [["", ""]] * len(_SEATS)):
        return team
    removed = [old for old, _ in team.crew if not any(_same(old, name) for name, _ in crew)]
    for duty in work.tx.crews.on_duty(team):
        if any(_same(duty.name, name) for name in removed):
            duty.ended_at, duty.ended_by = at, BY_PILOT
            for user in work.tx.users.signed_in("crew", "doctor"):
                if _same(user.full_name, duty.name):
                    work.tx.users.end_sessions(user)
    team.crew = crew
    # Pollers see whole seconds, and must see every change.
    earliest = team.crew_changed_at + _SECOND if team.crew_changed_at else work.now
    team.crew_changed_at = max(work.now, earliest)
    return team


def crew_fields(team: Team) -> dict[str, str]:
    return dict(
        zip(_MEMBER_FIELDS, (text for member in team.crew for text in member), strict=False)
    )


def tablet_signed_in(work: Work, form: Form) -> Team:
    return _report_tablet(work, form, "SendMedicalTabletLoginInfo", "tabletLoginTimeInt")


def tablet_signed_out(work: Work, form: Form) -> Team:
    return _report_tablet(work, form, "SendMedicalTabletLogoutInfo", "tabletLogOutTimeInt")


def _report_tablet(work: Work, form: Form, operation: str, time_field: str) -> Team:
    lifecycle.begin(work)
    team = teams.find(work, form.require("teamName"))
    tablet = form.require("tabletID")
    sent_at = form.time("requestTimeInt")
    at = form.time(time_field, sent_at)
    session = work.tx.crews.session_of(tablet)
    is_with_team = session is not None and session.team_id == team.id
    if time_field == "tabletLogOutTimeInt":
        if session and is_with_team:
            session.ended_at = at
        else:
            form.warn(f"That tablet was not signed in with {team.name}.")
    elif not is_with_team:
        if session:
            session.ended_at = at
            form.warn("That tablet was signed in with another team, and is signed out there.")
        work.tx.add(TabletSession(team_id=team.id, tablet=tablet, started_at=at))
    fields = {"requestTimeInt": time_int(sent_at), "tabletID": tablet, time_field: time_int(at)}
    feed.tell_crew(work, team, operation, fields)
    return team


def _members(form: Form) -> list[list[str]]:
    return [[form.get(name), form.get(function)] for name, function in _SEATS]


def _same(name: str, other: str) -> bool:
    """Two applications may write one person as "Anna Żak" and "ZAK Anna"."""
    return sorted(map(fold, name.split())) == sorted(map(fold, other.split()))
