"""The one rule of what a unit may see and change: the rows that carry its code.

A session belongs to one unit. Every statement that it runs on such rows gets that condition, and
every row that it adds gets that code, so no query can forget either. Statements on
`session.connection()` are not seen here, and must name the unit themselves.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from sqlalchemy import Connection, event
from sqlalchemy.orm import Mapped, ORMExecuteState, Session, mapped_column, with_loader_criteria
from sqlalchemy.orm.interfaces import ORMOption

#: The first hospital's, and also that of all which is the hub's own, such as orders.
DEFAULT_UNIT = "default"
#: In place of a code, for upkeep that serves them all.
EVERY_UNIT = "*"
#: The execution options of a statement that looks past the wall, as signing in must.
ACROSS_UNITS: dict[str, Any] = {"across_units": True}
#: Those of one that is run so often that it is built once, with the condition in it.
NAMES_ITS_UNIT = ACROSS_UNITS


class OfAUnit:
    unit: Mapped[str] = mapped_column(server_default=DEFAULT_UNIT)


class KeyedByUnit(OfAUnit):
    """For a table whose own key two units may share."""

    unit: Mapped[str] = mapped_column(primary_key=True, sort_order=-1, server_default=DEFAULT_UNIT)


class UnitSession(Session):
    def __init__(
        self, connection: Connection, unit: str = DEFAULT_UNIT, *, autoflush: bool = True
    ) -> None:
        super().__init__(connection, autoflush=autoflush)
        self.unit = unit

    @property
    def owner(self) -> str:
        """Whose a new row is."""
        if self.unit == EVERY_UNIT:
            raise RuntimeError("Work for every unit must say whose a new row is.")
        return self.unit

    @contextmanager
    def within(self, unit: str) -> Iterator[None]:
        earlier, self.unit = self.unit, unit
        try:
            yield
        finally:
            self.unit = earlier


@event.listens_for(UnitSession, "transient_to_pending")
def _mark(session: UnitSession, record: object) -> None:
    if isinstance(record, OfAUnit):
        record.unit = session.owner


@event.listens_for(UnitSession, "do_orm_execute")
def _confine(state: ORMExecuteState) -> None:
    assert isinstance(state.session, UnitSession)
    unit, subject = state.session.unit, state.bind_mapper
    if unit == EVERY_UNIT or state.is_insert or state.execution_options.get("across_units"):
        return
    # These go on from a row that was let through.
    if state.is_column_load or state.is_relationship_load:
        return
    # The hub's own tables are spared the cost. Of a unit's rows they lead only to accounts.
    if subject is None or issubclass(subject.class_, OfAUnit):
        state.statement = state.statement.options(_only(unit))


@lru_cache(maxsize=1024)
def _only(unit: str) -> ORMOption:
    return with_loader_criteria(
        OfAUnit, lambda table: table.unit == unit, include_aliases=True, propagate_to_loaders=False
    )
