"""Two hospitals, set up from the command line and called with each other's tokens."""

import json

import pytest

from tests.support.cards import FULL_CARD, UUID
from tests.support.waiting import eventually, free_port

VISIT = FULL_CARD["topsor_uuid"]


@pytest.fixture(scope="module")
def hub(served):
    served.run("unit", "add", "Drugi", "--name", "Szpital Drugi")
    added = served.run("token", "add", "ksm", "--role", "ksm", "--unit", "drugi")
    served.tokens["drugi"] = added.stdout.strip()
    assert served.post_card(**FULL_CARD).status_code == 201
    return served


def test_no_route_gives_or_changes_another_units_card(hub):
    def theirs(method, path, **fields):
        return hub.request(method, path, role="drugi", json=fields or None)

    stolen = f"<ksmSend xmlns='His'><ksm xmlns=''><ksm_uuid>{UUID}</ksm_uuid></ksm></ksmSend>"
    envelope = "<Envelope xmlns='http://schemas.xmlsoap.org/soap/envelope/'><Body>"
    answers = [
        theirs("GET", f"/api/ksm/{UUID}"),
        theirs("GET", f"/api/ksm/{UUID}?version=1"),
        theirs("POST", f"/api/visits/{VISIT}/registration", ksm_nr_ksiegi_gl=9),
        theirs("POST", "/api/ksm", **FULL_CARD | {"ksm_prio": 5}),
        theirs("GET", "/metrics"),
    ]
    status, fault = hub.post_soap(
        "ksm", f"{envelope}{stolen}</Body></Envelope>".encode(), hub.tokens["drugi"]
    )

    assert [answer.status_code for answer in answers] == [404, 404, 404, 422, 403]
    assert (status, b"already in use outside this unit" in fault) == (500, True)
    assert hub.request("GET", f"/api/ksm/{UUID}", role="ksm").json()["version"] == 1
    assert {row["outcome"] for row in hub.listing("journal", "list")} <= {"ok", "waiting"}
    refused = [row["outcome"] for row in hub.listing("journal", "list", "--unit", "drugi")]
    assert {"unknown_card", "unknown_visit", "wrong_role"} <= set(refused)


def test_a_units_cards_go_where_its_own_settings_say_and_its_trouble_is_its_own(
    hub, new_receiver, tmp_path
):
    warehouse, hook = new_receiver(), new_receiver()
    hub.run("config", "set", "alerts.webhook_url", hook.url)
    hub.run("config", "set", "--unit", "drugi", "2009", f"http://127.0.0.1:{free_port()}/")
    (tmp_path / "card.json").write_text(json.dumps({"topsor_uuid": VISIT, "ksm_prio": 1}))
    sent = json.loads(hub.run("ksm", "send", tmp_path / "card.json", "--unit", "drugi").stdout)

    eventually(lambda: any(got.json["unit"] == "drugi" for got in hook.received))
    assert hub.metrics()["swd_hub_unit_in_trouble", "drugi"] == 1
    ours, theirs = hub.run("outbox", "list"), hub.run("outbox", "list", "--unit", "drugi")
    assert sent["ksm_uuid"] not in ours.stdout
    assert "Other units in trouble: 1" in ours.stderr
    assert "swd-hub config set --unit drugi his.scp_path" in theirs.stdout
    assert UUID not in theirs.stdout

    hub.run("config", "--unit", "drugi", "set", "2009", warehouse.url)

    card = eventually(lambda: warehouse.received)[0].json
    assert (card["nazwa_jednostki"], card["ksm_pac_nazwisko"]) == ("Szpital Drugi", "")
    assert hub.run("config", "get", "2009").stdout == "\n"
    listed = {row["code"]: row["name"] for row in hub.listing("unit", "list")}
    assert listed == {"default": "", "drugi": "Szpital Drugi"}


def test_a_mistyped_unit_is_never_taken_for_the_default_one(hub):
    for code in ("drugii", ""):
        failed = hub.run("config", "set", "--unit", code, "his.login", "x", status=1)
        assert "There is no unit" in failed.stderr

    assert hub.run("config", "get", "his.login").stdout == "\n"
    assert "for the default unit" in hub.run("token", "add", "tablet", "--role", "ksm").stderr
