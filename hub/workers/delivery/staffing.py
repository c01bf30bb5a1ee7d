"""One process's senders: how many may work at once, and which are kept for their connection."""

import threading
import time
from collections import Counter
from collections.abc import Callable, Iterable, Mapping

from hub.core import DEFAULT_UNIT, Hub
from hub.core.background import guarded
from hub.workers.delivery.cards import CardSender
from hub.workers.delivery.sender import Sender
from hub.workers.delivery.turnstile import Turnstile
from store.deliveries.lines import Line

#: More than one, so that a card on which the receiver stalls does not hold up the rest.
SENDERS_A_LINE = 2
#: Half of them are kept for sound lines, so that hanging receivers cannot take all.
MOST_AT_WORK = 200
#: Each open SSH connection has a thread that wakes ten times a second.
MOST_KEPT = 64
KEPT_FOR_SECONDS = 60


class Senders:
    """For one thread, the scheduler's."""

    def __init__(self, hub: Hub, special: Mapping[str, type[Sender]]) -> None:
        """`special` has the senders of the channels that carry something other than cards."""
        self._hub = hub
        self._special = special
        self._turnstile = Turnstile()
        self._at_work: dict[Sender, Line] = {}
        self._on_a_line: Counter[Line] = Counter()
        #: The longest idle first.
        self._kept: dict[Sender, tuple[Line, float]] = {}
        self._failing: set[Line] = set()

    def __len__(self) -> int:
        return len(self._at_work)

    @property
    def holding(self) -> list[int]:
        return [delivery for sender in self._at_work if (delivery := sender.holding)]

    def is_full(self, line: Line) -> bool:
        return self._on_a_line[line] >= SENDERS_A_LINE

    def has_room_for(self, line: Line) -> bool:
        is_sound = not self._on_a_line[line] and line not in self._failing
        return self._is_the_hubs(line) or len(self) < MOST_AT_WORK // (1 if is_sound else 2)

    def take(self, line: Line) -> Sender:
        kept = (sender for sender, (its, _) in reversed(self._kept.items()) if its == line)
        sender = next(kept, None) or self._new(line)
        self._kept.pop(sender, None)
        self._at_work[sender] = line
        self._on_a_line[line] += 1
        return sender

    def give_back(self, sender: Sender) -> None:
        line = self._at_work.pop(sender)
        self._on_a_line[line] -= 1
        self._kept[sender] = (line, time.monotonic())
        if sender.has_failed:
            self._failing.add(line)
        elif sender.has_failed is not None:
            self._failing.discard(line)

    def close_the_idle(self) -> None:
        too_many, long_ago = len(self._kept) - MOST_KEPT, time.monotonic() - KEPT_FOR_SECONDS
        kept = enumerate(self._kept.items())
        if idle := [sender for n, (sender, (_, at)) in kept if n < too_many or at < long_ago]:
            for sender in idle:
                del self._kept[sender]
            # Closing may wait for the other side.
            in_a_thread("closing connections", lambda: _close(idle))

    def close(self) -> None:
        _close(self._kept)

    def _new(self, line: Line) -> Sender:
        kind = self._special.get(line.channel, CardSender)
        turnstile = None if self._is_the_hubs(line) else self._turnstile
        sender = kind(self._hub.of(line.unit), line.channel, turnstile)
        sender.has_failed = line in self._failing or None
        return sender

    def _is_the_hubs(self, line: Line) -> bool:
        """A message for the pilots never queues behind hospitals."""
        return line.unit == DEFAULT_UNIT and line.channel in self._special


def in_a_thread(name: str, task: Callable[[], object]) -> None:
    threading.Thread(target=guarded, args=(name, task), name=name, daemon=True).start()


def _close(senders: Iterable[Sender]) -> None:
    for sender in senders:
        guarded(sender.name, sender.finish)
