"""MLLP: each message stands between 0x0B and 0x1C 0x0D, and is answered before the next is read."""

import socket
from typing import Any

import structlog
from twisted.internet.defer import Deferred
from twisted.internet.protocol import Factory, Protocol, connectionDone
from twisted.protocols.policies import TimeoutMixin
from twisted.python.failure import Failure

from hub.core import Hub
from hub.entrypoints.hl7.acknowledgement import acknowledge, not_stored, receive
from hub.entrypoints.http.pools import Overloaded, Pool
from hub.entrypoints.http.reactor import REACTOR

START, END = b"\x0b", b"\x1c\r"
LARGEST_MESSAGE = 2**20
MOST_CONNECTIONS = 200
IDLE_SECONDS = 600
_MOST_LOGGED = 20

log = structlog.get_logger()


def listen_for_monitors(hub: Hub, listener: socket.socket) -> None:
    """From when the reactor runs."""
    with listener:
        factory: Any = _Monitors(hub)
        REACTOR.adoptStreamPort(listener.fileno(), listener.family, factory)


class _Monitors(Factory):
    noisy = False

    def __init__(self, hub: Hub) -> None:
        self.hub = hub
        self.pool = Pool(hub, "monitors", threads=2, queue=MOST_CONNECTIONS, seconds=9)
        self.connections = 0

    def buildProtocol(self, addr: Any) -> Protocol | None:
        return _Connection(self, addr.host) if self.connections < MOST_CONNECTIONS else None


class _Connection(Protocol, TimeoutMixin):
    transport: Any
    setTimeout: Any  # noqa: N815
    resetTimeout: Any  # noqa: N815

    def __init__(self, monitors: _Monitors, address: str) -> None:
        self._monitors = monitors
        self._address = address
        self._buffer = b""
        self._is_answering = False
        self._logged: set[bytes] = set()

    def connectionMade(self) -> None:
        self._monitors.connections += 1
        self.setTimeout(IDLE_SECONDS)

    def connectionLost(self, reason: Failure = connectionDone) -> None:
        self._monitors.connections -= 1
        self.setTimeout(None)

    def dataReceived(self, data: bytes) -> None:
        self._buffer += data
        if END in self._buffer and not self._is_answering:
            Deferred.fromCoroutine(self._answer())
        elif len(self._buffer) > LARGEST_MESSAGE:
            log.warning("An HL7 message is over 1 MiB, or not MLLP.", address=self._address)
            self.transport.abortConnection()

    async def _answer(self) -> None:
        self._is_answering = True
        self.transport.pauseProducing()
        while END in self._buffer:
            frame, _, self._buffer = self._buffer.partition(END)
            reply = await self._reply_to(frame.rpartition(START)[2])
            self.transport.write(START + reply + END)
            error = reply.partition(b"\rERR|")[2]
            # Once each: a monitor may alternate good and useless messages every second.
            if error and error not in self._logged and len(self._logged) < _MOST_LOGGED:
                self._logged.add(error)
                reason = error.decode().rpartition("|")[2].strip()
                log.warning("An HL7 message was refused.", address=self._address, reason=reason)
        self._is_answering = False
        self.resetTimeout()
        self.transport.resumeProducing()

    async def _reply_to(self, message: bytes) -> bytes:
        hub = self._monitors.hub
        try:
            return await self._monitors.pool.run(lambda: receive(hub, message, self._address))
        except Overloaded:
            return acknowledge(message, hub.clock(), not_stored())
