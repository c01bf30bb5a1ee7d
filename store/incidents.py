"""Incidents and transport requests, the orders sent for each, and its history."""

from collections.abc import Sequence
from datetime import datetime
from enum import StrEnum

from sqlalchemy import ForeignKey, Index, select, text
from sqlalchemy.orm import Mapped, mapped_column, relationship

from store.orders import Order
from store.schema import Queries, Record, partial_index, stored_by_value

_IS_ON_THE_DESK = "on_desk_since IS NOT NULL"
_IS_A_DUPLICATE = "duplicate_of_id IS NOT NULL"


class Origin(StrEnum):
    DISPATCHER = "dispatcher"
    HOSPITAL = "hospital"
    #: Another dispatch centre's, heard of by SOAP.
    SWD = "swd"


class Incident(Record):
    __tablename__ = "incidents"
    __table_args__ = (
        partial_index("incidents_on_the_desk", "on_desk_since", where=_IS_ON_THE_DESK),
        partial_index("incidents_duplicates", "duplicate_of_id", where=_IS_A_DUPLICATE),
        Index("incidents_of_a_requester", "requester", "id"),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    #: SWD PRM's, or one that the hub gave.
    number: Mapped[str] = mapped_column(unique=True)
    origin: Mapped[Origin] = mapped_column(stored_by_value(Origin))
    #: The hospital or the system that asked.
    requester: Mapped[str | None]
    #: A form or a request that is sent twice has the same one.
    request_key: Mapped[str | None] = mapped_column(unique=True)
    received_at: Mapped[datetime] = mapped_column(index=True)
    #: The answers of the incident form.
    fields: Mapped[dict[str, str]]
    #: Those of the medical report, less the patient's, which it shares with the form.
    report: Mapped[dict[str, str]] = mapped_column(default=dict)
    weather: Mapped[str] = mapped_column(default="")
    #: Its TERYT code.
    voivodeship: Mapped[str | None]
    #: The dispatch centre's code. None is CO LPR.
    centre: Mapped[str | None]
    duplicate_of_id: Mapped[int | None] = mapped_column(ForeignKey("incidents.id"))
    #: Set while it stands in CO LPR's main window.
    on_desk_since: Mapped[datetime | None]
    #: A dispatcher has opened it.
    is_seen: Mapped[bool] = mapped_column(default=True)
    closed_at: Mapped[datetime | None]
    #: Why CO LPR turned it down.
    rejection: Mapped[str | None]

    dispatches: Mapped[list["Dispatch"]] = relationship(
        lazy="selectin", order_by="Dispatch.order_id", back_populates="incident"
    )

    @property
    def orders(self) -> list[Order]:
        return [dispatch.order for dispatch in self.dispatches]


class Dispatch(Record):
    __tablename__ = "dispatches"

    order_id: Mapped[int] = mapped_column(ForeignKey(Order.id), primary_key=True)
    incident_id: Mapped[int] = mapped_column(ForeignKey(Incident.id), index=True)
    #: The dispatcher's telephone, to which the crew is put through.
    extension: Mapped[str] = mapped_column(default="")
    #: It was not flown, and another team has been sent or none is needed.
    is_settled: Mapped[bool] = mapped_column(default=False)

    order: Mapped[Order] = relationship(lazy="joined", innerjoin=True)
    incident: Mapped[Incident] = relationship(back_populates="dispatches")


class IncidentEvent(Record):
    __tablename__ = "incident_events"

    id: Mapped[int] = mapped_column(primary_key=True)
    incident_id: Mapped[int] = mapped_column(ForeignKey(Incident.id), index=True)
    at: Mapped[datetime]
    what: Mapped[str]
    by: Mapped[str]
    #: For a change, the names of the questions.
    detail: Mapped[str] = mapped_column(default="")


class Incidents(Queries):
    def get(self, incident_id: int) -> Incident | None:
        return self._session.get(Incident, incident_id)

    def numbered(self, number: str) -> Incident | None:
        return self._session.scalar(select(Incident).filter_by(number=number))

    def with_any_number(self, number: str) -> Sequence[Incident]:
        """Its own, or one of its orders'."""
        by_order = select(Incident).join(Dispatch).join(Order).where(Order.number == number)
        found = [self.numbered(number), *self._session.scalars(by_order)]
        return [incident for incident in dict.fromkeys(found) if incident]

    def with_key(self, request_key: str) -> Incident | None:
        return self._session.scalar(select(Incident).filter_by(request_key=request_key))

    def dispatch_of(self, order: Order) -> Dispatch | None:
        return self._session.get(Dispatch, order.id)

    def on_the_desk(self) -> Sequence[Incident]:
        query = select(Incident).where(text(_IS_ON_THE_DESK)).order_by(Incident.on_desk_since)
        return self._session.scalars(query).all()

    def duplicates_of(self, incident_ids: Sequence[int]) -> Sequence[Incident]:
        query = select(Incident).where(text(_IS_A_DUPLICATE)).order_by(Incident.duplicate_of_id)
        return self._session.scalars(query.where(Incident.duplicate_of_id.in_(incident_ids))).all()

    def latest(self, limit: int, before_id: int | None, **same: object) -> Sequence[Incident]:
        query = select(Incident).filter_by(**same).order_by(Incident.id.desc()).limit(limit)
        query = query.where(Incident.id < before_id) if before_id else query
        return self._session.scalars(query).all()

    def history(self, incident: Incident) -> Sequence[IncidentEvent]:
        query = select(IncidentEvent).filter_by(incident_id=incident.id)
        return self._session.scalars(query.order_by(IncidentEvent.id)).all()
