"""The file channels, against real OpenSSH and Dropbear."""

import base64
import csv
import io
import itertools
import re
import subprocess
import threading

import paramiko
import pytest
from lxml import etree

from tests.support import needs
from tests.support.cards import FULL_CARD, OWN_PDF, UUID, as_text, huge_ecg, whole_card
from tests.support.openssh import Dropbear
from tests.support.waiting import eventually, free_port

STEM = f"20250616-120000_{UUID}"


@pytest.fixture
def hub(card_hub):
    card_hub.configure({"ksm.channels": '{"Plik CSV": true, "Hurtownia REST": false}'})
    return card_hub


@pytest.fixture
def inbox(hub, sshd):
    folder = sshd.new_inbox()
    hub.configure(sshd.settings(folder))
    return folder


def export(hub, channel="his-xml", **changes):
    """What is left in the channel's outbox afterwards."""
    hub.send_card(**FULL_CARD | {"ksm_pdf": OWN_PDF} | changes)
    hub.deliver(channel)
    return hub.outbox(channel)


def read_csv(file):
    (row,) = csv.DictReader(io.StringIO(file.read_bytes().decode(), newline=""))
    return row


@pytest.mark.parametrize(
    ("account", "how"),
    [
        ("shell", "by SCP, under a temporary name"),
        ("scp-only", "a reader may see half a file"),
        ("sftp-only", "by SFTP, under a temporary name"),
        ("talkative", "through the shell, under a temporary name"),
    ],
)
def test_a_large_card_reads_back_equal_from_each_kind_of_account(hub, sshd, inbox, account, how):
    hub.configure(sshd.settings(inbox, account))
    ecg = huge_ecg()

    assert export(hub, ksm_ekg=ecg) == []
    hub.deliver("his-csv")

    expected = list(as_text(whole_card(ksm_ekg=ecg)).items())
    root = etree.parse(inbox / f"{STEM}.xml").getroot()
    assert [(field.tag, field.text or "") for field in root] == expected
    assert list(read_csv(inbox / f"{STEM}.csv").items()) == expected
    assert len(list(inbox.iterdir())) == 2
    assert how in hub.journal()[0].detail


@pytest.mark.parametrize("account", ["shell", "sftp-only", "talkative"])
def test_a_reader_never_sees_half_a_file(hub, sshd, inbox, account):
    hub.configure(sshd.settings(inbox, account))
    sizes, done = set(), threading.Event()

    def collect():
        while not done.wait(0.001):
            sizes.update(file.stat().st_size for file in inbox.glob("*.xml"))

    reader = threading.Thread(target=collect)
    reader.start()
    export(hub, ksm_ekg=huge_ecg())
    done.set()
    reader.join()

    assert sizes <= {(inbox / f"{STEM}.xml").stat().st_size}


@pytest.mark.parametrize("account", ["shell", "scp-only", "sftp-only"])
def test_a_repeat_replaces_the_file_in_a_folder_with_an_awkward_name(hub, sshd, account):
    folder = sshd.new_inbox(f"-karty ż'$(id) {account}")
    (folder / f"{STEM}.xml").write_text("from an attempt that was cut off")
    (folder / f"{STEM}.xml").chmod(0o666)
    address = f"scp://127.0.0.1:{sshd.ports[account]}/~/{folder.name}"
    hub.configure(sshd.settings(folder) | {"his.scp_path": address})

    assert export(hub) == []

    assert [etree.parse(file).findtext("ksm_uuid") for file in folder.iterdir()] == [UUID]


@pytest.mark.parametrize("account", ["shell", "scp-only", "sftp-only", "talkative"])
def test_a_missing_folder_is_named_and_never_becomes_a_file(hub, sshd, inbox, account):
    hub.configure(sshd.settings(inbox / "missing", account))

    (waiting,) = export(hub)

    assert waiting["state"] == "waiting"
    assert f"Cannot write in the folder {inbox}/missing" in waiting["reason"]
    assert "Error: Cannot write in the folder" in hub.diagnose("his-xml")
    assert list(inbox.iterdir()) == []


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"his.host_key": ""}, "is not pinned"),
        ({"his.host_key": "SHA256:" + "A" * 43}, "has changed"),
        ({"his.password": "wrong"}, "refused the login of his"),
        ({"his.password": ""}, "Neither his.password nor"),
        ({"his.scp_path": "scp://127.0.0.1:{closed}/in"}, "Connection refused"),
        (
            {"his.scp_path": "scp://127.0.0.1:{stalling}/in", "delivery.deadline_seconds": "2"},
            "timed out",
        ),
    ],
)
def test_a_channel_in_trouble_keeps_the_card_and_names_the_cause(hub, sshd, inbox, settings, cause):
    ports = {"closed": free_port(), **sshd.ports}
    hub.configure({name: value.format(**ports) for name, value in settings.items()})

    (waiting,) = export(hub)

    assert (waiting["state"], list(inbox.iterdir())) == ("waiting", [])
    assert cause in waiting["reason"]
    assert cause in hub.diagnose("his-xml").splitlines()[-1]
    hub.configure(sshd.settings(inbox) | {"delivery.deadline_seconds": ""})
    hub.wait(5)
    hub.deliver("his-xml")
    assert hub.outbox("his-xml") == []


