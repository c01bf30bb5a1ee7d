import pytest

from hub.core.alerts import clear_alert, raise_alert
from hub.workers.upkeep import housekeeper
from hub.workers.upkeep.lateness import watch_deliveries
from tests.support.cards import OWN_PDF, UUID

DAY = 86_400


def prune(hub):
    batches = 0
    while housekeeper.prune_a_batch(hub.core):
        batches += 1
    return batches


def test_retention_removes_old_bookkeeping_but_no_record_and_no_undelivered_work(hub, receiver):
    hub.configure({"warehouse.rest_url": receiver.url, "2001": '{"Plik XML": false}'})
    hub.send_card(topsor_uuid="w1", ksm_uuid=UUID, ksm_prio=1, ksm_pdf=OWN_PDF)
    hub.deliver("warehouse")
    waiting = hub.send_card(topsor_uuid="w2", ksm_prio=1, ksm_pdf=OWN_PDF).ksm_uuid
    hub.decide(hub.order(12)["requestNumber"], "rejected")
    hub.decide(hub.order(13)["requestNumber"])
    hub.wait(89 * DAY)
    assert prune(hub) == 0
    hub.wait(2 * DAY)
    hub.call("SendMedicalTabletLoginInfo", teamName=13, tabletID="T1")

    prune(hub)

    assert [(entry.operation, entry.subject) for entry in hub.journal()][1:] == [("", waiting)]
    assert [n["requestNumber"] for n in hub.notifications()] == ["2", ""]
    assert (hub.card(UUID)["ksm_pdf"], hub.card(UUID)["deliveries"]) == (OWN_PDF, [])
    assert hub.timeline("1") == [("pending", "swd"), ("rejected", "pilot")]
    assert hub.deliver("warehouse") == 1


def test_retention_works_in_small_batches_and_spares_a_message_yet_to_be_relayed(hub, monkeypatch):
    monkeypatch.setattr(housekeeper, "_BATCH", 2)
    hub.configure({"lotnisko.url": "http://127.0.0.1:1/", "lotnisko.token": "t"})
    hub.call("SendMedicalTabletLoginInfo", teamName=13, tabletID="T1")
    entries = len(hub.journal())
    hub.wait(91 * DAY)

    assert prune(hub) == entries / 2 == 2

    assert len(hub.notifications()) == 1


def test_positions_alone_are_counted_and_not_journaled(hub):
    before = len(hub.journal())

    hub.report("Ratownik 13", 10, aircraft_latitude=51, aircraft_longitude=17)
    assert len(hub.journal()) == before
    hub.report("Ratownik 13", 11, aircraft_latitude=52)

    assert len(hub.journal()) == before + 1


def told(hub, receiver):
    hub.deliver("webhook")
    return [(each.json["kind"], each.json["state"]) for each in receiver.received]


def test_a_late_delivery_is_told_once_at_onset_and_once_at_recovery(hub, new_receiver):
    webhook, warehouse = new_receiver(), new_receiver()
    hub.configure(
        {"alerts.webhook_url": webhook.url, "2009": warehouse.url, "2001": '{"Plik XML": false}'}
    )
    hub.send_card(topsor_uuid="w1", ksm_prio=1, ksm_pdf=OWN_PDF)
    for _ in range(4):
        hub.wait(200)
        watch_deliveries(hub.core)

    hub.deliver("warehouse")
    for _ in range(2):
        watch_deliveries(hub.core)

    assert told(hub, webhook) == [("deliveries_late", "raised"), ("deliveries_late", "cleared")]


def test_a_card_that_keeps_failing_is_raised_before_it_is_late(hub, receiver):
    hub.configure({"warehouse.rest_url": receiver.url})
    receiver.answer = lambda received: 500
    hub.send_card(topsor_uuid="w1", ksm_prio=1, ksm_pdf=OWN_PDF)

    alerts = []
    for _ in range(3):
        hub.deliver("warehouse")
        watch_deliveries(hub.core)
        alerts.append(hub.alerts())
        hub.wait(10)

    assert alerts == [[], [], ["deliveries_late"]]


def test_an_alert_outlasts_a_webhook_that_is_down_and_causes_no_loop(hub, receiver):
    hub.configure({"alerts.webhook_url": receiver.url})
    receiver.answer = lambda received: 401
    hub.order()
    hub.wait(120)
    hub.deliver("webhook")
    with hub.writing() as work:
        clear_alert(work, "order_expired", "1")

    receiver.answer = lambda received: 204
    receiver.received.clear()
    hub.wait(60)

    assert told(hub, receiver) == [("order_expired", "raised"), ("order_expired", "cleared")]


def alert_the_webhook(hub, url):
    hub.configure({"alerts.webhook_url": url})
    with hub.writing() as work:
        raise_alert(work, "order_expired", "1", "The order failed, and nobody will fly.")


@pytest.mark.parametrize(
    ("body", "left"),
    [
        (b'{"ok":false,"error":"no /hooks/k3y"}', ['{"ok":false,"error":"no ********"}']),
        (b"<html>Zaloguj</html>", ["<html>Zaloguj</html>"]),
        (b"Workflow was started", []),
        (None, []),
    ],
)
def test_a_webhooks_refusal_inside_http_200_is_no_delivery(card_hub, receiver, body, left):
    receiver.answer = lambda received: (200, body or received.body, {})
    alert_the_webhook(card_hub, f"{receiver.url}/hooks/k3y")

    card_hub.deliver("webhook")

    assert [row["answer"] for row in card_hub.outbox("webhook")] == left


def test_an_alert_that_was_pruned_while_it_waited_is_still_posted(card_hub, receiver):
    alert_the_webhook(card_hub, receiver.url)
    with card_hub.writing() as work:
        clear_alert(work, "order_expired", "1")
    card_hub.wait(91 * DAY)
    prune(card_hub)

    assert told(card_hub, receiver) == [("", "raised"), ("", "cleared")]
