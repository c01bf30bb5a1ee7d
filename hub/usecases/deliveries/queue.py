"""What happens to a delivery: it is claimed, and then settled by the outcome of the attempt."""

import random
from collections.abc import Collection, Iterable, Iterator, Mapping
from datetime import datetime, timedelta

from exporters.protocol import Failure, Forbidden, Receipt, Rejected, TryLater, Unreachable
from hub.core import Work, outgoing_documents
from hub.core.alerts import WEBHOOK, clear_alert, raise_alert
from hub.core.audit import Action, Actor
from hub.usecases.deliveries.phrases import Delivering
from hub.usecases.triage.channels import obstacles
from mappings.phrases import NOTHING, Phrase, Terminal, joined
from mappings.text import printable
from mappings.times import local_text
from store.bookkeeping.alerts import AlertKind
from store.deliveries.outbox import OUTBOX, Delivery, DeliveryState
from store.missions.relay import LOTNISKO

#: Those that carry something other than cards.
OWN_CHANNELS = (LOTNISKO, WEBHOOK, *outgoing_documents.CHANNELS)
#: Short, so that a killed hub's deliveries are soon free. A living one keeps extending it.
LEASE = timedelta(seconds=6)

_LONGEST_PAUSE_FOR_A_CHANNEL = 20
_LONGEST_PAUSE_FOR_A_CARD = 300
_ATTEMPTS_BEFORE_IT_MAKES_WAY = 3


def back_off(failures: int, longest: float) -> timedelta:
    """1 s, 2 s, 4 s and so on, each shortened by up to half so that retries do not bunch."""
    return timedelta(seconds=min(2 ** min(failures - 1, 20), longest) * random.uniform(0.5, 1))


def is_worth_claiming(work: Work, channel: str) -> bool:
    outage = work.tx.outbox.outage(channel)
    if outage and outage.retry_at > work.now:
        return False
    return work.tx.outbox.next_due(channel, work.now) is not None


def claim(work: Work, channel: str) -> Delivery | None:
    work.tx.lock_channel(channel)
    outage = work.tx.outbox.outage(channel)
    if outage and outage.retry_at > work.now:
        return None
    outbox, delivery = work.tx.outbox, None
    if _first_try_is_due_again(work, channel) and (other := outbox.least_tried(channel, work.now)):
        delivery = outbox.next_due(channel, work.now, claim=True, only=other)
    delivery = delivery or outbox.next_due(channel, work.now, claim=True)
    if delivery:
        delivery.leased_until = work.now + LEASE
        delivery.attempts += 1
        if outage:
            outage.retry_at = work.now + LEASE  # one probe at a time
    return delivery


def settle(
    work: Work, delivery: Delivery, result: Receipt | Failure, *, replaces_sequence: bool
) -> bool:
    """Returns whether this is news, and not the same trouble as last time."""
    delivery.leased_until = None
    if isinstance(result, Receipt):
        _arrived(work, delivery, result, replaces_sequence=replaces_sequence)
        return True
    if delivery.finished_at:
        return False  # our lease ran out, and another sender has finished it

    channel, earlier_problem = delivery.channel, delivery.problem
    if isinstance(result, Forbidden):
        result = _whose_fault(work, delivery, result)
    delivery.problem, delivery.answer = result.phrase.masked(printable), result.answer
    if isinstance(result, Forbidden):
        return _channel_is_forbidden(work, delivery)
    if isinstance(result, Unreachable):
        return _channel_is_down(work, channel, delivery.problem)
    _channel_is_up(work, channel)
    if isinstance(result, Rejected):
        _park(work, delivery)
        return True
    delivery.due_at = work.now + back_off(delivery.attempts, _LONGEST_PAUSE_FOR_A_CARD)
    return delivery.problem != earlier_problem


def _arrived(work: Work, delivery: Delivery, receipt: Receipt, *, replaces_sequence: bool) -> None:
    _channel_is_up(work, delivery.channel)
    delivery.state, delivery.finished_at = DeliveryState.DELIVERED, work.now
    delivery.problem, delivery.answer = NOTHING, receipt.answer.strip() or str(receipt.note)
    work.tx.outbox.supersede_earlier(delivery, work.now, whole_sequence=replaces_sequence)
    if not work.tx.outbox.count_parked(delivery.channel):
        clear_alert(work, AlertKind.DELIVERIES_PARKED, delivery.channel)


def _park(work: Work, delivery: Delivery) -> None:
    channel, delivery.state = delivery.channel, DeliveryState.PARKED
    message = joined([Delivering.PARKED(channel=channel), Terminal.MEND_AND_RETRY()])
    raise_alert(work, AlertKind.DELIVERIES_PARKED, channel, message)


