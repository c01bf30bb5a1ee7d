"""`normalize` and `import`."""

import sys
from pathlib import Path

import click

from hub.cli.options import Options, pass_options
from hub.cli.output import input_file, read_file, say
from hub.missions import roster
from mappings.repair import read_message

_IMPORTERS = {"teams": roster.import_teams}


@click.command()
@click.argument("file", type=input_file)
def normalize(file: Path) -> None:
    """Print a message or an XML card as the hub reads it, and list the repairs on stderr."""
    message = read_message(read_file(file))
    for repair in message.repairs:
        say(str(repair))
    sys.stdout.buffer.write(message.normalized().encode())


@click.command("import")
@click.argument("kind", type=click.Choice(list(_IMPORTERS)))
@click.argument("file", type=input_file)
@pass_options
def import_(options: Options, kind: str, file: Path) -> None:
    """Load a table from a CSV file, whole or not at all, and print the count."""
    data = read_file(file)
    warnings: list[str] = []
    with options.hub.writing() as work:
        count = _IMPORTERS[kind](work, data, warnings)
    for warning in warnings:
        say(f"Warning: {warning}")
    click.echo(count)
