from datetime import UTC, datetime

import pytest

from tests.support.soap import Fault

R13 = "Ratownik 13"


def error(ack):
    assert ack["status"] == "error"
    return ack["additionalDataValue"]


def accepted(hub, **fields):
    number = hub.order(**fields)["requestNumber"]
    assert hub.decide(number)["status"] == "ok"
    return number


def transport(hub, team="Samolot 1", **fields):
    route = {"transportCodeFrom": "EPWA", "transportCodeTo": "EPKK"}
    return hub.call("SendEMSRequest", teamName=team, **route, **fields)


def test_a_mission_runs_from_order_to_readiness_and_leaves_its_timeline(hub):
    ack = hub.order()
    number = ack["requestNumber"]
    assert (ack["status"], number, ack["additionalDataValue"]) == ("ok", "1", "H/R13/1/2025")
    assert hub.check(number)["status"] == "pending"
    assert (hub.team(R13)["teamStatus"], hub.team(R13)["available"]) == ("12", "false")

    hub.decide(number, timeToArrive="9")
    assert hub.check("H/R13/1/2025")["status"] == "ok"
    assert (hub.team(R13)["timeToArrive"], hub.team(R13)["destinationLat"]) == ("9", "51.2")
    for status in "123456":
        hub.wait(60)
        if status in "36":
            hub.call("SendStatusFromMedicalTablet", teamName=13, requestNumber=1, teamStatus=status)
        else:
            hub.report(R13, status)
        assert hub.team(R13)["teamStatus"] == status
        assert error(hub.order(requestReason="another")) == "team_busy"
    hub.report(R13, 7)

    team = hub.team(R13)
    assert (team["available"], team["timeToArrive"], team["destinationLat"]) == ("true", "", "")
    assert hub.check(number)["status"] == "ok"
    assert hub.timeline(number) == [
        ("pending", "swd"),
        ("accepted", "pilot"),
        ("en_route", "pilot"),
        ("on_scene", "pilot"),
        ("with_patient", "tablet"),
        ("to_hospital", "pilot"),
        ("at_hospital", "pilot"),
        ("handover", "tablet"),
        ("returning", "pilot"),
        ("completed", "pilot"),
    ]


def test_the_crew_gets_the_order_with_its_values_read_and_its_course_computed(hub):
    hub.order(
        "ratownik13",
        requestTimeInt="2025-06-16T09:59:00Z",
        requestMedicalHistory="RR <90 & HR>120",
        requestMedicalSex="kobieta",
        destinationLatitude="52°13'47\"N",
        destinationLongtitude="21,0122",
    )

    (notification,) = hub.notifications()

    assert len(notification) == 3 + 24
    assert {name: value for name, value in notification.items() if value} == {
        "id": "1",
        "operation": "SendHEMSRequest",
        "requestNumber": "1",
        "teamName": R13,
        "requestTimeInt": "20250616115900",
        "requestMedicalHistory": "RR <90 & HR>120",
        "requestMedicalSex": "K",
        "destinationDistance": "311.8",
        "destinationTrack": "65",
        "destinationLatitude": "52.229722",
        "destinationLongtitude": "21.0122",
        "swdprmNumber": "H/R13/1/2025",
    }


def test_distance_is_from_the_live_position_once_the_team_has_left_its_base(hub):
    hub.report(R13, 7, aircraft_latitude="51.1", aircraft_longitude="17.2")

    hub.order()

    assert hub.notifications()[0]["destinationDistance"] == "11.1"


def test_what_is_unreadable_but_not_essential_goes_through_with_a_warning(hub):
    ack = hub.call(
        "SendHEMSRequest",
        teamName=R13,
        requestTimeInt="20190702565656",
        requestMedicalAge="starszy pan",
        requestMedicalSex="?",
        destinationCity="Oława",
    )

    assert ack["status"] == "ok"
    assert "requestMedicalAge" in ack["additionalDataDescription"]
    assert "requestTimeInt" in ack["additionalDataDescription"]
    told = hub.notifications()[0]
    assert (told["requestMedicalAge"], told["requestMedicalSex"]) == ("starszy pan", "")
    assert told["requestTimeInt"] == "20250616120000"


@pytest.mark.parametrize(
    ("fields", "code", "named"),
    [
        ({"team": ""}, "invalid_value", "teamName"),
        ({"team": "Ratownik 99"}, "unknown_team", "Ratownik 99"),
        ({"team": "Samolot 1"}, "invalid_value", "aeroplane"),
        (
            {"destinationLatitude": "", "destinationLongtitude": ""},
            "invalid_value",
            "needs a place",
        ),
        ({"destinationLatitude": "17", "destinationLongtitude": "51"}, "invalid_value", "swapped"),
        ({"destinationLongtitude": "x", "destinationCity": "Oława"}, "invalid_value", "Longtitude"),
    ],
)
def test_a_refused_order_stores_nothing_and_uses_no_number(hub, fields, code, named):
    ack = hub.order(**fields)

    assert (error(ack), ack["requestNumber"]) == (code, "")
    assert named in ack["additionalDataDescription"]
    assert hub.notifications() == []
    assert hub.order()["additionalDataValue"] == "H/R13/1/2025"


