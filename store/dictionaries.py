"""Reference lists of every kind, in one table."""

import math
import secrets
from collections.abc import Iterable, Mapping, Sequence

from sqlalchemy import (
    Connection,
    Index,
    UniqueConstraint,
    delete,
    event,
    func,
    or_,
    select,
)
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.orm import Mapped, mapped_column

from mappings.coordinates import KM_IN_A_DEGREE, Point
from store.bookkeeping.settings import StoredSetting
from store.schema import Queries, Record
from store.units.scope import ACROSS_UNITS, DEFAULT_UNIT

_KEYS_A_QUERY = 5000
#: A stored setting that no command can set.
_EDITION = "edition.localities"


class Entry(Record):
    __tablename__ = "dictionary_entries"
    __table_args__ = (
        UniqueConstraint("kind", "key"),
        Index("dictionary_entries_by_place", "kind", "latitude", "longitude"),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    kind: Mapped[str]
    #: What makes it the same entry when a file is imported again.
    key: Mapped[str]
    #: Its text in lower case and without diacritics, each word after a space, the name first.
    words: Mapped[str]
    cells: Mapped[dict[str, str]]
    #: Those of its cells, to search by.
    latitude: Mapped[float | None]
    longitude: Mapped[float | None]


@event.listens_for(Entry, "after_insert")
@event.listens_for(Entry, "after_update")
@event.listens_for(Entry, "after_delete")
def _note_a_change(_: object, connection: Connection, entry: Entry) -> None:
    _begin_an_edition(connection, entry.kind)


def _begin_an_edition(connection: Connection, kind: str) -> None:
    """Random, because a count could come round again after a restore."""
    if kind == "localities":
        is_postgresql = connection.dialect.name == "postgresql"
        insert = postgresql.insert(StoredSetting) if is_postgresql else sqlite.insert(StoredSetting)
        edition = {"value": secrets.token_hex(8)}
        connection.execute(
            insert.on_conflict_do_update(index_elements=["unit", "name"], set_=edition),
            {"unit": DEFAULT_UNIT, "name": _EDITION, **edition},
        )


class Dictionaries(Queries):
    def edition_of_localities(self) -> str:
        """Differs after every change to them, so that a copy in memory is known to be old."""
        query = select(StoredSetting.value).filter_by(unit=DEFAULT_UNIT, name=_EDITION)
        return self._session.scalar(query, execution_options=ACROSS_UNITS) or ""

    def all_cells(self, kind: str) -> Iterable[dict[str, str]]:
        query = select(Entry.cells).filter_by(kind=kind).order_by(Entry.id)
        return self._session.scalars(query.execution_options(yield_per=1000))

    def get(self, kind: str, entry_id: int) -> Entry | None:
        return self._session.scalar(select(Entry).filter_by(kind=kind, id=entry_id))

    def with_key(self, kind: str, key: str) -> Entry | None:
        return self._session.scalar(select(Entry).filter_by(kind=kind, key=key))

    def cells_of(self, kind: str, keys: Sequence[str]) -> dict[str, dict[str, str]]:
        query = select(Entry.key, Entry.cells).filter_by(kind=kind)
        return {
            key: cells
            for start in range(0, len(keys), _KEYS_A_QUERY)
            for key, cells in self._session.execute(
                query.where(Entry.key.in_(keys[start : start + _KEYS_A_QUERY]))
            )
        }

    def counts(self) -> dict[str, int]:
        query = select(Entry.kind, func.count()).group_by(Entry.kind)
        return {kind: count for kind, count in self._session.execute(query)}  # noqa: C416

    def search(self, kind: str, words: Sequence[str], limit: int, skip: int) -> Sequence[Entry]:
        """Those with a word that starts with each of `words`, the best matches first."""
        query = select(Entry).filter_by(kind=kind)
        if words:
            query = query.where(*(Entry.words.contains(f" {w}", autoescape=True) for w in words))
            phrase = f" {' '.join(words)}"
            starts = (Entry.words.startswith(s, autoescape=True) for s in (f"{phrase} ", phrase))
            query = query.order_by(*(start.desc() for start in starts))
        return self._session.scalars(query.order_by(Entry.id).limit(limit).offset(skip)).all()

    def starting(self, kind: str, phrases: Sequence[Sequence[str]], limit: int) -> Sequence[Entry]:
        """Those whose first words are one of `phrases`."""
        starts = [Entry.words.startswith(f" {' '.join(p)} ", autoescape=True) for p in phrases]
        query = select(Entry).filter_by(kind=kind).order_by(Entry.id).limit(limit)
        return self._session.scalars(query.where(or_(*starts))).all() if starts else []

    def around(self, kind: str, point: Point, within_km: float, limit: int) -> Sequence[Entry]:
        """The nearest first, on a plane that is true enough across one country."""
        reach, narrowing = within_km / KM_IN_A_DEGREE, math.cos(math.radians(point.latitude))
        north, east = (
            Entry.latitude - point.latitude,
            (Entry.longitude - point.longitude) * narrowing,
        )
        query = select(Entry).filter_by(kind=kind).order_by(north * north + east * east, Entry.id)
        query = query.where(Entry.latitude.between(point.latitude - reach, point.latitude + reach))
        return self._session.scalars(query.where(east.between(-reach, reach)).limit(limit)).all()

    def roads(self, part: str) -> list[str]:
        """The names of those that have `part` somewhere in a post's words."""
        name = Entry.cells["road"].as_string()
        query = select(name).filter(
            Entry.kind == "roads", Entry.words.contains(part, autoescape=True)
        )
        return sorted(self._session.scalars(query.distinct()), key=lambda road: (len(road), road))

    def put_all(self, kind: str, entries: Iterable[Mapping[str, object]]) -> None:
        insert = self._upsert(Entry)
        change = {n: insert.excluded[n] for n in ("words", "cells", "latitude", "longitude")}
        self._session.connection().execute(
            insert.on_conflict_do_update(index_elements=["kind", "key"], set_=change),
            [{"kind": kind, **entry} for entry in entries],
        )
        _begin_an_edition(self._session.connection(), kind)

    def remove(self, entry: Entry) -> None:
        self._session.delete(entry)

    def remove_all(self, kind: str) -> None:
        self._session.connection().execute(delete(Entry).filter_by(kind=kind))
        _begin_an_edition(self._session.connection(), kind)
