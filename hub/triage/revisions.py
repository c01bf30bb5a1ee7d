"""Decides which new versions of a visit's cards a message causes. It stores nothing."""

import uuid
from dataclasses import dataclass, field
from datetime import timedelta

from hub.core import Work
from hub.triage.channels import triaged_at
from mappings.card.fields import (
    FIELDS,
    IDENTITY,
    REGISTER_NUMBERS,
    REGISTRATION,
    Card,
    is_registered,
)
from mappings.card.values import InvalidCard
from mappings.errors import Refusal
from mappings.times import local_text, read_time
from store.cards import CardVersion

_CLOCK_ERROR = timedelta(minutes=10)
_UNIT = {
    "nazwa_jednostki": "unit.name",
    "identyfikator_jednostki": "unit.id",
    "adres_jednostki": "unit.address",
    "nazwa_komorki": "unit.ward",
    "miasto_jednostki": "unit.city",
    "kodpocztowy_jednostki": "unit.postcode",
}


@dataclass
class Revision:
    #: Without `ksm_pdf` when the hub is to print it.
    card: Card
    version: int
    is_change: bool = True


@dataclass
class Plan:
    visit: str
    #: The visit as it was read. The plan holds only while that stays so.
    basis: list[tuple[str, int]]
    #: In the order of the visit's cards.
    revisions: list[Revision] = field(default_factory=list)
    #: The card that was sent, among the revisions.
    subject: Revision | None = None
    warnings: list[str] = field(default_factory=list)


def basis_of(work: Work, visit: str) -> list[tuple[str, int]]:
    return [(head.uuid, head.latest_version) for head in work.tx.cards.heads_of_visit(visit)]


def visit_of(work: Work, given: Card, problems: dict[str, str]) -> str:
    """Raises `InvalidCard` with `problems` and whatever else is missing or contradictory."""
    head = work.tx.cards.head(given.get("ksm_uuid", ""))
    visit = given.get("topsor_uuid", head.visit if head else "")
    found = {}
    if head is None:
        found = {f.name: "is required" for f in FIELDS if f.required and f.name not in given}
    elif head.visit != visit:
        found["topsor_uuid"] = "differs from the visit that this ksm_uuid already belongs to"
    base = work.tx.cards.head(given.get("ksm_retriage", ""))
    if base and visit and base.visit != visit:
        found["ksm_retriage"] = "names a card of another visit"
    if "row" in problems:
        found = {}
    if found or problems:
        raise InvalidCard(found | problems)
    return visit


def plan_card(work: Work, given: Card) -> Plan:
    plan, cards = _read_visit(work, visit_of(work, given, {}))
    known = next((card for card in cards if _is_same_card(work, given, card)), None)
    if known:
        subject = _updated(work, known, _without_leftovers(work, known, given))
    else:
        subject = _new(work, cards, given)
        plan.warnings += _doubts_about_a_new_card(work, cards, subject.card)
    if given.get("ksm_retriage") not in (None, subject.card.get("ksm_retriage")):
        plan.warnings.append("ksm_retriage is always the visit's first card, and was set so.")

    # However a registration or its correction arrives, it is the visit's and not one card's.
    registration = _registration(subject.card) if is_registered(subject.card) else {}
    corrected = dict(registration.items() - known.fields.items()) if known else {}
    for card in cards:
        shared = corrected if is_registered(card.fields) else registration
        if card is known:
            plan.revisions.append(subject)
        elif shared and not _is_another_patient(card.fields, known.fields if known else given):
            plan.revisions.append(_updated(work, card, shared))
    if not known:
        plan.revisions.append(subject)
    plan.subject = subject
    return plan


def plan_registration(work: Work, visit: str, given: Card) -> Plan:
    plan, cards = _read_visit(work, visit)
    if not cards:
        raise Refusal("unknown_visit", "No card has that topsor_uuid.")
    plan.revisions = [_updated(work, card, _registration(given)) for card in cards]
    plan.warnings = [
        f"{name} is not part of a registration, so it was not read."
        for name in given
        if name not in (*REGISTRATION, "topsor_uuid")
    ]
    if not is_registered(plan.revisions[-1].card):
        both = " and ".join(REGISTER_NUMBERS)
        plan.warnings.append(f"The patient counts as registered only once {both} are both known.")
    return plan


