import copy
import json

import pytest

from exporters.fhir.exporter import HisFhir
from exporters.protocol import OutgoingCard
from mappings.card.fields import FIELDS
from mappings.errors import HubError
from tests.support.cards import FULL_CARD, OWN_PDF, UUID, ecg_strip, text_of
from tests.support.fhir import FhirServer, reply
from tests.support.two_patients import change, erase, move

CHANNEL = "his-fhir"
PESEL = {"system": "urn:oid:2.16.840.1.113883.3.4424.1.1.616", "value": "02270803631"}
HOSPITALS_OWN = {
    "resourceType": "Patient",
    "id": "7",
    "identifier": [PESEL],
    "name": [{"family": "FIKCYJNY-ZOLC", "given": ["Łukasz"]}],
    "address": [{"city": "Łódź"}],
}
SECOND = "6c2f0c1e-7a52-4c0e-9d3a-2f6a8e4b7c11"


@pytest.fixture
def server(receiver):
    receiver.answer = FhirServer()
    return receiver.answer


@pytest.fixture
def hub(card_hub, receiver, server):
    card_hub.configure({"his.fhir_url": f"{receiver.url}/fhir/", "his.fhir_system": "2.999.1"})
    return card_hub


def export(hub, card=FULL_CARD, **changes):
    hub.send_card(**card | {"ksm_pdf": OWN_PDF} | changes)
    return deliver(hub)


def brief(hub, uuid=UUID, visit="w", **fields):
    assert export(hub, {"topsor_uuid": visit, "ksm_uuid": uuid, "ksm_prio": 3}, **fields) == []


def deliver(hub):
    hub.deliver(CHANNEL)
    return hub.outbox(CHANNEL)


def observations(server):
    return {each["code"]["coding"][0]["code"]: each for each in server.all("Observation")}


def subjects(server):
    """Everybody whom something valid is said of."""
    valid = (each for each in server.stored.values() if each.get("status") != "entered-in-error")
    addresses = {each["subject"]["reference"] for each in valid if "subject" in each}
    return [server.stored[address] for address in addresses]


def on_writing(receiver, server, answer):
    receiver.answer = lambda got: (answer if got.json["type"] == "transaction" else server)(got)


def test_the_channel_is_off_until_it_has_an_address_and_then_asks_whose_it_is(card_hub, receiver):
    assert export(card_hub) == []

    card_hub.configure({"his.fhir_url": receiver.url})

    assert "his.fhir_system is not set" in export(card_hub, ksm_hr=90)[0]["reason"]


def test_a_card_is_a_patient_an_encounter_coded_observations_and_documents(hub, server, receiver):
    assert export(hub, ksm_pdf="BASE64", ksm_ekg=ecg_strip()) == []

    (patient,), (encounter,) = subjects(server), server.all("Encounter")
    assert (patient["identifier"], patient["birthDate"]) == ([PESEL], "2002-07-08")
    assert patient["name"] == [{"family": "Fikcyjny-Żółć", "given": ["Łukasz", "Józef"]}]
    assert [(each.get("system"), each["value"]) for each in encounter["identifier"]] == [
        ("urn:oid:2.999.1", "wizyta-1"),
        (None, "9007199254740993"),
        (None, "77"),
    ]
    found = observations(server)
    measured = {
        each["code"]["coding"][0]["code"]: (quantity["value"], quantity["code"])
        for each in (*found.values(), *found["85354-9"]["component"])
        if (quantity := each.get("valueQuantity"))
    }
    assert measured == {
        "8480-6": (85, "mm[Hg]"),
        "8462-4": (50, "mm[Hg]"),
        "8478-0": (62, "mm[Hg]"),
        "59408-5": (91, "%"),
        "8867-4": (128, "/min"),
        "8889-8": (124, "/min"),
        "9279-1": (26, "/min"),
        "8310-5": (36.65, "Cel"),
    }
    assert found["75636-1"]["valueCodeableConcept"]["coding"][0]["code"] == "2"
    assert found["72514-3"]["dataAbsentReason"]["text"] == "nie do oceny"
    assert found["ksm_s"]["valueString"] == FULL_CARD["ksm_s"]
    assert {(o["effectiveDateTime"], o["encounter"]["reference"]) for o in found.values()} == {
        ("2025-06-16T11:58:03+02:00", f"Encounter/{encounter['id']}")
    }
    pdf, ecg = (each["content"][0]["attachment"] for each in server.all("DocumentReference"))
    assert "Fikcyjny-Żółć" in text_of(pdf["data"])
    assert (ecg["contentType"], ecg["data"]) == ("image/png", ecg_strip())
    assert [each.path for each in receiver.received] == ["/fhir", "/fhir"]


