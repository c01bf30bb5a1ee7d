"""The card's form, for a first triage and for a retriage."""

import json
from contextlib import suppress
from typing import NoReturn
from uuid import NAMESPACE_URL, uuid4, uuid5

from hub.access.modules import Module
from hub.console.page import Page, found
from hub.console.screens import Screens
from hub.console.triage.common import (
    SAMPLE,
    SCALES,
    VITAL_SIGNS,
    as_call,
    find_card,
    render,
    typed_fields,
)
from hub.core.audit import Action
from hub.triage import intake, vitals, waiting_list
from hub.web.request import Reply
from mappings.card.fields import REGISTRATION, Card
from mappings.card.files import TypedCard
from mappings.card.values import InvalidCard, read_values
from mappings.errors import HubError
from store.cards import CardVersion

screens = Screens(Module.TRIAGE)

_ASSESSED = (*SAMPLE, *VITAL_SIGNS, *SCALES, vitals.ECG, "ksm_prio", "ksm_numerek")
_PRESSURES = VITAL_SIGNS[:3]
_NURSE = {
    "ksm_per_imie": "first_name",
    "ksm_per_nazwisko": "last_name",
    "ksm_per_tytul": "title",
    "ksm_per_specjalizacja": "specialisation",
    "ksm_per_nr": "licence",
}


@screens.get("/triage/new")
@screens.get("/triage/cards/<uuid>/retriage")
def form(page: Page, uuid: str | None = None) -> Reply:
    earlier = _earlier(page, uuid)
    values = {"ksm_uuid": str(uuid4())}
    if earlier:
        # The interview carries over. What is measured, and the priority, must be found anew.
        values |= {name: earlier.fields.get(name, "") for name in (*SAMPLE, "ksm_numerek")}
        values["earlier"] = earlier.uuid
    return _show(page, earlier, values, None)


@screens.post("/triage/new", form)
@screens.post("/triage/cards/<uuid>/retriage", form)
def submit(page: Page, uuid: str | None = None) -> Reply:
    earlier = _earlier(page, uuid)
    if "read_monitor" in page.typed:
        return _read_monitor(page, earlier)
    card = _typed_card(page, earlier)
    if not _is_saved_already(page, card):
        if earlier and page.typed.get("earlier", earlier.uuid) != earlier.uuid:
            _refuse_once(page, earlier)
        intake.receive_card(page.hub, TypedCard(card), as_call(page, "card", card))
    return page.redirect(f"/triage/cards/{card['ksm_uuid']}", "card")


def _earlier(page: Page, uuid: str | None) -> CardVersion | None:
    if uuid is None:
        return None
    with page.hub.reading() as work:
        card = waiting_list.patient_of(work, find_card(work, uuid).fields["topsor_uuid"]).card
    page.saw(Action.VIEWED_CARD, card.uuid)
    return card


def _show(
    page: Page, earlier: CardVersion | None, values: Card, offer: vitals.Offer | None
) -> Reply:
    with page.hub.reading() as work:
        devices = work.tx.monitors.devices()
    return render(page, "assessment", values, earlier=earlier, devices=devices, offer=offer)


def _read_monitor(page: Page, earlier: CardVersion | None) -> Reply:
    device = page.typed.get("device", "")
    if not device:
        return _show(page, earlier, page.typed, vitals.Offer())
    page.saw(Action.READ_MONITOR, device)
    with page.hub.reading() as work:
        offer = vitals.offer(work, device)
    # What the last reading filled in goes: it may have been the wrong patient's monitor.
    values = page.typed | {vitals.ECG: ""}
    with suppress(ValueError, AttributeError, RecursionError):
        filled = json.loads(page.typed.get("filled", ""))
        values |= {n: "" for n in VITAL_SIGNS if n in filled and values.get(n) == filled.get(n)}
    if offer.values.keys() & set(_PRESSURES):  # never half of one measurement and half of another
        values |= dict.fromkeys(_PRESSURES, "")
    numbers = {name: value for name, value in offer.values.items() if name in VITAL_SIGNS}
    return _show(page, earlier, values | offer.values | {"filled": json.dumps(numbers)}, offer)


def _typed_card(page: Page, earlier: CardVersion | None) -> Card:
    uuid = read_values({"ksm_uuid": page.typed.get("ksm_uuid", "")}, page.hub.clock())[0]
    card = {"ksm_uuid": str(uuid4())} | uuid
    if earlier:
        card |= typed_fields(page, *_ASSESSED) | {"topsor_uuid": earlier.fields["topsor_uuid"]}
    else:
        card["topsor_uuid"] = str(uuid5(NAMESPACE_URL, card["ksm_uuid"]))
        card |= typed_fields(page, *_ASSESSED, *REGISTRATION, "topsor_uuid")
        with page.hub.reading() as work:
            others = work.tx.cards.heads_of_visit(card["topsor_uuid"].strip())
            if others and others[0].uuid != card["ksm_uuid"]:
                raise InvalidCard({"topsor_uuid": "has a card already: open it for a retriage"})
    profile = found(page.user).profile or {"last_name": page.actor.login}
    return card | {name: profile[key] for name, key in _NURSE.items() if key in profile}


def _refuse_once(page: Page, newer: CardVersion) -> NoReturn:
    """The form comes back with whatever the other nurse learnt, where this one typed nothing."""
    learnt = {name: newer.fields.get(name, "") for name in SAMPLE if not page.has_changed(name)}
    page.typed.update(learnt, earlier=newer.uuid)
    raise HubError(
        "Someone has assessed this patient since you opened the form. Check their priority below, "
        "and save again if yours should stand."
    )


def _is_saved_already(page: Page, card: Card) -> bool:
    """A second touch is the same card. A form reached by Back must not overwrite that card."""
    with page.hub.reading() as work:
        first = work.tx.cards.version(card["ksm_uuid"], 1)
        if first is None:
            return False
        read, problems = read_values(card, work.now)
        if not problems and read.items() <= first.whole().items():
            return True
    page.typed["ksm_uuid"] = str(uuid4())
    raise HubError("This form was saved before, with other values. Save again to make a new card.")
