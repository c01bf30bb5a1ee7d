"""The outbox as a whole: which unit has work on which channel, however long its backlog is."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any, NamedTuple

from sqlalchemy import Select, bindparam, exists, func, or_, select, text
from sqlalchemy.orm import aliased

from store.deliveries.outbox import Delivery, DeliveryState, Outage
from store.schema import Queries, UtcTime, has_any


class Line(NamedTuple):
    """One unit's channel. Each fails, waits and recovers by itself."""

    unit: str
    channel: str


def _oldest_ids(state: DeliveryState) -> Select[Any]:
    """It hops along the index, from each line to the next."""
    here, there = Delivery.__table__.alias("here"), Delivery.__table__.alias("there")
    in_that_state = select(there.c.id).where(text(f"there.state = '{state}'")).limit(1)
    first = in_that_state.order_by(there.c.unit, there.c.channel, there.c.id)
    hops = select(first.scalar_subquery().label("id")).cte(f"{state}_hops", recursive=True)
    # Two searches, as SQLite seeks by only the first column of a pair.
    in_its_unit = first.where(there.c.unit == here.c.unit, there.c.channel > here.c.channel)
    in_the_next = first.where(there.c.unit > here.c.unit)
    following = func.coalesce(in_its_unit.scalar_subquery(), in_the_next.scalar_subquery())
    onward = select(following).join_from(hops, here, here.c.id == hops.c.id)
    return select(hops.union_all(onward).c.id)


def _due_lines() -> tuple[Select[str, str], Select[str, str]]:
    now, other = bindparam("now", type_=UtcTime()), aliased(Delivery, name="other")
    free = select(other.id).where(
        text("other.state = 'waiting'"),
        other.unit == Delivery.unit,
        other.channel == Delivery.channel,
        other.due_at <= now,
        or_(other.leased_until.is_(None), other.leased_until <= now),
    )
    is_paused = exists().where(
        Outage.unit == Delivery.unit, Outage.channel == Delivery.channel, Outage.retry_at > now
    )
    lines = select(Delivery.unit, Delivery.channel).where(~is_paused)
    waiting = lines.where(Delivery.id.in_(_oldest_ids(DeliveryState.WAITING)), has_any(free))
    deferred = lines.where(Delivery.id.in_(_oldest_ids(DeliveryState.DEFERRED)))
    return waiting.order_by(Delivery.id), deferred


_OLDEST = select(Delivery).where(Delivery.id.in_(_oldest_ids(DeliveryState.WAITING)))
_DUE = _due_lines()
_SINCE = select(Delivery.id, Delivery.unit, Delivery.channel, Delivery.state).where(
    Delivery.id > bindparam("after")
)


class Lines(Queries):
    def oldest_waiting(self) -> dict[Line, Delivery]:
        return {Line(each.unit, each.channel): each for each in self._session.scalars(_OLDEST)}

    def due(self, now: datetime) -> Sequence[Line]:
        """Those that may have something to send now. The longest waiting comes first."""
        return [Line(*row) for query in _DUE for row in self._session.execute(query, {"now": now})]

    def last_id(self) -> int:
        return self._session.scalar(select(func.max(Delivery.id))) or 0

    def waiting_after(self, delivery_id: int) -> dict[int, Line]:
        # The state is not in the query, where it would tempt SQLite to read the whole backlog.
        rows = self._session.execute(_SINCE, {"after": delivery_id})
        return {
            row.id: Line(row.unit, row.channel)
            for row in rows
            if row.state is DeliveryState.WAITING
        }

    def count_unfinished(self) -> dict[tuple[Line, str], int]:
        """By line and state."""
        keys = (Delivery.unit, Delivery.channel, Delivery.state)
        query = select(*keys, func.count()).filter_by(finished_at=None).group_by(*keys)
        rows = self._session.execute(query)
        return {(Line(unit, channel), str(state)): n for unit, channel, state, n in rows}
