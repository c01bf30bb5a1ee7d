"""Backing up and restoring, with the secret key accounted for."""

import os
import tempfile
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path
from typing import Any

from hub.core import Hub, Work, configuration, numbering
from hub.core.configuration import SETTINGS_CHANGED
from mappings.errors import TerminalError
from store import Transaction, backup
from store.access.secrets import KEY_VARIABLE
from store.bookkeeping.setbacks import Cause


def back_up(hub: Hub, file: Path, *, with_key: bool) -> list[str]:
    """Returns what to tell the person."""
    if file.exists() and not backup.is_backup(file):
        raise TerminalError(f"{file} exists and is not a backup, so it was left alone.")
    with hub.reading() as work:
        if not work.tx.holds_data():  # a mistyped folder must not replace a good backup
            raise TerminalError(
                f"{hub.database} holds nothing to back up. Check --data and --database."
            )
    key = hub.secrets.key
    notes = {"made": hub.clock().isoformat()} | ({"secret_key": key} if key and with_key else {})
    try:
        # Last night's backup is replaced only by a whole one.
        with tempfile.TemporaryDirectory(dir=file.parent, prefix=".backup-") as folder:
            draft = Path(folder, "draft")
            draft.touch(mode=0o600)
            with draft.open("wb") as output:
                counts = backup.write(hub.database, output, notes)
                output.flush()
                os.fsync(output.fileno())
            draft.replace(file)
    except OSError as error:
        raise TerminalError(f"Cannot write {file}: {error.strerror}.") from None
    said = [f"Wrote {file}: {_summary(counts)}."]
    if key and with_key:
        said.append("It holds the secret key, so it gives away other systems' passwords too.")
    elif key:
        where = KEY_VARIABLE if os.environ.get(KEY_VARIABLE) else hub.secrets.key_file
        said.append(f"The secret key is not in it. Keep a copy of {where}, or use --with-key.")
    return said


def restore(hub: Hub, file: Path, *, keep_numbering: bool = False) -> list[str]:
    def finish(tx: Transaction, manifest: Mapping[str, Any]) -> None:
        work = Work(tx, hub.clock(), hub.secrets)
        numbering.adopt_database(work)
        if keep_numbering:
            return
        if work.now < datetime.fromisoformat(manifest["made"]):
            raise TerminalError(
                "This machine's clock is behind the backup's time, so new numbers could repeat "
                "old ones. Set the clock, and restore again."
            )
        numbering.record_setback(work, Cause.RESTORE)

    try:
        with file.open("rb") as source:
            manifest = backup.restore(hub.database, source, finish)
    except OSError as error:
        raise TerminalError(f"Cannot read {file}: {error.strerror}.") from None
    if "secret_key" in manifest and not hub.secrets.key:
        hub.secrets.adopt(manifest["secret_key"])
    with hub.writing() as work:
        work.tx.announce(SETTINGS_CHANGED)
        locked = ", ".join(configuration.locked(work))
    said = [f"Restored {_summary(manifest['rows'])}."]
    if not keep_numbering:
        said[0] += (
            " New numbers skip all that may have been given since the backup. Tokens and accounts "
            "are as they were then: revoke again any that you have revoked since."
        )
    if locked and "secret_key" in manifest:
        said.append(
            f"Warning: the backup's key for {locked} was not taken, as {hub.data} has another. "
            "Set them again, or restore with a new data folder. Until then `serve` will not start."
        )
    elif locked:
        said.append(
            f"Warning: the secret key for {locked} is not here. Copy the old secret.key into "
            f"{hub.data}, or set them again. Until then `serve` will not start."
        )
    return said


def _summary(counts: Mapping[str, int]) -> str:
    return f"{counts['orders']} orders, {counts['cards']} cards, {sum(counts.values())} rows in all"
