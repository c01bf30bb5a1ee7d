import base64
import re
import socket
import ssl
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from unittest.mock import Mock

import hl7
import pytest
import trustme
from hl7apy.consts import VALIDATION_LEVEL
from hl7apy.mllp import AbstractHandler, MLLPServer
from hl7apy.parser import parse_message

from exporters.hl7.exporter import HisHl7
from exporters.protocol import Failure, OutgoingCard
from hub.demo.hl7_hospital import Hl7Hospital
from mappings.card.fields import FIELDS
from mappings.errors import HubError
from tests.support.cards import FULL_CARD, OWN_PDF, UUID, ecg_strip, text_of
from tests.support.mllp import Listener, ack
from tests.support.two_patients import erase
from tests.support.waiting import eventually

CHANNEL = "his-hl7"


@pytest.fixture
def listener():
    with closing(Listener()) as server:
        yield server


@pytest.fixture
def hub(card_hub, listener):
    card_hub.configure({"his.hl7_url": listener.url})
    return card_hub


def export(hub, **changes):
    hub.send_card(**FULL_CARD | {"ksm_pdf": OWN_PDF} | changes)
    hub.deliver(CHANNEL)
    return hub.outbox(CHANNEL)


def strictly(content, charset="utf-8"):
    """Checked by hl7apy, and then read by python-hl7."""
    text = content.decode(charset)
    # hl7apy reads every OBX-5 as a string of up to 199 characters, whatever type OBX-2 gives it.
    short = re.sub(r"(\^Base64\^[\w+/]{100})[\w+/=]*", r"\1", text)
    assert parse_message(short, validation_level=VALIDATION_LEVEL.STRICT).validate()
    return hl7.parse(text)


def results(message):
    """The type, value, unit and status, by the code."""
    return {
        str(obx[3][0][0]): (str(obx[2]), str(obx[5]), str(obx[6]).partition("^")[0], str(obx[11]))
        for obx in message.segments("OBX")
    }


def test_the_channel_is_off_until_it_has_an_address(card_hub):
    assert export(card_hub) == []
    assert CHANNEL not in [each["channel"] for each in card_hub.card(UUID)["deliveries"]]


def test_a_card_is_a_valid_oru_with_coded_vital_signs_the_priority_and_the_pdf(hub, listener):
    hub.configure({"his.hl7_application": "AMMS", "his.hl7_facility": "SZP^1.2.3^ISO"})
    hub.configure({"fields.his.ksm_hr.name": "tetno"})

    assert export(hub, ksm_pdf="BASE64", ksm_ekg=ecg_strip()) == []

    message = strictly(*listener.received)
    assert [message[f"MSH.F{n}"] for n in (5, 6, 7, 12)] == [
        *("AMMS", "SZP", "20250616120000+0200", "2.5")
    ]
    assert (message["PID.F3"], message["PID.F7"]) == ("02270803631", "20020708")
    assert str(message.segment("PID")[5]) == "Fikcyjny-Żółć^Łukasz^Józef"
    assert (message["PV1.F19"], message["OBR.F3"]) == ("wizyta-1", UUID)
    assert (message["OBR.F7"], message["OBR.F25"]) == ("20250616115803+0200", "F")
    found = results(message)
    assert {code: each[1:3] for code, each in found.items() if each[0] == "NM"} == {
        "8480-6": ("85", "mm[Hg]"),
        "8462-4": ("50", "mm[Hg]"),
        "8478-0": ("62", "mm[Hg]"),
        "59408-5": ("91", "%"),
        "8867-4": ("128", "/min"),
        "8889-8": ("124", "/min"),
        "9279-1": ("26", "/min"),
        "8310-5": ("36.65", "Cel"),
    }
    assert found["75636-1"] == ("CE", "2^ESI 2, pomarańczowy^99KSM", "", "F")
    assert found["67775-7"][1] == "LA17108-4^Verbal^LN"
    assert found["72514-3"][:3] == ("ST", "nie do oceny", "")
    assert "Fikcyjny-Żółć" in text_of(found["54094-8"][1].removeprefix("^AP^PDF^Base64^"))
    assert found["11524-6"][1] == f"^IM^PNG^Base64^{ecg_strip()}"