def test_every_field_but_the_hospitals_address_is_sent(hub, receiver, server):
    card = FULL_CARD | {"ksm_pdf": OWN_PDF, "ksm_ekg": OWN_PDF, "ksm_retriage": SECOND}
    config = dict.fromkeys((each.name for each in HisFhir.settings), "")
    exporter = HisFhir(config | {"his.fhir_url": receiver.url, "his.fhir_system": "urn:oid:2.999"})

    for off in ["", *(field.name for field in FIELDS)]:
        server.stored.clear()
        fields = {name: value for name, value in card.items() if name != off}
        exporter.send(OutgoingCard({}, f"stem_{UUID}", "key", fields, saved_at=hub.now))

    whole, *others = (each.body for each in receiver.received[1::2])
    idle = {field.name for field, other in zip(FIELDS, others, strict=True) if other == whole}
    assert idle == {"ksm_uuid", "adres_jednostki", "miasto_jednostki", "kodpocztowy_jednostki"}


def test_a_zero_is_a_value_and_a_placeholder_is_nobodys_identifier(hub, server):
    brief(hub, ksm_hr=0, ksm_bol=0, ksm_pac_pesel="0" * 11)
    brief(hub, SECOND, "another", ksm_pac_pesel="0" * 11)

    assert [each.get("identifier") for each in subjects(server)] == [None, None]
    found = observations(server)
    assert found["8867-4"]["valueQuantity"]["value"] == 0
    assert found["72514-3"]["valueQuantity"]["value"] == 0


def test_a_card_whose_answer_was_lost_is_stored_once(hub, receiver, server):
    on_writing(receiver, server, lambda got: server(got) and None)
    assert export(hub)[0]["state"] == "waiting"
    addresses = set(server.stored)

    receiver.answer = server
    hub.wait(60)

    assert (deliver(hub), set(server.stored)) == ([], addresses)
    assert server(receiver.received[1])[0] == 200  # the first attempt's bytes, arriving twice
    assert set(server.stored) == addresses


def test_a_later_version_corrects_and_erases(hub, server):
    export(hub, ksm_ekg=ecg_strip())
    addresses = set(server.stored)

    hub.send_card(ksm_uuid=UUID, ksm_hr=82, ksm_pac_imie="Łukasz")
    erase(hub, UUID, "ksm_temp", "ksm_ekg", "ksm_cisnienie_skurczowe", "ksm_pac_data_ur")

    assert (deliver(hub), set(server.stored)) == ([], addresses)
    found, (patient,) = observations(server), subjects(server)
    assert (found["8867-4"]["valueQuantity"]["value"], found["8867-4"]["status"]) == (82, "amended")
    assert found["8310-5"]["status"] == "entered-in-error"
    assert "valueQuantity" not in found["8310-5"]
    assert ["valueQuantity" in c for c in found["85354-9"]["component"]] == [False, True, True]
    assert ecg_strip() not in json.dumps(server.stored)
    assert (patient["name"][0]["given"], patient.get("birthDate")) == (["Łukasz"], None)


def test_the_hospitals_own_patient_is_used_and_never_written(hub, server):
    server.put(HOSPITALS_OWN)
    server.put(HOSPITALS_OWN | {"id": "merged", "active": False})
    before = copy.deepcopy(server.all("Patient"))

    export(hub)
    change(hub, UUID, ksm_pac_nazwisko="Zmyślony")

    assert (deliver(hub), server.all("Patient"), subjects(server)) == ([], before, before[:1])
    assert "differs in: ksm_pac_nazwisko" in hub.journal()[0].detail


def test_what_the_hospital_has_added_since_is_kept(hub, server):
    export(hub)
    (patient,), (encounter,) = server.all("Patient"), server.all("Encounter")
    server.put(patient | {"address": [{"city": "Łódź"}]})
    server.put(encounter | {"status": "finished", "identifier": [{"value": "theirs"}]})
    before = copy.deepcopy(server.all("Patient"))

    erase(hub, UUID, "ksm_pac_imie")

    assert (deliver(hub), server.all("Patient")) == ([], before)
    (encounter,) = server.all("Encounter")
    assert (encounter["status"], encounter["identifier"][-1]) == ("finished", {"value": "theirs"})


