"""Finds the visits whose triage cards may go, and removes the cards and their copies."""

from collections.abc import Collection, Iterator, Sequence
from datetime import datetime

from sqlalchemy import delete, or_, select, text, update
from sqlalchemy.orm import aliased

from mappings.phrases import Phrase
from store.access.audit import AuditEntry
from store.bookkeeping.journal import JournalEntry
from store.deliveries.outbox import Delivery, DeliveryState
from store.schema import Queries, has_any
from store.triage.cards import DELIVERED, CardHead, CardVersion, VisitEnd


class OldCards(Queries):
    def visits_due(
        self, before: datetime, channels: Collection[str], limit: int | None, among: Collection[str]
    ) -> list[str]:
        """Each of their cards has reached one of `channels`, and has had no news since `before`."""
        card, latest = aliased(CardHead), aliased(CardVersion)
        deliveries = select(Delivery.id).where(Delivery.subject == card.uuid).correlate(card)
        # With "=" for the state or IN for the channel, SQLite might not go by the subject's index.
        arrivals = deliveries.where(
            Delivery.version == card.latest_version,
            Delivery.state.like(DeliveryState.DELIVERED),
            Delivery.channel.concat("").in_(channels),
        )
        still_going = deliveries.where(
            or_(Delivery.finished_at.is_(None), Delivery.finished_at >= before).is_(True)
        )
        never_arrived = ~has_any(arrivals) & latest.content[DELIVERED].as_string().is_(None)
        staying = (
            select(card.id)
            .join(latest, (latest.uuid == card.uuid) & (latest.version == card.latest_version))
            .where(card.visit == CardHead.visit)
            .where(or_(latest.saved_at >= before, never_arrived, has_any(still_going)))
            .correlate(CardHead)
        )
        query = select(CardHead.visit).join(CardVersion).where(CardVersion.saved_at < before)
        query = query.where(CardHead.visit.in_(among)) if among else query
        query = query.where(CardVersion.version == CardHead.latest_version, ~has_any(staying))
        found = self._session.scalars(query.order_by(CardVersion.saved_at).limit(limit))
        return list(dict.fromkeys(found))

    def refused_messages(self) -> Iterator[tuple[int, datetime, str]]:
        """The id, time and body of each that still has one."""
        query = select(JournalEntry.id, JournalEntry.at, JournalEntry.body)
        query = query.where(text("outcome <> 'ok'"), JournalEntry.body != "")
        query = query.filter_by(direction="in").execution_options(yield_per=200)
        yield from ((each.id, each.at, each.body) for each in self._session.execute(query))

    def clear_copies(self, uuids: Collection[str], others: Sequence[int], why: Phrase) -> int:
        """The rows stay, to show what passed and when. Returns the number of journal entries."""
        self._session.execute(
            update(Delivery)
            .where(Delivery.subject.in_(uuids))
            .values({Delivery.answer: "", Delivery._problem: "", Delivery._problem_code: None})
        )
        own = select(JournalEntry.id).where(JournalEntry.subject.in_(uuids))
        ids = sorted({*self._session.scalars(own), *others})
        cleared = update(JournalEntry).values(
            {
                JournalEntry.body: "",
                JournalEntry._detail: str(why),
                JournalEntry._detail_code: why.as_data(),
                JournalEntry._repairs: [],
                JournalEntry._repairs_code: None,
            }
        )
        for start in range(0, len(ids), 500):  # a statement takes only so many parameters
            self._session.execute(cleared.where(JournalEntry.id.in_(ids[start : start + 500])))
        return len(ids)

    def remove(self, uuids: Collection[str], patients: Collection[str]) -> None:
        self._session.execute(delete(CardVersion).where(CardVersion.uuid.in_(uuids)))
        self._session.execute(delete(CardHead).where(CardHead.uuid.in_(uuids)))
        self._session.execute(delete(VisitEnd).where(VisitEnd.visit.in_(patients)))

    def actions_on(self, subject: str) -> set[str]:
        """By the subject alone, as a database might otherwise read all of an action's entries."""
        return set(self._session.scalars(select(AuditEntry.action).filter_by(subject=subject)))
