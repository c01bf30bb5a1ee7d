"""The receivers. What they saw is the only evidence."""

import threading
import time
from collections import Counter, defaultdict

from lxml import etree

from mappings.card.fields import FIELDS


class Arrivals:
    """One channel's cards. A card's `ksm_pr` is its version."""

    def __init__(self):
        self._seen = defaultdict(list)

    def note(self, card):
        self._seen[card["topsor_uuid"]].append((card["ksm_uuid"], int(card["ksm_pr"])))

    def missing(self, acknowledged):
        return acknowledged - {version for seen in list(self._seen.values()) for version in seen}

    @property
    def duplicates(self):
        return sum(len(seen) - len(set(seen)) for seen in self._seen.values())

    @property
    def out_of_order(self):
        """A repeat of an older version after a newer one counts too."""
        orders = ([version for _, version in seen] for seen in self._seen.values())
        return sum(versions != sorted(versions) for versions in orders)


class FileReader(threading.Thread):
    """Collects files as eagerly as a HIS does, so that a repeat shows as a second file."""

    def __init__(self, inbox):
        super().__init__(daemon=True)
        self._inbox = inbox
        self.arrivals = Arrivals()
        self.partial_files = 0
        self.stopping = threading.Event()

    def run(self):
        while not self.stopping.wait(0.005):
            for file in sorted(
                self._inbox.glob("*.xml"), key=lambda f: (f.stat().st_ctime_ns, f.name)
            ):
                taken = file.rename(self._inbox / "taken")
                try:
                    card = {field.tag: field.text for field in etree.parse(taken).getroot()}
                except etree.XMLSyntaxError:
                    card = {}
                if len(card) == len(FIELDS):
                    self.arrivals.note(card)
                else:
                    self.partial_files += 1


class Crews(threading.Thread):
    """Follows the feed with one cursor, and flies or rejects each order a moment later."""

    def __init__(self, nodes):
        super().__init__(daemon=True)
        self._nodes = nodes
        self._holding = {}
        self.orders = []
        self.double_orders = 0
        self.skipped_notifications = 0
        self.stopping = threading.Event()

    @property
    def numbers_given_twice(self):
        return sum(n - 1 for n in Counter(order["swdprmNumber"] for order in self.orders).values())

    def run(self):
        last_seen = 0
        while not self.stopping.is_set():
            wait = 0 if self._holding else 1
            news = self._nodes.call("GetNotifications", afterId=last_seen, waitSeconds=wait)
            # Everything up to now is read before any team is freed, so a second order shows.
            to_finish, fresh = dict(self._holding), bool(news)
            for order in news:
                self.skipped_notifications += int(order["id"]) - last_seen - 1
                last_seen = int(order["id"])
                self.double_orders += order["teamName"] in self._holding
                self._holding[order["teamName"]] = order
                self.orders.append(order)
            for team, order in to_finish.items():
                self._finish(order)
                if self._holding[team] is order:
                    del self._holding[team]
            if not fresh:
                time.sleep(0.02)

    def _finish(self, order):
        number, team = order["requestNumber"], order["teamName"]
        if int(number) % 3:
            self._nodes.call(
                "SendRequestDecision", requestNumber=number, decision="rejected", reason=3
            )
            return
        self._nodes.call("SendRequestDecision", requestNumber=number, decision="accepted")
        for status in (1, 10):
            self._nodes.call("SendHemsInfo", Team={"teamName": team, "teamStatus": status})
