import re

import pytest
import trustme

from hub.core import Hub
from hub.entrypoints.console.routes import SCREENS
from hub.usecases.access.modules import UserRole
from tests.support.cards import FULL_CARD, UUID
from tests.support.console import PASSWORD, Person, add_user, html, words

#: Written out here, so that a screen declared with the wrong access cannot vouch for itself.
OPEN_TO_ANYONE = ("/login", "/login/card", "/preferences")
OPEN_TO_ANY_USER = (
    "/",
    "/account",
    "/session",
    "/alarms",
    "/map/background",
    "/logout",
    "/suggestions/<source>",
)
MODULE_OF = {
    "admin": "admin",
    "triage": "triage",
    "dispatcher": "dispatch",
    "hospital": "hospital",
    "crew": "crew",
    "doctor": "crew",
} | dict.fromkeys(
    ("wkrm", "ministry", "voivode", "operator", "centre-head", "centre-deputy", "kcmrm", "co-lpr"),
    "coordinator",
)
_PARTS = {"uuid": UUID, "group": "unit", "destination": "his", "name": "his-xml"}


def address_of(screen):
    path = screen.path.replace("dictionaries/<name>", "dictionaries/reasons")
    return re.sub(r"<(.*?)>", lambda part: _PARTS.get(part[1], "1"), path)


def visit(person, screen, **fields):
    path = address_of(screen)
    return person.get(path) if screen.method == "GET" else person.post(path, **fields)


def audit(hub, **same):
    with hub.core.reading() as work:
        return [(entry.action, entry.subject) for entry in work.tx.audit.search(1000, **same)]


def test_every_route_is_closed_to_every_role_but_its_own_and_to_strangers(console):
    closed = [screen for screen in SCREENS if screen.path not in OPEN_TO_ANYONE]
    for screen in closed:
        response = visit(Person(console), screen)
        assert (response.status_code, response.text) == (303, ""), screen
        assert response.headers["Location"].startswith("/login")

    for role in UserRole:
        person = Person(console).as_user(role)
        for screen in (each for each in closed if each.path not in OPEN_TO_ANY_USER):
            if screen.path.split("/")[1] != MODULE_OF.get(role):
                response = visit(person, screen)
                assert response.status_code == 403, (role, screen)
                assert FULL_CARD["ksm_pac_nazwisko"] not in response.text
            elif screen.method == "GET":
                is_of_a_record = "<" in screen.path and role not in ("admin", "triage")
                expected = (200, 303, 404) if is_of_a_record else (200, 303)
                expected += (403,) if screen.path.startswith("/crew/") else ()  # by their duty
                expected += (403, 409) if screen.path.startswith("/coordinator/") else ()
                expected = (404,) if "/arrivals/" in screen.path else expected  # none has come
                assert visit(person, screen).status_code in expected, (role, screen)
    assert len(closed) > 50


def test_the_routes_outside_the_gate_give_nothing_away_and_a_session_is_no_token(console):
    person = Person(console).as_user("admin")

    assert re.fullmatch(
        r"retry: \d+\nid: [\w.]+\ndata: refresh\n\n", Person(console).get("/events").text
    )
    assert [person.get(path).status_code for path in (f"/api/ksm/{UUID}", "/metrics")] == [401, 401]
    assert person.get("/static/%2e%2e/pl.po").status_code == 404
    assert "no such page" in words(person.get("/admin/nothing", headers={"Accept": "text/html"}))
    assert "demo" not in Person(console).get("/login").text.lower()


def test_no_form_is_taken_without_the_sessions_own_token_or_from_another_site(console):
    people = {module: Person(console).as_user(role) for role, module in MODULE_OF.items()}
    anothers = Person(console).as_user("admin").token

    for screen in (each for each in SCREENS if each.method == "POST"):
        person = people.get(screen.path.split("/")[1], people["admin"])
        forgeries = [
            {"headers": {"Origin": "http://x.invalid"}},
            {"headers": {"Sec-Fetch-Site": "same-site"}},
        ]
        if screen.path not in OPEN_TO_ANYONE:
            forgeries += [{"form_token": ""}, {"form_token": anothers}]
        for forgery in forgeries:
            assert "not from your present session" in words(visit(person, screen, **forgery)), (
                screen
            )


def test_pages_forbid_foreign_content_and_the_cookie_is_not_for_scripts(console):
    person = Person(console)

    assert "HttpOnly; Path=/; SameSite=Lax" in person.sign_in("TRIAGE ").headers["Set-Cookie"]

    headers = person.get("/triage").headers
    assert headers["Content-Security-Policy"].startswith("default-src 'none'; script-src 'self';")
    assert headers["Cache-Control"] == "no-store"


@pytest.mark.parametrize("onward", ["//x.invalid", "/\\x.invalid", "http://x.invalid", "/\r\nA: b"])
def test_signing_in_never_leads_to_another_site(console, onward):
    assert Person(console).sign_in("triage", next=onward).headers["Location"] == "/"


