"""`ksm send`."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path

import click
import structlog

from hub.core import Hub, catalogue
from hub.core.audit import COMMAND_LINE, Action
from hub.core.journal import IncomingCall
from hub.entrypoints.cli.options import Options, pass_options
from hub.entrypoints.cli.output import input_file, read_file, say
from hub.entrypoints.cli.units import remind_of_units
from hub.usecases.triage import intake
from mappings.card.files import TypedCard, read_card_file
from mappings.errors import HubError, Refusal
from mappings.workbooks import is_workbook
from store import DatabaseUnavailable


@click.group()
def ksm() -> None:
    """Triage cards."""


@ksm.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=input_file)
@pass_options
def send(options: Options, files: tuple[Path, ...]) -> None:
    """Take cards from XML, CSV, JSON or XLSX files. A running hub delivers them.

    Each card taken is a line of JSON on stdout. A bad one is named on stderr, and the rest go on.
    """
    outcomes = [is_taken for file in files for is_taken in _send_file(options.hub, file)]
    if any(outcomes):
        with options.hub.writing() as work:  # not the files' names, which may be patients'
            COMMAND_LINE.did(work, Action.CARDS_IMPORTED, detail=f"count={sum(outcomes)}")
        remind_of_units(options)
    if len(outcomes) > 1:
        say(f"Accepted {sum(outcomes)} of {len(outcomes)}.")
    if not all(outcomes):
        sys.exit(1)


def _send_file(hub: Hub, file: Path) -> Iterator[bool]:
    from rich.console import Console
    from rich.progress import Progress

    with hub.reading() as work:
        strict = work.settings[catalogue.SOAP_STRICT]
    try:
        data = read_file(file)
        # All are found before any is stored, so a file that breaks halfway stores nothing.
        cards = list(read_card_file(data, strict=strict))
    except HubError as error:
        say(f"Error: {file}: {error}")
        yield False
        return
    with Progress(
        console=Console(stderr=True),
        disable=len(cards) == 1 or not sys.stderr.isatty(),
        redirect_stdout=sys.stdout.isatty(),
        transient=True,
    ) as progress:
        for card in progress.track(cards, description="Cards"):
            is_as_sent = len(cards) == 1 and not is_workbook(data)
            body = data if is_as_sent else json.dumps(card.values).encode()
            place = f"{file}, {card.place}" if card.place else str(file)
            yield _send_card(hub, card, body, place)


def _send_card(hub: Hub, card: TypedCard, body: bytes, place: str) -> bool:
    call = IncomingCall("ksm send", body, operation="card", party="command line")
    structlog.contextvars.bind_contextvars(correlation_id=call.id)
    try:
        receipt = intake.receive_card(hub, card, call)
    except DatabaseUnavailable:
        raise
    except Refusal as refusal:
        call.record_failure(hub, refusal.code, refusal.phrase)
        say(f"Error: {place}: {refusal}")
        return False
    for warning in receipt.warnings:
        say(f"Warning: {place}: {warning}")
    print(json.dumps(receipt.as_answer()), flush=True)
    return True