def _channel_is_up(work: Work, channel: str) -> None:
    work.tx.outbox.end_outage(channel)
    clear_alert(work, AlertKind.CHANNEL_DOWN, channel)


def _whose_fault(work: Work, delivery: Delivery, failure: Forbidden) -> Failure:
    """The channel's, unless a later delivery has arrived and this one is forbidden again."""
    outbox = work.tx.outbox
    singled_out = joined([failure.phrase, Delivering.SINGLED_OUT()])
    is_again = delivery.problem in (printable(failure.phrase), printable(singled_out))
    if not is_again or outbox.outage(delivery.channel) or not outbox.is_overtaken(delivery):
        return failure
    # Parking needs a person, so it is only for the sake of the visit's later cards.
    is_tried_enough = delivery.attempts >= _ATTEMPTS_BEFORE_IT_MAKES_WAY
    kind = Rejected if is_tried_enough and outbox.holds_up_its_sequence(delivery) else TryLater
    return kind(singled_out, failure.answer)


def _channel_is_forbidden(work: Work, delivery: Delivery) -> bool:
    """Each probe is two tries: the oldest delivery, so that recovery keeps the order, and another.

    The first waits out the outage's pause by itself, which lets the second go at once.
    """
    channel = delivery.channel
    first_is_due_at = _first_try_is_due_again(work, channel)
    is_news = not first_is_due_at and _channel_is_down(work, channel, delivery.problem)
    outage = work.tx.outbox.outage(channel)
    assert outage
    if first_is_due_at:
        outage.retry_at = first_is_due_at
    else:
        delivery.due_at, outage.retry_at = outage.retry_at, work.now
    return is_news


def _first_try_is_due_again(work: Work, channel: str) -> datetime | None:
    outage = work.tx.outbox.outage(channel)
    return work.tx.outbox.put_off_until(channel, outage.problem, work.now) if outage else None


def _channel_is_down(work: Work, channel: str, problem: Phrase) -> bool:
    outage = work.tx.outbox.outage(channel)
    is_news = outage is None or outage.problem != problem
    failures = outage.failures + 1 if outage else 1
    retry_at = work.now + back_off(failures, _LONGEST_PAUSE_FOR_A_CHANNEL)
    work.tx.outbox.record_outage(channel, problem, failures, retry_at)
    message = joined([Delivering.CHANNEL_DOWN(channel=channel), problem])
    raise_alert(work, AlertKind.CHANNEL_DOWN, channel, message)
    return is_news


def retry(work: Work, by: Actor, ids: Collection[int] = (), channel: str | None = None) -> int:
    count = work.tx.outbox.retry(work.now, ids, channel)
    only = work.tx.outbox.get(*ids) if len(ids) == 1 else None
    by.did(work, Action.DELIVERY_RETRIED, only.subject if only else "", f"count={count}")
    work.tx.outbox.retry_outages(work.now)
    work.tx.announce(OUTBOX)
    return count


def reasons(work: Work, deliveries: Iterable[Delivery]) -> dict[int, Phrase]:
    """Why each has not arrived, by id."""
    in_the_way = _obstacles(work)
    return {each.id: _reason(each, in_the_way) for each in deliveries if not each.finished_at}


def described(work: Work, deliveries: Iterable[Delivery]) -> Iterator[dict[str, str | int]]:
    in_the_way = _obstacles(work)
    for delivery in deliveries:
        reason = "" if delivery.finished_at else _reason(delivery, in_the_way)
        yield {
            "id": delivery.id,
            "channel": delivery.channel,
            "state": delivery.state,
            "subject": delivery.subject,
            "version": delivery.version,
            "since": local_text(delivery.created_at),
            "attempts": delivery.attempts,
            "reason": reason,
            "answer": delivery.answer if reason in ("", delivery.problem) else "",
        }


def _obstacles(work: Work) -> dict[str, Phrase]:
    waiting = {line.channel for line in work.tx.lines.oldest_waiting()}
    return obstacles(work, waiting - set(OWN_CHANNELS))


def _reason(delivery: Delivery, in_the_way: Mapping[str, Phrase]) -> Phrase:
    if delivery.state is DeliveryState.HELD:
        return Delivering.HELD()
    if delivery.state is DeliveryState.DEFERRED:
        return Delivering.DEFERRED()
    if delivery.state is DeliveryState.WAITING and delivery.channel in in_the_way:
        return in_the_way[delivery.channel]
    return delivery.problem or Delivering.QUEUED()
