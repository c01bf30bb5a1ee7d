"""The file channels, into a folder of this machine, and in each encoding."""

import csv
import errno
import io
import os
import subprocess
import threading
import unicodedata
from decimal import Decimal

import pytest
from lxml import etree

from exporters import formats
from mappings.errors import HubError
from tests.support.cards import FULL_CARD, OWN_PDF, UUID, as_text, whole_card
from tests.support.waiting import eventually

STEM = f"20250616-120000_{UUID}"
FOREIGN = {"ksm_pac_nazwisko": "Вигаданий", "ksm_s": "SpO2 ≥ 90"}


@pytest.fixture
def folder(tmp_path):
    path = tmp_path / "karty z SOR'u"
    (path / ".swd-hub").mkdir(parents=True)
    return path


@pytest.fixture
def hub(card_hub, folder):
    channels = '{"Plik CSV": true, "Hurtownia REST": false}'
    card_hub.configure({"ksm.channels": channels, "his.folder": folder})
    return card_hub


def export(hub, channel="his-xml", **changes):
    """What is left in the channel's outbox afterwards."""
    hub.send_card(**FULL_CARD | {"ksm_pdf": OWN_PDF} | changes)
    hub.deliver(channel)
    return hub.outbox(channel)


def retry(hub, channel="his-xml"):
    hub.retry()
    hub.deliver(channel)
    return hub.outbox(channel)


def files_in(folder):
    return sorted(path.name for path in folder.rglob("*") if path.is_file())


def read_csv(folder, encoding, delimiter=","):
    text = (folder / f"{STEM}.csv").read_bytes().decode(encoding)
    (row,) = csv.DictReader(io.StringIO(text, newline=""), delimiter=delimiter)
    return row


def test_the_default_bytes_are_the_specifications():
    fields = {"a": "Żółć ≥ <1>;\r\n", "b": Decimal("-36.6"), "c": "", "d": -1}

    assert formats.as_xml(fields).decode() == (
        '<?xml version="1.0"?>\n<xml>\n<a>Żółć ≥ &lt;1&gt;;&#13;\n</a>\n<b>-36.6</b>\n<c/>\n'
        "<d>-1</d>\n</xml>\n"
    )
    assert formats.as_csv(fields).decode() == 'a,b,c,d\r\n"Żółć ≥ <1>;\r\n",-36.6,,-1\r\n'


@pytest.mark.parametrize(
    ("encoding", "typed", "delimiter"),
    [("cp1250", "średnik", ";"), ("latin2", "tab", "\t"), ("utf8", ",", ",")],
)
def test_both_files_read_back_in_the_chosen_style(hub, folder, encoding, typed, delimiter):
    hub.configure(
        {"his.file_encoding": encoding, "his.csv_delimiter": typed, "his.decimal_mark": ","}
    )

    assert export(hub, ksm_temp="-1.5", ksm_m="Lek 2.5 mg") == retry(hub, "his-csv") == []

    expected = as_text(whole_card(ksm_temp="-1,5", ksm_m="Lek 2.5 mg"))
    assert read_csv(folder, encoding, delimiter) == expected
    assert {e.tag: e.text or "" for e in etree.parse(folder / f"{STEM}.xml").getroot()} == expected
    assert "Śniadanie".encode(encoding) in (folder / f"{STEM}.xml").read_bytes()


@pytest.mark.parametrize(
    ("name", "value", "problem"),
    [
        ("his.file_encoding", "cp1252", "'UTF-8', 'windows-1250', 'ISO-8859-2'"),
        ("his.csv_delimiter", '"', "'tab'"),
        ("his.decimal_mark", ";", "one of"),
        ("his.folder", "karty", "a full path"),
    ],
)
def test_a_wrong_setting_is_refused(hub, name, value, problem):
    with pytest.raises(HubError, match=problem):
        hub.configure({name: value})


def test_xml_keeps_a_lacking_character_as_a_reference_and_the_journal_says_so(hub, folder):
    hub.configure({"his.file_encoding": "ISO-8859-2"})

    assert export(hub, **FOREIGN) == []

    written = etree.parse(folder / f"{STEM}.xml")
    assert {name: written.findtext(name) for name in FOREIGN} == FOREIGN
    assert "references in: ksm_s (≥ U+2265), ksm_pac_nazwisko" in hub.journal()[0].detail


