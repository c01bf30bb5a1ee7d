"""`backup` and `restore`."""

from pathlib import Path

import click

from hub.cli.options import Options, pass_options
from hub.cli.output import say
from hub.upkeep import backups

_file = click.argument("file", type=click.Path(dir_okay=False, path_type=Path, readable=False))


@click.command()
@_file
@click.option("--with-key", is_flag=True, help="Include the key to other systems' passwords.")
@pass_options
def backup(options: Options, file: Path, with_key: bool) -> None:
    """Write the whole database to FILE, even while the hub runs. It holds patient data."""
    for sentence in backups.back_up(options.hub, file, with_key=with_key):
        say(sentence)


@click.command()
@_file
@pass_options
def restore(options: Options, file: Path) -> None:
    """Load a backup into an empty database, SQLite or PostgreSQL, whichever it came from."""
    for sentence in backups.restore(options.hub, file):
        say(sentence)
