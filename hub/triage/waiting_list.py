"""Who waits for a doctor, in what order, and by when each must be seen or assessed again."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime, timedelta

from hub.core import Work
from hub.core.audit import Action, Actor
from hub.triage.channels import triaged_at
from mappings.card.fields import PRIORITIES, is_registered
from store.cards import CardVersion, VisitEnd

WAITING_LIST_CHANGED = "waiting list"
#: Dz.U. 2019 poz. 1213.
REASSESSMENT = timedelta(minutes=90)
#: Cards also come from other systems, which never say that a patient was seen.
LISTED_FOR = timedelta(hours=24)


@dataclass(frozen=True)
class Patient:
    #: The one whose priority stands.
    card: CardVersion
    arrived_at: datetime
    doctor_due_at: datetime
    reassess_at: datetime
    ended_at: datetime | None

    @property
    def priority(self) -> str:
        return self.card.fields["ksm_prio"]

    @property
    def is_registered(self) -> bool:
        return is_registered(self.card.fields)


def patients(work: Work) -> list[Patient]:
    """The most urgent first, and among equals whoever has waited longest."""
    since = work.now - LISTED_FOR
    versions = work.tx.cards.of_visits_active(since)
    visits: dict[str, dict[str, CardVersion]] = defaultdict(dict)
    for version in versions:
        visits[version.fields["topsor_uuid"]][version.uuid] = version
    ends = work.tx.cards.ends_of_visits_active(since)
    listed = (_patient(work, list(cards.values()), ends.get(v)) for v, cards in visits.items())
    return sorted(listed, key=lambda patient: (patient.priority, patient.arrived_at))


def patient_of(work: Work, visit: str) -> Patient:
    cards = [work.tx.cards.latest(head) for head in work.tx.cards.heads_of_visit(visit)]
    return _patient(work, cards, work.tx.cards.end_of(visit))


def set_waiting(work: Work, by: Actor, card: CardVersion, *, is_waiting: bool) -> None:
    visit = card.fields["topsor_uuid"]
    work.tx.lock(f"visit {visit}")
    work.tx.cards.reopen(visit)
    if not is_waiting:
        cards = len(work.tx.cards.heads_of_visit(visit))
        work.tx.add(VisitEnd(visit=visit, at=work.now, cards=cards))
    by.did(work, Action.VISIT_REOPENED if is_waiting else Action.VISIT_ENDED, card.uuid)
    work.tx.announce(WAITING_LIST_CHANGED)


def _patient(work: Work, cards: list[CardVersion], end: VisitEnd | None) -> Patient:
    times = {card: triaged_at(work, card) for card in cards}
    current = max(reversed(cards), key=times.__getitem__)
    # Assessing someone again must not put their doctor off, unless they have got better.
    doctor_due_at = min(
        at + timedelta(minutes=PRIORITIES[card.fields["ksm_prio"]].minutes)
        for card, at in times.items()
        if card.fields["ksm_prio"] >= current.fields["ksm_prio"]
    )
    ended_at = end.at if end and end.cards == len(cards) else None
    reassess_at = times[current] + REASSESSMENT
    return Patient(current, min(times.values()), doctor_due_at, reassess_at, ended_at)
