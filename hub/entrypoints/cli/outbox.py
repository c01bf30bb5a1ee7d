"""`outbox`."""

import click

from hub.core.audit import COMMAND_LINE, Action
from hub.entrypoints.cli.options import Options, pass_options
from hub.entrypoints.cli.output import (
    for_a_terminal,
    json_option,
    limit_option,
    print_rows,
    record_id,
    say,
)
from hub.entrypoints.cli.units import point_to_other_units
from hub.usecases.deliveries import queue
from hub.usecases.triage import channels
from mappings.errors import TerminalError

_SHOWN_OF_AN_ANSWER = 200


@click.group()
def outbox() -> None:
    """Cards and messages on their way to other systems."""


@outbox.command("list")
@click.option("--all", "latest", is_flag=True, help="The latest in any state, up to --limit.")
@limit_option
@json_option
@pass_options
def list_deliveries(options: Options, latest: bool, limit: int, as_json: bool) -> None:
    """What waits or was rejected, and why."""
    with options.hub.reading() as work:
        outbox = work.tx.outbox
        rows = list(queue.described(work, outbox.search(limit) if latest else outbox.unfinished()))
    if any(row["answer"] for row in rows):  # they may quote cards
        COMMAND_LINE.saw(options.hub, Action.VIEWED_ANSWER, again=True)
    if not as_json:
        for row in rows:
            if answer := str(row.pop("answer")):
                row["reason"] = f"{row['reason']} It said: {answer[:_SHOWN_OF_AN_ANSWER]}"
    print_rows(
        rows, as_json=as_json, none="There are no deliveries." if latest else "Nothing is waiting."
    )
    point_to_other_units(options)


@outbox.command()
@click.argument("delivery_id", metavar="ID", type=record_id)
@pass_options
def show(options: Options, delivery_id: int) -> None:
    """One delivery in any state, with the receiver's answer."""
    with options.hub.reading() as work:
        found = work.tx.outbox.search(1, id=delivery_id)
        if not found:
            raise TerminalError(f"There is no delivery {delivery_id}.")
        (facts,), answer = queue.described(work, found), found[0].answer
    if answer:
        COMMAND_LINE.saw(options.hub, Action.VIEWED_ANSWER, str(facts["subject"]))
    lines = [
        f"{name}: {value}" for name, value in facts.items() if name != "answer" and value != ""
    ]
    click.echo(for_a_terminal("\n".join([*lines, "", *answer.splitlines()])))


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
            raise TerminalError(
                "Not all of those are waiting or parked. See `swd-hub outbox list`."
            )
    say(f"Deliveries to be tried now: {count}.")
