"""Every route, and how much each will take."""

from typing import Any

from klein import Klein
from twisted.internet.defer import CancelledError
from twisted.python.failure import Failure
from twisted.web.resource import Resource
from twisted.web.server import Site
from werkzeug.exceptions import HTTPException

from hub.api.cards import CardRoutes
from hub.api.health import add_health_routes
from hub.api.replies import error_reply
from hub.core import Hub
from hub.core.journal import IncomingCall, PollCounter
from hub.core.logs import log_crash
from hub.soap.door import Door
from hub.soap.resource import SoapResource, too_large
from hub.soap.services import SERVICES
from hub.soap.waiting import WaitingRoom
from hub.web.request import BodyLimit, HubRequest, Reply
from hub.web.workers import Workers

LARGEST_NOTIFICATION = 2**20
LARGEST_CARD = 32 * 2**20

_CARD_ROUTES = ("/ws/ksm", "/api/ksm")
_IDLE_SECONDS = 75


class HubSite(Site):
    displayTracebacks = False  # noqa: N815

    def __init__(self, hub: Hub, polls: PollCounter, room: WaitingRoom) -> None:
        # Cards are slow and many. With threads of their own they cannot starve an order.
        self._missions, self._cards = Workers("missions", 8), Workers("cards", 2)
        self._hub = hub
        self._soap = {}
        for service in SERVICES:
            workers = self._cards if service.name == "ksm" else self._missions
            resource = SoapResource(Door(hub, service, polls), workers, room)
            self._soap[resource.route.encode()] = resource

        app = Klein()
        add_health_routes(app, hub, self._missions)
        CardRoutes(hub, self._cards).add_to(app)
        app.handle_errors(_explain_routing_error)
        super().__init__(  # type: ignore[no-untyped-call]
            app.resource(), HubRequest, parsePOSTFormSubmission=False, timeout=_IDLE_SECONDS
        )

    def getResourceFor(self, request: Any) -> Resource:
        request.setHeader(b"Server", b"swd-hub")
        request.setHeader(b"X-Content-Type-Options", b"nosniff")
        found: Resource = self._soap.get(request.path.rstrip(b"/")) or self.resource
        return found

    def limit_for(self, path: bytes) -> BodyLimit:
        route = path.decode("latin-1").rstrip("/")

        def refuse(request: HubRequest, message: str) -> Reply:
            call = IncomingCall(route if path in self._soap else "/api", address=request.address)
            self._cards.run(lambda: call.record_failure(self._hub, "too_large", message))
            is_soap = route.startswith("/ws/")
            return too_large(message) if is_soap else error_reply("too_large", message)

        return BodyLimit(LARGEST_CARD if route in _CARD_ROUTES else LARGEST_NOTIFICATION, refuse)

    def log(self, request: Any) -> None:
        """The journal has the calls, and an access log would repeat every poll."""


def _explain_routing_error(request: Any, failure: Failure) -> bytes:
    error = failure.value
    if isinstance(error, HTTPException) and error.code == 405:
        allowed = ", ".join(getattr(error, "valid_methods", []))
        request.setHeader("Allow", allowed)
        reply = error_reply("method_not_allowed", f"This route takes {allowed}.")
    elif isinstance(error, HTTPException):
        routes = ", ".join(f"/ws/{service.name}" for service in SERVICES)
        reply = error_reply("not_found", f"No such route. The hub serves {routes} and /api/ksm.")
    else:
        if error and not isinstance(error, CancelledError):
            log_crash("a request", error)
        reply = error_reply("internal_error", "The hub failed.")
    body: bytes = request.answer(reply)
    return body
