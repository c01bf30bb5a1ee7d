"""Senders take turns at the database, so that neither orders nor sound hospitals wait for many."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

#: However many hospitals recover at once, orders must still find a free connection.
_SOUND_AT_ONCE = 4
#: Attempts that hang together also time out together. They get a fifth of the time, and no more.
_REST_AFTER_A_FAILING_ONE = 4
_LONGEST_REST_SECONDS = 0.25


class Turnstile:
    def __init__(self) -> None:
        self._for_the_sound = threading.BoundedSemaphore(_SOUND_AT_ONCE)
        self._for_the_failing = threading.Lock()
        self._rested_at = 0.0

    @contextmanager
    def passing(self, *, is_failing: bool) -> Iterator[None]:
        if not is_failing:
            with self._for_the_sound:
                yield
            return
        with self._for_the_failing:
            time.sleep(max(0.0, self._rested_at - time.monotonic()))
            began = time.monotonic()
            yield
            rest = _REST_AFTER_A_FAILING_ONE * (time.monotonic() - began)
            self._rested_at = time.monotonic() + min(rest, _LONGEST_REST_SECONDS)
