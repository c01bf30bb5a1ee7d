import json
import zipfile
from contextlib import closing

from playwright.sync_api import expect

from hub.core import Hub
from tests.support.browser import DESK, fill, inspect, press, tab
from tests.support.cards import FULL_CARD, OWN_PDF, UUID, text_of
from tests.support.console import PASSWORD, Person, add_user, words
from tests.support.waiting import eventually

PESEL = FULL_CARD["ksm_pac_pesel"]


def test_an_administrator_lists_and_downloads_a_patients_data(console, browser):
    Person(console).as_user("triage").get(f"/triage/cards/{UUID}")
    console.post_card(topsor_uuid="w2", ksm_prio=3, ksm_pdf=OWN_PDF, ksm_e=f"Z ojcem, {PESEL}")
    with tab(browser, console.url, DESK) as page:
        addresses = []
        page.on("request", lambda request: addresses.append(request.url))
        page.goto("/admin/patients")
        fill(page, login="admin", password=PASSWORD)
        press(page, "Sign in")
        inspect(page, "admin-patients-empty")
        fill(page, pesel=f" {PESEL[:6]} {PESEL[6:]}")
        press(page, "Search")
        expect(page.get_by_role("row", name="Viewed a card")).to_contain_text("triage")
        expect(page.get_by_role("row", name="The PESEL stands in it")).to_have_count(2)
        inspect(page, "admin-patients")
        with page.expect_download() as download:
            page.get_by_role("button", name="Download as ZIP").click()
        with zipfile.ZipFile(download.value.path()) as archive:
            files = {name: archive.read(name) for name in archive.namelist()}
        page.goto("/admin/audit")
        audit = page.locator("main").inner_text()

    assert PESEL in text_of(files["card_versions/001.pdf"])
    assert files["card_versions/001.png"].startswith(b"\x89PNG")
    assert "Fikcyjny-Żółć" in files["card_versions/001.json"].decode()
    assert {"triage", "admin"} == {each["login"] for each in json.loads(files["audit.json"])}
    assert "Exported a patient's data" in audit
    assert PESEL not in "".join(
        [*addresses, audit, console.output, download.value.suggested_filename]
    )


def test_a_doubtful_pesel_is_named_and_one_in_the_address_is_not_read(console):
    admin = Person(console).as_user("admin")

    assert "PESEL must be 11 digits" in words(admin.post("/admin/patients", pesel="123"))
    assert "wrong check digit" in words(admin.post("/admin/patients", pesel="02270803632"))
    assert UUID not in admin.get("/admin/patients", params={"pesel": PESEL}).text


def test_a_running_hub_removes_an_old_card_and_its_pages_say_so(new_hub, receiver):
    hub = new_hub().with_a_clock()
    hub.set_clock("2025-06-16 12:00")
    hub.seed({"warehouse.rest_url": receiver.url, "2001": '{"Plik XML": false}'}).start()
    with closing(Hub(hub.data)) as core:
        add_user(core, "admin"), add_user(core, "triage")
    hub.post_card(**FULL_CARD, ksm_pdf=OWN_PDF)
    eventually(lambda: receiver.received and not hub.listing("outbox", "list"))
    hub.set_clock("2025-06-19 12:00")
    admin, nurse = Person(hub).as_user("admin"), Person(hub).as_user("triage")

    admin.follow(
        admin.post(
            "/admin/parameters/triage",
            admin.form("/admin/parameters/triage") | {"ksm.keep_days": "2"},
        )
    )

    eventually(lambda: "has been removed" in words(nurse.get(f"/triage/cards/{UUID}")))
    delivery = admin.get("/admin/deliveries/1")
    assert ("has been removed" in words(delivery), "Export again" in words(delivery)) == (
        True,
        False,
    )
    assert "The content was cleared" in words(admin.get("/admin/journal/1"))
    assert "No record is known" in words(admin.post("/admin/patients", pesel=PESEL))
