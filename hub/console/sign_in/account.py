"""The screens of anyone who is signed in."""

from hub.access import passwords, sessions, users
from hub.console.browser import SESSION_COOKIE
from hub.console.page import Page
from hub.console.screens import Open, Screens
from hub.web.request import Reply
from mappings.errors import InvalidFields

screens = Screens(Open.TO_ANY_USER)


@screens.get("/")
def start(page: Page) -> Reply:
    return page.redirect(f"/{page.module or 'account'}")


@screens.get("/account")
def account(page: Page) -> Reply:
    return page.render("sign_in/account.html", shortest=passwords.SHORTEST)


@screens.post("/account", account)
def change_password(page: Page) -> Reply:
    login, new = page.actor.login, page.typed.get("password", "")
    if new != page.typed.get("repeated"):
        raise InvalidFields({"repeated": "differs from the new password"})
    password_hash = passwords.hash_new(new)
    # A real sign-in, so that guessing at an unattended screen is throttled too.
    sessions.sign_in_by_password(page.hub, login, page.typed.get("present", ""), page.address)
    with page.hub.writing() as work:
        users.set_password(work, page.actor, users.find(work, login), password_hash)
    return page.redirect("/login", "password")


@screens.get("/session")
def session(page: Page) -> Reply:
    """Asked before a form is sent, so that what was typed outlives a lapsed session."""
    return page.send_json({"form_token": page.form_token})


@screens.post("/logout")
def sign_out(page: Page) -> Reply:
    with page.hub.writing() as work:
        sessions.sign_out(work, page.actor, page.browser.cookie(SESSION_COOKIE))
    return page.redirect_with_cookie("/login", SESSION_COOKIE, "", days=0)
