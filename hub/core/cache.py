"""Keeps an answer for a moment.

An entry dies at the first commit, in any process, that announces one of the cache's topics. It also
dies of age, which covers what time alone changes, and a notice that was lost.
"""

import itertools
import time
from collections.abc import Collection, Hashable
from dataclasses import dataclass
from typing import Generic, TypeVar

from hub.core.hub import Hub

T = TypeVar("T")

LIFE_SECONDS = 0.75

_BURST = 10
_MOST_ENTRIES = 1000


@dataclass(frozen=True, slots=True)
class Stamp:
    """Taken before the database is read, so that a change during the read spoils the entry."""

    generation: int
    expires_at: float


class Cache(Generic[T]):
    def __init__(self, hub: Hub, *topics: str, streams: Collection[str] = ()) -> None:
        """`streams` are topics that may come in a torrent. Then age alone is left to catch up."""
        self._entries: dict[Hashable, tuple[Stamp, T]] = {}
        self._counter = itertools.count(1)
        self._generation = 0
        hub.database.listen(self._spoil, *topics)
        self._burst_over_at = 0.0
        if streams:
            hub.database.listen(self._spoil_unless_in_a_torrent, *streams)

    def stamp(self) -> Stamp:
        return Stamp(self._generation, time.monotonic() + LIFE_SECONDS)

    def is_fresh(self, stamp: Stamp) -> bool:
        return stamp.generation == self._generation and time.monotonic() < stamp.expires_at

    def get(self, key: Hashable) -> T | None:
        entry = self._entries.get(key)
        return entry[1] if entry and self.is_fresh(entry[0]) else None

    def put(self, key: Hashable, stamp: Stamp, value: T) -> None:
        if len(self._entries) >= _MOST_ENTRIES:
            self._entries.clear()
        self._entries[key] = (stamp, value)

    def _spoil(self, topic: str) -> None:
        self._generation = next(self._counter)

    def _spoil_unless_in_a_torrent(self, topic: str) -> None:
        """A tester who reports one position sees it at once. A whole fleet's do not thrash."""
        now = time.monotonic()
        if self._burst_over_at - now < _BURST * LIFE_SECONDS:
            self._burst_over_at = max(self._burst_over_at, now) + LIFE_SECONDS
            self._spoil(topic)
