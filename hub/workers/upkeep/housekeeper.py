"""The leader's rounds: is anything waiting too long, and is anything old enough to go?"""

import time
from datetime import timedelta

from hub.core import EVERY_UNIT, Hub, catalogue, numbering
from hub.core.background import Loop
from hub.core.configuration import SETTINGS_CHANGED
from hub.usecases.coordination.fleet import watch_crews
from hub.usecases.incidents.closing import close_the_finished
from hub.usecases.privacy import retention
from hub.workers.upkeep.lateness import watch_deliveries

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
    with hub.of(EVERY_UNIT).writing() as work:
        before = work.now - timedelta(days=work.settings[catalogue.JOURNAL_KEEP_DAYS])
        days = max(
            work.settings[catalogue.COORDINATOR_KEEP_DAYS],
            work.settings[catalogue.COORDINATOR_WINDOW_DAYS],
        )
        reports = work.tx.retention.prune_ground_reports(work.now - timedelta(days=days), _BATCH)
        return reports + work.tx.retention.prune(before, _BATCH, retention.whole_card_channels())


def remove_a_batch_of_cards(hub: Hub) -> int:
    """One batch for each unit that has a retention period."""
    with hub.reading() as work:
        units = work.tx.settings.by_unit(catalogue.KSM_KEEP_DAYS.name)
    return sum(_remove_a_batch_of_its_cards(hub.of(unit)) for unit in units)


def _remove_a_batch_of_its_cards(hub: Hub) -> int:
    with hub.reading() as work:
        batch = retention.next_batch(work)
    if batch is None:
        return 0
    with hub.writing() as work:
        return retention.remove_old_cards(work, batch)
