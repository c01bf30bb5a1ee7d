"""What the air and ground services hold on one PESEL: incidents, orders and medical documents."""

from collections.abc import Mapping
from typing import Any

from hub.core import Work
from hub.usecases.incidents import rejection
from hub.usecases.privacy.findings import Findings, Search, Withheld
from hub.usecases.privacy.hospital import is_a_hospitals
from hub.usecases.records import drafts, sharing
from mappings.phrases import Phrase
from mappings.text import fold
from store.coordination.decisions import Decision
from store.coordination.evidence import CallerLocation, Recording
from store.coordination.fleet import Assignment
from store.deliveries.outgoing_documents import OutgoingDocument
from store.incidents.admissions import HospitalCase
from store.incidents.incidents import Incident, IncidentEvent, Report
from store.incidents.notices import Notice
from store.missions.calls import CrewCall, IncomingRing
from store.missions.notifications import Notification
from store.missions.orders import Order, OrderEvent
from store.missions.relay import RelayedOrder
from store.privacy import tables
from store.privacy.holdings import columns_of
from store.records.ground_documents import GroundDocument
from store.records.medical_cards import MedicalCard, SignedCard
from store.records.pre_alerts import PreAlert
from store.schema import Record

_NAMES = ("first_name", "last_name")


def held_by_the_services(work: Work, pesel: str) -> Findings:
    search, where = Search(work, pesel), work.tx.holdings.where
    mentions = [
        record
        for table in (*tables.OF_THE_SERVICES, *tables.OF_BOTH)
        for record in work.tx.holdings.mentioning(table, pesel)
        if _is_ours(record)
    ]
    incidents = [r for r in mentions if isinstance(r, Incident) and r.fields.get("pesel") == pesel]
    # Until it is signed, a card has its patient from the incident.
    cards = where(MedicalCard, order_id=[order.id for each in incidents for order in each.orders])
    cards += [record for record in mentions if isinstance(record, MedicalCard)]
    cards = [c for c in cards if drafts.answers(work, c.order, c).get("pesel") == pesel]
    documents = where(GroundDocument, pesel=[pesel])

    for card in cards:
        _add_medical_card(search, card)
    for document in documents:
        search.add(document, f"{document.kind} {document.number}")
    for incident in incidents:
        _add_incident(search, incident)

    flights = filter(None, (work.tx.incidents.dispatch_of(c.order) for c in cards if c.order))
    related = [flight.incident for flight in flights]
    related += where(Incident, number=[document.incident_number for document in documents])
    related += where(Incident, duplicate_of_id=[incident.id for incident in incidents])
    related += where(Incident, id=[each.duplicate_of_id for each in incidents])
    for incident in related:
        search.add(incident, incident.number, Withheld.SHARED())
    for order in (card.order for card in cards if card.order):
        search.add(order, order.number, Withheld.SHARED())
    for record in mentions:
        if subject := _subject_of(work, record):
            search.add(record, subject, Withheld.MENTION())
    search.add_mentions(mentions)
    return search.findings([f"#{card.id}" for card in cards])


def _is_ours(record: Record) -> bool:
    return not is_a_hospitals(record)


def _add_medical_card(search: Search, card: MedicalCard) -> None:
    work, where = search.work, search.work.tx.holdings.where
    answers = drafts.answers(work, card.order, card)
    subject = card.order.number if card.order else card.uuid
    # What its signing replaced in the incident may have been another patient.
    content = columns_of(card) | {"answers": answers}
    search.add(card, subject, None, {n: v for n, v in content.items() if n != "replaced"})
    withheld = None
    for signed in where(SignedCard, card_id=[card.id]):
        is_anothers = _names_another(signed.answers, answers)
        withheld = Withheld.SHARED() if is_anothers else withheld
        search.add(signed, _subject_of(work, signed), Withheld.ANOTHERS() if is_anothers else None)
    for alert in where(PreAlert, card_id=[card.id]):
        is_of_this_flight = alert.order_id == card.order_id
        search.add(alert, alert.order.number, withheld if is_of_this_flight else Withheld.SHARED())
    for sent in (sharing.sor_subject(card), f"drugs {card.uuid}"):
        _add_sent(search, sent, withheld)


