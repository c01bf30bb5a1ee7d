"""What every change of an incident goes through: the lock, the number, and the history."""

from collections.abc import Mapping

from hub.core import Work
from hub.missions import lifecycle
from mappings.errors import Refusal
from mappings.times import WARSAW
from mappings.voivodeships import code_of
from store.incidents import Incident, IncidentEvent, Origin

INCIDENTS_CHANGED = "incidents"


def begin(work: Work) -> None:
    lifecycle.begin(work, INCIDENTS_CHANGED)


def take(work: Work, incident_id: int) -> Incident:
    """For changing. It is read only once the lock is held."""
    begin(work)
    incident = work.tx.incidents.get(incident_id)
    if incident is None:
        raise Refusal("unknown_incident", "There is no such incident.")
    return incident


def enter(
    work: Work, origin: Origin, by: str, answers: Mapping[str, str], number: str = ""
) -> Incident:
    incident = Incident(
        number=number or _next_number(work),
        origin=origin,
        received_at=work.now,
        on_desk_since=work.now,
        dispatches=[],
    )
    set_answers(incident, answers)
    work.tx.add(incident)
    note(work, incident, "opened", by)
    return incident


def set_answers(incident: Incident, answers: Mapping[str, str]) -> None:
    incident.fields = {name: answer for name, answer in answers.items() if answer}
    incident.voivodeship = code_of(answers.get("voivodeship")) or incident.voivodeship


def changed_names(before: Mapping[str, str], after: Mapping[str, str]) -> list[str]:
    return [name for name in {**before, **after} if before.get(name, "") != after.get(name, "")]


def note(work: Work, incident: Incident, what: str, by: str, detail: str = "") -> None:
    work.tx.add(
        IncidentEvent(incident_id=incident.id, at=work.now, what=what, by=by, detail=detail)
    )
    work.tx.announce(INCIDENTS_CHANGED)


def _next_number(work: Work) -> str:
    year = work.now.astimezone(WARSAW).year
    while True:
        number = f"LPR/{work.tx.counters.next(f'incidents/{year}')}/{year}"
        if not work.tx.incidents.numbered(number):  # SWD PRM may have used it itself
            return number
