import pytest
from playwright.sync_api import expect

from tests.support.browser import TABLET, enter, fill, inspect, press, tab
from tests.support.cards import text_of
from tests.support.centres import Centres
from tests.support.doctor import KMCR

WIDE = {"width": 1500, "height": 900}
AREA = {"voivodeship": "małopolskie", "centreCode": "DM06", "operatingRegion": "DM06-01"}
AREA |= {"powiat": "myślenicki", "gmina": "Pcim"}
PLACE = {"latitude": "49.75", "longitude": "19.97"}


@pytest.fixture
def centres(demo):
    centres = Centres(demo)
    phones = {"chiefPhone": "00 000 00 01", "policePhone": "00 000 00 02"}
    centres.centre("DM06", voivodeship="małopolskie", centreName="Dyspozytornia fikcyjna", **phones)
    centres.ambulance("D06-01", **AREA)
    centres.position("D06-01", **PLACE)
    return centres


@pytest.fixture
def wkrm(browser, demo, centres):
    with tab(browser, demo.url, WIDE) as page:
        yield enter(page, "Voivodeship coordinator")


def tick(page, task, note=""):
    row = page.locator(".tasks li", has_text=task)
    row.get_by_role("textbox").fill(note)
    row.get_by_role("button", name="Done").click()
    expect(row.get_by_role("button", name="Undo")).to_be_visible()


def test_a_refusal_to_admit_goes_through_to_the_chosen_hospital(demo, centres, wkrm):
    centres.incident("Z/7", town="Pcim", requestMedicalAge="54", source="eCall", **AREA, **PLACE)
    centres.status("on_scene", "Z/7", "D06-01")
    centres.send("SendMedicalDocument", **KMCR | {"incidentNumber": "Z/7", "callSign": "D06-01"})
    centres.evidence("Z/7")
    centres.refusal("Z/7", "D06-01", "Lecznica Fikcyjna, Myślenice")

    for told in ("Myślenice", "D06-01", "DM06 Dyspozytornia fikcyjna"):
        expect(wkrm.locator("[data-alarm]")).to_contain_text(told)
    row = (
        "Z/7",
        "2",
        "Pcim, Długa",
        "Duszność",
        "Dane fikcyjne",
        "54",
        "D06-01",
        "On scene",
        "eCall",
    )
    for told in row:
        expect(wkrm.locator("#incidents tbody")).to_contain_text(told)
    inspect(wkrm, "coordinator-board")
    press(wkrm, "Acknowledge and open")
    for told in ("Ratowniczka Fikcyjna", "000 000 001", "00 000 00 01", "Received by the WKRM"):
        expect(wkrm.locator("#case")).to_contain_text(told)
    offered = wkrm.locator("tr", has_text="straight-line estimate")
    expect(offered).to_have_count(10)
    expect(offered.filter(has_text="Myślenice")).to_have_count(0)
    inspect(wkrm, "coordinator-case")
    wkrm.get_by_label("CU", exact=True).check()
    press(wkrm, "Filter")
    expect(offered).to_have_count(2)
    wkrm.get_by_label("Nowy Sącz").check()
    fill(wkrm, decision="Uzgodnione z ordynatorem")
    press(wkrm, "Send the decision")

    expect(wkrm.locator("#case")).to_contain_text("has not read this decision yet")
    told = demo.call("GetDecisions")[-1]
    assert (told["callSign"], told["hospitalName"]) == ("D06-01", "Lecznica Fikcyjna, Nowy Sącz")
    expect(wkrm.locator("#case")).to_contain_text("Passed on")
    press(wkrm, "Incident", "link")
    expect(wkrm.locator("path.route, path.area")).to_have_count(2)
    expect(wkrm.locator("#incident")).to_contain_text("Nowy Sącz")
    inspect(wkrm, "coordinator-incident")
    press(wkrm, "Edit", "link")
    fill(wkrm, street="Krótka")
    inspect(wkrm, "coordinator-editing")
    press(wkrm, "Save")
    assert demo.call("GetDecisions")[-1]["text"] == "Krótka"
    wkrm.emulate_media(media="print")
    expect(wkrm.locator("#incident")).to_be_hidden()


