"""Mass-casualty incidents, and all that their roles enter."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import JSON, ForeignKey, UniqueConstraint, or_, select
from sqlalchemy.orm import Mapped, mapped_column, relationship

from store.incidents.incidents import Incident
from store.schema import Queries, Record


class MassIncident(Record):
    __tablename__ = "mass_incidents"

    incident_id: Mapped[int] = mapped_column(ForeignKey(Incident.id), primary_key=True)
    started_at: Mapped[datetime]
    ended_at: Mapped[datetime | None]
    ended_by: Mapped[str] = mapped_column(default="")
    end_reason: Mapped[str] = mapped_column(default="")

    incident: Mapped[Incident] = relationship(lazy="joined", innerjoin=True)


class MassEntry(Record):
    __tablename__ = "mass_entries"
    __table_args__ = (UniqueConstraint("incident_id", "kind", "key"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    incident_id: Mapped[int] = mapped_column(ForeignKey(MassIncident.incident_id))
    #: A task, a casualty or a removed one, a hospital, a message, an evaluation or the situation.
    kind: Mapped[str]
    #: What makes it the same entry, such as a casualty's number.
    key: Mapped[str]
    #: In which role it was last written, and for which team, hospital or voivodeship.
    card: Mapped[str]
    party: Mapped[str]
    author: Mapped[str]
    at: Mapped[datetime]
    answers: Mapped[dict[str, str]]
    #: A casualty's: who has said what of them, and when. None if an earlier release stored it.
    history: Mapped[dict[str, Any] | None] = mapped_column(JSON(none_as_null=True))


class MassIncidents(Queries):
    def get(self, incident_id: int) -> MassIncident | None:
        return self._session.get(MassIncident, incident_id)

    def current(self, ended_since: datetime) -> Sequence[MassIncident]:
        is_current = or_(MassIncident.ended_at.is_(None), MassIncident.ended_at >= ended_since)
        query = select(MassIncident).where(is_current).order_by(MassIncident.started_at.desc())
        return self._session.scalars(query).all()

    def entries(self, incident_id: int, **same: object) -> Sequence[MassEntry]:
        query = select(MassEntry).filter_by(incident_id=incident_id, **same)
        return self._session.scalars(query.order_by(MassEntry.id)).all()

    def entry(self, mass: MassIncident, kind: str, key: str) -> MassEntry | None:
        return next(iter(self.entries(mass.incident_id, kind=kind, key=key)), None)

    def remove(self, entry: MassEntry) -> None:
        self._session.delete(entry)
