"""The kinds of account that hospitals give out, and how each makes a file appear whole."""

import io
import posixpath
import shlex
from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple, TypeVar

import paramiko
from scp import SCPClient, SCPException

from exporters.phrases import Ssh
from exporters.protocol import TryLater, Unreachable
from mappings.phrases import Phrase

T = TypeVar("T")

_MARK = "swd-hub-has-a-shell"
_MOST_OUTPUT = 4096


class Account(ABC):
    description: Phrase

    def __init__(self, transport: paramiko.Transport) -> None:
        self._transport = transport

    @abstractmethod
    def put(self, path: str, content: bytes) -> None: ...

    @abstractmethod
    def try_folder(self, folder: str) -> Phrase:
        """Proves as much about the folder as this account can without leaving a file in it."""


def discover(transport: paramiko.Transport) -> Account:
    probe = _run(
        transport, f"command -v mv >/dev/null && echo {_MARK} && command -v scp >/dev/null"
    )
    if probe.status == 0 and probe.output == _MARK:
        return ScpThenRename(transport)
    with suppress(paramiko.SSHException, paramiko.SFTPError, EOFError, OSError):
        return Sftp(transport)
    return ShellOnly(transport) if _MARK in probe.output.splitlines() else ScpOnly(transport)


class ShellOnly(Account):
    """For a shell that has no scp, or whose login script prints text, which breaks SCP."""

    description = Ssh.BY_SHELL()

    def put(self, path: str, content: bytes) -> None:
        draft = _draft_of(path)
        self._upload(draft, content)
        self._must(f"mv -f -- {shlex.quote(draft)} {shlex.quote(path)}", path)

    def try_folder(self, folder: str) -> Phrase:
        draft = _draft_of(f"{folder}/swd-hub-test")
        self._upload(draft, b"")
        self._must(f"rm -f -- {shlex.quote(draft)}", draft)
        return Ssh.WRITABLE()

    def _upload(self, path: str, content: bytes) -> None:
        self._must(f"cat > {shlex.quote(path)}", path, content)

    def _must(self, command: str, path: str, standard_input: bytes = b"") -> None:
        result = _run(self._transport, command, standard_input)
        if result.status == -1:
            raise EOFError
        if result.status != 0:
            raise _refusal(path, result.errors or Ssh.EXIT_STATUS(status=result.status))


class ScpThenRename(ShellOnly):
    description = Ssh.BY_SCP()

    def _upload(self, path: str, content: bytes) -> None:
        _scp(self._transport, path, content)


class ScpOnly(Account):
    description = Ssh.BY_SCP_ONLY()

    def put(self, path: str, content: bytes) -> None:
        _scp(self._transport, path, content)

    def try_folder(self, folder: str) -> Phrase:
        # Nothing could be removed again, so only ask: with -d, scp insists on a directory.
        result = _run(self._transport, f"scp -d -t {shlex.quote(folder or '/')}")
        if not result.output.startswith("\0"):
            raise _refusal(f"{folder}/", result.output.strip("\1\2") or result.errors)
        return Ssh.EXISTS()


class Sftp(Account):
    description = Ssh.BY_SFTP()

    def __init__(self, transport: paramiko.Transport) -> None:
        super().__init__(transport)
        client = paramiko.SFTPClient.from_transport(transport)
        if client is None:
            raise paramiko.SFTPError
        self._client = client

    def put(self, path: str, content: bytes) -> None:
        draft = _draft_of(path)
        try:
            self._client.putfo(io.BytesIO(content), draft)
            self._rename(draft, path)
        except OSError as error:
            if not self._transport.is_active():
                raise
            raise _refusal(path, error.strerror or str(error)) from None

    def try_folder(self, folder: str) -> Phrase:
        draft = _draft_of(f"{folder}/swd-hub-test")
        try:
            self._client.putfo(io.BytesIO(b""), draft)
            self._client.remove(draft)
        except OSError as error:
            raise _refusal(draft, error.strerror or str(error)) from None
        return Ssh.WRITABLE()

    def _rename(self, draft: str, path: str) -> None:
        try:
            self._client.posix_rename(draft, path)
        except OSError:
            # Without OpenSSH's extension the target must not exist. If it does, it is this very
            # file from an attempt that was cut off.
            with suppress(OSError):
                self._client.remove(path)
            self._client.rename(draft, path)


class _Result(NamedTuple):
    status: int
    output: str
    errors: str


def _run(transport: paramiko.Transport, command: str, standard_input: bytes = b"") -> _Result:
    def start() -> paramiko.Channel:
        channel = transport.open_session()
        channel.exec_command(command)
        return channel

    try:
        channel = _insisting(transport, start)
    except paramiko.SSHException:
        if not transport.is_active():
            raise
        return _Result(-1, "", Ssh.NO_COMMANDS())
    with channel:
        with suppress(OSError):  # a command that failed has stopped reading, and says why below
            channel.sendall(standard_input)
        channel.shutdown_write()
        output = channel.makefile("rb").read(_MOST_OUTPUT).decode(errors="replace")
        errors = channel.makefile_stderr("rb").read(_MOST_OUTPUT).decode(errors="replace")
        return _Result(channel.recv_exit_status(), output.strip(), errors.strip())


def _scp(transport: paramiko.Transport, path: str, content: bytes) -> None:
    # The target is the file and not its folder: scp would turn a missing folder into a file.
    def copy() -> None:
        SCPClient(transport, buff_size=2**18, socket_timeout=None).putfo(io.BytesIO(content), path)

    try:
        _insisting(transport, copy)
    except SCPException as error:
        if not transport.is_active():
            raise EOFError from None
        reason = str(error.args[0])
        if reason.startswith(("Invalid response", "No response")):
            reason = Ssh.NO_TRANSFER()
        raise _refusal(path, reason) from None


def _insisting(transport: paramiko.Transport, start: Callable[[], T]) -> T:
    """When an earlier command ends, Dropbear closes any channel that has no command yet."""
    for _ in range(2):
        try:
            return start()
        except paramiko.SSHException:
            if not transport.is_active():
                raise
    return start()


def _draft_of(path: str) -> str:
    """Hidden, and with an ending that no reader collects. A retry overwrites it."""
    folder, name = posixpath.split(path)
    return posixpath.join(folder, f".{name}.part")


def _refusal(path: str, reason: str) -> Unreachable | TryLater:
    is_ours = isinstance(reason, Phrase)
    cause = reason if is_ours else " ".join(reason.split()).rpartition(": ")[2].rstrip(".")
    # A full disk or a quota may still have room for a smaller card.
    is_about_size = any(word in cause.lower() for word in ("space", "quota", "large"))
    failure = TryLater if is_about_size else Unreachable
    return failure(Ssh.CANNOT_WRITE(folder=posixpath.dirname(path), cause=cause), reason)
