import itertools
import random
import signal
import threading
import time
import uuid
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import requests

from tests.chaos.witnesses import Arrivals, Crews, FileReader
from tests.support import needs
from tests.support.cards import FULL_CARD, OWN_PDF
from tests.support.openssh import OpenSsh
from tests.support.receiver import Receiver
from tests.support.running_hub import RunningHub
from tests.support.soap import Fault
from tests.support.waiting import eventually

#: Each of these must be zero.
VIOLATIONS = (
    "acknowledged cards lost",
    "acknowledged orders lost",
    "partial files",
    "visits with a version out of order",
    "teams with two orders",
    "order numbers given twice",
    "notifications skipped",
)
_LONGEST_WAIT = 300


class Nodes:
    """Calls any node, and again until one answers, as a client behind a balancer does."""

    def __init__(self, hubs):
        self.hubs = hubs
        self.repeats = 0

    def call(self, operation, **fields):
        return self._insist(lambda hub: hub.call(operation, **fields))

    def post_card(self, card):
        def post(hub):
            response = hub.post_card(**card)
            if response.status_code == 503:
                raise Fault("S:Server.Busy", response.text)
            assert response.ok, response.text
            return response.json()

        return self._insist(post)

    def _insist(self, action):
        give_up_at = time.monotonic() + _LONGEST_WAIT
        while time.monotonic() < give_up_at:
            try:
                return action(random.choice(self.hubs))
            except requests.RequestException:
                pass
            except Fault as fault:
                if fault.code not in ("Server.Unavailable", "Server.Busy"):
                    raise
            self.repeats += 1
            time.sleep(0.1)
        raise TimeoutError("no node answered")


