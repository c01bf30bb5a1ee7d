"""Signing in and out. Sessions and failed attempts are in the database, so all nodes agree."""

import secrets
from collections.abc import Callable
from datetime import timedelta
from functools import partial

from hub.core import DEFAULT_UNIT, Hub, Work, catalogue
from hub.core.audit import Action, Actor
from hub.core.settings import Settings
from hub.usecases.access import browser_keys, passwords
from hub.usecases.access.modules import UserRole
from hub.usecases.access.users import login_key
from mappings.errors import AccessDenied, Code
from mappings.phrases import Phrases
from mappings.secrets import digest
from store.access.users import SignInAttempt, User, UserSession

MINUTES_OF_THROTTLING = 15
#: The first is low. The others are higher, so that one person cannot easily lock another out.
ATTEMPTS = {("login_digest", "address"): 5, ("login_digest",): 30, ("address",): 100}

#: Whether the domain's directory accepts a login and a password.
Directory = Callable[[Settings, str, str], bool]


class SignIn(Phrases):
    WRONG_PASSWORD = "The login or the password is wrong."
    NO_CARD = "The browser showed no smart card."
    UNKNOWN_CARD = "No account has this smart card."
    THROTTLED = "Too many attempts have failed. Try again in {minutes} minutes."
    INACTIVE = "This account is not active. Ask an administrator."


def sign_in_by_password(
    hub: Hub, directory: Directory, login: str, password: str, address: str
) -> str:
    """Returns the session's secret, or raises `AccessDenied`."""
    begin = partial(_begin, means="password")
    secret = _with_password(hub, directory, login, password, address, begin)
    with hub.reading() as work:
        session = live_session(work, secret)
    if session and session.user.role == UserRole.DOCTOR:
        lock = browser_keys.locked(session.user.browser_key, password)
        with hub.writing() as work:
            if session := live_session(work, secret):
                browser_keys.leave_lock(session, lock)
    return secret


def confirm(hub: Hub, directory: Directory, by: Actor, password: str) -> None:
    """That the person at an open session knows its password. Guessing is throttled here too."""
    _with_password(hub, directory, by.login, password, by.address, lambda *_: "")


def _with_password(
    hub: Hub,
    directory: Directory,
    login: str,
    password: str,
    address: str,
    then: Callable[[Work, User, str], str],
) -> str:
    login = login_key(login)
    attempt = {"login_digest": digest(login), "address": address}
    with hub.writing() as work:
        _count(work, attempt)
        user = work.tx.users.named(login)
        checked = user.password_hash if user else None
        settings = work.settings
    if user and user.is_of_the_domain:
        is_right = directory(settings, user.login, password)
    else:
        is_right = passwords.matches(checked, password)
    with hub.writing() as work:
        work.tx.lock("users")
        user = work.tx.users.named(login)
        is_right = is_right and user is not None and user.password_hash == checked
        if user and is_right and user.is_active:
            work.tx.users.forget_attempts(**attempt)
            return then(work, user, address)
        _record(work, user, address, Action.SIGN_IN_REFUSED)
    if is_right:
        raise _inactive()
    raise AccessDenied(Code.WRONG_PASSWORD, SignIn.WRONG_PASSWORD())


def sign_in_by_card(hub: Hub, fingerprint: str | None, address: str) -> str:
    """`fingerprint` is of a certificate that TLS has verified."""
    if not fingerprint:
        raise AccessDenied(Code.NO_CARD, SignIn.NO_CARD())
    attempt = {"login_digest": fingerprint, "address": address}
    with hub.writing() as work:
        _count(work, attempt)
        user = work.tx.users.with_certificate(fingerprint)
        if user and user.is_active:
            work.tx.users.forget_attempts(**attempt)
            return _begin(work, user, address, "card")
        _record(work, user, address, Action.SIGN_IN_REFUSED, f"card={fingerprint}")
    raise (_inactive() if user else AccessDenied(Code.UNKNOWN_CARD, SignIn.UNKNOWN_CARD()))


def live_session(work: Work, secret: str) -> UserSession | None:
    session = work.tx.users.session(digest(secret)) if secret else None
    return session if session and session.expires_at > work.now and session.user.is_active else None


def sign_out(work: Work, by: Actor, secret: str) -> None:
    work.tx.users.end_session(digest(secret))
    _record(work, work.tx.users.named(by.login), by.address, Action.SIGNED_OUT)


def form_token(secret: str) -> str:
    """Proves that a form came from this session's own page."""
    return digest(f"form {secret}")


def _count(work: Work, attempt: dict[str, str]) -> None:
    """Before the password is checked, or guesses sent at once would all be tried."""
    work.tx.lock("users")
    users = work.tx.users
    users.forget_the_past(work.now, work.now - timedelta(minutes=MINUTES_OF_THROTTLING))
    for names, most in ATTEMPTS.items():
        if users.count_attempts(**{name: attempt[name] for name in names}) >= most:
            raise AccessDenied(
                Code.TOO_MANY_FAILURES,
                SignIn.THROTTLED(minutes=MINUTES_OF_THROTTLING),
            )
    work.tx.add(SignInAttempt(at=work.now, **attempt))


def _begin(work: Work, user: User, address: str, means: str) -> str:
    secret = secrets.token_urlsafe(32)
    lifetime = timedelta(hours=work.settings[catalogue.CONSOLE_SESSION_HOURS])
    work.tx.add(UserSession(digest=digest(secret), user=user, expires_at=work.now + lifetime))
    _record(work, user, address, Action.SIGNED_IN, means)
    return secret


def _record(work: Work, user: User | None, address: str, action: Action, detail: str = "") -> None:
    with work.within(user.unit if user else DEFAULT_UNIT) as theirs:
        Actor(user.login if user else "", address).did(theirs, action, detail=detail)


def _inactive() -> AccessDenied:
    return AccessDenied(Code.INACTIVE, SignIn.INACTIVE())
