import pytest

from hub.core.audit import COMMAND_LINE
from hub.entrypoints.hl7.acknowledgement import receive
from hub.usecases.triage import monitors, vitals
from mappings.errors import HubError
from tests.support.needs import ROOT

NOON = "20250616120000"
BARE = "MSH|^~\\&|||||||ORU^R01|204|P|2.3.1|"


def send(hub, *lines, address="10.0.0.7"):
    return receive(hub.core, "\r".join(lines).encode(), address).decode()


def case(name, now=NOON):
    return (ROOT / f"fixtures/monitors/{name}.hl7").read_text().replace("{now}", now)


def offered(hub):
    with hub.reading() as work:
        return {name: vitals.offer(work, name).values for name in work.tx.monitors.titles()}


def left_out(hub, name="10.0.0.7"):
    with hub.reading() as work:
        device = work.tx.monitors.device(name=name)
        return {each.code: each.why.code.partition(".")[2] for each in monitors.left_out(device)}


@pytest.mark.parametrize("marks", ["|^~\\&", "#$*!@"])
@pytest.mark.parametrize(
    ("name", "device"),
    [
        ("mdc-no-bed-no-header-time", "BEDSIDE"),
        ("mindray-older", "10.0.0.7"),
        ("philips-central", "SOR2&3&1"),
    ],
)
def test_the_shapes_that_real_monitors_send_fill_the_form(card_hub, name, device, marks):
    delimiters = str.maketrans("|^~\\&", marks)

    reply = send(card_hub, case(name).translate(delimiters))

    assert "ERR" not in reply
    assert offered(card_hub) == {
        device.translate(delimiters): {
            "ksm_hr": "71",
            "ksm_sat": "93",
            "ksm_cisnienie_skurczowe": "141",
        }
    }


def test_monitors_that_give_one_name_or_none_stay_apart(hub):
    first = case("mdc-no-bed-no-header-time")
    send(hub, first)
    send(hub, first.replace("0001^", "0002^").replace("|71|", "|72|"))
    send(hub, first.replace("|71|", "|73|"), address="10.0.0.99")
    send(hub, BARE, "OBX||NM|101^HR|2101|74")
    send(hub, BARE, "OBX||NM|101^HR|2101|75", address="10.0.0.8")

    assert {name: values["ksm_hr"] for name, values in offered(hub).items()} == {
        "BEDSIDE": "73",
        "BEDSIDE 0000000000000002": "72",
        "10.0.0.7": "74",
        "10.0.0.8": "75",
    }


def test_mindrays_patient_belongs_to_the_readings_that_follow(card_hub):
    def introduce(patient):
        lines = (f"PID|||{patient}", "PV1||I|^^SOR&1", "OBR||||Mindray Monitor|||0")
        return send(card_hub, BARE.replace("204", "103"), *lines, "OBX||NM|52^||165.0")

    assert "MSA|AA" in introduce("1||Pierwsza")
    send(card_hub, case("mindray-older"))
    with card_hub.reading() as work:
        assert vitals.offer(work, "10.0.0.7").person == {"ksm_pac_nazwisko": "Pierwsza"}

    introduce("2||Drugi")
    send(card_hub, BARE, "OBX||NM|170^Sys|2105|141||||||F||APERIODIC|20250616115930")

    assert offered(card_hub) == {"10.0.0.7": {}}
    assert left_out(card_hub)["170^Sys"] == "before_patient"


def test_without_the_headers_time_a_new_patients_first_readings_count(card_hub):
    send(card_hub, case("philips-central"))
    card_hub.wait(3)

    later = case("philips-central", "20250616120001")
    send(card_hub, later.replace("7001", "7002").replace("|71|", "|55|"))

    assert offered(card_hub)["SOR2&3&1"]["ksm_hr"] == "55"


def test_without_the_headers_time_old_readings_stay_old(card_hub):
    send(card_hub, case("philips-central", "20250616100000"))

    assert offered(card_hub) == {"SOR2&3&1": {}}
    assert set(left_out(card_hub, "SOR2&3&1").values()) == {"stale"}


def test_a_useless_message_is_refused_with_its_cause_until_its_code_is_mapped(hub):
    lines = (BARE, "OBX||NM|40^HR_%||71")
    cause = "Nothing in the message could be used. 40\\S\\HR_%: The hub does not know this code."
    assert f"MSA|AE|204\rERR|||103^Table value not found^HL70357|E||||{cause}" in send(hub, *lines)
    assert left_out(hub) == {"40^HR_%": "unknown_code"}

    with hub.writing() as work:
        monitors.map_code(work, COMMAND_LINE, "40^HR_%", "ksm_hr")
    assert "MSA|AA" in send(hub, *lines, "OBX||NM|160^SpO2||93")
    assert (offered(hub)["10.0.0.7"], left_out(hub)) == ({"ksm_hr": "71", "ksm_sat": "93"}, {})

    with hub.writing() as work:
        monitors.unmap_code(work, COMMAND_LINE, "40^HR_%")
    assert offered(hub)["10.0.0.7"] == {"ksm_sat": "93"}


def test_what_was_left_out_outlasts_other_modules_messages_for_a_while(card_hub):
    send(card_hub, BARE, "OBX||NM|160^SpO2|2103|-100")
    assert "MSA|AE|204\rERR|||101" in send(card_hub, BARE)
    send(card_hub, BARE, "OBX||NM|101^HR|2101|71")
    assert left_out(card_hub) == {"160^SpO2": "no_value"}

    card_hub.wait(600)
    send(card_hub, BARE, "OBX||NM|101^HR|2101|71")
    assert left_out(card_hub) == {}


def test_what_is_no_monitor_is_shown_to_no_nurse_and_a_stranger_leaves_no_trace(card_hub):
    card_hub.configure({"monitor.networks": "10.0.0.0/8"})

    send(card_hub, "noise")
    send(card_hub, "noise", address="192.168.0.1")

    with card_hub.reading() as work:
        (device,) = work.tx.monitors.devices()
        assert (device.name, device.problem.code) == ("10.0.0.7", "hl7message.no_header")
    assert offered(card_hub) == {}


def test_no_two_monitors_go_by_one_name(card_hub):
    send(card_hub, case("mindray-older"))
    send(card_hub, case("philips-central"))
    with card_hub.writing() as work:
        mindray, philips = work.tx.monitors.devices()
        monitors.rename(work, COMMAND_LINE, mindray, " BEDSIDE ")
        with pytest.raises(HubError, match="another monitor's"):
            monitors.rename(work, COMMAND_LINE, philips, "bedside")

    send(card_hub, case("mdc-no-bed-no-header-time"))

    with card_hub.reading() as work:
        titles = list(work.tx.monitors.titles().values())
    assert titles == ["BEDSIDE", "BEDSIDE 0000000000000001", "SOR2&3&1"]
