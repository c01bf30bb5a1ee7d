"""Exporting a range of dates again, without holding up new cards.

The outbox is worked off in order, so a year's cards put into it would stand before today's. They
are stored as deferred deliveries instead, and each joins the queue when that is nearly empty.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta

from exporters import Exporter
from hub.core import Hub, Work
from hub.core.audit import Action, Actor
from hub.usecases.triage import channels, people
from mappings.errors import HubError
from mappings.phrases import Phrases
from mappings.times import WARSAW
from store.deliveries.outbox import OUTBOX, Delivery, DeliveryState
from store.triage.cards import CardHead

_CARDS_A_WRITE = 200
#: Enough to keep the senders busy. A new card has no more than these before it.
_MOST_IN_THE_QUEUE = 4


class ExportAgain(Phrases):
    BACKWARDS = "The last day is before the first."
    CHANNEL_OFF = "Choose a channel that is on."


class LeftOut(Phrases):
    ON_ITS_WAY = "Already queued on this channel"
    PARKED = "Rejected, and waiting to be retried"
    UNREGISTERED = "The patient is not registered, and ksm.export_unregistered is false"
    OUTDATED = "Another card sets the visit's priority"


@dataclass
class Outcome:
    queued: int = 0
    left_out: Counter[LeftOut] = field(default_factory=Counter)


def queue_range(hub: Hub, by: Actor, channel: str, first: date, last: date) -> Outcome:
    """Every card with a version saved on those days. If it is cut off, it can be repeated."""
    if last < first:
        raise HubError(ExportAgain.BACKWARDS())
    since, until = (datetime.combine(day, time(), WARSAW) for day in (first, last + timedelta(1)))
    with hub.reading() as work:
        exporter = channels.switched_on(work.settings).get(channel)
        if exporter is None:
            raise HubError(ExportAgain.CHANNEL_OFF())
        ids = work.tx.deferred.cards_saved(since, until)
    days, outcome = f"{first}/{last}", Outcome()
    with hub.writing() as work:  # first, so that no card leaves unaudited
        by.did(work, Action.EXPORTED_AGAIN, days, f"{channel} cards={len(ids)}")
    for start in range(0, len(ids), _CARDS_A_WRITE):
        _queue_some(hub, channel, exporter, ids[start : start + _CARDS_A_WRITE], outcome)
    with hub.writing() as work:
        counts = f"queued={outcome.queued} left_out={outcome.left_out.total()}"
        by.did(work, Action.EXPORTED_AGAIN, days, f"{channel} {counts}")
    return outcome


def _queue_some(
    hub: Hub, channel: str, exporter: type[Exporter], ids: Sequence[int], outcome: Outcome
) -> None:
    with hub.reading() as work:
        heads = work.tx.deferred.heads(ids)
        reasons = {head.uuid: _why_not_wanted(work, exporter, head) for head in heads}
    with hub.writing() as work:
        work.tx.lock(f"export again {channel}")  # the button may be pressed twice
        unfinished = work.tx.deferred.unfinished(channel, reasons)
        for head in heads:
            reasons[head.uuid] = reasons[head.uuid] or _why_needless(
                head, unfinished.get(head.uuid)
            )
        wanted = [head for head in heads if not reasons[head.uuid]]
        work.tx.deferred.add(channel, wanted, work.now)
        work.tx.announce(OUTBOX)
    outcome.queued += len(wanted)
    outcome.left_out.update(filter(None, reasons.values()))


def _why_not_wanted(work: Work, exporter: type[Exporter], head: CardHead) -> LeftOut | None:
    if exporter.priority_only:
        leading = people.leading_card(work, head.visit)
        if leading is None or leading.uuid != head.uuid:
            return LeftOut.OUTDATED
    return LeftOut.UNREGISTERED if channels.must_be_held(work, exporter, head.uuid) else None


def _why_needless(head: CardHead, unfinished: Delivery | None) -> LeftOut | None:
    if unfinished is None:
        return None
    if unfinished.version < head.latest_version and unfinished.state is not DeliveryState.DEFERRED:
        return None
    return LeftOut.PARKED if unfinished.state is DeliveryState.PARKED else LeftOut.ON_ITS_WAY


def top_up(hub: Hub, channel: str) -> bool:
    """Moves deferred cards into the channel's queue while that is short. Says whether any moved."""
    has_moved = False
    while True:
        with hub.reading() as work:
            oldest = work.tx.deferred.oldest(channel)
            if oldest is None or work.tx.deferred.are_waiting(channel, _MOST_IN_THE_QUEUE):
                return has_moved
        with hub.writing() as work:  # one each: locking two visits could deadlock
            if channel not in channels.switched_on(work.settings):
                return has_moved
            if head := work.tx.cards.head(oldest.subject):
                work.tx.lock(f"visit {head.visit}")  # before the delivery, as a new version does
            if work.tx.deferred.remove([oldest.id]):
                # Afresh, as the card may have been corrected or outranked meanwhile.
                channels.queue_again(work, oldest.subject, channel)
        has_moved = True


def call_off(hub: Hub, by: Actor, channel: str) -> int:
    """Drops the cards that have not joined the queue yet, and says how many."""
    count = 0
    while True:
        with hub.reading() as work:
            ids = work.tx.deferred.first_ids(channel, _CARDS_A_WRITE)
        with hub.writing() as work:
            if not ids:
                by.did(work, Action.EXPORT_CALLED_OFF, channel, f"count={count}")
                return count
            count += work.tx.deferred.remove(ids)
            work.tx.announce(OUTBOX)
