"""All that a screen is given, and the ways in which it can answer."""

import json
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from typing import Any, TypeVar
from urllib.parse import urlencode, urlsplit

from werkzeug.exceptions import NotFound
from werkzeug.http import dump_cookie

from hub.core import DEFAULT_UNIT, Hub, Work, catalogue
from hub.core.audit import Action, Actor
from hub.core.settings import Settings
from hub.entrypoints.console.framework.browser import (
    SESSION_COOKIE,
    TABLET_COOKIE,
    THEME_COOKIE,
    Browser,
    local_path,
)
from hub.entrypoints.console.framework.live import now_us
from hub.entrypoints.console.framework.templating import environment
from hub.entrypoints.console.wording import labels
from hub.entrypoints.console.wording.language import language
from hub.entrypoints.http.request import Reply
from hub.usecases.access import sessions
from hub.usecases.access.modules import MODULE_OF, Module
from mappings.card.values import InvalidCard
from mappings.coordinates import first_field
from mappings.errors import Code, HubError, InvalidFields, InvalidValue, Refusal
from mappings.forms.merging import Conflict, Edit
from mappings.phrases import Phrase
from store.access.users import User, UserSession

T = TypeVar("T")
Choice = TypeVar("Choice", bound=StrEnum)

ROWS_A_PAGE = 50
HTML = "text/html; charset=utf-8"

