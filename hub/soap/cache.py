"""Keeps Spyne's reply to a poll for a moment, so that the same poll can be answered on the reactor.

An entry dies at the first commit, in any process, that could change it or revoke its token. It
also dies of age, which covers what time alone changes, and a notice that was lost.
"""

import itertools
import time
from collections.abc import Hashable
from dataclasses import dataclass

from hub.access.tokens import TOKENS_CHANGED
from hub.core import Hub
from hub.core.configuration import SETTINGS_CHANGED
from hub.missions.lifecycle import ORDERS_CHANGED, TEAMS_CHANGED
from hub.web.request import Reply

LIFE_SECONDS = 0.75

_MOST_ENTRIES = 1000
_TOPICS = (TEAMS_CHANGED, ORDERS_CHANGED)


@dataclass(frozen=True, slots=True)
class Stamp:
    """Taken before the database is read, so that a change during the read spoils the entry."""

    topic: str
    generation: int
    expires_at: float


@dataclass(frozen=True, slots=True)
class Entry:
    stamp: Stamp
    reply: Reply
    party: str


class ReplyCache:
    """Read and filled on the reactor only. Other threads just move the generations."""

    def __init__(self, hub: Hub) -> None:
        self._entries: dict[Hashable, Entry] = {}
        self._generations = dict.fromkeys(_TOPICS, 0)
        self._counter = itertools.count(1)
        hub.database.listen(self._spoil, *_TOPICS, TOKENS_CHANGED, SETTINGS_CHANGED)

    def stamp(self, topic: str) -> Stamp:
        return Stamp(topic, self._generations[topic], time.monotonic() + LIFE_SECONDS)

    def is_fresh(self, stamp: Stamp) -> bool:
        is_current = stamp.generation == self._generations[stamp.topic]
        return is_current and time.monotonic() < stamp.expires_at

    def get(self, key: Hashable) -> Entry | None:
        entry = self._entries.get(key)
        return entry if entry and self.is_fresh(entry.stamp) else None

    def put(self, key: Hashable, entry: Entry) -> None:
        if len(self._entries) >= _MOST_ENTRIES:
            self._entries.clear()
        self._entries[key] = entry

    def _spoil(self, topic: str) -> None:
        for each in (topic,) if topic in _TOPICS else _TOPICS:
            self._generations[each] = next(self._counter)
