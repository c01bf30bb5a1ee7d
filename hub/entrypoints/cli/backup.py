"""`backup`, `restore` and `skip-numbers`."""

from pathlib import Path

import click

from hub.core import numbering
from hub.core.audit import COMMAND_LINE, Action
from hub.entrypoints.cli.options import Options, pass_options
from hub.entrypoints.cli.output import say
from hub.usecases import backups
from mappings.errors import TerminalError
from store import DatabaseUnavailable
from store.bookkeeping.setbacks import Cause

_file = click.argument("file", type=click.Path(dir_okay=False, path_type=Path, readable=False))


@click.command()
@_file
@click.option("--with-key", is_flag=True, help="Include the key to other systems' passwords.")
@pass_options
def backup(options: Options, file: Path, with_key: bool) -> None:
    """Write the whole database to FILE, even while the hub runs. It holds patient data."""
    for sentence in backups.back_up(options.hub, file, with_key=with_key):
        say(sentence)
    try:
        with options.hub.writing() as work:
            detail = f"with_key={str(with_key).lower()}"
            COMMAND_LINE.did(work, Action.BACKED_UP, str(file.absolute()), detail)
    except DatabaseUnavailable as error:  # such as on a full disk, when a backup matters most
        say(f"Warning: the backup is whole, but the audit log does not tell of it. {error}")


@click.command()
@_file
@click.option(
    "--keep-numbering",
    is_flag=True,
    help="For a planned move: the old hub was stopped before the backup, and stays stopped.",
)
@pass_options
def restore(options: Options, file: Path, keep_numbering: bool) -> None:
    """Load a backup into an empty database, SQLite or PostgreSQL, whichever it came from."""
    for sentence in backups.restore(options.hub, file, keep_numbering=keep_numbering):
        say(sentence)
    with options.hub.writing() as work:
        COMMAND_LINE.did(work, Action.RESTORED, str(file.absolute()))


@click.command()
@pass_options
def skip_numbers(options: Options) -> None:
    """Run this after putting the database back by other means, such as a machine's snapshot."""
    with options.hub.writing() as work:
        if not work.tx.holds_data():
            raise TerminalError(
                f"{options.hub.database} holds nothing. Check --data and --database."
            )
        numbering.record_setback(work, Cause.DECLARED)
        COMMAND_LINE.did(work, Action.NUMBERS_SKIPPED)
    say("New numbers skip all that may have been given until now.")
