"""The relay, step by step, with a second hub behind a server that the test can make misbehave."""

import json

import pytest

from hub.relay import courier, orders
from hub.relay.follower import Follower
from hub.relay.poller import Poller
from mappings.repair import read_message
from tests.support import needs
from tests.support.soap import envelope, fault
from tests.support.waiting import free_port

R13 = "Ratownik 13"


class Rig:
    def __init__(self, front, back, server):
        self.front, self.back, self.server = front, back, server
        #: By operation: the server's answer, or a function of the second hub's.
        self.instead = {}
        server.answer = self._answer
        self._follower = Follower(front.core, front.polls)
        self._poller = Poller(front.core, front.polls)
        front.configure({"lotnisko.token": back.tokens["swd"]})
        self.bring_up()
        self.turn()

    def bring_up(self):
        self.front.configure({"lotnisko.url": f"{self.server.url}/lotnisko?wsdl"})

    def take_down(self):
        self.front.configure({"lotnisko.url": f"http://127.0.0.1:{free_port()}/"})

    def turn(self, seconds=0):
        """One round of everything that the relay's threads do."""
        self.front.wait(seconds)
        self.back.now = self.front.now
        for order_id in courier.due_orders(self.front.core):
            courier.hand_over(self.front.core, order_id)
        self.front.deliver("lotnisko")
        for order_id in self._follower.followed():
            self._follower.ask(order_id)
        self._poller.poll()

    def calls(self, operation):
        messages = (read_message(received.body) for received in self.server.received)
        return [message.payload for message in messages if message.name == operation]

    def reply(self, operation, content):
        name = "Teams" if operation == "GetAllHemsInfo" else f"{operation}Response"
        self.instead[operation] = (200, envelope(name, content).encode(), {})

    def _answer(self, received):
        instead = self.instead.get(read_message(received.body).name, lambda answer: answer)
        if not callable(instead):
            return instead
        return instead((*self.back.post_soap("notification", received.body), {}))


@pytest.fixture
def rig(new_local_hub, database_url, receiver):
    back = new_local_hub(name="back")
    back.add_teams()
    # So that the two sides' request numbers differ.
    back.decide(back.order(12)["requestNumber"], "rejected")
    return Rig(new_local_hub(database_url), back, receiver)


def test_clients_see_the_other_sides_teams_and_cause_no_call_to_it(rig):
    rig.back.report(R13, 11, teamLimitation="mgła", aircraft_latitude=51, aircraft_longitude=17)
    rig.turn()
    calls = len(rig.server.received)

    for operation in ("GetAllHemsInfo", "GetAllEMSInfo"):
        assert rig.front.call(operation) == rig.back.call(operation)

    assert len(rig.server.received) == calls


def test_a_mission_passes_through_with_each_side_keeping_its_own_numbers(rig):
    front, back = rig.front, rig.back
    assert front.order(requestReason="RR <90 & ż")["requestNumber"] == "1"
    rig.turn()
    told = back.notifications()[-1]
    assert (told["requestNumber"], told["swdprmNumber"]) == ("2", "H/R13/1/2025")
    assert (told["requestReason"], front.check(1)["status"]) == ("RR <90 & ż", "pending")

    back.decide(2)
    back.report(R13, 2)
    rig.turn()
    assert (front.check(1)["status"], front.team(R13)["teamStatus"]) == ("ok", "2")
    front.call("SendStatusFromMedicalTablet", teamName=13, requestNumber=1, teamStatus=3)
    rig.turn()
    assert back.timeline("2")[-1] == ("with_patient", "tablet")
    back.report(R13, 7)
    rig.turn()

    assert front.team(R13)["available"] == "true"
    steps = [what for what, _ in front.timeline("1")]
    assert steps == ["pending", "relayed", "accepted", "on_scene", "with_patient", "completed"]
    assert back.tokens["swd"] not in "".join(entry.body for entry in front.journal())
    assert front.alerts() == []


