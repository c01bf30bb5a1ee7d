"""Teams, their bases and their aircraft."""

from hub.access.modules import Module
from hub.console.admin.uploads import Imported, uploaded
from hub.console.page import Page, found
from hub.console.screens import Screens
from hub.core import Work
from hub.core.audit import Action
from hub.missions import roster, teams
from hub.web.request import Reply
from mappings.errors import InvalidFields
from mappings.teams import team_key
from store.teams import Team

screens = Screens(Module.ADMIN)


@screens.get("/admin/teams")
def list_teams(page: Page, imported: Imported | None = None) -> Reply:
    with page.hub.reading() as work:
        rows = [
            (t, roster.cells_of(t), teams.shown_status(t, work.tx.orders.active_of(t), work.now))
            for t in work.tx.teams.all()
        ]
    return page.render("admin/teams.html", rows=rows, imported=imported)


@screens.post("/admin/teams/import", list_teams)
def import_table(page: Page) -> Reply:
    data, imported = uploaded(page), Imported()
    with page.hub.writing() as work:
        imported.count = roster.import_teams(work, data, imported.warnings)
        page.actor.did(work, Action.TEAM_CHANGED, detail=f"imported={imported.count}")
    return list_teams(page, imported)


@screens.get("/admin/teams/new")
def new(page: Page) -> Reply:
    return page.render("admin/team.html", team=None)


@screens.post("/admin/teams/new", new)
def add(page: Page) -> Reply:
    with page.hub.writing() as work:
        key = team_key(page.typed.get("name", ""))
        if not key or work.tx.teams.with_key(key):
            raise InvalidFields({"name": "is taken" if key else "is required"})
        _save(page, work, page.typed)
    return page.redirect("/admin/teams", "saved")


@screens.get("/admin/teams/<id:team_id>")
def form(page: Page, team_id: int) -> Reply:
    with page.hub.reading() as work:
        team = _find(work, team_id)
    return page.render("admin/team.html", roster.cells_of(team), team=team)


@screens.post("/admin/teams/<id:team_id>", form)
def change(page: Page, team_id: int) -> Reply:
    with page.hub.reading() as work:
        team = _find(work, team_id)
    with page.hub.writing() as work:
        changed = {name: text for name, text in page.typed.items() if page.has_changed(name)}
        _save(page, work, roster.cells_of(team) | changed | {"name": team.name})
    return page.redirect("/admin/teams", "saved")


def _find(work: Work, team_id: int) -> Team:
    return found(next((team for team in work.tx.teams.all() if team.id == team_id), None))


def _save(page: Page, work: Work, cells: dict[str, str]) -> None:
    page.actor.did(work, Action.TEAM_CHANGED, roster.save_team(work, cells).name)
