"""The leader's rounds: is anything waiting too long, and is anything old enough to go?"""

import time
from datetime import timedelta

from hub.core import Hub, Work
from hub.core.alerts import WEBHOOK, clear_alert, raise_alert
from hub.core.background import Loop
from hub.core.configuration import SETTINGS_CHANGED

_BATCH = 500
_SECONDS_BETWEEN_PRUNINGS = 60
#: Lets other writers in between two batches.
_SECONDS_BETWEEN_BATCHES = 0.1


class Housekeeper(Loop):
    def __init__(self, hub: Hub) -> None:
        super().__init__("housekeeping", pause=1)
        self._hub = hub
        self._prune_at = 0.0
        hub.database.listen(self._prune_soon, SETTINGS_CHANGED)

    def _prune_soon(self, topic: str) -> None:
        self._prune_at = 0.0

    def step(self) -> bool:
        if not self._hub.database.leadership.is_mine():
            return False
        watch_deliveries(self._hub)
        if time.monotonic() < self._prune_at:
            return False
        if prune_a_batch(self._hub):
            return not self.stopping.wait(_SECONDS_BETWEEN_BATCHES)
        self._prune_at = time.monotonic() + _SECONDS_BETWEEN_PRUNINGS
        return False


def prune_a_batch(hub: Hub) -> int:
    with hub.writing() as work:
        before = work.now - timedelta(days=work.settings.number("journal.keep_days"))
        return work.tx.retention.prune(before, _BATCH)


def watch_deliveries(hub: Hub) -> None:
    with hub.reading() as work:
        late = _late_channels(work)
        known = {alert.subject for alert in work.tx.alerts.open_of("deliveries_late")}
    if late == known:
        return
    with hub.writing() as work:
        limit = work.settings.number("alerts.waiting_seconds")
        for channel in late - known:
            message = (
                f"A delivery on {channel} has waited over {limit} s. See `swd-hub outbox list`."
            )
            raise_alert(work, "deliveries_late", channel, message)
        for channel in known - late:
            clear_alert(work, "deliveries_late", channel)


def _late_channels(work: Work) -> set[str]:
    before = work.now - timedelta(seconds=work.settings.number("alerts.waiting_seconds"))
    oldest = work.tx.outbox.oldest_waiting()
    return {channel for channel, since in oldest.items() if since < before and channel != WEBHOOK}
