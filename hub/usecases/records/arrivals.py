"""The patients whom air teams bring to a unit, and the triage card that starts from each."""

from collections.abc import Mapping
from dataclasses import dataclass
from uuid import NAMESPACE_URL, uuid5

from hub.core import Work
from hub.usecases.records import pre_alerts
from mappings.card.fields import Card
from mappings.card.values import facts_in_pesel
from mappings.forms import atmist
from store.access.users import User
from store.missions.orders import Order
from store.records.medical_cards import SignedCard
from store.records.pre_alerts import PreAlert

_IDENTITY = {
    "ksm_pac_imie": "first_name",
    "ksm_pac_nazwisko": "last_name",
    "ksm_pac_pesel": "pesel",
    "ksm_pac_plec": "sex",
}


@dataclass(frozen=True)
class Arrival:
    """It has a pre-alert, a signed card, or both."""

    #: That of the air team's medical card.
    id: int
    order: Order
    alert: PreAlert | None
    signed: SignedCard | None
    #: That of the triage card which starts from it, so that two nurses cannot make two.
    ksm_uuid: str
    is_triaged: bool

    @property
    def answers(self) -> Mapping[str, str]:
        source = self.signed or self.alert
        return source.answers if source else {}


def of_a_nurse(work: Work, nurse: User) -> list[Arrival]:
    """The latest patient first. `work` is of the nurse's unit."""
    announced = pre_alerts.of_a_hospital(work, nurse) or []
    alerts = {each.card_id: each for each in announced if each.arrives_at}
    sent = work.tx.sent_cards.since(work.now - pre_alerts.SHOWN_FOR)
    signed = {each.card_id: each for each in sent}
    arrivals = []
    for card_id in sorted(alerts.keys() | signed.keys(), reverse=True):
        order = work.tx.orders.get((signed.get(card_id) or alerts[card_id]).order_id)
        assert order
        name = f"{work.tx.unit} {work.tx.records.uuid_of(card_id)}"
        uuid = str(uuid5(NAMESPACE_URL, name))
        is_triaged = work.tx.cards.head(uuid) is not None
        arrivals.append(
            Arrival(card_id, order, alerts.get(card_id), signed.get(card_id), uuid, is_triaged)
        )
    return arrivals


def as_triage_card(arrival: Arrival) -> Card:
    """What the team measured goes in as history. Signs and the priority must be found anew."""
    answers = arrival.answers
    age, onset, mechanism, injuries, signs, treatment = atmist.in_words(answers, "pl")
    events = [f"Przywiózł zespół {arrival.order.team.name}, zlecenie {arrival.order.number}."]
    events += [*onset[1], *mechanism[1]]
    for title, lines in (age, signs, treatment):
        events += [f"{title} (według zespołu):", *lines] if lines else []
    card = {
        "ksm_uuid": arrival.ksm_uuid,
        "ksm_s": "\n".join(injuries[1]),
        "ksm_a": answers.get("allergen", ""),
        "ksm_e": "\n".join(events),
    }
    who = {field: answers[name] for field, name in _IDENTITY.items() if answers.get(name)}
    return card | facts_in_pesel(answers.get("pesel", "")) | who
