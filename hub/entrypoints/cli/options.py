"""The global options, and the hub that they name."""

from contextvars import ContextVar
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import click

from hub.core import DEFAULT_UNIT, Hub
from hub.usecases.units import register

DEFAULT_DATA = Path("swd-hub-data")

#: For the advice in what is printed, also once the command has failed.
chosen_unit = ContextVar("chosen_unit", default=DEFAULT_UNIT)


@dataclass
class Options:
    data: Path | None
    database: str | None
    #: As it was typed after the subcommand.
    unit: str | None = None

    @cached_property
    def hub(self) -> Hub:
        """Opened on first use, so that `--help` and `normalize` create nothing."""
        hub = Hub(self.data or DEFAULT_DATA, self.database)
        click.get_current_context().call_on_close(hub.close)
        chosen_unit.set(DEFAULT_UNIT)
        if self.unit is not None:
            with hub.reading() as work:
                chosen_unit.set(register.find(work, self.unit))
        return hub.of(chosen_unit.get())


def _keep_unit(context: click.Context, _: click.Parameter, code: str | None) -> None:
    if code is not None:
        context.obj.unit = code


unit_option = click.option(
    "--unit",
    metavar="CODE",
    expose_value=False,
    callback=_keep_unit,
    help="Whose.  [default: the default unit's]",
)

pass_options = click.make_pass_decorator(Options)
