"""Who is on duty with a team, and which tablets are signed in."""

from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import ForeignKey, select
from sqlalchemy.orm import Mapped, mapped_column

from store.schema import Queries, Record, partial_index
from store.teams import Team


class Duty(Record):
    __tablename__ = "duties"
    __table_args__ = (partial_index("duties_current", "team_id", where="ended_at IS NULL"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    team_id: Mapped[int] = mapped_column(ForeignKey(Team.id))
    name: Mapped[str]
    function: Mapped[str]
    started_at: Mapped[datetime]
    ended_at: Mapped[datetime | None]
    #: "logout", or "pilot" when the pilot took the person out of the crew.
    ended_by: Mapped[str | None]


class TabletSession(Record):
    __tablename__ = "tablet_sessions"
    __table_args__ = (
        # A tablet is signed in with one team at a time.
        partial_index("tablets_one_session", "tablet", where="ended_at IS NULL", unique=True),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    team_id: Mapped[int] = mapped_column(ForeignKey(Team.id))
    tablet: Mapped[str]
    started_at: Mapped[datetime]
    ended_at: Mapped[datetime | None]


class Crews(Queries):
    def on_duty(self, team: Team) -> Sequence[Duty]:
        query = select(Duty).filter_by(team_id=team.id, ended_at=None).order_by(Duty.id)
        return self._session.scalars(query).all()

    def tablets(self, team: Team) -> Sequence[TabletSession]:
        query = select(TabletSession).filter_by(team_id=team.id, ended_at=None)
        return self._session.scalars(query.order_by(TabletSession.id)).all()

    def session_of(self, tablet: str) -> TabletSession | None:
        return self._session.scalar(select(TabletSession).filter_by(tablet=tablet, ended_at=None))
