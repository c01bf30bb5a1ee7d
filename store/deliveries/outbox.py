"""Work owed to other systems. A row is written with the change that causes it."""

from collections.abc import Collection, Iterator, Sequence
from datetime import datetime
from enum import StrEnum
from itertools import product
from typing import Any

import structlog
from sqlalchemy import (
    ColumnExpressionArgument,
    Index,
    Select,
    Update,
    bindparam,
    delete,
    exists,
    func,
    or_,
    select,
    text,
    update,
)
from sqlalchemy.orm import Mapped, aliased, mapped_column

from mappings.phrases import Phrase
from store.bookkeeping.alerts import AlertKind
from store.phrases import StoredPhrase, code_column
from store.schema import (
    IS_A_LISTING,
    Queries,
    Record,
    UtcTime,
    listing_index,
    partial_index,
    stored_by_value,
)
from store.units.scope import NAMES_ITS_UNIT, KeyedByUnit, OfAUnit


class DeliveryState(StrEnum):
    WAITING = "waiting"
    #: Kept from the HIS until the patient is registered (setting 20000).
    HELD = "held"
    #: Rejected by the receiver. It waits for a person.
    PARKED = "parked"
    #: Of a range that is exported again. It joins the waiting ones when there are few of them.
    DEFERRED = "deferred"
    DELIVERED = "delivered"
    #: A later version of the same card arrived first, so this one must never follow it.
    SUPERSEDED = "superseded"


#: Announced by whoever makes a delivery due.
OUTBOX = "outbox"

_IS_WAITING = "state = 'waiting'"
_IS_PARKED = "state = 'parked'"
_IS_HELD = "state = 'held'"
_IS_DEFERRED = "state = 'deferred'"


