"""What sounds for someone with a seat at a mass-casualty incident, until it is acknowledged."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from enum import StrEnum, auto

from hub.core import Work
from hub.usecases.incidents.notices import ALARMS_CHANGED
from hub.usecases.mass_casualty import seats
from hub.usecases.mass_casualty.history import History
from hub.usecases.mass_casualty.seats import Role, Seat
from mappings.text import fold
from store.access.users import User
from store.incidents.mass_casualty import MassEntry, MassIncident

#: For so long, a casualty who is reported after the end is announced.
_AFTER_THE_END = timedelta(days=7)


class Cause(StrEnum):
    HOSPITAL_ALERTED = auto()
    CALLED_IN = auto()
    MESSAGE = auto()
    IN_DOUBT = auto()
    RESTORED = auto()
    AFTER_THE_END = auto()
    ENDED_WITHOUT_A_REASON = auto()
    NO_WKRM = auto()


@dataclass(frozen=True)
class Summons:
    #: Its acknowledgement's. One person acknowledges it for all who hold that seat.
    key: str
    cause: Cause
    mass: MassIncident
    at: datetime
    entry: MassEntry | None = None


def of_a_person(work: Work, user: User) -> list[Summons]:
    current = work.tx.mass.current(work.now - _AFTER_THE_END)
    seated = ((mass, seats.seat_of(work, user, mass)) for mass in current)
    due = [each for mass, seat in seated if seat for each in _of_a_seat(work, mass, seat)]
    heard = work.tx.acknowledgements.of([each.key for each in due])
    return [each for each in due if each.key not in heard]


def acknowledge(work: Work, mass: MassIncident, seat: Seat, key: str) -> None:
    """Only what sounds for that seat."""
    if any(each.key == key for each in _of_a_seat(work, mass, seat)):
        work.tx.acknowledgements.add(key, seat.name, work.now)
        work.tx.announce(ALARMS_CHANGED)


def key_of(mass: MassIncident, cause: Cause, *about: object) -> str:
    return " ".join(map(str, ("mass", mass.incident_id, cause, *about)))


def key_of_a_hospital(mass: MassIncident, name: str) -> str:
    return key_of(mass, Cause.HOSPITAL_ALERTED, fold(name))


def key_of_a_neighbour(mass: MassIncident, name: str) -> str:
    return key_of(mass, Cause.CALLED_IN, fold(name))


def key_of_a_message(mass: MassIncident, message: MassEntry) -> str:
    return key_of(mass, Cause.MESSAGE, message.key)


def _of_a_seat(work: Work, mass: MassIncident, seat: Seat) -> Iterator[Summons]:
    has_no_wkrm = not mass.incident.voivodeship
    # With no WKRM and no dispatcher of its own, nobody leads. CO LPR then hears in their place.
    answers_for_it = seat.leads or (has_no_wkrm and Role("co_lpr") in seat.roles)
    if answers_for_it:
        yield from _about_casualties(work, mass)
    if mass.ended_at:
        if answers_for_it and not mass.end_reason and mass.ended_by != seat.name:
            cause, at = Cause.ENDED_WITHOUT_A_REASON, mass.ended_at
            yield Summons(key_of(mass, cause, at.timestamp()), cause, mass, at)
        return
    if answers_for_it and not seat.leads:
        yield Summons(key_of(mass, Cause.NO_WKRM), Cause.NO_WKRM, mass, mass.started_at)
    for role in seat.roles:
        if role.card == "neighbouring_wkrm":
            key = key_of_a_neighbour(mass, role.party)
            yield Summons(key, Cause.CALLED_IN, mass, mass.started_at)
    if seat.hospital:
        key = key_of_a_hospital(mass, seat.hospital)
        yield Summons(key, Cause.HOSPITAL_ALERTED, mass, mass.started_at)
    cards = {role.card for role in seat.roles} | ({"leading"} if answers_for_it else set())
    for message in work.tx.mass.entries(mass.incident_id, kind="message") if cards else ():
        if message.answers.get("to") in cards and message.author != seat.name:
            yield Summons(key_of_a_message(mass, message), Cause.MESSAGE, mass, message.at, message)


def _about_casualties(work: Work, mass: MassIncident) -> Iterator[Summons]:
    for entry in work.tx.mass.entries(mass.incident_id, kind="casualty"):
        history = History.of(entry)
        if history.may_be:
            key = key_of(mass, Cause.IN_DOUBT, entry.key)
            yield Summons(key, Cause.IN_DOUBT, mass, entry.at, entry)
        times = {Cause.RESTORED: history.restored_at, Cause.AFTER_THE_END: history.after_the_end_at}
        for cause, second in times.items():
            if second:
                at = datetime.fromtimestamp(second, UTC)
                yield Summons(key_of(mass, cause, entry.key, second), cause, mass, at, entry)
