"""Cardiac monitors, and the latest that each has measured. Only a saved card makes it a record."""

from datetime import datetime
from typing import Any

from sqlalchemy import delete, select
from sqlalchemy.orm import Mapped, mapped_column

from store.phrases import StoredPhrase, code_column
from store.schema import Queries, Record
from store.units.scope import KeyedByUnit


class Device(KeyedByUnit, Record):
    __tablename__ = "monitor_devices"

    #: What its messages call it. Its readings are kept under this.
    name: Mapped[str] = mapped_column(primary_key=True)
    #: What its messages are recognised by, where two monitors call themselves the same.
    source: Mapped[str]
    #: An administrator's name for it.
    label: Mapped[str] = mapped_column(default="")
    #: False until it sends an observation: anything may connect to the port.
    is_monitor: Mapped[bool] = mapped_column(default=False)
    address: Mapped[str]
    heard_at: Mapped[datetime]
    #: The last one, without the patient's details.
    message: Mapped[str] = mapped_column(default="")
    #: Why that was refused.
    problem = StoredPhrase()
    _problem: Mapped[str] = mapped_column("problem", default="")
    _problem_code: Mapped[Any] = code_column("problem")
    #: What its recent messages had that was not used, by code.
    left_out: Mapped[dict[str, Any]] = mapped_column(default=dict)

    @property
    def title(self) -> str:
        return self.label or self.name


class MappedCode(KeyedByUnit, Record):
    __tablename__ = "monitor_codes"

    code: Mapped[str] = mapped_column(primary_key=True)
    #: The card's field that it fills.
    field: Mapped[str]


class Reading(KeyedByUnit, Record):
    __tablename__ = "monitor_readings"

    device: Mapped[str] = mapped_column(primary_key=True)
    #: The card's field that it fills.
    name: Mapped[str] = mapped_column(primary_key=True)
    #: A number and the code that it came under, as `72@147842`, or a waveform in JSON.
    value: Mapped[str]
    measured_at: Mapped[datetime]


class Monitors(Queries):
    def devices(self) -> list[Device]:
        return sorted(self._session.scalars(select(Device)), key=lambda device: device.title)

    def device(self, **same: str) -> Device | None:
        return self._session.scalars(select(Device).filter_by(**same)).first()

    def titles(self) -> dict[str, str]:
        """Of those that a nurse may read, by name. An earlier release left readings alone."""
        titles = {name: name for name in self._session.scalars(select(Reading.device).distinct())}
        named = self._session.execute(select(Device.name, Device.label).where(Device.is_monitor))
        titles |= {name: label or name for name, label in named}
        return dict(sorted(titles.items(), key=lambda pair: pair[1]))

    def remove(self, device: str) -> None:
        self.forget(device)
        self._session.execute(delete(Device).filter_by(name=device))

    def readings(self, device: str) -> dict[str, Reading]:
        found = self._session.scalars(select(Reading).filter_by(device=device))
        return {reading.name: reading for reading in found}

    def forget(self, device: str) -> None:
        self._session.execute(delete(Reading).filter_by(device=device))

    def mapped_codes(self) -> dict[str, str]:
        found = self._session.scalars(select(MappedCode).order_by(MappedCode.code))
        return {each.code: each.field for each in found}

    def unmap(self, code: str) -> None:
        """With the numbers that came under it, which may have been of another sign."""
        self._session.execute(delete(MappedCode).filter_by(code=code))
        came_under_it = Reading.value.endswith(f"@{code}", autoescape=True)
        self._session.execute(delete(Reading).where(came_under_it))
