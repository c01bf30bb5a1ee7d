"""Two hospitals on one hub."""

import pytest

from hub.core import numbering
from hub.core.audit import COMMAND_LINE, Action, Actor
from hub.usecases.access import tokens
from hub.usecases.privacy import requests
from hub.usecases.triage import waiting_list
from hub.usecases.units import health, register
from hub.workers.upkeep import housekeeper
from hub.workers.upkeep.lateness import watch_deliveries
from mappings.errors import HubError
from store.bookkeeping.setbacks import Cause
from tests.support.cards import FULL_CARD, OWN_PDF, UUID
from tests.support.console import add_user
from tests.support.waiting import free_port

ANNA = {"ksm_pac_imie": "Anna", "ksm_pac_nazwisko": "Pierwsza", "ksm_pac_plec": "K"}
CARD = {"topsor_uuid": "W1", "ksm_prio": 3, "ksm_pdf": OWN_PDF}


@pytest.fixture
def second(hub):
    return hub.add_unit("second", "Szpital Drugi")


def waiting(hub):
    with hub.reading() as work:
        return [patient for patient in waiting_list.patients(work) if not patient.ended_at]


def test_one_visit_id_in_two_units_is_two_visits(hub, second):
    first = hub.send_card(**CARD | ANNA)
    other = second.send_card(**CARD)
    second.register("W1", ksm_nr_ksiegi_gl=7, ksm_nr_ksiegi_od=8)
    with second.writing() as work:
        (patient,) = waiting_list.patients(work)
        waiting_list.set_waiting(work, COMMAND_LINE, patient.card, is_waiting=False)

    theirs, ours = second.card(other.ksm_uuid), hub.card(first.ksm_uuid)
    assert (theirs["ksm_pac_imie"], theirs["ksm_retriage"], other.warnings) == ("", "", [])
    assert (theirs["nazwa_jednostki"], ours["nazwa_jednostki"]) == ("Szpital Drugi", "")
    assert (theirs["ksm_nr_ksiegi_gl"], ours["ksm_nr_ksiegi_gl"], ours["version"]) == (7, "", 1)
    assert (len(waiting(hub)), len(waiting(second))) == (1, 0)


def test_another_units_card_is_neither_read_nor_changed_nor_followed(hub, second):
    hub.send_card(**FULL_CARD, ksm_pdf=OWN_PDF)

    with pytest.raises(HubError, match="No card has that"):
        second.card(UUID)
    with pytest.raises(HubError, match="ksm_uuid is already in use outside this unit"):
        second.send_card(**FULL_CARD | {"ksm_prio": 5})
    with pytest.raises(HubError, match="No card has that topsor_uuid"):
        second.register(FULL_CARD["topsor_uuid"], ksm_nr_ksiegi_gl=1)
    follower = second.send_card(**CARD, ksm_retriage=UUID)

    assert second.card(follower.ksm_uuid)["ksm_pac_nazwisko"] == ""
    assert hub.card(UUID)["version"] == 1


def test_each_unit_delivers_with_its_own_address_login_and_names(hub, second, new_receiver):
    ours, theirs = new_receiver(), new_receiver()
    hub.configure({"warehouse.rest_url": ours.url, "2004": "first", "2005": "s3cr3t"})
    second.configure({"warehouse.rest_url": theirs.url, "fields.warehouse.ksm_prio.name": "esi"})
    hub.send_card(**CARD)
    second.send_card(**CARD | {"ksm_prio": 1})

    assert (hub.deliver("warehouse"), second.deliver("warehouse")) == (1, 1)

    assert (ours.received[0].json["ksm_prio"], theirs.received[0].json["esi"]) == (3, 1)
    assert "Authorization" not in theirs.received[0].headers


