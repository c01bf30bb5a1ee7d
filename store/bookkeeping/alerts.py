"""What needs a person's attention."""

from collections.abc import Sequence
from datetime import datetime
from enum import StrEnum, auto
from typing import Any

from sqlalchemy import func, select, text, update
from sqlalchemy.orm import Mapped, mapped_column

from mappings.phrases import Phrase, as_phrase
from store.phrases import StoredPhrase, code_column
from store.schema import Queries, Record, partial_index
from store.units.scope import OfAUnit

_IS_OPEN = "cleared_at IS NULL"


class AlertKind(StrEnum):
    ORDER_EXPIRED = auto()
    LATE_ACCEPTANCE = auto()
    MISSION_INTERRUPTED = auto()
    ORDER_UNDELIVERED = auto()
    ORDER_OUTCOME_UNKNOWN = auto()
    ORDER_NOT_FOLLOWED = auto()
    ORDER_REFUSED = auto()
    ORDER_ENDED = auto()
    TELEPHONE_THE_CREW = auto()
    CREW_NOT_REACHED = auto()
    SWITCHBOARD_DOWN = auto()
    SIGNING_DOWN = auto()
    CHANNEL_DOWN = auto()
    DELIVERIES_LATE = auto()
    DELIVERIES_PARKED = auto()
    SENDER_UNCLEAR = auto()
    RELAY_STALE = auto()
    DATA_WENT_BACK = auto()
    CURSOR_AHEAD = auto()
    UNKNOWN_STATUS = auto()
    NO_TEAM = auto()
    TRANSPORT_DUE = auto()
    NO_TAKE_OFF = auto()
    POSITION_STOPPED = auto()
    NEWS_UNREAD = auto()


class Alert(OfAUnit, Record):
    __tablename__ = "alerts"
    __table_args__ = (
        # A lasting trouble is one alert, however often it is noticed.
        partial_index("alerts_one_open", "unit", "kind", "subject", where=_IS_OPEN, unique=True),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    kind: Mapped[str]
    subject: Mapped[str]
    message = StoredPhrase()
    _message: Mapped[str] = mapped_column("message")
    _message_code: Mapped[Any] = code_column("message")
    raised_at: Mapped[datetime]
    cleared_at: Mapped[datetime | None] = mapped_column(index=True)


class Alerts(Queries):
    def open(self, kind: AlertKind, subject: str, message: Phrase, now: datetime) -> int | None:
        """Its id, or None if it was open already."""
        return self._session.scalar(
            self._upsert(Alert)
            .values(kind=kind, subject=subject, raised_at=now)
            .values(
                {Alert._message: str(message), Alert._message_code: as_phrase(message).as_data()}
            )
            .on_conflict_do_nothing(
                index_elements=["unit", "kind", "subject"], index_where=text(_IS_OPEN)
            )
            .returning(Alert.id)
        )

    def clear(self, kind: AlertKind, subject: str, now: datetime) -> int | None:
        """Its id, or None if there was none to clear."""
        return self._session.scalar(
            update(Alert)
            .filter_by(kind=kind, subject=subject, cleared_at=None)
            .values(cleared_at=now)
            .returning(Alert.id)
        )

    def count_open(self) -> dict[str, int]:
        query = select(Alert.kind, func.count()).where(text(_IS_OPEN)).group_by(Alert.kind)
        return {kind: count for kind, count in self._session.execute(query)}  # noqa: C416

    def open_of(self, *kinds: AlertKind) -> Sequence[Alert]:
        query = select(Alert).where(text(_IS_OPEN), Alert.kind.in_(kinds))
        return self._session.scalars(query).all()

    def get(self, alert_id: int) -> Alert | None:
        return self._session.get(Alert, alert_id)

    def latest(self, limit: int, *, only_open: bool) -> Sequence[Alert]:
        query = select(Alert).order_by(Alert.id.desc()).limit(limit)
        return self._session.scalars(query.where(text(_IS_OPEN)) if only_open else query).all()
