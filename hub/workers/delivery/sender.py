"""Works off one channel of one unit: claim, attempt, settle."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass

import structlog

from exporters.protocol import Failure, Receipt, TryLater, Unreachable
from hub.core import Hub, Work, metrics
from hub.core.logs import log_crash
from hub.usecases.deliveries import queue
from hub.usecases.deliveries.phrases import Delivering
from hub.workers.delivery import answers
from hub.workers.delivery.turnstile import Turnstile
from mappings.errors import HubError
from mappings.phrases import as_phrase, joined
from mappings.text import printable
from store import DatabaseUnavailable
from store.bookkeeping.journal import JournalEntry
from store.deliveries.outbox import Delivery

log = structlog.get_logger()


@dataclass(frozen=True)
class Job:
    party: str = ""
    operation: str = ""
    #: Returns a receipt or just its note, or raises a `Failure`.
    send: Callable[[], Receipt | str] = str
    body: Callable[[], str] = str
    #: Its success outdates every earlier delivery of its sequence, not only its own subject's.
    replaces_sequence: bool = False
    #: Takes out of an answer what an administrator may not read.
    censor: Callable[[str], str] = str

    def as_kept(self, text: str) -> str:
        return answers.as_kept(self.censor(text))


class Sender(ABC):
    """It is used by one thread at a time."""

    def __init__(self, hub: Hub, channel: str, turnstile: Turnstile | None = None) -> None:
        self._hub = hub
        self._turnstile = turnstile
        self.channel = channel
        self.name = f"delivery on {channel}"
        self._failures_in_a_row = 0
        #: Whether its last attempt did not get through. None before the first.
        self.has_failed: bool | None = None
        #: The delivery whose lease must be kept alive.
        self.holding: int | None = None

    @abstractmethod
    def prepare(self, work: Work, delivery: Delivery) -> Job:
        """Reads what the attempt needs. The attempt itself runs outside any transaction."""

    def finish(self) -> None:  # noqa: B027 - not every sender holds anything
        """Closes what it keeps open between deliveries."""

    def step(self) -> bool:
        """Makes one attempt. False if nothing is due."""
        with self._at_the_database():
            with self._hub.reading() as work:
                if not queue.is_worth_claiming(work, self.channel):
                    return False
            with self._hub.writing() as work:
                delivery = queue.claim(work, self.channel)
        if delivery is None:
            return False
        self.holding = delivery.id
        structlog.contextvars.bind_contextvars(correlation_id=delivery.correlation_id)
        try:
            job, result = self._attempt(delivery)
            self.has_failed = isinstance(result, TryLater | Unreachable)
            body = job.body()
            with self._at_the_database(), self._hub.writing() as work:
                self._settle(work, delivery.id, job, result, body)
        finally:
            self.holding = None
            structlog.contextvars.clear_contextvars()
        # A receiver that fails every message is not hammered with the whole backlog.
        self._failures_in_a_row = self._failures_in_a_row + 1 if type(result) is TryLater else 0
        time.sleep(min(1.0, 0.05 * max(0, self._failures_in_a_row - 2)))
        return True

    def _at_the_database(self) -> AbstractContextManager[None]:
        """Held for each transaction, and never while a receiver is awaited."""
        if self._turnstile is None:
            return nullcontext()
        return self._turnstile.passing(is_failing=bool(self.has_failed))

    def _attempt(self, delivery: Delivery) -> tuple[Job, Receipt | Failure]:
        job = Job()
        try:
            with self._at_the_database(), self._hub.reading() as work:
                job = self.prepare(work, delivery)
            sent = job.send()
            note, answer = (sent.note, sent.answer) if isinstance(sent, Receipt) else (sent, "")
            return job, Receipt(as_phrase(note).masked(job.as_kept), job.as_kept(answer))
        except DatabaseUnavailable:
            raise  # the lease runs out, and the delivery is tried again
        except Failure as error:
            failure = error
        except HubError as error:
            failure = Unreachable(error.phrase)
        except Exception as error:
            log_crash(self.name, error)
            failure = TryLater(Delivering.CRASHED(error=type(error).__name__), str(error))
        failure.answer = job.as_kept(failure.answer)
        return job, failure

    def _settle(
        self, work: Work, number: int, job: Job, result: Receipt | Failure, body: str
    ) -> None:
        work.tx.lock_channel(self.channel)
        delivery = work.tx.outbox.get(number)
        assert delivery
        note = as_phrase(result.note) if isinstance(result, Receipt) else result.phrase
        detail = joined([note, as_phrase(result.answer)], "\n")
        is_news = queue.settle(work, delivery, result, replaces_sequence=job.replaces_sequence)
        outcome = "ok" if isinstance(result, Receipt) else str(delivery.state)
        work.tx.after_commit(metrics.DELIVERY_ATTEMPTS.labels(self.channel, outcome).inc)
        if is_news:
            facts = {
                "unit": work.tx.unit,
                "channel": self.channel,
                "delivery": number,
                "outcome": outcome,
            }
            work.tx.after_commit(lambda: log.info("Attempted.", **facts))
            work.tx.add(
                JournalEntry(
                    at=work.now,
                    direction="out",
                    route=self.channel,
                    operation=job.operation,
                    party=job.party,
                    outcome=outcome,
                    correlation_id=delivery.correlation_id,
                    detail=detail.masked(lambda text: printable(text).strip()),
                    subject=delivery.subject,
                    body=body,
                )
            )
