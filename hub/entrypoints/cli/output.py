"""Printing for people and for scripts."""

import json
import re
import sys
from collections.abc import Callable, Iterable, Mapping
from functools import wraps
from pathlib import Path

import click

from hub.core.unit_settings import advising
from hub.entrypoints.cli.options import Options, chosen_unit, pass_options
from mappings.errors import TerminalError

Rows = Iterable[Mapping[str, object]]

json_option = click.option("--json", "as_json", is_flag=True, help="Print a JSON list.")
limit_option = click.option(
    "--limit", type=click.IntRange(1, 10**9), default=50, show_default=True, help="How many."
)
record_id = click.IntRange(1, 2**63 - 1)

_TERMINAL_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def say(message: str) -> None:
    click.echo(for_a_terminal(message), err=True)


def for_a_terminal(text: str) -> str:
    """What another system sent must not steer the terminal."""
    return _TERMINAL_CONTROLS.sub(" ", advising(text, chosen_unit.get()))


def listing(*, none: str) -> Callable[[Callable[..., Rows]], Callable[..., None]]:
    """For a command that only reads: it takes a `Work`, and yields the rows to print."""

    def decorate(rows_of: Callable[..., Rows]) -> Callable[..., None]:
        @json_option
        @wraps(rows_of)
        @pass_options
        def command(options: Options, /, as_json: bool, **arguments: object) -> None:
            with options.hub.reading() as work:
                print_rows(rows_of(work, **arguments), as_json=as_json, none=none)

        return command

    return decorate


def print_rows(rows: Rows, *, as_json: bool, none: str) -> None:
    """`none` is said when there are no rows."""
    listed = list(rows)
    if as_json:
        click.echo(advising(json.dumps(listed, indent=2), chosen_unit.get()))
    elif not listed:
        say(none)
    else:
        table = [[name.upper().replace("_", " ") for name in listed[0]]]
        table += [[" ".join(str(value).split()) for value in row.values()] for row in listed]
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        for cells in table:
            click.echo(for_a_terminal("  ".join(map(str.ljust, cells, widths))).rstrip())


def read_file(path: Path) -> bytes:
    """`-` is the standard input."""
    try:
        return sys.stdin.buffer.read() if str(path) == "-" else path.read_bytes()
    except OSError as error:
        raise TerminalError(f"Cannot read {path}: {error.strerror}.") from None


input_file = click.Path(allow_dash=True, path_type=Path, readable=False)
