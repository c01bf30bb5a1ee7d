from datetime import timedelta

import pytest

from mappings.hl7v2 import NotAccepted, parse, read_time
from mappings.vitals import read_report
from mappings.vitals.source import outline, source_of
from tests.support.local_hub import SUMMER_NOON

NOON = "20250616120000"
SYSTOLIC, DIASTOLIC = "ksm_cisnienie_skurczowe", "ksm_cisnienie_rozkurczowe"


def parsed(*lines, kind="ORU^R01", sender=""):
    return parse("\r".join([f"MSH|^~\\&|{sender}||||||{kind}|1|P|2.5", *lines]).encode())


def read(*lines, mapped=(), **header):
    return read_report(parsed(*lines, **header), SUMMER_NOON, "10.0.0.7", dict(mapped))


def values(report):
    return {name: each.value for name, each in report.measurements.items() if each.value}


def reasons(report):
    return [each.why.code.removeprefix("omission.") for each in report.left_out]


@pytest.mark.parametrize(
    ("result", "expected"),
    [
        ("NM|0002-4A06^NBPd^MDIL|0|10.7|0004-0f03^^MDIL", {DIASTOLIC: "80"}),
        ("NM|0002-4b48^Temp^MDIL|0|101.3|0004-1140^^MDIL", {"ksm_temp": "38.5"}),
        ("NM|0002-5000^Resp^MDIL|0|18|0004-0ae0^rpm^MDIL", {"ksm_rr": "18"}),
        ("NM|0002-f0e5^Pulse (NBP)^MDIL|0|70|0004-0aa0", {"ksm_pr": "70"}),
        ("NM|200^T1|2104|37.00", {"ksm_temp": "37.0"}),
        ("NM|200^T1||98,6|°F", {"ksm_temp": "37.0"}),
        ("NM|151^|2102|0", {"ksm_rr": "0"}),
        ("NM|8867-4^Heart rate^LN||71|{beats}/min^^UCUM", {"ksm_hr": "71"}),
        ("NM|8310-5^^LN||100.4|[degF]", {"ksm_temp": "38.0"}),
        ("NM|SAT^^L^59408-5^^LN||93|%", {"ksm_sat": "93"}),
        ("SN|8480-6^^LN||^141|mm Hg", {SYSTOLIC: "141"}),
        ("SN|85354-9^^LN||^141^/^82|mm[Hg]", {SYSTOLIC: "141", DIASTOLIC: "82"}),
    ],
)
def test_each_makers_codes_and_units_become_the_cards(result, expected):
    report = read(f"OBX||{result}")

    assert (values(report), report.left_out) == (expected, [])


@pytest.mark.parametrize(
    ("result", "why"),
    [
        ("NM|101^T2||37", "unknown_code"),
        ("NM|0002-4a1d^PAPs^MDIL|0|25|mmHg", "unknown_code"),
        ("NM|0002-4a15^ABPs^MDIL|0|120|mmHg", "invasive"),
        ("NM|500^Sys|2116|120", "invasive"),
        ("NM|101^HR|2101|-100", "no_value"),
        ("NM|147842||---", "no_value"),
        ('NM|147842||""', "no_value"),
        ("NM|147842||8388607", "impossible"),
        ("NM|150456||0", "impossible"),
        ("NM|200^T1|2104|98.6", "impossible"),
        ("SN|150456||<^70", "not_a_number"),
        ("NM|170^Sys|2105|18.8", "no_unit"),
        ("NM|8310-5||37", "no_unit"),
        ("NM|8480-6||120|cm[H2O]", "unknown_unit"),
        ("NM|147842||72|||N~INV", "marked"),
        ("NM|170^Sys|2105|120||||||F||APERIODIC|00000000000000", "no_time"),
        ("NM|170^Sys|2105|120||||||F||APERIODIC|2025-06-16 12:00", "no_time"),
        ("NM|170^Sys|2105|120||||||F||APERIODIC|20250616123000", "in_the_future"),
        ("NA|150452^MDC_PULS_OXIM_PLETH||1^2", "other_wave"),
        ("NA|131330||1^2", "no_rate"),
    ],
)
def test_what_is_left_out_has_its_reason(result, why):
    report = read(f"OBX||{result}")

    assert (values(report), reasons(report), report.is_of_use) == ({}, [why], False)


def test_each_group_has_its_time_and_the_newest_cuff_pressure_wins_over_a_lines():
    report = read(
        *("PID|1||7", f"OBR|1||||||{NOON}", "OBX||NM|150037||99|mmHg"),
        *("PID|2||7", "OBR|2||||||20250616115900", "OBX||NM|150021||141|mmHg"),
        *("OBR|3||||||20250616113000", "OBX||NM|150021||160|mmHg"),
    )

    assert (values(report), reasons(report)) == ({SYSTOLIC: "141"}, ["invasive", "another_taken"])
    assert report.sent_at - report.measurements[SYSTOLIC].at == timedelta(minutes=1)


