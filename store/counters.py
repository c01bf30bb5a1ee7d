"""Numbers without gaps: a counter moves in the same transaction as what it numbers."""

from sqlalchemy import select
from sqlalchemy.orm import Mapped, mapped_column

from store.schema import Queries, Record


class Counter(Record):
    __tablename__ = "counters"

    name: Mapped[str] = mapped_column(primary_key=True)
    value: Mapped[int]


class Counters(Queries):
    def next(self, name: str) -> int:
        """The row stays locked until the commit, so numbers become visible in their order."""
        return self._session.execute(
            self._upsert(Counter)
            .values(name=name, value=1)
            .on_conflict_do_update(index_elements=["name"], set_={"value": Counter.value + 1})
            .returning(Counter.value)
        ).scalar_one()

    def last(self, name: str) -> int:
        return self._session.scalar(select(Counter.value).filter_by(name=name)) or 0
