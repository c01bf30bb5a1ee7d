"""One transaction, and the way to every subject within it."""

from collections.abc import Callable
from contextlib import AbstractContextManager

from sqlalchemy import select, text

from store.access.audit import Audit
from store.access.tokens import Tokens
from store.access.users import Users
from store.bookkeeping.alerts import Alerts
from store.bookkeeping.counters import Counters
from store.bookkeeping.journal import Journal
from store.bookkeeping.retention import Retention
from store.bookkeeping.setbacks import Setbacks
from store.bookkeeping.settings import StoredSettings
from store.coordination.centres import Centres
from store.coordination.evidence import Evidence
from store.coordination.fleet import Fleet
from store.coordination.overview import Overview
from store.coordination.scope import Scope
from store.coordination.statistics import Statistics
from store.deliveries.deferred import Deferred
from store.deliveries.lines import Lines
from store.deliveries.outbox import Outbox
from store.deliveries.outgoing_documents import OutgoingDocuments
from store.dictionaries import Dictionaries
from store.feeds import Feeds
from store.incidents.acknowledgements import Acknowledgements
from store.incidents.admissions import HospitalCases
from store.incidents.incidents import Incidents
from store.incidents.mass_casualty import MassIncidents
from store.incidents.notices import Notices
from store.map_data.tables import MapData
from store.missions.calls import Calls
from store.missions.crews import Crews
from store.missions.listeners import Listeners
from store.missions.notifications import Notifications
from store.missions.orders import Orders
from store.missions.relay import Relay
from store.missions.teams import Teams
from store.privacy.holdings import Holdings
from store.privacy.old_cards import OldCards
from store.records.ground_documents import GroundDocuments
from store.records.medical_cards import Records
from store.records.pre_alerts import PreAlerts
from store.records.sent_cards import SentCards
from store.schema import Record
from store.triage.cards import Cards
from store.triage.monitors import Monitors
from store.units.scope import UnitSession
from store.units.units import Units

_LOCK = text("SELECT pg_advisory_xact_lock(hashtextextended(:name, 0))")


class Transaction:
    def __init__(self, session: UnitSession) -> None:
        self._session = session
        self._locks: set[str] = set()
        self.topics: set[str] = set()
        self.callbacks: list[Callable[[], object]] = []
        self.acknowledgements = Acknowledgements(session)
        self.alerts = Alerts(session)
        self.audit = Audit(session)
        self.calls = Calls(session)
        self.cards = Cards(session)
        self.centres = Centres(session)
        self.counters = Counters(session)
        self.crews = Crews(session)
        self.deferred = Deferred(session)
        self.dictionaries = Dictionaries(session)
        self.evidence = Evidence(session)
        self.feeds = Feeds(session)
        self.fleet = Fleet(session)
        self.ground_documents = GroundDocuments(session)
        self.holdings = Holdings(session)
        self.hospital_cases = HospitalCases(session)
        self.incidents = Incidents(session)
        self.journal = Journal(session)
        self.lines = Lines(session)
        self.listeners = Listeners(session)
        self.map_data = MapData(session)
        self.mass = MassIncidents(session)
        self.monitors = Monitors(session)
        self.notices = Notices(session)
        self.notifications = Notifications(session)
        self.old_cards = OldCards(session)
        self.orders = Orders(session)
        self.outbox = Outbox(session)
        self.outgoing_documents = OutgoingDocuments(session)
        self.records = Records(session)
        self.pre_alerts = PreAlerts(session)
        self.relay = Relay(session)
        self.retention = Retention(session)
        self.sent_cards = SentCards(session)
        self.setbacks = Setbacks(session)
        self.settings = StoredSettings(session)
        self.teams = Teams(session)
        self.tokens = Tokens(session)
        self.units = Units(session)
        self.users = Users(session)

    @property
    def unit(self) -> str:
        """Whose cards, deliveries, journal, alerts, settings and accounts these are."""
        return self._session.unit

    def within(self, unit: str) -> AbstractContextManager[None]:
        return self._session.within(unit)

    def overview(self, scope: Scope) -> Overview:
        return Overview(self._session, scope)

    def statistics(self, scope: Scope) -> Statistics:
        return Statistics(self._session, scope)

    def add(self, record: Record) -> None:
        """Stores a new record. Changes to one already stored are saved by themselves."""
        self._session.add(record)
        self._session.flush()

    def lock(self, name: str) -> None:
        """Waits until no other writer holds `name`, and holds it until the commit.

        Take it before reading what it guards. SQLite has one writer at a time as it is.
        """
        if name not in self._locks and self._session.get_bind().dialect.name == "postgresql":
            self._session.connection().execute(_LOCK, {"name": name})
        self._locks.add(name)

    def lock_channel(self, channel: str) -> None:
        """No sender of this unit claims or settles on it meanwhile."""
        self.lock(f"channel {channel} of {self.unit}")

    def announce(self, topic: str) -> None:
        """Wakes whoever listens for `topic`, after the commit."""
        self.topics.add(topic)

    def after_commit(self, callback: Callable[[], object]) -> None:
        self.callbacks.append(callback)

    def holds_data(self) -> bool:
        return any(
            self._session.execute(select(1).select_from(table).limit(1)).first()
            for table in Record.metadata.sorted_tables
            if table.name != "counters"  # announcing a topic moves one
        )
