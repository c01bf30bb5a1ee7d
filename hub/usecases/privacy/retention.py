"""Removes delivered triage cards after `ksm.keep_days`, and clears their copies.

A visit goes whole or not at all, as its later cards name its first and inherit from it.
"""

import json
import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta

from exporters import registry
from hub.core import Work, catalogue
from hub.core.audit import HUB_ITSELF, Action
from hub.usecases.triage import people
from hub.usecases.triage.phrases import CardIntake
from mappings.card import identity
from mappings.card.fields import PESEL
from mappings.card.files import read_cards
from mappings.errors import HubError
from store.triage.cards import CardVersion

_BATCH = 20
#: A shorter id, such as "17", may stand in a message for anything.
_UNMISTAKABLE = 12
_BEFORE_A_VISIT = r"""topsor_uuid["']?\s{0,9}[:=>]\W{0,12}"""


@dataclass(frozen=True)
class Batch:
    visits: list[str]
    #: The journal's entries of refused messages that name them.
    refused: list[int]


def whole_card_channels() -> list[str]:
    """A queue that got only the priority does not hold the card."""
    return [name for name, each in registry.installed().items() if not each.priority_only]


def next_batch(work: Work) -> Batch | None:
    """The slow part, which only reads."""
    if not (visits := _visits_due(work)):
        return None
    heads = (head for visit in visits for head in work.tx.cards.heads_of_visit(visit))
    versions = [version for head in heads for version in work.tx.cards.versions(head.uuid)]
    return Batch(visits, list(_refused_messages_about(work, versions, visits)))


def remove_old_cards(work: Work, batch: Batch | None = None) -> int:
    """One batch, and says how many cards that was. One found beforehand keeps the write short."""
    if not (batch := batch or next_batch(work)):
        return 0
    visits = batch.visits
    for visit in sorted(visits):
        work.tx.lock(f"visit {visit}")
    if set(_visits_due(work, visits)) != set(visits):
        return 0  # one has had news meanwhile, and the next batch will be without it

    cards = {visit: work.tx.cards.of_visit(visit) for visit in visits}
    uuids = [card.uuid for of_visit in cards.values() for card in of_visit]
    patients = [
        people.key_of(v, patient) for v in visits for patient in people.by_patient(cards[v])
    ]
    for visit, of_visit in cards.items():
        for card in of_visit:
            HUB_ITSELF.did(work, Action.CARD_REMOVED, card.uuid, f"versions={card.version}")
        HUB_ITSELF.did(work, Action.VISIT_REMOVED, visit, f"cards={len(of_visit)}")
    messages = work.tx.old_cards.clear_copies(uuids, batch.refused, CardIntake.COPY_CLEARED())
    work.tx.old_cards.remove(uuids, [*visits, *patients])
    counts = f"cards={len(uuids)} visits={len(visits)} messages={messages}"
    HUB_ITSELF.did(work, Action.RETENTION_APPLIED, catalogue.KSM_KEEP_DAYS.name, counts)
    return len(uuids)


def _visits_due(work: Work, among: Collection[str] = ()) -> list[str]:
    if not work.settings[catalogue.KSM_KEEP_DAYS]:
        return []
    limit = None if among else _BATCH
    return work.tx.old_cards.visits_due(_cutoff(work), whole_card_channels(), limit, among)


def _cutoff(work: Work) -> datetime:
    return work.now - timedelta(days=work.settings[catalogue.KSM_KEEP_DAYS])


def _refused_messages_about(
    work: Work, versions: Sequence[CardVersion], visits: Collection[str]
) -> Iterator[int]:
    """The journal often does not know whose these are, so their text is read."""
    earlier = {version.fields["topsor_uuid"] for version in versions}.difference(visits)
    names = {*visits, *(visit for visit in earlier if not work.tx.cards.heads_of_visit(visit))}
    uuids = {version.uuid for version in versions}
    # A registration names its visit only in its address. A recent one may be of a new visit.
    pesels = {identity.known(version.fields).get(PESEL, "") for version in versions} - {""}
    cutoff = _cutoff(work)
    for number, at, body in work.tx.old_cards.refused_messages():
        lowered = body.lower()
        if (
            any(uuid in lowered for uuid in uuids)
            or (at < cutoff and "ksm_" in lowered and any(pesel in body for pesel in pesels))
            or any(_names_visit(body, visit) for visit in names)
        ):
            yield number


def _names_visit(body: str, visit: str) -> bool:
    spellings = [each for each in (visit, json.dumps(visit)[1:-1]) if each in body]
    if not spellings:
        return False
    lead = r"(?<![\w/-])" if len(visit) >= _UNMISTAKABLE else _BEFORE_A_VISIT
    if any(re.search(rf"{lead}{re.escape(each)}(?![\w/-])", body) for each in spellings):
        return True
    with suppress(HubError):  # in a CSV file only the column tells
        if "topsor" in body.partition("\n")[0].lower():
            return any(
                card.values.get("topsor_uuid") == visit for card in read_cards(body.encode())
            )
    return False
