"""One installation, and one unit of work in it."""

import copy
import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path

from hub.core import unit_settings
from hub.core.settings import Settings
from mappings.errors import TerminalError
from mappings.phrases import Phrase
from store import Database, DatabaseUnavailable, Transaction
from store.access.secrets import SecretBox
from store.database import Storage
from store.units.scope import DEFAULT_UNIT, EVERY_UNIT

DATABASE_FILE = "hub.sqlite3"

#: On the monotonic clock. After it, a write is rolled back and not committed.
commit_deadline = ContextVar("commit_deadline", default=math.inf)

Clock = Callable[[], datetime]


def system_clock() -> datetime:
    return datetime.now(UTC)


@dataclass
class Work:
    """All that a use case is given."""

    tx: Transaction
    now: datetime
    secrets: SecretBox
    #: For whoever asked for the work: what was taken, but not quite as it was given.
    warnings: list[Phrase] = field(default_factory=list)

    def warn(self, phrase: Phrase) -> None:
        if phrase not in self.warnings:
            self.warnings.append(phrase)

    @cached_property
    def settings(self) -> Settings:
        with self.tx.within(DEFAULT_UNIT):
            stored = self.tx.settings.all()
        if self.tx.unit not in (DEFAULT_UNIT, EVERY_UNIT):
            stored = unit_settings.shared(stored) | self.tx.settings.all()
        return Settings(stored, self.secrets)

    @contextmanager
    def within(self, unit: str) -> Iterator["Work"]:
        """The same transaction, on another unit's behalf. Use only the new `Work` meanwhile."""
        with self.tx.within(unit):
            yield Work(self.tx, self.now, self.secrets, self.warnings)


class Hub:
    def __init__(
        self, data: Path, database_url: str | None = None, clock: Clock = system_clock
    ) -> None:
        try:
            data.mkdir(mode=0o700, parents=True, exist_ok=True)
            if not database_url:
                # Patient data is for the owner alone, and SQLite's side files copy this mode.
                _create_private(data / DATABASE_FILE)
        except OSError as error:
            raise TerminalError(
                f"The data folder {data} cannot be used: {error.strerror}."
            ) from None
        self.data = data
        self.database = Database(database_url or data / DATABASE_FILE)
        self.secrets = SecretBox(data / "secret.key")
        self.clock = clock
        self.unit = DEFAULT_UNIT

    def of(self, unit: str) -> "Hub":
        """The same installation, as that unit has it."""
        theirs = copy.copy(self)
        theirs.unit = unit
        return theirs

    @contextmanager
    def reading(self) -> Iterator[Work]:
        with self.database.reading(self.unit) as tx:
            yield Work(tx, self.clock(), self.secrets)

    @contextmanager
    def writing(self) -> Iterator[Work]:
        with self.database.writing(self.unit) as tx:
            yield Work(tx, self.clock(), self.secrets)
            if time.monotonic() > commit_deadline.get():
                raise DatabaseUnavailable(Storage.TOO_SLOW())

    def close(self) -> None:
        self.database.close()


def _create_private(path: Path) -> None:
    # Never open one that exists: closing it would drop this process's SQLite locks on it.
    if not path.exists():
        path.touch(mode=0o600)