def _read_visit(work: Work, visit: str) -> tuple[Plan, list[CardVersion]]:
    cards = [work.tx.cards.latest(head) for head in work.tx.cards.heads_of_visit(visit)]
    return Plan(visit, [(card.uuid, card.version) for card in cards]), cards


def _is_same_card(work: Work, given: Card, stored: CardVersion) -> bool:
    if "ksm_uuid" in given:
        return given["ksm_uuid"] == stored.uuid
    # A file sent twice must not become a retriage. Without a time there is no telling.
    return "ksm_czas_wyko" in given and any(
        given["ksm_czas_wyko"] == version.fields["ksm_czas_wyko"]
        and given.items() <= version.whole().items()
        for version in work.tx.cards.versions(stored.uuid)
    )


def _without_leftovers(work: Work, stored: CardVersion, given: Card) -> Card:
    """Less what a sender repeats because it never heard of the later versions."""
    if "ksm_uuid" not in given:
        return {}  # it was known by being equal to one of them
    earlier = work.tx.cards.versions(stored.uuid)[:-1]
    leftovers = set()
    if "ksm_pdf" in given and any(given["ksm_pdf"] == version.pdf for version in earlier):
        leftovers.add("ksm_pdf")
    if is_registered(stored.fields) and not is_registered(given):
        before = [version.fields for version in earlier if not is_registered(version.fields)]
        leftovers |= {n for n in IDENTITY if any(old.get(n) == given.get(n) for old in before)}
    return {name: value for name, value in given.items() if name not in leftovers}


def _is_another_patient(one: Card, other: Card) -> bool:
    return len({one.get("ksm_pac_pesel"), other.get("ksm_pac_pesel")} - {None}) > 1


def _doubts_about_a_new_card(work: Work, earlier: list[CardVersion], card: Card) -> list[str]:
    doubts = []
    triaged = read_time(card["ksm_czas_wyko"], work.now) or work.now
    if triaged > work.now + _CLOCK_ERROR:
        doubts.append("ksm_czas_wyko is in the future: check the sender's clock.")
    if any(triaged < triaged_at(work, version) for version in earlier):
        doubts.append("ksm_czas_wyko is before another card of this visit, whose priority stands.")
    if any(_is_another_patient(version.fields, card) for version in earlier):
        doubts.append(
            "ksm_pac_pesel differs from that of the visit's earlier card, so nothing was taken "
            "from that one. Check topsor_uuid."
        )
    return doubts


def _new(work: Work, earlier: list[CardVersion], given: Card) -> Revision:
    card = {"ksm_uuid": str(uuid.uuid4()), "ksm_czas_wyko": local_text(work.now)} | _unit(work)
    for version in earlier:
        if not _is_another_patient(version.fields, given):
            card |= _registration(version.fields)
    card |= given
    if earlier:
        # The visit's first card may itself have been a retriage of one from before the hub.
        card["ksm_retriage"] = earlier[0].fields.get("ksm_retriage", earlier[0].uuid)
    if card.get("ksm_retriage") == card["ksm_uuid"]:
        del card["ksm_retriage"]
    return Revision(card, 1)


def _updated(work: Work, stored: CardVersion, given: Card) -> Revision:
    before = stored.whole()
    card = before | {name: value for name, value in given.items() if name != "ksm_retriage"}
    if card == before:
        return Revision(card, stored.version, is_change=False)
    if card["ksm_pdf"] == before["ksm_pdf"]:
        del card["ksm_pdf"]  # it shows the old values
    return Revision(_unit(work) | card, stored.version + 1)


def _registration(card: Card) -> Card:
    return {name: card[name] for name in REGISTRATION if name in card}


def _unit(work: Work) -> Card:
    return {name: value for name, key in _UNIT.items() if (value := work.settings[key])}
