"""`user`."""

import sys

import click

from hub.core import Work
from hub.core.audit import COMMAND_LINE
from hub.entrypoints.cli.options import Options, pass_options
from hub.entrypoints.cli.output import Rows, listing, say
from hub.entrypoints.cli.units import remind_of_units
from hub.usecases.access import passwords, users
from hub.usecases.access.modules import UserRole
from mappings.encoding import decode

_from_stdin = click.option(
    "--password-stdin", is_flag=True, help="Read the password from the standard input."
)


@click.group()
def user() -> None:
    """The accounts of the people who use the console."""


@user.command()
@click.argument("login")
@click.option("--role", required=True, type=click.Choice([role.value for role in UserRole]))
@click.option(
    "--area", default="", help="Their voivodeship, hospital, or centre's or operator's code."
)
@click.option(
    "--domain", is_flag=True, help="The password is the domain's, and is checked by LDAP."
)
@_from_stdin
@pass_options
def add(
    options: Options, login: str, role: str, area: str, domain: bool, password_stdin: bool
) -> None:
    """Make an account. It asks for the password."""
    password_hash = None if domain else _new_password(password_stdin)
    with options.hub.writing() as work:
        account = users.Account(role=UserRole(role), area=area, is_of_the_domain=domain)
        added = users.add(work, COMMAND_LINE, login, account, password_hash)
    say(f"Added {added.login}.")
    if role in (UserRole.ADMIN, UserRole.TRIAGE):
        remind_of_units(options)


@user.command()
@click.argument("login")
@_from_stdin
@pass_options
def password(options: Options, login: str, password_stdin: bool) -> None:
    """Set a new password, and sign the person out."""
    password_hash = _new_password(password_stdin)
    with options.hub.writing() as work:
        users.set_password(work, COMMAND_LINE, users.find(work, login), password_hash)


@user.command()
@click.argument("login")
@pass_options
def deactivate(options: Options, login: str) -> None:
    """Sign the person out, and refuse them from now on."""
    with options.hub.writing() as work:
        users.set_active(work, COMMAND_LINE, users.find(work, login), is_active=False)


@user.command()
@click.argument("login")
@pass_options
def activate(options: Options, login: str) -> None:
    """Let a deactivated account sign in again."""
    with options.hub.writing() as work:
        users.set_active(work, COMMAND_LINE, users.find(work, login), is_active=True)


@user.command("list")
@listing(none="There are no users. See `swd-hub user add`.")
def list_users(work: Work) -> Rows:
    """List the accounts."""
    for u in work.tx.users.all():
        yield {"login": u.login, "role": u.role, "name": u.full_name, "active": u.is_active}


def _new_password(from_stdin: bool) -> str:
    if from_stdin:
        typed = decode(sys.stdin.buffer.read()).text.partition("\n")[0].removesuffix("\r")
    else:
        typed = click.prompt("Password", hide_input=True, confirmation_prompt=True, err=True)
    return passwords.hash_new(typed)
