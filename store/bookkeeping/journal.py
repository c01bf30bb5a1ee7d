"""The journal of calls in and out. Successful polls are only counted."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import Any

from sqlalchemy import Index, func, select, text
from sqlalchemy.orm import Mapped, mapped_column

from mappings.phrases import Phrase, as_phrase, restored
from store.phrases import StoredPhrase, code_column
from store.schema import IS_A_LISTING, Queries, Record, listing_index, partial_index
from store.units.scope import OfAUnit

_HAS_FAILED = "outcome <> 'ok'"
_SEARCHED = ("subject", "team", "correlation_id")


class JournalEntry(OfAUnit, Record):
    __tablename__ = "journal"
    __table_args__ = (
        *(Index(f"journal_by_{name}", name, "id") for name in _SEARCHED),
        Index("journal_by_time", "at", "unit"),
        listing_index("journal_by_unit"),
        partial_index("journal_failures", "id", where=_HAS_FAILED),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    at: Mapped[datetime]
    #: "in" or "out".
    direction: Mapped[str]
    #: The route called, or the channel sent on.
    route: Mapped[str] = mapped_column("door")
    operation: Mapped[str] = mapped_column(default="")
    #: The token's name, or the system that was called.
    party: Mapped[str] = mapped_column(default="")
    address: Mapped[str] = mapped_column(default="")
    #: "ok", or the code of what went wrong.
    outcome: Mapped[str]
    detail = StoredPhrase()
    _detail: Mapped[str] = mapped_column("detail", default="")
    _detail_code: Mapped[Any] = code_column("detail")
    #: The order number or the card's UUID.
    subject: Mapped[str | None]
    team: Mapped[str | None]
    correlation_id: Mapped[str | None]
    _repairs: Mapped[list[str]] = mapped_column("repairs", default=list)
    _repairs_code: Mapped[Any] = code_column("repairs")
    #: As received or sent, with secrets masked.
    body: Mapped[str] = mapped_column(default="", deferred=True)

    @property
    def repairs(self) -> list[Phrase]:
        return list(map(restored, self._repairs, self._repairs_code or [None] * len(self._repairs)))

    @repairs.setter
    def repairs(self, repairs: Sequence[Phrase]) -> None:
        self._repairs = list(map(str, repairs))
        self._repairs_code = [as_phrase(each).as_data() for each in repairs] or None


class PollCount(Record):
    __tablename__ = "poll_counts"

    day: Mapped[date] = mapped_column(primary_key=True)
    party: Mapped[str] = mapped_column(primary_key=True)
    operation: Mapped[str] = mapped_column(primary_key=True)
    count: Mapped[int]


class Journal(Queries):
    def get(self, entry_id: int) -> JournalEntry | None:
        return self._session.get(JournalEntry, entry_id)

    def latest(
        self, limit: int, about: str | None = None, outcome: str = "", before_id: int | None = None
    ) -> Sequence[JournalEntry]:
        """The `outcome` "failed" stands for all but "ok"."""
        query = select(JournalEntry).order_by(JournalEntry.id.desc()).limit(limit)
        query = query.where(JournalEntry.id < before_id) if before_id else query
        query = query.where(text(_HAS_FAILED)) if outcome not in ("", "ok") else query
        query = query.filter_by(outcome=outcome) if outcome not in ("", "failed") else query
        if not about:
            query = query.where(text(IS_A_LISTING)) if outcome in ("", "ok") else query
            return self._session.scalars(query).all()
        # One query each, as with OR a database would read the whole journal backwards.
        found = [
            e for name in _SEARCHED for e in self._session.scalars(query.filter_by(**{name: about}))
        ]
        return sorted(set(found), key=lambda entry: -entry.id)[:limit]

    def traffic(self, since: datetime) -> dict[tuple[str, str, str], int]:
        """By direction, route and outcome."""
        keys = (JournalEntry.direction, JournalEntry.route, JournalEntry.outcome)
        query = select(*keys, func.count()).where(JournalEntry.at >= since).group_by(*keys)
        return {(way, route, outcome): n for way, route, outcome, n in self._session.execute(query)}

    def count_polls(self, day: date, party: str, operation: str, count: int) -> None:
        self._session.execute(
            self._upsert(PollCount)
            .values(day=day, party=party, operation=operation, count=count)
            .on_conflict_do_update(
                index_elements=["day", "party", "operation"],
                set_={"count": PollCount.count + count},
            )
        )

    def poll_counts(self, limit: int) -> Sequence[PollCount]:
        order = (PollCount.day.desc(), PollCount.party, PollCount.operation)
        return self._session.scalars(select(PollCount).order_by(*order).limit(limit)).all()