@pytest.mark.parametrize(
    ("report", "code"),
    [
        ({"status": 0}, "team_unavailable"),
        ({"status": "Awaria"}, "team_unavailable"),
        ({"available": "false"}, "team_unavailable"),
        ({"status": 2}, "team_busy"),
    ],
)
def test_a_team_that_cannot_fly_takes_no_order(hub, report, code):
    hub.report(R13, **report)

    assert error(hub.order()) == code


def test_orders_are_counted_for_each_team_and_polish_year(hub):
    def number(team):
        ack = hub.order(team)
        hub.decide(ack["requestNumber"], "rejected", reason=3)
        return ack["additionalDataValue"]

    assert [number(13), number(12), number(13)] == ["H/R13/1/2025", "H/R12/1/2025", "H/R13/2/2025"]
    hub.now = datetime(2025, 12, 31, 23, 30, tzinfo=UTC)
    assert number(13) == "H/R13/1/2026"


def test_the_hub_never_gives_a_number_that_swd_prm_has_used(hub):
    hub.call("CancelRequest", requestNumber=hub.order(swdprmNumber="H/R13/1/2025")["requestNumber"])

    assert hub.order()["additionalDataValue"] == "H/R13/2/2025"


def test_an_order_sent_again_is_the_same_order(hub):
    first = hub.order(requestTimeInt="20250616115900")
    again = hub.order("R13", requestTimeInt="20250616115930")

    assert (again["status"], again["requestNumber"]) == ("ok", first["requestNumber"])
    assert len(hub.notifications()) == 1


def test_without_a_number_the_same_fields_are_a_new_order_once_the_first_is_closed(hub):
    hub.decide(hub.order()["requestNumber"], "rejected")

    assert hub.order()["requestNumber"] == "2"


def test_the_repeat_of_a_dead_order_says_that_nobody_will_fly(hub):
    hub.order(swdprmNumber="Z/1")
    hub.wait(120)

    again = hub.order(swdprmNumber="Z/1")

    assert again["requestNumber"] == "1"
    assert "expired, and nobody will fly" in again["additionalDataDescription"]


def test_one_number_may_go_to_a_second_team(hub):
    hub.order(13, swdprmNumber="Z/1")
    hub.order(12, swdprmNumber="Z/1")
    assert error(hub.check("Z/1")) == "ambiguous_request"

    hub.decide(2, "rejected")

    assert hub.check("Z/1")["status"] == "pending"


@pytest.mark.parametrize("number", ["7", "H/R1/1/2025", "9" * 30])
def test_an_unknown_order_is_never_ok(hub, number):
    assert error(hub.check(number)) == "unknown_request"


def test_a_rejection_gives_its_reason_and_frees_the_team(hub):
    hub.decide(hub.order()["requestNumber"], "rejected", reason=3, reasonText="mgła")

    check = hub.check(1)

    assert (check["status"], check["statusDiscription"]) == ("rejected", "Złe warunki meteo: mgła")
    assert hub.team(R13)["teamStatus"] == "10"


def test_an_order_without_a_decision_expires_frees_the_team_and_raises_one_alert(hub):
    hub.configure({"missions.decision_seconds": 30})
    hub.order()
    hub.wait(29)
    assert hub.check(1)["status"] == "pending"

    hub.wait(1)
    hub.wait(1)

    assert hub.check(1)["status"] == "expired"
    assert hub.team(R13)["available"] == "true"
    assert hub.alerts() == ["order_expired"]
    assert hub.notifications()[-1]["operation"] == "RequestExpired"


def test_a_late_acceptance_is_refused_but_recorded_and_raised(hub):
    hub.order()
    hub.wait(120)

    assert error(hub.decide(1)) == "request_closed"

    assert hub.check(1)["status"] == "expired"
    assert hub.timeline("1")[-1] == ("accepted_too_late", "pilot")
    assert "late_acceptance" in hub.alerts()


def test_a_decision_may_be_repeated_but_not_reversed(hub):
    number = accepted(hub)

    assert hub.decide(number)["status"] == "ok"
    assert error(hub.decide(number, "rejected")) == "request_closed"
    hub.wait(1000)
    assert hub.check(number)["status"] == "ok"


def test_readiness_frees_the_team_only_after_a_mission_status(hub):
    hub.order()
    hub.report(R13, 11)
    assert hub.team(R13)["teamStatus"] == "12"
    hub.decide(1)
    hub.report(R13, 10)
    assert hub.team(R13)["teamStatus"] == "12"

    hub.report(R13, 1)
    hub.report(R13, 10)

    assert (hub.team(R13)["teamStatus"], hub.team(R13)["available"]) == ("10", "true")


def test_a_repeated_return_report_does_not_end_the_next_mission(hub):
    accepted(hub)
    hub.report(R13, 7)
    accepted(hub)

    hub.report(R13, 7)

    assert hub.team(R13)["teamStatus"] == "12"


