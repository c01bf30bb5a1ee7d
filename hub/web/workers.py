"""Threads for the use cases, so that nothing blocks the reactor."""

from collections.abc import Callable
from typing import Any, TypeVar

from twisted.internet import reactor
from twisted.internet.defer import Deferred
from twisted.internet.threads import deferToThreadPool
from twisted.python.threadpool import ThreadPool

T = TypeVar("T")

#: Twisted's reactor is typed as the module that it replaces.
REACTOR: Any = reactor


class Workers:
    def __init__(self, name: str, threads: int) -> None:
        self._pool = ThreadPool(0, threads, name)
        REACTOR.callWhenRunning(self._pool.start)
        REACTOR.addSystemEventTrigger("during", "shutdown", self._pool.stop)

    def run(self, work: Callable[[], T]) -> Deferred[T]:
        return deferToThreadPool(REACTOR, self._pool, work)
