"""Orders, and the timeline of each."""

from collections.abc import Sequence
from datetime import datetime
from enum import StrEnum

from sqlalchemy import ForeignKey, UniqueConstraint, select, text
from sqlalchemy.orm import Mapped, mapped_column, relationship

from store.schema import Queries, Record, partial_index, stored_by_value
from store.teams import Team


class OrderKind(StrEnum):
    HEMS = "hems"
    TRANSPORT = "transport"


class OrderState(StrEnum):
    PREPARED = "prepared"
    PENDING = "pending"
    ACCEPTED = "accepted"
    COMPLETED = "completed"
    REJECTED = "rejected"
    EXPIRED = "expired"
    CANCELLED = "cancelled"


ACTIVE = (OrderState.PENDING, OrderState.ACCEPTED)
OPEN = (OrderState.PREPARED, *ACTIVE)
NOT_FLOWN = (OrderState.REJECTED, OrderState.EXPIRED, OrderState.CANCELLED)

# Spelt out in queries too: a database uses a partial index only for its own literal condition.
_IS_ACTIVE = "state IN ('pending', 'accepted')"
_IS_PREPARED = "state = 'prepared'"


class Order(Record):
    __tablename__ = "orders"
    __table_args__ = (
        # A team flies one order at a time.
        partial_index("orders_one_active_a_team", "team_id", where=_IS_ACTIVE, unique=True),
        partial_index("orders_prepared", "team_id", where=_IS_PREPARED),
        # The same team and number are the same order.
        UniqueConstraint("number", "team_id"),
    )

    #: The `requestNumber`.
    id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    #: The `swdprmNumber`, or one that the hub gave.
    number: Mapped[str]
    kind: Mapped[OrderKind] = mapped_column(stored_by_value(OrderKind))
    team_id: Mapped[int] = mapped_column(ForeignKey(Team.id))
    state: Mapped[OrderState] = mapped_column(stored_by_value(OrderState))
    #: What the crew is told, by wire name.
    fields: Mapped[dict[str, str]]
    #: A hash of the fields as they were sent, by which a repeat is known.
    fingerprint: Mapped[str]
    received_at: Mapped[datetime]
    decide_by: Mapped[datetime | None]
    accepted_at: Mapped[datetime | None]
    #: The first mission status. Until then the team shows as dispatched.
    started_at: Mapped[datetime | None]
    closed_at: Mapped[datetime | None]
    #: Why it was not flown. While it is pending, what the relay last heard of it.
    reason: Mapped[str] = mapped_column(default="")

    team: Mapped[Team] = relationship()


class OrderEvent(Record):
    __tablename__ = "order_events"

    id: Mapped[int] = mapped_column(primary_key=True)
    order_id: Mapped[int] = mapped_column(ForeignKey(Order.id), index=True)
    #: When it happened, which for an offline tablet is well before it was heard of.
    at: Mapped[datetime]
    #: An order's state, a team's status, or another short word.
    what: Mapped[str]
    by: Mapped[str]
    detail: Mapped[str] = mapped_column(default="")


class Orders(Queries):
    def get(self, request_number: int) -> Order | None:
        return self._session.get(Order, request_number)

    def numbered(self, number: str) -> Sequence[Order]:
        return self._session.scalars(
            select(Order).filter_by(number=number).order_by(Order.id)
        ).all()

    def active(self) -> Sequence[Order]:
        return self._session.scalars(select(Order).where(text(_IS_ACTIVE))).all()

    def active_of(self, team: Team) -> Order | None:
        return self._session.scalar(
            select(Order).where(text(_IS_ACTIVE)).filter_by(team_id=team.id)
        )

    def prepared_for(self, team: Team) -> Sequence[Order]:
        query = select(Order).where(text(_IS_PREPARED)).filter_by(team_id=team.id)
        return self._session.scalars(query.order_by(Order.id)).all()

    def overdue(self, now: datetime) -> Sequence[Order]:
        query = select(Order).where(
            text(_IS_ACTIVE), Order.state == OrderState.PENDING, Order.decide_by <= now
        )
        return self._session.scalars(query).all()

    def latest(self, limit: int) -> Sequence[Order]:
        return self._session.scalars(select(Order).order_by(Order.id.desc()).limit(limit)).all()

    def timeline(self, order: Order) -> Sequence[OrderEvent]:
        query = select(OrderEvent).filter_by(order_id=order.id)
        return self._session.scalars(query.order_by(OrderEvent.at, OrderEvent.id)).all()
