"""What the triage screens share: the card's parts, and the way to its use cases."""

import json
from collections.abc import Mapping

from werkzeug.exceptions import NotFound

from hub.core import Work
from hub.core.journal import IncomingCall
from hub.entrypoints.console.framework.page import Page
from hub.entrypoints.console.wording.card_labels import CARD_CHOICES, CARD_LABELS
from hub.entrypoints.http.request import Reply
from hub.usecases.triage import lookup
from hub.usecases.triage.phrases import CardIntake
from mappings.card.fields import BY_NAME, PRIORITIES, REGISTRATION, SAMPLE, Card
from mappings.card.values import facts_in_pesel
from mappings.errors import Refusal
from store.triage.cards import CardVersion

VITAL_SIGNS = (
    "ksm_cisnienie_skurczowe",
    "ksm_cisnienie_rozkurczowe",
    "ksm_cisnienie_srednie",
    "ksm_sat",
    "ksm_hr",
    "ksm_pr",
    "ksm_rr",
    "ksm_temp",
)
SCALES = ("ksm_avpu", "ksm_bol", "ksm_tlenoterapia")

_CARD = {
    "SAMPLE": SAMPLE,
    "VITAL_SIGNS": VITAL_SIGNS,
    "SCALES": SCALES,
    "REGISTRATION": REGISTRATION,
    "FIELDS": BY_NAME,
    "LABELS": CARD_LABELS,
    "CHOICES": CARD_CHOICES,
    "PRIORITIES": PRIORITIES,
}


def render(page: Page, template: str, values: Mapping[str, str], **context: object) -> Reply:
    return page.render(f"triage/{template}.html", values, 200, ksm=_CARD, **context)


def find_card(work: Work, uuid: str, version: int | None = None) -> CardVersion:
    try:
        return lookup.find_version(work, uuid, version)
    except Refusal as refusal:
        if refusal.phrase.code == CardIntake.REMOVED.code:
            raise
        raise NotFound from None


def typed_fields(page: Page, *names: str) -> Card:
    given = {name: page.typed[name] for name in names if page.typed.get(name, "").strip()}
    return facts_in_pesel(given.get("ksm_pac_pesel", "")) | given


def as_call(page: Page, operation: str, card: Card) -> IncomingCall:
    """The journal has what came through this route as it has any other's."""
    body = json.dumps(card, ensure_ascii=False, indent=1).encode()
    party, correlation = page.actor.login, page.browser.correlation_id
    return IncomingCall("/triage", body, page.address, operation, party, id=correlation)