def test_a_change_between_the_reading_and_the_writing_is_not_overwritten(hub, receiver, server):
    export(hub)
    enriched = server.all("Patient")[0] | {"address": [{"city": "Łódź"}]}
    on_writing(receiver, server, lambda got: server.put(enriched) and server(got))
    erase(hub, UUID, "ksm_pac_imie")
    assert "changed a resource meanwhile" in deliver(hub)[0]["reason"]

    receiver.answer = server
    hub.wait(60)

    assert (deliver(hub), subjects(server)[0]["address"]) == ([], enriched["address"])


@pytest.mark.parametrize(
    ("theirs", "cause"),
    [
        ([{"name": [{"family": "Inna", "given": ["Anna"]}]}], "seems to be another person"),
        ([{}, {"id": "8"}], "has 2 patients with its PESEL"),
    ],
)
def test_a_card_is_parked_rather_than_filed_under_a_doubtful_patient(hub, server, theirs, cause):
    for each in theirs:
        server.put(HOSPITALS_OWN | each)

    (left,) = export(hub)

    assert (left["state"], len(server.stored)) == ("parked", len(theirs))
    assert cause in left["reason"]


def test_registration_moves_every_card_from_the_stand_in_to_the_patient(hub, server):
    server.put(HOSPITALS_OWN)
    brief(hub, ksm_pac_nazwisko="NN", ksm_hr=70)
    brief(hub, SECOND, ksm_hr=120)
    (stand_in,) = subjects(server)
    hub.configure({"fields.his.ksm_hr.enabled": "false"})

    hub.register("w", ksm_pac_pesel=PESEL["value"], ksm_nr_ksiegi_gl=1, ksm_nr_ksiegi_od=2)

    assert (deliver(hub), [each["id"] for each in subjects(server)]) == ([], ["7"])
    assert server.stored[f"Patient/{stand_in['id']}"]["active"] is False
    assert [each["status"] for each in server.all("Encounter")] == ["triaged"]
    assert "entered-in-error" not in json.dumps(server.stored)


def test_a_corrected_pesel_moves_the_card_and_leaves_the_other_person_alone(hub, server):
    brief(hub, ksm_pac_pesel=PESEL["value"])
    brief(hub, SECOND, "last week", ksm_pac_pesel=PESEL["value"])

    brief(hub, ksm_pac_pesel="44051401359")

    pesels = {
        each["identifier"][0]["value"]: server.stored[each["subject"]["reference"]]["identifier"]
        for each in server.all("Encounter")
    }
    assert pesels == {"w": [PESEL | {"value": "44051401359"}], "last week": [PESEL]}
    assert "moved to another Patient" in hub.journal()[0].detail


@pytest.mark.parametrize("pesel", [{}, {"ksm_pac_pesel": PESEL["value"]}])
def test_an_earlier_card_does_not_undo_what_a_retriage_found_out(hub, server, pesel):
    brief(hub, ksm_pac_nazwisko="NN")
    brief(hub, SECOND, ksm_pac_nazwisko="Fikcyjny", **pesel)

    brief(hub, ksm_hr=99)

    (encounter,) = server.all("Encounter")
    assert server.stored[encounter["subject"]["reference"]]["name"] == [{"family": "Fikcyjny"}]


def test_two_people_under_one_visit_stay_apart(hub, server):
    brief(hub, ksm_pac_nazwisko="Pierwsza")
    brief(hub, SECOND, ksm_pac_nazwisko="Drugi")

    assert sorted(each["name"][0]["family"] for each in subjects(server)) == ["Drugi", "Pierwsza"]
    assert len(server.all("Encounter")) == 2


def test_a_card_moved_to_another_visit_leaves_nothing_valid_behind(hub, server):
    brief(hub, ksm_hr=70)
    brief(hub, SECOND, "right", ksm_pac_nazwisko="Fikcyjny")

    move(hub, UUID, to_card=SECOND)

    assert deliver(hub) == []
    assert [each["name"] for each in subjects(server)] == [[{"family": "Fikcyjny"}]]
    wrong, right = server.all("Encounter")
    assert (wrong["status"], right["status"]) == ("entered-in-error", "triaged")
    assert observations(server)["8867-4"]["encounter"]["reference"].endswith(right["id"])


