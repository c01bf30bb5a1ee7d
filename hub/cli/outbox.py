"""`outbox`."""

import click

from hub.cli.options import Options, pass_options
from hub.cli.output import json_option, print_rows, record_id, say
from hub.core.audit import COMMAND_LINE
from hub.delivery import queue
from hub.triage import channels
from mappings.errors import HubError

_SHOWN_OF_AN_ANSWER = 200


@click.group()
def outbox() -> None:
    """Cards and messages on their way to other systems."""


@outbox.command("list")
@json_option
@pass_options
def list_deliveries(options: Options, as_json: bool) -> None:
    """What waits or was rejected, and why."""
    with options.hub.reading() as work:
        rows = list(queue.unfinished(work))
    if not as_json:
        for row in rows:
            if answer := str(row.pop("answer")):
                row["reason"] = f"{row['reason']} It said: {answer[:_SHOWN_OF_AN_ANSWER]}"
    print_rows(rows, as_json=as_json, none="Nothing is waiting.")


@outbox.command()
@click.argument("ids", metavar="[ID]...", nargs=-1, type=record_id)
@click.option("--channel", metavar="NAME", help="Only this channel's.")
@pass_options
def retry(options: Options, ids: tuple[int, ...], channel: str | None) -> None:
    """Try waiting and parked deliveries again now: those named, or all."""
    with options.hub.writing() as work:
        is_named = channel in (None, *queue.OWN_CHANNELS)
        only = channel if is_named else channels.named(str(channel))
        count = queue.retry(work, COMMAND_LINE, ids, only)
        if count < len(set(ids)):
            raise HubError("Not all of those are waiting or parked. See `swd-hub outbox list`.")
    say(f"Deliveries to be tried now: {count}.")
