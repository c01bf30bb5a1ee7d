"""Saying who the patient is, after the triage."""

from hub.access.modules import Module
from hub.console.page import Page
from hub.console.screens import Screens
from hub.console.triage.common import (
    as_call,
    find_card,
    render,
    typed_fields,
)
from hub.core.audit import Action
from hub.triage import intake
from hub.web.request import Reply
from mappings.card.fields import REGISTRATION
from mappings.card.files import TypedCard
from mappings.card.values import InvalidCard

screens = Screens(Module.TRIAGE)


@screens.get("/triage/cards/<uuid>/registration")
def form(page: Page, uuid: str) -> Reply:
    with page.hub.reading() as work:
        card = find_card(work, uuid)
    page.saw(Action.VIEWED_CARD, card.uuid)
    known = {name: card.fields[name] for name in REGISTRATION if name in card.fields}
    return render(page, "registration", known, card=card)


@screens.post("/triage/cards/<uuid>/registration", form)
def register(page: Page, uuid: str) -> Reply:
    with page.hub.reading() as work:
        card = find_card(work, uuid)
    changed = [name for name in REGISTRATION if page.has_changed(name)]
    given = typed_fields(page, *changed)
    # Leaving it would look like a correction that worked.
    if emptied := [n for n in changed if n in card.fields and n in page.typed.keys() - given]:
        raise InvalidCard(dict.fromkeys(emptied, "can be corrected, but not erased"))
    if not given:
        return page.redirect(f"/triage/cards/{card.uuid}")
    call = as_call(page, "registration", given)
    intake.register_patient(page.hub, card.fields["topsor_uuid"], TypedCard(given), call)
    return page.redirect(f"/triage/cards/{card.uuid}", "registered")
