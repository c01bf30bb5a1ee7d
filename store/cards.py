"""Triage cards. A change adds a version, and no version is ever altered."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import ForeignKey, Select, delete, select
from sqlalchemy.orm import Mapped, mapped_column

from mappings.card.fields import Card
from store.schema import Queries, Record


class CardHead(Record):
    __tablename__ = "cards"

    #: The order of arrival, which tells a visit's first card.
    id: Mapped[int] = mapped_column(primary_key=True)
    uuid: Mapped[str] = mapped_column(unique=True)
    visit: Mapped[str] = mapped_column(index=True)
    latest_version: Mapped[int]


class CardVersion(Record):
    __tablename__ = "card_versions"

    uuid: Mapped[str] = mapped_column(ForeignKey(CardHead.uuid), primary_key=True)
    version: Mapped[int] = mapped_column(primary_key=True)
    saved_at: Mapped[datetime] = mapped_column(index=True)
    #: Its export files' name, less the extension. Two versions never share one.
    file_stem: Mapped[str] = mapped_column(unique=True)
    #: All but the two attachments, which are large and seldom needed.
    fields: Mapped[dict[str, str]]
    ecg: Mapped[str | None] = mapped_column(deferred=True, deferred_group="attachments")
    pdf: Mapped[str] = mapped_column(deferred=True, deferred_group="attachments")

    def whole(self) -> Card:
        return self.fields | {"ksm_pdf": self.pdf} | ({"ksm_ekg": self.ecg} if self.ecg else {})


class VisitEnd(Record):
    """The patient no longer waits: a doctor has seen them, or they have left."""

    __tablename__ = "visit_ends"

    visit: Mapped[str] = mapped_column(primary_key=True)
    at: Mapped[datetime]
    #: How many the visit had then. A later retriage puts the patient back on the list.
    cards: Mapped[int]


class Cards(Queries):
    def head(self, uuid: str) -> CardHead | None:
        return self._session.scalar(select(CardHead).filter_by(uuid=uuid))

    def heads_of_visit(self, visit: str) -> Sequence[CardHead]:
        query = select(CardHead).filter_by(visit=visit).order_by(CardHead.id)
        return self._session.scalars(query).all()

    def version(self, uuid: str, version: int) -> CardVersion | None:
        return self._session.get(CardVersion, (uuid, version))

    def versions(self, uuid: str) -> Sequence[CardVersion]:
        query = select(CardVersion).filter_by(uuid=uuid).order_by(CardVersion.version)
        return self._session.scalars(query).all()

    def latest(self, head: CardHead) -> CardVersion:
        return self._session.get_one(CardVersion, (head.uuid, head.latest_version))

    def of_visits_active(self, since: datetime) -> Sequence[CardVersion]:
        """Every version of every card of those visits, oldest first."""
        query = select(CardVersion).join(CardHead).where(CardHead.visit.in_(_active(since)))
        return self._session.scalars(query.order_by(CardHead.id, CardVersion.version)).all()

    def ends_of_visits_active(self, since: datetime) -> dict[str, VisitEnd]:
        query = select(VisitEnd).where(VisitEnd.visit.in_(_active(since)))
        return {end.visit: end for end in self._session.scalars(query)}

    def end_of(self, visit: str) -> VisitEnd | None:
        return self._session.get(VisitEnd, visit)

    def reopen(self, visit: str) -> None:
        self._session.execute(delete(VisitEnd).filter_by(visit=visit))


def _active(since: datetime) -> Select[Any]:
    saved = select(CardVersion.uuid).where(CardVersion.saved_at >= since).correlate(None)
    return select(CardHead.visit).where(CardHead.uuid.in_(saved)).correlate(None)
