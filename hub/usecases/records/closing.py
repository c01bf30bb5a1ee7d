"""Closing a card with a signature (WF-06.09), and correcting a closed one (WF-06.10)."""

import base64
import hashlib
import json
from collections.abc import Callable
from dataclasses import dataclass

from hub.core import Hub, Work
from hub.core.audit import Action, Actor
from hub.usecases.incidents import ledger
from hub.usecases.records import checks, drafts, sharing, signing, signing_setup
from hub.usecases.records.drafts import MedicalCards
from mappings.errors import Code, InvalidFields, Refusal
from mappings.forms import readers
from mappings.forms.layout import REQUIRED, Answers
from mappings.forms.medical_card import MEDICAL_CARD
from mappings.phrases import Phrase, joined
from store.access.users import User
from store.missions.orders import Order
from store.records.medical_cards import MedicalCard, SignedCard


@dataclass(frozen=True, kw_only=True)
class Closing:
    order_id: int
    #: The UUID of a further patient's card.
    further: str = ""
    #: The `digest` of what the doctor was shown.
    seen: str
    passphrase: str
    is_despite_warnings: bool = False
    to_sor: bool = False


def digest(work: Work, doctor: User, order: Order, card: MedicalCard | None) -> str:
    """Ties a signature to the very answers and warnings that its doctor was shown."""
    answers = sorted(drafts.answers(work, order, card).items())
    shown = [order.id, answers, checks.warnings(work, doctor, order, card)]
    return hashlib.sha256(json.dumps(shown).encode()).hexdigest()


def close(
    hub: Hub, by: Actor, doctor: User, closing: Closing, in_polish: Callable[[Phrase], str]
) -> None:
    """Signing is slow, so it is done between two transactions, and the second checks again."""
    from hub.usecases.records import printing  # it brings the PDF library

    with hub.reading() as work:
        card, order, answers, despite = _ready(work, doctor, closing)
        if closing.to_sor:
            sharing.destination_of(work, answers)
        version, now, key = card.version + 1, work.now, signing.key_of(work, doctor)
        pdf = printing.card_as_pdf(work, doctor, card, order, answers, [*map(in_polish, despite)])
        settings = work.settings
    with signing_setup.alerting(hub, signing.Signing.NOT_SIGNED()):
        pdf = signing.sign(settings, pdf, key, closing.passphrase, now, card.correction)
    with hub.writing() as work:
        ledger.begin(work)
        drafts.begin(work, doctor)
        card, order, answers, despite = _ready(work, doctor, closing)
        if card.version + 1 != version:
            raise _changed()
        signed = SignedCard(
            card_id=card.id,
            version=version,
            order_id=order.id,
            signed_at=now,
            reason=card.correction or "",
            answers=answers,
            pdf=base64.b64encode(pdf).decode(),
        )
        signed.despite = joined(despite, "\n")
        sharing.take_back(work, doctor, card, order)
        work.tx.add(signed)
        signing_setup.has_worked(work)
        card.answers, card.version, card.correction = answers, version, None
        sharing.tell_the_incident(work, doctor, card, order)
        sharing.report_drugs(work, card, order)
        if closing.to_sor:
            sharing.send_to_sor(work, card, order)
        by.did(
            work, Action.RECORD_SIGNED, order.number, f"version={version} warnings={len(despite)}"
        )


def begin_correction(card: MedicalCard, reason: str) -> None:
    if card.is_open:
        return
    reason = readers.read_field("reason", readers.line, reason, required=True)
    drafts.reopen(card, reason)


def drop_correction(work: Work, doctor: User, card: MedicalCard) -> None:
    if card.version and card.is_open:
        signed = work.tx.records.versions(card)[-1]
        order = work.tx.orders.get(signed.order_id)
        assert order
        drafts.attach(work, doctor, card, order)
        card.answers, card.correction = signed.answers, None


def _ready(
    work: Work, doctor: User, closing: Closing
) -> tuple[MedicalCard, Order, Answers, list[Phrase]]:
    order = work.tx.orders.get(closing.order_id)
    card = order and drafts.find(work, doctor, order, closing.further)
    if not (order and card):
        raise InvalidFields({"outcome": REQUIRED})
    drafts.require_open(card)
    answers = drafts.answers(work, order, card)
    if problems := checks.unfinished(answers, work.now):
        raise InvalidFields(problems)
    if digest(work, doctor, order, card) != closing.seen:
        raise _changed()
    despite = [each.phrase for each in checks.warnings(work, doctor, order, card)]
    if despite and not closing.is_despite_warnings:
        raise InvalidFields({"despite": MedicalCards.UNREAD_WARNINGS()})
    return card, order, MEDICAL_CARD.counted(answers), despite


def _changed() -> Refusal:
    return Refusal(Code.OVERTAKEN, MedicalCards.CHANGED())
