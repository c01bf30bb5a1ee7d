"""The latest that each cardiac monitor has measured. Only a saved card makes it a record."""

from datetime import datetime

from sqlalchemy import delete, func, select
from sqlalchemy.orm import Mapped, mapped_column

from store.schema import Queries, Record
from store.units.scope import KeyedByUnit


class Reading(KeyedByUnit, Record):
    __tablename__ = "monitor_readings"

    device: Mapped[str] = mapped_column(primary_key=True)
    #: The card's field that it fills.
    name: Mapped[str] = mapped_column(primary_key=True)
    #: A number and the code that it came under, as `72@147842`, or a waveform in JSON.
    value: Mapped[str]
    measured_at: Mapped[datetime]


class Monitors(Queries):
    def devices(self) -> dict[str, datetime]:
        """Each with the time of its newest reading."""
        query = select(Reading.device, func.max(Reading.measured_at)).group_by(Reading.device)
        return dict(sorted((device, at) for device, at in self._session.execute(query)))

    def readings(self, device: str) -> dict[str, Reading]:
        found = self._session.scalars(select(Reading).filter_by(device=device))
        return {reading.name: reading for reading in found}

    def forget(self, device: str) -> None:
        self._session.execute(delete(Reading).filter_by(device=device))
