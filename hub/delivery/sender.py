"""One thread that sends one channel's deliveries, and keeps its connection between them."""

import threading
import time
from contextlib import suppress
from dataclasses import dataclass

from exporters import Exporter, OutgoingCard, TryLater, Unreachable
from exporters.formats import as_json
from exporters.protocol import Failure
from hub.core import Hub, Work
from hub.core.journal import for_the_journal
from hub.core.logs import log_crash
from hub.delivery import deadline, queue
from hub.triage import channels
from mappings.errors import HubError
from mappings.text import printable
from store import DatabaseUnavailable
from store.journal import JournalEntry

#: Only for what no commit here announces: a retry coming due, and other processes' work.
_LOOK_AGAIN_SECONDS = 0.5
_IDLE_CONNECTION_SECONDS = 60
_LONGEST_ANSWER = 2**14


@dataclass
class _Attempt:
    destination: str = ""
    card: OutgoingCard | None = None
    receipt: str = ""
    failure: Failure | None = None


class Sender(threading.Thread):
    def __init__(self, hub: Hub, channel: str) -> None:
        super().__init__(name=f"deliver {channel}", daemon=True)
        self._hub = hub
        self._channel = channel
        self._wake = threading.Event()
        self._stopping = threading.Event()
        self._exporter: Exporter | None = None
        self._last_used = 0.0
        self._failures_in_a_row = 0
        #: The delivery whose lease must be kept alive.
        self.holding: int | None = None

    def wake(self) -> None:
        self._wake.set()

    def stop(self) -> None:
        """After the attempt in hand."""
        self._stopping.set()
        self._wake.set()

    def run(self) -> None:
        while not self._stopping.is_set():
            self._wake.clear()
            try:
                if self.send_next():
                    continue
            except DatabaseUnavailable:
                pass  # the lease runs out, and the delivery is tried again
            except Exception as error:
                log_crash(f"delivery on {self._channel}", error)
            if time.monotonic() - self._last_used > _IDLE_CONNECTION_SECONDS:
                self._close_exporter()
            self._wake.wait(_LOOK_AGAIN_SECONDS)
        self._close_exporter()

    def send_next(self) -> bool:
        """False when nothing is due."""
        with self._hub.reading() as work:
            if not queue.is_worth_claiming(work, self._channel):
                return False
        with self._hub.writing() as work:
            delivery = queue.claim(work, self._channel)
            if delivery is None:
                return False
            delivery_id, subject, version = delivery.id, delivery.subject, delivery.version
        self.holding = delivery_id
        try:
            attempt = self._attempt(subject, version)
            body = _journal_body(attempt)
            with self._hub.writing() as work:
                self._settle(work, delivery_id, attempt, body)
        finally:
            self.holding = None
        self._brake(attempt.failure)
        return True

    def _attempt(self, subject: str, version: int) -> _Attempt:
        attempt = _Attempt()
        try:
            with self._hub.reading() as work:
                kind = channels.usable(work.settings, self._channel)
                attempt.destination = kind.destination
                exporter = self._exporter_for(kind, channels.config_of(work.settings, kind))
                stored = work.tx.cards.version(subject, version)
                assert stored
                card = attempt.card = channels.outgoing(work.settings, kind, stored)
                seconds = work.settings.number("delivery.deadline_seconds")
            attempt.receipt = str(deadline.within(seconds, exporter, lambda: exporter.send(card)))
        except DatabaseUnavailable:
            raise
        except Failure as failure:
            attempt.failure = failure
            failure.answer = for_the_journal(failure.answer.encode(), limit=_LONGEST_ANSWER)
        except HubError as error:
            attempt.failure = Unreachable(str(error))
        except Exception as error:
            log_crash(f"export on {self._channel}", error)
            kind_of_error = type(error).__name__
            attempt.failure = TryLater(
                f"The exporter failed with {kind_of_error}.", printable(str(error))
            )
        self._last_used = time.monotonic()
        if isinstance(attempt.failure, TryLater | Unreachable):
            self._close_exporter()
        return attempt

    def _settle(self, work: Work, delivery_id: int, attempt: _Attempt, body: str) -> None:
        work.tx.lock(f"channel {self._channel}")
        delivery = work.tx.outbox.get(delivery_id)
        assert delivery
        if not queue.settle(work, delivery, attempt.failure):
            return
        outcome = "ok" if attempt.failure is None else delivery.state
        work.tx.add(
            JournalEntry(
                at=work.now,
                direction="out",
                door=self._channel,
                operation=f"version {delivery.version}",
                party=attempt.destination,
                outcome=outcome,
                detail=printable(
                    attempt.receipt or f"{delivery.problem}\n{delivery.answer}"
                ).strip(),
                subject=delivery.subject,
                body=body,
            )
        )

    def _brake(self, failure: Failure | None) -> None:
        """A receiver that fails every card is not hammered with the whole backlog."""
        self._failures_in_a_row = self._failures_in_a_row + 1 if type(failure) is TryLater else 0
        self._stopping.wait(min(1.0, 0.05 * max(0, self._failures_in_a_row - 2)))

    def _exporter_for(self, kind: type[Exporter], config: dict[str, str]) -> Exporter:
        if self._exporter is None or self._exporter.config != config:
            self._close_exporter()
            self._exporter = kind(config)
        return self._exporter

    def _close_exporter(self) -> None:
        exporter, self._exporter = self._exporter, None
        if exporter:
            with suppress(Exception):
                exporter.close()


def _journal_body(attempt: _Attempt) -> str:
    return for_the_journal(as_json(attempt.card.fields)) if attempt.card else ""
