"""The audit log."""

from hub.entrypoints.console.framework.page import ROWS_A_PAGE, Page
from hub.entrypoints.console.framework.screens import Screens
from hub.entrypoints.http.request import Reply
from hub.usecases.access.modules import Module
from hub.usecases.access.users import login_key

screens = Screens(Module.ADMIN, of_a_unit=True)


@screens.get("/admin/audit")
def search(page: Page) -> Reply:
    asked = {name: page.asked(name) for name in ("action", "subject")}
    same = {k: v for k, v in (asked | {"login": login_key(page.asked("login"))}).items() if v}
    with page.hub.reading() as work:
        rows = work.tx.audit.search(ROWS_A_PAGE + 1, page.number("before"), **same)
    return page.render("admin/audit.html", page.browser.query, 200, **page.paged(rows))
