"""A hospital is connected in the browser alone, and its nurse takes over an air team's patient."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

from lxml import etree
from playwright.sync_api import expect

from hub.core import Hub
from tests.support.browser import DESK, TABLET, enter, fill, inspect, press, tab
from tests.support.console import PASSWORD
from tests.support.doctor import CLOSING, PESEL, Doctor
from tests.support.waiting import eventually


def add_account(page, login, role):
    page.goto("/admin/users/new")
    fill(page, login=login, password=PASSWORD)
    page.get_by_label("Role").select_option(role)
    inspect(page, "unit-account")
    press(page, "Save")


def sign_in(page, login):
    page.goto("/login")
    page.get_by_label("Login").fill(login)
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Sign in")


def test_a_new_hospital_goes_from_nothing_to_a_delivered_card(browser, demo, sshd):
    inbox = sshd.new_inbox()
    with tab(browser, demo.url, DESK) as page:
        press(enter(page, "Administrator"), "Units", "link")
        fill(page, name="Lecznica Fikcyjna, Bochnia", code="bochnia")
        inspect(page, "units")
        press(page, "Add a unit")
        expect(page.locator("header")).to_contain_text("Lecznica Fikcyjna, Bochnia")
        inspect(page, "unit-new")
        add_account(page, "informatyk", "admin")
        press(page, "← Back to the hub")
        inspect(page, "units-overview")

    with tab(browser, demo.url, DESK) as page:
        sign_in(page, "informatyk")
        press(page, "Data warehouse", "link")
        page.get_by_label("Send cards by this channel").uncheck()
        press(page, "Save")
        page.goto("/admin/channels/his-xml")
        fill(page, **sshd.settings(inbox) | {"his.host_key": ""})
        press(page, "Test connection")
        press(page, "Pin this key and test again")
        expect(page.get_by_role("status")).to_contain_text("The test passed")
        inspect(page, "unit-channel")
        add_account(page, "pielegniarka", "triage")

    with tab(browser, demo.url, TABLET) as page:
        sign_in(page, "pielegniarka")
        press(page, "New patient", "link")
        expect(page.get_by_text("No cardiac monitor has reported.")).to_be_visible()
        page.get_by_label("Yellow").check()
        press(page, "Save the card")
        expect(page.locator("main")).to_contain_text("Delivered")

    (file,) = eventually(lambda: list(inbox.glob("*.xml")))
    assert etree.parse(file).findtext("nazwa_jednostki") == "Lecznica Fikcyjna, Bochnia"
    assert demo.listing("outbox", "list", "--unit", "bochnia") == []
    assert not list(demo.data.glob("hospital/his/*"))


def test_a_nurse_hears_a_pre_alert_and_starts_one_card_from_the_air_teams(browser, demo):
    hospital = "Lecznica Fikcyjna, Tarnów"
    demo.set_clock("2025-06-16 13:20")
    with closing(Hub(demo.data, clock=demo.now)) as core, tab(browser, demo.url, TABLET) as page:
        demo.core, demo.reading, demo.writing = core, core.reading, core.writing
        page.goto("/login")
        press(page.locator("#second-hospital"), "Triage nurse")
        doctor, number = Doctor(demo, "lekarz", "R13"), demo.order("R13")["requestNumber"]
        demo.decide(number)
        patient = {"to_hospital": hospital, "pesel": PESEL, "allergen": "Penicylina"}
        doctor.write(number, CLOSING["hospital"] | patient)

        doctor.announce(number, hospital, 10, needs="Krew")

        expect(page.locator("#alarms")).to_contain_text("Ratownik 13 brings a patient")
        inspect(page, "nurse-pre-alert")
        page.locator("#alarms").get_by_role("button", name="I have read it").click()
        expect(page.locator("[data-alarm]")).to_have_count(0)
        with ThreadPoolExecutor() as apart:  # Playwright holds this thread's event loop
            apart.submit(doctor.close, number, to_sor=True, is_despite_warnings=True).result()
        expect(page.locator("#waiting")).to_contain_text("has sent a medical card: Jan Fikcyjny")
        inspect(page, "nurse-arrival")
        pdf = page.get_by_role("link", name="version 1 (PDF)").get_attribute("href")
        assert page.request.get(pdf).body().startswith(b"%PDF")

        press(page, "Start a triage card", "link")
        start = page.url
        expect(page.get_by_label("PESEL")).to_have_value(PESEL)
        inspect(page, "nurse-arrival-card")
        page.get_by_label("Orange").check()
        press(page, "Save the card")
        page.goto(start)
        expect(page.locator("main")).to_contain_text("Delivered")

    (message,) = demo.data.glob("hospital/hl7/*.hl7")
    assert "Penicylina" in message.read_text()
    with tab(browser, demo.url, TABLET) as other:
        enter(other, "Triage nurse")
        assert [other.request.get(path).status for path in (pdf, start)] == [404, 404]
