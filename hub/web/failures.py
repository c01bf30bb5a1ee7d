"""What a caller is told when a call fails for whatever reason. Never a traceback."""

from dataclasses import dataclass

from hub.core import Hub
from hub.core.journal import IncomingCall
from hub.core.logs import log_crash
from mappings.errors import Refusal
from store import DatabaseUnavailable


@dataclass(frozen=True)
class Failure:
    code: str
    message: str
    is_callers_fault: bool


def explain_and_record(hub: Hub, call: IncomingCall, error: Exception) -> Failure:
    if isinstance(error, DatabaseUnavailable):
        return Failure("unavailable", "The hub's database is away. Send it again shortly.", False)
    if isinstance(error, Refusal):
        failure = Failure(error.code, str(error), True)
    else:
        log_crash(f"{call.door} {call.operation}", error)
        failure = Failure("internal_error", "The hub failed, and stored nothing of this.", False)
    call.record_failure(hub, failure.code, failure.message)
    return failure
