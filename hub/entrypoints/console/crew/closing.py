"""Reading a card over and signing it (WF-06.09)."""

from contextlib import suppress

from hub.entrypoints.console.crew.common import (
    card_url,
    doctors_order,
    further_of,
    look_at_the_draft,
    render,
    screens_for,
    station_of,
)
from hub.entrypoints.console.framework.page import Page, found
from hub.entrypoints.console.wording.language import language
from hub.entrypoints.http.request import Reply
from hub.usecases.records import checks, closing, drafts, sharing
from mappings.errors import Refusal
from mappings.forms.medical_card import MEDICAL_CARD
from mappings.forms.treatment import procedures

screens = screens_for(lambda station: station.keeps_records)


@screens.get("/crew/orders/<id:order_id>/closing")
def form(page: Page, order_id: int) -> Reply:
    if elsewhere := look_at_the_draft(page, order_id):
        return elsewhere
    with page.hub.reading() as work:
        order, card = doctors_order(page, work, order_id)
        doctor, answers, can_send = found(page.user), drafts.answers(work, order, card), False
        with suppress(Refusal):
            can_send = bool(sharing.destination_of(work, answers))
        return render(
            page,
            work,
            "closing",
            {"to_sor": "true" if answers.get("admission") == "admitted" else ""},
            order=order,
            answers=answers,
            layout=MEDICAL_CARD,
            unfinished=checks.unfinished(answers, work.now),
            warnings=checks.warnings(work, doctor, order, card),
            procedures=procedures(answers),
            seen=closing.digest(work, doctor, order, card),
            can_send=can_send,
            key=work.tx.records.key(user_id=doctor.id),
        )


@screens.post("/crew/orders/<id:order_id>/closing", form, is_slow=True)
def sign(page: Page, order_id: int) -> Reply:
    with page.hub.reading() as work:
        doctors_order(page, work, order_id)
        is_tablet = station_of(page, work).tablet is not None
    command = closing.Closing(
        order_id=order_id,
        further=further_of(page),
        seen=page.typed.get("seen", ""),
        passphrase=page.typed.get("passphrase", ""),
        is_despite_warnings="despite" in page.typed,
        to_sor="to_sor" in page.typed,
    )
    closing.close(page.hub, page.actor, found(page.user), command, language("pl").say)
    return page.redirect("/crew" if is_tablet else card_url(order_id, command.further), "signed")
