"""A mass-casualty incident as one seat sees it, with the cards filled where the hub knows."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from hub.core import Work, catalogue
from hub.usecases.incidents import ranking
from hub.usecases.mass_casualty import summons
from hub.usecases.mass_casualty.history import History
from hub.usecases.mass_casualty.seats import HOSPITAL_CARDS, Role, Seat, task_key
from mappings.forms.mass_casualty import CARDS, GROUPS, tasks_of
from mappings.missions.team_details import Detail
from mappings.statuses import Status
from mappings.times import read_time
from mappings.voivodeships import NAMES, NEIGHBOURS
from store.incidents.acknowledgements import Acknowledgement
from store.incidents.mass_casualty import MassEntry, MassIncident
from store.missions.orders import NOT_FLOWN

_HELICOPTERS_SHOWN = 6


class Team(NamedTuple):
    name: str
    dispatched_at: datetime
    departed_at: datetime | None
    arrived_at: datetime | None
    transported_at: datetime | None
    #: A pilot's own estimate.
    time_to_arrive: str = ""


class Task(NamedTuple):
    name: str
    label: str
    done_at: datetime | None
    #: Names and numbers, which need no translation.
    detail: str
    #: None if the hub filled it in.
    by: str | None


@dataclass
class SeatView:
    work: Work
    mass: MassIncident
    seat: Seat

    def of(self, kind: str) -> list[MassEntry]:
        return [entry for entry in self._entries if entry.kind == kind]

    @cached_property
    def situation(self) -> MassEntry | None:
        return next(iter(self.of("situation")), None)

    @cached_property
    def groups(self) -> dict[str, int]:
        counts = Counter(entry.answers["group"] for entry in self.of("casualty"))
        return {group: counts[group] for group in GROUPS}

    @cached_property
    def heard(self) -> dict[MassEntry, Acknowledgement | None]:
        """For each alerted hospital and each addressed message."""
        mass = self.mass
        keys = {
            e: summons.key_of_a_hospital(mass, e.answers["hospital"]) for e in self.of("hospital")
        }
        keys |= {
            e: summons.key_of_a_message(mass, e) for e in self.of("message") if "to" in e.answers
        }
        found = self.work.tx.acknowledgements.of(list(keys.values()))
        return {entry: found.get(key) for entry, key in keys.items()}

    @cached_property
    def neighbours(self) -> dict[str, Acknowledgement | None]:
        """By voivodeship, once they are called in."""
        is_called = any(e.key == task_key(Role("wkrm"), "neighbours") for e in self.of("task"))
        codes = NEIGHBOURS.get(self.mass.incident.voivodeship or "", ()) if is_called else ()
        keys = {NAMES[code]: summons.key_of_a_neighbour(self.mass, NAMES[code]) for code in codes}
        found = self.work.tx.acknowledgements.of(list(keys.values()))
        return {name: found.get(key) for name, key in keys.items()}

    def history(self, casualty: MassEntry) -> History:
        return History.of(casualty)

    def load(self, hospital: MassEntry) -> Counter[str]:
        """How many of each group are assigned to it."""
        name = hospital.answers["hospital"]
        its = (each for each in self.of("casualty") if each.answers.get("hospital") == name)
        return Counter(casualty.answers["group"] for casualty in its)

    @cached_property
    def flights(self) -> list[Team]:
        found = []
        for order in (o for o in self.mass.incident.orders if o.state not in NOT_FLOWN):
            times = self.work.tx.orders.first_times(order)
            left, arrived, took = map(
                times.get, (Status.EN_ROUTE, Status.ON_SCENE, Status.TO_HOSPITAL)
            )
            estimate = "" if order.closed_at else order.team.details[Detail.TIME_TO_ARRIVE]
            found.append(Team(order.team.name, order.received_at, left, arrived, took, estimate))
        return found

    @cached_property
    def teams(self) -> list[Team]:
        return self.flights + [
            Team(
                a.ambulance.call_sign,
                a.dispatched_at,
                a.departed_at,
                a.arrived_at,
                a.transported_at,
            )
            for a in self.work.tx.fleet.assigned_to(self.mass.incident.number)
        ]

    @cached_property
    def helicopters(self) -> list[ranking.Candidate]:
        """The nearest that have not been sent."""
        sent = [team.name for team in self.flights]
        ranked = ranking.rank(self.work, self.mass.incident)
        return [each for each in ranked if each.team.name not in sent][:_HELICOPTERS_SHOWN]

    @cached_property
    def roles(self) -> list[Role]:
        """Every card, once for each of its holders that is known."""
        holders = [
            *self.seat.roles,
            *(Role(entry.card, entry.party) for entry in self.of("task")),
            *(Role("team", team.name) for team in self.teams),
            *(Role(HOSPITAL_CARDS[0], each.answers["hospital"]) for each in self.of("hospital")),
        ]
        return [
            role
            for card in CARDS
            for role in dict.fromkeys(each for each in holders if each.card == card) or [Role(card)]
        ]

    def card(self, role: Role) -> Iterator[Task]:
        ticked = {entry.key: entry for entry in self.of("task")}
        known = self._known | self._known_of(role)
        for name, label in tasks_of(role.card, self.work.settings[catalogue.MASS_CARDS]).items():
            at, detail = known.get(name, (None, ""))
            if entry := ticked.get(task_key(role, name)):
                yield Task(name, label, entry.at, entry.answers.get("note", detail), entry.author)
            else:
                yield Task(name, label, at, detail if at else "", None)

    @cached_property
    def _entries(self) -> list[MassEntry]:
        return list(filter(self.seat.sees, self.work.tx.mass.entries(self.mass.incident_id)))

    @cached_property
    def _known(self) -> dict[str, tuple[datetime | None, str]]:
        said = self.situation.answers if self.situation else {}
        said_at = self.situation.at if self.situation else None
        casualties, hospitals = self.of("casualty"), self.of("hospital")
        living = [each for each in casualties if each.answers["group"] != "black"]
        is_allocated = living and all("hospital" in each.answers for each in living)
        free = [
            f"{c.team.name} {c.minutes} min"
            for c in self.helicopters
            if c.is_free and c.minutes is not None
        ]

        def told(name: str) -> tuple[datetime | None, str]:
            return (said_at if name in said else None), said.get(name, "")

        def sent(teams: list[Team]) -> tuple[datetime | None, str]:
            names = ", ".join(team.name for team in teams)
            first = min((team.dispatched_at for team in teams), default=None)
            return first, f"{len(teams)}: {names}"

        listed = _latest(hospitals), "; ".join(each.answers["hospital"] for each in hospitals)
        return {
            "start": (self.mass.started_at, ""),
            "notify_wkrm": (self.mass.started_at, ""),
            "end": (self.mass.ended_at, self.mass.end_reason),
            "dispatch": sent(self.teams),
            "helicopters": sent(self.flights),
            "availability": (
                self.work.now if free and not self.mass.ended_at else None,
                ", ".join(free),
            ),
            "name_commander": told("commander"),
            "name_cooperating": told("cooperating"),
            "describe": told("hazards"),
            "route": told("access"),
            "services": (read_time(said.get("services_at", ""), self.mass.started_at), ""),
            "triage": (_latest(casualties), " / ".join(map(str, self.groups.values()))),
            "allocate": (_latest(living) if is_allocated else None, ""),
            "hospital_table": listed,
            "alert_hospitals": listed,
        }

    def _known_of(self, role: Role) -> dict[str, tuple[datetime | None, str]]:
        for team in self.teams if role.card == "team" else ():
            if team.name == role.party:
                return {
                    "acknowledge": (team.departed_at, ""),
                    "leave": (team.departed_at, ""),
                    "arrive": (team.arrived_at, ""),
                    "transport": (team.transported_at, ""),
                }
        own = (each for each in self.of("hospital") if each.answers["hospital"] == role.party)
        return {"capacity": (_latest([each for each in own if "red" in each.answers]), "")}


def _latest(entries: list[MassEntry]) -> datetime | None:
    return max((entry.at for entry in entries), default=None)
