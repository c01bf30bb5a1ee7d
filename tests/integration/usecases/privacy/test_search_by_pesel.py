import base64
import io
import json
import threading
import zipfile

import pytest
from sqlalchemy import JSON, Enum, String, select, update

from hub.core.audit import Action, Actor
from hub.core.journal import IncomingCall
from hub.entrypoints.console.admin.patients import KINDS
from hub.usecases.privacy import requests
from hub.usecases.privacy.hospital import held_by_the_hospital
from hub.usecases.privacy.services import held_by_the_services
from mappings.errors import InvalidFields
from store.privacy import tables
from store.schema import Record
from tests.support.cards import FULL_CARD, OWN_PDF, UUID, text_of
from tests.support.desk import REQUEST
from tests.support.doctor import CLOSING, KMCR, PESEL, Doctor
from tests.support.two_patients import ANNA, NURSE, change, erase, move, send, triage

ADMIN = Actor("admin", "10.0.0.7")
ANNAS = ANNA["ksm_pac_pesel"]
JAN = {"ksm_pac_imie": "Jan", "ksm_pac_nazwisko": "Fikcyjny", "ksm_pac_pesel": PESEL}
SEARCHED = (*tables.OF_A_HOSPITAL, *tables.OF_THE_SERVICES, *tables.OF_BOTH)


def find(hub, pesel=PESEL):
    return requests.search(hub.core, ADMIN, Action.SEARCHED_PATIENT, pesel)


def export(hub, pesel=PESEL):
    content = requests.as_zip(find(hub, pesel), pesel, hub.now, str)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def text_in(files):
    return "\n".join(
        text_of(content)
        if content.startswith(b"%PDF-1.") and b"EOF" in content
        else content.decode()
        for content in files.values()
    )


def versions(found):
    """Whether each is exported."""
    return {h.key: not h.withheld for h in found.holdings if h.table == "card_versions"}


def test_every_table_is_either_searched_or_declared_free_of_patients_data():
    free = [name for names in tables.FREE_OF_PATIENTS.values() for name in names]

    assert sorted([*SEARCHED, *free]) == sorted(Record.metadata.tables)
    assert set(KINDS) == set(SEARCHED)


def test_a_pesel_in_free_text_is_found_in_every_searched_table(hub):
    hub.fill_every_table()
    number, planted = "00210100004", set()
    with hub.core.database.at_length(writing=True) as connection:
        for table in (Record.metadata.tables[name] for name in SEARCHED):
            texts = [c for c in table.c if isinstance(c.type, String) and not c.foreign_keys]
            texts = [c for c in texts if not isinstance(c.type, Enum)]
            texts = [c for c in texts if c.name not in ("pdf", "ecg", "audio", "uuid", "unit")]
            row = connection.execute(select(table).limit(1)).one()._mapping
            if texts:
                changes = {texts[-1]: f"see {number}"}
            else:
                column = next(c for c in table.c if isinstance(c.type, JSON))
                changes = {column: row[column] | {"note": f"see {number}"}}
            first = [column == row[column] for column in table.primary_key]
            connection.execute(update(table).where(*first).values(changes))
            planted.add(table.name)

    found = find(hub, number)

    assert {holding.table for holding in found.holdings} == planted
    assert all(holding.withheld and not holding.content for holding in found.holdings)


def test_a_patients_cards_come_with_versions_deliveries_messages_and_readers(hub, receiver):
    hub.configure({"warehouse.rest_url": receiver.url, "2001": '{"Plik XML": false}'})
    receiver.answer = lambda received: (200, b'{"ok": true, "id": "H-7"}', {})
    nameless = triage(hub, ksm_s="Omdlenie")
    named = triage(hub, JAN)
    send(hub, ksm_uuid=named, ksm_hr=80)
    stranger = triage(hub, ANNA, topsor_uuid="w2", ksm_s=f"tel. 1{PESEL}")
    hub.deliver("warehouse")
    for card in (nameless, stranger):
        NURSE.saw(hub.core, Action.VIEWED_CARD, card)
    hub.wait(1)
    with hub.writing() as work:
        IncomingCall("/api", operation="read card", party="HIS", subject=named).record(work, "ok")

    found = find(hub)

    assert versions(found) == {f"{nameless} 1": True, f"{named} 1": True, f"{named} 2": True}
    kinds = [holding.table for holding in found.holdings if not holding.withheld]
    assert (kinds.count("deliveries"), kinds.count("journal"), len(found.holdings)) == (3, 7, 13)
    assert [(look.login, look.subject) for look in found.looks] == [
        ("HIS", named),
        ("nurse", nameless),
    ]
    files = export(hub)
    assert json.loads(files["card_versions/001.json"])["ksm_s"] == "Omdlenie"
    assert files["card_versions/002.pdf"] == base64.b64decode(OWN_PDF)
    assert "H-7" in json.loads(files["deliveries/001.json"])["answer"]
    assert [word for word in ("Anna", ANNAS, stranger) if word in text_in(files)] == []


