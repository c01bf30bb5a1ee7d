import json

import pytest

from hub.core.audit import COMMAND_LINE
from hub.core.journal import IncomingCall
from hub.usecases.privacy import retention
from hub.usecases.triage import channels, lookup, waiting_list
from hub.workers.upkeep import housekeeper
from mappings.card.values import InvalidCard
from mappings.errors import Refusal
from mappings.phrases import Phrase
from tests.support.cards import FULL_CARD, OWN_PDF, UUID
from tests.support.soap import envelope

DAY = 86_400
PESEL = FULL_CARD["ksm_pac_pesel"]
CARD = FULL_CARD | {"ksm_pdf": OWN_PDF}
NO_FILES = {"ksm.channels": '{"Plik XML": false}'}
NO_CARDS = {"ksm.channels": '{"Plik XML": false, "Hurtownia REST": false}'}


@pytest.fixture
def ward(new_local_hub, database_url, receiver):
    hub = new_local_hub(database_url)
    hub.configure(NO_FILES | {"warehouse.rest_url": receiver.url, "ksm.keep_days": 30})
    return hub


def delivered(hub, **fields):
    uuid = hub.send_card(**{"ksm_prio": 3, "ksm_pdf": OWN_PDF} | fields).ksm_uuid
    hub.deliver("warehouse")
    return uuid


def after(hub, days):
    """How many cards each of the housekeeper's batches then removes."""
    hub.wait(days * DAY)
    while housekeeper.prune_a_batch(hub.core):
        pass
    return list(iter(lambda: housekeeper.remove_a_batch_of_cards(hub.core), 0))


def refuse(hub, body):
    IncomingCall("/api", body.encode(), party="t").record_failure(hub.core, "bad", Phrase(body))
    return hub.journal()[0].id


def test_cards_are_kept_for_ever_unless_a_period_is_set(card_hub, receiver):
    card_hub.configure(NO_FILES | {"warehouse.rest_url": receiver.url})
    delivered(card_hub, **CARD)

    assert after(card_hub, 10_000) == []
    assert card_hub.card(UUID)["ksm_pac_pesel"] == PESEL

    card_hub.configure({"ksm.keep_days": 365})  # its delivery was pruned long ago
    assert after(card_hub, 0) == [1]


def test_a_card_goes_with_its_versions_and_every_copy_and_the_audit_counts_it(ward, receiver):
    receiver.answer = lambda received: (200, b'{"ok": true, "of": "Fikcyjny"}', {})
    delivered(ward, **CARD)
    damaged = f"<ksm><ksm_uuid>{UUID}</ksm_uuid><ksm_s>Fikcyjny</ksm_S></ksm>"
    ward.post_soap("ksm", envelope("ksmSend", damaged).encode(), ward.tokens["ksm"])
    ward.deliver("warehouse")
    with ward.writing() as work:
        card = lookup.find_version(work, UUID)
        waiting_list.set_waiting(work, COMMAND_LINE, card, is_waiting=False)
    assert "Fikcyjny" in ward.card(UUID)["deliveries"][1]["answer"]
    assert any(entry.repairs for entry in ward.journal())
    assert after(ward, 29) == []

    assert after(ward, 2) == [1]

    assert [(e.body, e.repairs, e.detail.code) for e in ward.journal()] == [
        ("", [], "cardintake.copy_cleared")
    ] * 4
    with ward.reading() as work:
        assert [delivery.answer for delivery in work.tx.outbox.of_subject(UUID)] == ["", ""]
        assert (work.tx.cards.versions(UUID), work.tx.cards.ends(["wizyta-1"])) == ([], {})
        assert [(e.action, e.subject, e.detail) for e in work.tx.audit.search(3)] == [
            ("retention_applied", "ksm.keep_days", "cards=1 visits=1 messages=4"),
            ("visit_removed", "wizyta-1", "cards=1"),
            ("card_removed", UUID, "versions=2"),
        ]


def test_refused_messages_are_cleared_if_they_name_the_card_or_its_visit(ward):
    delivered(ward, **CARD | {"topsor_uuid": "17"})
    delivered(ward, topsor_uuid="wizyta-żółta-2025/6")
    theirs = [
        json.dumps([{"ksm_uuid": UUID.upper()}, {"topsor_uuid": "inna"}]),
        "<xml><topsor_uuid>17</topsor_uuid><ksm_prio>9",
        "ksm_prio,topsor_uuid\n1,16\n2,17\n",
        json.dumps({"wizyta": "wizyta-żółta-2025/6"}),
        json.dumps({"ksm_pac_pesel": PESEL, "ksm_nr_ksiegi_gl": "x"}),
    ]
    others = [
        json.dumps({"topsor_uuid": "170", "ksm_rr": 17}),
        "ksm_rr,topsor_uuid\n17,16\n",
        json.dumps({"topsor_uuid": "wizyta-żółta-2025/61"}),
        f"<patientPesel>{PESEL}</patientPesel>",
    ]
    for body in theirs + others:
        refuse(ward, body)
    ward.wait(31 * DAY)
    refuse(ward, recent := json.dumps({"topsor_uuid": "nowa", "ksm_pac_pesel": PESEL}))

    assert after(ward, 0) == [2]

    assert {entry.body for entry in ward.journal()} == {"", recent, *others}


