"""Who else hears of a card: the incident, the coordinator, the warehouse and the hospital."""

import base64
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from hub.core import DEFAULT_UNIT, Work, catalogue, outgoing_documents
from hub.usecases.dictionaries import lookups
from hub.usecases.incidents import admissions, ledger
from hub.usecases.incidents.ledger import Ledger
from hub.usecases.records import receivers
from hub.usecases.records.drafts import MedicalCards
from mappings.errors import Code, InvalidFields, Refusal
from mappings.forms import patient
from mappings.forms.layout import REQUIRED
from mappings.forms.logs import entries
from mappings.forms.treatment import Drug, drugs, procedures
from mappings.forms.vital_signs import VITAL_SIGNS, gcs, rts
from mappings.ground.hospitals import CaseDetails
from mappings.missions.team_details import Detail
from mappings.text import fold
from mappings.times import local_text
from mappings.voivodeships import code_of
from store.access.users import User
from store.missions.orders import Order
from store.records.medical_cards import MedicalCard
from store.records.sent_cards import SentCard


def tell_the_incident(work: Work, doctor: User, card: MedicalCard, order: Order) -> None:
    """Its patient and hospital become the card's, unless several teams flew to several patients."""
    dispatch = work.tx.incidents.dispatch_of(order)
    if dispatch is None:
        return
    incident, before, answers = dispatch.incident, dispatch.incident.fields, card.answers
    if answers.get("admission") == "refused":
        report_refusal(work, order, answers["to_hospital"])
    if not card.is_further and [each for each in incident.orders if each.accepted_at] == [order]:
        shared = {question.name: answers.get(question.name, "") for question in patient.QUESTIONS}
        hospital = {name: answers[name] for name in ("to_hospital",) if name in answers}
        changed = ledger.revise(work, incident, before | shared | hospital, doctor.shown_name)
        card.replaced = {name: before.get(name, "") for name in changed} | (card.replaced or {})


def take_back(work: Work, doctor: User, card: MedicalCard, order: Order) -> None:
    """Before it is signed for another order: the first incident gets its own patient again."""
    last = next(reversed(work.tx.records.versions(card)), None)
    if last is None or last.order_id == order.id:
        return
    earlier = work.tx.orders.get(last.order_id)
    if dispatch := earlier and work.tx.incidents.dispatch_of(earlier):
        told = dispatch.incident.fields
        own = {n: a for n, a in (card.replaced or {}).items() if told.get(n) == last.answers.get(n)}
        ledger.revise(work, dispatch.incident, told | own, doctor.shown_name)
    card.replaced = None


def report_refusal(work: Work, order: Order, hospital: str) -> None:
    """After `ledger.begin`. One hospital's refusal of one flight is recorded once."""
    hospital, dispatch = " ".join(hospital.split())[:600], work.tx.incidents.dispatch_of(order)
    if not hospital:
        raise InvalidFields({"refused_by": REQUIRED})
    if dispatch is None:
        raise Refusal(Code.UNKNOWN_INCIDENT, Ledger.NO_INCIDENT())
    entry = lookups.behind(work, "hospitals", hospital)
    hospital = lookups.as_answer(entry) if entry else hospital
    details = CaseDetails(
        kzw_number=order.number,
        crew=", ".join(name for name, _ in order.crew),
        team_phone=order.team.details[Detail.MOBILE],
        hospital_phone=entry.cells.get("phone", "") if entry else "",
        chief_phone=work.settings[catalogue.PHONE_CENTRE_NUMBER],
        dispatcher_phone=dispatch.extension,
    )
    incident = dispatch.incident  # without a voivodeship no WKRM would be told
    incident.voivodeship = incident.voivodeship or code_of(order.team.voivodeship)
    key = f"order {order.id} {fold(hospital)}"
    admissions.report(work, incident, key, order.team.name, hospital, details, CaseDetails())


def report_drugs(work: Work, card: MedicalCard, order: Order) -> None:
    """Each version has the whole list, and replaces the one before. It names no patient."""
    used = [_drug_fields(work, drug) for drug in drugs(card.answers) if not drug.is_earlier]
    subject = f"drugs {card.uuid}"
    if not used and not work.tx.outgoing_documents.about(subject):
        return
    fields = _heading(card, order) | {"date": card.answers.get("helped_on", ""), "drugs": used}
    outgoing_documents.post(work, outgoing_documents.PHARMACY, subject, "", fields)