def test_a_rejection_comes_back_with_its_reason_and_frees_the_team(rig):
    rig.front.order()
    rig.turn()
    rig.back.decide(2, "rejected", reason=3)

    rig.turn()

    check = rig.front.check(1)
    assert (check["status"], check["statusDiscription"]) == ("rejected", "Złe warunki meteo")
    assert rig.front.order(requestReason="again")["status"] == "ok"


def test_a_prepared_transport_is_sent_only_when_its_turn_comes(rig):
    rig.front.order()
    rig.front.call("SendEMSRequest", teamName=13)
    rig.turn()
    assert rig.calls("SendEMSRequest") == []

    rig.back.decide(2, "rejected")
    rig.turn()
    rig.turn()

    assert rig.back.notifications()[-1]["operation"] == "SendEMSRequest"


def test_a_changed_crew_is_fetched_once_and_ends_the_duty_of_whoever_left(rig):
    rig.front.call("SendTeamMembersFromSWD", teamName=13, teamMemberName_01="Anna Fikcyjna")
    rig.back.call("SendTeamMembersFromLPR", teamName=13, teamMemberName_01="Anna Fikcyjna")
    rig.turn()
    fetched = len(rig.calls("GetTeamMembersFromLPR"))

    rig.back.call("SendTeamMembersFromLPR", teamName=13, teamMemberName_01="Jan Fikcyjny")
    rig.turn()
    rig.turn()

    assert len(rig.calls("GetTeamMembersFromLPR")) == fetched + 1
    assert (
        rig.front.call("GetTeamMembersFromLPR", teamName=13)["teamMemberName_01"] == "Jan Fikcyjny"
    )
    with rig.front.reading() as work:
        assert work.tx.crews.on_duty(work.tx.teams.with_key("R13")) == []


def test_a_crew_that_could_not_be_fetched_is_asked_for_again(rig):
    rig.back.call("SendTeamMembersFromLPR", teamName=13, teamMemberName_01="Jan Fikcyjny")
    rig.instead["GetTeamMembersFromLPR"] = 502
    rig.turn()
    rig.instead.clear()

    rig.turn()

    assert rig.front.call("GetTeamMembersFromLPR", teamName=13)["teamMemberName_01"]


def test_a_failed_poll_leaves_the_last_picture_marked_stale_with_one_alert(rig, capsys):
    rig.take_down()
    for _ in range(3):
        rig.turn(10)
    team = rig.front.team(R13)
    assert (team["teamStatus"], team["additionalDataValue"]) == ("10", "stale:30")
    assert "30 s ago" in team["additionalDataDescription"]

    rig.bring_up()
    rig.turn()
    rig.turn()

    assert rig.front.team(R13)["additionalDataValue"] == ""
    logged = map(json.loads, capsys.readouterr().err.splitlines())
    assert [e["level"] for e in logged if e.get("alert") == "relay_stale"] == ["warning", "info"]


def test_the_picture_goes_stale_even_if_nobody_polls(rig):
    rig.front.wait(60)

    assert rig.front.team(R13)["additionalDataValue"] == "stale:60"


@pytest.mark.parametrize("team", [{"teamName": R13, "teamStatus": 42}, {"teamName": R13}, {}])
def test_an_unknown_or_missing_status_is_never_shown_as_ready(rig, team):
    others = {"teamName": "R12", "teamStatus": 20, "aircraft_latitude": "?!", "weather": "CAVOK"}
    rig.reply("GetAllHemsInfo", {"Team": [team | {"available": "true"}, others]})

    rig.turn()

    shown = rig.front.team(R13)
    assert (shown["teamStatus"], shown["available"]) == ("unknown", "false")
    assert str(team.get("teamStatus", "nothing")) in shown["additionalDataDescription"]
    assert rig.front.team("Ratownik 12")["weather"] == "CAVOK"


def test_codes_and_team_names_are_translated_both_ways(rig):
    rig.front.configure({"lotnisko.status_codes": '{"ready": "G", "with_patient": "P"}'})
    rig.reply("GetAllHemsInfo", {"Team": {"teamName": "RATOWNIK13", "teamStatus": "G"}})
    rig.turn()
    assert rig.front.team(R13)["teamStatus"] == "10"
    rig.front.order()
    rig.turn()
    rig.back.decide(2)
    rig.turn()

    rig.front.call("SendStatusFromMedicalTablet", teamName=13, teamStatus=3)
    rig.turn()

    (sent,) = rig.calls("SendStatusFromMedicalTablet")
    assert [sent.findtext(n) for n in ("teamName", "requestNumber", "teamStatus")] == [
        "RATOWNIK13",
        "2",
        "P",
    ]


