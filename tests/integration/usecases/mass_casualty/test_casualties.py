"""No casualty is lost between the teams' labels, the feed and the screens."""

import pytest

from hub.usecases.incidents import ledger
from hub.usecases.mass_casualty import entries
from hub.usecases.mass_casualty.history import History
from mappings.errors import HubError
from tests.support.mass import CLINIC, answers_of, view, write

WOMAN = {"group": "red", "description": "Kobieta, ok. 40 lat"}
BOY = {"group": "green", "description": "Chłopiec"}


@pytest.fixture
def team(hub, centres):
    """Sends a casualty as that team, and gives the warnings."""
    centres.incident(massCasualty="true")

    def send(party, answers, key="1", **fields):
        ack = centres.entry("casualty", answers, key=key, card="team", party=party, **fields)
        assert ack["status"] == "ok", ack
        return ack["additionalDataDescription"]

    return send


def listed(hub):
    return answers_of(hub, "casualty")


def doubts(hub):
    with hub.reading() as work:
        everyone = view(work, "wkrm").of("casualty")
        return {each.key: History.of(each).may_be for each in everyone if History.of(each).may_be}


def as_leader(hub, action, *arguments, **options):
    with hub.writing() as work:
        ledger.begin(work)
        seen = view(work, "wkrm")
        action(work, seen.seat, seen.mass, *arguments, **options)


def remove(hub, key):
    as_leader(hub, lambda w, s, m: entries.remove(w, s, m, w.tx.mass.entry(m, "casualty", key)))


def test_two_teams_people_under_one_label_are_both_kept_and_each_team_goes_on_with_its_own(
    hub, team
):
    team("A", WOMAN)

    assert "may be someone else" in team("B", BOY)
    team("B", BOY), team("B", {"group": "yellow"}), team("A", {"group": "red", "team": "A"})

    assert listed(hub) == {"1": WOMAN | {"team": "A"}, "1 (B)": BOY | {"group": "yellow"}}
    assert doubts(hub) == {"1 (B)": "1"}


@pytest.mark.parametrize(
    ("second", "count"),
    [
        ({"group": "red"}, 1),
        ({"group": "green", "description": "kobieta"}, 1),
        ({"group": "green"}, 2),
        ({"group": "black"}, 2),
        ({"group": "red", "regions": "limbs"}, 2),
        ({"group": "red", "team": "B"}, 2),
        ({"group": "red", "description": "Mężczyzna"}, 2),
    ],
)
def test_a_second_team_continues_a_casualty_unless_something_speaks_against_it(
    hub, team, second, count
):
    team("A", WOMAN | {"group": "yellow", "regions": "head", "team": "A"})

    team("B", second)

    assert len(listed(hub)) == count
    assert list(listed(hub).values())[-1]["group"] == second["group"]


def test_one_commander_passing_on_two_teams_labels_loses_neither(hub, team):
    for _ in range(2):
        team("", WOMAN | {"team": "A"}), team("", BOY | {"team": "B"})
    team("", BOY | {"team": "B", "group": "red"})

    assert listed(hub) == {"1": WOMAN | {"team": "A"}, "1 (B)": BOY | {"team": "B", "group": "red"}}


def test_a_retriage_that_crosses_the_wkrms_choice_of_hospital_keeps_both(hub, team):
    team("A", BOY)
    write(hub, "wkrm", "casualty", "1", shown=BOY, **BOY | {"group": "yellow"}, hospital=CLINIC)

    assert team("A", BOY | {"regions": "head"}) == ""
    assert listed(hub)["1"]["group"] == "yellow"
    assert "not taken: hospital" in team("A", BOY | {"group": "red", "hospital": "SZP-OL"})

    assert listed(hub) == {"1": BOY | {"group": "red", "regions": "head", "hospital": CLINIC}}


def test_an_improvement_stands_only_if_it_is_the_latest_word(hub, team, centres):
    team("A", WOMAN | {"group": "yellow"})
    write(hub, "wkrm", "casualty", "1", shown=WOMAN | {"group": "yellow"}, **WOMAN)

    assert "not taken: group" in team("A", WOMAN | {"group": "green"})
    assert listed(hub)["1"]["group"] == "red"
    hub.wait(60)
    centres.now = hub.now
    team("A", WOMAN | {"group": "yellow"})
    assert listed(hub)["1"]["group"] == "yellow"


def test_a_removed_casualtys_label_is_never_given_again(hub, team):
    first = write(hub, "wkrm", "casualty", **WOMAN)
    remove(hub, first)
    second = write(hub, "wkrm", "casualty", **BOY)

    with pytest.raises(HubError, match="removed or merged meanwhile"):
        write(hub, "wkrm", "casualty", first, shown=WOMAN, **WOMAN | {"group": "black"})

    assert (first, second, listed(hub)[second]) == ("H1", "H2", BOY)


def test_a_repeat_revives_nobody_but_later_news_does(hub, team, centres):
    team("A", BOY)
    remove(hub, "1")
    hub.wait(60)
    centres.now = hub.now

    assert "was removed" in team("A", BOY)
    assert listed(hub) == {}
    assert "on the list again" in team("A", BOY | {"group": "red"})
    assert listed(hub) == {"1": BOY | {"group": "red"}}


def test_the_leader_merges_two_entries_and_both_labels_then_mean_one_person(hub, team):
    team("A", {"group": "black", "description": "Kobieta", "regions": "chest"})
    team("B", {"group": "yellow", "description": "Pasażerka", "regions": "head"})

    as_leader(hub, entries.settle_a_doubt, "1 (B)", "1", is_one_person=True)

    merged = {"group": "yellow", "description": "Kobieta; Pasażerka", "regions": "head\nchest"}
    assert (listed(hub), doubts(hub)) == ({"1": merged}, {})
    team("B", {"group": "red", "description": "Pasażerka"})
    assert listed(hub) == {"1": merged | {"group": "red"}}
    with pytest.raises(HubError, match="settled this already"):
        as_leader(hub, entries.settle_a_doubt, "1 (B)", "1", is_one_person=False)


def test_two_who_go_to_different_hospitals_are_not_merged_but_can_be_told_apart(hub, team):
    team("A", WOMAN | {"hospital": "SZP-WR"}), team("B", BOY | {"hospital": "SZP-OL"})

    with pytest.raises(HubError, match="different hospitals"):
        as_leader(hub, entries.settle_a_doubt, "1 (B)", "1", is_one_person=True)
    as_leader(hub, entries.settle_a_doubt, "1 (B)", "1", is_one_person=False)

    assert (len(listed(hub)), doubts(hub)) == (2, {})


def test_a_casualty_that_an_earlier_release_stored_is_still_its_senders(hub, team):
    team("A", WOMAN)
    with hub.writing() as work:
        view(work, "wkrm").of("casualty")[0].history = None

    team("B", BOY), team("A", {"group": "yellow"})

    assert listed(hub) == {"1": WOMAN | {"group": "yellow"}, "1 (B)": BOY}