def test_two_hospitals_with_the_same_visit_and_card_share_only_the_patient(
    hub, server, new_local_hub, receiver
):
    export(hub)
    before = copy.deepcopy(server.stored)
    other = new_local_hub(name="other")
    other.configure({"his.fhir_url": receiver.url, "his.fhir_system": "https://other.example"})

    assert export(other, ksm_hr=60) == []

    assert {address: server.stored[address] for address in before} == before
    assert len(server.stored) == 2 * len(before) - 1


def last(**response):
    return lambda entries: [*entries[:-1], {"response": response}]


FAILED = {"resourceType": "OperationOutcome", "issue": [{"severity": "error"}]}


@pytest.mark.parametrize(
    ("spoil", "state", "cause"),
    [
        (last(status="422 Unprocessable"), "parked", "20 of 20, DocumentReference"),
        (last(status="500"), "waiting", "HTTP 500"),
        (last(status="202 Accepted"), "parked", "does not show"),
        (last(status="200", outcome=FAILED), "parked", "does not show"),
        (last(status="201", location="DocumentReference/1"), "parked", "does not show"),
        (last(), "parked", "does not show"),
        (lambda entries: [*entries[:-1], "ok"], "parked", "does not show"),
        (lambda entries: entries[::-1], "parked", "does not show"),
        (lambda entries: entries[:-1], "parked", "19 of the 20"),
    ],
)
def test_every_entry_must_be_confirmed(hub, receiver, server, spoil, state, cause):
    def answer(received):
        response = json.loads(server(received)[1])
        return reply(response | {"entry": spoil(response["entry"])})

    on_writing(receiver, server, answer)

    (left,) = export(hub)

    assert left["state"] == state
    assert cause in left["reason"]


@pytest.mark.parametrize(
    "answer",
    [
        lambda got: (200, b"", {}),
        lambda got: (200, b"<html>Zaloguj</html>", {}),
        lambda got: reply(FAILED),
        lambda got: reply(got.json),
    ],
)
def test_http_200_is_not_enough(hub, receiver, server, answer):
    on_writing(receiver, server, answer)

    (left,) = export(hub)

    assert left["state"] == "parked"
    assert "not with a FHIR transaction-response" in left["reason"]


def test_nothing_is_written_by_an_account_that_may_not_read(hub, receiver):
    def answer(received):
        entries = [{"response": {"status": "403"}} for _ in received.json["entry"]]
        return reply({"resourceType": "Bundle", "type": "batch-response", "entry": entries})

    receiver.answer = answer

    assert "access is forbidden" in export(hub)[0]["reason"]
    assert {each.json["type"] for each in receiver.received} == {"batch"}


def test_a_token_replaces_the_shared_login(hub, receiver):
    hub.configure({"his.login": "ksm", "his.password": "hasło", "his.fhir_token": "abc.def"})
    receiver.answer = lambda received: 401

    assert "Check his.fhir_token" in export(hub)[0]["reason"]
    assert receiver.received[0].headers["Authorization"] == "Bearer abc.def"


def test_the_diagnosis_writes_nothing_and_names_what_the_server_lacks(hub, server):
    assert "Warning" not in hub.diagnose(CHANNEL)
    assert "the account may read" in hub.diagnose(CHANNEL)
    (rest,) = server.statement["rest"]
    rest["interaction"].pop()
    rest["resource"][1]["updateCreate"] = False
    assert "it takes: transaction." in hub.diagnose(CHANNEL)
    assert "the id of: Encounter." in hub.diagnose(CHANNEL)
    server.statement["fhirVersion"] = "5.0.0"
    assert "the hub speaks R4" in hub.diagnose(CHANNEL)
    assert server.stored == {}


@pytest.mark.parametrize(
    ("name", "value"), [("his.fhir_system", "Szpital 1"), ("his.fhir_token", "a\r\nHost: b")]
)
def test_a_wrong_setting_is_refused(card_hub, name, value):
    with pytest.raises(HubError, match=f"{name} must be"):
        card_hub.configure({name: value})
