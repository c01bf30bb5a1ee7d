"""A total deadline on an exporter's work, whatever its libraries do."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from exporters import Exporter, TryLater

T = TypeVar("T")

_SECONDS_TO_STOP = 2


class DeadlinePassed(TryLater):
    pass


def within(seconds: float, exporter: Exporter, work: Callable[[], T]) -> T:
    """Runs `work` in a thread of its own. At the deadline it closes the exporter under it."""
    result: Future[T] = Future()

    def run() -> None:
        try:
            result.set_result(work())
        except BaseException as error:
            result.set_exception(error)

    threading.Thread(target=run, name="attempt", daemon=True).start()
    if wait([result], seconds).done:
        return result.result()
    threading.Thread(target=exporter.close, name="closing", daemon=True).start()
    # Whatever it returns now is void: an answer that we cut off can look like a whole one.
    wait([result], _SECONDS_TO_STOP)
    raise DeadlinePassed(
        f"The attempt timed out: the receiver had not finished after {seconds:g} s "
        "(delivery.deadline_seconds)."
    )