def test_a_session_ends_at_once_on_sign_out_deactivation_and_a_new_password(console):
    add_user(console.core, "leaver", "triage")
    person, thief = Person(console).as_user("leaver"), Person(console)
    thief.session.cookies.update(person.session.cookies)
    assert thief.get("/triage").status_code == 200

    person.post("/logout")
    assert thief.get("/triage").status_code == 303

    person.as_user("leaver"), thief.as_user("leaver")
    person.post("/account", present=PASSWORD, password="another one", repeated="another one")
    assert thief.get("/triage").status_code == 303

    assert person.sign_in("leaver", "another one").status_code == 303
    admin = Person(console).as_user("admin")
    (path,) = html(admin.get("/admin/users")).xpath("//a[.='leaver']/@href")
    admin.follow(admin.post(path, role="triage"))
    assert person.get("/triage").status_code == 303
    assert "not active" in words(person.sign_in("leaver", "another one"))


def test_a_mask_closes_a_module_to_other_networks_and_only_a_known_proxy_is_believed(console):
    admin, nurse = (Person(console).as_user(role) for role in ("admin", "triage"))

    def save(**masks):
        return admin.post(
            "/admin/parameters/console", {f"console.{k}": v for k, v in masks.items()}
        )

    def status_from(address):
        return nurse.get("/triage", headers={"X-Forwarded-For": address}).status_code

    assert "would shut out this workstation" in words(save(admin_networks="10.0.0.0/8"))
    save(triage_networks="10.1.0.0/16")
    assert status_from("10.1.2.3") == 403
    save(proxies="127.0.0.1")
    assert [status_from(a) for a in ("10.1.2.3", "10.2.2.3", "10.1.2.3, 10.2.2.3")] == [
        200,
        403,
        403,
    ]
    save(triage_networks="", proxies="")


def test_sign_ins_changes_and_each_view_of_a_patient_are_audited(console):
    add_user(console.core, "watched", "triage")
    nurse, admin = Person(console), Person(console).as_user("admin")
    nurse.sign_in("watched", "wrong")
    nurse.sign_in("a-password-in-the-wrong-field")
    nurse.as_user("watched")
    for path in ("", f"/cards/{UUID}", f"/cards/{UUID}/pdf"):
        nurse.get(f"/triage{path}")
    nurse.get("/triage", headers={"X-Refresh": "1"})
    admin.get("/admin/journal/1")
    admin.post("/admin/channels/his-rest", {"his.password": "s3cr3t"})

    assert audit(console, login="watched")[::-1] == [
        ("sign_in_refused", ""),
        ("signed_in", ""),
        ("viewed_waiting_list", ""),
        ("viewed_card", UUID),
        ("viewed_pdf", UUID),
    ]
    assert {("viewed_message", UUID), ("setting_changed", "his.password")} <= set(
        audit(console, login="admin")
    )
    told = admin.get("/admin/audit").text + console.output
    assert [secret for secret in ("s3cr3t", "wrong-field", PASSWORD) if secret in told] == []


def test_the_first_account_comes_from_the_command_line(new_hub):
    hub = new_hub().start()
    assert "swd-hub user add" in words(Person(hub).get("/login"))
    add = ("user", "add", "Żaneta", "--role", "admin", "--password-stdin")

    assert "from 8 to 200 characters" in hub.run(*add, stdin="short\n", status=1).stderr
    hub.run(*add, stdin=f"{PASSWORD}\r\n")

    assert Person(hub).as_user("żaneta").get("/admin").status_code == 200
    assert "login is taken" in hub.run(*add, stdin=PASSWORD, status=1).stderr


def test_a_smart_card_signs_in_only_the_account_that_it_is_bound_to(new_hub, tmp_path):
    authority = trustme.CA()
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    issued = {name: authority.issue_cert(name) for name in ("127.0.0.1", "bound", "unbound")}
    for name, certificate in issued.items():
        certificate.private_key_and_cert_chain_pem.write_to_path(tmp_path / name)
    hub = new_hub().start(
        "serve", "--tls-cert", tmp_path / "127.0.0.1", "--tls-card-ca", tmp_path / "ca.pem"
    )
    core = Hub(hub.data)
    add_user(core, "triage", certificate=issued["bound"].cert_chain_pems[0].bytes().decode())
    core.close()

    def holding(card):
        return Person(hub, verify=str(tmp_path / "ca.pem"), cert=card and str(tmp_path / card))

    nurse = holding("bound")
    assert "Secure" in nurse.post("/login/card").headers["Set-Cookie"]
    assert nurse.get("/triage").status_code == 200
    assert "No account has this smart card" in words(holding("unbound").post("/login/card"))
    assert "showed no smart card" in words(holding(None).post("/login/card"))
    assert holding(None).sign_in("triage").status_code == 303
    hub.run("user", "deactivate", "triage")
    assert "not active" in words(nurse.post("/login/card"))
