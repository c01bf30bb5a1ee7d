"""People's accounts."""

from collections.abc import Mapping

from hub.entrypoints.console.framework.page import Page, chosen, found
from hub.entrypoints.console.framework.screens import Screens
from hub.entrypoints.console.wording import labels
from hub.entrypoints.http.request import Reply
from hub.usecases.access import passwords, users
from hub.usecases.access.modules import Module, UserRole
from store.access.users import User

screens = Screens(Module.ADMIN, of_a_unit=True)


@screens.get("/admin/users")
def list_users(page: Page) -> Reply:
    with page.hub.reading() as work:
        return page.render("admin/users.html", rows=work.tx.users.all())


@screens.get("/admin/users/new")
def new(page: Page) -> Reply:
    return _show(page, None)


@screens.post("/admin/users/new", new)
def add(page: Page) -> Reply:
    password_hash = _new_password(page)
    with page.hub.writing() as work:
        users.add(
            work, page.actor, page.typed.get("login", ""), _account(page.typed), password_hash
        )
    return page.redirect("/admin/users", "saved")


@screens.get("/admin/users/<id:user_id>")
def form(page: Page, user_id: int) -> Reply:
    with page.hub.reading() as work:
        user = found(work.tx.users.get(user_id))
    return _show(page, user)


@screens.post("/admin/users/<id:user_id>", form)
def change(page: Page, user_id: int) -> Reply:
    password_hash = _new_password(page)
    with page.hub.writing() as work:
        user = found(work.tx.users.get(user_id))
        users.change(work, page.actor, user, _account(_values(user) | page.changed))
        if page.has_changed("is_active", "false"):
            users.set_active(work, page.actor, user, is_active="is_active" in page.typed)
        if password_hash:
            users.set_password(work, page.actor, user, password_hash)
    return page.redirect("/admin/users", "saved")


def _show(page: Page, user: User | None) -> Reply:
    roles = {str(role): labels.ROLES[role] for role in users.roles_in(page.hub.unit)}
    values = _values(user) if user else None
    return page.render(
        "admin/user.html", values, account=user, roles=roles, shortest=passwords.SHORTEST
    )


def _account(values: Mapping[str, str]) -> users.Account:
    return users.Account(
        role=chosen(UserRole, values.get("role")),
        functions=values.get("functions", "").split(),
        is_of_the_domain=values.get("domain") == "true",
        **{name: values.get(name, "") for name in (*users.PROFILE, "certificate")},
    )


def _values(user: User) -> dict[str, str]:
    return user.profile | {
        "role": user.role,
        "certificate": user.certificate or "",
        "is_active": str(user.is_active).lower(),
    }


def _new_password(page: Page) -> str | None:
    return passwords.hash_new(page.typed["password"]) if page.typed.get("password") else None