def test_csv_with_a_lacking_character_is_parked_until_references_are_allowed(hub, folder):
    hub.configure({"his.file_encoding": "windows-1250", "his.csv_delimiter": ";"})

    (parked,) = export(hub, "his-csv", **FOREIGN)

    assert (parked["state"], hub.alerts(), files_in(folder)) == (
        "parked",
        ["deliveries_parked"],
        [],
    )
    assert "windows-1250 lacks a character in: ksm_s (≥ U+2265), ksm_pac_naz" in parked["reason"]
    assert not set(FOREIGN["ksm_pac_nazwisko"][1:]) & set(parked["reason"])
    hub.configure({"his.csv_references": "true"})
    assert retry(hub, "his-csv") == []
    row = read_csv(folder, "cp1250", ";")
    assert (row["ksm_s"], row["ksm_a"]) == ("SpO2 &#8805; 90", FULL_CARD["ksm_a"])


def test_a_letter_sent_in_two_parts_is_not_lacking(hub, folder):
    hub.configure({"his.file_encoding": "windows-1250"})

    assert export(hub, "his-csv", ksm_a=unicodedata.normalize("NFD", "Żądło")) == []

    assert read_csv(folder, "cp1250")["ksm_a"] == "Żądło"


def test_a_repeat_replaces_the_file_and_abandoned_drafts_go(hub, folder):
    (folder / f"{STEM}.xml").write_text("from an attempt that was cut off")
    for name in ("abandoned.part", "in-use.part"):
        (folder / ".swd-hub" / name).touch()
    os.utime(folder / ".swd-hub" / "abandoned.part", (0, 0))

    assert export(hub) == []

    assert hub.diagnose("his-xml") == f"Folder: {folder} is writable."
    assert files_in(folder) == [f"{STEM}.xml", "in-use.part"]
    assert etree.parse(folder / f"{STEM}.xml").findtext("ksm_uuid") == UUID


def test_a_file_is_synced_whole_before_it_has_its_name_and_the_folder_after(
    hub, folder, monkeypatch
):
    synced, file = [], folder / f"{STEM}.xml"
    monkeypatch.setattr(os, "fsync", lambda fd: synced.append((os.fstat(fd), file.exists())))

    export(hub)

    (draft, was_named), (parent, is_named) = synced
    assert (draft.st_size, was_named) == (file.stat().st_size, False)
    assert (parent.st_ino, is_named) == (folder.stat().st_ino, True)


def test_a_missing_folder_is_an_outage_and_is_not_created(hub, folder):
    hub.configure({"his.folder": folder / "missing"})

    (waiting,) = export(hub)

    assert f"There is no folder {folder}/missing" in waiting["reason"]
    assert (hub.alerts(), (folder / "missing").exists()) == (["channel_down"], False)


def test_the_empty_folder_of_an_unmounted_share_stays_empty_until_it_is_marked(hub, folder):
    (folder / ".swd-hub").rmdir()

    (waiting,) = export(hub)

    assert "may not be mounted" in waiting["reason"]
    assert hub.diagnose("his-xml") == f"Error: {waiting['reason']}"
    assert (hub.alerts(), list(folder.iterdir())) == (["channel_down"], [])
    subprocess.run(["sh", "-c", waiting["reason"].rpartition("user: ")[2]], check=True)
    assert (retry(hub), files_in(folder)) == ([], [f"{STEM}.xml"])


@pytest.mark.parametrize(
    ("number", "cause"),
    [(errno.ENOSPC, "is full"), (errno.EACCES, "needs the right"), (errno.ESTALE, "Stale")],
)
def test_a_failing_disk_is_an_outage_that_leaves_no_file(hub, folder, monkeypatch, number, cause):
    def fail(descriptor):
        raise OSError(number, os.strerror(number))

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fail)
        (waiting,) = export(hub)

    assert cause in waiting["reason"]
    assert (hub.alerts(), files_in(folder)) == (["channel_down"], [])
    assert (retry(hub), hub.alerts(), files_in(folder)) == ([], [], [f"{STEM}.xml"])


def test_a_share_that_hangs_is_not_entered_again_until_it_answers(hub, folder, monkeypatch):
    hub.configure({"delivery.deadline_seconds": "2"})
    answers, calls = threading.Event(), []
    monkeypatch.setattr(os, "fsync", lambda fd: calls.append(fd) or answers.wait(60))

    export(hub)
    (waiting,) = retry(hub)

    assert "does not answer" in waiting["reason"]
    assert (len(calls), hub.alerts()) == (1, ["channel_down"])
    answers.set()
    eventually(lambda: retry(hub) == [])
    assert files_in(folder) == [f"{STEM}.xml"]


def test_with_two_destinations_the_card_waits_for_a_choice(hub, folder):
    hub.configure({"his.scp_path": "scp://127.0.0.1:1/in"})

    (waiting,) = export(hub)

    assert ("go to neither" in waiting["reason"], files_in(folder)) == (True, [])
    hub.configure({"his.scp_path": ""})
    assert retry(hub) == []