def test_an_unpinned_host_is_not_even_sent_the_login(hub, new_sshd):
    sshd = new_sshd().start()
    hub.configure(sshd.settings(sshd.new_inbox()) | {"his.host_key": ""})

    assert f"config set his.host_key {sshd.fingerprint()}" in hub.diagnose("his-xml")

    assert " his " not in (sshd.folder / "log").read_text()


def test_the_pinned_key_need_not_be_the_servers_first_choice(hub, sshd, inbox):
    hub.configure({"his.host_key": f"2048 {sshd.fingerprint('host_rsa')} root@his (RSA)"})

    assert export(hub) == []


@pytest.mark.parametrize(("key", "passphrase"), [("client", ""), ("locked_client", "hasło klucza")])
def test_a_key_logs_in_without_a_password(hub, sshd, inbox, key, passphrase):
    hub.configure(
        {
            "his.password": "",
            "his.ssh_key_file": sshd.folder / key,
            "his.ssh_key_passphrase": passphrase,
        }
    )

    assert export(hub) == []


@pytest.mark.parametrize(
    "config", ["KexAlgorithms diffie-hellman-group14-sha1", "HostKeyAlgorithms ssh-rsa"]
)
def test_a_server_with_only_sha1_is_named_as_outdated(hub, new_sshd, config):
    sshd = new_sshd(config).start()
    hub.configure(sshd.settings(sshd.new_inbox()))

    assert "outdated algorithms" in export(hub)[0]["reason"]


def test_an_rsa_key_that_is_taken_only_with_sha1_is_named_as_the_likely_cause(hub, new_sshd):
    sshd = new_sshd("PubkeyAcceptedAlgorithms ssh-rsa").start()
    sshd.authorize((sshd.folder / "host_rsa.pub").read_text())
    hub.configure(sshd.settings(sshd.new_inbox()) | {"his.ssh_key_file": sshd.folder / "host_rsa"})

    assert "takes an RSA key only with SHA-1" in export(hub)[0]["reason"]


@pytest.mark.parametrize(("account", "place"), [("shell", 0), ("sftp-only", 1)])
def test_the_documented_go_between_reaches_a_server_with_only_sha1(hub, new_sshd, account, place):
    old = new_sshd(
        "KexAlgorithms diffie-hellman-group1-sha1\nHostKeyAlgorithms ssh-rsa\n"
        "PubkeyAcceptedAlgorithms ssh-rsa\nCiphers aes128-cbc\nMACs hmac-sha1"
    )
    between, inbox = new_sshd().start(), old.new_inbox()
    manual = (needs.ROOT / "docs" / "export.md").read_text().splitlines()
    options = [line for line in manual if re.match(r"  \w+ (\+|yes|ssh-rsa)", line)]
    forced = [line for line in manual if line.startswith("restrict,command=")][place]
    config, known = between.folder / "ssh_config", between.folder / "known_hosts"
    known.write_text(
        f"[127.0.0.1]:{old.ports[account]} {(old.folder / 'host_rsa.pub').read_text()}"
    )
    config.write_text(
        f"Host old-his\nHostName 127.0.0.1\nPort {old.ports[account]}\nUser {old.login}\n"
        f"IdentityFile {between.folder}/host_rsa\nUserKnownHostsFile {known}\n" + "\n".join(options)
    )
    old.authorize((between.folder / "host_rsa.pub").read_text())
    forced = forced.partition(" ssh-ed25519")[0].replace("ssh ", f"ssh -F {config} ")
    key = (between.folder / "client.pub").read_text()
    (between.folder / "authorized_keys").write_text(f"{forced} {key}")
    hub.configure(between.settings(inbox) | {"his.ssh_key_file": between.folder / "client"})

    (waiting,) = export(hub)
    old.start()
    hub.retry()
    hub.deliver("his-xml")

    assert (waiting["state"], hub.outbox("his-xml")) == ("waiting", [])
    assert "Connection refused" in waiting["reason"]
    assert [etree.parse(file).findtext("ksm_uuid") for file in inbox.iterdir()] == [UUID]
    assert "under a temporary name" in hub.journal()[0].detail


