"""People's accounts, their sessions in the console, and their recent attempts to sign in."""

import secrets
from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import ForeignKey, delete, func, select
from sqlalchemy.orm import Mapped, mapped_column, relationship

from store.schema import Queries, Record
from store.units.scope import ACROSS_UNITS, OfAUnit


class User(OfAUnit, Record):
    __tablename__ = "users"

    id: Mapped[int] = mapped_column(primary_key=True)
    login: Mapped[str] = mapped_column(unique=True)
    role: Mapped[str]
    #: An account is never removed, as the audit log names it.
    is_active: Mapped[bool] = mapped_column(default=True)
    password_hash: Mapped[str | None]
    #: The SHA-256 of the certificate on the person's smart card.
    certificate: Mapped[str | None] = mapped_column(unique=True)
    #: The name, title and licence number that stand on what the person signs.
    profile: Mapped[dict[str, str]] = mapped_column(default=dict)
    created_at: Mapped[datetime]
    #: Encrypts what this person's browsers keep for working offline. It never changes, so that
    #: what a tablet has not sent yet outlives any session and any password.
    browser_key: Mapped[str] = mapped_column(
        default=lambda: secrets.token_hex(32), server_default=""
    )

    @property
    def full_name(self) -> str:
        return " ".join(self.profile[n] for n in ("first_name", "last_name") if n in self.profile)

    @property
    def is_of_the_domain(self) -> bool:
        """Then its password is the directory's to check."""
        return "domain" in self.profile

    @property
    def shown_name(self) -> str:
        return self.full_name or self.login


class UserSession(Record):
    __tablename__ = "user_sessions"

    #: Of the cookie, so that a copy of the database signs nobody in.
    digest: Mapped[str] = mapped_column(primary_key=True)
    user_id: Mapped[int] = mapped_column(ForeignKey(User.id), index=True)
    expires_at: Mapped[datetime]
    #: What the person chose at this workstation, such as a duty role.
    state: Mapped[dict[str, str]] = mapped_column(default=dict, server_default="{}")

    user: Mapped[User] = relationship(lazy="joined", innerjoin=True)


class SignInAttempt(Record):
    __tablename__ = "sign_in_attempts"

    id: Mapped[int] = mapped_column(primary_key=True)
    at: Mapped[datetime] = mapped_column(index=True)
    #: Hashed, as people type their password into that field.
    login_digest: Mapped[str] = mapped_column(index=True)
    address: Mapped[str] = mapped_column(index=True)


class Users(Queries):
    def all(self) -> Sequence[User]:
        return self._session.scalars(select(User).order_by(User.login)).all()

    def active_in(self, role: str) -> Sequence[User]:
        return self._session.scalars(select(User).filter_by(role=role, is_active=True)).all()

    def exist(self) -> bool:
        query = select(User.id).limit(1)
        return self._session.scalar(query, execution_options=ACROSS_UNITS) is not None

    def get(self, user_id: int) -> User | None:
        return self._session.get(User, user_id)

    def named(self, login: str) -> User | None:
        """Of any unit, as all share one sign-in page."""
        query = select(User).filter_by(login=login)
        return self._session.scalar(query, execution_options=ACROSS_UNITS)

    def with_certificate(self, fingerprint: str) -> User | None:
        """Likewise."""
        query = select(User).filter_by(certificate=fingerprint)
        return self._session.scalar(query, execution_options=ACROSS_UNITS)

    def signed_in(self, *roles: str) -> Sequence[User]:
        query = select(User).where(User.role.in_(roles), User.id.in_(select(UserSession.user_id)))
        return self._session.scalars(query).all()

    def session(self, digest: str) -> UserSession | None:
        return self._session.get(UserSession, digest)

    def end_session(self, digest: str) -> None:
        self._session.execute(delete(UserSession).filter_by(digest=digest))

    def end_sessions(self, user: User) -> None:
        self._session.execute(delete(UserSession).filter_by(user_id=user.id))

    def end_tablet_sessions(self, user_id: int) -> None:
        for session in self._session.scalars(select(UserSession).filter_by(user_id=user_id)).all():
            if "tablet" in session.state:
                self._session.delete(session)

    def count_attempts(self, **same: str) -> int:
        query = select(func.count()).select_from(SignInAttempt).filter_by(**same)
        return self._session.scalar(query) or 0

    def forget_attempts(self, **same: str) -> None:
        self._session.execute(delete(SignInAttempt).filter_by(**same))

    def forget_the_past(self, now: datetime, attempts_before: datetime) -> None:
        connection = self._session.connection()
        connection.execute(delete(UserSession).where(UserSession.expires_at <= now))
        connection.execute(delete(SignInAttempt).where(SignInAttempt.at < attempts_before))
