"""Starts a sender on every line that has work, and keeps the senders' leases alive.

A line with nothing to send costs nothing, so the number of units does not matter.
"""

import time
from collections import deque
from collections.abc import Mapping
from functools import partial

from hub.core import EVERY_UNIT, Hub
from hub.core.background import Loop, guarded
from hub.core.configuration import SETTINGS_CHANGED
from hub.usecases.deliveries import queue
from hub.workers.delivery.sender import Sender
from hub.workers.delivery.staffing import Senders, in_a_thread
from store.deliveries.lines import Line
from store.deliveries.outbox import OUTBOX

#: A sweep finds what nobody announces, such as a retry coming due.
_SECONDS_BETWEEN_SWEEPS = 0.5
#: After so many a sender makes way, if other lines are waiting for one.
_ATTEMPTS_A_TURN = 20


class Scheduler(Loop):
    def __init__(self, hub: Hub, special: Mapping[str, type[Sender]]) -> None:
        super().__init__("the outbox", pause=_SECONDS_BETWEEN_SWEEPS / 2)
        self._hub = hub.of(EVERY_UNIT)
        self._senders = Senders(hub, special)
        self._done: deque[Sender] = deque()
        #: The lines that are owed a sender, in the order of asking.
        self._wanted: dict[Line, None] = {}
        self._is_crowded = False
        #: The last delivery at each of the two latest sweeps. Ids are not committed in order, so
        #: new ones are looked for after the earlier of the two.
        self._marks: deque[int] = deque(maxlen=2)
        self._noticed: set[int] = set()
        self._has_news = False
        self._sweep_at = self._leases_extended_at = 0.0
        hub.database.listen(self._on_commit, OUTBOX, SETTINGS_CHANGED)

    def step(self) -> bool:
        self._take_back()
        if time.monotonic() >= self._sweep_at:
            self._sweep()
        elif self._has_news and self._marks:
            self._look_for_new_deliveries()
        self._start_senders()
        self._extend_leases()
        return False

    def finish(self) -> None:
        while len(self._senders):
            guarded(self.name, self._extend_leases)
            time.sleep(0.02)
            self._take_back()
        self._senders.close()

    def _on_commit(self, topic: str) -> None:
        self._has_news = True
        if topic != OUTBOX:
            self._sweep_at = 0.0
        self.wake()

    def _sweep(self) -> None:
        self._has_news, self._sweep_at = False, time.monotonic() + _SECONDS_BETWEEN_SWEEPS
        with self._hub.reading() as work:
            self._marks.append(work.tx.lines.last_id())
            self._wanted |= dict.fromkeys(work.tx.lines.due(work.now))
        self._senders.close_the_idle()

    def _look_for_new_deliveries(self) -> None:
        self._has_news = False
        with self._hub.reading() as work:
            recent = work.tx.lines.waiting_after(self._marks[0])
        self._wanted |= {line: None for each, line in recent.items() if each not in self._noticed}
        self._noticed = set(recent)

    def _start_senders(self) -> None:
        is_crowded = False
        for line in [each for each in self._wanted if not self._senders.is_full(each)]:
            if self._senders.has_room_for(line):
                del self._wanted[line]
                sender = self._senders.take(line)
                in_a_thread(sender.name, partial(self._take_a_turn, sender))
            else:
                is_crowded = True
        self._is_crowded = is_crowded

    def _take_a_turn(self, sender: Sender) -> None:
        """In the sender's own thread."""
        try:
            attempts = 0
            while not self.stopping.is_set() and sender.step():
                attempts += 1
                if self._is_crowded and (sender.has_failed or attempts >= _ATTEMPTS_A_TURN):
                    break
        finally:
            self._done.append(sender)
            self.wake()

    def _take_back(self) -> None:
        while self._done:
            self._senders.give_back(self._done.popleft())

    def _extend_leases(self) -> None:
        is_time = time.monotonic() - self._leases_extended_at > queue.LEASE.total_seconds() / 4
        if is_time and (held := self._senders.holding):
            with self._hub.writing() as work:
                work.tx.outbox.extend_leases(held, work.now + queue.LEASE)
            self._leases_extended_at = time.monotonic()
