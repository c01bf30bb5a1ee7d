"""A hub in the test's own process, with a clock that the test moves."""

import copy
import json
from contextlib import suppress
from datetime import UTC, datetime, timedelta

from hub.clients import directory
from hub.core import Hub, configuration, outgoing_documents
from hub.core.audit import COMMAND_LINE
from hub.core.journal import IncomingCall
from hub.entrypoints.http.incoming import IncomingCalls
from hub.entrypoints.soap.endpoint import Endpoint
from hub.entrypoints.soap.services import SERVICES
from hub.usecases.access import sessions, tablets, tokens, users
from hub.usecases.access.modules import UserRole
from hub.usecases.access.passwords import hash_new
from hub.usecases.coordination import decisions, figures, handover
from hub.usecases.deliveries import queue
from hub.usecases.deliveries.diagnosis import diagnose
from hub.usecases.dictionaries import editing
from hub.usecases.incidents import calls
from hub.usecases.missions import lifecycle, orders, roster
from hub.usecases.records import sharing
from hub.usecases.triage import intake, lookup, monitors, waiting_list
from hub.usecases.units import register
from hub.workers.delivery.cards import CardSender
from hub.workers.delivery.letters import LetterSender
from hub.workers.delivery.records import RecordSender
from hub.workers.relay.messages import MessageSender
from hub.workers.upkeep.webhook import WebhookSender
from mappings.card.files import read_cards
from mappings.dictionaries.kinds import KINDS
from mappings.errors import HubError
from mappings.ground.decisions import Decided
from mappings.vitals import Report
from mappings.vitals.source import Source
from store.bookkeeping.setbacks import Cause, Setback
from store.records.sent_cards import SentCard
from tests.support.cards import FULL_CARD, UUID, ecg_strip
from tests.support.centres import Centres
from tests.support.doctor import CLOSING, KMCR, Doctor
from tests.support.maps import import_invented_map
from tests.support.soap import SoapCalls

_SENDERS = {"lotnisko": MessageSender, "webhook": WebhookSender, "mail": LetterSender}
_SENDERS |= dict.fromkeys(("sor", "pharmacy"), RecordSender)
SUMMER_NOON = datetime(2025, 6, 16, 10, 0, tzinfo=UTC)
TEAMS = """name,base,latitude,longitude,duty,aircraft,registration
Ratownik 13,Wrocław,51.1027,16.8858,24h,helicopter,SP-HXN
Ratownik 12,Warszawa,52.2685,20.911,07:00-20:00,helicopter,SP-HXL
Samolot 1,Warszawa,52.1657,20.9671,24h,aeroplane,SP-MXH
"""


