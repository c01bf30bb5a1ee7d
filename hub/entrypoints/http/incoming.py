"""What happens around every call: its failure is explained and journaled, and it is counted."""

import threading
import time
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import structlog

from hub.core import Hub, metrics
from hub.core.cache import Cache
from hub.core.journal import IncomingCall, PollCounter
from hub.core.logs import log_crash
from hub.entrypoints.http.phrases import Serving
from hub.usecases.access.tokens import TOKENS_CHANGED, Caller, Denied, Role, authenticate
from mappings.errors import AccessDenied, Code, Refusal
from mappings.phrases import Phrase
from store import DatabaseUnavailable

FAILURES_A_MINUTE = 30

_MOST_ADDRESSES = 10_000

log = structlog.get_logger()


@dataclass(frozen=True)
class Failure:
    code: Code
    message: Phrase
    is_callers_fault: bool = True


class IncomingCalls:
    def __init__(self, hub: Hub) -> None:
        self.hub = hub
        self.polls = PollCounter(hub)
        self._parties: Cache[Caller] = Cache(hub, TOKENS_CHANGED)
        self._strangers: Counter[str] = Counter()
        self._minute_ends = 0.0
        self._quiet_until = 0.0
        self._lock = threading.Lock()

    def authenticate(self, call: IncomingCall, allowed: Collection[Role]) -> None:
        """Names the call's party and its unit, or raises `AccessDenied`. For worker threads."""
        key = (call.token, *allowed)
        caller = self._parties.get(key)
        if caller is None:
            stamp = self._parties.stamp()
            with self.hub.reading() as work:
                caller = authenticate(work, call.token, allowed)
            self._parties.put(key, stamp, caller)
        call.party, call.unit = caller.name, caller.unit

    def explain(self, call: IncomingCall, error: Exception) -> Failure:
        """What the caller is told: never a traceback. This writes, so it is for worker threads."""
        if isinstance(error, DatabaseUnavailable):
            call.outcome = Code.UNAVAILABLE
            return Failure(Code.UNAVAILABLE, Serving.DATABASE_AWAY(), False)
        if isinstance(error, Denied):
            call.unit = error.unit
        if isinstance(error, Refusal):
            failure = Failure(error.code, error.phrase)
        else:
            log_crash(f"{call.route} {call.operation}", error)
            failure = Failure(Code.INTERNAL_ERROR, Serving.FAILED(), False)
        if call.party or not self._has_failed_too_often(call.address):
            call.record_failure(self.hub.of(call.unit), failure.code, failure.message)
            return failure
        # A right token is never turned away: it may share its address with a broken client.
        if isinstance(error, AccessDenied):
            why = Serving.TOO_MANY_FAILURES(refusal=error.phrase)
            failure = Failure(Code.TOO_MANY_FAILURES, why)
        call.outcome, call.is_routine = failure.code, True
        return failure

    def finish(self, call: IncomingCall, seconds: float) -> None:
        calls, durations = _series(call.route, call.operation, call.outcome)
        calls.inc()
        durations.observe(seconds)
        if call.is_routine and call.outcome == "ok":
            self.polls.count(call.party, call.operation)
        elif call.outcome == Code.BUSY:
            if time.monotonic() > self._quiet_until:
                self._quiet_until = time.monotonic() + 60
                log.warning("The hub is busy, and refuses calls with 503.", door=call.route)
        elif not call.is_routine and call.outcome != Code.UNAVAILABLE:
            log.info(
                "Answered.",
                correlation_id=call.id,
                door=call.route,
                operation=call.operation,
                party=call.party,
                unit=call.unit,
                address=call.address,
                outcome=call.outcome,
                ms=round(seconds * 1000),
            )

    def _has_failed_too_often(self, address: str) -> bool:
        with self._lock:
            if time.monotonic() > self._minute_ends:
                self._strangers.clear()
                self._minute_ends = time.monotonic() + 60
            if len(self._strangers) >= _MOST_ADDRESSES and address not in self._strangers:
                return True
            self._strangers[address] += 1
            count = self._strangers[address]
        if count == FAILURES_A_MINUTE + 1:
            log.warning("Too many calls without a valid token.", address=address)
        return count > FAILURES_A_MINUTE


@lru_cache(maxsize=1024)
def _series(route: str, operation: str, outcome: str) -> tuple[Any, Any]:
    """All three come from our own vocabulary, so a caller cannot make new series."""
    return metrics.CALLS.labels(route, operation, outcome), metrics.CALL_SECONDS.labels(route)