def test_one_units_outage_and_retry_and_release_touch_no_other(hub, second, receiver):
    hub.configure({"warehouse.rest_url": receiver.url, "ksm.export_unregistered": "false"})
    second.configure({"warehouse.rest_url": f"http://127.0.0.1:{free_port()}/"})
    receiver.answer = lambda received: 422
    second.send_card(**CARD), hub.send_card(**CARD)
    second.deliver("warehouse"), hub.deliver("warehouse")

    assert second.retry() == 2
    second.configure({"unit.city": "Drugowo"})

    assert (hub.alerts(), second.alerts()) == (["deliveries_parked"], ["channel_down"])
    assert [row["state"] for row in hub.outbox()] == ["parked", "held"]


def test_no_token_or_account_of_a_unit_can_act_for_the_whole_hub(second):
    for role in ("swd", "lotnisko", "monitor"):
        with pytest.raises(HubError, match="only have the role ksm"), second.writing() as work:
            tokens.issue(work, "one", tokens.Role(role))
    with pytest.raises(HubError, match="role serves the whole hub"):
        add_user(second.core, "dispatcher")
    with pytest.raises(HubError, match="area must be the unit's own hospital, Szpital Drugi"):
        add_user(second.core, "hospital", area="Szpital Pierwszy")


@pytest.mark.parametrize(
    ("code", "name", "said"),
    [
        ("SECOND ", "Inny", "code is taken"),
        ("default", "Inny", "code is taken"),
        ("*", "Inny", "code must be"),
        ("łódź", "Inny", "code must be"),
        ("third", " ", "name is required"),
    ],
)
def test_a_unit_needs_a_plain_code_of_its_own_and_a_name(card_hub, code, name, said):
    card_hub.add_unit("second")

    with pytest.raises(HubError, match=said), card_hub.writing() as work:
        register.add(work, COMMAND_LINE, code, name)


def test_a_search_by_pesel_stays_in_its_unit_and_the_hub_learns_only_where_else_to_look(
    hub, second
):
    pesel = FULL_CARD["ksm_pac_pesel"]
    third = hub.add_unit("third")
    second.send_card(**FULL_CARD, ksm_pdf=OWN_PDF)

    def search(unit):
        found = requests.search(unit.core, COMMAND_LINE, Action.SEARCHED_PATIENT, pesel)
        return bool(found.holdings), requests.other_units_holding(
            unit.core, Actor("admin", ""), pesel
        )

    assert [search(unit) for unit in (hub, second, third)] == [
        (False, ["second"]),
        (True, []),
        (False, []),
    ]
    with second.reading() as work:
        assert [each.action for each in work.tx.audit.search(9, login="admin")] == [
            "searched_patient"
        ]


def test_upkeep_serves_every_unit_by_its_own_settings(hub, second, receiver):
    sent = []
    for unit in (hub, second):
        unit.configure({"warehouse.rest_url": receiver.url, "ksm.channels": '{"Plik XML": false}'})
        sent.append(unit.send_card(**CARD).ksm_uuid)
    second.configure({"ksm.keep_days": 100, "alerts.waiting_seconds": 10})
    hub.wait(11)
    watch_deliveries(hub.core)
    assert (hub.alerts(), second.alerts()) == ([], ["deliveries_late"])
    hub.deliver("warehouse"), second.deliver("warehouse")
    hub.wait(101 * 86_400)

    housekeeper.prune_a_batch(hub.core)
    assert housekeeper.remove_a_batch_of_cards(hub.core) == 1

    assert (second.journal(), hub.card(sent[0])["version"]) == ([], 1)
    with pytest.raises(HubError, match="removed"):
        second.card(sent[1])


def test_a_unit_whose_cards_go_nowhere_is_listed_before_the_sound_ones(hub, second):
    third = hub.add_unit("third")
    third.configure({"ksm.channels": '{"Plik XML": false, "Hurtownia REST": false}'})

    with hub.reading() as work:
        listed = [(each.code, each.has_no_channel) for each in health.of_every_unit(work)]

    assert listed == [("third", True), ("default", False), ("second", False)]
    assert "goes nowhere" in third.send_card(**CARD).warnings[0]


def test_every_unit_is_told_when_the_data_has_gone_back(hub, second):
    with hub.writing() as work:
        numbering.record_setback(work, Cause.RESTORE)

    assert hub.alerts() == second.alerts() == ["data_went_back"]