def test_a_card_that_changed_hands_gives_neither_patient_the_others_data(hub):
    triage(hub, ANNA, ksm_s="Skarga Anny")
    triage(hub, JAN, topsor_uuid="w2")
    misfiled = triage(hub, ksm_s="Skarga Jana", ksm_pdf="")
    move(hub, misfiled, to_visit="w2")

    assert versions(find(hub, ANNAS))[f"{misfiled} 1"] is False
    assert versions(find(hub)).items() >= {f"{misfiled} 1": False, f"{misfiled} 2": True}.items()
    annas, jans = text_in(export(hub, ANNAS)), text_in(export(hub))
    assert ("Skarga Anny" in annas, "Skarga Jana" in jans) == (True, True)
    assert [word for word in ("Skarga Jana", PESEL, "Fikcyjny") if word in annas] == []
    assert [word for word in ("Skarga Anny", ANNAS, "Anna") if word in jans] == []


def test_a_mistyped_pesel_is_listed_for_its_owner_without_the_card(card_hub):
    card = triage(card_hub, ANNA | {"ksm_pac_pesel": PESEL})
    change(card_hub, card, ksm_pac_pesel=ANNAS)

    files = export(card_hub)

    assert (sorted(files), "Pierwsza" in text_in(files)) == (["audit.json", "index.json"], False)
    assert {each["kind"] for each in json.loads(files["index.json"])["withheld"]} == {
        "card_versions",
        "journal",
    }
    assert PESEL not in text_in(export(card_hub, ANNAS))


def test_a_name_that_was_erased_or_replaced_by_a_registration_is_not_handed_out(card_hub):
    erased = triage(card_hub, ksm_pac_nazwisko="Pierwsza")
    erase(card_hub, erased, "ksm_pac_nazwisko")
    change(card_hub, erased, ksm_pac_pesel=PESEL)
    replaced = triage(card_hub, topsor_uuid="w2", ksm_pac_imie="Anna", ksm_pac_nazwisko="Pierwsza")
    card_hub.register("w2", **JAN)

    assert [key for key, is_given in versions(find(card_hub)).items() if is_given] == [
        f"{erased} 2",
        f"{erased} 3",
    ]
    assert f"{replaced} 2" in versions(find(card_hub))
    assert "Pierwsza" not in text_in(export(card_hub))


def test_a_refused_file_of_many_patients_is_listed_without_its_content(card_hub):
    body = json.dumps([JAN, ANNA]).encode()
    IncomingCall("/api", body, party="t").record_failure(card_hub.core, "unreadable", "")
    ADMIN.saw(card_hub.core, Action.VIEWED_MESSAGE, "#1")
    ADMIN.saw(card_hub.core, Action.VIEWED_RECORD, "#1")

    found = find(card_hub)

    assert [(h.table, h.content) for h in found.holdings] == [("journal", {})]
    assert [look.action for look in found.looks] == ["viewed_message"]


@pytest.fixture
def flight(hub, desk, receiver):
    """A hospital's request for Jan, flown by a doctor whose card is still open."""
    hub.configure({"sor.rest_url": receiver.url})
    doctor = Doctor(hub, "doctor", "R13")
    hub.call("SendTransportRequest", **REQUEST, patientPesel=PESEL)
    (order,) = desk.send(1, "R13")
    hub.decide(order)
    doctor.write(order, {"history": "Wywiad Jana"})
    return doctor, order


