"""Removes old bookkeeping. Cards, orders and their timelines are records, and are left alone."""

from collections.abc import Collection
from datetime import datetime
from functools import partial

from sqlalchemy import ColumnElement, delete, exists, func, select
from sqlalchemy.orm import InstrumentedAttribute

from store.bookkeeping.alerts import Alert
from store.bookkeeping.journal import JournalEntry, PollCount
from store.coordination.centres import CentreHour
from store.coordination.decisions import Decision
from store.coordination.evidence import CallerLocation, Recording
from store.coordination.fleet import Fix
from store.deliveries.outbox import Delivery, DeliveryState
from store.incidents.acknowledgements import Acknowledgement
from store.incidents.notices import Notice
from store.missions.calls import IncomingRing
from store.missions.notifications import Notification
from store.missions.orders import Order
from store.schema import Queries
from store.triage.cards import DELIVERED, CardVersion
from store.triage.monitors import Device, Reading


class Retention(Queries):
    def prune(self, before: datetime, batch: int, whole_card_channels: Collection[str]) -> int:
        """Up to `batch` rows of each kind. Whatever unfinished work refers to stays."""
        unfinished = Delivery.finished_at.is_(None)
        of_unfinished = exists().where(Delivery.subject == JournalEntry.subject, unfinished)
        of_open_order = exists().where(Order.id == Notification.order_id, Order.closed_at.is_(None))
        yet_to_forward = select(Delivery.version).where(unfinished, Delivery.channel == "lotnisko")
        is_forwarded = Notification.id.not_in(yet_to_forward)
        self._session.execute(delete(PollCount).where(PollCount.day < before.date()))
        self._session.connection().execute(delete(Reading).where(Reading.measured_at < before))
        self._session.execute(delete(Device).where(Device.heard_at < before, Device.label == ""))
        self._session.connection().execute(delete(IncomingRing).where(IncomingRing.at < before))
        remove = partial(self._remove, before, batch)
        return (
            remove(JournalEntry.id, JournalEntry.at, ~of_unfinished)
            + self._prune_deliveries(before, batch, whole_card_channels)
            + remove(Notification.id, Notification.at, ~of_open_order, is_forwarded)
            + remove(Alert.id, Alert.cleared_at)
            + remove(Acknowledgement.key, Acknowledgement.at)
        )

    def prune_ground_reports(self, before: datetime, batch: int) -> int:
        """What other modules keep the record of. Incidents, their teams and documents stay."""
        connection = self._session.connection()
        connection.execute(delete(CentreHour).where(CentreHour.hour < before))
        oldest = select(Fix.at).where(Fix.at < before).order_by(Fix.at).limit(10 * batch).subquery()
        last = self._session.scalar(select(func.max(oldest.c.at)))
        fixes = connection.execute(delete(Fix).where(Fix.at <= last)).rowcount if last else 0
        remove = partial(self._remove, before, batch)
        return (
            fixes
            + remove(Recording.id, Recording.at)
            + remove(CallerLocation.incident_number, CallerLocation.at)
            + remove(Notice.id, Notice.at)
            + remove(Decision.id, Decision.at)
        )

    def _prune_deliveries(self, before: datetime, batch: int, channels: Collection[str]) -> int:
        """A card goes on knowing that it arrived, as only then may `ksm.keep_days` remove it."""
        oldest = select(Delivery).where(Delivery.finished_at < before)
        found = self._session.scalars(oldest.order_by(Delivery.finished_at).limit(batch)).all()
        arrived = {
            (each.subject, each.version)
            for each in found
            if each.state is DeliveryState.DELIVERED and each.channel in channels
        }
        if arrived:
            versions = select(CardVersion).where(CardVersion.uuid.in_({u for u, _ in arrived}))
            for version in self._session.scalars(versions.with_for_update()):
                if (version.uuid, version.version) in arrived:
                    version.content = version.content | {DELIVERED: True}
        if found:
            self._session.execute(delete(Delivery).where(Delivery.id.in_([d.id for d in found])))
        return len(found)

    def _remove(
        self,
        before: datetime,
        batch: int,
        key: InstrumentedAttribute[int] | InstrumentedAttribute[str],
        time: InstrumentedAttribute[datetime] | InstrumentedAttribute[datetime | None],
        *conditions: ColumnElement[bool],
    ) -> int:
        oldest = select(key).where(time < before, *conditions).order_by(time).limit(batch)
        found = self._session.scalars(oldest).all()
        if found:
            self._session.connection().execute(delete(key.class_).where(key.in_(found)))
        return len(found)