@pytest.mark.parametrize("state", ["waiting", "held", "parked"])
def test_a_card_stays_while_one_of_its_deliveries_is_unfinished(ward, new_receiver, state):
    his = new_receiver()
    ward.configure({"ksm.channels": '{"Plik XML": false, "Webservice Rest": true}'})
    ward.configure({"his.rest_url": his.url, "ksm.export_unregistered": state != "held"})
    delivered(ward, topsor_uuid="w1")
    if state == "parked":
        his.answer = lambda received: 422
        ward.deliver("his-rest")
    assert [row["state"] for row in ward.outbox()] == [state]
    assert after(ward, 200) == []

    his.answer = lambda received: 204
    ward.register("w1", ksm_nr_ksiegi_gl=1, ksm_nr_ksiegi_od=2) if state == "held" else ward.retry()
    ward.deliver("his-rest"), ward.deliver("warehouse")

    assert (after(ward, 29), after(ward, 2)) == ([], [1])


def test_a_card_stays_unless_its_latest_version_reached_a_receiver_of_whole_cards(ward, receiver):
    corrected = delivered(ward, topsor_uuid="corrected")
    ward.configure(NO_CARDS)
    delivered(ward, ksm_uuid=corrected, ksm_hr=80)
    delivered(ward, topsor_uuid="nowhere")
    ward.configure({"topsor.url": receiver.url})
    delivered(ward, topsor_uuid="only its priority")
    assert (ward.deliver("topsor"), ward.outbox()) == (1, [])

    assert (after(ward, 31), after(ward, 100)) == ([], [])


def test_a_visit_goes_whole_when_its_newest_card_is_old_enough(ward):
    first = delivered(ward, topsor_uuid="w1")
    ward.wait(20 * DAY)
    retriage = delivered(ward, topsor_uuid="w1", ksm_prio=1)

    assert after(ward, 20) == []
    assert ward.card(retriage)["ksm_retriage"] == first
    assert after(ward, 11) == [2]


def test_cards_go_in_batches_and_those_that_must_stay_hold_up_none(ward, monkeypatch):
    monkeypatch.setattr(retention, "_BATCH", 2)
    ward.configure(NO_CARDS)
    for number in range(3):
        delivered(ward, topsor_uuid=f"stays {number}")
    ward.configure(NO_FILES)
    ward.wait(60)
    for number in range(5):
        delivered(ward, topsor_uuid=f"goes {number}")

    assert after(ward, 31) == [2, 2, 1]


def test_whoever_comes_back_to_a_removed_card_is_told_so(ward, receiver):
    delivered(ward, **CARD)
    after(ward, 31)

    with pytest.raises(InvalidCard, match="ksm_uuid is that of a card that was delivered"):
        ward.send_card(**CARD)
    with pytest.raises(Refusal, match="visit's cards were delivered, and have been removed"):
        ward.register("wizyta-1", ksm_nr_ksiegi_gl=1, ksm_nr_ksiegi_od=2)
    with pytest.raises(Refusal, match="has been removed after its retention period"):
        ward.card(UUID.upper())
    late = ward.send_card(topsor_uuid="wizyta-1", ksm_retriage=UUID, ksm_prio=1, ksm_pdf=OWN_PDF)

    assert [warning.code for warning in late.warnings] == ["cardintake.earlier_removed"]
    assert ward.deliver("warehouse") == 1
    assert len({each.headers["Idempotency-Key"] for each in receiver.received}) == 2


def test_a_card_that_is_queued_again_after_its_batch_was_found_stays(ward):
    delivered(ward, **CARD)
    delivered(ward, topsor_uuid="w2")
    ward.wait(31 * DAY)
    with ward.reading() as work:
        batch = retention.next_batch(work)
    with ward.writing() as work:
        channels.queue_again(work, UUID, "warehouse")

    with ward.writing() as work:
        assert retention.remove_old_cards(work, batch) == 0
        assert retention.remove_old_cards(work) == 1

    assert (ward.deliver("warehouse"), ward.card(UUID)["version"]) == (1, 1)