@pytest.mark.parametrize(
    ("status", "wording", "ours"),
    [
        ("ok", "", "ok"),
        ("OK", "zlecenie przyjete", "ok"),
        ("ok", "Zlecenie nie przyjęte", "pending"),
        ("ok", "Oczekuje", "pending"),
        ("ok", "...", "pending"),
        ("", "", "pending"),
        ("error", "", "pending"),
        ("ok", "Złe warunki meteo", "rejected"),
        ("expired", "", "expired"),
    ],
)
def test_only_a_known_acceptance_is_ok_and_the_unknown_is_shown_as_received(
    rig, status, wording, ours
):
    rig.reply("CheckRequest", {"return": {"statusDiscription": wording, "status": status}})
    rig.front.order()

    rig.turn()

    check = rig.front.check(1)
    assert check["status"] == ours
    assert ours == "ok" or wording in check["statusDiscription"]


def test_a_setting_replaces_the_reading_of_decisions(rig):
    rig.front.configure({"lotnisko.decisions": '{"accepted": ["ok:LECIMY"]}'})
    rig.reply("CheckRequest", {"return": {"status": "ok"}})
    rig.front.order()
    rig.turn()
    assert rig.front.check(1)["status"] == "pending"

    rig.reply("CheckRequest", {"return": {"statusDiscription": "Lecimy", "status": "ok"}})
    rig.turn()

    assert rig.front.check(1)["status"] == "ok"


def test_an_order_waits_out_a_short_outage_and_is_sent_once(rig):
    rig.take_down()
    rig.front.order()
    rig.turn(5)
    rig.turn(5)
    assert "order_undelivered" in rig.front.alerts()

    rig.bring_up()
    rig.turn(5)
    rig.turn(5)

    assert (len(rig.calls("SendHEMSRequest")), rig.front.alerts()) == (1, [])


@pytest.mark.parametrize("is_cancelled", [False, True])
def test_an_order_that_is_over_before_it_could_be_delivered_is_never_sent(rig, is_cancelled):
    rig.take_down()
    rig.front.order()
    rig.turn()
    if is_cancelled:
        ack = rig.front.call("CancelRequest", requestNumber=1)
        assert "had not reached" in ack["additionalDataDescription"]

    rig.bring_up()
    rig.turn(5 if is_cancelled else 120)

    assert rig.calls("SendHEMSRequest") == []
    assert rig.front.timeline("1")[-1] == ("never_relayed", "hub")


@pytest.mark.parametrize(
    "answer",
    [None, 502, 503, fault("Server"), (200, b"<html>", {}), (200, b"", {}), "stall", "blank"],
    ids=str,
)
def test_an_order_whose_outcome_is_unknown_is_not_sent_again_but_still_followed(rig, answer):
    def lose_the_answer(real):
        if answer == "stall":
            rig.server.closing.wait(30)
        blank = (200, envelope("SendHEMSRequestResponse", {"return": {"status": ""}}).encode(), {})
        return {"stall": real, "blank": blank}[answer] if isinstance(answer, str) else answer

    rig.instead["SendHEMSRequest"] = lose_the_answer
    rig.front.configure({"lotnisko.timeout_seconds": 2})
    rig.front.order()
    rig.turn()
    rig.turn(30)
    assert len(rig.calls("SendHEMSRequest")) == 1
    with rig.front.reading() as work:
        (alert,) = work.tx.alerts.open_of("order_outcome_unknown")
        assert alert.message.endswith("Telephone the crew.")

    rig.back.decide(2)
    rig.turn()

    assert rig.front.check(1)["status"] == "ok"


