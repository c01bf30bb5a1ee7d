"""Transactions on SQLite or PostgreSQL, and news of what they committed."""

import secrets
import sqlite3
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path

from sqlalchemy import Connection, exc, func, select, text

from mappings.errors import HubError
from mappings.phrases import Phrases
from store import migrations
from store.connection import changes, engines
from store.connection.leadership import AdvisoryLock, FileLock, Leadership
from store.transaction import Transaction
from store.units.scope import DEFAULT_UNIT, UnitSession


class Storage(Phrases):
    UNUSABLE = "The database {database} cannot be used: {reason}"
    TOO_SLOW = "The work took so long that its caller was told it failed."


class DatabaseUnavailable(HubError):
    pass


class Database:
    """Opening one creates or migrates its tables."""

    def __init__(self, location: str | Path) -> None:
        self._url = engines.read_url(location)
        self.is_postgresql = self._url.get_backend_name() == "postgresql"
        self._listeners: list[Callable[[str], None]] = []
        #: Tells this process's own notices from the others'.
        self._mark = secrets.token_hex(6)
        self.watcher: changes.Watcher
        self.leadership: Leadership
        if self.is_postgresql:
            self._engine = engines.postgresql(self._url)
            parameters = engines.psycopg_parameters(self._engine)
            self.watcher = changes.PostgresWatcher(self._tell, parameters, self._mark)
            self.leadership = AdvisoryLock(parameters)
        else:
            self._engine = engines.sqlite(self._url)
            self.watcher = changes.SqliteWatcher(self._tell, str(self._url.database))
            self.leadership = FileLock(Path(f"{self._url.database}-leader"))
        # SQLite's own waiting for its one writer is a sleep loop. A queue is fairer and faster.
        self._turn_to_write = nullcontext() if self.is_postgresql else threading.Lock()
        self._migrate()

    def __str__(self) -> str:
        return self._url.set(query={}).render_as_string(hide_password=True)

    def reading(self, unit: str = DEFAULT_UNIT) -> AbstractContextManager[Transaction]:
        return self._transaction(unit, writing=False)

    def writing(self, unit: str = DEFAULT_UNIT) -> AbstractContextManager[Transaction]:
        """Commits at the end of the block, or on an error stores nothing."""
        return self._transaction(unit, writing=True)

    def is_free_within(self, seconds: float) -> bool:
        """Whether this process's writers let another in, for a write that can be left out."""
        if isinstance(self._turn_to_write, nullcontext):
            return True
        if is_free := self._turn_to_write.acquire(timeout=seconds):
            self._turn_to_write.release()
        return is_free

    def listen(self, listener: Callable[[str], None], *topics: str) -> None:
        """`listener` hears of these topics from here and, once `watcher` runs, from anywhere."""
        wanted = {*topics, changes.EVERYTHING}
        self._listeners.append(lambda topic: listener(topic) if topic in wanted else None)

    def close(self) -> None:
        self.watcher.stop()
        self.leadership.resign()
        self._engine.dispose()

    @contextmanager
    def at_length(self, *, writing: bool) -> Iterator[Connection]:
        """One unhurried transaction on a single snapshot, for migrations and backups."""
        with self._connection(writing=writing) as connection:
            if self.is_postgresql:
                if not writing:
                    connection.execute(text("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ"))
                for limit in ("lock_timeout", "idle_in_transaction_session_timeout"):
                    connection.execute(select(func.set_config(limit, "0", True)))
            if writing:
                Transaction(UnitSession(connection)).lock("migrations")
            yield connection

    def _migrate(self) -> None:
        with self._connection(writing=False) as connection:
            is_current = migrations.is_current(connection)
        if not is_current:
            with self.at_length(writing=True) as connection:
                migrations.upgrade(connection)

    @contextmanager
    def _transaction(self, unit: str, *, writing: bool) -> Iterator[Transaction]:
        with (
            self._connection(writing=writing) as connection,
            UnitSession(connection, unit, autoflush=writing) as session,
        ):
            transaction = Transaction(session)
            yield transaction
            if writing:
                session.flush()
                self._publish(connection, transaction)
        for callback in transaction.callbacks:
            callback()
        for topic in transaction.topics:
            self._tell(topic)

    def _publish(self, connection: Connection, transaction: Transaction) -> None:
        if not self.is_postgresql:
            for topic in transaction.topics:
                transaction.counters.next(changes.COUNTER_PREFIX + topic)
        elif transaction.topics:
            payload = ",".join([self._mark, *transaction.topics])
            connection.exec_driver_sql("SELECT pg_notify(%s, %s)", (changes.CHANNEL, payload))

    def _tell(self, topic: str) -> None:
        for listener in self._listeners:
            listener(topic)

    @contextmanager
    def _connection(self, *, writing: bool) -> Iterator[Connection]:
        try:
            with (
                self._turn_to_write if writing else nullcontext(),
                self._engine.connect() as connection,
                connection.execution_options(writing=writing).begin(),
            ):
                yield connection
        except (exc.DBAPIError, exc.TimeoutError) as error:
            cause = getattr(error, "orig", error)
            is_passing = isinstance(error, exc.OperationalError | exc.TimeoutError)
            is_broken = getattr(error, "connection_invalidated", False)
            if not (is_passing or is_broken or type(cause) is sqlite3.DatabaseError):
                raise
            reason = str(cause).partition("\n")[0]
            why = Storage.UNUSABLE(database=str(self), reason=reason)
            raise DatabaseUnavailable(why) from None
