"""Settings that differ from their defaults. Secret ones arrive here already encrypted."""

from collections.abc import Sequence

from sqlalchemy import bindparam, delete, select
from sqlalchemy.orm import Mapped, mapped_column

from store.schema import Queries, Record
from store.units.scope import ACROSS_UNITS, KeyedByUnit


class StoredSetting(KeyedByUnit, Record):
    __tablename__ = "settings"

    name: Mapped[str] = mapped_column(primary_key=True)
    value: Mapped[str]


_ALL = select(StoredSetting.name, StoredSetting.value).filter_by(unit=bindparam("unit"))


class StoredSettings(Queries):
    def all(self) -> dict[str, str]:
        rows = self._session.connection().execute(_ALL, {"unit": self._session.unit})
        return {row.name: row.value for row in rows}

    def by_unit(self, name: str) -> dict[str, str]:
        """One setting of every unit that has changed it."""
        query = select(StoredSetting).filter_by(name=name)
        found = self._session.scalars(query, execution_options=ACROSS_UNITS)
        return {each.unit: each.value for each in found}

    def of_every_unit(self) -> Sequence[StoredSetting]:
        query = select(StoredSetting).order_by(StoredSetting.unit, StoredSetting.name)
        return self._session.scalars(query, execution_options=ACROSS_UNITS).all()

    def put(self, name: str, value: str) -> None:
        self._session.execute(
            self._upsert(StoredSetting)
            .values(name=name, value=value)
            .on_conflict_do_update(index_elements=["unit", "name"], set_={"value": value})
        )

    def remove(self, name: str) -> None:
        self._session.execute(delete(StoredSetting).filter_by(name=name))
