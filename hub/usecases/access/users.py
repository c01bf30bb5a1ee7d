"""People's accounts."""

import hashlib
import re
import ssl
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass

from hub.core import DEFAULT_UNIT, Work, catalogue
from hub.core.audit import Action, Actor
from hub.usecases.access.modules import UserRole
from mappings.errors import BadValue, HubError, InvalidFields, Problem
from mappings.functions import FUNCTIONS
from mappings.phrases import Phrase, Phrases, Terminal, as_phrase, joined
from mappings.secrets import digest
from mappings.settings import line
from mappings.text import fold, quoted, trim
from mappings.voivodeships import code_of
from store.access.users import User

PROFILE = ("first_name", "last_name", "title", "specialisation", "licence", "code", "area")


class Accounts(Phrases):
    UNKNOWN = "There is no user {login}."
    BAD_LOGIN = "must be up to 80 letters, digits, dots and dashes, without spaces"
    TAKEN = "is taken"
    NO_PASSWORD = "is needed unless the account has a smart card"
    ONES_OWN = "cannot be changed on your own account"
    ANOTHERS = "belongs to another account"
    NO_VOIVODESHIP = "must be a voivodeship"
    OF_THE_HUB = "serves the whole hub: in a unit there are only admin, triage and hospital"
    THE_UNITS = "must be the unit's own hospital, {name}"
    NO_HOSPITAL = "needs unit.hospital, which is not set for this unit"
    CUT_SHORT = "is cut short"
    NO_CERTIFICATE = "must be a certificate in PEM, or its SHA-256 fingerprint"


@dataclass(frozen=True, kw_only=True)
class Account:
    #: None where none was chosen, which is refused together with whatever else is wrong.
    role: UserRole | None
    first_name: str = ""
    last_name: str = ""
    title: str = ""
    specialisation: str = ""
    licence: str = ""
    #: A dispatcher's, which goes on each order.
    code: str = ""
    area: str = ""
    #: Those that a crew's account may take on duty. With none, it may take any of its role's.
    functions: Collection[str] = ()
    is_of_the_domain: bool = False
    #: The smart card's, in PEM or as its fingerprint.
    certificate: str = ""


def roles_in(unit: str) -> list[UserRole]:
    of_a_unit = [UserRole.ADMIN, UserRole.TRIAGE, UserRole.HOSPITAL]
    return list(UserRole) if unit == DEFAULT_UNIT else of_a_unit


def login_key(typed: str) -> str:
    return unicodedata.normalize("NFKC", trim(typed)).lower()


def find(work: Work, login: str) -> User:
    user = work.tx.users.named(login_key(login))
    if user is None:
        raise HubError(
            joined([Accounts.UNKNOWN(login=quoted(login)), Terminal.SEE(command="user list")])
        )
    return user


def add(work: Work, by: Actor, login: str, account: Account, password_hash: str | None) -> User:
    work.tx.lock("users")
    user = User(login=login_key(login), profile={}, created_at=work.now)
    problems = {}
    if not re.fullmatch(r"\w[\w.@-]{0,79}", user.login):
        problems["login"] = Accounts.BAD_LOGIN()
    elif work.tx.users.named(user.login):
        problems["login"] = Accounts.TAKEN()
    _describe(work, user, account, problems)
    if not (password_hash or user.certificate or user.is_of_the_domain):
        raise InvalidFields({"password": Accounts.NO_PASSWORD()})
    user.password_hash = password_hash
    work.tx.add(user)
    by.did(work, Action.USER_CHANGED, user.login, f"role={user.role}")
    return user


def change(work: Work, by: Actor, user: User, account: Account) -> None:
    work.tx.lock("users")
    before = (user.role, user.certificate, user.is_of_the_domain)
    if by.login == user.login and account.role != user.role:
        raise InvalidFields({"role": Accounts.ONES_OWN()})
    _describe(work, user, account, {})
    if (user.role, user.certificate, user.is_of_the_domain) != before:
        work.tx.users.end_sessions(user)
    by.did(
        work,
        Action.USER_CHANGED,
        user.login,
        f"role={user.role} area={user.profile.get('area', '')} card={user.certificate or ''}",
    )


def set_password(work: Work, by: Actor, user: User, password_hash: str) -> None:
    """Signs the person out everywhere, and lifts the limit on their failed attempts."""
    work.tx.lock("users")
    user.password_hash = password_hash
    work.tx.users.end_sessions(user)
    work.tx.users.forget_attempts(login_digest=digest(login_key(user.login)))
    _record(work, by, user, "password")


def set_active(work: Work, by: Actor, user: User, *, is_active: bool) -> None:
    work.tx.lock("users")
    if by.login == user.login and not is_active:
        raise InvalidFields({"is_active": Accounts.ONES_OWN()})
    if user.is_active != is_active:
        user.is_active = is_active
        work.tx.users.end_sessions(user)
        _record(work, by, user, f"active={str(is_active).lower()}")


def _record(work: Work, by: Actor, user: User, detail: str) -> None:
    """For what is done by a login alone, from the command line or one's own account's page."""
    with work.within(user.unit) as theirs:
        by.did(theirs, Action.USER_CHANGED, user.login, detail)


def _describe(work: Work, user: User, account: Account, problems: dict[str, Phrase]) -> None:
    read = {}
    for name, reader in (dict.fromkeys(PROFILE, line) | {"certificate": _fingerprint}).items():
        try:
            read[name] = reader(getattr(account, name))
        except ValueError as error:
            problems[name] = as_phrase(error)
    certificate, area = read.pop("certificate", ""), read.get("area")
    if certificate and work.tx.users.with_certificate(certificate) not in (None, user):
        problems["certificate"] = Accounts.ANOTHERS()
    if account.role is None:
        problems["role"] = Problem.REQUIRED()
    elif account.role not in roles_in(work.tx.unit):
        problems["role"] = Accounts.OF_THE_HUB()
    if account.role is UserRole.HOSPITAL and work.tx.unit != DEFAULT_UNIT:
        # The area decides whose requests and pre-alerts the account reads.
        own = read["area"] = work.settings[catalogue.UNIT_HOSPITAL]
        if not own:
            problems["role"] = Accounts.NO_HOSPITAL()
        elif area and fold(area) not in (fold(own), fold(user.profile.get("area", ""))):
            problems["area"] = Accounts.THE_UNITS(name=own)
    if account.role in (UserRole.WKRM, UserRole.VOIVODE) and area and not code_of(area):
        problems["area"] = Accounts.NO_VOIVODESHIP()
    if problems:
        raise InvalidFields(problems)
    read["functions"] = "\n".join(each for each in FUNCTIONS if each in account.functions)
    read["domain"] = "true" if account.is_of_the_domain else ""
    user.role, user.certificate = str(account.role), certificate or None
    user.profile = {name: value for name, value in read.items() if value}


def _fingerprint(text: str) -> str:
    """From a certificate in PEM, or from its SHA-256 as OpenSSL and Windows print it."""
    if pem := re.search(r"-----BEGIN CERTIFICATE-----[\w\s+/=]+-----END CERTIFICATE-----", text):
        try:
            return hashlib.sha256(ssl.PEM_cert_to_DER_cert(pem[0])).hexdigest()
        except ValueError:
            raise BadValue(Accounts.CUT_SHORT()) from None
    digits = re.sub(r"[\s:]", "", trim(text).rpartition("=")[2]).lower()
    if trim(text) and not re.fullmatch(r"[0-9a-f]{64}", digits):
        raise BadValue(Accounts.NO_CERTIFICATE())
    return digits