def test_a_bare_card_is_valid_and_a_placeholder_is_nobodys_identifier(hub, listener):
    hub.send_card(
        topsor_uuid="w", ksm_prio=1, ksm_hr=0, ksm_bol=0, ksm_pac_pesel="0" * 11, ksm_pdf=OWN_PDF
    )
    hub.deliver(CHANNEL)

    message = strictly(*listener.received)
    assert "PESEL" not in str(message)
    assert results(message).keys() == {"75636-1", "8867-4", "72514-3", "54094-8"}
    assert results(message)["8867-4"][1] == results(message)["72514-3"][1] == "0"


def test_every_field_is_sent_unless_it_is_switched_off(hub, listener):
    card = FULL_CARD | {"ksm_pdf": OWN_PDF, "ksm_ekg": OWN_PDF, "ksm_retriage": UUID[::-1]}
    config = {each.name: each.default for each in HisHl7.settings} | {"his.hl7_url": listener.url}

    for off in ["", *(field.name for field in FIELDS)]:
        fields = {name: value for name, value in card.items() if name != off}
        HisHl7(config).send(OutgoingCard({}, f"stem_{UUID}", "key", fields, saved_at=hub.now))

    whole, *others = listener.received
    idle = [field.name for field, other in zip(FIELDS, others, strict=True) if other == whole]
    assert idle == ["ksm_uuid"]  # it is the order's number, which a correction needs


def test_text_stays_text(hub, listener):
    typed = "a|b^c~d\\e&f \\.br\\"

    export(hub, ksm_s=f"{typed}\r\nOBX|9|NM", ksm_a='""', ksm_pac_nazwisko=typed, topsor_uuid=typed)

    message = strictly(*listener.received)
    assert message["PID.F5"] == message["PV1.F19"] == typed
    assert message.unescape(results(message)["ksm_s"][1]) == f"{typed}\rOBX|9|NM"
    assert results(message)["ksm_a"][1] == "\\X22\\\\X22\\"


def test_a_correction_is_marked_and_deletes_what_was_erased(hub, listener):
    hub.configure({"fields.his.ksm_rr.enabled": "false"})
    export(hub)
    hub.send_card(ksm_uuid=UUID, ksm_hr=82)
    erase(hub, UUID, "ksm_temp")
    hub.deliver(CHANNEL)

    first, last = map(strictly, listener.received)
    assert (last["OBR.F3"], last["OBR.F25"]) == (first["OBR.F3"], "C")
    assert last["MSH.F10"] != first["MSH.F10"]
    assert results(last)["8867-4"] == ("NM", "82", "/min", "C")
    assert results(last)["8310-5"] == ("NM", '""', "Cel", "D")
    assert "9279-1" not in results(last)


@pytest.mark.parametrize(("typed", "name"), [("CP1250", "CP1250"), ("ISO-8859-2", "8859/2")])
def test_a_polish_character_set_is_used_and_named(hub, listener, typed, name):
    hub.configure({"his.hl7_charset": typed})

    assert export(hub, ksm_pac_nazwisko="S\u0301la\u0328ska") == []

    message = strictly(*listener.received, typed)
    assert (message["MSH.F18"], message["PID.F5"]) == (name, "Śląska")


def test_a_character_that_the_set_lacks_parks_the_card_until_it_may_be_spelt_out(hub, listener):
    hub.configure({"his.hl7_charset": "8859/2"})

    (left,) = export(hub, ksm_s="HR ≥ 120", ksm_pac_imie="Ж")

    assert (left["state"], listener.received) == ("parked", [])
    assert "lacks a character in: ksm_s, ksm_pac_imie" in left["reason"]
    assert "Ж" not in left["reason"]

    hub.configure({"his.hl7_spell_out": "true"})
    hub.retry(), hub.deliver(CHANNEL)
    assert b"HR [U+2265] 120" in listener.received[0]
    assert "sent as their numbers, in: ksm_s, ksm_pac_imie" in hub.journal()[0].detail