def test_a_server_that_says_ok_to_any_number_cannot_confirm_an_order_it_may_not_have(rig):
    rig.instead["SendHEMSRequest"] = 504
    rig.reply("CheckRequest", {"return": {"status": "ok"}})
    rig.front.order()

    rig.turn()

    assert rig.front.check(1)["status"] == "pending"


def test_a_hub_killed_while_sending_does_not_send_again(rig):
    rig.front.order()
    with rig.front.writing() as work:
        assert orders.begin_sending(work, 1)

    rig.turn(1)
    rig.turn(10)

    assert (rig.calls("SendHEMSRequest"), rig.front.alerts()) == ([], ["order_outcome_unknown"])


@pytest.mark.parametrize("by_fault", [False, True])
def test_an_order_that_the_other_side_refuses_is_rejected_at_once(rig, by_fault):
    if by_fault:
        rig.instead["SendHEMSRequest"] = fault("Client")
    rig.front.order()
    rig.back.report(R13, 20)

    rig.turn()

    check = rig.front.check(1)
    assert (check["status"], rig.front.alerts()) == ("rejected", ["order_refused"])
    assert ("Nie" if by_fault else "Awaria") in check["statusDiscription"]


@pytest.mark.parametrize("ending", ["expired", "cancelled"])
def test_an_acceptance_after_the_end_is_recorded_and_raised(rig, ending):
    rig.front.configure({"missions.decision_seconds": 30})
    rig.front.order()
    rig.turn()
    if ending == "cancelled":
        ack = rig.front.call("CancelRequest", requestNumber=1)
        assert ack["additionalDataDescription"].endswith("Telephone the crew.")
    rig.turn(30)
    assert rig.front.order(requestReason="next")["additionalDataValue"] == "team_busy"

    rig.back.decide(2)
    rig.turn()
    rig.turn()

    assert rig.front.check(1)["status"] == ending
    assert rig.front.timeline("1").count(("accepted_too_late", "pilot")) == 1
    assert "late_acceptance" in rig.front.alerts()


def test_a_closed_order_is_not_asked_about_for_ever(rig):
    rig.front.order()
    rig.turn()
    rig.reply("CheckRequest", {"return": {"status": "pending"}})
    rig.turn(120)
    rig.turn(orders.WATCH_AFTER_CLOSING.total_seconds() + 1)
    asked = len(rig.calls("CheckRequest"))

    rig.turn(5)

    assert len(rig.calls("CheckRequest")) == asked


def test_a_change_of_place_says_that_the_crew_must_be_telephoned(rig):
    rig.front.order()
    rig.turn()

    ack = rig.front.call("UpdateRequestDestination", requestNumber=1, destinationCity="Brzeg")

    assert ack["additionalDataDescription"].endswith("Telephone the crew.")
    assert rig.front.alerts() == ["telephone_the_crew"]


def test_a_flight_that_fell_between_two_polls_still_frees_the_team(rig):
    rig.front.order()
    rig.turn()
    rig.back.decide(2)
    rig.reply("CheckRequest", {"return": {"status": "ok"}})
    rig.turn()

    for status in (1, 7, 10):
        rig.back.report(R13, status)
    rig.turn()

    assert rig.front.team(R13)["available"] == "true"


def test_other_messages_wait_out_an_outage_and_arrive_in_order(rig):
    rig.take_down()
    for operation in ("SendMedicalTabletLoginInfo", "SendMedicalTabletLogoutInfo"):
        rig.front.call(operation, teamName=13, tabletID="T1")
    rig.turn()
    assert "Cannot connect" in rig.front.outbox("lotnisko")[0]["reason"]

    rig.bring_up()
    rig.turn(3600)

    login, logout = rig.back.notifications()[-2:]
    assert login["tabletLoginTimeInt"] == logout["tabletLogOutTimeInt"] == "20250616120000"
    assert rig.front.outbox() == []


def test_damaged_replies_are_repaired_like_requests(rig):
    def scan(answer):
        text = answer[1].decode().replace("xmlns", "xmlIns").replace("TimeInt", "Timelnt")
        return (
            200,
            text.replace("</return>", "<[return>").replace("</status>", "<status>").encode(),
            {},
        )

    rig.instead = dict.fromkeys(["SendHEMSRequest", "CheckRequest", "GetAllHemsInfo"], scan)
    rig.front.order()
    rig.turn()
    rig.back.decide(2)
    rig.turn()

    assert (rig.front.check(1)["status"], rig.front.alerts()) == ("ok", [])
    assert rig.front.journal()[0].repairs


