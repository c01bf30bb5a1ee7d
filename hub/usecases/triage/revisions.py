"""Decides which new versions of a visit's cards a card causes. It stores nothing."""

import uuid
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import timedelta

from hub.core import Work
from hub.core.audit import Action
from hub.usecases.triage import people, registrations, removed
from hub.usecases.triage.drafts import UNIT, Draft, Plan, Visit
from hub.usecases.triage.people import PATIENT, VISIT
from hub.usecases.triage.phrases import CardIntake, Nurse
from mappings.card import identity
from mappings.card.fields import (
    FIELDS,
    PESEL,
    REGISTER_NUMBERS,
    REGISTRATION,
    Card,
    is_registered,
)
from mappings.card.values import InvalidCard
from mappings.errors import HubError, Problem
from mappings.phrases import Phrase
from mappings.times import local_text, read_time
from store.triage.cards import CardVersion, Notes

_CLOCK_ERROR = timedelta(minutes=10)
_SUPPLIED = {*UNIT, "topsor_uuid", "ksm_uuid", "ksm_czas_wyko", "ksm_pdf", "ksm_retriage"}
_MOST_MOVES = 100


@dataclass(frozen=True)
class Assessment:
    """What the console knows of a new card, and another sender cannot say."""

    #: The patient's current card, for a retriage. Without one, the visit must be a new one.
    follows: str | None = None
    #: The fields that the form copied from that card, and the nurse left as they were.
    copied: Collection[str] = ()


class Overtaken(HubError):
    """The visit is not as the nurse's form showed it."""


def visit_of(work: Work, given: Card, problems: dict[str, Phrase]) -> str:
    """Raises `InvalidCard` with `problems` and whatever else is missing or contradictory."""
    head = work.tx.cards.head(given.get("ksm_uuid", ""))
    visit = given.get("topsor_uuid", head.visit if head else "")
    found = {}
    if head is None and "ksm_uuid" in given and removed.is_card_removed(work, given["ksm_uuid"]):
        # As version 1 again, its receivers would drop it as a repeat or lose its corrections.
        found["ksm_uuid"] = CardIntake.REMOVED_BEFORE()
    elif head is None:
        found = {f.name: Problem.REQUIRED() for f in FIELDS if f.required and f.name not in given}
        # A receiver that two units share would take one's card for a version of the other's.
        if "ksm_uuid" in given and work.tx.cards.is_another_units(given["ksm_uuid"]):
            found["ksm_uuid"] = CardIntake.ANOTHER_UNITS()
    elif visit not in _visits_of(work, head.uuid):
        found["topsor_uuid"] = CardIntake.OTHER_VISIT()
    of_base = _visits_of(work, given.get("ksm_retriage", ""))
    if of_base and visit and not of_base & {visit, *_visits_of(work, given.get("ksm_uuid", ""))}:
        found["ksm_retriage"] = CardIntake.BASE_ELSEWHERE()
    if "row" in problems:
        found = {}
    if found or problems:
        raise InvalidCard(found | problems)
    head = head or work.tx.cards.head(_repeated(work, visit, given) or "")
    return head.visit if head else visit


def plan_card(
    work: Work, given: Card, empty: Collection[str], assessment: Assessment | None
) -> Plan:
    visit = Visit(work, visit_of(work, given, {}))
    if draft := visit.draft(given.get("ksm_uuid") or _repeated(work, visit.name, given) or ""):
        warnings = _update(work, visit, draft, given) + _not_emptied(draft, empty)
    else:
        supplied = {"ksm_uuid": str(uuid.uuid4()), "ksm_czas_wyko": local_text(work.now)}
        draft = Draft(supplied | given, Notes())
        if assessment:
            _add_assessed(work, visit, draft, assessment)
        warnings = [] if assessment else _add(work, visit, draft)
        if len(visit.drafts) == 1 and removed.is_visit_removed(work, visit.name):
            warnings.append(CardIntake.EARLIER_REMOVED())
    if given.get("topsor_uuid", visit.name) != visit.name:
        warnings.append(CardIntake.MOVED())
    if given.get("ksm_retriage") not in (None, draft.card.get("ksm_retriage")):
        warnings.append(CardIntake.BASE_SET())
    plan = visit.plan(draft)
    plan.warnings = warnings + registrations.shared_visit(visit) + _time_doubts(work, visit, draft)
    return plan


def _visits_of(work: Work, card: str) -> set[str]:
    """Its sender never hears of a move, and goes on naming the visit that it knows."""
    return {version.fields["topsor_uuid"] for version in work.tx.cards.versions(card)}


