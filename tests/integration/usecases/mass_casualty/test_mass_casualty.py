"""Who has a seat at a mass-casualty incident, what each sees, and what the hub fills in."""

import pytest

from hub.usecases.access import users
from hub.usecases.mass_casualty import entries, reports, seats
from hub.usecases.mass_casualty.seats import Role
from mappings.errors import HubError, InvalidFields, Refusal
from mappings.forms.mass_casualty import CARDS
from mappings.forms.merging import Conflict
from tests.support.cards import text_of
from tests.support.console import add_user
from tests.support.mass import CLINIC, answers_of, view, write


@pytest.fixture(autouse=True)
def crash(hub, centres):
    centres.incident(massCasualty="true")
    add_user(hub.core, "hospital", area="SZP-WR")


def test_the_cards_are_filled_from_statuses_and_tables(hub, centres):
    centres.status("on_scene")
    for key, group in enumerate(("red", "red", "black")):
        hospital = {} if group == "black" else {"hospital": "szp-wr"}
        assert centres.entry("casualty", {"group": group} | hospital, key=key)["status"] == "ok"

    with hub.reading() as work:
        seen = view(work, "wkrm")
        assert {role.card for role in seen.roles} == set(CARDS)
        assert len(CARDS) == 10
        leading = {task.name: task.detail for task in seen.card(Role("leading")) if task.done_at}
        assert leading == {
            "start": "",
            "dispatch": "1: D01-02",
            "notify_wkrm": "",
            "triage": "2 / 0 / 0 / 1",
            "allocate": "",
        }
        assert [t.name for t in seen.card(Role("team", "D01-02")) if t.done_at] == ["arrive"]
        assert (seen.helicopters[0].team.name, seen.helicopters[0].minutes) == ("Ratownik 13", 10)


def test_a_hospital_has_a_seat_once_alerted_and_sees_only_its_own(hub):
    with hub.reading() as work:
        assert view(work, "hospital") is None
    for hospital in ("klinika fikcyjna", "SZP-OL"):
        other = write(hub, "wkrm", "hospital", hospital=hospital)
        write(hub, "wkrm", "casualty", group="red", hospital=hospital)
    write(hub, "wkrm", "message", "m1", text="Tylko dla KAM", to="commander")

    write(hub, "hospital", "hospital", hospital="SZP-OL", red="3")

    with hub.reading() as work:
        seen = view(work, "hospital")
        assert [e.answers for e in seen.of("hospital")] == [{"hospital": CLINIC, "red": "3"}]
        assert ([e.key for e in seen.of("casualty")], seen.of("message")) == (["H1"], [])
    for kind, key in (("hospital", other), ("casualty", "H1"), ("situation", "")):
        with pytest.raises(Refusal, match="not yours"):
            write(hub, "hospital", kind, key, group="green", hospital=CLINIC)


def test_a_neighbouring_wkrm_has_a_seat_only_once_it_is_called_in(hub):
    add_user(hub.core, "near", "wkrm", area="opolskie")
    add_user(hub.core, "far", "wkrm", area="podlaskie")

    def seated():
        with hub.reading() as work:
            return [bool(view(work, login)) for login in ("near", "far")]

    assert seated() == [False, False]
    write(hub, "wkrm", "task", "neighbours")
    assert seated() == [True, False]
    with pytest.raises(Refusal, match="not yours"):
        write(hub, "near", "task", "acknowledge", Role("wkrm"))


def test_two_people_do_not_overwrite_one_casualty_unawares(hub):
    shown = {"group": "yellow"}
    key = write(hub, "wkrm", "casualty", **shown)
    write(hub, "wkrm", "casualty", key, shown=shown, group="red")

    write(hub, "wkrm", "casualty", key, shown=shown, group="yellow", team="D01-02")
    with pytest.raises(Conflict):
        write(hub, "wkrm", "casualty", key, shown=shown, group="green")

    with hub.reading() as work:
        (casualty,) = view(work, "wkrm").of("casualty")
        assert casualty.answers == {"group": "red", "team": "D01-02"}


def test_an_entry_by_soap_may_be_repeated_or_late_and_a_bad_one_is_explained(hub, centres):
    centres.entry("casualty", {"group": "red", "regions": "head,chest"})
    centres.entry("casualty", {"group": "green"}, timeInt=centres.at(10))

    assert "group" in centres.entry("casualty", {"group": "pink"})["additionalDataDescription"]
    assert "colour" in centres.entry("casualty", {"colour": "red"})["additionalDataDescription"]
    with hub.reading() as work:
        (casualty,) = view(work, "wkrm").of("casualty")
        assert casualty.answers == {"group": "red", "regions": "head\nchest"}


