"""Whether hospitals that hang delay the others: 250 units, against one alone."""

import base64
import socket
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from statistics import median

import click
import psutil

from benchmarks.measure import peak_megabytes, percentile, report
from hub.core import EVERY_UNIT, Hub, configuration
from hub.core.audit import COMMAND_LINE
from hub.usecases.access import tokens
from hub.usecases.triage import pdf
from hub.usecases.units import register
from mappings.card.values import read_values
from tests.support.cards import FULL_CARD
from tests.support.openssh import OpenSsh
from tests.support.postgres import Postgres
from tests.support.receiver import Receiver
from tests.support.running_hub import RunningHub
from tests.support.waiting import eventually

CARD = {name: value for name, value in FULL_CARD.items() if name != "ksm_uuid"}
UNITS, HANGING = 250, 25
CARDS_A_SECOND = 2
WARM_UP = 10
#: So that both senders of each hanging unit have a card in hand all the time.
BACKLOG = 3


class BlackHole:
    """It takes every connection, and never says a word."""

    def __init__(self) -> None:
        self._listener = socket.create_server(("127.0.0.1", 0), backlog=500)
        self.port = self._listener.getsockname()[1]
        self.taken: list[socket.socket] = []
        threading.Thread(target=self._take, daemon=True).start()

    def _take(self) -> None:
        while True:
            self.taken.append(self._listener.accept()[0])


@dataclass
class Transport:
    name: str
    sound: dict[str, str]
    hanging: dict[str, str]
    #: When each card arrived, by its id.
    arrivals: Callable[[], dict[str, float]]


def over_rest(hole: BlackHole) -> Transport:
    receiver, arrived = Receiver(), {}

    def answer(received) -> int:
        now = time.time()
        arrived[received.json["ksm_uuid"]] = now
        return 200

    receiver.answer = answer
    sound = {"ksm.channels": '{"Plik XML": false}', "warehouse.rest_url": receiver.url}
    hanging = sound | {"warehouse.rest_url": f"http://127.0.0.1:{hole.port}/"}
    return Transport("REST", sound, hanging, lambda: arrived)


def over_scp(hole: BlackHole, sshd: OpenSsh) -> Transport:
    inbox = sshd.new_inbox()
    sound = sshd.settings(inbox) | {"ksm.channels": '{"Hurtownia REST": false}'}
    hanging = sound | {"his.scp_path": f"scp://127.0.0.1:{hole.port}/in"}

    def arrivals() -> dict[str, float]:
        """The last change to a file is its getting its name."""
        return {f.stem.partition("_")[2]: f.stat().st_ctime for f in inbox.glob("2*.xml")}

    return Transport("SCP", sound, hanging, arrivals)


@dataclass
class Run:
    milliseconds: list[float] = field(default_factory=list)
    threads: int = 0
    connections: int = 0
    megabytes: float = 0
    cards_a_second: float = 0


def add_units(hub: RunningHub, transport: Transport, sound: int, hanging: int) -> None:
    with closing(Hub(hub.data, hub.database_url)) as core, core.writing() as work:
        for number in range(sound + hanging):
            code = register.add(work, COMMAND_LINE, str(number), f"Szpital Fikcyjny {number}")
            with work.within(code) as theirs:
                settings = transport.sound if number < sound else transport.hanging
                configuration.change(theirs, settings)
                hub.tokens[code] = tokens.issue(theirs, "tablet", tokens.Role.KSM)


def run(hub: RunningHub, transport: Transport, sound: int, hanging: int, cards: int) -> Run:
    """The sound units take turns, so that among many each card opens a new connection."""
    add_units(hub, transport, sound, hanging)
    process, result = psutil.Process(hub.start().process.pid), Run()

    # Printing each would keep a slow machine busy, and so hide what the senders cost.
    values, _ = read_values({n: str(v) for n, v in FULL_CARD.items()}, datetime.now(UTC))
    printed = base64.b64encode(pdf.render(values, 1)).decode()

    def post(unit: int, visit: object) -> str:
        card = CARD | {"topsor_uuid": f"visit {visit}", "ksm_pdf": printed}
        return hub.request("POST", "/api/ksm", role=str(unit), json=card).json()["ksm_uuid"]

    try:
        for number in range(hanging * BACKLOG):
            post(sound + number % hanging, number)
        sent, started = [], time.monotonic()
        for number in range(WARM_UP + cards):
            time.sleep(max(0, started + number / CARDS_A_SECOND - time.monotonic()))
            if number % 20 == 0:
                result.threads = max(result.threads, process.num_threads())
                result.connections = max(result.connections, len(process.net_connections()))
            sent.append(post(number % sound, number))
        eventually(lambda: transport.arrivals().keys() >= set(sent))
        result.megabytes = peak_megabytes(process.pid)
        result.cards_a_second = len(sent) / (time.monotonic() - started)
    finally:
        hub.process.kill()
    arrivals = transport.arrivals()
    with closing(Hub(hub.data, hub.database_url)) as core, core.of(EVERY_UNIT).reading() as work:
        for uuid in sent[WARM_UP:]:
            (delivery,) = work.tx.outbox.of_subject(uuid)
            result.milliseconds.append((arrivals[uuid] - delivery.created_at.timestamp()) * 1000)
    return result


def compare(new_hub: Callable[[], RunningHub], transport: Transport, cards: int) -> None:
    def slow_end(sound: int, hanging: int) -> float:
        each = run(new_hub(), transport, sound, hanging, cards)
        slow, title = percentile(each.milliseconds, 95), f"{sound} sound, {hanging} hanging"
        times = f"{median(each.milliseconds):.0f}; {slow:.0f} ms"
        report(f"{transport.name}, {title}: median; 95th percentile", times)
        report("  cards a second", f"{each.cards_a_second:.1f}")
        most = f"{each.threads}; {each.connections}; {each.megabytes:.0f} MB"
        report("  at most: threads; connections; memory", most)
        return slow

    alone, many = slow_end(1, 0), slow_end(UNITS - HANGING, HANGING)
    report("Against one unit", f"{many / alone:.2f} times", "2 at most", is_met=many <= 2 * alone)
    if transport.name == "SCP":  # one unit keeps its connection, and so is spared each login
        report("Against the sound ones alone", f"{many / slow_end(UNITS - HANGING, 0):.2f} times")


@click.command()
@click.option("--cards", default=160, show_default=True, help="How many are timed in each run.")
@click.option("--postgresql", is_flag=True, help="In place of SQLite.")
@click.option("--only", type=click.Choice(["REST", "SCP"]))
def main(cards: int, postgresql: bool, only: str | None) -> None:
    hole, sshd = BlackHole(), OpenSsh().start()
    postgres = Postgres() if postgresql else None
    try:
        with tempfile.TemporaryDirectory() as folder:

            def new_hub() -> RunningHub:
                data = Path(tempfile.mkdtemp(dir=folder), "data")
                return RunningHub(data, postgres and postgres.new_database())

            for transport in (over_rest(hole), over_scp(hole, sshd)):
                if only in (None, transport.name):
                    compare(new_hub, transport, cards)
    finally:
        sshd.remove()
        if postgres:
            postgres.remove()


if __name__ == "__main__":
    main()