def test_three_roles_work_one_mass_casualty_incident_through_to_its_report(
    browser, demo, centres, wkrm
):
    with tab(browser, demo.url, WIDE) as dispatcher, tab(browser, demo.url, TABLET) as hospital:
        enter(hospital, "Hospital")
        press(enter(dispatcher, "CO LPR dispatcher"), "Start duty")
        centres.incident(
            "Z/8",
            town="Lubień",
            requestReason="Wypadek autokaru",
            massCasualty="true",
            **AREA,
            **PLACE,
        )
        centres.status("en_route", "Z/8", "D06-01")
        expect(wkrm.locator("[data-alarm]")).to_contain_text("operating region DM06-01")
        press(wkrm, "Acknowledge and open")
        press(dispatcher, "Action cards", "link")
        expect(dispatcher.locator(".tasks")).to_contain_text(
            "filled in by the hub · Ratownik 6 11 min"
        )

        press(wkrm, "Alert a hospital", "link")
        fill(wkrm, hospital="Szpital Fikcyjny, Kraków")
        press(wkrm, "Save")
        expect(wkrm.locator("#view")).to_contain_text("Not acknowledged")
        expect(hospital.locator("[data-alarm]")).to_contain_text("Your hospital is alerted")
        inspect(hospital, "mass-hospital-alarm")
        press(hospital, "Acknowledge and open")
        expect(wkrm.locator("#view")).to_contain_text("Acknowledged: Osoba Fikcyjna")
        tick(hospital, "Acknowledge the notice", "dr Fikcyjna")
        press(hospital, "Report our capacity", "link")
        fill(hospital, red="1", yellow="4", theatres_1="2")
        inspect(hospital, "mass-entry")
        press(hospital, "Save")
        centres.entry("situation", {"estimate": "14", "hazards": "Wyciek paliwa"}, "Z/8")
        centres.entry("casualty", {"group": "green", "description": "Otarcia"}, "Z/8")
        press(dispatcher, "Add a casualty", "link")
        dispatcher.get_by_label("Red").check()
        fill(dispatcher, description="Uraz <głowy>", hospital="Szpital Fikcyjny, Kraków")
        press(dispatcher, "Save")
        fill(dispatcher, text="Ratownik 6 startuje")
        press(dispatcher, "Send")

        for page in (wkrm, hospital):
            for told in ("Uraz <głowy>", "1 / 1", "Wyciek paliwa"):
                expect(page.locator("#view")).to_contain_text(told)
            expect(page.locator("#messages")).to_contain_text("Ratownik 6 startuje")
        expect(hospital.locator("#view")).not_to_contain_text("Otarcia")
        twin = {"group": "yellow", "description": "Kierowca"}
        centres.entry("casualty", twin, "Z/8", card="team", party="D06-01")
        expect(wkrm.locator("[data-alarm]")).to_contain_text("may be of one person: 1 (D06-01)")
        expect(wkrm.locator("#view")).to_contain_text("May be the same person as 1")
        inspect(wkrm, "mass-view")
        press(wkrm, "One person: merge")
        expect(wkrm.locator("#view")).to_contain_text("Otarcia; Kierowca")
        expect(wkrm.locator("[data-alarm]")).to_have_count(0)
        inspect(hospital, "mass-hospital")
        fill(wkrm, reason="Wszyscy przewiezieni")
        press(wkrm, "End the procedure")
        expect(dispatcher.locator("#view")).to_contain_text("Wszyscy przewiezieni")
        press(hospital, "Fill in an evaluation card", "link")
        for choice in (
            hospital.get_by_label("WKRM", exact=True),
            *hospital.get_by_label("Correct").all(),
        ):
            choice.check()
        fill(hospital, proposals="Więcej noszy")
        press(hospital, "Save")

    expected = {
        "report": (
            "Wypadek autokaru",
            "D06-01",
            "Uraz <głowy>",
            "dr Fikcyjna",
            "Wszyscy przewiezieni",
        ),
        "evaluations": ("Prawidłowa", "Więcej noszy"),
        "summary": ("Więcej noszy",),
    }
    for name, told in expected.items():
        pdf = wkrm.request.get(wkrm.locator(f"[href$='{name}.pdf']").get_attribute("href")).body()
        assert [words for words in told if words not in text_of(pdf)] == []


def test_the_other_sections_open_and_an_old_page_says_so(browser, demo, centres):
    centres.incident("Z/9", cardiacArrest="true", **AREA, **PLACE)
    with tab(browser, demo.url, WIDE) as page:
        enter(page, "Ministry of Health").goto("/coordinator/statistics?period=day")
        expect(page.locator(".charts > section")).to_have_count(11)
        inspect(page, "coordinator-statistics")
        press(page, "Arrange my dashboard", "link")
        press(page.locator("#chart-incidents"), "Hide")
        press(page.locator("#chart-ambulances"), "Earlier")
        expect(page.locator(".charts h2").first).to_have_text("Ambulances by status, now")
        press(page.locator("#chart-arrests"), "1", "link")
        expect(page.locator("#incidents a.row")).to_have_text(["Z/9"])

        with page.expect_popup() as opened:
            page.get_by_label("Map: Open in another window").click()
        opened.value.locator(".marker.group").first.click()
        expect(opened.value.locator(".marker.group")).to_contain_text("myślenicki")
        opened.value.close()
        press(page, "Vehicles", "link")
        press(page, "Search")
        expect(page.locator(".marker", has_text="D06-01")).to_be_visible()
        inspect(page, "coordinator-vehicles")
        press(page, "Handover", "link")
        fill(page, text="Spokojny dyżur")
        press(page, "Hand over")
        inspect(page, "coordinator-handover")
        expect(page.locator("#outdated")).to_be_hidden()
        page.evaluate(
            "document.body.dataset.version = 'earlier'; dispatchEvent(new Event('online'))"
        )
        expect(page.locator("#outdated")).to_be_visible()
