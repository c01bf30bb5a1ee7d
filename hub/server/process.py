"""Starts the hub, keeps its clockwork going, and stops it cleanly."""

import signal
import socket
import time
from collections.abc import Callable
from typing import Any

from twisted.internet.defer import Deferred
from twisted.internet.task import LoopingCall
from twisted.logger import LogEvent, globalLogBeginner

from hub.core import Hub
from hub.core.background import guarded
from hub.core.journal import PollCounter
from hub.core.logs import log_crash
from hub.delivery.dispatcher import Dispatcher
from hub.missions import feed, lifecycle, relayed
from hub.relay.courier import Courier
from hub.relay.messages import MessageSender
from hub.relay.poller import Poller
from hub.server.site import HubSite
from hub.soap.waiting import WaitingRoom
from hub.web.workers import REACTOR, Workers
from mappings.errors import HubError

#: For attempts in hand at a stop. Any that take longer are taken up after the next start.
_SECONDS_TO_FINISH = 10


class Server:
    """The port is taken at once, so that its number is known. Calls are answered from `run`."""

    def __init__(self, hub: Hub, host: str, port: int) -> None:
        self._hub = hub
        self._socket = _listen(host, port)
        shown_host = f"[{host}]" if ":" in host else host
        self.url = f"http://{shown_host}:{self._socket.getsockname()[1]}"
        self._polls = PollCounter(hub)
        self._room = WaitingRoom()
        self._loops = [
            Dispatcher(hub, {relayed.CHANNEL: MessageSender}),
            Courier(hub),
            Poller(hub, self._polls),
        ]
        self._chores = Workers("chores", 2)
        self._last_notification = 0
        self._is_stopping = False

    def run(self, on_ready: Callable[[], object] = lambda: None) -> None:
        """Returns after SIGINT or SIGTERM."""
        globalLogBeginner.beginLoggingTo([_log_twisted_failure], redirectStandardIO=False)  # type: ignore[list-item]
        lifecycle.expire_overdue(self._hub)
        site = HubSite(self._hub, self._polls, self._room)
        self._port = REACTOR.adoptStreamPort(self._socket.fileno(), self._socket.family, site)
        self._socket.close()
        self._hub.database.listen(self._on_commit)
        self._every(0.2, lambda: lifecycle.expire_overdue(self._hub))
        self._every(0.5, self._look_for_other_writers)
        self._every(2, self._polls.flush)
        for loop in self._loops:
            loop.start()
        REACTOR.addSystemEventTrigger("before", "shutdown", self._stop)
        REACTOR.callWhenRunning(on_ready)
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, self._on_signal)
        # Python runs a handler only in the main thread, which the chores' timers keep waking.
        REACTOR.run(installSignalHandlers=False)

    def _on_signal(self, *_: object) -> None:
        # A terminal and a supervisor may both send one, and Twisted cannot be stopped twice.
        if not self._is_stopping:
            self._is_stopping = True
            REACTOR.callFromThread(REACTOR.stop)

    def _on_commit(self, topic: str) -> None:
        if topic == feed.NOTIFICATIONS:
            REACTOR.callFromThread(self._room.wake_all)

    def _look_for_other_writers(self) -> None:
        if len(self._room):
            with self._hub.reading() as work:
                last = feed.last_id(work)
            if last != self._last_notification:
                self._last_notification = last
                self._on_commit(feed.NOTIFICATIONS)

    def _every(self, seconds: float, chore: Callable[[], object]) -> None:
        LoopingCall(lambda: self._chores.run(lambda: guarded("a chore", chore))).start(
            seconds, now=False
        )

    def _stop(self) -> Deferred[Any]:
        self._port.stopListening()
        self._room.close()

        def finish() -> None:
            give_up_at = time.monotonic() + _SECONDS_TO_FINISH
            for loop in self._loops:
                loop.stop()
            for loop in self._loops:
                loop.join(max(0, give_up_at - time.monotonic()))
            guarded("counting polls", self._polls.flush)

        return self._chores.run(finish)


def _listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=1024)
    except OSError as error:
        cause = (error.strerror or str(error)).partition(" (")[0]
        raise HubError(f"Cannot listen on {host}:{port}: {cause}. Try another --port.") from None
    listener.setblocking(False)
    # Accepted connections inherit it. Without it a reply's body waits for the head's ACK.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _log_twisted_failure(event: LogEvent) -> None:
    if failure := event.get("log_failure"):
        log_crash("networking", failure.value)
