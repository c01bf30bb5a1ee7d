"""A saved card, its deliveries, and its attachments."""

import base64
import re

from hub.core.audit import Action
from hub.entrypoints.console.framework.page import Page, found
from hub.entrypoints.console.framework.screens import Screens
from hub.entrypoints.console.triage.common import find_card, render
from hub.entrypoints.console.wording.card_labels import CARD_LABELS
from hub.entrypoints.console.wording.language import language
from hub.entrypoints.http.request import Reply
from hub.usecases.access.modules import Module
from hub.usecases.records import arrivals
from hub.usecases.triage import corrections, waiting_list
from mappings.card.values import doubts
from mappings.phrases import Phrase

screens = Screens(Module.TRIAGE)


@screens.get("/triage/cards/<uuid>")
def show(page: Page, uuid: str) -> Reply:
    with page.hub.reading() as work:
        card = find_card(work, uuid)
        patient = waiting_list.patient_of(work, card)
        in_the_visit = waiting_list.patients_of(work, card.fields["topsor_uuid"])
        theirs = {each.uuid for each in patient.cards}
        by_air = arrivals.of_a_nurse(work, found(page.user))
        context = {
            "arrival": next((each for each in by_air if each.ksm_uuid in theirs), None),
            "card": card,
            "has_ecg": bool(card.ecg),
            "patient": patient,
            "others": [other for other in in_the_visit if other.key != patient.key],
            "borrowed": corrections.holds_anothers_details(work, uuid),
            "deliveries": {d.channel: d for d in work.tx.outbox.of_subject(card.uuid)}.values(),
            "doubts": [_in_the_forms_words(page, doubt) for doubt in doubts(card.fields)],
        }
    page.saw(Action.VIEWED_CARD, card.uuid)
    return render(page, "card", {}, **context)


@screens.get("/triage/cards/<uuid>/pdf")
def pdf(page: Page, uuid: str) -> Reply:
    with page.hub.reading() as work:
        card = find_card(work, uuid, page.number("version"))
        content = base64.b64decode(card.pdf)
    page.saw(Action.VIEWED_PDF, card.uuid)
    disposition = {"Content-Disposition": f'inline; filename="{card.file_stem}.pdf"'}
    return page.send("application/pdf", content, **disposition)


@screens.get("/triage/cards/<uuid>/ecg")
def ecg(page: Page, uuid: str) -> Reply:
    with page.hub.reading() as work:
        card = find_card(work, uuid)
        content = base64.b64decode(found(card.ecg))
    page.actor.saw(page.hub, Action.VIEWED_CARD, card.uuid, again=True)
    return page.send("image/png", content)


def _in_the_forms_words(page: Page, doubt: Phrase) -> str:
    said = language(page.browser.language).say(doubt)
    return re.sub(r"ksm_\w+", lambda name: page.translate(CARD_LABELS[name[0]]), said)
