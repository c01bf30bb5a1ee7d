"""`token`."""

import click

from hub.core import Work
from hub.entrypoints.cli.options import Options, pass_options
from hub.entrypoints.cli.output import Rows, listing, say
from hub.entrypoints.cli.units import remind_of_units
from hub.usecases.access import tokens
from mappings.times import local_text


@click.group()
def token() -> None:
    """Tokens for the systems that call the hub."""


@token.command()
@click.argument("name")
@click.option("--role", required=True, type=click.Choice([role.value for role in tokens.Role]))
@pass_options
def add(options: Options, name: str, role: str) -> None:
    """Print a new token. Only its hash is stored, so it cannot be shown again."""
    with options.hub.writing() as work:
        issued = tokens.issue(work, name, tokens.Role(role))
    click.echo(issued)
    if role == tokens.Role.KSM:
        remind_of_units(options)


@token.command("list")
@listing(none="There are no tokens.")
def list_tokens(work: Work) -> Rows:
    """List the tokens' names and roles."""
    for each in work.tx.tokens.all():
        yield {
            "name": each.name,
            "role": each.role,
            "created": local_text(each.created_at),
            "revoked": local_text(each.revoked_at) if each.revoked_at else "",
        }


@token.command()
@click.argument("name")
@pass_options
def revoke(options: Options, name: str) -> None:
    """Stop a token from working."""
    with options.hub.writing() as work:
        tokens.revoke(work, name)
    say(f"Revoked {name}.")
