"""The tokens of calling systems."""

from hub.entrypoints.console.framework.page import Page, chosen
from hub.entrypoints.console.framework.screens import Screens
from hub.entrypoints.console.wording import labels
from hub.entrypoints.http.request import Reply
from hub.usecases.access import tokens
from hub.usecases.access.modules import Module
from mappings.errors import InvalidFields, Problem

screens = Screens(Module.ADMIN, of_a_unit=True)


@screens.get("/admin/tokens")
def form(page: Page, issued: str = "") -> Reply:
    roles = {str(role): labels.TOKEN_ROLES[role] for role in tokens.roles_in(page.hub.unit)}
    with page.hub.reading() as work:
        rows = work.tx.tokens.all()
        return page.render("admin/tokens.html", rows=rows, roles=roles, issued=issued)


@screens.post("/admin/tokens", form)
def issue(page: Page) -> Reply:
    name, role = page.typed.get("name", "").strip(), chosen(tokens.Role, page.typed.get("role"))
    if role is None:
        raise InvalidFields({"role": Problem.REQUIRED()})
    with page.hub.writing() as work:
        issued = tokens.issue(work, name, role, page.actor)
    return form(page, issued)


@screens.post("/admin/tokens/revoke")
def revoke(page: Page) -> Reply:
    with page.hub.writing() as work:
        tokens.revoke(work, page.typed.get("name", ""), page.actor)
    return page.redirect("/admin/tokens", "saved")
