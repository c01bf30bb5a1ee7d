"""Queues a document for another system, in the transaction that made it."""

import base64
from collections.abc import Mapping

from hub.core.hub import Work
from store.deliveries.outbox import OUTBOX, DeliveryState
from store.deliveries.outgoing_documents import OutgoingDocument
from store.units.scope import EVERY_UNIT

MAIL, SOR, PHARMACY = CHANNELS = ("mail", "sor", "pharmacy")
#: In place of a state, where the delivery was pruned and may have been superseded.
FORGOTTEN = "forgotten"


def post(
    work: Work,
    channel: str,
    subject: str,
    address: str,
    fields: Mapping[str, object],
    pdf: bytes = b"",
) -> None:
    """Documents of one subject go in order."""
    document = OutgoingDocument(
        channel=channel,
        subject=subject,
        created_at=work.now,
        address=address,
        fields=dict(fields),
        pdf=base64.b64encode(pdf).decode(),
    )
    work.tx.add(document)
    work.tx.outbox.add(channel, subject, subject, document.id, work.now)
    work.tx.announce(OUTBOX)


def progress(work: Work, subject: str) -> list[tuple[OutgoingDocument, str]]:
    """Each with its delivery's state, whichever unit's outbox it went by."""
    with work.within(EVERY_UNIT) as everyones:
        deliveries = everyones.tx.outbox.of_subject(subject)
        posted = everyones.tx.outgoing_documents.about(subject)
    states = {each.version: str(each.state) for each in deliveries}
    if posted:  # only finished deliveries are pruned, and nothing can have superseded the last
        states.setdefault(posted[-1].id, DeliveryState.DELIVERED)
    return [(each, states.get(each.id, FORGOTTEN)) for each in posted]
