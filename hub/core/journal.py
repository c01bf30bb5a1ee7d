"""Writes calls into the journal, and counts the polls that are not worth a row each."""

import json
import random
import threading
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

import structlog

from hub.core.audit import Actor
from hub.core.hub import Hub, Work
from mappings.encoding import decode
from mappings.errors import Unreadable
from mappings.phrases import NOTHING, Phrase, as_phrase
from mappings.repair import Repair
from mappings.secrets import abridge_attachments, mask_secrets
from mappings.text import printable
from mappings.times import WARSAW
from store import DatabaseUnavailable
from store.bookkeeping.journal import JournalEntry
from store.missions.orders import Order
from store.missions.teams import Team
from store.units.scope import DEFAULT_UNIT

_LONGEST_BODY = 2**20
#: Anyone can send these, so they must not be a cheap way to fill the disk.
_LONGEST_BODY_FROM_A_STRANGER = 2**14


def new_correlation_id() -> str:
    return f"{random.getrandbits(64):016x}"


@dataclass
class IncomingCall:
    """What is known of a call so far. Each step that learns something adds it."""

    route: str
    body: bytes = b""
    address: str = ""
    operation: str = ""
    party: str = ""
    #: That of its token.
    unit: str = DEFAULT_UNIT
    token: str | None = field(default=None, repr=False)
    #: The body's, as the transport claims it.
    charset: str | None = None
    subject: str | None = None
    team: str | None = None
    repairs: Sequence[Repair] = ()
    #: Ties together the call's log lines, its journal entry, and the deliveries that it causes.
    id: str = field(default_factory=new_correlation_id)
    outcome: str = "ok"
    #: It is counted, but neither journaled nor logged.
    is_routine: bool = False
    _masked_body: str | None = field(default=None, repr=False)

    def prepare_body(self) -> str:
        """Masking a large body takes time, which is better spent before a write begins."""
        if self._masked_body is None:
            limit = _LONGEST_BODY if self.party else _LONGEST_BODY_FROM_A_STRANGER
            self._masked_body = for_the_journal(
                self.body, self.token, limit=limit, charset=self.charset
            )
        return self._masked_body

    def concerns(self, subject: Order | Team) -> None:
        """Lets the journal be searched for this call."""
        if isinstance(subject, Order):
            self.subject, subject = subject.number, subject.team
        self.team = subject.name

    def record(self, work: Work, outcome: str, detail: Phrase = NOTHING) -> None:
        self.outcome = outcome
        work.tx.add(
            JournalEntry(
                at=work.now,
                correlation_id=self.id,
                direction="in",
                route=self.route,
                operation=self.operation,
                party=self.party,
                address=self.address,
                outcome=outcome,
                detail=as_phrase(detail).masked(printable),
                subject=self.subject,
                team=self.team,
                repairs=[repair.phrase.masked(printable) for repair in self.repairs],
                body=self.prepare_body(),
            )
        )

    def record_failure(self, hub: Hub, outcome: str, detail: Phrase) -> None:
        """In a transaction of its own, as the call's was rolled back."""
        self.outcome = outcome
        self.prepare_body()
        # The caller is owed the first error, not this one.
        with suppress(DatabaseUnavailable), hub.writing() as work:
            self.record(work, outcome, detail)


def action_as_call(
    by: Actor, route: str, operation: str, fields: Mapping[str, str]
) -> IncomingCall:
    """What a person does at a screen, under the name and the fields of its SOAP operation."""
    body = json.dumps({n: v for n, v in fields.items() if v}, ensure_ascii=False, indent=1)
    call = IncomingCall(route, body.encode(), by.address, operation, by.login)
    call.id = structlog.contextvars.get_contextvars().get("correlation_id") or call.id
    return call


def for_the_journal(
    body: bytes, *secrets: str | None, limit: int = _LONGEST_BODY, charset: str | None = None
) -> str:
    try:
        text = decode(body, charset).text
    except Unreadable:
        text = body[:limit].replace(b"\0", b"").decode(errors="replace")
    text = abridge_attachments(text)
    kept = printable(mask_secrets(text[:limit], *secrets))
    return kept if len(text) <= limit else f"{kept}[and {len(text) - limit} more characters]"


class PollCounter:
    """Counts in memory, so that a poll writes nothing. `flush` is called every few seconds."""

    def __init__(self, hub: Hub) -> None:
        self._hub = hub
        self._counts: Counter[tuple[str, str]] = Counter()
        self._lock = threading.Lock()

    def count(self, party: str, operation: str) -> None:
        with self._lock:
            self._counts[party, operation] += 1

    def flush(self) -> None:
        with self._lock:
            counts = self._counts.copy()
        if counts:
            with self._hub.writing() as work:
                day = work.now.astimezone(WARSAW).date()
                for (party, operation), count in sorted(counts.items()):
                    work.tx.journal.count_polls(day, party, operation, count)
            with self._lock:
                self._counts -= counts