def _repeated(work: Work, visit: str, given: Card) -> str | None:
    """A file sent twice must not become a retriage. Without a time there is no telling."""
    if "ksm_uuid" in given or "ksm_czas_wyko" not in given:
        return None
    # These two the hub may have replaced, even in the first version.
    said = {n: v for n, v in given.items() if n != "ksm_retriage"}
    said = {n: v for n, v in said.items() if not identity.is_placeholder(n, v)}
    moves = work.tx.audit.search(_MOST_MOVES, action=Action.CARD_MOVED, detail=visit)
    cards = [head.uuid for head in work.tx.cards.heads_of_visit(visit)]
    for card in (*cards, *(move.subject for move in moves)):
        if any(_is_repeat(said, version) for version in work.tx.cards.versions(card)):
            return card
    return None


def _is_repeat(given: Card, version: CardVersion) -> bool:
    is_as_old = given["ksm_czas_wyko"] == version.fields["ksm_czas_wyko"]
    return is_as_old and given.items() <= version.whole().items()


def _add(work: Work, visit: Visit, draft: Draft) -> list[Phrase]:
    patients = visit.patients()
    patient = identity.whose(draft.card, patients)
    base = draft.card.get("ksm_retriage", "")
    if named := visit.draft(base):
        # Every retriage names the visit's first card, so only another one says whose it is.
        theirs = named.notes.patient
        if patient is None and theirs != visit.drafts[0].notes.patient:
            patient = identity.whose(draft.card, {theirs: patients[theirs]})
    elif work.tx.cards.head(base):  # it follows a card that a nurse has moved away
        patient = identity.recognised(draft.card, patients)
    warnings = [_kept_apart(draft.card, patients.values())] if patients and patient is None else []
    if not named and work.tx.cards.head(base):
        warnings.append(CardIntake.BASE_MOVED())
    if patient is not None:
        warnings += _sex_doubts(draft.card, patients[patient])
    visit.admit([draft], patient)
    if wrong := [name for name, value in draft.card.items() if draft.is_erased(name, value)]:
        warnings.append(CardIntake.ERASED_BEFORE(names=", ".join(wrong)))
    return warnings


def _add_assessed(work: Work, visit: Visit, draft: Draft, assessment: Assessment) -> None:
    if assessment.follows is None and not visit.drafts:
        return visit.admit([draft], None)
    earlier = visit.draft(assessment.follows or "")
    if not earlier or people.current_card(work, _stored(visit, earlier)).uuid != earlier.uuid:
        raise Overtaken(Nurse.ASSESSED_MEANWHILE())
    for name in assessment.copied:
        draft.notes.sources[name] = earlier.notes.sources.get(name, earlier.uuid)
    return visit.admit([draft], earlier.notes.patient)


def _kept_apart(card: Card, patients: Iterable[Card]) -> Phrase:
    differing = {name for other in patients for name in identity.contradictions(card, other)}
    names = ", ".join(name for name in REGISTRATION if name in differing)
    cause = CardIntake.CONTRADICTS(names=names) if names else CardIntake.NAMELESS()
    return CardIntake.KEPT_APART(cause=cause)


def _sex_doubts(card: Card, patient: Card) -> list[Phrase]:
    if not identity.is_name_at_odds_with_sex(card, patient):
        return []
    return [CardIntake.ODD_SEX()]


def _update(work: Work, visit: Visit, draft: Draft, given: Card) -> list[Phrase]:
    visit.settle(draft.notes.patient)
    if "ksm_uuid" not in given:
        return []  # it was known by being equal to one of its versions
    draft.load_attachments()
    before = dict(draft.card)
    given, warnings = _without_leftovers(work, draft, given)
    patient = visit.patients()[draft.notes.patient]
    if _is_someone_else(visit, draft, given):
        had_company = len(visit.cards_of(draft.notes.patient)) > 1
        visit.release([draft])
        draft.give_back([PATIENT])
        if identity.is_another_person(given, draft.card):
            registrations.refuse_a_mixture(given, draft.card)
        draft.state(given)
        visit.admit([draft], identity.recognised(draft.card, visit.patients()))
        if had_company:
            warnings.append(_kept_apart(given, [patient]))
        if lost := [name for name in REGISTRATION if name in before and name not in draft.card]:
            warnings.append(CardIntake.TAKEN_OFF(names=", ".join(lost)))
    else:
        if len(visit.cards_of(draft.notes.patient)) > 1:
            warnings += _sex_doubts(given, patient)
        draft.state(given)
        _spread(visit, draft, identity.known(dict(draft.card.items() - before.items())))
    if draft.card["ksm_prio"] < before["ksm_prio"]:
        visit.put_back_on_the_list(draft.notes.patient)
    return warnings + registrations.replaced(given, before) + _undone(work, draft, before, given)