def _add_incident(search: Search, incident: Incident) -> None:
    where, number = search.work.tx.holdings.where, incident.number
    content = {name: _less_the_companion(value) for name, value in columns_of(incident).items()}
    search.add(incident, number, None, {n: v for n, v in content.items() if n != "words"})

    withheld = Withheld.SHARED() if _has_other_patients(search.work, incident) else None
    for table in (Report, IncidentEvent, Notice):
        search.add_all(where(table, incident_id=[incident.id]), number, withheld)
    cases = where(HospitalCase, incident_id=[incident.id])
    search.add_all(
        [*cases, *where(Decision, case_id=[case.id for case in cases])], number, withheld
    )
    search.add_all(where(Assignment, incident_number=[number]), number, withheld)
    for document in where(GroundDocument, incident_number=[number]):
        if document.pesel is None:
            search.add(document, f"{document.kind} {document.number}", Withheld.SHARED())
    search.add_all(where(IncomingRing, incident_id=[incident.id]), number, Withheld.CALLER())
    search.add_all(where(CallerLocation, incident_number=[number]), number, Withheld.CALLER())
    for part in where(Recording, incident_number=[number]):
        search.add(part, f"{number} {part.name}", Withheld.CALLER())
    _add_sent(search, rejection.subject_of(incident), withheld)
    for order in incident.orders:
        search.add(order, order.number, withheld)
        for of_an_order in (OrderEvent, Notification, CrewCall, RelayedOrder):
            search.add_all(where(of_an_order, order_id=[order.id]), order.number, withheld)
    for subject in dict.fromkeys([number, *(order.number for order in incident.orders)]):
        # Another incident's order may have the same number, and the journal cannot tell them apart.
        namesakes = set(where(Order, number=[subject])).difference(incident.orders)
        search.add_traffic(subject, Withheld.SHARED() if namesakes else withheld, _is_ours)


def _add_sent(search: Search, subject: str, withheld: Phrase | None) -> None:
    search.add_all(
        search.work.tx.holdings.where(OutgoingDocument, subject=[subject]), subject, withheld
    )
    search.add_traffic(subject, withheld, _is_ours)


def _has_other_patients(work: Work, incident: Incident) -> bool:
    """Now or earlier. Its orders and messages may then tell of them."""
    where = work.tx.holdings.where
    cards = where(MedicalCard, order_id=[order.id for order in incident.orders])
    said = [report.answers for report in where(Report, incident_id=[incident.id])]
    said += [answers for card in cards for answers in (card.answers, card.replaced or {})]
    said += [
        {"pesel": d.pesel or ""} for d in where(GroundDocument, incident_number=[incident.number])
    ]
    said += [order.details.answers() for order in incident.orders]
    return (
        incident.is_mass
        or sum(bool(order.accepted_at) for order in incident.orders) > 1
        or any(card.is_further and not card.is_void for card in cards)
        or any(_names_another(answers, incident.fields) for answers in said)
    )


def _names_another(answers: Mapping[str, str], patient: Mapping[str, str]) -> bool:
    if answers.get("pesel"):
        return answers["pesel"] != patient["pesel"]
    names = [(fold(answers.get(n, "")), fold(patient.get(n, ""))) for n in _NAMES]
    return any(one not in ("", "nn", other) for one, other in names if other)


def _less_the_companion(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    return {name: each for name, each in value.items() if not name.startswith("companion_")}


def _subject_of(work: Work, record: Record) -> str:
    """Under which the audit log has the looks at it, if that is an incident or an order."""
    if isinstance(record, Incident | Order):
        return record.number
    if isinstance(record, GroundDocument):
        return f"{record.kind} {record.number}"
    where = work.tx.holdings.where
    orders = where(Order, id=[getattr(record, "order_id", None)])
    incidents = where(Incident, id=[getattr(record, "incident_id", None)])
    return orders[0].number if orders else incidents[0].number if incidents else ""
