"""Stands before every screen: who is this, may they, and did the form come from our own page?"""

import hmac
from collections.abc import Mapping
from urllib.parse import urlencode

from werkzeug.exceptions import Forbidden, HTTPException

from hub.core import DEFAULT_UNIT, catalogue
from hub.core.audit import Action
from hub.core.logs import log_crash
from hub.entrypoints.console.framework.browser import SESSION_COOKIE
from hub.entrypoints.console.framework.page import Page
from hub.entrypoints.console.framework.screens import Open, Screen
from hub.entrypoints.http.request import Reply
from hub.usecases.access import sessions
from hub.usecases.access.modules import Module
from mappings.errors import HubError
from mappings.networks import client_address
from mappings.phrases import Phrase, Phrases, as_phrase
from mappings.text import quoted
from store import DatabaseUnavailable


class Gate(Phrases):
    NOT_FOUND = "There is no such page."
    UNAVAILABLE = "The hub cannot answer just now, and stored nothing. Reload in a moment."
    WRONG_ROLE = "Your role does not open this page."
    WRONG_NETWORK = "This module does not open from this workstation."
    FOREIGN_FORM = "This form is not from your present session, so nothing was changed."
    OTHER_UNIT = (
        "This form is for the unit {of_form}, but {now} is open now, so nothing was changed."
    )
    CRASH = "The hub failed, and stored nothing of this. Reload to try again."


def answer(page: Page, screen: Screen, parts: Mapping[str, object]) -> Reply:
    """For worker threads."""
    try:
        return _refusal(page, screen) or _run(page, screen, parts)
    except Forbidden as refusal:
        page.saw(Action.ACCESS_REFUSED, screen.path)
        return problem(page, 403, as_phrase(refusal.description))
    except HTTPException:
        return problem(page, 404, Gate.NOT_FOUND())
    except DatabaseUnavailable:
        return problem(page, 503, Gate.UNAVAILABLE())
    except HubError as error:
        return problem(page, 409, error.phrase)
    except Exception as error:
        log_crash(f"{screen.method} {screen.path}", error)
        return problem(page, 500, Gate.CRASH())


def problem(page: Page, status: int, message: Phrase) -> Reply:
    page.error = None
    return page.render("parts/problem.html", status=status, message=message, may_pass=status >= 500)


def _refusal(page: Page, screen: Screen) -> Reply | None:
    browser = page.browser
    with page.hub.reading() as work:
        page.session = sessions.live_session(work, browser.cookie(SESSION_COOKIE))
        with work.within(page.own_unit) as own:
            settings = page.settings = own.settings
        if screen.is_of_a_unit and page.open_unit != DEFAULT_UNIT:
            page.hub = page.hub.of(page.open_unit)
            with work.within(page.open_unit) as opened:
                page.unit_name = opened.settings[catalogue.UNIT_NAME] or page.open_unit
    page.address = client_address(
        browser.peer, browser.forwarded_for, settings[catalogue.CONSOLE_PROXIES]
    )

    if browser.is_posting and browser.is_from_another_site:
        return problem(page, 403, Gate.FOREIGN_FORM())
    if screen.access is Open.TO_ANYONE:
        return None
    if page.user is None:
        way_back = "" if browser.is_posting else f"?{urlencode({'next': browser.url})}"
        return page.redirect(f"/login{way_back}")
    if isinstance(screen.access, Module):
        is_theirs = screen.access == page.module
        if screen.access is Module.ADMIN and not screen.is_of_a_unit:
            is_theirs = page.runs_the_hub
        if not (is_theirs and screen.access.opens_from(settings, page.address)):
            page.actor.saw(
                page.hub.of(page.own_unit),
                Action.ACCESS_REFUSED,
                screen.path,
                again=browser.is_refreshing,
            )
            return problem(page, 403, Gate.WRONG_NETWORK() if is_theirs else Gate.WRONG_ROLE())
    if browser.is_posting:
        given = page.typed.get("form_token", "")
        if not hmac.compare_digest(given.encode(), page.form_token.encode()):
            return problem(page, 403, Gate.FOREIGN_FORM())
        # Another tab may have opened another unit, whose cards would then go to this one's address.
        of_form = page.typed.get("of_unit", page.own_unit)
        if screen.is_of_a_unit and of_form != page.open_unit:
            return problem(
                page, 409, Gate.OTHER_UNIT(of_form=quoted(of_form), now=quoted(page.open_unit))
            )
    return screen.detour(page) if screen.detour else None


def _run(page: Page, screen: Screen, parts: Mapping[str, object]) -> Reply:
    try:
        return screen.handler(page, **parts)
    except HubError as error:
        if screen.form is None or isinstance(error, DatabaseUnavailable):
            raise
        page.error = error
        return screen.form(page, **parts)