def _is_someone_else(visit: Visit, draft: Draft, given: Card) -> bool:
    """Or else it corrects the patient's details."""
    patient = visit.patients()[draft.notes.patient]
    if identity.is_another_person(given, patient):
        return True
    is_vouched_for = {PESEL, REGISTER_NUMBERS[0]} & set(identity.agreements(given, patient))
    if is_vouched_for or len(visit.cards_of(draft.notes.patient)) == 1:
        return False
    # A card may correct what it said itself. To deny what it only inherited is to be another's.
    correctable = {
        name: value
        for name, value in draft.card.items()
        if (source := draft.notes.sources.get(name)) is None
        or (name in REGISTER_NUMBERS and source in (VISIT, PATIENT))
    }
    denied = set(identity.contradictions(given, patient))
    return not denied <= set(identity.contradictions(given, correctable))


def _spread(visit: Visit, draft: Draft, corrected: Card) -> None:
    patient = draft.notes.patient
    for other in visit.cards_of(patient):
        for name, value in corrected.items():
            if name in identity.known(other.card) or is_registered(draft.card):
                other.take(name, value, draft.uuid)
    visit.share_registration(patient)
    if corrected:
        visit.reunite(patient)


def _without_leftovers(work: Work, draft: Draft, given: Card) -> tuple[Card, list[Phrase]]:
    """Less what a sender repeats because it never heard of the later versions."""
    versions = work.tx.cards.versions(draft.uuid)
    has_moved = given.get("topsor_uuid") not in (None, draft.card["topsor_uuid"])
    predates_registration = is_registered(draft.card) and not is_registered(given)

    def is_outdated(name: str, value: str) -> bool:
        if name not in REGISTRATION:
            return has_moved and draft.notes.displaced.get(name) == value
        held = [version.fields for version in versions if version.fields.get(name) == value]
        if identity.is_placeholder(name, value):
            return name in draft.card and bool(held or name in draft.notes.sources)
        was_replaced = bool(held) and name in draft.notes.sources
        was_a_guess = predates_registration and not all(map(is_registered, held))
        return has_moved or was_replaced or was_a_guess

    news = {n: v for n, v in given.items() if n not in ("topsor_uuid", "ksm_retriage")}
    differing = [name for name, value in news.items() if draft.card.get(name) != value]
    erased = [name for name in differing if draft.is_erased(name, news[name])]
    outdated = [name for name in differing if name not in erased and is_outdated(name, news[name])]
    if "ksm_pdf" in news and (
        erased or outdated or has_moved or any(news["ksm_pdf"] == v.pdf for v in versions[:-1])
    ):
        del news["ksm_pdf"]  # it would show them
    warnings = registrations.not_restored(erased)
    if told := [name for name in outdated if not identity.is_placeholder(name, news[name])]:
        warnings.append(CardIntake.OUTDATED(names=", ".join(told)))
    return {n: value for n, value in news.items() if n not in (*erased, *outdated)}, warnings


def _undone(work: Work, draft: Draft, before: Card, given: Card) -> list[Phrase]:
    """A late copy of an old message and a change of mind look alike."""
    changed = [name for name, value in given.items() if before.get(name) != value]
    earlier = work.tx.cards.versions(draft.uuid)[:-1] if changed else []
    if not any(given.items() <= version.whole().items() for version in earlier):
        return []
    return [CardIntake.UNDONE(names=", ".join(changed))]


def _not_emptied(draft: Draft, empty: Collection[str]) -> list[Phrase]:
    kept = (draft.card.keys() - draft.notes.sources.keys() - _SUPPLIED).intersection(empty)
    names = ", ".join(field.name for field in FIELDS if field.name in kept)
    return [CardIntake.NOT_EMPTIED(names=names)] if kept else []


def _time_doubts(work: Work, visit: Visit, draft: Draft) -> list[Phrase]:
    said = draft.card["ksm_czas_wyko"]
    if draft.stored and draft.stored.fields["ksm_czas_wyko"] == said:
        return []
    doubts = []
    triaged = read_time(said, work.now) or work.now
    if triaged > work.now + _CLOCK_ERROR:
        doubts.append(CardIntake.IN_THE_FUTURE())
    others = (card for card in _stored(visit, draft) if card.uuid != draft.uuid)
    if any(triaged < people.triaged_at(work, card) for card in others):
        doubts.append(CardIntake.BEFORE_ANOTHER())
    return doubts


def _stored(visit: Visit, draft: Draft) -> list[CardVersion]:
    return [each.stored for each in visit.cards_of(draft.notes.patient) if each.stored]
