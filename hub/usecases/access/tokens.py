"""Tokens for calling systems."""

import re
import secrets
from collections.abc import Collection
from dataclasses import dataclass
from enum import StrEnum
from functools import reduce

from hub.core import DEFAULT_UNIT, Work
from hub.core.audit import COMMAND_LINE, Action, Actor
from mappings.errors import AccessDenied, Code, HubError
from mappings.phrases import Phrase, Phrases, Terminal, joined
from mappings.secrets import TOKEN_PREFIX, digest
from mappings.text import quoted
from store.access.tokens import Token

TOKENS_CHANGED = "tokens"


class CallerTokens(Phrases):
    BAD_NAME = "A token's name is up to 80 letters, digits, spaces, dots and dashes."
    EXISTS = "A token named {name} exists. Revoke it, or choose another name."
    UNKNOWN = "There is no live token named {name}."
    OF_THE_HUB = "A unit's token can only have the role ksm. The others serve the whole hub."
    MISSING = "The token is missing."
    WRONG = "The token is wrong, or has been revoked."
    WRONG_ROLE = "This needs a token of the role {needed}, and yours is {role}."
    EITHER = "{one} or {other}"


class Role(StrEnum):
    SWD = "swd"
    LOTNISKO = "lotnisko"
    KSM = "ksm"
    METRICS = "monitor"


@dataclass(frozen=True)
class Caller:
    name: str
    unit: str


class Denied(AccessDenied):
    """Of a token that is known. What it sent is for its own unit's journal."""

    def __init__(self, code: Code, phrase: Phrase, unit: str) -> None:
        super().__init__(code, phrase)
        self.unit = unit


def roles_in(unit: str) -> list[Role]:
    return list(Role) if unit == DEFAULT_UNIT else [Role.KSM]


def issue(work: Work, name: str, role: Role, by: Actor = COMMAND_LINE) -> str:
    """Returns the token, which cannot be read again."""
    if not re.fullmatch(r"\w[\w .@:/-]{0,79}", name):
        raise HubError(CallerTokens.BAD_NAME())
    if role not in roles_in(work.tx.unit):
        raise HubError(CallerTokens.OF_THE_HUB())
    work.tx.lock("tokens")
    if work.tx.tokens.live_named(name):
        raise HubError(CallerTokens.EXISTS(name=quoted(name)))
    token = TOKEN_PREFIX + secrets.token_hex(20)
    work.tx.add(Token(name=name, role=role, digest=digest(token), created_at=work.now))
    by.did(work, Action.TOKEN_ISSUED, name, f"role={role}")
    return token


def revoke(work: Work, name: str, by: Actor = COMMAND_LINE) -> None:
    token = work.tx.tokens.live_named(name)
    if token is None:
        raise HubError(
            joined([CallerTokens.UNKNOWN(name=quoted(name)), Terminal.SEE(command="token list")])
        )
    token.revoked_at = work.now
    by.did(work, Action.TOKEN_REVOKED, name)
    work.tx.announce(TOKENS_CHANGED)


def authenticate(work: Work, token: str | None, allowed: Collection[Role]) -> Caller:
    if not token:
        raise AccessDenied(Code.MISSING_TOKEN, CallerTokens.MISSING())
    known = work.tx.tokens.with_digest(digest(token))
    if known is None:
        raise AccessDenied(Code.INVALID_TOKEN, CallerTokens.WRONG())
    if known.revoked_at:
        raise Denied(Code.INVALID_TOKEN, CallerTokens.WRONG(), known.unit)
    if known.role not in allowed:
        needed = reduce(
            lambda one, other: CallerTokens.EITHER(one=one, other=other), map(str, allowed)
        )
        why = CallerTokens.WRONG_ROLE(needed=needed, role=known.role)
        raise Denied(Code.WRONG_ROLE, why, known.unit)
    return Caller(known.name, known.unit)
