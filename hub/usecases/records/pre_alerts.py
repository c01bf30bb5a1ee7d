"""A doctor announces a patient to the receiving hospital, and learns whether it was read."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum, auto

from hub.core import DEFAULT_UNIT, Work, catalogue
from hub.usecases.access.modules import UserRole
from hub.usecases.dictionaries import lookups
from hub.usecases.missions.lifecycle import TEAMS_CHANGED
from hub.usecases.records import drafts, receivers
from mappings.errors import Code, Refusal
from mappings.forms import atmist
from mappings.phrases import Phrases
from mappings.statuses import GROUNDED, Status
from mappings.text import fold
from store.access.users import User
from store.missions.orders import ACTIVE, NOT_FLOWN, Order
from store.records.medical_cards import MedicalCard
from store.records.pre_alerts import PreAlert

LONGEST_FLIGHT_MINUTES = 300

#: How long a hospital's page lists one.
SHOWN_FOR = timedelta(hours=6)
#: After the time of arrival, a helicopter may still be on its way.
_A_DELAY = timedelta(minutes=30)


class PreAlerting(Phrases):
    OVERTAKEN = "A later pre-alert has been sent about this patient, so this one was not."
    TOO_LATE = "The pre-alert reached the hub after the patient was due, so it was not passed on."
    HANDED_OVER = "The patient has been handed over, so the pre-alert was not passed on."


class Standing(StrEnum):
    READ = auto()
    WAITING = auto()
    UNREAD_TOO_LONG = auto()
    NO_ACCOUNT = auto()
    SEVERAL_HOSPITALS = auto()


@dataclass(frozen=True, kw_only=True)
class Announcement:
    #: The UUID of a further patient's card.
    further: str = ""
    hospital: str
    #: When the doctor touched the button.
    at: datetime
    #: From then. None calls the patient off.
    minutes: int | None
    #: If it is empty, what was asked for before still holds.
    needs: str = ""


def send(work: Work, doctor: User, order: Order, command: Announcement) -> None:
    """Any other hospital that expects this patient is told not to."""
    card = drafts.card_on(work, doctor, order, command.further)
    earlier = work.tx.pre_alerts.about(card.id)
    hospital = lookups.hospital_name(work, command.hospital)
    if any((each.sent_at, each.hospital) == (command.at, hospital) for each in earlier):
        return
    if any(each.sent_at > command.at for each in earlier):
        raise Refusal(Code.OVERTAKEN, PreAlerting.OVERTAKEN())
    heading = {"card_id": card.id, "order": order, "sent_at": command.at}
    expecting = [each for each in _latest(earlier) if each.arrives_at]
    for each in expecting:
        is_named = fold(each.hospital) == fold(hospital)
        is_called_off = is_named if command.minutes is None else not is_named
        if is_called_off:
            same = {"hospital": each.hospital, "addressee": each.addressee, "answers": each.answers}
            work.tx.add(PreAlert(**heading, **same))
    if command.minutes is not None:
        arrives_at = command.at + timedelta(minutes=command.minutes)
        _require_in_time(work, order, card, arrives_at)
        alert = PreAlert(
            **heading, hospital=hospital, addressee=receivers.addressee(work, hospital)
        )
        asked_for = expecting[0].needs if expecting else ""
        alert.arrives_at, alert.needs = arrives_at, command.needs or asked_for
        alert.answers = atmist.needed_of(drafts.answers(work, order, card))
        work.tx.add(alert)
    work.tx.announce(TEAMS_CHANGED)


def about(work: Work, card: MedicalCard | None) -> list[PreAlert]:
    return _latest(work.tx.pre_alerts.about(card.id)) if card and card.id else []


def of_a_doctor(work: Work, doctor: User) -> list[PreAlert]:
    """Those that still matter."""
    sent = _latest(work.tx.pre_alerts.from_doctor(doctor.id, work.now - SHOWN_FOR))
    return [each for each in sent if is_current(work, each)]


def of_a_hospital(work: Work, account: User) -> list[PreAlert] | None:
    """The newest first. None for an account that names no one hospital, and so can get none."""
    if account.role == UserRole.TRIAGE or account.unit != DEFAULT_UNIT:
        addressee = receivers.addressee_of(work, account.unit)
    else:
        addressee = receivers.addressee(work, account.profile.get("area", ""))
    if addressee:
        return _latest(work.tx.pre_alerts.to(addressee, work.now - SHOWN_FOR))[::-1]
    return None


def is_current(work: Work, alert: PreAlert) -> bool:
    return work.now < (alert.arrives_at or alert.sent_at) + _A_DELAY


def last_read_before(work: Work, alert: PreAlert) -> PreAlert | None:
    """What the hospital knows of this patient already."""
    earlier = (each for each in work.tx.pre_alerts.about(alert.card_id) if each.id < alert.id)
    read = [e for e in earlier if e.addressee == alert.addressee and e.read_at and e.arrives_at]
    return read[-1] if read else None


def is_in_doubt(alert: PreAlert) -> bool:
    """The flight is off, and the doctor has not said what becomes of the patient."""
    order = alert.order
    is_grounded = order.state in ACTIVE and order.team.status in GROUNDED
    return alert.arrives_at is not None and (order.state in NOT_FLOWN or is_grounded)


def mark_read(work: Work, account: User, alert_id: int) -> None:
    """One that has been replaced meanwhile stays unread, and so does its replacement."""
    for alert in of_a_hospital(work, account) or ():
        if alert.id == alert_id and not alert.read_at:
            alert.read_at, alert.read_by = work.now, account.shown_name
            work.tx.announce(TEAMS_CHANGED)


def standing(work: Work, alert: PreAlert) -> Standing:
    if alert.read_at:
        return Standing.READ
    if not alert.addressee:
        return Standing.SEVERAL_HOSPITALS
    if not _has_an_account(work, alert):
        return Standing.NO_ACCOUNT
    patience = timedelta(seconds=work.settings[catalogue.ALARMS_UNREAD_SECONDS])
    return Standing.WAITING if work.now - alert.sent_at < patience else Standing.UNREAD_TOO_LONG


def telephone(work: Work, alert: PreAlert) -> str:
    entry = lookups.behind(work, "hospitals", alert.hospital)
    return entry.cells.get("phone", "") if entry else ""


def _require_in_time(work: Work, order: Order, card: MedicalCard, arrives_at: datetime) -> None:
    if not card.is_further and Status.HANDOVER in work.tx.orders.first_times(order):
        raise Refusal(Code.REQUEST_CLOSED, PreAlerting.HANDED_OVER())
    if work.now >= arrives_at + _A_DELAY:
        raise Refusal(Code.REQUEST_CLOSED, PreAlerting.TOO_LATE())


def _latest(alerts: Iterable[PreAlert]) -> list[PreAlert]:
    return list({(each.card_id, fold(each.hospital)): each for each in alerts}.values())


def _has_an_account(work: Work, alert: PreAlert) -> bool:
    if unit := receivers.unit_of(work, alert.hospital):
        with work.within(unit) as theirs:
            if theirs.tx.users.active_in(UserRole.TRIAGE):
                return True
            if unit != DEFAULT_UNIT and theirs.tx.users.active_in(UserRole.HOSPITAL):
                return True
    accounts = work.tx.users.active_in(UserRole.HOSPITAL)
    areas = {account.profile.get("area", "") for account in accounts}
    # Most are written as the dictionary has them, which saves a search for each.
    return alert.addressee in map(fold, areas) or any(
        receivers.addressee(work, area) == alert.addressee for area in areas
    )
