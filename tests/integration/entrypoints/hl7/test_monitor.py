import base64
import io
import re
import socket
import subprocess
from contextlib import closing
from datetime import UTC, datetime, timedelta

import pytest
from hl7.client import MLLPClient
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from hub.core import Hub
from hub.demo.monitor import report as demo_report
from hub.entrypoints.hl7.acknowledgement import acknowledge, receive
from hub.usecases.triage import strip, vitals
from mappings.hl7v2 import NotAccepted, parse
from mappings.vitals import read_report
from tests.support.local_hub import SUMMER_NOON
from tests.support.running_hub import COMMAND

BED = "SOR 1 A"
DRUGI = {"ksm_pac_nazwisko": "Drugi", "ksm_pac_imie": "Jan"}


def message(*results, at="20250616120000", sent=None, patient="P1", kind="ORU^R01", acks=""):
    segments = [
        f"MSH|^~\\&|GATEWAY|SOR|||{sent or at}||{kind}|M7|P|2.6|||{acks}",
        f"PID|||{patient}",
        "PV1||E|SOR^1^A",
        f"OBR|1||||||{at}",
        *(f"OBX|{number}|{result}" for number, result in enumerate(results, 1)),
    ]
    return "\r".join(segments).encode()


def number(code, value, unit="", status="R", at=""):
    return f"NM|{code}^^MDC|1|{value}|{unit}|||||{status}|||{at}"


def wave(samples, rate=100):
    return (
        f"NA|131330^MDC_ECG_ELEC_POTL_II^MDC|1|{'^'.join(map(str, samples))}",
        f"NM|0^MDC_ATTR_SAMP_RATE^MDC|1|{rate}",
        "NM|2327^MDC_ATTR_NU_MSMT_RES^MDC|1|0.01|266418^MDC_DIM_MILLI_VOLT^MDC",
        "NM|262196^MDC_EVT_INOP^MDC|1|-32768",
    )


def send(hub, *results, **header):
    return receive(hub.core, message(*results, **header), "127.0.0.1").decode()


def offered(hub):
    with hub.reading() as work:
        return vitals.offer(work, BED)


def picture(hub):
    return Image.open(io.BytesIO(base64.b64decode(offered(hub).values["ksm_ekg"]))).convert("L")


def seconds_drawn(hub):
    return (picture(hub).width / strip.PIXELS_IN_A_MM - strip.MARGIN) / 25


def test_readings_are_converted_and_those_that_are_not_sound_are_left_out(hub):
    reply = send(
        hub,
        number(147842, "72.0"),
        number(150344, "98.6", "266560^MDC_DIM_FAHR^MDC"),
        number(150301, "16", "kPa^^UCUM"),
        number(150302, "80", "furlongs"),
        number(150456, "-999"),
        number(151562, "18", status="X"),
        number(149546, "60", at="20250616115000"),
        number(149530, "71"),
    )

    assert "\rMSA|AA|M7\r" in reply
    assert offered(hub).values == {
        "ksm_hr": "72",
        "ksm_temp": "37.0",
        "ksm_cisnienie_skurczowe": "120",
        "ksm_pr": "71",
    }


def test_each_reading_has_its_own_age_and_a_stale_one_is_refused(card_hub):
    send(card_hub, number(147842, 72), number(150301, 120, "mm[Hg]", at="20250616115830"))
    card_hub.wait(31)

    assert offered(card_hub) == vitals.Offer(
        {"ksm_hr": "72"}, {"ksm_hr": 31, "ksm_cisnienie_skurczowe": 121}
    )


def test_a_fast_clock_makes_nothing_fresh_and_a_late_message_undoes_nothing(card_hub):
    send(card_hub, number(147842, 72), number(150456, 90, at="20250616125000"), at="20250616130000")
    send(card_hub, number(147842, 55), at="20250616115950")

    assert offered(card_hub) == vitals.Offer({"ksm_hr": "72"}, {"ksm_hr": 0, "ksm_sat": 600})


def test_a_sensor_coming_off_or_another_patient_ends_the_earlier_readings(hub):
    send(hub, number(147842, 72), number(150456, 97))
    send(hub, number(150456, "", status="X"))
    assert offered(hub).values == {"ksm_hr": "72"}

    send(hub, number(151562, 20), number(150301, 190, "mmHg", at="20250616115930"), patient="P2")
    assert (offered(hub).values, offered(hub).patient) == ({"ksm_rr": "20"}, "P2")

    send(hub, number(147842, 72), at="20250616115959")
    assert offered(hub).values == {}


