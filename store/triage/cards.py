"""Triage cards. A change adds a version, and no version's values are ever altered."""

from collections.abc import Collection, Sequence
from copy import deepcopy
from dataclasses import asdict, dataclass, field
from datetime import datetime
from typing import Any

from sqlalchemy import ForeignKey, Index, Select, delete, select
from sqlalchemy.orm import Mapped, mapped_column

from mappings.card.fields import Card
from store.schema import Queries, Record
from store.units.scope import ACROSS_UNITS, KeyedByUnit, OfAUnit

_NOTES = "notes"
#: Set in a version's content when the delivery that showed it is pruned.
DELIVERED = "delivered"


@dataclass
class Notes:
    """What the hub remembers about a card. It is never exported."""

    #: Tells apart the people whose cards came under one visit. Empty for the first of them.
    patient: str = ""
    #: By field, where a value came from if the card did not bring it itself.
    sources: dict[str, str] = field(default_factory=dict)
    #: The card's own values, where one from elsewhere has taken their place.
    displaced: dict[str, str] = field(default_factory=dict)
    #: Fingerprints of the values that a nurse has found wrong.
    erased: list[str] = field(default_factory=list)
    #: How often its priority has come to stand again, after another card's.
    comebacks: int = 0


class CardHead(OfAUnit, Record):
    __tablename__ = "cards"

    #: The order of arrival, which tells a visit's first card.
    id: Mapped[int] = mapped_column(primary_key=True)
    uuid: Mapped[str] = mapped_column(unique=True)
    visit: Mapped[str] = mapped_column(index=True)
    latest_version: Mapped[int]


class CardVersion(OfAUnit, Record):
    __tablename__ = "card_versions"
    __table_args__ = (Index("card_versions_by_time", "saved_at", "unit"),)

    uuid: Mapped[str] = mapped_column(ForeignKey(CardHead.uuid), primary_key=True)
    version: Mapped[int] = mapped_column(primary_key=True)
    saved_at: Mapped[datetime]
    #: Its export files' name, less the extension. Two versions never share one.
    file_stem: Mapped[str] = mapped_column(unique=True)
    #: The fields, and beside them the notes.
    content: Mapped[dict[str, Any]] = mapped_column("fields")
    ecg: Mapped[str | None] = mapped_column(deferred=True, deferred_group="attachments")
    pdf: Mapped[str] = mapped_column(deferred=True, deferred_group="attachments")

    @property
    def fields(self) -> Card:
        """All but the two attachments, which are large and seldom needed."""
        return {n: value for n, value in self.content.items() if n not in (_NOTES, DELIVERED)}

    @property
    def notes(self) -> Notes | None:
        """None on a card that was stored before notes were kept."""
        return Notes(**deepcopy(self.content[_NOTES])) if _NOTES in self.content else None

    def note(self, notes: Notes) -> None:
        self.content = self.content | {_NOTES: asdict(notes)}

    def whole(self) -> Card:
        return self.fields | {"ksm_pdf": self.pdf} | ({"ksm_ekg": self.ecg} if self.ecg else {})


class VisitEnd(KeyedByUnit, Record):
    """The patient no longer waits: a doctor has seen them, or they have left."""

    __tablename__ = "visit_ends"

    #: The visit itself for its first patient, and `Notes.patient` for any other.
    visit: Mapped[str] = mapped_column(primary_key=True)
    at: Mapped[datetime]
    #: How many the patient had then. A later retriage puts the patient back on the list.
    cards: Mapped[int]


class Cards(Queries):
    def head(self, uuid: str) -> CardHead | None:
        return self._session.scalar(select(CardHead).filter_by(uuid=uuid))

    def is_another_units(self, uuid: str) -> bool:
        query = select(CardHead.unit).filter_by(uuid=uuid)
        owner = self._session.scalar(query, execution_options=ACROSS_UNITS)
        return owner not in (None, self._session.unit)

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

    def of_visit(self, visit: str) -> list[CardVersion]:
        """The latest version of each card, in the order of arrival."""
        return [self.latest(head) for head in self.heads_of_visit(visit)]

    def of_visits_active(self, since: datetime) -> Sequence[CardVersion]:
        """Every version of every card of those visits, oldest first."""
        query = select(CardVersion).join(CardHead).where(CardHead.visit.in_(_active(since)))
        return self._session.scalars(query.order_by(CardHead.id, CardVersion.version)).all()

    def ends(self, keys: Collection[str]) -> dict[str, VisitEnd]:
        query = select(VisitEnd).where(VisitEnd.visit.in_(keys))
        return {end.visit: end for end in self._session.scalars(query)}

    def reopen(self, key: str) -> None:
        self._session.execute(delete(VisitEnd).filter_by(visit=key))


def _active(since: datetime) -> Select[Any]:
    saved = select(CardVersion.uuid).where(CardVersion.saved_at >= since).correlate(None)
    return select(CardHead.visit).where(CardHead.uuid.in_(saved)).correlate(None)
