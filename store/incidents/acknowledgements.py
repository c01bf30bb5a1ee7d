"""The alarms that someone has taken notice of, for all at their desk."""

from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import select
from sqlalchemy.orm import Mapped, mapped_column

from store.schema import Queries, Record


class Acknowledgement(Record):
    __tablename__ = "acknowledgements"

    #: Names the alarm's cause, so that a new cause sounds anew.
    key: Mapped[str] = mapped_column(primary_key=True)
    at: Mapped[datetime] = mapped_column(index=True)
    by: Mapped[str]


class Acknowledgements(Queries):
    def add(self, key: str, by: str, at: datetime) -> None:
        """The first one stands."""
        insert = self._upsert(Acknowledgement).values(key=key, by=by, at=at)
        self._session.connection().execute(insert.on_conflict_do_nothing())

    def of(self, keys: Sequence[str]) -> dict[str, Acknowledgement]:
        query = select(Acknowledgement).where(Acknowledgement.key.in_(keys))
        return {each.key: each for each in self._session.scalars(query)} if keys else {}
