"""Real SSH servers on loopback. OpenSSH has one port for each kind of account."""

import glob
import os
import secrets
import shutil
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path

import psutil

from tests.support import needs
from tests.support.waiting import eventually, free_port, is_listening

_ACCOUNTS = {
    "shell": None,
    "scp-only": "{folder}/scp-only",
    "sftp-only": "internal-sftp",
    "talkative": "/bin/sh -c 'echo Welcome; eval \"$SSH_ORIGINAL_COMMAND\"'",
    "stalling": "sleep 20",
}
_SCP_ONLY = """#!/bin/sh
case "$SSH_ORIGINAL_COMMAND" in "scp -t "*|"scp -d -t "*) exec sh -c "$SSH_ORIGINAL_COMMAND";; esac
echo "only scp is allowed" >&2; exit 1
"""


def _run(*command, **options):
    return subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout


class OpenSsh:
    """It never runs as root, and makes no account: nss_wrapper shows it an invented one."""

    login = "his"

    def __init__(self, extra_config=""):
        self._sshd = needs.program("sshd", "openssh-server")
        needs.program("scp", "openssh-client")
        wrappers = glob.glob("/usr/lib/*/libnss_wrapper.so")  # noqa: PTH207
        self._wrapper = wrappers[0] if wrappers else needs.lacking("the package libnss-wrapper")
        self._uid, self._gid = (os.getuid(), os.getgid()) if os.getuid() else (65534, 65534)
        self.folder = Path(tempfile.mkdtemp(prefix="swd-hub-sshd-"))
        self.password = f"Zażółć {secrets.token_hex(8)}"
        self.ports = {account: free_port() for account in _ACCOUNTS}
        self._process = None
        self._write_files(extra_config)

    def start(self):
        environment = {
            "LD_PRELOAD": self._wrapper,
            "NSS_WRAPPER_PASSWD": str(self.folder / "passwd"),
            "NSS_WRAPPER_GROUP": str(self.folder / "group"),
        }
        as_nobody = {} if os.getuid() else {"user": self._uid, "group": self._gid}
        self._process = subprocess.Popen(self._command(), env=environment, **as_nobody)
        eventually(lambda: all(map(is_listening, self.ports.values())))
        return self

    def stop(self):
        """With its open sessions, as when a machine goes down."""
        if self._process and self._process.poll() is None:
            server = psutil.Process(self._process.pid)
            server.suspend()
            for process in (*server.children(recursive=True), server):
                with suppress(psutil.NoSuchProcess):
                    process.kill()
            self._process.wait()

    def remove(self):
        self.stop()
        shutil.rmtree(self.folder)

    def new_inbox(self, name=None):
        inbox = self.folder / "home" / (name or secrets.token_hex(4))
        inbox.mkdir()
        os.chown(inbox, self._uid, self._gid)
        return inbox

    def fingerprint(self, key="host_ed25519"):
        return _run("ssh-keygen", "-l", "-f", self.folder / f"{key}.pub").split()[1]

    def settings(self, inbox, account="shell"):
        return {
            "his.scp_path": f"scp://127.0.0.1:{self.ports[account]}{inbox}",
            "his.host_key": self.fingerprint(),
            "his.login": self.login,
            "his.password": self.password,
        }

    def authorize(self, line):
        with (self.folder / "authorized_keys").open("a") as keys:
            keys.write(line)

    def _command(self):
        return [self._sshd, "-D", "-f", self.folder / "config", "-E", self.folder / "log"]

    def _write_files(self, extra_config):
        folder = self.folder
        (folder / "home").mkdir()
        for name, kind, passphrase in (
            ("host_ed25519", "ed25519", ""),
            ("host_rsa", "rsa", ""),
            ("client", "ed25519", ""),
            ("locked_client", "ecdsa", "hasło klucza"),
        ):
            size = ["-b", "2048"] if kind == "rsa" else []
            _run("ssh-keygen", "-q", "-t", kind, *size, "-N", passphrase, "-f", folder / name)
        keys = [(folder / f"{name}.pub").read_text() for name in ("client", "locked_client")]
        hashed = _run("openssl", "passwd", "-6", "-stdin", input=self.password).strip()
        forced = [
            f"Match LocalPort {self.ports[account]}\n  ForceCommand {command.format(folder=folder)}"
            for account, command in _ACCOUNTS.items()
            if command
        ]
        config = [
            extra_config,
            *(f"ListenAddress 127.0.0.1:{port}" for port in self.ports.values()),
            f"HostKey {folder}/host_ed25519\nHostKey {folder}/host_rsa",
            f"AuthorizedKeysFile {folder}/authorized_keys",
            "PidFile none\nUsePAM no\nStrictModes no\nKbdInteractiveAuthentication no",
            "DisableForwarding yes\nMaxStartups 100\nSubsystem sftp internal-sftp",
            *forced,
        ]
        for name, text in {
            "authorized_keys": "".join(keys),
            "passwd": f"{self.login}:{hashed}:{self._uid}:{self._gid}::{folder}/home:/bin/sh\n",
            "group": f"{self.login}:x:{self._gid}:\n",
            "scp-only": _SCP_ONLY,
            "config": "\n".join(config) + "\n",
        }.items():
            (folder / name).write_text(text)
        (folder / "scp-only").chmod(0o755)
        for path in (folder, *folder.iterdir()):
            os.chown(path, self._uid, self._gid)


class Dropbear(OpenSsh):
    """The same invented account, with a shell or with one forced command."""

    def __init__(self, account="shell"):
        self._dropbear = needs.program("dropbear", "dropbear-bin")
        convert = needs.program("dropbearconvert", "dropbear-bin")
        super().__init__()
        self.ports = {account: self.ports[account]}
        for name in ("host_ed25519", "host_rsa"):
            _run(convert, "openssh", "dropbear", self.folder / name, self.folder / f"{name}.db")
        (self.folder / "home" / ".ssh").mkdir(0o700)
        shutil.copy(self.folder / "authorized_keys", self.folder / "home" / ".ssh")
        for path in self.folder.rglob("*"):
            os.chown(path, self._uid, self._gid)
            path.chmod(path.stat().st_mode & 0o755)

    def _command(self):
        ((account, port),) = self.ports.items()
        forced = ["-c", _ACCOUNTS[account].format(folder=self.folder)] if _ACCOUNTS[account] else []
        keys = ["-r", self.folder / "host_ed25519.db", "-r", self.folder / "host_rsa.db"]
        listening = ["-p", f"127.0.0.1:{port}", "-P", self.folder / "pid"]
        return [self._dropbear, "-F", "-E", "-j", "-k", *listening, *keys, *forced]
