"""A steady background load, from a process of its own so that it cannot delay a timed call."""

import http.client
import itertools
import multiprocessing
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from multiprocessing.sharedctypes import Synchronized

_HEADERS = {"Content-Type": "text/xml; charset=utf-8"}


class Caller:
    """Lighter than requests, which would take a good share of the two cores."""

    def __init__(self, port: int) -> None:
        self._connection = http.client.HTTPConnection("127.0.0.1", port, timeout=30)

    def post(self, service: str, body: str) -> bytes:
        self._connection.request("POST", f"/ws/{service}", body.encode(), _HEADERS)
        response = self._connection.getresponse()
        content = response.read()
        assert response.status == 200, content
        assert b"<status>error" not in content, content
        return content


@contextmanager
def steadily(port: int, service: str, rate: float, message: Callable[[int], str]) -> Iterator[None]:
    """Sends `message(n)` at `rate` a second, and fails at the end if it could not keep up."""
    sent = multiprocessing.Value("i", 0)
    process = multiprocessing.get_context("fork").Process(
        target=_send, args=(port, service, rate, message, sent), daemon=True
    )
    process.start()
    started = time.monotonic()
    try:
        yield
        assert process.is_alive()
        assert sent.value >= 0.97 * rate * (time.monotonic() - started) - 2, "the load fell behind"
    finally:
        process.kill()


def _send(
    port: int, service: str, rate: float, message: Callable[[int], str], sent: "Synchronized[int]"
) -> None:
    started = time.monotonic()
    connections = 8 if rate > 1 else 1  # so that every worker gets some

    def keep_sending(first: int) -> None:
        caller = Caller(port)
        for number in itertools.count(first, connections):
            time.sleep(max(0, started + number / rate - time.monotonic()))
            caller.post(service, message(number))
            with sent.get_lock():
                sent.value += 1

    with ThreadPoolExecutor(connections) as pool:
        list(pool.map(keep_sending, range(connections)))
