"""Threads that do one thing again and again, and outlive its failures."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import TypeVar, TypeVarTuple

from hub.core.logs import log_crash
from store import DatabaseUnavailable

T = TypeVar("T")
Arguments = TypeVarTuple("Arguments")


def guarded(name: str, task: Callable[[*Arguments], T], *arguments: *Arguments) -> T | None:
    try:
        return task(*arguments)
    except DatabaseUnavailable:
        pass  # /readyz tells of that, and the task comes round again
    except Exception as error:
        log_crash(name, error)
    return None


class Loop(threading.Thread, ABC):
    """`pause` is only for what nobody announces, such as a time coming due."""

    def __init__(self, name: str, pause: float) -> None:
        super().__init__(name=name, daemon=True)
        self._pause = pause
        self._woken = threading.Event()
        self.stopping = threading.Event()

    @abstractmethod
    def step(self) -> bool:
        """True to go on at once."""

    def finish(self) -> None:
        """Called last, in the loop's own thread."""

    def wake(self) -> None:
        self._woken.set()

    def stop(self) -> None:
        """After the step in hand."""
        self.stopping.set()
        self.wake()

    def run(self) -> None:
        while not self.stopping.is_set():
            self._woken.clear()
            if not guarded(self.name, self.step) and not self.stopping.is_set():
                self._woken.wait(self._pause)
        guarded(self.name, self.finish)


class Chore(Loop):
    """Done every so often, and once more at the end."""

    def __init__(self, name: str, pause: float, task: Callable[[], object]) -> None:
        super().__init__(name, pause)
        self._task = task

    def step(self) -> bool:
        self._task()
        return False

    def finish(self) -> None:
        self._task()


class Errands:
    """Tasks on threads of their own, and never two at once for one key."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._running: dict[int, threading.Thread] = {}

    def start(self, key: int, task: Callable[[], object]) -> None:
        self._running = {k: thread for k, thread in self._running.items() if thread.is_alive()}
        if key not in self._running:
            self._running[key] = threading.Thread(
                target=guarded, args=(self._name, task), daemon=True
            )
            self._running[key].start()

    def join(self) -> None:
        for thread in self._running.values():
            thread.join()