def test_the_specifications_own_replies_are_understood(rig):
    def sample(name, **values):
        text = needs.reference(f"samples/wf06-{name}.xml").read_text()
        for field, value in values.items():
            text = text.replace(f"<{field}>", f"<{field}>{value}", 1)
        return 200, text.encode(), {}

    rig.instead = {
        "GetAllHemsInfo": sample("08-Teams", teamName=R13, teamStatus=10),
        "GetAllEMSInfo": sample("12-GetAllEMSInfoResponse", teamName="Samolot 1", teamStatus=10),
        "SendHEMSRequest": sample("20-SendHEMSRequestResponse", requestNumber=77),
        "CheckRequest": sample("22-CheckRequestResponse"),
        "SendMedicalTabletLogoutInfo": sample("26-SendMedicalTabletLogoutInfoResponse"),
    }
    rig.front.order()
    rig.front.call("SendMedicalTabletLogoutInfo", teamName=13, tabletID="T1")

    rig.turn()

    assert rig.calls("CheckRequest")[0].findtext("requestNumber") == "77"
    assert (rig.front.check(1)["status"], rig.front.outbox(), rig.front.alerts()) == ("ok", [], [])


def test_a_number_that_the_other_hub_knows_from_an_older_order_is_not_taken_for_a_flight(rig):
    rig.front.order(12, requestReason="the second hub has its own H/R12/1/2025")

    rig.turn()

    assert (rig.front.check(1)["status"], rig.front.alerts()) == ("rejected", ["order_refused"])


def test_an_order_whose_decision_cannot_be_read_is_raised_and_hides_no_other(rig):
    def fail_for_the_first(answer):
        return 500 if b"Z/1" in answer[1] else answer

    rig.instead["CheckRequest"] = fail_for_the_first
    rig.front.order(12, swdprmNumber="Z/1")
    rig.front.order(13, swdprmNumber="Z/2")
    rig.turn()
    rig.back.decide("Z/2")

    rig.turn()

    assert (rig.front.check("Z/2")["status"], rig.front.alerts()) == ("ok", ["order_not_followed"])


def test_a_cancelled_orders_team_stays_busy_until_the_other_side_frees_it(rig):
    rig.front.order()
    rig.turn()

    rig.front.call("CancelRequest", requestNumber=1)

    assert rig.front.team(R13)["available"] == "false"
    rig.back.decide(2, "rejected")
    rig.turn(1)
    assert rig.front.team(R13)["available"] == "true"


def test_a_refusal_counts_in_whichever_field_it_is_written(rig):
    rig.reply(
        "CheckRequest", {"return": {"additionalDataDescription": "Odrzucone", "status": "ok"}}
    )
    rig.front.order()

    rig.turn()

    assert rig.front.check(1)["status"] == "rejected"


def test_an_error_in_place_of_the_list_is_a_failed_poll(rig):
    rig.reply("GetAllHemsInfo", {"return": {"status": "error"}})

    rig.turn(5)

    assert (rig.front.team(R13)["teamStatus"], rig.front.alerts()) == ("10", ["relay_stale"])


def test_helicopters_are_taken_even_when_the_aeroplanes_list_fails(rig):
    rig.instead["GetAllEMSInfo"] = 500
    rig.back.report(R13, 20)

    rig.turn()

    assert rig.front.team(R13)["teamStatus"] == "20"


def test_a_flight_seen_before_its_acceptance_still_ends(rig):
    rig.reply("CheckRequest", {"return": {"status": "pending"}})
    rig.front.order()
    rig.turn()
    rig.back.decide(2)
    for status in (1, 7):
        rig.back.report(R13, status)
        rig.turn()

    rig.reply("CheckRequest", {"return": {"status": "ok"}})
    rig.turn()

    assert rig.front.timeline("1")[-1] == ("completed", "pilot")