class LocalHub(SoapCalls):
    def __init__(self, data, database_url):
        self.now = SUMMER_NOON
        self._attach(Hub(data, database_url))
        with self.writing() as work:
            self.tokens = {role: tokens.issue(work, f"{role} system", role) for role in tokens.Role}

    def moved_to(self, core):
        """The same callers, at another installation."""
        moved = copy.copy(self)
        moved._attach(core)
        return moved

    def add_unit(self, code, name=None):
        """The same hub as a new unit has it, with a token of its own. This one keeps the time."""
        with self.writing() as work:
            register.add(work, COMMAND_LINE, code, name or f"Szpital Fikcyjny {code}")
        theirs = copy.copy(self)
        theirs.core = self.core.of(code)
        theirs.reading, theirs.writing = theirs.core.reading, theirs.core.writing
        with theirs.writing() as work:
            theirs.tokens = {"ksm": tokens.issue(work, "ksm system", tokens.Role.KSM)}
        return theirs

    def _attach(self, core):
        self.core, core.clock = core, lambda: self.now
        self._incoming = IncomingCalls(core)
        self.polls = self._incoming.polls
        self._endpoints = {service.name: Endpoint(self._incoming, service) for service in SERVICES}
        self.reading, self.writing = core.reading, core.writing

    def add_teams(self):
        with self.writing() as work:
            roster.import_teams(work, TEAMS.encode())
        for name in ("Ratownik 12", "Ratownik 13"):
            self.report(name, 10)
        self.call("SendEMSInfo", Team={"teamName": "Samolot 1", "teamStatus": 10})

    def fill_every_table(self):
        self.configure(
            {"his.password": "zażółć", "lotnisko.url": "http://127.0.0.1:1/", "lotnisko.token": "t"}
        )
        self.send_card(**FULL_CARD, ksm_ekg=ecg_strip())
        self.call("SendTeamMembersFromSWD", teamName=13, teamMemberName_01="Anna Fikcyjna")
        self.call("SendMedicalTabletLoginInfo", teamName=13, tabletID="T1")
        self.report("Ratownik 13", 11)
        self.order()
        self._fill_the_dispatchers_tables()
        self.wait(120)
        self.deliver("his-xml")
        self.call("GetAllHemsInfo")
        self.polls.flush()
        with self.writing() as work:
            users.add(
                work, COMMAND_LINE, "nurse", users.Account(role=UserRole.TRIAGE), hash_new(UUID)
            )
            editing.save(work, COMMAND_LINE, KINDS["drugs"], None, {"name": "Lek fikcyjny"})
            card = lookup.find_version(work, UUID)
            waiting_list.set_waiting(work, COMMAND_LINE, card, is_waiting=False)
            report = Report("SOR 1", "", self.now)
            monitors.hear(work, monitors.Heard(Source("SOR 1", "SOR 1"), "10.0.0.1", report=report))
            monitors.map_code(work, COMMAND_LINE, "40^HR", "ksm_hr")
        self._fill_the_doctors_tables()
        self._fill_the_coordinators_tables()
        import_invented_map(self.core)
        self.add_unit("drugi").send_card(topsor_uuid=FULL_CARD["topsor_uuid"], ksm_prio=2)
        sessions.sign_in_by_password(self.core, directory.accepts, "nurse", UUID, "10.0.0.1")
        with self.writing() as work:
            work.tx.add(Setback(at=datetime(2025, 1, 1, tzinfo=UTC), cause=Cause.RESTORE))
        with suppress(HubError):
            sessions.sign_in_by_password(self.core, directory.accepts, "nurse", "wrong", "10.0.0.1")

    def _fill_the_dispatchers_tables(self):
        with self.writing() as work:
            calls.record(work, 1, "base", calls.Outcome.ANSWERED)
            work.tx.acknowledgements.add("call 1", "Dyspozytor Fikcyjny", self.now)
            work.tx.listeners.put(1, self.now)
            calls.ring_began(work, "1.1", "600000000")
            outgoing_documents.post(
                work, outgoing_documents.MAIL, "letter", "a@example.invalid", {"subject": "Pismo"}
            )

    def _fill_the_doctors_tables(self):
        doctor = Doctor(self, "doctor", "R12")
        order = self.order("R12")["requestNumber"]
        doctor.write(order, CLOSING["no_patient"])
        doctor.announce(order, "Szpital Fikcyjny", 10)
        doctor.close(order)
        self.call("SendMedicalDocument", **KMCR)
        with self.writing() as work:
            sharing.report_refusal(work, work.tx.orders.get(int(order)), "Szpital Fikcyjny")
            work.tx.add(SentCard(card_id=1, version=1, sent_at=self.now))
            tablets.bind(work, COMMAND_LINE, "T2", work.tx.teams.all()[0])

    def _fill_the_coordinators_tables(self):
        centres = Centres(self, self.now)
        centres.centre(), centres.ambulance(), centres.incident(), centres.status("on_scene")
        centres.position(), centres.evidence(), centres.entry("casualty", {"group": "red"})
        with self.writing() as work:
            account = users.Account(role=UserRole.WKRM, area="02")
            user = users.add(work, COMMAND_LINE, "wkrm", account, "-")
            work.tx.notices.dismiss(user, [1])
            handover.leave(work, user, "Spokojny dyżur")
            figures.arrange(work, user, "mass", "hide")
            decisions.tell(work, Decided.MASS_ENDED, work.tx.incidents.numbered("Z/1"), "WKRM")

    def post_soap(self, service, body, token=None):
        call = IncomingCall(f"/ws/{service}", body, "127.0.0.1", token=token)
        reply = self._endpoints[service].answer(call).reply
        self._incoming.finish(call, 0)
        return reply.status, reply.body

    def wait(self, seconds):
        self.now += timedelta(seconds=seconds)
        lifecycle.expire_overdue(self.core)

    def configure(self, settings):
        with self.writing() as work:
            return configuration.change(work, {key: str(value) for key, value in settings.items()})

    def timeline(self, number):
        with self.reading() as work:
            return [(e.what, e.by) for e in work.tx.orders.timeline(orders.find(work, number))]

    def alerts(self):
        with self.reading() as work:
            return [alert.kind for alert in work.tx.alerts.latest(100, only_open=True)]

    def journal(self):
        """Newest first."""
        with self.reading() as work:
            entries = work.tx.journal.latest(1000)
            assert all(entry.body is not None for entry in entries)  # loads the deferred column
            return entries

    def send_card(self, **fields):
        typed, call = self._typed(fields)
        return intake.receive_card(self.core, typed, call)

    def register(self, visit, **fields):
        return intake.register_patient(self.core, visit, *self._typed(fields))

    def card(self, uuid, version=None):
        with self.reading() as work:
            return lookup.describe(work, lookup.find_version(work, uuid, version))

    def deliver(self, channel):
        """Sends all that is due on a channel, and says how many attempts that was."""
        sender, attempts = (
            _SENDERS.get(channel, CardSender)(self.core, channel),
            0,
        )
        while sender.step():
            attempts += 1
        sender.finish()
        return attempts

    def outbox(self, channel=None):
        with self.reading() as work:
            rows = queue.described(work, work.tx.outbox.unfinished())
            return [row for row in rows if channel in (None, row["channel"])]

    def diagnose(self, channel):
        """The steps that passed, and last the failure, if any."""
        steps = []
        try:
            for step in diagnose(self.core, channel):
                steps.append(step)
        except HubError as error:
            steps.append(f"Error: {error}")
        return "\n".join(steps)

    def retry(self):
        with self.writing() as work:
            return queue.retry(work, COMMAND_LINE)

    def _typed(self, fields):
        body = json.dumps(fields).encode()
        return next(read_cards(body)), IncomingCall("/api", body, party="test")
