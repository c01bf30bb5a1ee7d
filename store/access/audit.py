"""What people did and saw. It is only ever added to."""

from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import Index, select, text
from sqlalchemy.orm import Mapped, mapped_column

from store.schema import IS_A_LISTING, Queries, Record, listing_index
from store.units.scope import OfAUnit


class AuditEntry(OfAUnit, Record):
    __tablename__ = "audit"
    __table_args__ = (
        *(Index(f"audit_by_{name}", name, "id") for name in ("login", "action", "subject")),
        listing_index("audit_by_unit"),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    at: Mapped[datetime]
    #: Empty for the command line, and for a sign-in under an unknown login.
    login: Mapped[str]
    address: Mapped[str]
    action: Mapped[str]
    subject: Mapped[str]
    detail: Mapped[str]


class Audit(Queries):
    def search(self, limit: int, before_id: int | None = None, **same: str) -> Sequence[AuditEntry]:
        """Newest first."""
        query = select(AuditEntry).filter_by(**same).order_by(AuditEntry.id.desc()).limit(limit)
        query = query.where(AuditEntry.id < before_id) if before_id else query
        query = query if same else query.where(text(IS_A_LISTING))
        return self._session.scalars(query).all()
