"""The real command, started as a user would start it."""

import json
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

import psutil
import requests
from prometheus_client.parser import text_string_to_metric_families

from hub.core import Hub, configuration
from hub.usecases.access import tokens
from hub.usecases.missions import roster
from mappings.times import WARSAW
from store.access.secrets import SecretBox
from tests.support.local_hub import TEAMS
from tests.support.needs import ROOT
from tests.support.soap import SoapCalls
from tests.support.waiting import eventually

COMMAND = str(Path(sys.executable).with_name("swd-hub"))


def http():
    session = requests.Session()
    session.trust_env = False
    return session


def begin_post(stack, hub, path, body, length=None, token=""):
    connection = stack.enter_context(socket.create_connection(("127.0.0.1", hub.port), 60))
    head = f"POST {path} HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer {token}\r\n"
    connection.sendall(f"{head}Content-Length: {length or len(body)}\r\n\r\n".encode() + body)
    return connection


class RunningHub(SoapCalls):
    def __init__(self, data, database_url=None):
        self.data = data
        self.database_url = database_url
        self.environment = {k: v for k, v in os.environ.items() if not k.startswith("SWD_HUB_")}
        self._command = [COMMAND, "--data", str(data)]
        self._command += ["--database", database_url] if database_url else []
        self._log = data.with_name(f"{data.name}.log")
        self.process = None
        self.port = 0
        self.tokens = {}

    def with_a_clock(self):
        """One that `set_clock` moves, also while the hub runs."""
        self._shift = self.data.with_name("shift")
        self._shift.write_text("0")
        self.environment |= {"SHIFT_FILE": str(self._shift), "PYTHONPATH": str(ROOT)}
        self._command[:1] = [sys.executable, "-m", "tests.support.shifted"]
        return self

    def set_clock(self, polish_time):
        wanted = datetime.fromisoformat(polish_time).replace(tzinfo=WARSAW)
        draft = self._shift.with_suffix(".part")
        draft.write_text(str(wanted.timestamp() - time.time()))
        draft.replace(self._shift)

    def now(self):
        """By the clock that `set_clock` has moved."""
        return datetime.fromtimestamp(time.time() + float(self._shift.read_text()), UTC)

    def call_off_every_order(self):
        with closing(Hub(self.data, self.database_url)) as core, core.reading() as work:
            numbers = [order.id for order in work.tx.orders.open()]
        for number in numbers:
            self.call("CancelRequest", requestNumber=number)

    def seed(self, settings=None):
        """What `token add`, `import teams` and `config set` do, without a process for each."""
        hub = Hub(self.data, self.database_url)
        with hub.writing() as work:
            if not self.tokens:
                self.tokens = {role: tokens.issue(work, role, role) for role in tokens.Role}
                roster.import_teams(work, TEAMS.encode())
            configuration.change(work, {key: str(v) for key, v in (settings or {}).items()})
        hub.close()
        return self

    def twin(self, data):
        """Another node on the same database, with the same secret key."""
        other = RunningHub(data, self.database_url)
        other.tokens = self.tokens
        data.mkdir()
        SecretBox(self.data / "secret.key").seal("makes the key, if there is none")
        shutil.copy(self.data / "secret.key", data)
        return other

    def has_polled(self):
        return ("swd_hub_relay_polls_total", "ok") in self.metrics()

    def run(self, *arguments, status=0, stdin=None):
        result = subprocess.run(
            [*self._command, *map(str, arguments)],
            input=stdin or "",
            capture_output=True,
            encoding="utf-8",
            env=self.environment,
        )
        assert "Traceback" not in result.stderr
        assert result.returncode == status, result.stderr
        return result

    def listing(self, *arguments):
        return json.loads(self.run(*arguments, "--json").stdout)

    def start(self, *arguments):
        """Again on the same port, after a stop."""
        with self._log.open("w") as log:
            self.process = subprocess.Popen(
                [*self._command, *(arguments or ["serve"]), "--port", str(self.port)],
                stdout=log,
                stderr=log,
                env=self.environment,
            )

        def address():
            assert self.process.poll() is None, self.output
            return re.search(r" on (https?://127.0.0.1:(\d+))", self.output)

        self.url, port = eventually(address).groups()
        self.port = int(port)
        return self

    def stop(self, how=signal.SIGTERM):
        if self.process and self.process.poll() is None:
            self.process.send_signal(how)
            try:
                return self.process.wait(30)
            finally:
                self.process.kill()
        return None

    @property
    def output(self):
        return self._log.read_text()

    def connections(self):
        found = psutil.Process(self.process.pid).net_connections()
        return [c for c in found if c.laddr.port == self.port and c.status == "ESTABLISHED"]

    def workers(self):
        return psutil.Process(self.process.pid).children()

    def metrics(self):
        """By name and sorted label values."""
        text = self.request("GET", "/metrics", role="monitor").text
        samples = (s for family in text_string_to_metric_families(text) for s in family.samples)
        return {(s.name, *sorted(s.labels.values())): s.value for s in samples}

    def request(self, method, path, *, role=None, **options):
        if role:
            options["headers"] = {"Authorization": f"Bearer {self.tokens[role]}"}
        with http() as session:
            return session.request(method, self.url + path, timeout=90, **options)

    def post_soap(self, service, body, token=None):
        headers = {"Content-Type": "text/xml; charset=utf-8"}
        headers |= {"Authorization": f"Bearer {token}"} if token else {}
        response = self.request("POST", f"/ws/{service}", data=body, headers=headers)
        return response.status_code, response.content

    def post_card(self, **fields):
        return self.request("POST", "/api/ksm", role="ksm", json=fields)
