"""Who hears what at a mass-casualty incident, and who is seen to have acknowledged it."""

import pytest

from hub.usecases.access import users
from hub.usecases.coordination import inbox
from hub.usecases.mass_casualty import summons
from tests.support.console import add_user
from tests.support.mass import CLINIC, view, write


@pytest.fixture
def crash(hub, centres):
    centres.incident(massCasualty="true")
    add_user(hub.core, "hospital", area="SZP-WR")
    add_user(hub.core, "near", "wkrm", area="opolskie")
    add_user(hub.core, "dispatcher")


def sounding(hub, login):
    with hub.reading() as work:
        return {each.key: each.cause for each in summons.of_a_person(work, users.find(work, login))}


def causes(hub, *logins):
    return [list(sounding(hub, login).values()) for login in logins]


def acknowledge(hub, login, key):
    with hub.writing() as work:
        seen = view(work, login)
        summons.acknowledge(work, seen.mass, seen.seat, key)


def test_an_alerted_hospital_hears_until_it_acknowledges_and_nobody_can_do_that_for_it(hub, crash):
    def heard_by():
        with hub.reading() as work:
            return [each and each.by for each in view(work, "wkrm").heard.values()]

    write(hub, "wkrm", "hospital", hospital=CLINIC)
    (key,) = sounding(hub, "hospital")

    acknowledge(hub, "wkrm", key)
    assert (heard_by(), causes(hub, "hospital", "wkrm")) == ([None], [["hospital_alerted"], []])
    acknowledge(hub, "hospital", key)
    assert (heard_by(), causes(hub, "hospital")) == (["hospital"], [[]])


def test_each_neighbour_is_called_in_and_acknowledges_for_itself(hub, crash):
    write(hub, "wkrm", "task", "neighbours")
    (key,) = sounding(hub, "near")

    acknowledge(hub, "near", key)

    with hub.reading() as work:
        neighbours = {name: by and by.by for name, by in view(work, "wkrm").neighbours.items()}
    assert neighbours == {"opolskie": "near", "lubuskie": None, "wielkopolskie": None}


def test_a_commanders_message_for_the_leading_card_reaches_whoever_leads(hub, centres, crash):
    for _ in range(2):
        centres.entry("message", {"text": "Potrzebny autobus", "to": "leading"})
    centres.entry("message", {"text": "Do wiadomości wszystkich"}, key="2")

    assert causes(hub, "wkrm", "dispatcher") == [["message"], []]


def test_an_end_by_the_feed_and_a_casualty_after_it_are_announced(hub, centres, crash):
    centres.incident(massCasualty="false")
    (key,) = sounding(hub, "wkrm")
    acknowledge(hub, "wkrm", key)

    ack = centres.entry("casualty", {"group": "yellow"})

    assert "has ended" in ack["additionalDataDescription"]
    assert causes(hub, "wkrm") == [["after_the_end"]]
    acknowledge(hub, "wkrm", *sounding(hub, "wkrm"))
    hub.wait(5)
    centres.entry("casualty", {"group": "yellow"})
    assert causes(hub, "wkrm") == [[]]
    centres.entry("casualty", {"group": "red"})
    assert causes(hub, "wkrm") == [["after_the_end"]]


def test_a_casualty_before_its_incident_sounds_for_its_teams_wkrm_or_else_at_co_lpr(hub, centres):
    add_user(hub.core, "dispatcher")

    known = centres.entry("casualty", {"group": "red"}, "Z/2", card="team", party="D01-02")
    unknown = centres.entry("casualty", {"group": "red"}, "Z/3")

    assert known["additionalDataDescription"] == ""
    assert "no WKRM sees it" in unknown["additionalDataDescription"]
    assert causes(hub, "dispatcher") == [["no_wkrm"]]
    with hub.reading() as work:
        assert [n.incident.number for n in inbox.alarms(work, users.find(work, "wkrm"))] == ["Z/2"]
    centres.incident("Z/3")
    assert causes(hub, "dispatcher") == [[]]
    with hub.reading() as work:
        assert len(inbox.alarms(work, users.find(work, "wkrm"))) == 2