def test_a_cards_tasks_can_be_replaced_and_stand_in_the_report(hub):
    with pytest.raises(HubError, match="has no card"):
        hub.configure({"mass.cards": '{"mayor": []}'})
    hub.configure({"mass.cards": '{"wkrm": ["acknowledge", "Zamów autokar"]}'})
    write(hub, "wkrm", "task", "Zamów autokar", note="dwa")

    with hub.writing() as work:
        seen = view(work, "wkrm")
        assert "WERSJA ROBOCZA" in text_of(reports.report(seen))
        with pytest.raises(InvalidFields, match="reason is required"):
            entries.end(work, seen.seat, seen.mass, " ")
        entries.end(work, seen.seat, seen.mass, "Wszyscy przewiezieni")
        seen = view(work, "wkrm")
        assert "Zamów autokar" in text_of(reports.report(seen))
        assert "Ratownik 13" not in text_of(reports.report(seen))  # who is free now is no record
        assert "ROBOCZA" not in text_of(reports.report(seen))
    told = [each["operation"] for each in hub.call("GetDecisions")]
    assert told == ["MassCasualtyEntry", "MassCasualtyEnded"]


def test_entries_from_the_screens_and_by_soap_never_displace_each_other(hub, centres):
    write(hub, "wkrm", "hospital", hospital=CLINIC)
    write(hub, "wkrm", "casualty", group="red")

    centres.entry("hospital", {"hospital": "SZP-WR", "red": "7"}, card="sor")
    centres.entry("casualty", {"group": "green"})
    for card in ("leading", "commander"):
        centres.entry("message", {"text": card}, card=card)

    assert list(answers_of(hub, "hospital").values()) == [{"hospital": CLINIC, "red": "7"}]
    assert answers_of(hub, "casualty") == {"H1": {"group": "red"}, "1": {"group": "green"}}
    assert len(answers_of(hub, "message")) == 2


def test_a_form_sent_twice_is_one_casualty_and_a_mistake_can_be_removed(hub):
    keys = [write(hub, "wkrm", "casualty", group="green", expected=n) for n in ("H1", "H1", "H2")]
    other = write(hub, "wkrm", "hospital", hospital="SZP-OL")
    write(hub, "wkrm", "hospital", hospital=CLINIC)
    with pytest.raises(InvalidFields, match="in the table already"):
        write(
            hub,
            "wkrm",
            "hospital",
            other,
            shown=answers_of(hub, "hospital")[other],
            hospital=CLINIC,
        )

    with hub.writing() as work:
        seen = view(work, "wkrm")
        entries.remove(work, seen.seat, seen.mass, seen.of("casualty")[0])

    assert (keys, list(answers_of(hub, "casualty"))) == (["H1", "H1", "H2"], ["H2"])
    assert hub.call("GetDecisions")[-1]["operation"] == "MassCasualtyEntryRemoved"


def test_an_operator_sees_only_its_own_teams_casualties(hub, centres):
    add_user(hub.core, "operator", area="OP1")
    centres.status("on_scene")
    for key, team in enumerate(("d01 02", "K5")):
        centres.entry("casualty", {"group": "red", "team": team}, key=key)

    assert list(answers_of(hub, "casualty", "operator")) == ["0"]


def test_co_lpr_leads_its_own_incident_and_no_other(hub, centres, desk):
    add_user(hub.core, "dispatcher")
    centres.entry("situation", {"estimate": "9"}, "Z/early")
    desk.open(town="Oława", mass="true")

    with hub.reading() as work:
        seated = seats.open_to(work, users.find(work, "dispatcher"))
        leads = {mass.incident.number: seat.leads for mass, seat in seated}
    assert leads == {"Z/1": False, "Z/early": False, "LPR/1/2025": True}


def test_an_incident_that_merely_omits_the_mark_goes_on_and_a_plain_no_ends_it(hub, centres):
    def has_ended():
        with hub.reading() as work:
            return work.tx.mass.get(1).ended_at is not None

    centres.incident(street="Krótka")
    assert not has_ended()
    centres.incident(massCasualty="false")
    assert has_ended()
