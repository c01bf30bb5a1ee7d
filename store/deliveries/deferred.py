"""The cards of a range of dates, and the deliveries that are to export them again."""

from collections.abc import Collection, Iterable, Sequence
from datetime import datetime

from sqlalchemy import Select, delete, func, select, text

from store.deliveries.outbox import Delivery, DeliveryState
from store.schema import Queries
from store.triage.cards import CardHead, CardVersion


class Deferred(Queries):
    def cards_saved(self, since: datetime, until: datetime) -> Sequence[int]:
        """The ids of the cards with a version of that time, in the order of arrival."""
        query = select(CardHead.id).join(CardVersion).distinct().order_by(CardHead.id)
        query = query.where(CardVersion.saved_at >= since, CardVersion.saved_at < until)
        return self._session.scalars(query).all()

    def heads(self, ids: Collection[int]) -> Sequence[CardHead]:
        query = select(CardHead).where(CardHead.id.in_(ids)).order_by(CardHead.id)
        return self._session.scalars(query).all()

    def unfinished(self, channel: str, uuids: Collection[str]) -> dict[str, Delivery]:
        """Each card's last delivery on the channel, if that is not finished."""
        # Filtered here, or SQLite might read the whole backlog instead of these cards' few rows.
        query = select(Delivery).where(Delivery.subject.in_(uuids)).order_by(Delivery.id)
        found = self._session.scalars(query)
        return {d.subject: d for d in found if d.channel == channel and not d.finished_at}

    def add(self, channel: str, heads: Iterable[CardHead], now: datetime) -> None:
        self._session.add_all(
            Delivery(
                channel=channel,
                sequence=head.visit,
                subject=head.uuid,
                version=head.latest_version,
                state=DeliveryState.DEFERRED,
                created_at=now,
                due_at=now,
            )
            for head in heads
        )
        self._session.flush()

    def oldest(self, channel: str) -> Delivery | None:
        return self._session.scalar(_in_state(DeliveryState.DEFERRED, channel).limit(1))

    def are_waiting(self, channel: str, count: int) -> bool:
        """Whether at least so many deliveries are in the channel's ordinary queue."""
        query = _in_state(DeliveryState.WAITING, channel).offset(count - 1).limit(1)
        return self._session.scalar(query) is not None

    def counts(self) -> dict[str, int]:
        """By channel."""
        query = select(Delivery.channel, func.count(Delivery.id)).where(text("state = 'deferred'"))
        return dict(self._session.execute(query.group_by(Delivery.channel)).all())

    def first_ids(self, channel: str, limit: int) -> Sequence[int]:
        query = _in_state(DeliveryState.DEFERRED, channel).with_only_columns(Delivery.id)
        return self._session.scalars(query.limit(limit)).all()

    def remove(self, ids: Collection[int]) -> int:
        """Says how many of them were still deferred."""
        change = delete(Delivery).where(Delivery.id.in_(ids), Delivery.state == "deferred")
        return len(self._session.scalars(change.returning(Delivery.id)).all())


def _in_state(state: DeliveryState, channel: str) -> Select[Delivery]:
    # Spelled out, as only then is the state's partial index used.
    query = select(Delivery).where(text(f"state = '{state}'"), Delivery.channel == channel)
    return query.order_by(Delivery.id)
