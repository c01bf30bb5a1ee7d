from datetime import date

import pytest

from hub.core.audit import Actor
from hub.usecases.triage import export_again
from hub.usecases.triage.export_again import LeftOut
from hub.workers.delivery.cards import CardSender
from mappings.errors import HubError
from tests.support.cards import OWN_PDF

ADMIN, DAY = Actor("admin", "10.0.0.1"), date(2025, 6, 16)
HIS_ON = {"ksm.channels": '{"Webservice Rest": true}'}


def triage(hub, visit, **fields):
    card = {"topsor_uuid": visit, "ksm_prio": 3, "ksm_pdf": OWN_PDF} | fields
    return hub.send_card(**card).ksm_uuid


def export(hub, channel="his-rest", first=DAY, last=DAY):
    outcome = export_again.queue_range(hub.core, ADMIN, channel, first, last)
    return outcome.queued, dict(outcome.left_out)


def visits(receiver):
    return [each.json["topsor_uuid"] for each in receiver.received]


@pytest.fixture
def his(hub, receiver, monkeypatch):
    """A channel that is switched on only after twelve cards were saved."""
    monkeypatch.setattr(export_again, "_CARDS_A_WRITE", 5)
    for number in range(12):
        triage(hub, f"w{number}")
    hub.configure(HIS_ON | {"his.rest_url": receiver.url})
    return receiver


def test_the_range_is_whole_polish_days_and_takes_a_card_that_was_changed_in_it(hub, receiver):
    triage(hub, "the day before")
    changed = triage(hub, "changed")
    hub.wait(12 * 3600)
    triage(hub, "at midnight"), hub.send_card(ksm_uuid=changed, ksm_hr=70)
    hub.wait(24 * 3600 - 1)
    triage(hub, "last second")
    hub.wait(1)
    triage(hub, "the day after")
    hub.configure(HIS_ON | {"his.rest_url": receiver.url})

    assert export(hub, first=date(2025, 6, 17), last=date(2025, 6, 17)) == (3, {})

    hub.deliver("his-rest")
    assert visits(receiver) == ["changed", "at midnight", "last second"]
    assert (receiver.received[0].json["ksm_hr"], hub.outbox("his-rest")) == (70, [])
    with hub.reading() as work:
        audit = work.tx.audit.search(5, None, login="admin")
    assert [(each.subject, each.detail) for each in audit] == [
        ("2025-06-17/2025-06-17", "his-rest queued=3 left_out=0"),
        ("2025-06-17/2025-06-17", "his-rest cards=3"),
    ]


def test_a_new_card_overtakes_the_range_and_asking_twice_sends_nothing_twice(hub, his):
    assert export(hub) == (12, {})
    assert CardSender(hub.core, "his-rest").step()
    assert export(hub) == (0, {LeftOut.ON_ITS_WAY: 12})

    triage(hub, "today")
    hub.deliver("his-rest")

    earlier = [f"w{number}" for number in range(12)]
    assert visits(his) == [*earlier[:4], "today", *earlier[4:]]


def test_a_correction_made_meanwhile_is_never_undone(hub, his):
    export(hub)

    hub.send_card(ksm_uuid=hub.outbox("his-rest")[-1]["subject"], ksm_prio=1)
    hub.deliver("his-rest")

    assert {r.json["ksm_prio"] for r in his.received if r.json["topsor_uuid"] == "w11"} == {1}


def test_the_range_waits_while_the_channel_is_off_and_can_be_called_off(hub, his):
    export(hub)
    hub.configure({"ksm.channels": "{}"})
    assert hub.deliver("his-rest") == 0
    assert [row["state"] for row in hub.outbox("his-rest")] == ["deferred"] * 12
    hub.configure(HIS_ON)
    export_again.top_up(hub.core, "his-rest")

    assert export_again.call_off(hub.core, ADMIN, "his-rest") == 8

    hub.deliver("his-rest")
    assert visits(his) == ["w0", "w1", "w2", "w3"]


def test_each_card_that_is_left_out_has_its_reason(hub, receiver):
    addresses = {"his.rest_url": receiver.url, "topsor.url": receiver.url}
    hub.configure(HIS_ON | addresses | {"ksm.export_unregistered": "false"})
    triage(hub, "delivered", ksm_nr_ksiegi_gl=1, ksm_nr_ksiegi_od=1)
    triage(hub, "unregistered"), hub.wait(60), triage(hub, "unregistered", ksm_prio=1)
    hub.deliver("his-rest"), hub.deliver("topsor")
    receiver.answer = lambda received: (422, b"no", {})
    triage(hub, "rejected", ksm_nr_ksiegi_gl=2, ksm_nr_ksiegi_od=2)
    hub.deliver("his-rest")

    assert export(hub) == (1, {LeftOut.UNREGISTERED: 2, LeftOut.PARKED: 1})
    assert export(hub, "topsor") == (2, {LeftOut.OUTDATED: 1, LeftOut.ON_ITS_WAY: 1})


def test_a_channel_that_is_off_and_a_backward_range_are_refused(card_hub):
    with pytest.raises(HubError, match="a channel that is on"):
        export(card_hub)
    with pytest.raises(HubError, match="before the first"):
        export(card_hub, "warehouse", last=date(2025, 6, 15))
