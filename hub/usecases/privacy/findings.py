"""What a search by PESEL has found, and what both of its halves do alike.

A record is exported only if it is known to be this patient's alone. Any other that may concern them
is listed without its content, for a person to review.
"""

import base64
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from stdnum.pl import pesel as pesel_numbers

from hub.core import Work
from hub.core.audit import Action
from mappings.phrases import Phrase, Phrases
from store.access.audit import AuditEntry
from store.bookkeeping.journal import JournalEntry
from store.deliveries.outbox import Delivery
from store.privacy.holdings import columns_of, key_of
from store.schema import Record

_ELEVEN_DIGITS = re.compile(r"(?<![0-9])[0-9]{11}(?![0-9])")
_TIMES = (
    *("at", "saved_at", "signed_at", "sent_at", "received_at", "reported_at", "created_at"),
    *("updated_at", "measured_at", "raised_at", "dispatched_at", "started_at"),
)
_BY_PROGRAMS = {"read card": Action.VIEWED_CARD, "registration": Action.DETAILS_CHANGED}
_FILES = {"pdf": "pdf", "ecg": "png"}


class Withheld(Phrases):
    ANOTHERS = "It names another person, or other details than this patient now has."
    MENTION = "The PESEL stands in it, but it may be about someone else."
    SHARED = "It belongs to a record that may also be of another person."
    REFUSED = "The hub refused this message, so it does not know whose data it holds."
    CALLER = "It is of the caller, who may be another person."


@dataclass(frozen=True, kw_only=True)
class Holding:
    table: str
    #: Of its row.
    key: str
    #: The card, incident or order that it is, or is about, as the audit log names that.
    subject: str
    at: datetime | None
    #: Why its content is not exported, if it is not.
    withheld: Phrase | None
    content: Mapping[str, Any]
    #: By extension.
    files: Mapping[str, bytes]


@dataclass(frozen=True, order=True)
class Look:
    """An entry of the audit log, or a program's reading or registration of a card."""

    at: datetime
    number: int
    login: str
    address: str
    action: str
    subject: str
    detail: str


@dataclass(frozen=True)
class Findings:
    holdings: list[Holding]
    #: Newest first.
    looks: list[Look]

    def __add__(self, other: "Findings") -> "Findings":
        looks = sorted({*self.looks, *other.looks}, reverse=True)
        return Findings(self.holdings + other.holdings, looks)


@dataclass
class Search:
    work: Work
    pesel: str
    _found: dict[Record, Holding] = field(default_factory=dict)

    def add(
        self,
        record: Record,
        subject: str,
        withheld: Phrase | None = None,
        content: Mapping[str, Any] | None = None,
    ) -> None:
        """What is first said of a record stands. `content` is in place of its columns."""
        if record in self._found:
            return
        encoded = {} if withheld else {e: getattr(record, n, None) for n, e in _FILES.items()}
        self._found[record] = Holding(
            table=record.__tablename__,
            key=key_of(record),
            subject=subject,
            at=next((getattr(record, name) for name in _TIMES if hasattr(record, name)), None),
            withheld=withheld,
            content={} if withheld else content or columns_of(record),
            files={kind: base64.b64decode(text) for kind, text in encoded.items() if text},
        )

    def add_all(self, records: Iterable[Record], subject: str, withheld: Phrase | None) -> None:
        for record in records:
            self.add(record, subject, withheld)

    def add_traffic(
        self, subject: str, withheld: Phrase | None, is_ours: Callable[[Record], bool]
    ) -> None:
        """The deliveries and the journal's entries of a card, an order or an incident."""
        where = self.work.tx.holdings.where
        for delivery in filter(is_ours, where(Delivery, subject=[subject])):
            self.add(delivery, subject, withheld or self._if_anothers(delivery.answer))
        for entry in filter(is_ours, where(JournalEntry, subject=[subject])):
            is_refused = entry.direction == "in" and entry.outcome != "ok"
            doubt = (
                Withheld.REFUSED() if is_refused else self._if_anothers(entry.body, entry.detail)
            )
            self.add(entry, subject, withheld or doubt)

    def add_mentions(self, records: Iterable[Record]) -> None:
        for record in records:
            subject = getattr(record, "subject", None) or ""
            if isinstance(record, JournalEntry):
                subject = subject or f"#{record.id}"
            self.add(record, subject, Withheld.MENTION())

    def findings(self, other_subjects: Collection[str] = ()) -> Findings:
        """With the audit log's entries about all that was found."""
        subjects = {holding.subject for holding in self._found.values()} - {""}
        looks = [
            Look(each.at, each.id, each.login, each.address, each.action, each.subject, each.detail)
            for each in self.work.tx.holdings.where(
                AuditEntry, subject={*subjects, *other_subjects}
            )
            # "#7" is a journal's entry to one action, and a detached medical card to another.
            if not each.subject.startswith("#")
            or each.subject in (other_subjects if each.action == Action.VIEWED_RECORD else subjects)
        ]
        looks += [
            Look(
                e.at, e.id, e.party, e.address, _BY_PROGRAMS[e.operation], e.subject or "", e.route
            )
            for e in self._found
            if isinstance(e, JournalEntry)
            and (e.direction, e.outcome) == ("in", "ok")
            and e.operation in _BY_PROGRAMS
            and e.route != "/triage"  # a nurse's doings are in the audit log
        ]
        return Findings(list(self._found.values()), sorted(looks, reverse=True))

    def _if_anothers(self, *texts: str) -> Phrase | None:
        numbers = {number for text in texts for number in _ELEVEN_DIGITS.findall(text)}
        has_another = any(map(pesel_numbers.is_valid, numbers - {self.pesel}))
        return Withheld.ANOTHERS() if has_another else None
