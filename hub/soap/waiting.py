"""Long polls wait here, on the reactor, and hold no thread."""

from twisted.internet.defer import Deferred

from hub.web.workers import REACTOR


class WaitingRoom:
    def __init__(self) -> None:
        self._waiting: set[Deferred[None]] = set()
        #: Grows with each piece of news. Read it before looking, and wait only if it has not moved.
        self.news = 0
        self.is_closed = False

    def __len__(self) -> int:
        return len(self._waiting)

    def wait(self, seconds: float) -> Deferred[None]:
        """Fires at the next news, or after `seconds`."""
        waiter: Deferred[None] = Deferred()
        timer = REACTOR.callLater(seconds, waiter.callback, None)

        def leave(_: None) -> None:
            self._waiting.discard(waiter)
            if timer.active():
                timer.cancel()

        self._waiting.add(waiter)
        return waiter.addCallback(leave)

    def wake_all(self) -> None:
        self.news += 1
        for waiter in list(self._waiting):
            waiter.callback(None)

    def close(self) -> None:
        self.is_closed = True
        self.wake_all()
