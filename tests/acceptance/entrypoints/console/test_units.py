"""Every screen of a unit, opened with another unit's accounts."""

import re
from copy import copy
from urllib.parse import urlencode

import pytest

from hub.core import EVERY_UNIT
from hub.core.audit import COMMAND_LINE
from hub.demo.monitor import report
from hub.entrypoints.console.routes import SCREENS
from hub.entrypoints.hl7.acknowledgement import receive
from hub.usecases.units import register
from store.schema import Record
from tests.support.cards import FULL_CARD, UUID
from tests.support.console import Person, add_user, html, words
from tests.support.doctor import Doctor
from tests.support.waiting import eventually

#: Written out here, so that a screen declared with the wrong access cannot vouch for itself.
OF_A_UNIT = (
    r"/admin(/(alerts|audit|channels|deliveries|fields|journal|monitors|parameters|patients"
    r"|tokens|users).*)?"
)
SECRETS = (
    FULL_CARD["ksm_pac_nazwisko"],
    FULL_CARD["ksm_pac_pesel"],
    "pierwszy-login",
    ">ministry<",
)


@pytest.fixture(scope="module")
def hub(console):
    console.seed({"his.login": "pierwszy-login"})
    for code in ("drugi", "trzeci"):
        with console.core.writing() as work:
            register.add(work, COMMAND_LINE, code, f"Szpital {code}")
        for role in ("admin", "triage"):
            add_user(console.core.of(code), f"{role}-{code}", role)

    def has_an_alert():
        with console.core.reading() as work:
            return work.tx.alerts.get(1)

    eventually(has_an_alert)
    return console


def addresses(screen):
    """With the first hospital's card, and its first account, call, delivery and alert."""
    parts = {"uuid": UUID, "group": "unit", "destination": "his", "name": "his-xml"}
    return re.sub(r"<(.*?)>", lambda part: parts.get(part[1], "1"), screen.path)


def kept_by_the_first(hub):
    """All that no sender changes by itself."""
    names = ("cards", "card_versions", "visit_ends", "settings", "tokens", "users")
    names += ("monitor_devices", "monitor_readings")
    tables = [Record.metadata.tables[name] for name in names]
    with hub.core.database.at_length(writing=False) as connection:
        return [
            set(map(str, connection.execute(t.select().filter_by(unit="default")))) for t in tables
        ]


def stored(hub, name):
    with hub.core.of(EVERY_UNIT).reading() as work:
        return work.tx.settings.by_unit(name)


def test_no_screen_shows_or_changes_what_is_another_units(hub):
    receive(hub.core, report(hub.core.clock(), 0), "127.0.0.1")
    with hub.core.reading() as work:
        (monitor,) = work.tx.monitors.titles()
    before = kept_by_the_first(hub)
    people = {role: Person(hub).as_user(f"{role}-drugi") for role in ("admin", "triage")}
    typed = {"name": "ksm", "action": "export", "is_waiting": "false", "unit": "default"}
    screens = [each for each in SCREENS if each.path.split("/")[1] in people]

    for screen in screens:
        person, path = people[screen.path.split("/")[1]], addresses(screen)
        asked = {"about": UUID, "subject": UUID, "name": monitor}
        is_reading = screen.method == "GET"
        response = (
            person.get(path, params=asked)
            if is_reading
            else person.post(f"{path}?{urlencode(asked)}", typed)
        )
        if screen.path.startswith("/admin") and not re.fullmatch(OF_A_UNIT, screen.path):
            assert response.status_code == 403, screen
        elif screen.path.endswith("/read"):  # as for one that was replaced, nothing happens
            assert response.status_code == 303
        elif "<id:" in screen.path or "<uuid>" in screen.path or "/device" in screen.path:
            assert response.status_code == 404, screen
        else:
            assert response.status_code in (200, 303, 409, 422), screen
        assert [secret for secret in SECRETS if secret in response.text] == [], screen
        assert f">{UUID}<" not in response.text, screen

    assert len(screens) > 50
    assert kept_by_the_first(hub) == before
    with hub.core.reading() as work:
        assert len(work.tx.outbox.of_subject(UUID)) == 2
        assert not work.tx.alerts.get(1).cleared_at
        assert work.tx.audit.search(1, login="admin-drugi") == []


