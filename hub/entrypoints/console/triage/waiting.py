"""The waiting list."""

from hub.core.audit import Action
from hub.entrypoints.console.framework.page import Page
from hub.entrypoints.console.framework.screens import Screens
from hub.entrypoints.console.triage import arrivals
from hub.entrypoints.console.triage.common import find_card, render
from hub.entrypoints.http.request import Reply
from hub.usecases.access.modules import Module
from hub.usecases.triage import waiting_list

screens = Screens(Module.TRIAGE)


@screens.get("/triage")
def waiting(page: Page) -> Reply:
    page.saw(Action.VIEWED_WAITING_LIST)
    with page.hub.reading() as work:
        patients = waiting_list.patients(work)
        seen = sorted((p for p in patients if p.ended_at), key=lambda p: p.arrived_at, reverse=True)
        still = [p for p in patients if not p.ended_at]
        by_air = arrivals.listed(page, work)
        return render(page, "waiting", {}, waiting=still, seen=seen, by_air=by_air)


@screens.post("/triage/cards/<uuid>/waiting")
def set_waiting(page: Page, uuid: str) -> Reply:
    is_waiting = page.typed.get("is_waiting") == "true"
    with page.hub.writing() as work:
        card, latest = find_card(work, uuid), page.typed.get("latest")
        waiting_list.set_waiting(work, page.actor, card, is_waiting=is_waiting, latest=latest)
    return page.redirect("/triage")
