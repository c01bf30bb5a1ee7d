"""The tokens of calling systems. Only their hashes are kept."""

from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import select
from sqlalchemy.orm import Mapped, mapped_column

from store.schema import Queries, Record, partial_index
from store.units.scope import ACROSS_UNITS, OfAUnit


class Token(OfAUnit, Record):
    __tablename__ = "tokens"
    __table_args__ = (
        # A revoked token's name can be given to its successor.
        partial_index(
            "tokens_one_live_a_name", "unit", "name", where="revoked_at IS NULL", unique=True
        ),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str]
    role: Mapped[str]
    digest: Mapped[str] = mapped_column(unique=True)
    created_at: Mapped[datetime]
    revoked_at: Mapped[datetime | None]


class Tokens(Queries):
    def all(self) -> Sequence[Token]:
        return self._session.scalars(select(Token).order_by(Token.id)).all()

    def live_named(self, name: str) -> Token | None:
        return self._session.scalar(select(Token).filter_by(name=name, revoked_at=None))

    def with_digest(self, digest: str) -> Token | None:
        """Of any unit: the token tells which."""
        query = select(Token).filter_by(digest=digest)
        return self._session.scalar(query, execution_options=ACROSS_UNITS)
