"""A hospital system registers its patients by ADT, and each unit hears only its own senders."""

import pytest
from hl7apy.consts import VALIDATION_LEVEL
from hl7apy.parser import parse_message

from hub.core.audit import COMMAND_LINE
from hub.demo.monitor import report
from hub.entrypoints.hl7.acknowledgement import receive
from hub.usecases.triage import waiting_list
from tests.support.cards import OWN_PDF
from tests.support.doctor import PESEL

HIS = "10.1.0.5"


def adt(
    event="A04", visit="W1", name="Żółć^Jan", main="1200", kind="E", pesel=PESEL, to="", at="1200"
):
    control_id = f"{event}-{main}"
    return "\r".join(
        [
            f"MSH|^~\\&|HIS|SZPITAL|swd-hub|{to}|20250616120000||ADT^{event}^ADT_A01|{control_id}|P|2.5",
            f"EVN|{event}|20250616{at}00",
            f"PID|1||77^^^HIS^PI~{pesel}^^^PESEL||{name}||20020708|M{'|' * 10}{main}",
            f"PV1|1|{kind}{'|' * 17}{visit}{'|' * 31}34",
        ]
    )


def send(hub, message, address=HIS, encoding="utf-8"):
    """The acknowledgement's code, and its error if any."""
    answer = receive(hub.core, message.encode(encoding), address).decode()
    return answer.split("MSA|")[1][:2], answer.partition("ERR|||")[2].strip()


def triage(hub, visit="W1", **fields):
    return hub.send_card(topsor_uuid=visit, ksm_prio=3, ksm_pdf=OWN_PDF, **fields).ksm_uuid


@pytest.fixture
def ward(card_hub):
    card_hub.configure({"adt.networks": "10.1.0.0/16", "ksm.export_unregistered": "false"})
    return card_hub


def test_a04_registers_and_releases_the_card_a_repeat_changes_nothing_and_a08_corrects(ward):
    uuid = triage(ward)
    assert parse_message(adt(), validation_level=VALIDATION_LEVEL.STRICT).validate()

    assert [send(ward, adt(), encoding=each) for each in ("cp1250", "utf-8")] == [("AA", "")] * 2

    card = ward.card(uuid)
    assert (card["ksm_pac_nazwisko"], card["ksm_pac_pesel"], card["version"]) == ("Żółć", PESEL, 2)
    assert (card["ksm_nr_ksiegi_gl"], card["ksm_nr_ksiegi_od"]) == (1200, 34)
    assert [row["state"] for row in ward.outbox("his-xml")] == ["waiting"]
    assert send(ward, adt("A08", name="Żółć-Nowak^Jan")) == ("AA", "")
    assert ward.card(uuid)["ksm_pac_nazwisko"] == "Żółć-Nowak"


@pytest.mark.parametrize("late", [adt(), adt(main="7", at="1150")], ids=["repeated", "older"])
def test_a_late_or_repeated_message_undoes_no_correction(ward, late):
    uuid = triage(ward)
    send(ward, adt()), send(ward, adt("A08", name="Poprawny^Jan"))

    assert send(ward, late) == ("AA", "")

    assert (ward.card(uuid)["ksm_pac_nazwisko"], ward.card(uuid)["version"]) == ("Poprawny", 3)
    assert "replaced nothing" in ward.journal()[0].detail


def test_an_older_message_still_fills_what_the_newer_one_left_empty(ward):
    uuid = triage(ward)

    send(ward, adt("A08", name="Poprawny^Jan", main="")), send(ward, adt(at="1150"))

    card = ward.card(uuid)
    assert (card["ksm_pac_nazwisko"], card["ksm_nr_ksiegi_gl"]) == ("Poprawny", 1200)


def test_it_is_off_until_the_hospitals_network_is_named(card_hub):
    uuid = triage(card_hub)

    code, error = send(card_hub, adt())

    assert (code, error.endswith("not in adt.networks.")) == ("AR", True)
    assert card_hub.card(uuid)["version"] == 1


