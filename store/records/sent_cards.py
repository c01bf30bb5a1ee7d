"""The signed medical cards that air doctors have sent to units."""

from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import ForeignKey, delete, select
from sqlalchemy.orm import Mapped, mapped_column

from store.records.medical_cards import MedicalCard, SignedCard
from store.schema import Queries, Record
from store.units.scope import ACROSS_UNITS, OfAUnit


class SentCard(OfAUnit, Record):
    """A card is with one unit at most: a correction may name another hospital."""

    __tablename__ = "sent_cards"

    card_id: Mapped[int] = mapped_column(ForeignKey(MedicalCard.id), primary_key=True)
    version: Mapped[int]
    sent_at: Mapped[datetime] = mapped_column(index=True)


class SentCards(Queries):
    def since(self, time: datetime) -> Sequence[SignedCard]:
        """The versions that this unit was sent."""
        sent = self._session.scalars(select(SentCard).where(SentCard.sent_at >= time)).all()
        return [self._session.get_one(SignedCard, (each.card_id, each.version)) for each in sent]

    def of_card(self, card_id: int) -> SentCard | None:
        """Whichever unit has it."""
        return self._session.get(SentCard, card_id, execution_options=ACROSS_UNITS)

    def take_back(self, card_id: int) -> None:
        self._session.execute(
            delete(SentCard).filter_by(card_id=card_id), execution_options=ACROSS_UNITS
        )
