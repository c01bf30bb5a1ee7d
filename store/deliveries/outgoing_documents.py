"""What the outbox carries besides cards and messages. Each is fixed when it is queued."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Mapped, mapped_column

from store.schema import Queries, Record
from store.units.scope import OfAUnit


class OutgoingDocument(OfAUnit, Record):
    __tablename__ = "parcels"

    #: Its delivery's `version`.
    id: Mapped[int] = mapped_column(primary_key=True)
    channel: Mapped[str]
    #: Its delivery's `subject`.
    subject: Mapped[str] = mapped_column(index=True)
    created_at: Mapped[datetime]
    address: Mapped[str]
    fields: Mapped[dict[str, Any]]
    #: In base64.
    pdf: Mapped[str] = mapped_column(deferred=True)


class OutgoingDocuments(Queries):
    def get(self, document_id: int) -> OutgoingDocument:
        return self._session.get_one(OutgoingDocument, document_id)

    def about(self, subject: str) -> Sequence[OutgoingDocument]:
        query = select(OutgoingDocument).filter_by(subject=subject).order_by(OutgoingDocument.id)
        return self._session.scalars(query).all()