_PRIVATE = {"Cache-Control": "no-store", "Referrer-Policy": "same-origin"}
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:{tiles}; "
    "connect-src 'self'; media-src 'self'; form-action 'self'; base-uri 'none'; "
    "frame-ancestors 'none'; manifest-src 'self'"
)
_FILE_TYPES = {
    "pdf": "application/pdf",
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_STATUSES = {Code.WRONG_PASSWORD: 401, Code.INACTIVE: 403, Code.TOO_MANY_FAILURES: 429}


@dataclass(frozen=True)
class SignInOptions:
    takes_cards: bool = False
    #: The demo's alone: a login and a password by role, and for another unit by "role code".
    demo_accounts: Mapping[str, Mapping[str, str]] = field(default_factory=dict)


@dataclass
class Page:
    hub: Hub
    browser: Browser
    options: SignInOptions
    address: str = ""
    session: UserSession | None = None
    #: None until the gate has read them.
    settings: Settings | None = None
    #: The name of the unit that the screen is about, unless that is the default one.
    unit_name: str = ""
    #: Why the form is being shown again.
    error: HubError | None = None
    #: What is announced after this may be missing from the page.
    opened_at: int = field(default_factory=now_us)

    @property
    def user(self) -> User | None:
        return self.session.user if self.session else None

    def session_in(self, work: Work) -> UserSession:
        """To change its state."""
        work.tx.lock(f"session {found(self.session).digest}")
        return found(sessions.live_session(work, self.browser.cookie(SESSION_COOKIE)))

    @property
    def typed(self) -> dict[str, str]:
        return self.browser.typed

    @property
    def actor(self) -> Actor:
        login = self.user.login if self.user else ""
        return Actor(login, self.address, is_of_the_hub=self.own_unit == DEFAULT_UNIT)

    @property
    def own_unit(self) -> str:
        return self.user.unit if self.user else DEFAULT_UNIT

    @property
    def runs_the_hub(self) -> bool:
        return self.module == Module.ADMIN and self.own_unit == DEFAULT_UNIT

    @property
    def open_unit(self) -> str:
        """The person's own. An administrator of the hub may open any."""
        if self.session and self.runs_the_hub:
            return self.session.state.get("unit", DEFAULT_UNIT)
        return self.own_unit

    @property
    def is_in_a_unit(self) -> bool:
        """Other than the default one, which is also the hub's."""
        return self.hub.unit != DEFAULT_UNIT

    @property
    def module(self) -> str | None:
        return MODULE_OF.get(self.user.role) if self.user else None

    @property
    def form_token(self) -> str:
        return sessions.form_token(self.browser.cookie(SESSION_COOKIE))

    @property
    def refresh_url(self) -> str:
        """A refused form stands at the address that it was posted to, which may have no page."""
        return local_path(self.browser.referrer) if self.browser.is_posting else self.browser.url

    @property
    def theme(self) -> str:
        return self.browser.cookie(THEME_COOKIE)

    @property
    def notice(self) -> str:
        text = "" if self.browser.is_posting else labels.NOTICES.get(self.asked("done"), "")
        return text and self.translate(text) % {"count": self.number("count") or 0}

    @property
    def problems(self) -> Mapping[str, Phrase]:
        """By field."""
        if isinstance(self.error, InvalidValue):
            return {first_field(self.error): self.error.problem}
        return self.error.problems if isinstance(self.error, InvalidFields | InvalidCard) else {}

    @cached_property
    def shown(self) -> dict[str, str] | None:
        """The form's values as it was opened, if it says."""
        with suppress(ValueError, AttributeError, RecursionError):
            return {name: str(v) for name, v in json.loads(self.typed.get("shown", "")).items()}
        return None

    @property
    def edit(self) -> Edit:
        """Without `shown`, an answer that is already there counts as someone else's."""
        return Edit(self.shown or {}, self.typed)

    @property
    def conflict(self) -> Conflict | None:
        return self.error if isinstance(self.error, Conflict) else None

    @property
    def changed(self) -> dict[str, str]:
        return {
            name: self.typed.get(name, "")
            for name in {**(self.shown or {}), **self.typed}
            if self.has_changed(name)
        }

    def has_changed(self, name: str, absent: str = "") -> bool:
        """Since the form was opened. Saving the rest too would undo what others did meanwhile."""
        return self.shown is None or self.shown.get(name, absent) != self.typed.get(name, absent)

    def at(self, url: str) -> "Page":
        """For rendering another page as this person would get it."""
        return replace(self, browser=self.browser.at(url))

    def asked(self, name: str) -> str:
        return self.browser.query.get(name, "").strip()

    def number(self, name: str) -> int | None:
        return _as_id(self.asked(name))

    def typed_id(self, name: str) -> int:
        """0, which no record has, if it is not one."""
        return _as_id(self.typed.get(name, "")) or 0

    def link(self, **changes: object) -> str:
        """This page with the same filters."""
        kept = {k: v for k, v in self.browser.query.items() if k not in ("done", "count")}
        query = urlencode({name: value for name, value in (kept | changes).items() if value})
        return f"{self.browser.path}?{query}".removesuffix("?")

    def paged(self, rows: Sequence[Any]) -> dict[str, object]:
        """`rows` are newest first, and one more than a page if there are older ones."""
        shown = rows[:ROWS_A_PAGE]
        return {"rows": shown, "older": len(rows) > len(shown) and self.link(before=shown[-1].id)}

    def translate(self, text: str) -> str:
        return language(self.browser.language).gettext(text)

    def saw(self, action: Action, subject: str = "") -> None:
        self.actor.saw(self.hub, action, subject, again=self.browser.is_refreshing)

    def render(
        self,
        template: str,
        values: Mapping[str, str] | None = None,
        status: int = 200,
        **context: object,
    ) -> Reply:
        """`values` fill the form, unless it was refused: then what was typed does."""
        if self.error:
            values = self.typed
            status = _STATUSES.get(self.error.code, 422) if isinstance(self.error, Refusal) else 422
        if conflict := self.conflict:
            values = conflict.merged | {"shown": json.dumps(conflict.theirs)}
        text = (
            environment(self.browser.language)
            .get_template(template)
            .render(page=self, values=values or {}, now=self.hub.clock(), **context)
        )
        headers = _PRIVATE | {"Content-Security-Policy": self._policy}
        return Reply(status, HTML, text.encode(errors="replace"), headers)

    def redirect(self, url: str, done: str = "", count: int | None = None) -> Reply:
        notice = urlencode({"done": done} | ({} if count is None else {"count": count}))
        location = f"{url}{'&' if '?' in url else '?'}{notice}" if done else url
        return Reply(303, HTML, b"", _PRIVATE | {"Location": location})

    def redirect_with_cookie(self, url: str, name: str, value: str, days: int | None) -> Reply:
        """Without `days` it lasts until the browser is closed."""
        cookie = dump_cookie(
            name,
            value,
            max_age=days and days * 86_400,
            secure=self.browser.is_secure,
            httponly=True,
            samesite="Lax",
        )
        return Reply(303, HTML, b"", _PRIVATE | {"Location": url, "Set-Cookie": cookie})

    def redirect_as_tablet(self, url: str, secret: str) -> Reply:
        """A browser keeps a cookie for 400 days at most, so it is set again at each sign-in."""
        return self.redirect_with_cookie(url, TABLET_COOKIE, secret, days=400)

    def done_or_redirect(self, url: str) -> Reply:
        """A script that posts in the background wants no page."""
        return self.send_json({}) if "x-quiet" in self.browser.headers else self.redirect(url)

    def send(self, content_type: str, content: bytes, **headers: str) -> Reply:
        return Reply(200, content_type, content, _PRIVATE | headers)

    def send_json(self, content: object) -> Reply:
        return self.send("application/json", json.dumps(content).encode())

    def send_file(self, name: str, content: bytes) -> Reply:
        """A PDF opens in the browser, and anything else is saved."""
        name = re.sub(r"[^A-Za-z0-9.]+", "-", name)
        kind = name.rpartition(".")[2]
        disposition = f'{"inline" if kind == "pdf" else "attachment"}; filename="{name}"'
        return self.send(_FILE_TYPES[kind], content, **{"Content-Disposition": disposition})

    @property
    def _policy(self) -> str:
        tiles = urlsplit(self.settings[catalogue.MAP_TILE_URL] if self.settings else "")
        return _POLICY.format(tiles=f" {tiles.scheme}://{tiles.netloc}" if tiles.netloc else "")


def _as_id(text: str) -> int | None:
    return int(text) if text.isascii() and text.isdigit() and len(text) < 19 else None


def chosen(choices: type[Choice], typed: str | None) -> Choice | None:
    return next((choice for choice in choices if choice == typed), None)


def found(thing: T | None) -> T:
    if thing is None:
        raise NotFound
    return thing
