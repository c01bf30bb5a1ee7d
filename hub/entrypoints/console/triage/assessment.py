"""The card's form, for a first triage and for a retriage."""

import json
from typing import NoReturn
from uuid import NAMESPACE_URL, uuid4, uuid5

from hub.core.audit import Action
from hub.entrypoints.console.framework.page import Page, found
from hub.entrypoints.console.framework.screens import Screens
from hub.entrypoints.console.triage import readings
from hub.entrypoints.console.triage.common import (
    SCALES,
    VITAL_SIGNS,
    as_call,
    find_card,
    render,
    typed_fields,
)
from hub.entrypoints.console.triage.handed_over import arrival_of, refuse_once_if_there_is_news
from hub.entrypoints.http.request import Reply
from hub.usecases.access.modules import Module
from hub.usecases.records.arrivals import Arrival
from hub.usecases.triage import intake, monitors, people, vitals, waiting_list
from hub.usecases.triage.phrases import Nurse
from hub.usecases.triage.revisions import Assessment, Overtaken
from mappings.card.fields import REGISTRATION, SAMPLE, Card
from mappings.card.files import TypedCard
from mappings.card.values import InvalidCard, read_values
from mappings.errors import HubError
from mappings.phrases import Phrase
from store.triage.cards import CardVersion

screens = Screens(Module.TRIAGE)

_ASSESSED = (*SAMPLE, *VITAL_SIGNS, *SCALES, vitals.ECG, "ksm_prio", "ksm_numerek")
_COPIED = (*SAMPLE, "ksm_numerek")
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
    arrival = arrival_of(page)
    earlier = _earlier(page, uuid or _card_of(arrival))
    if arrival and earlier and not page.error:
        return page.redirect(f"/triage/cards/{earlier.uuid}")
    values = {"ksm_uuid": str(uuid4())}
    if earlier:
        # The interview carries over. What is measured, and the priority, must be found anew.
        values |= {name: earlier.fields.get(name, "") for name in _COPIED}
        values |= {"earlier": earlier.uuid, "patient": _whose(earlier)}
    elif page.asked("arrival") and not page.error:
        values = found(arrival).card
        page.saw(Action.VIEWED_RECORD, found(arrival).order.number)
    return _show(page, earlier, values)


@screens.post("/triage/new", form)
@screens.post("/triage/cards/<uuid>/retriage", form)
def submit(page: Page, uuid: str | None = None) -> Reply:
    arrival = arrival_of(page)
    uuid = uuid or _card_of(arrival)
    earlier = _earlier(page, uuid)
    if "read_monitor" in page.typed:
        return _read_monitor(page, earlier)
    card = _typed_card(page, earlier)
    is_arrivals = arrival is not None and card["ksm_uuid"] == arrival.ksm_uuid
    if not _is_saved_already(page, card, earlier if is_arrivals else None):
        if arrival and not earlier:
            refuse_once_if_there_is_news(page, arrival)
        with page.hub.reading() as work:
            readings.refuse_once_if_doubtful(work, page.typed, _patient(page, earlier))
        assessment = Assessment()
        if earlier:
            _refuse_once_if_outdated(page, earlier)
            copied = [name for name in _COPIED if name in card and not _is_retyped(page, name)]
            assessment = Assessment(earlier.uuid, copied)
        try:
            intake.receive_card(page.hub, TypedCard(card), as_call(page, "card", card), assessment)
        except Overtaken:
            if not earlier:
                raise InvalidCard({"topsor_uuid": Nurse.VISIT_TAKEN()}) from None
            _refuse_once(page, found(_earlier(page, uuid)), Nurse.ASSESSED_MEANWHILE())
    return page.redirect(f"/triage/cards/{card['ksm_uuid']}", "card")


def _card_of(arrival: Arrival | None) -> str | None:
    """If another nurse has triaged the team's patient meanwhile, this form becomes a retriage."""
    return arrival.ksm_uuid if arrival and arrival.is_triaged else None


def _earlier(page: Page, uuid: str | None) -> CardVersion | None:
    if uuid is None:
        return None
    with page.hub.reading() as work:
        card = waiting_list.patient_of(work, find_card(work, uuid)).card
    page.saw(Action.VIEWED_CARD, card.uuid)
    return card