def test_a_units_administrator_reaches_neither_the_hubs_disk_nor_its_roles_and_settings(hub):
    admin = Person(hub).as_user("admin-drugi")

    def said(path, fields):
        return words(admin.post(path, fields))

    reserved = "only by an administrator of the hub"
    key = {"his.ssh_key_file": str(hub.data / "hub.key")}
    assert reserved in said("/admin/channels/his-xml", key)
    (hub.data / "hub.key").touch()
    assert reserved in said("/admin/channels/his-xml", key)
    assert reserved in said("/admin/parameters/unit", {"unit.hospital": "Szpital Pierwszy"})
    assert "no such page" in said("/admin/parameters/relay", {"lotnisko.url": "http://127.0.0.1:1"})
    assert "role ksm" in said("/admin/tokens", {"name": "orders", "role": "swd"})
    account = {"login": "sneak", "role": "dispatcher", "password": "a long enough password"}
    assert "serves the whole hub" in said("/admin/users/new", account)
    assert stored(hub, "lotnisko.url") == stored(hub, "his.ssh_key_file") == {}


def test_a_form_of_one_unit_is_never_saved_into_another_that_a_second_tab_opened(hub):
    first_tab = Person(hub).as_user("admin")
    second_tab, path = copy(first_tab), "/admin/channels/his-rest"
    of_the_hub = first_tab.form(path)
    first_tab.post("/admin/units/open", unit="drugi")
    of_the_second = first_tab.form(path)
    second_tab.post("/admin/units/open", unit="trzeci")

    for form in (of_the_hub, of_the_second):
        refused = first_tab.post(path, form | {"his.rest_url": "http://127.0.0.1:1/"})
        assert (refused.status_code, "trzeci" in words(refused)) == (409, True)

    assert stored(hub, "his.rest_url") == {}
    log = words(Person(hub).as_user("admin-trzeci").get("/admin/audit"))
    assert re.search(r"admin \S+ Opened a unit", log)


def test_the_overview_lists_the_units_in_trouble_first(hub):
    nurse = Person(hub).as_user("triage-trzeci")
    nurse.post("/triage/new", nurse.form("/triage/new") | {"ksm_prio": "3"})
    admin = Person(hub).as_user("admin")

    def codes():
        return html(admin.get("/admin")).xpath("//td/code/text()")

    eventually(lambda: codes() == ["default", "trzeci", "drugi"])


def test_a_card_from_a_pre_alert_misses_no_later_allergy_and_two_nurses_make_one_patient(hub):
    hub.reading, hub.writing = hub.core.reading, hub.core.writing
    doctor, number = Doctor(hub, "lekarz", "R13"), hub.order("R13")["requestNumber"]
    hub.decide(number)

    def announce(allergies):
        doctor.write(number, {"allergen": allergies})
        doctor.announce(number, "Szpital drugi", 10)

    announce("penicylina")
    nurse, colleague = (Person(hub).as_user("triage-drugi") for _ in range(2))
    (path,) = html(nurse.get("/triage")).xpath("//a[contains(@href, 'arrival=')]/@href")
    opened = [each.form(path) for each in (nurse, colleague)]
    announce("penicylina, morfina")

    def again(response):
        return dict(html(response).xpath("//form[@autocomplete]")[0].form_values())

    refused = nurse.post(path, opened[0] | {"ksm_prio": "2"})
    assert "The air team has sent more" in words(refused)
    card = nurse.post(path, again(refused)).headers["Location"]
    late = colleague.post(path, opened[1] | {"ksm_prio": "1"})
    assert (late.status_code, "Retriage" in words(late)) == (422, True)
    retriage = colleague.follow(colleague.post(path, again(late)))

    assert "penicylina, morfina" in words(retriage)
    assert "lacks" not in words(nurse.get(card))
    assert len(html(nurse.get("/triage")).xpath("//a[@class='row']")) == 1
    announce("penicylina, morfina, jod")
    for page in (card, "/triage"):
        assert "triage card lacks: penicylina, morfina, jod" in words(nurse.get(page))