def test_the_services_give_the_request_the_flight_and_the_medical_documents(hub, flight):
    doctor, order = flight
    assert json.loads(export(hub)["medical_cards/001.json"])["answers"]["pesel"] == PESEL
    doctor.write(order, CLOSING["hospital"])
    doctor.announce(order, "Klinika Fikcyjna", 10)
    doctor.close(order, to_sor=True, is_despite_warnings=True)
    hub.deliver("sor")
    hub.call("SendMedicalDocument", **KMCR)
    hub.call("SendMedicalDocument", **KMCR | {"documentNumber": "KM/2", "patientPesel": ANNAS})
    NURSE.saw(hub.core, Action.VIEWED_DOCUMENT, "KMCR KM/1")
    hub.send_card(**FULL_CARD, ksm_pdf=OWN_PDF)

    with hub.reading() as work:
        services, hospital = held_by_the_services(work, PESEL), held_by_the_hospital(work, PESEL)

    assert {holding.table for holding in services.holdings if not holding.withheld} >= {
        *("incidents", "incident_reports", "incident_events", "orders", "order_events"),
        *("notifications", "medical_cards", "signed_cards", "pre_alerts", "parcels"),
        *("ground_documents", "deliveries", "journal"),
    }
    assert {look.action for look in services.looks} >= {"record_signed", "viewed_document"}
    assert {holding.subject for holding in hospital.holdings} == {UUID}
    assert UUID not in {holding.subject for holding in services.holdings}
    files = export(hub)
    assert files["signed_cards/001.pdf"] == doctor.pdfs(order)[0]
    assert ANNAS not in text_in(files)


def test_another_patient_of_the_same_flight_stays_out_of_the_export(hub, flight):
    doctor, order = flight
    doctor.write(order, {"last_name": "Pierwsza", "pesel": ANNAS, "history": "Wywiad Anny"}, UUID)
    with hub.writing() as work:
        work.tx.incidents.get(1).report = {"companion_pesel": ANNAS, "spo2": "94-97"}

    annas, jans = text_in(export(hub, ANNAS)), text_in(export(hub))

    assert ("Wywiad Anny" in annas, "Wywiad Jana" in jans, "94-97" in jans) == (True, True, True)
    assert [word for word in ("Wywiad Jana", PESEL, "Fikcyjny") if word in annas] == []
    assert [word for word in ("Wywiad Anny", ANNAS, "Pierwsza") if word in jans] == []
    assert [h.withheld.code for h in find(hub).holdings if h.table == "orders"] == [
        "withheld.shared"
    ]


def test_an_incident_that_got_another_patient_keeps_the_first_ones_request(hub, desk):
    hub.call("SendTransportRequest", **REQUEST, patientPesel=PESEL)
    desk.edit(1, first_name="Anna", last_name="Pierwsza", pesel=ANNAS, sex="K", age_years="25")

    assert {(h.table, bool(h.withheld)) for h in find(hub).holdings} == {
        ("incident_reports", True),
        ("journal", True),
    }
    annas = text_in(export(hub, ANNAS))
    assert ("Pierwsza" in annas, PESEL in annas, '"Jan"' in annas) == (True, False, False)


def test_a_search_is_audited_without_the_pesel_and_shows_in_the_next(card_hub):
    card = triage(card_hub, JAN)
    card_hub.call("SendMedicalDocument", **KMCR | {"documentNumber": PESEL})
    find(card_hub, ANNAS), find(card_hub)

    with card_hub.reading() as work:
        entries = work.tx.audit.search(99, action=Action.SEARCHED_PATIENT)
    assert [(e.subject, e.detail) for e in reversed(entries)] == [
        ("", "found=0"),
        ("", "found=6"),
        (card, ""),
        ("Z/1", ""),
    ]
    assert ("admin", card) in {(look.login, look.subject) for look in find(card_hub).looks}


def test_a_card_is_taken_while_a_search_is_under_way(hub, monkeypatch):
    taken = []

    def slowly(work, pesel):
        found = held_by_the_hospital(work, pesel)
        writer = threading.Thread(target=lambda: taken.append(triage(hub, ANNA)), daemon=True)
        writer.start()
        writer.join(60)
        assert taken
        return found

    monkeypatch.setattr(requests, "held_by_the_hospital", slowly)
    find(hub, PESEL)


@pytest.mark.parametrize("typed", ["", "0227080363", "0227080363%", "٠٢٢٧٠٨٠٣٦٣١", "0" * 11])
def test_what_is_nobodys_pesel_is_refused(typed):
    with pytest.raises(InvalidFields):
        requests.read_pesel(typed)
