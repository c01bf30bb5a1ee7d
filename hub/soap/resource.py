"""A SOAP service as a Twisted resource."""

import re
import time

from twisted.internet.defer import Deferred
from twisted.web.resource import Resource
from twisted.web.server import NOT_DONE_YET

import wsdl
from hub.core.journal import IncomingCall
from hub.soap import protocol
from hub.soap.door import Door
from hub.soap.waiting import WaitingRoom
from hub.web.request import HubRequest, Reply
from hub.web.workers import Workers

_HOST = re.compile(r"([\w.-]+|\[[0-9a-fA-F:.]+\])(:\d{1,5})?", re.ASCII)


class SoapResource(Resource):
    isLeaf = True  # noqa: N815

    def __init__(self, door: Door, workers: Workers, room: WaitingRoom) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self._door = door
        self._workers = workers
        self._room = room
        self.route = f"/ws/{door.service.name}"

    def render_GET(self, request: HubRequest) -> bytes:
        if request.uri.partition(b"?")[2].lower() not in (b"wsdl", b"wsdl=", b"singlewsdl"):
            advice = f"POST SOAP messages here. The contract is at {self.route}?wsdl\n"
            headers = {"Allow": "POST"}
            return request.answer(Reply(405, "text/plain; charset=utf-8", advice.encode(), headers))
        document = wsdl.document(self._door.service.name, _origin(request) + self.route)
        return request.answer(Reply(200, protocol.CONTENT_TYPE, document))

    def render_POST(self, request: HubRequest) -> int:
        Deferred.fromCoroutine(self._answer(request))
        return NOT_DONE_YET

    async def _answer(self, request: HubRequest) -> None:
        call = IncomingCall(self.route, request.body, request.address, token=request.token)
        charset, started = request.charset, time.monotonic()
        while not request.is_abandoned or not call.operation:
            news = self._room.news
            answer = await self._workers.run(lambda: self._door.answer(call, charset))
            time_left = started + answer.patience - time.monotonic()
            if time_left <= 0 or self._room.is_closed:
                request.send(answer.reply)
                return
            if self._room.news == news:
                await self._room.wait(time_left)


def too_large(message: str) -> Reply:
    # Not 413: a JAX-WS client reads a fault's text only from a 500.
    return Reply(500, protocol.CONTENT_TYPE, protocol.fault("too_large", message))


def _origin(request: HubRequest) -> str:
    """The scheme and host that the client used, also through a proxy."""
    host = (request.header("X-Forwarded-Host") or request.header("Host") or "").partition(",")[0]
    if not _HOST.fullmatch(host):
        local = request.getHost()
        host = f"[{local.host}]:{local.port}" if ":" in local.host else f"{local.host}:{local.port}"
    is_secure = request.isSecure() or request.header("X-Forwarded-Proto") == "https"
    return f"{'https' if is_secure else 'http'}://{host}"
