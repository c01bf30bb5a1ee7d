"""The hospital units: how they are doing, adding one, and opening one to work in it."""

from hub.core import DEFAULT_UNIT, Work
from hub.core.audit import Action
from hub.entrypoints.console.framework.page import Page
from hub.entrypoints.console.framework.screens import Screens
from hub.entrypoints.http.request import Reply
from hub.usecases.access.modules import Module
from hub.usecases.units import health, register

screens = Screens(Module.ADMIN)


@screens.get("/admin/units")
def form(page: Page) -> Reply:
    with page.hub.reading() as work:
        return page.render("admin/units.html", units=health.of_every_unit(work))


@screens.post("/admin/units", form)
def add(page: Page) -> Reply:
    code, name = page.typed.get("code", ""), page.typed.get("name", "")
    with page.hub.writing() as work:
        _open(page, work, register.add(work, page.actor, code, name))
    return page.redirect("/admin", "unit")


@screens.post("/admin/units/open")
def open_unit(page: Page) -> Reply:
    with page.hub.writing() as work:
        _open(page, work, register.find(work, page.typed.get("unit", "")))
    return page.redirect("/admin")


def _open(page: Page, work: Work, code: str) -> None:
    session = page.session_in(work)
    session.state = session.state | {"unit": code}
    if code != DEFAULT_UNIT:
        with work.within(code) as theirs:
            page.actor.did(theirs, Action.UNIT_OPENED, code)
