"""Puts every screen on the site, each behind the gate."""

from functools import partial
from typing import Any

from klein import Klein
from werkzeug.exceptions import NotFound
from werkzeug.routing import IntegerConverter

from hub.core import Hub
from hub.entrypoints.console import (
    admin,
    alarms,
    coordinator,
    crew,
    dispatch,
    hospital,
    mass_casualty,
    sign_in,
    triage,
)
from hub.entrypoints.console.framework import assets, gate
from hub.entrypoints.console.framework.browser import Browser
from hub.entrypoints.console.framework.live import Events
from hub.entrypoints.console.framework.page import Page, SignInOptions
from hub.entrypoints.console.framework.screens import Screen
from hub.entrypoints.console.parts import map_background, suggestions
from hub.entrypoints.http.pools import Overloaded, Pool
from hub.entrypoints.http.request import HubRequest, Reply
from hub.entrypoints.http.routes import route

SCREENS = (
    *sign_in.SCREENS,
    *admin.SCREENS,
    *triage.SCREENS,
    *dispatch.SCREENS,
    *hospital.SCREENS,
    *crew.SCREENS,
    *coordinator.SCREENS,
    *mass_casualty.SCREENS,
    *suggestions.screens,
    *alarms.screens,
    *map_background.screens,
)


class Console:
    def __init__(self, hub: Hub, options: SignInOptions) -> None:
        self._hub = hub
        self._options = options
        self.events = Events(hub)
        self._quick = Pool(hub, "console", threads=2, queue=100, seconds=20)
        self._slow = Pool(hub, "slow screens", threads=2, queue=10, seconds=180)
        # A hospital that hangs in a test must hold up no doctor's signature, and few other tests.
        self._tests = Pool(hub, "channel tests", threads=8, queue=10, seconds=180)
        # Its own, so that a flood of guessed passwords does not hold up those who are signed in.
        self._sign_in = Pool(hub, "sign-in", threads=1, queue=50, seconds=20)

    def add_to(self, app: Klein) -> None:
        app.url_map.converters["id"] = _RecordId
        for screen in SCREENS:
            route(app, screen.method, screen.path, partial(self._show, screen))
        route(app, "GET", "/events", self.events.next)
        route(app, "GET", "/static/<path:name>", _asset)
        for name in assets.AT_THE_ROOT:
            route(app, "GET", f"/{name}", partial(_at_the_root, name))

    def not_found(self, request: HubRequest) -> Reply:
        return gate.problem(self._page(request), 404, gate.Gate.NOT_FOUND())

    async def _show(self, screen: Screen, request: HubRequest, **parts: object) -> Reply:
        page = self._page(request)
        pool = self._slow if screen.is_slow else self._quick
        pool = self._tests if screen.handler is admin.channels.save else pool
        pool = self._sign_in if screen.path.startswith("/login") else pool

        def answer() -> Reply:
            return alarms.put_in(page, gate.answer(page, screen, parts))

        try:
            return await pool.run(answer, request.correlation_id)
        except Overloaded:
            return gate.problem(self._page(request), 503, gate.Gate.UNAVAILABLE())

    def _page(self, request: HubRequest) -> Page:
        return Page(self._hub, Browser(request), self._options)


async def _asset(request: HubRequest, name: str) -> Reply:
    if reply := assets.everything().get(f"/static/{name}"):
        return reply
    raise NotFound


async def _at_the_root(name: str, request: HubRequest) -> Reply:
    return assets.at_the_root(name)


class _RecordId(IntegerConverter):
    """No larger than a database can compare."""

    def __init__(self, url_map: Any) -> None:
        super().__init__(url_map, max=2**63 - 1)
