"""The air doctors' medical cards, their signed versions, and the keys that sign them."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import ForeignKey, Index, false, or_, select
from sqlalchemy.orm import Mapped, mapped_column, relationship

from store.access.users import User
from store.missions.orders import Order
from store.phrases import StoredPhrase, code_column
from store.schema import Queries, Record, partial_index


class MedicalCard(Record):
    __tablename__ = "medical_cards"
    __table_args__ = (
        partial_index(
            "medical_cards_one_first", "order_id", "author_id", where="NOT is_further", unique=True
        ),
        Index("medical_cards_of_an_author", "author_id", "id"),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    #: Its name to other systems.
    uuid: Mapped[str] = mapped_column(unique=True)
    author_id: Mapped[int] = mapped_column(ForeignKey(User.id))
    #: None while it is detached.
    order_id: Mapped[int | None] = mapped_column(ForeignKey(Order.id))
    #: Of another patient than the one whom the order is about.
    is_further: Mapped[bool] = mapped_column(default=False, server_default=false())
    created_at: Mapped[datetime]
    #: What the doctor wrote, with "" for what they erased. Once it is signed, every answer.
    answers: Mapped[dict[str, str]]
    #: That of the latest signed version, or 0.
    version: Mapped[int] = mapped_column(default=0)
    #: Set while a signed card is being corrected.
    correction: Mapped[str | None]
    #: The incident's answers that its signing replaced, in case it was the wrong incident.
    replaced: Mapped[dict[str, str] | None]

    order: Mapped[Order | None] = relationship(lazy="joined")

    @property
    def is_void(self) -> bool:
        """It was begun for a further patient by mistake, and emptied."""
        return self.is_further and not self.version and not any(self.answers.values())

    @property
    def is_open(self) -> bool:
        return not self.version or self.correction is not None


class SignedCard(Record):
    """Never changed or removed."""

    __tablename__ = "signed_cards"

    card_id: Mapped[int] = mapped_column(ForeignKey(MedicalCard.id), primary_key=True)
    version: Mapped[int] = mapped_column(primary_key=True)
    order_id: Mapped[int] = mapped_column(ForeignKey(Order.id))
    signed_at: Mapped[datetime]
    #: Why the version before it was corrected.
    reason: Mapped[str]
    answers: Mapped[dict[str, str]]
    #: The contradictions that the doctor was warned of, and signed all the same.
    despite = StoredPhrase()
    _despite: Mapped[str] = mapped_column("despite", default="", server_default="")
    _despite_code: Mapped[Any] = code_column("despite")
    #: In base64.
    pdf: Mapped[str] = mapped_column(deferred=True)


class SigningKey(Record):
    __tablename__ = "signing_keys"

    user_id: Mapped[int] = mapped_column(ForeignKey(User.id), primary_key=True)
    #: The certificate's SHA-256. No two doctors sign with one.
    fingerprint: Mapped[str] = mapped_column(unique=True)
    subject: Mapped[str]
    expires_at: Mapped[datetime]
    #: The PKCS#12 file, still under its owner's passphrase, and sealed with the hub's key too.
    sealed: Mapped[str]


class Records(Queries):
    """A card is found only together with its author, so no caller can forget to check."""

    def card(self, author: User, **same: int | str) -> MedicalCard | None:
        return self._session.scalar(select(MedicalCard).filter_by(author_id=author.id, **same))

    def first_card(self, author: User, order_id: int) -> MedicalCard | None:
        return self.card(author, order_id=order_id, is_further=False)

    def cards_on(self, author: User, order_id: int) -> Sequence[MedicalCard]:
        query = select(MedicalCard).filter_by(author_id=author.id, order_id=order_id)
        found = self._session.scalars(query.order_by(MedicalCard.is_further, MedicalCard.id))
        return [card for card in found if not card.is_void]

    def is_taken(self, uuid: str) -> bool:
        return self._session.scalar(select(MedicalCard.id).filter_by(uuid=uuid)) is not None

    def cards(self, author: User, limit: int, before_id: int | None) -> Sequence[MedicalCard]:
        query = select(MedicalCard).filter_by(author_id=author.id).order_by(MedicalCard.id.desc())
        query = query.where(MedicalCard.id < before_id) if before_id else query
        return self._session.scalars(query.limit(limit)).all()

    def unsigned(self, author: User) -> Sequence[MedicalCard]:
        query = select(MedicalCard).filter_by(author_id=author.id)
        query = query.where(or_(MedicalCard.version == 0, MedicalCard.correction.is_not(None)))
        found = self._session.scalars(query.order_by(MedicalCard.id.desc()))
        return [card for card in found if not card.is_void]

    def uuid_of(self, card_id: int) -> str:
        return self._session.scalars(select(MedicalCard.uuid).filter_by(id=card_id)).one()

    def versions(self, card: MedicalCard) -> Sequence[SignedCard]:
        query = select(SignedCard).filter_by(card_id=card.id).order_by(SignedCard.version)
        return self._session.scalars(query).all()

    def key(self, **same: object) -> SigningKey | None:
        return self._session.scalar(select(SigningKey).filter_by(**same))
