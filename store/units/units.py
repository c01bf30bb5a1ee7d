"""The units that were added to the default one. Their details are their settings."""

from datetime import datetime

from sqlalchemy import select
from sqlalchemy.orm import Mapped, mapped_column

from store.schema import Queries, Record
from store.units.scope import DEFAULT_UNIT


class Unit(Record):
    __tablename__ = "units"

    code: Mapped[str] = mapped_column(primary_key=True)
    created_at: Mapped[datetime]


class Units(Queries):
    def codes(self) -> list[str]:
        """The default unit's first."""
        return [DEFAULT_UNIT, *self._session.scalars(select(Unit.code).order_by(Unit.code))]

    def has(self, code: str) -> bool:
        return code == DEFAULT_UNIT or self._session.get(Unit, code) is not None
