"""The one rule of what a coordinator may see (WF-01.02 to 01.09), as conditions for every query."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import ColumnElement, and_, false, or_, select, true
from sqlalchemy.orm import QueryableAttribute

from mappings.voivodeships import NEIGHBOURS
from store.coordination.centres import Centre
from store.coordination.fleet import Ambulance, Assignment
from store.incidents.incidents import Incident
from store.schema import Queries
from store.units.scope import UnitSession

Condition = ColumnElement[bool]


@dataclass(frozen=True)
class Scope:
    """With no area at all it holds nothing."""

    since: datetime
    is_national: bool = False
    voivodeship: str | None = None
    centre: str | None = None
    operator: str | None = None
    #: The WKRM's. It also has the neighbours' teams, and the notices that are for it alone.
    coordinates: bool = False

    @property
    def incidents(self) -> Condition:
        own_teams = select(Assignment.incident_number).join(Ambulance).where(self.own_ambulances)
        in_area = self._of(
            Incident.voivodeship == self.voivodeship,
            or_(Incident.centre == self.centre, Incident.previous_centre == self.centre),
            Incident.number.in_(
                own_teams.where(Assignment.dispatched_at >= self.since).correlate(None)
            ),
        )
        return and_(Incident.received_at >= self.since, in_area)

    @property
    def own_ambulances(self) -> Condition:
        return self._of(
            Ambulance.voivodeship == self.voivodeship,
            Ambulance.centre == self.centre,
            or_(Ambulance.operator == self.operator, Ambulance.leader == self.operator),
        )

    @property
    def listed_ambulances(self) -> Condition:
        return or_(self.own_ambulances, Ambulance.voivodeship.in_(self.neighbours))

    @property
    def centres(self) -> Condition:
        return self._of(Centre.voivodeship == self.voivodeship, Centre.code == self.centre, false())

    @property
    def neighbours(self) -> tuple[str, ...]:
        return NEIGHBOURS[self.voivodeship] if self.coordinates and self.voivodeship else ()

    def own_teams(self, call_sign: QueryableAttribute[str]) -> Condition:
        """An operator has only what its own teams made, even of an incident that others went to."""
        own = select(Ambulance.call_sign).where(self.own_ambulances)
        return call_sign.in_(own) if self.operator else true()

    def _of(
        self, by_voivodeship: Condition, by_centre: Condition, by_operator: Condition
    ) -> Condition:
        if self.is_national:
            return true()
        areas = (
            (self.voivodeship, by_voivodeship),
            (self.centre, by_centre),
            (self.operator, by_operator),
        )
        return next((condition for area, condition in areas if area), false())


class ScopedQueries(Queries):
    def __init__(self, session: UnitSession, scope: Scope) -> None:
        super().__init__(session)
        self.scope = scope