@pytest.mark.parametrize(
    ("message", "code", "said"),
    [
        (adt(visit="W2", pesel=""), "AE", "204^"),
        (adt(main="1200/2025"), "AE", "PID-18 is read as ksm_nr_ksiegi_gl"),
        (adt(name="Inna^Anna", pesel="44051401359"), "AE", "102^"),
        (adt().partition("\rPID")[0], "AE", "one PID"),
    ],
)
def test_a_registration_that_cannot_be_made_is_refused_and_journaled(ward, message, code, said):
    uuid = triage(ward, ksm_pac_pesel=PESEL, ksm_pac_imie="Jan", ksm_pac_nazwisko="Żółć")

    answer = send(ward, message)

    assert (answer[0], said in answer[1], ward.card(uuid)["version"]) == (code, True, 1)
    assert (ward.journal()[0].route, ward.journal()[0].outcome == "ok") == ("hl7", False)


def test_other_wards_patients_and_other_events_are_refused_and_not_kept(ward):
    uuid = triage(ward, ksm_pac_pesel=PESEL)

    assert send(ward, adt(visit="998", kind="O"))[0] == "AE"
    assert send(ward, adt("A03"))[0] == "AR"

    assert (len(ward.journal()), ward.card(uuid)["version"]) == (1, 1)


def test_a_his_with_ids_of_its_own_finds_the_waiting_patient_by_pesel_but_no_earlier_stay(ward):
    morning = triage(ward, ksm_pac_pesel=PESEL)
    assert send(ward, adt(visit="901")) == ("AA", "")
    assert "found by their PESEL" in ward.journal()[0].detail
    assert send(ward, adt(visit="902", main="1300"))[0] == "AE"

    evening = triage(ward, "W2", ksm_pac_pesel=PESEL)
    assert send(ward, adt(visit="902", main="1300")) == ("AA", "")

    assert [ward.card(uuid)["ksm_nr_ksiegi_gl"] for uuid in (morning, evening)] == [1200, 1300]


def test_a_patient_who_has_left_unregistered_is_not_found_by_pesel(ward):
    triage(ward, ksm_pac_pesel=PESEL)
    with ward.writing() as work:
        (patient,) = waiting_list.patients(work)
        waiting_list.set_waiting(work, COMMAND_LINE, patient.card, is_waiting=False)

    assert send(ward, adt(visit="901"))[0] == "AE"


def test_what_was_not_taken_of_the_patient_is_in_the_journal(ward):
    triage(ward)

    assert send(ward, adt(pesel="02270803630").replace("20020708", "2002")) == ("AA", "")

    assert "no valid PESEL" in ward.journal()[0].detail
    assert "PID-7" in ward.journal()[0].detail


def test_the_senders_address_tells_the_unit_and_a_shared_one_needs_its_code(ward):
    second = ward.add_unit("second")
    second.configure({"adt.networks": "10.2.0.0/16, 10.1.0.9"})
    ward.configure({"adt.networks": "10.0.0.0/8, 10.1.0.9"})
    ours, theirs = triage(ward), triage(second)

    assert "Put the unit's code in MSH-6" in send(ward, adt(), "10.1.0.9")[1]
    assert (ward.alerts(), second.alerts()) == (["sender_unclear"], [])
    assert send(ward, adt(to="second"), HIS)[0] == "AR"
    assert send(ward, adt(main="1"), "10.2.0.1") == ("AA", "")
    assert send(ward, adt("A08", main="2", to="SECOND"), "10.1.0.9") == ("AA", "")

    assert (ward.card(ours)["version"], second.card(theirs)["ksm_nr_ksiegi_gl"]) == (1, 2)


def test_a_monitor_reports_to_the_unit_whose_network_it_is_in(card_hub):
    second = card_hub.add_unit("second")
    second.configure({"monitor.networks": "10.2.0.0/16"})

    def monitors():
        with card_hub.reading() as work, second.reading() as theirs:
            return len(work.tx.monitors.titles()), len(theirs.tx.monitors.titles())

    receive(card_hub.core, report(card_hub.now, 0), "10.2.0.1")
    assert monitors() == (0, 1)
    receive(card_hub.core, report(card_hub.now, 0), "10.3.0.1")
    assert monitors() == (1, 1)