def _show(page: Page, earlier: CardVersion | None, values: Card, **read: object) -> Reply:
    with page.hub.reading() as work:
        devices = work.tx.monitors.titles()
    unread: dict[str, object] = {"offer": None, "monitor": None, "left_out": [], "unconfirmed": ""}
    return render(page, "assessment", values, earlier=earlier, devices=devices, **unread | read)


def _read_monitor(page: Page, earlier: CardVersion | None) -> Reply:
    name = page.typed.get("device", "")
    if not name:
        return _show(page, earlier, page.typed, offer=vitals.Offer())
    page.saw(Action.READ_MONITOR, name)
    with page.hub.reading() as work:
        offer, device = vitals.offer(work, name), work.tx.monitors.device(name=name)
        sides = offer.patient, offer.person, _patient(page, earlier)
        pairing = readings.pairing(*sides)
        is_withheld = vitals.may_be_anothers(*sides) and page.typed["read_monitor"] != pairing
        if is_withheld:
            offer = vitals.Offer(patient=offer.patient, person=offer.person)
        values = readings.filled_in(work, page.typed, offer)
    if is_withheld:
        return _show(page, earlier, values, offer=offer, unconfirmed=pairing)
    left_out = monitors.left_out(device) if device else []
    return _show(page, earlier, values, offer=offer, monitor=device, left_out=left_out)


def _patient(page: Page, earlier: CardVersion | None) -> Card:
    typed = typed_fields(page, *REGISTRATION, "topsor_uuid", "ksm_numerek")
    return (earlier.fields if earlier else {}) | read_values(typed, page.hub.clock())[0]


def _typed_card(page: Page, earlier: CardVersion | None) -> Card:
    uuid = read_values({"ksm_uuid": page.typed.get("ksm_uuid", "")}, page.hub.clock())[0]
    card = {"ksm_uuid": str(uuid4())} | uuid
    if earlier:
        card |= typed_fields(page, *_ASSESSED) | {"topsor_uuid": earlier.fields["topsor_uuid"]}
    else:
        card["topsor_uuid"] = str(uuid5(NAMESPACE_URL, card["ksm_uuid"]))
        card |= typed_fields(page, *_ASSESSED, *REGISTRATION, "topsor_uuid")
    profile = found(page.user).profile or {"last_name": page.actor.login}
    return card | {name: profile[key] for name, key in _NURSE.items() if key in profile}


def _refuse_once_if_outdated(page: Page, earlier: CardVersion) -> None:
    if page.typed.get("patient") not in (None, _whose(earlier)):
        _refuse_once(page, earlier, Nurse.CHECK_WHOSE())
    if page.typed.get("earlier") not in (None, earlier.uuid):
        _refuse_once(page, earlier, Nurse.ASSESSED_MEANWHILE())
    shown = page.shown or {}
    if any(shown[name] != earlier.fields.get(name, "") for name in _COPIED if name in shown):
        _refuse_once(page, earlier, Nurse.CORRECTED_MEANWHILE())


def _refuse_once(page: Page, newer: CardVersion, why: Phrase) -> NoReturn:
    """The form comes back with whatever the other nurse learnt, where this one typed nothing."""
    copies = {name: newer.fields.get(name, "") for name in _COPIED}
    page.typed.update({n: text for n, text in copies.items() if not _is_retyped(page, n)})
    page.typed.update(earlier=newer.uuid, patient=_whose(newer))
    page.typed["shown"] = json.dumps(copies)
    raise HubError(why)


def _whose(card: CardVersion) -> str:
    return people.key_of(card.fields["topsor_uuid"], card.notes.patient if card.notes else "")


def _is_retyped(page: Page, name: str) -> bool:
    """A browser changes a text's line ends by itself."""
    shown = page.shown
    return shown is None or shown.get(name, "").split() != page.typed.get(name, "").split()


def _is_saved_already(page: Page, card: Card, anothers: CardVersion | None) -> bool:
    """A second touch is the same card. A form reached by Back must not overwrite that card."""
    with page.hub.reading() as work:
        first = work.tx.cards.version(card["ksm_uuid"], 1)
        if first is None:
            return False
        read, problems = read_values(card, work.now)
        if not problems and read.items() <= first.whole().items():
            return True
    page.typed["ksm_uuid"] = str(uuid4())
    if anothers:
        _refuse_once(page, anothers, Nurse.ASSESSED_MEANWHILE())
    raise HubError(Nurse.SAVED_BEFORE())
