"""Runs the senders of every channel that has work, and keeps their leases alive."""

import threading
import time

from hub.core import Hub
from hub.core.configuration import SETTINGS_CHANGED
from hub.core.logs import log_crash
from hub.delivery import queue
from hub.delivery.sender import Sender
from hub.triage.channels import OUTBOX, switched_on
from store import DatabaseUnavailable

#: More than one, so that a card on which the receiver stalls does not hold up the rest.
SENDERS_A_CHANNEL = 2

_ROUND_SECONDS = 0.5
_SECONDS_TO_FINISH = 10


class Dispatcher(threading.Thread):
    def __init__(self, hub: Hub) -> None:
        super().__init__(name="outbox", daemon=True)
        self._hub = hub
        self._senders: list[Sender] = []
        self._channels: set[str] = set()
        self._stopping = threading.Event()
        self._leases_extended_at = 0.0
        hub.database.listen(self._on_commit)

    def run(self) -> None:
        while True:
            try:
                self._staff_channels()
                self._extend_leases()
            except DatabaseUnavailable:
                pass
            except Exception as error:
                log_crash("the outbox's round", error)
            if self._stopping.wait(_ROUND_SECONDS):
                return

    def stop(self) -> None:
        """Lets the attempts in hand finish, for a while. Any that do not are sent again later."""
        give_up_at = time.monotonic() + _SECONDS_TO_FINISH
        for sender in self._senders:
            sender.stop()
        for sender in self._senders:
            sender.join(max(0, give_up_at - time.monotonic()))
        self._stopping.set()

    def _on_commit(self, topic: str) -> None:
        if topic in (OUTBOX, SETTINGS_CHANGED):
            for sender in self._senders:
                sender.wake()

    def _staff_channels(self) -> None:
        with self._hub.reading() as work:
            wanted = {*switched_on(work.settings), *work.tx.outbox.channels_with_work()}
        for channel in wanted - self._channels:
            self._channels.add(channel)
            for _ in range(SENDERS_A_CHANNEL):
                sender = Sender(self._hub, channel)
                sender.start()
                self._senders.append(sender)

    def _extend_leases(self) -> None:
        held = [delivery for sender in self._senders if (delivery := sender.holding)]
        is_time = time.monotonic() - self._leases_extended_at > queue.LEASE.total_seconds() / 4
        if held and is_time:
            with self._hub.writing() as work:
                work.tx.outbox.extend_leases(held, work.now + queue.LEASE)
            self._leases_extended_at = time.monotonic()
