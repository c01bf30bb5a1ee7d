"""A doctor's card while it is open: what it takes from the order, and what the doctor writes."""

import uuid
from collections.abc import Mapping

from hub.core import Work
from hub.missions import duties
from mappings.errors import Refusal
from mappings.forms import patient, readers
from mappings.forms.layout import Answers
from mappings.forms.medical_card import MEDICAL_CARD
from mappings.statuses import Status
from store.orders import Order
from store.records import MedicalCard
from store.users import User

_TIME_OF = {
    Status.EN_ROUTE: "departed_at",
    Status.ON_SCENE: "arrived_at",
    Status.WITH_PATIENT: "with_patient_at",
    Status.HANDOVER: "handed_over_at",
}
# The report's vital signs are left out: they were measured earlier, by someone else.
_FROM_THE_INCIDENT = ("history", "to_hospital", "diagnosis_1", "diagnosis_2", "diagnosis_3")


def begin(work: Work, doctor: User) -> None:
    """Before any of this doctor's cards is read for changing."""
    work.tx.lock(f"records {doctor.id}")


def is_assigned(work: Work, doctor: User, order: Order) -> bool:
    """They were that team's doctor during the order, or they have a card on it."""
    has_a_card = work.tx.records.card(doctor, order_id=order.id) is not None
    return has_a_card or duties.was_doctor_during(work, doctor, order)


def answers(work: Work, order: Order | None, card: MedicalCard | None) -> Answers:
    """Until it is first signed, it follows the order wherever the doctor has written nothing."""
    follows = order is not None and not (card and card.version)
    given = (_known(work, order) if order and follows else {}) | (card.answers if card else {})
    return {name: answer for name, answer in given.items() if answer}


def write(work: Work, doctor: User, order: Order, changes: Mapping[str, str]) -> MedicalCard:
    """Only the answers given change, so one that is sent twice does no harm."""
    begin(work, doctor)
    card = work.tx.records.card(doctor, order_id=order.id)
    if card is None:
        card = MedicalCard(
            uuid=str(uuid.uuid4()),
            author_id=doctor.id,
            order=order,
            created_at=work.now,
            answers={},
        )
        work.tx.add(card)
    require_open(card)
    read = MEDICAL_CARD.read(changes)[0]
    card.answers = card.answers | {
        n: read.get(n, "") for n in MEDICAL_CARD.questions if n in changes
    }
    return card


def detach(card: MedicalCard) -> None:
    """What it took from its order goes, and what the doctor wrote stays."""
    require_open(card)
    card.order = None


def attach(work: Work, doctor: User, card: MedicalCard, order: Order) -> None:
    require_open(card)
    if work.tx.records.card(doctor, order_id=order.id) not in (None, card):
        raise Refusal("card_exists", f"You have a card on {order.number} already. Detach it first.")
    card.order = order


def require_open(card: MedicalCard) -> None:
    if not card.is_open:
        raise Refusal("card_closed", "This card is signed and closed. Correct it at the base.")


def _known(work: Work, order: Order) -> Answers:
    known = {}
    if dispatch := work.tx.incidents.dispatch_of(order):
        told = dispatch.incident.fields
        known = patient.of(told) | {name: told.get(name, "") for name in _FROM_THE_INCIDENT}
        if dispatch.incident.report.get("allergy") == "yes":
            known["allergen"] = dispatch.incident.report.get("allergen", "")
    for event in reversed(work.tx.orders.timeline(order)):
        if event.what in _TIME_OF:
            known[_TIME_OF[Status(event.what)]] = readers.moment_answer(event.at)
    if order.closed_at and order.accepted_at:
        known["returned_at"] = readers.moment_answer(order.closed_at)
    return known | {"helped_on": (known.get("arrived_at") or known.get("with_patient_at", ""))[:10]}
