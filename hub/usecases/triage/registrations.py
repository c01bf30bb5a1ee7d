"""Decides whose a registration is, and which new versions it causes. It stores nothing."""

from hub.core import Work
from hub.usecases.triage.drafts import Plan, Visit
from hub.usecases.triage.people import PATIENT, VISIT
from hub.usecases.triage.phrases import CardIntake
from hub.usecases.triage.removed import is_visit_removed
from mappings.card import identity
from mappings.card.fields import (
    IDENTITY,
    NAMES,
    PESEL,
    REGISTER_NUMBERS,
    REGISTRATION,
    Card,
    is_registered,
)
from mappings.card.values import InvalidCard
from mappings.errors import Code, Refusal
from mappings.phrases import Phrase


def plan_registration(work: Work, name: str, given: Card) -> Plan:
    visit = Visit(work, name)
    if not visit.drafts:
        why = CardIntake.VISIT_REMOVED if is_visit_removed(work, name) else CardIntake.UNKNOWN_VISIT
        raise Refusal(Code.UNKNOWN_VISIT, why())
    details = {name: given[name] for name in REGISTRATION if name in given}
    patient = _addressee(visit, details)
    visit.settle(patient)
    cards, before = visit.cards_of(patient), visit.patients()[patient]
    erased = [n for n, value in details.items() if all(c.is_erased(n, value) for c in cards)]
    details = {name: value for name, value in details.items() if name not in erased}
    said = [draft.of_its_patient for draft in cards]
    for each in said:
        _refuse_a_stranger(details, each)
    if identity.is_another_person(details, before):
        refuse_a_mixture(details, before)

    is_named = any(identity.agreements(details, each) for each in said)
    for draft in cards:
        for field, value in details.items():
            if not (identity.is_placeholder(field, value) and field in identity.known(before)):
                draft.take(field, value, PATIENT if is_named else VISIT)
    visit.share_registration(patient)
    if visit.patients()[patient] != before:
        visit.reunite(patient)

    plan = visit.plan(cards[-1])
    plan.warnings = [
        CardIntake.NOT_REGISTRATION(field=field)
        for field in given
        if field not in (*REGISTRATION, "topsor_uuid")
    ]
    plan.warnings += [
        CardIntake.PLACEHOLDER(field=field)
        for field in identity.known(before).keys() & details.keys() - identity.known(details).keys()
    ]
    plan.warnings += not_restored(erased) + replaced(details, before) + shared_visit(visit)
    if not is_registered(plan.subject.card):
        one, other = REGISTER_NUMBERS
        plan.warnings.append(CardIntake.HALF_REGISTERED(one=one, other=other))
    return plan


def refuse_a_mixture(new: Card, old: Card) -> None:
    """Omitted fields stay, and these would then name one person on the card of another."""
    left = identity.known(old).keys() - new.keys()
    if staying := [name for name in (*NAMES, PESEL, *REGISTER_NUMBERS) if name in left]:
        raise InvalidCard(dict.fromkeys(staying, CardIntake.MIXTURE()))


def replaced(new: Card, old: Card) -> list[Phrase]:
    names = ", ".join(name for name in identity.contradictions(new, old) if name in new)
    if not names:
        return []
    return [CardIntake.REPLACED(names=names)]


def not_restored(names: list[str]) -> list[Phrase]:
    if not names:
        return []
    return [CardIntake.NOT_RESTORED(names=", ".join(names))]


def shared_visit(visit: Visit) -> list[Phrase]:
    if len(visit.patients()) == 1:
        return []
    return [CardIntake.SHARED_VISIT()]


def _addressee(visit: Visit, details: Card) -> str:
    patients = visit.patients()
    if len(patients) == 1:
        return next(iter(patients))
    # What is left out of each later attempt may be what the registration corrects.
    for names in (REGISTRATION, IDENTITY, (PESEL,)):
        said = {name: details[name] for name in names if name in details}
        if (patient := identity.recognised(said, patients)) is not None:
            return patient
    raise InvalidCard({"topsor_uuid": CardIntake.WHICH_PATIENT()})


def _refuse_a_stranger(details: Card, said: Card) -> None:
    """The desk knows a name better than triage does, but not a whole other person."""
    differing = identity.contradictions(details, said)
    if identity.is_another_person(details, said) and {PESEL, "ksm_pac_plec"} & set(differing):
        raise InvalidCard({"topsor_uuid": CardIntake.STRANGER(names=", ".join(differing))})