BUSY, UNKNOWN = "ERR|||207^Internal^HL70357|E", "ERR|||204^Unknown key^HL70357|E||||Żółć"
ANSWERS = {
    "AA": ("original", lambda m: [ack("AA", m)], None),
    "byte by byte": ("original", lambda m: [bytes([each]) for each in ack("AA", m)], None),
    "line feeds": ("original", lambda m: [ack("AA", m).replace(b"\r", b"\n")], None),
    "other delimiters": ("original", lambda m: [ack("AA", m).replace(b"|", b"#")], None),
    "release 2": ("original", lambda m: [b"\x0b\x06\x1c\r", ack("AA", m)], None),
    "a warning": ("original", lambda m: [ack("AA", m, "ERR|||102|W")], None),
    "a late one first": ("original", lambda m: [ack("AE", "old"), ack("AA", m)], None),
    "CA unasked": ("original", lambda m: [ack("CA", m)], None),
    "CA": ("commit", lambda m: [ack("CA", m)], None),
    "CA, AA": ("application", lambda m: [ack("CA", m), ack("AA", m)], None),
    "AE": ("original", lambda m: [ack("AE", m, BUSY)], "parked: AE: it refused"),
    "AR": ("original", lambda m: [ack("AR", m)], "parked: AR: it refused"),
    "CR": ("commit", lambda m: [ack("CR", m)], "parked: CR: it refused"),
    "CE for good": ("commit", lambda m: [ack("CE", m, UNKNOWN)], "parked: CE: it refused"),
    "AR for now": ("original", lambda m: [ack("AR", m, BUSY)], "waiting: cannot take"),
    "AR of 2.3": ("original", lambda m: [ack("AR", m, "ERR|^^^206&L")], "waiting: cannot take"),
    "CE": ("commit", lambda m: [ack("CE", m)], "waiting: cannot take"),
    "late AA, AE": ("original", lambda m: [ack("AA", "old"), ack("AE", m)], "parked: AE"),
    "CA unasked, AE": ("original", lambda m: [ack("CA", m), ack("AE", m)], "parked: AE"),
    "CA, AE": ("application", lambda m: [ack("CA", m), ack("AE", m)], "parked: AE"),
    "CA alone": ("application", lambda m: [ack("CA", m), None], "waiting: no answer of its app"),
    "AA and an error": ("original", lambda m: [ack("AA", m, UNKNOWN)], "parked: also reported"),
    "AA of nothing": ("original", lambda m: [ack("AA", "")], "parked: without the message's"),
    "AR of nothing": ("original", lambda m: [ack("AR", "")], "parked: AR: it refused"),
    "another's": ("original", lambda m: [ack("AA", m[:-1]), None], "waiting: another message"),
    "no code": ("original", lambda m: [ack("OK", m)], "waiting: not an HL7 acknowledgement"),
    "framed garbage": ("original", lambda m: [b"\x0b\xff\x98\x1c\r"], "waiting: not an HL7"),
    "HTTP": ("original", lambda m: [b"HTTP/1.1 400 Bad Request\r\n"], "waiting: not MLLP"),
    "half": ("original", lambda m: [ack("AA", m)[:-2], None], "waiting: closed the connection"),
    "hang-up": ("original", lambda m: [None], "waiting: closed the connection"),
}


@pytest.mark.parametrize(("mode", "answer", "end"), ANSWERS.values(), ids=ANSWERS)
def test_only_a_yes_to_this_message_is_a_delivery(hub, listener, mode, answer, end):
    hub.configure({"his.hl7_ack": mode})
    listener.answer = answer

    left = export(hub)

    state, _, cause = (end or "").partition(": ")
    assert [(row["state"], cause in row["reason"]) for row in left] == [(state, True)] * bool(end)
    assert len(listener.received) == 1


def test_a_refusals_words_are_kept_but_not_in_its_reason(hub, listener):
    listener.answer = lambda control_id: [ack("AE", control_id, UNKNOWN)]

    (left,) = export(hub)

    assert "Żółć" in hub.journal()[0].detail
    assert "Żółć" not in left["reason"]


def test_after_silence_the_same_bytes_go_again_and_the_late_answer_is_not_heard(hub, listener):
    hub.configure({"his.hl7_ack_seconds": 1})
    is_retried = threading.Event()

    def answer(control_id):
        if len(listener.received) == 1:
            is_retried.wait(30)
            return [ack("AA", control_id)]
        is_retried.set()
        return [ack("AE", control_id)]

    listener.answer = answer
    assert "did not acknowledge the message within 1 s" in export(hub)[0]["reason"]

    hub.wait(60), hub.deliver(CHANNEL)

    assert hub.outbox(CHANNEL)[0]["state"] == "parked"
    assert listener.received[0] == listener.received[1]


def test_the_enhanced_mode_is_asked_for_and_the_applications_answer_is_confirmed(hub, listener):
    hub.configure({"his.hl7_ack": "application"})
    listener.answer = lambda m: [ack("CA", m), ack("AA", m, modes="|||AL|NE")]

    assert export(hub) == []

    eventually(lambda: len(listener.received) == 2)
    card, confirmation = map(strictly, listener.received)
    assert (card["MSH.F15"], card["MSH.F16"]) == ("AL", "AL")
    assert str(confirmation.segment("MSA")) == "MSA|CA|H1"


