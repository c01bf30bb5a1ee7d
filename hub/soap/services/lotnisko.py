"""/ws/lotnisko: the crews' side."""

from hub.access.tokens import Role
from hub.core import Work
from hub.missions import crews, decisions, feed, reports, teams
from hub.missions.form import Form
from hub.soap import models
from hub.soap.exchange import Exchange, Result
from hub.soap.models import ACK, many, strings
from hub.soap.service import SoapService
from mappings.errors import InvalidValue
from mappings.text import read_number
from store.teams import Aircraft

LONGEST_WAIT_SECONDS = 60

service = SoapService("lotnisko", Role.LOTNISKO)


@service.command("SendHemsInfo", strings("token") | {"Team": many(models.HEMS_TEAM)}, ACK)
def report_helicopters(work: Work, exchange: Exchange) -> Result:
    return _report(work, exchange, Aircraft.HELICOPTER)


@service.command("SendEMSInfo", strings("token") | {"Team": many(models.EMS_TEAM)}, ACK)
def report_aeroplanes(work: Work, exchange: Exchange) -> Result:
    return _report(work, exchange, Aircraft.AEROPLANE)


@service.command(
    "SendTeamMembersFromLPR", strings("token teamName requestTimeInt", models.MEMBERS), ACK
)
def set_crew(work: Work, exchange: Exchange) -> Result:
    exchange.call.concerns(crews.set_crew(work, exchange.form))
    return exchange.ack()


@service.poll(
    "GetNotifications",
    strings("token afterId teamName waitSeconds"),
    {"Notification": many(models.NOTIFICATION)},
)
def read_notifications(work: Work, exchange: Exchange) -> Result:
    form = exchange.form
    last_seen, wait = int(_amount(form, "afterId")), _amount(form, "waitSeconds")
    team = teams.find(work, form.get("teamName")) if form.get("teamName") else None
    notifications = feed.after(work, last_seen, team)
    if not notifications:
        exchange.patience = min(wait, LONGEST_WAIT_SECONDS)
    return notifications


@service.command(
    "SendRequestDecision",
    strings("token requestNumber decision reason reasonText timeToArrive requestTimeInt"),
    ACK,
)
def decide(work: Work, exchange: Exchange) -> Result:
    order, too_late = decisions.decide(work, exchange.form)
    exchange.call.concerns(order)
    return exchange.error_ack(too_late) if too_late else exchange.ack()


def _report(work: Work, exchange: Exchange, aircraft: Aircraft) -> Result:
    changed = reports.report_teams(work, exchange.forms("Team"), aircraft)
    if len(changed) == 1:
        exchange.call.concerns(changed[0])
    # Positions come every second, and would soon be nearly all of the journal.
    exchange.call.is_routine = not (changed or exchange.warnings)
    return exchange.ack()


def _amount(form: Form, name: str) -> float:
    number = read_number(form.get(name) or "0")
    if number is None or not 0 <= number < 10**15:
        raise InvalidValue(name, "must be a number, 0 or more")
    return float(number)