def test_a_mapping_holds_for_that_very_code_and_text():
    lines = ("OBX||NM|40^HR||71", "OBX||NM|40^CO2||35")

    report = read(*lines, mapped={"40^HR": "ksm_hr"})

    assert (values(report), reasons(report)) == ({"ksm_hr": "71"}, ["unknown_code"])


@pytest.mark.parametrize(
    ("text", "seconds"),
    [("202506161201", 60), ("20250616180001500+0800", 1.5), ("20250616100002.25+0000", 2.25)],
)
def test_times_are_read_as_monitors_write_them(text, seconds):
    assert read_time(text, SUMMER_NOON) - SUMMER_NOON == timedelta(seconds=seconds)


@pytest.mark.parametrize("text", ["2025-06-16", "250616", "20251316120000", "00010101000000"])
def test_what_only_begins_like_a_time_is_none(text):
    with pytest.raises(NotAccepted):
        read_time(text, SUMMER_NOON)


LEAD = "OBX||NA|131330^MDC_ECG_ELEC_POTL_II^MDC|1|0^200^32767"
RATE = "OBX||NM|0^MDC_ATTR_SAMP_RATE^MDC|1.1|500"
TWO_CHANNELS = "OBX||CD|5&CHN^^L|1|1&I^^2.5&uv^2^500^-2048&2047~2&II"


@pytest.mark.parametrize(
    "lines",
    [
        [LEAD, RATE, "OBX||NM|2327^MDC_ATTR_NU_MSMT_RES|1.2|0.005|0004-10b2^^MDIL"],
        [RATE, "OBX||NA|0002-0102^II^MDIL||0^1.0^|mV"],
        ["OBX||CD|5&CHN^^L|1|1^II^0.005&mv^^500", "OBX||NA|5&WAV^^L|1|0^200^"],
        [TWO_CHANNELS, "OBX||MA|5&WAV^^L|1|7^0~7^200~7^4000"],
        [TWO_CHANNELS, "OBX||NA|5&WAV^^L|1|7^7^7~0^200^-4000"],
    ],
)
def test_lead_ii_is_found_and_scaled_in_each_form_of_waveform(lines):
    (trace,) = read(*lines, kind="ORU^W01").traces

    assert (trace.samples, trace.rate, trace.is_calibrated) == ([0, 1000, None], 500, True)
    assert trace.ended_at == SUMMER_NOON


def test_a_channel_begins_at_its_own_time():
    lines = (TWO_CHANNELS, "OBX||TS|5&TIM^^L|1|20250616115950.5", "OBX||MA|5&WAV^^L|1|7^0~7^1")

    assert read(*lines).traces[0].began_at == SUMMER_NOON - timedelta(seconds=9.5)


@pytest.mark.parametrize(
    "lines",
    [
        [LEAD, RATE],
        [f"{LEAD}|mV", RATE],
        [LEAD, RATE, "OBX||NM|2327^MDC_ATTR_NU_MSMT_RES|1.2|1|262656^MDC_DIM_DIMLESS"],
    ],
)
def test_an_amplitude_is_never_guessed(lines):
    assert [trace.is_calibrated for trace in read(*lines).traces] == [False]


def test_the_patient_is_read_from_every_id_and_through_escapes():
    report = read('PID|||7001^^^H^MR~02270803631^^^^NN||Fikcyjny\\T\\\\XC5BB\\^""||""|U')

    assert report.patient == "7001, 02270803631"
    assert report.person == {"ksm_pac_nazwisko": "Fikcyjny&Ż", "ksm_pac_pesel": "02270803631"}


@pytest.mark.parametrize(
    ("sender", "place", "expected"),
    [
        ("GW", "SOR^1^A", ("SOR 1 A", "SOR 1 A")),
        ("M^01^EUI-64", "^^&&", ("M", "M 01")),
        ("M", "SOR", ("SOR M", "SOR M 10.0.0.7")),
        ("", '^^""', ("10.0.0.7", "10.0.0.7")),
    ],
)
def test_a_monitor_is_known_by_its_bed_or_else_by_what_tells_it_apart(sender, place, expected):
    assert source_of(parsed(f"PV1||I|{place}", sender=sender), "10.0.0.7") == expected


def test_an_outline_names_no_patient():
    lines = ("PID|||7001||Testowa", "PV1||I|^^2||||Testowa", "OBX||ST|2301||7001", "Testowa 7001")

    assert outline(parsed(*lines, "OBX||NM|101||71")).splitlines()[1:] == [
        *("PID|…", "PV1||I|^^2|…", "OBX||ST|2301||…", "Tes", "OBX||NM|101||71")
    ]
