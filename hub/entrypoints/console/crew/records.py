"""A doctor's own records and certificate. They open at the base only (WF-06.10)."""

import base64

from hub.core import Work, catalogue, outgoing_documents
from hub.core.audit import Action
from hub.entrypoints.console.crew.common import render, screens_for, url_of
from hub.entrypoints.console.framework.page import ROWS_A_PAGE, Page, found
from hub.entrypoints.http.request import Reply
from hub.usecases.records import closing, drafts, sharing, signing, signing_setup
from mappings.errors import InvalidFields
from mappings.forms.layout import REQUIRED
from mappings.forms.medical_card import MEDICAL_CARD
from mappings.functions import DOCTOR
from store.records.medical_cards import MedicalCard

screens = screens_for(lambda station: station.keeps_records and not station.tablet)

_ORDERS_LOOKED_AT = 100


@screens.get("/crew/records")
def list_records(page: Page) -> Reply:
    page.saw(Action.VIEWED_RECORD)
    with page.hub.reading() as work:
        doctor = found(page.user)
        rows = work.tx.records.cards(doctor, ROWS_A_PAGE + 1, page.number("before"))
        flown = (
            o
            for o in work.tx.crews.orders_during(doctor, DOCTOR, _ORDERS_LOOKED_AT)
            if o.started_at
        )
        return render(
            page,
            work,
            "records",
            None,
            without_a_card=[o for o in flown if not work.tx.records.first_card(doctor, o.id)],
            key=work.tx.records.key(user_id=doctor.id),
            checks_issuers=catalogue.SIGNING_ISSUERS_FILE in work.settings,
            stamps=catalogue.TIMESTAMP_URL in work.settings,
            **page.paged(rows),
        )


@screens.post("/crew/certificate", list_records, is_slow=True)
def keep_certificate(page: Page) -> Reply:
    file = page.browser.upload("file")
    if file is None:
        raise InvalidFields({"file": REQUIRED})
    with signing_setup.alerting(page.hub, signing.Signing.NOT_ADDED()), page.hub.writing() as work:
        signing.keep_key(work, page.actor, found(page.user), file, page.typed.get("passphrase", ""))
    return page.redirect("/crew/records", "saved")


@screens.get("/crew/records/<id:card_id>")
def show(page: Page, card_id: int) -> Reply:
    _look_at(page, card_id)
    with page.hub.reading() as work:
        card = _signed(page, work, card_id)
        return render(
            page,
            work,
            "record",
            card=card,
            versions=work.tx.records.versions(card),
            sendings=outgoing_documents.progress(work, sharing.sor_subject(card)),
            sent=work.tx.sent_cards.of_card(card.id),
            layout=MEDICAL_CARD,
        )


@screens.get("/crew/records/<id:card_id>/<id:version>.pdf")
def pdf(page: Page, card_id: int, version: int) -> Reply:
    number = _look_at(page, card_id)
    with page.hub.reading() as work:
        versions = work.tx.records.versions(_signed(page, work, card_id))
        signed = found(next((each for each in versions if each.version == version), None))
        return page.send_file(f"karta {number} v{version}.pdf", base64.b64decode(signed.pdf))


@screens.post("/crew/records/<id:card_id>", show)
def act(page: Page, card_id: int) -> Reply:
    with page.hub.writing() as work:
        drafts.begin(work, found(page.user))
        card = _signed(page, work, card_id)
        if page.typed.get("action") == "drop":
            closing.drop_correction(work, found(page.user), card)
        elif page.typed.get("action") == "send" and not card.is_open:
            sharing.send_to_sor(work, card, found(card.order))
        else:
            closing.begin_correction(card, page.typed.get("reason", ""))
        onward = url_of(card) if card.order else f"/crew/records/{card_id}"
    return page.redirect(onward)


def _signed(page: Page, work: Work, card_id: int) -> MedicalCard:
    card = found(work.tx.records.card(found(page.user), id=card_id))
    return found(card if card.version else None)


def _look_at(page: Page, card_id: int) -> str:
    with page.hub.reading() as work:
        order = _signed(page, work, card_id).order
    subject = order.number if order else f"#{card_id}"
    page.saw(Action.VIEWED_RECORD, subject)
    return subject