def test_another_name_under_no_id_ends_the_earlier_readings_too(card_hub):
    send(card_hub, number(147842, 72), patient="||Pierwsza^Anna||20000101|F")
    assert offered(card_hub).person["ksm_pac_data_ur"] == "2000-01-01"

    send(card_hub, number(150456, 97), patient="||Drugi")

    assert offered(card_hub).values == {"ksm_sat": "97"}
    assert offered(card_hub).person == {"ksm_pac_nazwisko": "Drugi"}

    send(card_hub, *wave([0] * 100), patient="", kind="ORU^W01")
    assert offered(card_hub).person == {"ksm_pac_nazwisko": "Drugi"}
    send(card_hub, number(147842, 60), patient="")
    assert (offered(card_hub).person, offered(card_hub).values) == ({}, {"ksm_hr": "60"})


@pytest.mark.parametrize(
    ("patient", "card", "expected"),
    [
        ("000100", {"ksm_nr_ksiegi_gl": "100"}, False),
        ("P1", {"ksm_pac_nazwisko": "Pierwsza"}, False),
        ("||NN", {"ksm_pac_nazwisko": "Pierwsza", "ksm_nr_ksiegi_gl": "100"}, False),
        ("101", {"ksm_nr_ksiegi_gl": "100"}, True),
        ("02270803631", {"ksm_pac_plec": "K"}, True),
        ("P1||Drugi", {"ksm_pac_nazwisko": "Pierwsza"}, True),
        ("7~100", {"ksm_nr_ksiegi_gl": "100"}, False),
        ("7~02270803631", {"ksm_pac_pesel": "02270803631"}, False),
        ("7", {"ksm_pac_pesel": "02270803631"}, True),
        ("7||Drugi^Jan", DRUGI | {"ksm_pac_pesel": "02270803631"}, False),
        ("7||Drugi^Jan", DRUGI | {"ksm_nr_ksiegi_gl": "100"}, True),
        ("||Jan^Drugi", DRUGI, False),
        ("||Drugi^Adam", DRUGI, True),
    ],
)
def test_the_monitors_patient_is_compared_with_the_cards(patient, card, expected):
    report = read_report(parse(message(patient=patient)), SUMMER_NOON)

    assert vitals.may_be_anothers(report.patient, report.person, card) is expected


def test_a_good_reading_survives_what_says_nothing_against_it(card_hub):
    send(card_hub, number(149530, 71))

    send(card_hub, number(149546, "", status="X"), number(1, 1, at="not a time"))
    receive(card_hub.core, message().replace(b"PID|||P1\r", b""), "127.0.0.1")

    assert offered(card_hub).values == {"ksm_pr": "71"}


@pytest.mark.parametrize(
    "results",
    [
        [number(150456, "0.97", "1^^UCUM")],
        [number(147842, 2, "264608^MDC_DIM_PER_SEC^MDC")],
        [number(147842, 72, at="20250616125000")],
        ["NM|147842^^MDC|1|72|||H~DEMO"],
        [wave([0] * 100)[0] + "|||INV", *wave([])[1:]],
        [each.replace("0.01", "-0.01") for each in wave([0] * 100)],
    ],
)
def test_what_may_not_be_the_patients_true_value_is_not_offered(card_hub, results):
    assert "MSA|AE" in send(card_hub, *results)
    assert offered(card_hub).values == {}


def test_two_monitors_on_a_ward_without_bed_numbers_stay_apart():
    sent = (message(number(147842, 72) + f"||||{n}").replace(b"SOR^1^A", b"SOR") for n in "XY")

    assert [read_report(parse(data), SUMMER_NOON).device for data in sent] == ["X", "Y"]


def test_the_strip_is_to_scale_holds_ecg_seconds_and_is_never_joined_over_a_gap(card_hub):
    card_hub.configure({"ecg.seconds": 3})
    card_hub.wait(20)
    one_millivolt = [0] * 140 + [100] * 20 + [0] * 20 + [-32768] * 20
    for second in (0, 2, 2):
        send(card_hub, *wave(one_millivolt), at=f"202506161200{second:02}", sent="20250616120020")

    def ink_at(seconds):
        x = round((strip.MARGIN + seconds * 25) * strip.PIXELS_IN_A_MM)
        drawn = picture(card_hub)
        rows = [y for y in range(40, drawn.height) if drawn.getpixel((x, y)) < 100]
        return {round(y / strip.PIXELS_IN_A_MM) for y in rows}

    assert seconds_drawn(card_hub) == 3
    assert [ink_at(seconds) for seconds in (0.5, 0.9, 1.5)] == [{15}, set(), {25}]
    send(card_hub, *wave([0] * 100), at="20250616120005", sent="20250616120020")
    assert seconds_drawn(card_hub) == 1


