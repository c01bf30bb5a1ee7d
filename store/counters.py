"""Numbers without gaps: a counter moves in the same transaction as what it numbers."""

from sqlalchemy import text
from sqlalchemy.orm import Mapped, mapped_column

from store.schema import Queries, Record


class Counter(Record):
    __tablename__ = "counters"

    name: Mapped[str] = mapped_column(primary_key=True)
    value: Mapped[int]


# As text, which both databases read alike: SQLAlchemy would compile an upsert anew each time.
_NEXT = text(
    "INSERT INTO counters (name, value) VALUES (:name, 1) "
    "ON CONFLICT (name) DO UPDATE SET value = counters.value + 1 RETURNING value"
)


class Counters(Queries):
    def next(self, name: str) -> int:
        """The row stays locked until the commit, so numbers become visible in their order."""
        return int(self._session.connection().execute(_NEXT, {"name": name}).scalar_one())
