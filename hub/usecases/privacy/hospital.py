"""What a hospital's emergency department holds on one PESEL: triage cards, and their traffic."""

from collections.abc import Sequence

from hub.core import Work
from hub.core.audit import Action
from hub.usecases.deliveries.queue import OWN_CHANNELS
from hub.usecases.privacy.findings import Findings, Search, Withheld
from hub.usecases.triage import people
from mappings.card import identity
from mappings.card.fields import NAMES, PESEL, Card
from store.access.audit import AuditEntry
from store.bookkeeping.journal import JournalEntry
from store.deliveries.outbox import Delivery
from store.privacy import tables
from store.schema import Record
from store.triage.cards import CardVersion

#: By which cards and registrations come in.
_ROUTES = ("/api", "/ws/ksm", "/triage", "ksm send", "hl7")
#: Their subject or detail is a hospital's own word, such as a visit's id, and so may be a PESEL.
_ACTIONS = (Action.CARD_MOVED, Action.VISIT_REMOVED, Action.READ_MONITOR)


def is_a_hospitals(record: Record) -> bool:
    """Or else it is the air and ground services'."""
    match record:
        case JournalEntry(direction="in"):
            return record.route in _ROUTES
        case JournalEntry():
            return record.route not in OWN_CHANNELS
        case Delivery():
            return record.channel not in OWN_CHANNELS
        case AuditEntry():
            return record.action in _ACTIONS
    return record.__tablename__ in tables.OF_A_HOSPITAL


def held_by_the_hospital(work: Work, pesel: str) -> Findings:
    search = Search(work, pesel)
    mentions = [
        record
        for table in (*tables.OF_A_HOSPITAL, *tables.OF_BOTH)
        for record in work.tx.holdings.mentioning(table, pesel)
        if is_a_hospitals(record)
    ]
    versions = [record for record in mentions if isinstance(record, CardVersion)]
    for head in dict.fromkeys(work.tx.cards.head(version.uuid) for version in versions):
        if head:
            _add_visit(search, head.visit)
    for version in versions:  # of a card that is now another's, or that only quotes the number
        search.add(version, version.uuid, Withheld.MENTION())
    search.add_mentions(mentions)
    return search.findings()


def _add_visit(search: Search, visit: str) -> None:
    """A patient's first card may lack the PESEL that their retriage has."""
    cards = search.work.tx.cards
    for patient, theirs in people.by_patient(cards.of_visit(visit)).items():
        named = [card for card in theirs if card.fields.get(PESEL) == search.pesel]
        if not named:
            continue
        for card in theirs:
            _add_card(search, cards.versions(card.uuid), identity.known(named[-1].fields))
        search.add_all(cards.ends([people.key_of(visit, patient)]).values(), named[-1].uuid, None)


def _add_card(search: Search, versions: Sequence[CardVersion], patient: Card) -> None:
    # Whatever came before another person's version may be that person's too.
    last_foreign = max((v.version for v in versions if _may_be_anothers(v, patient)), default=0)
    for version in versions:
        withheld = Withheld.ANOTHERS() if version.version <= last_foreign else None
        # Not its notes, which keep the details that a registration has replaced.
        content = {"version": version.version, "saved_at": version.saved_at, **version.fields}
        search.add(version, version.uuid, withheld, content)
    uuid = versions[0].uuid
    search.add_traffic(uuid, Withheld.SHARED() if last_foreign else None, is_a_hospitals)


def _may_be_anothers(version: CardVersion, patient: Card) -> bool:
    card, notes = version.fields, version.notes
    if notes and identity.is_another_person(card, notes.displaced):
        return True  # a registration has put this patient on a card that named someone else
    if identity.known(card).keys() & set(NAMES) - patient.keys():
        return True  # the name has been taken off as wrong
    differing = set(identity.contradictions(card, patient))
    return differing >= set(NAMES) if card.get(PESEL) == patient[PESEL] else bool(differing)