@pytest.mark.parametrize("scheme", ["mllp", "mllps"])
def test_closing_from_another_thread_stops_a_hanging_send(scheme):
    with socket.create_server(("127.0.0.1", 0)) as deaf, ThreadPoolExecutor() as pool:
        url = f"{scheme}://127.0.0.1:{deaf.getsockname()[1]}"
        config = {each.name: each.default for each in HisHl7.settings}
        exporter = HisHl7(config | {"his.hl7_url": url, "his.hl7_ack_seconds": "60"})
        sending = pool.submit(exporter.send, OutgoingCard({}, "stem", "key"))
        with deaf.accept()[0] as peer:
            assert peer.recv(1)

            exporter.close()

            assert isinstance(sending.exception(8), Failure)  # sooner than any of its time limits


def test_a_private_ca_and_a_client_certificate_work(hub, tmp_path):
    authority = trustme.CA()
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.verify_mode = ssl.CERT_REQUIRED
    authority.configure_trust(tls)
    authority.issue_cert("127.0.0.1").configure_cert(tls)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    authority.issue_cert("hub").private_key_and_cert_chain_pem.write_to_path(tmp_path / "hub.pem")
    with closing(Listener(tls)) as secure:
        hub.configure({"his.hl7_url": secure.url})
        assert "set his.ca_file" in export(hub)[0]["reason"]

        hub.configure({"his.ca_file": tmp_path / "ca.pem"})
        hub.deliver(CHANNEL)
        assert "his.client_cert_file" in hub.outbox(CHANNEL)[0]["reason"]

        hub.configure({"his.client_cert_file": tmp_path / "ca.pem"})
        assert "cannot be used" in hub.diagnose(CHANNEL)

        hub.configure({"his.client_cert_file": tmp_path / "hub.pem"})
        hub.wait(60), hub.deliver(CHANNEL)
        assert (hub.outbox(CHANNEL), len(secure.received)) == ([], 1)


def test_the_diagnosis_sends_nothing_and_notices_a_wrong_port(hub, listener):
    assert "takes a connection, without encryption" in hub.diagnose(CHANNEL)
    listener.greeting = [b"SSH-2.0-OpenSSH\r\n"]
    assert "not MLLP" in hub.diagnose(CHANNEL)
    listener.greeting = [None]
    assert "closed the connection at once" in hub.diagnose(CHANNEL)
    listener.close()
    assert "Connection refused" in hub.diagnose(CHANNEL)
    assert listener.received == []


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("his.hl7_url", "mllp://his.example", "host:port"),
        ("his.hl7_url", "http://his.example:2575", "mllp://"),
        ("his.hl7_application", "A|B", "without |"),
        ("his.hl7_charset", "utf-16", "windows-1250"),
        ("his.hl7_ack", "never", "commit"),
    ],
)
def test_a_wrong_setting_is_refused_with_its_cause(card_hub, name, value, cause):
    with pytest.raises(HubError) as refusal:
        card_hub.configure({name: value})
    assert cause in str(refusal.value)


def test_the_server_of_hl7apy_takes_a_card(hub):
    taken = []

    class Handler(AbstractHandler):
        def reply(self):
            message = parse_message(self.incoming_message, validation_level=VALIDATION_LEVEL.STRICT)
            taken.append(message)
            return ack("AA", message.msh.msh_10.value).decode()

    with MLLPServer("127.0.0.1", 0, {"ORU^R01^ORU_R01": (Handler,)}) as server:
        threading.Thread(target=server.handle_request, daemon=True).start()
        hub.configure({"his.hl7_url": f"mllp://127.0.0.1:{server.server_address[1]}"})

        assert export(hub) == []

    assert "Fikcyjny-Żółć" in taken[0].to_er7()


def test_the_demos_hospital_saves_a_message_before_it_acknowledges(hub, tmp_path):
    folder, pdf = tmp_path / "hl7", base64.b64encode(b"%PDF" + bytes(3 * 2**20)).decode()
    with closing(Hl7Hospital(folder, Mock())) as hospital:
        hub.configure(hospital.settings)
        folder.rmdir()
        assert "cannot take the message now" in export(hub, ksm_pdf=pdf)[0]["reason"]

        folder.mkdir()
        hub.wait(60), hub.deliver(CHANNEL)

    (file,) = folder.iterdir()
    assert (hub.outbox(CHANNEL), file.suffix) == ([], ".hl7")
    assert pdf.encode() in file.read_bytes()