class Scenario:
    """With `postgres` there are two nodes, and without it one on SQLite."""

    def __init__(self, folder, postgres, *, cards, orders, faults):
        self._folder, self._postgres = folder, postgres
        self._cards, self._orders, self._fault_count = cards, orders, faults
        self._acknowledged_cards, self._acknowledged_orders = set(), {}
        self._faults = Counter()
        self._fault_due = threading.Semaphore(0)
        self._progress = itertools.count(1)
        self._warehouse_is_down = False

    def run(self):
        with ExitStack() as stack:
            self._set_up(stack)
            with ThreadPoolExecutor(4) as tablets, ThreadPoolExecutor(5) as others:
                havoc = others.submit(self._cause_faults)
                sent = [tablets.submit(self._send_visit, n) for n in range(self._cards)]
                sent += [others.submit(self._order, n) for n in range(self._orders)]
                try:
                    for each in sent:
                        each.result()
                finally:
                    self._fault_due.release(self._fault_count)
                havoc.result()
            self._let_it_settle()
            return self._count()

    def _set_up(self, stack):
        self._sshd, receiver = OpenSsh().start(), Receiver()
        stack.callback(self._sshd.remove)
        stack.callback(receiver.close)
        inbox = self._sshd.new_inbox()
        self._warehouse, self._his = Arrivals(), FileReader(inbox)
        receiver.answer = self._answer_as_the_warehouse
        url = self._postgres and self._postgres.new_database()
        first = RunningHub(self._folder / "a", url).seed(
            self._sshd.settings(inbox)
            | {"warehouse.rest_url": receiver.url, "missions.decision_seconds": 3600}
        )
        first.run("import", "teams", needs.ROOT / "hub/demo/bases.csv")
        self._nodes = Nodes([first, first.twin(self._folder / "b")] if url else [first])
        for hub in self._nodes.hubs:
            stack.callback(hub.stop, signal.SIGKILL)
            hub.start()
        self._teams = [team["teamName"] for team in first.call("GetAllHemsInfo")][:8]
        self._crews = Crews(self._nodes)
        for witness in (self._his, self._crews):
            witness.start()
            stack.callback(witness.join, 10)
            stack.callback(witness.stopping.set)

    def _answer_as_the_warehouse(self, received):
        if self._warehouse_is_down:
            return 503
        self._warehouse.note(received.json)
        return 201

    def _send_visit(self, number):
        """Every fourth card is corrected at once, and every tenth is printed by the hub."""
        card = FULL_CARD | {"topsor_uuid": f"visit {number}", "ksm_uuid": str(uuid.uuid4())}
        card |= {"ksm_e": "długi opis " * 5000, "ksm_pdf": OWN_PDF} if number % 10 else {}
        for version in (1,) if number % 4 else (1, 2):
            receipt = self._nodes.post_card(card | {"ksm_pr": version})
            assert receipt["version"] == version
            self._acknowledged_cards.add((receipt["ksm_uuid"], version))
        self._advance()

    def _order(self, number):
        """The hub numbers it. Keeps pace with the cards, so that faults meet both."""
        due = number * self._cards // self._orders
        eventually(lambda: len(self._acknowledged_cards) >= due, _LONGEST_WAIT)
        reason = f"call {number}"

        def place():
            team = random.choice(self._teams)
            ack = self._nodes.call(
                "SendHEMSRequest", teamName=team, requestReason=reason, destinationCity="Oława"
            )
            assert ack["status"] == "ok" or ack["additionalDataValue"] == "team_busy", ack
            return ack["status"] == "ok" and ack

        ack = eventually(place, _LONGEST_WAIT)
        self._acknowledged_orders[reason] = (ack["requestNumber"], ack["additionalDataValue"])
        self._advance()

    def _advance(self):
        if next(self._progress) % ((self._cards + self._orders) // (self._fault_count + 1)) == 0:
            self._fault_due.release()

    def _cause_faults(self):
        kinds = [self._kill_a_node, self._take_the_hospital_down, self._kill_a_node]
        kinds += [self._crash_postgresql] if self._postgres else []
        for fault in itertools.islice(itertools.cycle(kinds), self._fault_count):
            self._fault_due.acquire()
            fault()

    def _kill_a_node(self):
        hub = self._nodes.hubs[self._faults["nodes killed"] % len(self._nodes.hubs)]
        hub.stop(signal.SIGKILL)
        hub.start()
        self._faults["nodes killed"] += 1

    def _crash_postgresql(self):
        self._postgres.stop("immediate")
        time.sleep(1)
        self._postgres.start()
        self._faults["PostgreSQL crashes"] += 1

    def _take_the_hospital_down(self):
        self._warehouse_is_down = True
        self._sshd.stop()
        time.sleep(3)
        self._sshd.start()
        self._warehouse_is_down = False
        self._faults["hospital outages"] += 1

    def _let_it_settle(self):
        hub = self._nodes.hubs[0]
        eventually(lambda: hub.listing("outbox", "list") == [], _LONGEST_WAIT)
        orders = hub.listing("orders", "list", "--limit", "1")
        eventually(
            lambda: len(self._crews.orders) >= orders[0]["request"] or not self._crews.is_alive()
        )
        assert self._crews.is_alive()
        assert self._his.is_alive()

    def _count(self):
        channels, crews = (self._his.arrivals, self._warehouse), self._crews
        heard = {
            (o["requestReason"], (o["requestNumber"], o["swdprmNumber"])) for o in crews.orders
        }
        violations = (
            sum(len(channel.missing(self._acknowledged_cards)) for channel in channels),
            len(self._acknowledged_orders.items() - heard),
            self._his.partial_files,
            sum(channel.out_of_order for channel in channels),
            crews.double_orders,
            crews.numbers_given_twice,
            crews.skipped_notifications,
        )
        return {
            "card versions acknowledged": len(self._acknowledged_cards),
            "orders acknowledged": len(self._acknowledged_orders),
            **self._faults,
            "calls repeated by clients": self._nodes.repeats,
            **dict(zip(VIOLATIONS, violations, strict=True)),
            "duplicate files": self._his.arrivals.duplicates,
            "duplicate REST deliveries": self._warehouse.duplicates,
            "orders placed twice by a client's repeat": len(crews.orders) - self._orders,
        }
