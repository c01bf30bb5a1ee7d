"""The leader's rounds: is anything waiting too long, and is anything old enough to go?"""

import time
from datetime import timedelta

from hub.core import Hub, Work, catalogue, numbering
from hub.core.alerts import WEBHOOK, clear_alert, raise_alert
from hub.core.background import Loop
from hub.core.configuration import SETTINGS_CHANGED
from hub.usecases.coordination.fleet import watch_crews
from hub.usecases.deliveries.phrases import Delivering
from hub.usecases.incidents.closing import close_the_finished
from hub.usecases.privacy import retention
from mappings.phrases import Phrase, Terminal, joined
from store.bookkeeping.alerts import AlertKind

_FAILURES_WORTH_AN_ALERT = 3
_BATCH = 500
_SECONDS_BETWEEN_ROUNDS = _SECONDS_BETWEEN_PRUNINGS = 60
#: Lets other writers in between two batches.
_SECONDS_BETWEEN_BATCHES = 0.1


class Housekeeper(Loop):
    def __init__(self, hub: Hub) -> None:
        super().__init__("housekeeping", pause=1)
        self._hub = hub
        self._prune_at = self._round_at = 0.0
        hub.database.listen(self._prune_soon, SETTINGS_CHANGED)

    def _prune_soon(self, topic: str) -> None:
        self._prune_at = 0.0

    def step(self) -> bool:
        if not self._hub.database.leadership.is_mine():
            return False
        numbering.watch_for_failover(self._hub)
        watch_deliveries(self._hub)
        if time.monotonic() >= self._round_at:  # also through a long pruning
            self._round_at = time.monotonic() + _SECONDS_BETWEEN_ROUNDS
            close_the_finished(self._hub)
            watch_crews(self._hub)
        if time.monotonic() < self._prune_at:
            return False
        if prune_a_batch(self._hub) + remove_a_batch_of_cards(self._hub):
            return not self.stopping.wait(_SECONDS_BETWEEN_BATCHES)
        self._prune_at = time.monotonic() + _SECONDS_BETWEEN_PRUNINGS
        return False


def prune_a_batch(hub: Hub) -> int:
    with hub.writing() as work:
        before = work.now - timedelta(days=work.settings[catalogue.JOURNAL_KEEP_DAYS])
        days = max(
            work.settings[catalogue.COORDINATOR_KEEP_DAYS],
            work.settings[catalogue.COORDINATOR_WINDOW_DAYS],
        )
        reports = work.tx.retention.prune_ground_reports(work.now - timedelta(days=days), _BATCH)
        return reports + work.tx.retention.prune(before, _BATCH, retention.whole_card_channels())


def remove_a_batch_of_cards(hub: Hub) -> int:
    with hub.reading() as work:
        batch = retention.next_batch(work)
    if batch is None:
        return 0
    with hub.writing() as work:
        return retention.remove_old_cards(work, batch)


def watch_deliveries(hub: Hub) -> None:
    with hub.reading() as work:
        late = _late_channels(work)
        known = {alert.subject for alert in work.tx.alerts.open_of(AlertKind.DELIVERIES_LATE)}
    if late.keys() == known:
        return
    with hub.writing() as work:
        for channel in late.keys() - known:
            message = joined([late[channel], Terminal.SEE(command="outbox list")])
            raise_alert(work, AlertKind.DELIVERIES_LATE, channel, message)
        for channel in known - late.keys():
            clear_alert(work, AlertKind.DELIVERIES_LATE, channel)


def _late_channels(work: Work) -> dict[str, Phrase]:
    """Each with what is the matter with its oldest waiting delivery."""
    limit = work.settings[catalogue.ALERTS_WAITING_SECONDS]
    down = {outage.channel for outage in work.tx.outbox.outages()}  # those have an alert already
    late = {}
    for channel, oldest in work.tx.outbox.oldest_waiting().items():
        if work.now - oldest.created_at > timedelta(seconds=limit):
            late[channel] = Delivering.LATE(channel=channel, seconds=limit)
        elif oldest.attempts >= _FAILURES_WORTH_AN_ALERT and oldest.problem and channel not in down:
            problem = oldest.problem  # a plug-in's may lack its full stop
            sentence = Phrase(f"{problem.rstrip('.')}.", problem.code, problem.parameters)
            late[channel] = joined([Delivering.KEEPS_FAILING(channel=channel), sentence])
    late.pop(WEBHOOK, None)
    return late
