"""One process's senders, with many units' receivers hanging."""

import threading
from datetime import UTC, date, datetime

import pytest

from hub.core import EVERY_UNIT
from hub.core.audit import COMMAND_LINE
from hub.usecases.triage import export_again
from hub.workers.delivery import staffing
from hub.workers.delivery.scheduler import Scheduler
from store.deliveries.lines import Line
from tests.support.cards import OWN_PDF
from tests.support.waiting import eventually


@pytest.fixture
def hospitals(hub, receiver):
    """Makes units whose cards go to one receiver. It hangs for those whose code says so."""
    released = threading.Event()
    receiver.answer = lambda got: 200 if "hanging" not in got.path or released.wait(400) else 500
    hub.core.clock = lambda: datetime.now(UTC)
    scheduler = Scheduler(hub.core, {})
    scheduler.start()

    def new(code):
        unit = hub.add_unit(code)
        channels = {"ksm.channels": '{"Plik XML": false}'}
        unit.configure({"warehouse.rest_url": f"{receiver.url}/{code}"} | channels)
        return unit

    hub.configure({"delivery.deadline_seconds": 600})
    new.release = released.set
    yield new
    released.set()
    scheduler.stop()
    scheduler.join()


def triage(unit, *visits):
    for visit in visits:
        unit.send_card(topsor_uuid=visit, ksm_prio=3, ksm_pdf=OWN_PDF)


def calls(receiver, word):
    return sum(word in received.path for received in receiver.received)


def test_hanging_hospitals_take_a_bounded_share_and_a_sound_one_is_served_meanwhile(
    hospitals, receiver, monkeypatch
):
    monkeypatch.setattr(staffing, "MOST_AT_WORK", 6)
    hanging, sound = [hospitals(f"hanging{n}") for n in range(3)], hospitals("sound")
    for unit in hanging:
        triage(unit, "a", "b", "c")
    eventually(lambda: all(calls(receiver, f"hanging{n}") for n in range(3)))

    triage(sound, "a", "b", "c")

    eventually(lambda: sound.outbox() == [])
    assert calls(receiver, "sound") == 3
    assert calls(receiver, "hanging") <= 5
    hospitals.release()
    eventually(lambda: not any(unit.outbox() for unit in hanging))
    assert calls(receiver, "hanging") == 9


def test_more_units_than_senders_all_get_their_turn(hospitals, receiver, monkeypatch):
    monkeypatch.setattr(staffing, "MOST_AT_WORK", 2)
    monkeypatch.setattr(staffing, "MOST_KEPT", 1)
    units = [hospitals(f"sound{n}") for n in range(6)]

    for unit in units:
        triage(unit, "a", "b")

    eventually(lambda: not any(unit.outbox() for unit in units))
    assert [calls(receiver, f"sound{n}") for n in range(6)] == [2] * 6


def test_only_a_line_with_something_to_send_now_is_due(hub):
    second = hub.add_unit("second")
    triage(second, "a", "b")
    triage(hub, "a")
    second.deliver("his-xml")  # which is not set up, and so pauses

    with hub.core.of(EVERY_UNIT).reading() as work:
        due, oldest = work.tx.lines.due(work.now), work.tx.lines.oldest_waiting()
        first_ids = sorted(delivery.id for delivery in oldest.values())
    with second.reading() as work:
        own = work.tx.lines.oldest_waiting()

    assert due == [("second", "warehouse"), ("default", "his-xml"), ("default", "warehouse")]
    assert first_ids == [1, 2, 5, 6]
    assert set(own) == {Line("second", "his-xml"), Line("second", "warehouse")}


def test_a_units_range_of_dates_is_worked_off_with_nothing_else_waiting(hospitals, receiver):
    unit = hospitals("sound")
    triage(unit, *"abcdef")
    eventually(lambda: calls(receiver, "sound") == 6 and not unit.outbox())

    export_again.queue_range(
        unit.core, COMMAND_LINE, "warehouse", date(2020, 1, 1), date(2999, 1, 1)
    )

    eventually(lambda: calls(receiver, "sound") == 12 and not unit.outbox())
