"""A backup that either database can restore: a ZIP file of JSON lines, a member for each table.

It names its schema's revision. A restore builds that schema, loads the rows, and migrates.
"""

import json
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from datetime import UTC, date, datetime
from pathlib import Path
from typing import IO, Any

from sqlalchemy import Connection, Date, DateTime, MetaData, Table, func, select, text

from mappings.errors import TerminalError
from store import migrations
from store.database import Database
from store.transaction import Transaction
from store.units.scope import UnitSession

FORMAT = 1

_MANIFEST = "manifest.json"
_ROWS_AT_A_TIME = 50  # a card may be megabytes
_BYTES_AT_A_TIME = 4 * 2**20


def write(database: Database, file: IO[bytes], notes: Mapping[str, str]) -> dict[str, int]:
    """Of one moment, even beside a running hub. Returns the number of rows in each table."""
    counts = {}
    with (
        database.at_length(writing=False) as connection,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive,
    ):
        for table in _tables(connection):
            counts[table.name] = 0
            rows = select(table).order_by(*table.primary_key)
            with archive.open(f"{table.name}.jsonl", "w", force_zip64=True) as member:
                for row in connection.execute(rows.execution_options(yield_per=_ROWS_AT_A_TIME)):
                    member.write(json.dumps(row._asdict(), default=_as_text).encode() + b"\n")
                    counts[table.name] += 1
        manifest = {"format": FORMAT, "schema": migrations.REVISIONS[-1], "rows": counts, **notes}
        archive.writestr(_MANIFEST, json.dumps(manifest, indent=2))
    return counts


def restore(
    database: Database, file: IO[bytes], finish: Callable[[Transaction, Mapping[str, Any]], None]
) -> dict[str, Any]:
    """Into an empty database, whole and with `finish` or not at all. Returns the manifest."""
    with _opened(file) as archive, database.at_length(writing=True) as connection:
        manifest: dict[str, Any] = json.loads(archive.read(_MANIFEST))
        if manifest["format"] > FORMAT or manifest["schema"] not in migrations.REVISIONS:
            raise TerminalError("That backup is from a newer swd-hub. Upgrade this one first.")
        if Transaction(UnitSession(connection)).holds_data():
            raise TerminalError(
                f"{database} already holds data. Restore into a new folder or database."
            )
        _tables_and_version(connection).drop_all(connection)
        migrations.upgrade(connection, manifest["schema"])
        for table in _tables(connection):
            with archive.open(f"{table.name}.jsonl") as member:
                if _load(connection, table, member) != manifest["rows"][table.name]:
                    raise ValueError("rows are missing")
            if database.is_postgresql:
                _move_sequence_past_the_rows(connection, table)
        migrations.upgrade(connection)
        finish(Transaction(UnitSession(connection)), manifest)
    return manifest


def is_backup(file: Path) -> bool:
    """An empty file counts too, as nothing is lost by replacing it."""
    try:
        with zipfile.ZipFile(file) as archive:
            return _MANIFEST in archive.namelist()
    except (zipfile.BadZipFile, OSError):
        return file.stat().st_size == 0


@contextmanager
def _opened(file: IO[bytes]) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(file) as archive:
            yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, TypeError):
        raise TerminalError(
            "That is not a whole swd-hub backup, so nothing was restored."
        ) from None


def _tables_and_version(connection: Connection) -> MetaData:
    """The hub's tables as they are in the database, which may also hold other people's."""
    found = MetaData()
    found.reflect(connection, only=lambda name, _: migrations.is_ours(name))
    return found


def _tables(connection: Connection) -> list[Table]:
    return [t for t in _tables_and_version(connection).sorted_tables if t.name != "alembic_version"]


def _as_text(value: date) -> str:
    if isinstance(value, datetime):
        value = value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC)
    return value.isoformat()


def _load(connection: Connection, table: Table, lines: IO[bytes]) -> int:
    readers: dict[str, Callable[[str], date]] = {
        column.name: datetime.fromisoformat
        if isinstance(column.type, DateTime)
        else date.fromisoformat
        for column in table.columns
        if isinstance(column.type, DateTime | Date)
    }
    count = 0
    while batch := lines.readlines(_BYTES_AT_A_TIME):
        rows = [json.loads(line) for line in batch]
        for row in rows:
            row.update({name: read(row[name]) for name, read in readers.items() if row[name]})
        connection.execute(table.insert(), rows)
        count += len(rows)
    return count


def _move_sequence_past_the_rows(connection: Connection, table: Table) -> None:
    if "id" in table.columns and (last := connection.scalar(select(func.max(table.c.id)))):
        move = text("SELECT setval(pg_get_serial_sequence(:table, 'id'), :last)")
        connection.execute(move, {"table": table.name, "last": last})
