"""An air team's pre-alert and card reach the receiving unit, and no other."""

import base64

import pytest

from hub.core import outgoing_documents
from hub.usecases.access import users
from hub.usecases.records import arrivals, closing, pre_alerts, sharing
from tests.support.console import add_user
from tests.support.doctor import CLOSING, PESEL, Doctor, row
from tests.support.orders import accepted

CLINIC, HOSPITAL = "Klinika Fikcyjna, Wrocław", "Szpital Fikcyjny, Oława"
CARD = CLOSING["hospital"] | {"pesel": PESEL, "allergen": "Penicylina", "sex": "M"}


@pytest.fixture
def doctor(hub, desk):
    doctor = Doctor(hub, "ewa", "R13")
    accepted(hub)
    add_user(hub.core, "default", "triage")
    doctor.write(1, CARD | row("vitals", "12:18:00", pulse=120))
    return doctor


@pytest.fixture
def clinic(hub, doctor):
    """Named by its code in the dictionary, where the doctor uses its name."""
    return with_a_nurse(hub.add_unit("clinic", "SZP-WR"))


@pytest.fixture
def hospital(hub, doctor):
    return with_a_nurse(hub.add_unit("hospital", HOSPITAL))


def with_a_nurse(unit):
    add_user(unit.core, unit.core.unit, "triage")
    return unit


def started_cards(unit):
    with unit.reading() as work:
        nurse = users.find(work, unit.core.unit)
        return [each.card for each in arrivals.of_a_nurse(work, nurse)]


def standings(hub, doctor):
    with hub.reading() as work:
        return [pre_alerts.standing(work, a) for a in pre_alerts.of_a_doctor(work, doctor.user)]


def sign(doctor):
    doctor.close(1, to_sor=True, is_despite_warnings=True)


def test_a_pre_alert_starts_a_card_in_its_unit_with_no_name_and_no_measurement(
    hub, doctor, clinic, hospital
):
    doctor.announce(1, "klinika fikcyjna", 12)

    (card,) = started_cards(clinic)
    assert (started_cards(hospital), started_cards(hub)) == ([], [])
    assert (card["ksm_a"], card["ksm_pac_plec"], card.get("ksm_pac_pesel")) == (
        "Penicylina",
        "M",
        None,
    )
    assert "Tętno: 120" in card["ksm_e"]
    assert "Lek fikcyjny" in card["ksm_e"]
    assert not {"ksm_hr", "ksm_pr", "ksm_prio"} & set(card)
    with hospital.writing() as work:
        pre_alerts.mark_read(work, users.find(work, "hospital"), 1)
    assert standings(hub, doctor) == ["waiting"]

    hub.wait(1)
    doctor.announce(1, HOSPITAL, 20)

    assert (len(started_cards(clinic)), len(started_cards(hospital))) == (0, 1)


def test_a_hospital_that_two_units_claim_gets_nothing_and_the_doctor_is_told(hub, doctor, clinic):
    twin = with_a_nurse(hub.add_unit("twin", CLINIC))

    doctor.announce(1, CLINIC, 12)

    assert (started_cards(clinic), started_cards(twin)) == ([], [])
    assert standings(hub, doctor) == ["no_account"]


def test_a_signed_card_goes_by_the_units_own_address_and_login(hub, doctor, clinic, new_receiver):
    shared, own = new_receiver(), new_receiver()
    hub.configure({"sor.rest_url": shared.url, "sor.login": "everyone", "sor.password": "shared"})
    clinic.configure({"sor.rest_url": own.url, "sor.login": "clinic", "sor.password": "own"})

    sign(doctor)

    assert (hub.deliver("sor"), clinic.deliver("sor"), shared.received) == (0, 1, [])
    assert base64.b64decode(own.received[0].headers["Authorization"][6:]) == b"clinic:own"
    assert started_cards(clinic)[0]["ksm_pac_pesel"] == PESEL
    with hub.reading() as work:
        subject = sharing.sor_subject(doctor.order_and_card(work, 1)[1])
        assert [state for _, state in outgoing_documents.progress(work, subject)] == ["delivered"]


def test_a_unit_with_no_system_has_the_card_on_its_screen_until_a_correction_sends_it_elsewhere(
    hub, doctor, clinic, hospital, receiver
):
    hub.configure({"sor.rest_url": receiver.url})
    sign(doctor)
    assert (hub.outbox("sor"), clinic.outbox(), len(started_cards(clinic))) == ([], [], 1)

    with hub.writing() as work:
        closing.begin_correction(doctor.order_and_card(work, 1)[1], "Inny szpital")
    doctor.write(1, {"to_hospital": HOSPITAL})
    sign(doctor)

    assert (len(started_cards(clinic)), len(started_cards(hospital))) == (0, 1)
