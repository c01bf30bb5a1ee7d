"""A stored card, with the state of its deliveries."""

import uuid

from hub.core import Work
from hub.usecases.triage.channels import typed
from hub.usecases.triage.phrases import CardIntake
from hub.usecases.triage.removed import is_card_removed
from mappings.card.fields import FIELDS
from mappings.errors import Code, Refusal
from mappings.text import printable
from store.triage.cards import CardVersion


def find_version(work: Work, ksm_uuid: str, version: int | None = None) -> CardVersion:
    """The latest version, unless another is named."""
    try:
        head = work.tx.cards.head(str(uuid.UUID(ksm_uuid)))
    except ValueError:
        head = None
    if head is None:
        is_removed = is_card_removed(work, printable(ksm_uuid).lower())
        why = CardIntake.REMOVED if is_removed else CardIntake.UNKNOWN_CARD
        raise Refusal(Code.UNKNOWN_CARD, why())
    if version is not None and not 1 <= version <= head.latest_version:
        raise Refusal(Code.UNKNOWN_CARD, CardIntake.UNKNOWN_VERSION(latest=head.latest_version))
    found = work.tx.cards.version(head.uuid, version or head.latest_version)
    assert found
    return found


def describe(work: Work, version: CardVersion) -> dict[str, object]:
    card = version.whole()
    deliveries = [
        {
            "channel": each.channel,
            "version": each.version,
            "state": each.state,
            "answer": each.answer,
        }
        for each in work.tx.outbox.of_subject(version.uuid)
    ]
    fields = {field.name: typed(field, card.get(field.name, "")) for field in FIELDS}
    return {**fields, "version": version.version, "deliveries": deliveries}
