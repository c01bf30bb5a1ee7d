"""Takes ADT^A04 and A08 as a registration, by the same rules as the REST route's."""

from collections.abc import Iterable
from contextlib import suppress

from hub.core import Hub, Work, catalogue
from hub.core.journal import IncomingCall
from hub.usecases.triage import intake, waiting_list
from mappings.adt import Admission, Positions, Stamp, read_admission, stamp_of
from mappings.card import identity
from mappings.card.fields import PESEL, REGISTER_NUMBERS
from mappings.card.files import TypedCard
from mappings.errors import Code, Refusal
from mappings.hl7v2 import Hl7Error, NotAccepted, parse, part
from mappings.phrases import Phrase, Phrases, joined
from store.triage.cards import CardVersion

ROUTE = "hl7"

_ENTRIES_LOOKED_AT = 200


class Admitting(Phrases):
    NO_CARD = (
        "No card has the visit's id in {position}, and no one patient on the waiting list has "
        "this PESEL. Send the message again after triage."
    )
    OUTDATED = "This is a repeat, or older than one that was taken, so it replaced nothing."
    BY_PESEL = "No card has the visit's id, so the patient was found by their PESEL."


def take(hub: Hub, data: bytes, address: str) -> None:
    message = parse(data)
    call = IncomingCall(ROUTE, b"", address, "registration", part(message[0], 3)[:80] or address)
    try:
        with hub.reading() as work:
            admission = read_admission(message, _positions(work))
            # A HIS may send every admission to the hospital. Other wards' patients are not kept.
            if admission.is_emergency or work.tx.cards.heads_of_visit(admission.visit):
                call.body = data
            visit, warnings = _visit_of(work, admission)
            details, cards = admission.details, work.tx.cards.of_visit(visit)
            if _is_outdated(work, stamp_of(message, work.now), cards):
                has = {name for card in cards for name in identity.known(card.fields)}
                details = {name: value for name, value in details.items() if name not in has}
                warnings.append(Admitting.OUTDATED())
        if details or not admission.details:
            typed = TypedCard(details, warnings=[*admission.warnings, *warnings])
            intake.register_patient(hub, visit, typed, call)
        else:
            call.subject = cards[0].uuid
            with hub.writing() as work:
                call.record(work, "ok", joined(warnings))
    except NotAccepted as refusal:
        call.record_failure(hub, Code.INVALID_VALUE, refusal.phrase)
        raise
    except Refusal as refusal:
        if call.body:
            call.record_failure(hub, refusal.code, refusal.phrase)
        is_unknown = refusal.code == Code.UNKNOWN_VISIT
        error = Hl7Error.UNKNOWN_KEY_IDENTIFIER if is_unknown else Hl7Error.DATA_TYPE_ERROR
        raise NotAccepted(error, refusal.phrase) from None


def _is_outdated(work: Work, stamp: Stamp, cards: Iterable[CardVersion]) -> bool:
    """The journal is the record of what was applied."""
    for card in cards:
        for entry in work.tx.journal.latest(_ENTRIES_LOOKED_AT, card.uuid, "ok"):
            is_applied = entry.route == ROUTE
            with suppress(NotAccepted):  # the journal may have kept only its beginning
                if is_applied and stamp.is_outdated_by(
                    stamp_of(parse(entry.body.encode()), entry.at)
                ):
                    return True
    return False


def _positions(work: Work) -> Positions:
    names = (catalogue.ADT_VISIT, catalogue.ADT_MAIN_REGISTER, catalogue.ADT_WARD_REGISTER)
    return Positions(*(work.settings[name] for name in names))


def _visit_of(work: Work, admission: Admission) -> tuple[str, list[Phrase]]:
    if work.tx.cards.heads_of_visit(admission.visit):
        return admission.visit, []
    given, main = admission.details, REGISTER_NUMBERS[0]
    listed = waiting_list.patients(work) if admission.is_emergency and PESEL in given else []

    def is_this_stay(patient: waiting_list.Patient) -> bool:
        """Someone who comes twice in a day must not have the second numbers on the first card."""
        if known := patient.card.fields.get(main):
            return known == given.get(main, "").lstrip("0")
        return patient.ended_at is None

    theirs = [p for p in listed if p.card.fields.get(PESEL) == given[PESEL] and is_this_stay(p)]
    if len(theirs) != 1:
        position = work.settings[catalogue.ADT_VISIT]
        raise Refusal(Code.UNKNOWN_VISIT, Admitting.NO_CARD(position=position))
    return theirs[0].card.fields["topsor_uuid"], [Admitting.BY_PESEL()]
