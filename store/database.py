"""Connections and transactions, on SQLite or PostgreSQL."""

import sqlite3
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path

from sqlalchemy import URL, Connection, Engine, create_engine, event, exc, make_url
from sqlalchemy.orm import Session

from mappings.errors import HubError
from store import migrations
from store.transaction import Transaction

_LOCK_WAIT_SECONDS = 10
_POOL = {"pool_size": 10, "max_overflow": 30, "pool_timeout": 5, "hide_parameters": True}


class DatabaseUnavailable(HubError):
    pass


class Database:
    """Opening one creates or migrates its tables."""

    def __init__(self, location: str | Path) -> None:
        self._url = _url(location)
        self.is_postgresql = self._url.get_backend_name() == "postgresql"
        self._engine = _postgresql(self._url) if self.is_postgresql else _sqlite(self._url)
        # SQLite's own waiting for its one writer is a sleep loop. A queue is fairer and faster.
        self._turn_to_write = nullcontext() if self.is_postgresql else threading.Lock()
        self._listeners: list[Callable[[str], None]] = []
        with self._connection(writing=False) as connection:
            is_current = migrations.is_current(connection)
        if not is_current:
            with self._connection(writing=True) as connection:
                Transaction(Session(connection)).lock("migrations")
                migrations.upgrade(connection)

    def __str__(self) -> str:
        return self._url.set(query={}).render_as_string(hide_password=True)

    def reading(self) -> AbstractContextManager[Transaction]:
        return self._transaction(writing=False)

    def writing(self) -> AbstractContextManager[Transaction]:
        """Commits at the end of the block, or on an error stores nothing."""
        return self._transaction(writing=True)

    def listen(self, listener: Callable[[str], None]) -> None:
        """`listener` gets each topic that a transaction announced, once it is committed."""
        self._listeners.append(listener)

    def close(self) -> None:
        self._engine.dispose()

    @contextmanager
    def _transaction(self, *, writing: bool) -> Iterator[Transaction]:
        with (
            self._connection(writing=writing) as connection,
            Session(connection, autoflush=writing) as session,
        ):
            transaction = Transaction(session)
            yield transaction
            if writing:
                session.flush()
        for callback in transaction.callbacks:
            callback()
        for topic in transaction.topics:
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
            if not is_passing and type(cause) is not sqlite3.DatabaseError:
                raise
            reason = str(cause).partition("\n")[0]
            raise DatabaseUnavailable(f"The database {self} cannot be used: {reason}") from None


def _url(location: str | Path) -> URL:
    if isinstance(location, Path):
        return URL.create("sqlite", database=str(location))
    try:
        url = make_url(location)
    except (exc.ArgumentError, ValueError):
        url = URL.create("unreadable")
    if url.get_backend_name() in ("postgresql", "postgres"):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() == "sqlite" and url.database not in (None, "", ":memory:"):
        return url.set(drivername="sqlite")
    raise HubError("The database URL must be postgresql://user@host/name or sqlite:///file.")


def _postgresql(url: URL) -> Engine:
    return create_engine(url, connect_args={"connect_timeout": 3}, pool_pre_ping=True, **_POOL)


def _sqlite(url: URL) -> Engine:
    engine = create_engine(url, connect_args={"timeout": _LOCK_WAIT_SECONDS}, **_POOL)

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, _: object) -> None:
        connection.isolation_level = None  # we say BEGIN ourselves, below
        _use_write_ahead_log(connection)
        connection.execute("PRAGMA synchronous = FULL")
        connection.execute("PRAGMA foreign_keys = ON")

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        # A reader that turns writer fails at once if another wrote meanwhile, so writers say so.
        writing = connection.get_execution_options().get("writing")
        connection.exec_driver_sql("BEGIN IMMEDIATE" if writing else "BEGIN")

    return engine


def _use_write_ahead_log(connection: sqlite3.Connection) -> None:
    """Switching a new file ignores the busy timeout, so two first commands could collide."""
    give_up_at = time.monotonic() + _LOCK_WAIT_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > give_up_at:
                raise
            time.sleep(0.05)
        else:
            return
