"""The patients whom air teams bring to a unit, and the triage card that starts from each."""

from collections.abc import Mapping
from dataclasses import dataclass
from uuid import NAMESPACE_URL, uuid5

from hub.core import Work
from hub.usecases.records import pre_alerts
from hub.usecases.triage import waiting_list
from mappings.card.fields import Card
from mappings.card.values import facts_in_pesel
from mappings.forms import atmist
from mappings.text import fold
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
    #: The team's card as it was last sent.
    answers: Mapping[str, str]
    #: What a triage card starts with.
    card: Card
    is_triaged: bool
    #: The allergies that the team names, if the patient's triage card does not.
    missing_allergies: str


def of_a_nurse(work: Work, nurse: User) -> list[Arrival]:
    """The latest patient first. `work` is of the nurse's unit."""
    announced = pre_alerts.of_a_hospital(work, nurse) or []
    alerts = {each.card_id: each for each in announced if each.arrives_at}
    sent = work.tx.sent_cards.since(work.now - pre_alerts.SHOWN_FOR)
    signed = {each.card_id: each for each in sent}
    ids = sorted(alerts.keys() | signed.keys(), reverse=True)
    return [_arrival(work, signed.get(each) or alerts[each], alerts.get(each)) for each in ids]


def with_id(work: Work, nurse: User, arrival_id: int | None) -> Arrival | None:
    return next((each for each in of_a_nurse(work, nurse) if each.id == arrival_id), None)


def _arrival(work: Work, source: SignedCard | PreAlert, alert: PreAlert | None) -> Arrival:
    order = work.tx.orders.get(source.order_id)
    assert order
    uuid = str(uuid5(NAMESPACE_URL, f"{work.tx.unit} {work.tx.records.uuid_of(source.card_id)}"))
    head, allergies = work.tx.cards.head(uuid), source.answers.get("allergen", "")
    patient = head and waiting_list.patient_of(work, work.tx.cards.latest(head))
    known = fold(patient.card.fields.get("ksm_a", "")) if patient else ""
    is_missing = patient and any(fold(word) not in known for word in allergies.split())
    return Arrival(
        id=source.card_id,
        order=order,
        alert=alert,
        signed=source if isinstance(source, SignedCard) else None,
        ksm_uuid=uuid,
        answers=source.answers,
        card={"ksm_uuid": uuid} | _as_triage_card(order, source.answers),
        is_triaged=head is not None,
        missing_allergies=allergies if is_missing else "",
    )


def _as_triage_card(order: Order, answers: Mapping[str, str]) -> Card:
    """What the team measured goes in as history. Signs and the priority must be found anew."""
    age, onset, mechanism, injuries, signs, treatment = atmist.in_words(answers, "pl")
    events = [f"Przywiózł zespół {order.team.name}, zlecenie {order.number}."]
    events += [*onset[1], *mechanism[1]]
    for title, lines in (age, signs, treatment):
        events += [f"{title} (według zespołu):", *lines] if lines else []
    card = {
        "ksm_s": "\n".join(injuries[1]),
        "ksm_a": answers.get("allergen", ""),
        "ksm_e": "\n".join(events),
    }
    who = {field: answers[name] for field, name in _IDENTITY.items() if answers.get(name)}
    return card | facts_in_pesel(answers.get("pesel", "")) | who
