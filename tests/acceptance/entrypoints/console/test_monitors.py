from datetime import datetime

import pytest
from playwright.sync_api import expect

from hub.entrypoints.hl7.acknowledgement import receive
from mappings.times import WARSAW
from tests.support.browser import DESK, TABLET, fill, inspect, press, tab
from tests.support.console import PASSWORD, Person, html, words
from tests.support.needs import ROOT


def report(console, bed, patient, *results):
    lines = ["MSH|^~\\&|||||||ORU^R01|1|P|2.3", f"PID|||{patient}", f"PV1||I|^^{bed}"]
    data = "\r".join([*lines, *(f"OBX||NM|{result}" for result in results)])
    receive(console.core, data.encode(), "10.0.0.7")


def typed(response):
    return dict(html(response).find(".//main//form").form_values())


def confirmation(response):
    return html(response).xpath("//button[@name='read_monitor']/@value")[1]


@pytest.fixture(scope="module")
def nurse(console):
    return Person(console).as_user("triage")


def read(nurse, device, /, **fields):
    form = nurse.form("/triage/new") | {"device": device, "read_monitor": "true"}
    return nurse.post("/triage/new", form | fields)


def test_a_monitor_fills_the_card_of_its_own_patient(console, nurse):
    text = (ROOT / "fixtures/monitors/philips-central.hl7").read_text()
    data = text.replace("{now}", f"{datetime.now(WARSAW):%Y%m%d%H%M%S}").encode()
    receive(console.core, data, "10.0.0.7")

    form = typed(read(nurse, "SOR2&3&1", ksm_pac_nazwisko="Testowa"))

    assert [form[f"ksm_{n}"] for n in ("hr", "sat", "cisnienie_skurczowe")] == ["71", "93", "141"]


def test_another_patients_monitor_fills_nothing_until_the_nurse_vouches_for_it(console, nurse):
    report(console, "B1", "||Drugi", "8867-4||71")
    blank = typed(read(nurse, "B1"))
    assert blank["ksm_hr"] == "71"

    refused = read(nurse, "B1", **blank | {"ksm_pac_nazwisko": "Pierwsza", "ksm_prio": "3"})
    assert "names another patient" in words(refused)
    assert typed(refused)["ksm_hr"] == ""

    form = typed(nurse.post("/triage/new", typed(refused), read_monitor=confirmation(refused)))
    renamed = nurse.post("/triage/new", form, ksm_pac_nazwisko="Trzecia")
    assert "names another patient" in words(renamed)
    assert "71 /min" in words(nurse.follow(nurse.post("/triage/new", form)))


def test_the_nurses_word_does_not_cover_a_patient_who_came_meanwhile(console, nurse):
    report(console, "B2", "||Drugi", "8867-4||71")
    refused = read(nurse, "B2", ksm_pac_nazwisko="Pierwsza")
    report(console, "B2", "||Trzeci", "8867-4||55")

    again = nurse.post("/triage/new", typed(refused), read_monitor=confirmation(refused))

    assert typed(again)["ksm_hr"] == ""
    assert "Trzeci" in words(again)


def test_the_administrators_slips_change_nothing(console):
    report(console, "B3", "", "41^X||71")
    admin, path = Person(console).as_user("admin"), "/admin/monitors/device?name=B3"

    assert "Choose the sign" in words(admin.post(path, code="41^X", field="ksm_prio"))
    assert "80 characters" in words(admin.post(path, label="x" * 81))
    assert "41^X" not in words(admin.get("/admin/monitors"))
    assert "B3" not in words(admin.follow(admin.post("/admin/monitors/device/remove?name=B3")))
    assert admin.get(path).status_code == 404


def test_the_nurse_learns_why_the_form_is_empty_and_an_administrator_mends_it(console, browser):
    results = ("40^HR <b>||71", "160^SpO2|2103|-100", "500^Sys|2116|120", "8310-5^Temp^LN||310|K")
    report(console, "B4", "7001||Testowa^Ala", *results)
    with tab(browser, console.url, TABLET) as nurse, tab(browser, console.url, DESK) as admin:
        for page, login in ((nurse, "triage"), (admin, "admin")):
            page.goto("/login")
            fill(page, login=login, password=PASSWORD)
            press(page, "Sign in")
        press(nurse, "New patient", "link")
        nurse.get_by_label("Cardiac monitor").select_option("B4")
        press(nurse, "Read from monitor")
        expect(nurse.locator("#vitals")).to_contain_text("Nothing in the message could be used")
        expect(nurse.locator("#about-ksm_sat")).to_contain_text("Check the sensor")
        inspect(nurse, "monitor-empty")

        press(admin, "Cardiac monitors", "link")
        expect(admin.get_by_role("row", name="B4")).to_contain_text("Refused")
        press(admin, "B4", "link")
        expect(admin.get_by_role("group", name="Last message")).to_contain_text("40^HR <b>||71")
        assert "Testowa" not in admin.content()
        fill(admin, label="Sala 2, przy oknie")
        press(admin, "Save")
        inspect(admin, "monitor")
        admin.get_by_label("Read as: 40^HR <b>").select_option("ksm_hr")
        press(admin.get_by_role("row", name="40^HR"), "Map the code")
        report(console, "B4", "7001||Testowa^Ala", *results)

        fill(nurse, ksm_pac_nazwisko="Pierwsza")
        press(nurse, "Read from monitor")
        expect(nurse.locator("option:checked")).to_have_text("Sala 2, przy oknie")
        inspect(nurse, "monitor-another-patient")
        press(nurse, "It is the same patient: fill in")
        expect(nurse.get_by_label("Heart rate")).to_have_value("71")

        press(admin, "Cardiac monitors", "link")
        inspect(admin, "monitors")
        press(admin.get_by_role("row", name="40^HR"), "Remove")
        press(nurse, "Read from monitor")
        press(nurse, "It is the same patient: fill in")
        expect(nurse.get_by_label("Heart rate")).to_have_value("")
