"""Deliveries: what waits and why, retrying, and exporting again."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta

from exporters import registry
from hub.core import Work
from hub.core.audit import Action
from hub.entrypoints.console.framework.page import ROWS_A_PAGE, Page, found
from hub.entrypoints.console.framework.screens import Screens
from hub.entrypoints.console.wording import labels
from hub.entrypoints.http.request import Reply
from hub.usecases.access.modules import Module
from hub.usecases.deliveries import queue
from hub.usecases.deliveries.phrases import Delivering
from hub.usecases.triage import channels, export_again
from hub.usecases.triage.phrases import CardIntake
from hub.usecases.triage.removed import is_card_removed
from mappings.card.values import CardValue
from mappings.errors import HubError, InvalidValue
from mappings.times import WARSAW, read_date
from store.deliveries.outbox import Delivery, DeliveryState

screens = Screens(Module.ADMIN, of_a_unit=True)

MOST_AT_ONCE = 2000


@screens.get("/admin/deliveries")
def search(page: Page) -> Reply:
    with page.hub.reading() as work:
        rows = _matching(page, work, ROWS_A_PAGE + 1, page.number("before"))
        reasons = queue.reasons(work, rows)
    names = {n: labels.CHANNELS.get(n, n) for n in (*registry.installed(), *queue.OWN_CHANNELS)}
    states = {str(state): labels.DELIVERY_STATES[state][0] for state in DeliveryState}
    context = page.paged(rows) | {"channels": names, "states": states, "reasons": reasons}
    return page.render("admin/deliveries.html", page.browser.query, 200, **context)


@screens.post("/admin/deliveries", is_slow=True)
def act_on_all(page: Page) -> Reply:
    with page.hub.reading() as work:
        rows = _matching(page, work, MOST_AT_ONCE + 1, None)
    if len(rows) > MOST_AT_ONCE:
        raise HubError(Delivering.TOO_MANY(most=MOST_AT_ONCE))
    return _act(page, rows)


@screens.get("/admin/deliveries/range")
def range_form(page: Page, outcome: export_again.Outcome | None = None) -> Reply:
    with page.hub.reading() as work:
        names = {n: labels.CHANNELS.get(n, n) for n in channels.switched_on(work.settings)}
        context = {"channels": names, "outcome": outcome, "deferred": work.tx.deferred.counts()}
    return page.render("admin/export_range.html", page.typed, 200, **context)


@screens.post("/admin/deliveries/range", range_form, is_slow=True)
def export_range(page: Page) -> Reply:
    def day(name: str) -> date:
        if (typed := read_date(page.typed.get(name, ""))) is None:
            raise InvalidValue(name, CardValue.NOT_A_DATE())
        return typed

    if channel := page.typed.get("call_off"):
        count = export_again.call_off(page.hub, page.actor, channel)
        return page.redirect(page.link(), "export_called_off", count)
    channel = page.typed.get("channel", "")
    outcome = export_again.queue_range(page.hub, page.actor, channel, day("from"), day("to"))
    return range_form(page, outcome)


@screens.get("/admin/deliveries/<id:delivery_id>")
def show(page: Page, delivery_id: int) -> Reply:
    with page.hub.reading() as work:
        delivery = _find(work, delivery_id)
        reason = queue.reasons(work, [delivery]).get(delivery.id)
        if is_card_removed(work, delivery.subject):
            reason = CardIntake.REMOVED()
    if delivery.answer:  # it may quote the card
        page.saw(Action.VIEWED_ANSWER, delivery.subject)
    is_card = delivery.channel not in queue.OWN_CHANNELS
    return page.render("admin/delivery.html", delivery=delivery, reason=reason, is_card=is_card)


@screens.post("/admin/deliveries/<id:delivery_id>")
def act_on_one(page: Page, delivery_id: int) -> Reply:
    with page.hub.reading() as work:
        delivery = _find(work, delivery_id)
    return _act(page, [delivery])


def _find(work: Work, delivery_id: int) -> Delivery:
    return found(next(iter(work.tx.outbox.search(1, id=delivery_id)), None))


def _matching(page: Page, work: Work, limit: int, before_id: int | None) -> Sequence[Delivery]:
    def midnight(name: str, days_later: int) -> datetime | None:
        day = read_date(page.asked(name))
        if day is None and page.asked(name):
            raise HubError(Delivering.BAD_DATE())
        return datetime.combine(day + timedelta(days_later), time(), WARSAW) if day else None

    same = {name: page.asked(name) for name in ("channel", "state") if page.asked(name)}
    if subject := page.asked("subject"):
        # A card's id may be typed in capitals.
        same["subject"] = subject if " " in subject else subject.lower()
    since, until = midnight("from", 0), midnight("to", 1)
    return work.tx.outbox.search(limit, before_id=before_id, since=since, until=until, **same)


def _act(page: Page, rows: Sequence[Delivery]) -> Reply:
    if page.typed.get("action") == "export":
        return page.redirect(page.link(), "exported", _export_again(page, rows))
    ids = [row.id for row in rows if row.state in (DeliveryState.WAITING, DeliveryState.PARKED)]
    with page.hub.writing() as work:
        count = queue.retry(work, page.actor, ids) if ids else 0
    return page.redirect(page.link(), "retried", count)


def _export_again(page: Page, rows: Sequence[Delivery]) -> int:
    count = 0
    for uuid, channel in dict.fromkeys((row.subject, row.channel) for row in reversed(rows)):
        with page.hub.writing() as work:  # one each, so that no order waits for them all
            if channels.queue_again(work, uuid, channel):
                page.actor.did(work, Action.EXPORTED_AGAIN, uuid, channel)
                count += 1
    return count