class Delivery(OfAUnit, Record):
    __tablename__ = "deliveries"
    __table_args__ = (
        partial_index("deliveries_waiting", "unit", "channel", "id", where=_IS_WAITING),
        partial_index(
            "deliveries_waiting_in_lane", "unit", "channel", "lane", "id", where=_IS_WAITING
        ),
        partial_index(AlertKind.DELIVERIES_PARKED, "unit", "channel", "id", where=_IS_PARKED),
        partial_index("deliveries_held", "unit", "id", where=_IS_HELD),
        partial_index("deliveries_deferred", "unit", "channel", "id", where=_IS_DEFERRED),
        listing_index("deliveries_of_a_unit"),
        Index("deliveries_of_a_subject", "subject", "id"),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    channel: Mapped[str]
    #: Deliveries of one channel and sequence go one at a time, in order. For cards it is the visit.
    sequence: Mapped[str] = mapped_column("lane")
    #: A card's UUID and its version, or a message's operation and its notification's id.
    subject: Mapped[str]
    version: Mapped[int]
    state: Mapped[DeliveryState] = mapped_column(
        stored_by_value(DeliveryState), default=DeliveryState.WAITING
    )
    created_at: Mapped[datetime]
    attempts: Mapped[int] = mapped_column(default=0)
    due_at: Mapped[datetime]
    #: A sender holds it until then, and keeps extending that. A killed sender's hold runs out.
    leased_until: Mapped[datetime | None]
    finished_at: Mapped[datetime | None] = mapped_column(index=True)
    #: That of the call which caused it.
    correlation_id: Mapped[str | None]
    problem = StoredPhrase()
    _problem: Mapped[str] = mapped_column("problem", default="")
    _problem_code: Mapped[Any] = code_column("problem")
    #: What the receiver last said.
    answer: Mapped[str] = mapped_column(default="")


class Outage(KeyedByUnit, Record):
    """A channel that cannot take any delivery. It is tried with one at a time, ever less often."""

    __tablename__ = "outages"

    channel: Mapped[str] = mapped_column(primary_key=True)
    problem = StoredPhrase()
    _problem: Mapped[str] = mapped_column("problem")
    _problem_code: Mapped[Any] = code_column("problem")
    failures: Mapped[int]
    retry_at: Mapped[datetime]


def _next_due() -> Select[Delivery]:
    now, other = bindparam("now", type_=UtcTime()), aliased(Delivery, name="other")
    ahead = exists().where(
        other.unit == Delivery.unit,
        other.channel == Delivery.channel,
        or_(other.id < Delivery.id, other.leased_until > now),
    )
    in_its_sequence = ahead.where(text(f"other.{_IS_WAITING}"), other.sequence == Delivery.sequence)
    # A card that moved to another visit has versions in two sequences. With "=" for the state,
    # SQLite would read the channel's whole backlog instead of the subject's few rows.
    of_its_subject = ahead.where(
        text("other.state LIKE 'waiting'"), other.subject == Delivery.subject
    )
    return (
        select(Delivery)
        .where(text(f"deliveries.{_IS_WAITING}"), Delivery.channel == bindparam("channel"))
        .where(Delivery.unit == bindparam("unit"))
        .where(Delivery.due_at <= now, ~in_its_sequence, ~of_its_subject)
        .where(or_(Delivery.leased_until.is_(None), Delivery.leased_until <= now))
        .order_by(Delivery.id)
        .limit(1)
    )


# Building it takes longer than running it, and each delivery asks three times.
_NEXT_DUE = _next_due()
_NEXT_TO_CLAIM = _NEXT_DUE.with_for_update(skip_locked=True)


class Outbox(Queries):
    def get(self, delivery_id: int) -> Delivery | None:
        return self._session.get(Delivery, delivery_id, with_for_update=True)

    def add(
        self,
        channel: str,
        sequence: str,
        subject: str,
        version: int,
        now: datetime,
        *,
        held: bool = False,
    ) -> None:
        delivery = Delivery(
            channel=channel,
            sequence=sequence,
            subject=subject,
            version=version,
            state=DeliveryState.HELD if held else DeliveryState.WAITING,
            created_at=now,
            due_at=now,
            correlation_id=structlog.contextvars.get_contextvars().get("correlation_id"),
        )
        self._session.add(delivery)
        self._session.flush()

    def count_unfinished(self) -> dict[tuple[str, str], int]:
        """By channel and state."""
        query = select(Delivery.channel, Delivery.state, func.count()).filter_by(finished_at=None)
        rows = self._session.execute(query.group_by(Delivery.channel, Delivery.state))
        return {(channel, str(state)): count for channel, state, count in rows}

    def next_due(
        self, channel: str, now: datetime, *, claim: bool = False, only: int | None = None
    ) -> Delivery | None:
        """The oldest delivery that is due, free and next in line."""
        query = _NEXT_TO_CLAIM if claim else _NEXT_DUE
        query = query.where(Delivery.id == only) if only else query
        line = {"unit": self._session.owner, "channel": channel, "now": now}
        return self._session.scalar(query, line, execution_options=NAMES_ITS_UNIT)

    def least_tried(self, channel: str, now: datetime) -> int | None:
        """Of those that are due and first in their sequences. Among equals, the newest."""
        place = func.row_number().over(partition_by=Delivery.sequence, order_by=Delivery.id)
        waiting = select(Delivery.id, Delivery.attempts, Delivery.due_at, place.label("place"))
        each = waiting.where(text(_IS_WAITING), Delivery.channel == channel).subquery().c
        query = select(each.id).where(each.place == 1, each.due_at <= now)
        query = query.order_by(each.attempts, each.id.desc())
        found: int | None = self._session.scalar(query.limit(1))
        return found

    def put_off_until(self, channel: str, problem: str, now: datetime) -> datetime | None:
        """When the first delivery that waits out this problem is due, if any does."""
        query = select(Delivery.due_at).where(text(_IS_WAITING), Delivery.due_at > now)
        query = query.filter_by(channel=channel, _problem=str(problem))
        return self._session.scalar(query.order_by(Delivery.id).limit(1))

    def is_overtaken(self, delivery: Delivery) -> bool:
        return self._has_later(delivery, Delivery.state == DeliveryState.DELIVERED)

    def holds_up_its_sequence(self, delivery: Delivery) -> bool:
        return self._has_later(delivery, text(_IS_WAITING), Delivery.sequence == delivery.sequence)

    def _has_later(self, delivery: Delivery, *conditions: ColumnExpressionArgument[bool]) -> bool:
        query = select(Delivery.id).filter_by(channel=delivery.channel)
        query = query.where(Delivery.id > delivery.id, *conditions)
        return self._session.scalar(query.limit(1)) is not None

    def extend_leases(self, delivery_ids: Collection[int], until: datetime) -> None:
        self._session.execute(
            update(Delivery)
            .where(Delivery.id.in_(delivery_ids), Delivery.leased_until.is_not(None))
            .values(leased_until=until)
        )

    def supersede_earlier(
        self, delivered: Delivery, now: datetime, *, whole_sequence: bool
    ) -> None:
        """Those overtaken while parked, which a person may since have made waiting again."""
        kin = [Delivery.subject == delivered.subject]
        kin += [Delivery.sequence == delivered.sequence] if whole_sequence else []
        for condition, is_kin in product((_IS_PARKED, _IS_WAITING), kin):
            change = update(Delivery).where(text(condition), Delivery.id < delivered.id, is_kin)
            change = change.filter_by(channel=delivered.channel)
            change = change.values(state=DeliveryState.SUPERSEDED, finished_at=now)
            self._change(change)

    def supersede_held(self, subject: str, now: datetime) -> set[str]:
        """Returns their channels, each of which is owed the version that replaces them."""
        change = (
            update(Delivery)
            .filter_by(subject=subject, state=DeliveryState.HELD)
            .values(state=DeliveryState.SUPERSEDED, finished_at=now)
        )
        return set(self._session.scalars(change.returning(Delivery.channel)))

    def release_held(self) -> None:
        change = update(Delivery).where(text(_IS_HELD)).values(state=DeliveryState.WAITING)
        self._change(change)

    def of_subject(self, subject: str) -> Sequence[Delivery]:
        query = select(Delivery).filter_by(subject=subject).order_by(Delivery.id)
        return self._session.scalars(query).all()

    def unfinished(self) -> Iterator[Delivery]:
        """Parked ones first, as they need a person."""
        for condition in (_IS_PARKED, _IS_WAITING, _IS_HELD, _IS_DEFERRED):
            query = select(Delivery).where(text(condition)).order_by(Delivery.id)
            yield from self._session.scalars(query.execution_options(yield_per=500))

    def search(
        self,
        limit: int,
        *,
        before_id: int | None = None,
        since: datetime | None = None,
        until: datetime | None = None,
        **same: object,
    ) -> Sequence[Delivery]:
        """Newest first."""
        query = select(Delivery).filter_by(**same).order_by(Delivery.id.desc()).limit(limit)
        query = query.where(Delivery.id < before_id) if before_id else query
        query = query if same.keys() - {"channel", "state"} else query.where(text(IS_A_LISTING))
        query = query.where(Delivery.created_at >= since) if since else query
        query = query.where(Delivery.created_at < until) if until else query
        return self._session.scalars(query).all()

    def count_parked(self, channel: str) -> int:
        query = select(func.count()).select_from(Delivery)
        return self._session.scalar(query.where(text(_IS_PARKED)).filter_by(channel=channel)) or 0

    def retry(self, now: datetime, ids: Collection[int] = (), channel: str | None = None) -> int:
        """Makes waiting and parked deliveries due now, and says how many."""
        count = 0
        for condition in (_IS_WAITING, _IS_PARKED):
            change = update(Delivery).where(text(condition))
            change = change.where(Delivery.id.in_(ids)) if ids else change
            change = change.filter_by(channel=channel) if channel else change
            change = change.values(state=DeliveryState.WAITING, due_at=now)
            count += self._change(change)
        return count

    def outage(self, channel: str) -> Outage | None:
        return self._session.get(Outage, (self._session.unit, channel), populate_existing=True)

    def outages(self) -> Sequence[Outage]:
        return self._session.scalars(select(Outage)).all()

    def record_outage(
        self, channel: str, problem: Phrase, failures: int, retry_at: datetime
    ) -> None:
        state: dict[Any, object] = {
            Outage._problem: str(problem),
            Outage._problem_code: problem.as_data(),
            Outage.failures: failures,
            Outage.retry_at: retry_at,
        }
        self._session.execute(
            self._upsert(Outage)
            .values(state | {Outage.channel: channel})
            .on_conflict_do_update(index_elements=["unit", "channel"], set_=state)
        )

    def end_outage(self, channel: str) -> None:
        self._session.execute(delete(Outage).filter_by(channel=channel))

    def retry_outages(self, now: datetime) -> None:
        self._session.execute(update(Outage).values(retry_at=now, failures=0))

    def end_back_offs(self, now: datetime) -> None:
        change = update(Delivery).where(text(_IS_WAITING), Delivery.due_at > now)
        self._change(change.values(due_at=now))

    def _change(self, change: Update) -> int:
        """Many rows, none of which the session holds."""
        own = change.filter_by(unit=self._session.owner)
        return self._session.connection().execute(own).rowcount