def test_a_waveform_without_its_scale_has_no_calibration_pulse_and_joins_none_with_one(card_hub):
    def has_pulse():
        margin = picture(card_hub).crop((0, 100, strip.MARGIN * strip.PIXELS_IN_A_MM - 2, 320))
        return margin.getextrema()[0] < 100

    send(card_hub, *wave([0] * 100), at="20250616115958")
    assert has_pulse()

    send(card_hub, *wave([0] * 100)[:2], at="20250616115959")
    assert (has_pulse(), seconds_drawn(card_hub)) == (False, 1)


def test_pieces_without_a_time_are_joined_as_they_come_but_not_over_a_lost_one(card_hub):
    for pause, expected in ((0, 1), (1.3, 2), (0.7, 3), (2, 1)):
        card_hub.wait(pause)
        send(card_hub, *wave([0] * 100), at="", kind="ORU^W01")

        assert seconds_drawn(card_hub) == expected


@pytest.mark.parametrize(
    ("data", "answer"),
    [
        (message(acks="AL|NE"), "MSA|CA|M7"),
        (message(kind="ADT^A01"), "MSA|AR|M7\rERR|||200^"),
        (message(at="wczoraj", acks="AL"), "MSA|CE|M7\rERR|||102^"),
        (message() + b"\rPV1||E|SOR^1^B", "MSA|AE|M7\rERR|||100^"),
        (message() + b"\rMSH|^~\\&|OTHER", "MSA|AE|M7\rERR|||100^"),
        (b"GET / HTTP/1.1", "MSA|AE|\rERR|||100^"),
        (b"\xef\xbb\xbf" + message().replace(b"\r", b"\r\n"), "MSA|AA|M7"),
        (message().replace(b"^", b"$").replace(b"|", b"#"), "MSA|AA|M7"),
    ],
)
def test_each_message_is_acknowledged_as_hl7_rules(card_hub, data, answer):
    assert answer in receive(card_hub.core, data, "127.0.0.1").decode()


def test_a_monitor_outside_the_mask_is_refused(card_hub):
    card_hub.configure({"monitor.networks": "10.0.0.0/8"})

    assert "MSA|AR" in send(card_hub, number(147842, 72))
    assert offered(card_hub).values == {}


@settings(max_examples=500)
@given(
    st.lists(
        st.tuples(st.integers(0, 330), st.integers(0, 30), st.text("|^~&\\\r\0M9-.", max_size=4)),
        max_size=3,
    )
)
def test_no_damage_crashes_the_reader_or_the_acknowledgement(edits):
    data = message(number(147842, 72), *wave([1, 2]))
    for start, length, text in edits:
        data = data[:start] + text.encode() + data[start + length :]

    try:
        refusal = read_report(parse(data), SUMMER_NOON) and None
    except NotAccepted as error:
        refusal = error

    assert re.search(rb"\rMSA\|[AC][AER]\|", acknowledge(data, SUMMER_NOON, refusal))


def test_the_command_serves_an_hl7_client_and_frames_in_any_pieces(tmp_path, database_url):
    command = [COMMAND, "--data", tmp_path, *(["--database", database_url] if database_url else [])]
    data = demo_report(datetime.now(UTC) - timedelta(seconds=2), 2)
    with subprocess.Popen([*command, "monitor", "--port", "0"], stderr=subprocess.PIPE) as process:
        try:
            port = int(re.search(rb"mllp://127.0.0.1:(\d+)", process.stderr.readline())[1])
            with MLLPClient("127.0.0.1", port) as client:
                assert b"MSA|CA|" in client.send_message(data)
            with socket.create_connection(("127.0.0.1", port), 30) as connection:
                stream = (b"\x0b" + data + b"\x1c\r") * 2 + b"\x0bnoise\x1c\r"
                for start in range(0, len(stream), 7):
                    connection.sendall(stream[start : start + 7])
                replies = b""
                while replies.count(b"\x1c\r") < 3:
                    replies += connection.recv(4096)
        finally:
            process.terminate()

    assert re.findall(rb"MSA\|(..)", replies) == [b"CA", b"CA", b"AE"]
    assert process.returncode == 0
    with closing(Hub(tmp_path, database_url)) as hub, hub.reading() as work:
        assert vitals.offer(work, "SOR Demo 1").values["ksm_sat"] == "96"