def test_a_breakdown_during_a_mission_raises_an_alert(hub):
    accepted(hub)

    hub.report(R13, 20)

    assert (hub.team(R13)["teamStatus"], hub.alerts()) == ("20", ["mission_interrupted"])


def test_a_crew_whose_order_is_cancelled_in_flight_can_be_sent_elsewhere(hub):
    number = accepted(hub)
    hub.report(R13, 1)

    hub.call("CancelRequest", requestNumber=number, reasonText="Fałszywe wezwanie")

    check = hub.check(number)
    assert (check["status"], check["statusDiscription"]) == ("cancelled", "Fałszywe wezwanie")
    assert hub.notifications()[-1]["reasonText"] == "Fałszywe wezwanie"
    second = accepted(hub)
    hub.report(R13, 1)
    assert hub.timeline(second)[-1] == ("en_route", "pilot")


def test_a_finished_order_cannot_be_cancelled_or_redirected(hub):
    number = accepted(hub)
    hub.report(R13, 7)

    for operation in ("CancelRequest", "UpdateRequestDestination"):
        assert error(hub.call(operation, requestNumber=number)) == "request_closed"


def test_a_new_town_never_keeps_the_old_coordinates(hub):
    hub.order(destinationCity="Oława", destinationStreet="Polna")

    hub.call("UpdateRequestDestination", requestNumber=1, destinationCity="Brzeg")

    told = hub.notifications()[-1]
    assert (told["operation"], told["destinationCity"]) == ("UpdateRequestDestination", "Brzeg")
    assert told["destinationLatitude"] == told["destinationStreet"] == ""
    assert hub.team(R13)["destinationName"] == "Brzeg"


def test_a_landing_site_alone_amends_the_place(hub):
    hub.order(destinationCity="Oława")

    hub.call("UpdateRequestDestination", requestNumber=1, appointedPlaceToLand="Boisko")

    told = hub.notifications()[-1]
    assert (told["appointedPlaceToLand"], told["destinationLatitude"]) == ("Boisko", "51.2")


def test_transports_are_numbered_by_aircraft(hub):
    assert transport(hub)["additionalDataValue"] == "T/SP-MXH/1/2025"
    assert transport(hub, "sp-hxn")["additionalDataValue"] == "T/SP-HXN/1/2025"


def test_a_transport_for_a_busy_team_is_prepared_and_goes_to_the_pilot_afterwards(hub):
    accepted(hub)
    ack = transport(hub, R13)
    assert ack["status"] == "ok"
    assert "prepared" in ack["additionalDataDescription"]
    hub.wait(1000)
    assert hub.check(2)["status"] == "pending"
    assert error(hub.decide(2)) == "team_busy"

    hub.report(R13, 7)

    assert hub.team(R13)["teamStatus"] == "12"
    assert hub.notifications()[-1]["operation"] == "RequestActivated"
    hub.wait(120)
    assert hub.check(2)["status"] == "expired"


def test_notifications_are_read_in_order_from_a_cursor_and_by_team(hub):
    hub.order(13)
    hub.order(12)
    hub.call("CancelRequest", requestNumber=1)

    assert [n["id"] for n in hub.notifications()] == ["1", "2", "3"]
    assert [n["id"] for n in hub.notifications(afterId=1)] == ["2", "3"]
    assert [n["id"] for n in hub.notifications(teamName="R13")] == ["1", "3"]
    with pytest.raises(Fault, match="afterId"):
        hub.notifications(afterId="x")


def test_the_return_from_a_cancelled_flight_does_not_complete_the_next_order(hub):
    first = accepted(hub)
    hub.report(R13, 1)
    hub.call("CancelRequest", requestNumber=first)
    accepted(hub)

    hub.report(R13, 7)

    assert hub.team(R13)["teamStatus"] == "12"


def test_a_tablet_status_from_before_the_order_is_not_attached_to_it(hub):
    accepted(hub)

    ack = hub.call(
        "SendStatusFromMedicalTablet", teamName=R13, teamStatus=6, requestTimeInt="20250616113000"
    )

    assert (error(ack), hub.team(R13)["teamStatus"]) == ("unknown_request", "12")


def test_readiness_ends_a_mission_that_only_the_tablet_reported(hub):
    accepted(hub)
    hub.call("SendStatusFromMedicalTablet", teamName=R13, teamStatus=6)

    hub.report(R13, 10)

    assert hub.team(R13)["available"] == "true"


def test_a_numeric_order_number_is_never_taken_for_another_orders_request_number(hub):
    accepted(hub, team=12, swdprmNumber="2")
    second = hub.order(13, swdprmNumber="1")["requestNumber"]

    assert second == "3"
    assert error(hub.check(1)) == error(hub.call("CancelRequest", requestNumber=1))
    assert error(hub.check(1)) == "ambiguous_request"
    assert (hub.check(2)["status"], hub.check(3)["status"]) == ("ok", "pending")


def test_a_pilot_who_reports_being_unavailable_stays_so_after_rejecting(hub):
    hub.order()
    hub.report(R13, 11, available="false")

    hub.decide(1, "rejected", reason=3)

    assert hub.team(R13)["available"] == "false"