@pytest.mark.parametrize(("kind", "passphrase"), [("rsa", ""), ("ecdsa", ""), ("ed25519", "hasło")])
def test_a_putty_key_is_named_with_a_command_that_makes_it_usable(
    hub, sshd, inbox, tmp_path, kind, passphrase
):
    puttygen = needs.program("puttygen", "putty-tools")
    key, phrase = tmp_path / "klucz HIS'a.ppk", tmp_path / "passphrase"
    phrase.write_text(passphrase)
    # With a comment of this length, an Ed25519 key gets the padding that paramiko refuses.
    making = ["-q", "-t", kind, "-C", "klucz-szpital", "--new-passphrase", phrase]
    subprocess.run([puttygen, *making, "-o", key], check=True)
    sshd.authorize(subprocess.check_output([puttygen, "-L", key], text=True))
    hub.configure(
        {"his.password": "", "his.ssh_key_file": key, "his.ssh_key_passphrase": passphrase}
    )

    command = export(hub)[0]["reason"].partition("this command writes: ")[2]
    # The option stands for typing it at the prompt.
    subprocess.run(["sh", "-c", f"{command} --old-passphrase {phrase}"], check=True)
    hub.configure({"his.ssh_key_file": key.with_suffix(".openssh")})
    hub.deliver("his-xml")

    assert hub.outbox("his-xml") == []


@pytest.mark.parametrize(
    ("account", "how"),
    [("shell", "by SCP, under"), ("scp-only", "by SCP, directly"), ("talkative", "the shell")],
)
def test_dropbear_takes_cards_by_password_and_by_key(hub, request, account, how):
    server = Dropbear(account)
    request.addfinalizer(server.remove)
    inbox, ecg = server.start().new_inbox(), base64.b64encode(b"\x89PNG" * 50_000).decode()
    hub.configure(server.settings(inbox / "missing", account))
    assert "Error: Cannot write in the folder" in hub.diagnose("his-xml")
    hub.configure(server.settings(inbox, account))
    assert "Error" not in hub.diagnose("his-xml")

    assert export(hub, ksm_ekg=ecg) == []
    by_key = {"his.password": "", "his.ssh_key_file": server.folder / "client"}
    hub.configure(by_key | {"his.host_key": server.fingerprint("host_rsa")})
    hub.deliver("his-csv")

    assert etree.parse(inbox / f"{STEM}.xml").findtext("ksm_ekg") == ecg
    assert read_csv(inbox / f"{STEM}.csv")["ksm_ekg"] == ecg
    assert (len(list(inbox.iterdir())), how in hub.journal()[0].detail) == (2, True)


@pytest.mark.parametrize("account", ["shell", "scp-only", "sftp-only"])
def test_the_diagnosis_takes_each_step_and_leaves_nothing_behind(hub, sshd, inbox, account):
    hub.configure(sshd.settings(inbox, account))

    steps = [step.partition(":")[0] for step in hub.diagnose("his-csv").splitlines()]

    assert steps == ["Connect", "Host key", "Login", "Transfer", "Folder"]
    assert list(inbox.iterdir()) == []


@pytest.mark.parametrize(("verbatim", "guard"), [("false", "'"), ("true", "")])
def test_csv_guards_text_that_a_spreadsheet_would_run_but_never_a_number(
    hub, inbox, verbatim, guard
):
    hub.configure({"his.csv_verbatim": verbatim})
    texts = {"ksm_s": "=1+1", "ksm_a": "- osa", "ksm_m": "+48", "ksm_pac_imie": "@x"}

    export(hub, "his-csv", **texts)

    row = read_csv(inbox / f"{STEM}.csv")
    assert {name: row[name] for name in texts} == {n: guard + text for n, text in texts.items()}
    assert row["ksm_bol"] == "-1"
    assert (inbox / f"{STEM}.csv").read_bytes().startswith(b"topsor_uuid,ksm_uuid,ksm_s,")


def test_a_channel_that_dropbear_closes_before_its_command_is_opened_again(
    hub, request, monkeypatch
):
    server = Dropbear()
    request.addfinalizer(server.remove)
    hub.configure(server.settings(server.start().new_inbox()))
    open_session, turns = paramiko.Transport.open_session, itertools.count()

    def open_as_another_command_ends(transport, *arguments, **options):
        if next(turns) % 2:
            return open_session(transport, *arguments, **options)
        earlier = open_session(transport)
        earlier.exec_command("cat")
        channel = open_session(transport, *arguments, **options)
        earlier.shutdown_write()
        eventually(lambda: channel.closed)
        return channel

    monkeypatch.setattr(paramiko.Transport, "open_session", open_as_another_command_ends)

    assert export(hub) == []
    assert "by SCP, under a temporary name" in hub.journal()[0].detail