@dataclass(frozen=True)
class Destination:
    #: Its triage nurses get the card. None for a hospital that is no unit of this hub.
    unit: str | None
    #: None where it has no system to take the card. Empty for its own `sor.rest_url`.
    address: str | None


def destination_of(work: Work, answers: Mapping[str, str]) -> Destination:
    """Where the name may mean hospitals with different addresses, none is guessed."""
    hospital = answers.get("to_hospital", "")
    unit, meant = receivers.unit_of(work, hospital), lookups.meant_by(work, "hospitals", hospital)
    with work.within(unit or DEFAULT_UNIT) as theirs:
        usual = theirs.settings[catalogue.SOR_REST_URL]
    address, *others = {entry.cells.get("records_url", usual) for entry in meant} or {usual}
    could_be_a_unit = meant[1:] and any(
        receivers.unit_of(work, lookups.as_answer(e)) for e in meant
    )
    if others or could_be_a_unit:
        raise Refusal(Code.NO_ADDRESS, MedicalCards.SEVERAL_HOSPITALS())
    if answers.get("outcome") != "hospital" or not (address or unit):
        raise Refusal(Code.NO_ADDRESS, MedicalCards.NO_ADDRESS())
    if usual and unit not in (None, DEFAULT_UNIT):
        return Destination(unit, "")  # so that mending the setting mends what waits
    return Destination(unit, address or None)


def send_to_sor(work: Work, card: MedicalCard, order: Order) -> None:
    """The latest signed version."""
    signed = work.tx.records.versions(card)[-1]
    answers = signed.answers
    entry = lookups.behind(work, "hospitals", answers.get("to_hospital", ""))
    fields = _heading(card, order) | {
        "hospital": answers.get("to_hospital", ""),
        "hospital_code": entry.cells.get("code", "") if entry else "",
        **{name: answers.get(name, "") for name in ("first_name", "last_name", "pesel")},
        "diagnoses": [answers[n].split()[0] for n in sorted(answers) if n.startswith("diagnosis_")],
        "procedures": procedures(answers),
        "vital_signs": list(_vital_signs(answers)),
        "drugs": [_drug_fields(work, d) | {"is_earlier": d.is_earlier} for d in drugs(answers)],
        "allergies": answers.get("allergen", ""),
        "warnings": signed.despite.splitlines(),
        "signed_at": local_text(signed.signed_at),
    }
    destination, subject = destination_of(work, answers), sor_subject(card)
    work.tx.sent_cards.take_back(card.id)
    with work.within(destination.unit or DEFAULT_UNIT) as theirs:
        if destination.unit:
            theirs.tx.add(SentCard(card_id=card.id, version=signed.version, sent_at=work.now))
        if (address := destination.address) is not None:
            pdf = base64.b64decode(signed.pdf)
            outgoing_documents.post(theirs, outgoing_documents.SOR, subject, address, fields, pdf)


def sor_subject(card: MedicalCard) -> str:
    return f"record {card.uuid}"


def _drug_fields(work: Work, drug: Drug) -> dict[str, object]:
    entry = lookups.behind(work, "drugs", drug.name)
    return {
        "name": drug.name,
        "dose": drug.dose,
        "packs": drug.packs,
        "code": entry.cells.get("code", "") if entry else "",
        "at": local_text(drug.at) if drug.at else "",
        "amount": drug.amount,
        "unit": drug.unit,
        "route": drug.route,
    }


def _vital_signs(answers: Mapping[str, str]) -> Iterator[dict[str, object]]:
    for entry in entries(VITAL_SIGNS, answers):
        scores = {"gcs": gcs(entry.answers), "rts": rts(entry.answers)}
        yield {
            **{column.name: entry.answers.get(column.name, "") for column in VITAL_SIGNS.columns},
            **{name: "" if score is None else str(score) for name, score in scores.items()},
            "at": local_text(entry.at) if entry.at else "",
            "is_earlier": "is_earlier" in entry.answers,
        }


def _heading(card: MedicalCard, order: Order) -> dict[str, object]:
    return {
        "card": card.uuid,
        "version": card.version,
        "order": order.number,
        "team": order.team.name,
    }
