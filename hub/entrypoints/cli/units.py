"""`unit`."""

import click

from hub.core import Work
from hub.core.audit import COMMAND_LINE
from hub.entrypoints.cli.options import Options, pass_options
from hub.entrypoints.cli.output import Rows, listing, say
from hub.usecases.units import health, register
from mappings.times import local_text


@click.group()
def unit() -> None:
    """The hospitals' emergency departments. Other commands name one with --unit CODE."""


@unit.command()
@click.argument("code")
@click.option("--name", required=True, help="The hospital's name, as air teams know it.")
@pass_options
def add(options: Options, code: str, name: str) -> None:
    """Add a unit. It has no token, account or address yet."""
    with options.hub.writing() as work:
        added = register.add(work, COMMAND_LINE, code, name)
    for warning in work.warnings:
        say(f"Warning: {warning}")
    say(f"Added {added}.")


@unit.command("list")
@listing(none="")
def list_units(work: Work) -> Rows:
    """Every unit and its unfinished deliveries. Those in trouble come first."""
    for each in health.of_every_unit(work):
        yield {
            "code": each.code,
            "name": each.name,
            "waiting": each.waiting,
            "held": each.held,
            "parked": each.parked,
            "since": local_text(each.waiting_since) if each.waiting_since else "",
            "trouble": ", ".join(sorted(each.troubled_channels))
            or each.has_no_channel * "no channel is on",
        }


def point_to_other_units(options: Options) -> None:
    """After a list that a reader could take for the whole hub's."""
    if options.unit is None:
        with options.hub.reading() as work:
            others = [each for each in health.of_every_unit(work) if each.code != work.tx.unit]
        if count := sum(bool(each.troubled_channels) for each in others):
            say(f"Other units in trouble: {count}. See `swd-hub unit list`.")


def remind_of_units(options: Options) -> None:
    """After a change for which a forgotten --unit would otherwise go unnoticed."""
    if options.unit is None:
        with options.hub.reading() as work:
            if work.tx.units.codes()[1:]:
                say("This was for the default unit, the hub's own. Name another with --unit.")
