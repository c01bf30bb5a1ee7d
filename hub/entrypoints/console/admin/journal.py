"""The calls in and out, and each message beside its repaired form."""

from contextlib import suppress

from hub.core.audit import Action
from hub.entrypoints.console.framework.page import ROWS_A_PAGE, Page, found
from hub.entrypoints.console.framework.screens import Screens
from hub.entrypoints.http.request import Reply
from hub.usecases.access.modules import Module
from mappings.errors import Unreadable
from mappings.repair import read_message
from mappings.secrets import mask_secrets
from mappings.teams import team_title

screens = Screens(Module.ADMIN, of_a_unit=True)


@screens.get("/admin/journal")
def search(page: Page) -> Reply:
    about = team_title(page.asked("about")) if page.asked("about") else None
    with page.hub.reading() as work:
        rows = work.tx.journal.latest(
            ROWS_A_PAGE + 1, about, page.asked("outcome"), page.number("before")
        )
    return page.render("admin/journal.html", page.browser.query, 200, **page.paged(rows))


@screens.get("/admin/journal/<id:entry_id>")
def show(page: Page, entry_id: int) -> Reply:
    with page.hub.reading() as work:
        entry = found(work.tx.journal.get(entry_id))
        body = entry.body
    page.saw(Action.VIEWED_MESSAGE, entry.subject or f"#{entry.id}")
    repaired = None
    if entry.repairs:
        with suppress(Unreadable):  # the journal may have kept only its beginning
            repaired = mask_secrets(read_message(body.encode(), charset="utf-8").normalized())
    return page.render("admin/message.html", entry=entry, body=body, repaired=repaired)
