"""Every team as SWD PRM sees it: the replies of GetAllHemsInfo and GetAllEMSInfo."""

from datetime import datetime, time, timedelta

from hub.core import Work
from hub.missions import night, teams
from mappings.statuses import Status
from mappings.times import WARSAW, local_text, time_int
from store.orders import Order
from store.teams import Aircraft, Team

#: A team's fields that its order fills, unless the crews' application reports them.
FROM_THE_ORDER = {
    "destinationLat": "destinationLatitude",
    "destinationLon": "destinationLongtitude",
    "destinationName": "destinationCity",
    "actualFlightFromName": "transportNameFrom",
    "actualFlightToName": "transportNameTo",
}


def all_teams(work: Work, aircraft: Aircraft) -> list[dict[str, str]]:
    active = {order.team_id: order for order in work.tx.orders.active()}
    return [_fields(work, team, active.get(team.id)) for team in work.tx.teams.all(aircraft)]


def _fields(work: Work, team: Team, active: Order | None) -> dict[str, str]:
    status = teams.shown_status(team, active, work.now)
    fields = _planned_duty(team, work.now)
    if active:
        fields |= {name: active.fields.get(source, "") for name, source in FROM_THE_ORDER.items()}
    fields |= team.details
    if status is Status.LIMITED and team.status is Status.READY:
        fields["teamLimitation"] = "; ".join(
            dict.fromkeys([night.LIMITATION, fields.get("teamLimitation", night.LIMITATION)])
        )
    return fields | {
        "teamName": team.name,
        "teamStatus": work.settings.status_codes.code(status),
        "available": "false" if teams.obstacle(team, active) else "true",
        "lastTimeTeamChanged": time_int(team.crew_changed_at) if team.crew_changed_at else "",
    }


def _planned_duty(team: Team, now: datetime) -> dict[str, str]:
    """Today's duty by the base's usual hours, for as long as the crews report none."""
    if not team.duty_hours or any(name.startswith("duty") for name in team.details):
        return {}
    hours = team.duty_hours.replace("24h", "00:00-00:00").split("-")
    today = now.astimezone(WARSAW).date()
    start, stop = (datetime.combine(today, time.fromisoformat(hour), WARSAW) for hour in hours)
    if stop <= start:
        stop += timedelta(days=1)
    return {
        "dutyStart": local_text(start),
        "dutyStartInt": time_int(start),
        "dutyStop": local_text(stop),
        "dutyStopInt": time_int(stop),
    }
