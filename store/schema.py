"""What all tables share."""

from datetime import UTC, datetime
from enum import StrEnum
from typing import Any, ClassVar

from sqlalchemy import (
    JSON,
    BigInteger,
    ColumnElement,
    DateTime,
    Dialect,
    Enum,
    Index,
    Integer,
    MetaData,
    Select,
    Text,
    TypeDecorator,
    text,
)
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.orm import DeclarativeBase

from store.units.scope import OfAUnit, UnitSession

# SQLite numbers rows by itself only in a column called INTEGER, which is 64 bits wide anyway.
WholeNumber = BigInteger().with_variant(Integer, "sqlite")


class UtcTime(TypeDecorator[datetime]):
    """SQLite forgets a time's zone, and PostgreSQL answers in the session's."""

    impl = DateTime(timezone=True)
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value.astimezone(UTC) if value else None

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        if value is None:
            return None
        return value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC)


def stored_by_value(choices: type[StrEnum]) -> Enum:
    return Enum(
        choices,
        native_enum=False,
        length=32,
        values_callable=lambda members: [member.value for member in members],
    )


def partial_index(name: str, *columns: str, where: str, unique: bool = False) -> Index:
    return Index(
        name, *columns, unique=unique, sqlite_where=text(where), postgresql_where=text(where)
    )


#: Always true. A query says it to be served by a `listing_index`.
IS_A_LISTING = "id > 0"


def listing_index(name: str) -> Index:
    """For a unit's latest rows. Were it not partial, SQLite would prefer it to every better one."""
    return partial_index(name, "unit", "id", where=IS_A_LISTING)


class Record(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "pk": "%(table_name)s_pkey",
            "fk": "%(table_name)s_%(column_0_name)s_fkey",
            "uq": "%(table_name)s_%(column_0_N_name)s_key",
            "ix": "%(table_name)s_%(column_0_N_name)s_idx",
        }
    )
    type_annotation_map: ClassVar[dict[Any, Any]] = {
        int: WholeNumber,
        str: Text,
        datetime: UtcTime,
        dict[str, str]: JSON,
        dict[str, Any]: JSON,
        list[str]: JSON,
        list[list[str]]: JSON,
    }


class Queries:
    def __init__(self, session: UnitSession) -> None:
        self._session = session

    @property
    def _is_postgresql(self) -> bool:
        return self._session.get_bind().dialect.name == "postgresql"

    def _upsert(self, table: type[Record]) -> postgresql.Insert | sqlite.Insert:
        """An INSERT that has `on_conflict_…`, which both databases spell alike."""
        insert = postgresql.insert(table) if self._is_postgresql else sqlite.insert(table)
        return insert.values(unit=self._session.owner) if issubclass(table, OfAUnit) else insert


def has_any(query: Select[Any]) -> ColumnElement[bool]:
    """EXISTS, looked up for each row. For a plain one PostgreSQL may read a whole table."""
    return query.limit(1).scalar_subquery().is_not(None)
