"""The `swd-hub` command. Results go to stdout, and messages to stderr."""

import os
import sys
from pathlib import Path

import click

from hub.core import logs
from hub.entrypoints.cli import (
    backup,
    call,
    cards,
    channels,
    config,
    files,
    journal,
    missions,
    outbox,
    tokens,
    units,
    users,
)
from hub.entrypoints.cli.options import Options, unit_option
from hub.entrypoints.cli.output import for_a_terminal
from mappings.errors import HubError, TerminalError


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.option(
    "--data",
    type=click.Path(file_okay=False, path_type=Path),
    envvar="SWD_HUB_DATA",
    show_envvar=True,
    help="The data folder.  [default: ./swd-hub-data]",
)
@click.option(
    "--database",
    metavar="URL",
    envvar="SWD_HUB_DATABASE_URL",
    show_envvar=True,
    help="postgresql://user@host/name  [default: SQLite in the data folder]",
)
@click.version_option(package_name="swd-hub")
@click.pass_context
def swd_hub(context: click.Context, data: Path | None, database: str | None) -> None:
    """The integration hub for SWD PRM, the air crews and hospital systems.

    Start with `swd-hub demo`.
    """
    context.obj = Options(data, database)


for command in (
    call.call,
    units.unit,
    tokens.token,
    users.user,
    config.config,
    files.import_,
    files.normalize,
    cards.ksm,
    channels.channel,
    outbox.outbox,
    journal.journal,
    journal.alerts,
    missions.orders,
    missions.teams,
    backup.backup,
    backup.restore,
    backup.skip_numbers,
):
    swd_hub.add_command(command)

# `config --unit A set …` means the same as `config set --unit A …`.
for group in (config.config, tokens.token, cards.ksm, channels.channel, outbox.outbox):
    for each in (group, *group.commands.values()):
        unit_option(each)
for each in (users.add, users.list_users, journal.list_entries, journal.show):
    unit_option(each)
for each in journal.alerts.commands.values():
    unit_option(each)


def main() -> None:
    logs.configure()
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    try:
        # Arguments that are not UTF-8 could be stored nowhere.
        if any(arg != os.fsencode(arg).decode(errors="replace") for arg in sys.argv[1:]):
            raise TerminalError("An argument is not UTF-8. Check the terminal's encoding.")
        sys.exit(swd_hub.main(prog_name="swd-hub", standalone_mode=False))
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        sys.exit(error.exit_code)
    except click.ClickException as error:
        _fail(" ".join(error.format_message().split()), error.exit_code)
    except click.Abort:
        _fail("Interrupted.", 130)
    except HubError as error:
        _fail(str(error), 1)


def _fail(message: str, status: int) -> None:
    click.echo(for_a_terminal(f"Error: {message}"), err=True)
    sys.exit(status)
