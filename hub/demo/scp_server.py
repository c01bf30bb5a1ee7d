"""An SSH server that takes files by SCP into one folder. It runs no shell: it imitates one."""

import posixpath
import queue
import shlex
import socket
import socketserver
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import paramiko
from paramiko.common import AUTH_FAILED, AUTH_SUCCESSFUL, OPEN_SUCCEEDED


class ScpServer(socketserver.ThreadingTCPServer):
    daemon_threads = True

    def __init__(
        self, folder: Path, login: str, password: str, on_file: Callable[[Path], None]
    ) -> None:
        super().__init__(("127.0.0.1", 0), _Connection)
        self.host_key = paramiko.ECDSAKey.generate()
        self.folder = folder
        self.account = (login, password)
        self.on_file = on_file


class _Session(paramiko.ServerInterface):
    def __init__(self, account: tuple[str, str]) -> None:
        self._account = account
        self.commands: queue.Queue[str] = queue.Queue()

    def check_auth_password(self, username: str, password: str) -> int:
        return AUTH_SUCCESSFUL if (username, password) == self._account else AUTH_FAILED

    def check_channel_request(self, kind: str, chanid: int) -> int:
        return OPEN_SUCCEEDED

    def check_channel_exec_request(self, channel: paramiko.Channel, command: bytes) -> bool:
        self.commands.put(command.decode(errors="replace"))
        return True


class _Connection(socketserver.BaseRequestHandler):
    server: ScpServer

    def handle(self) -> None:
        self.request.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        session = _Session(self.server.account)
        with (
            paramiko.Transport(self.request) as transport,
            suppress(paramiko.SSHException, EOFError, OSError, ValueError, queue.Empty),
        ):
            transport.add_server_key(self.server.host_key)
            transport.start_server(server=session)
            # The client closes each channel. Our close could overtake our own "command accepted".
            channels: list[paramiko.Channel] = []
            while transport.is_active():
                if channel := transport.accept(1):
                    channels = [channel, *channels[:1]]
                    channel.send_exit_status(self._run(channel, session.commands.get(timeout=5)))
                    channel.shutdown_write()

    def _run(self, channel: paramiko.Channel, command: str) -> int:
        match shlex.split(command):
            case ["scp", *_, "-t", target]:
                self._receive(channel, self._inside(target))
            case ["mv", "-f", "--", draft, target]:
                self.server.on_file(self._inside(draft).replace(self._inside(target)))
            case ["rm", "-f", "--", target]:
                self._inside(target).unlink(missing_ok=True)
            case ["command", *words] if "echo" in words:  # the hub asks what this account can do
                channel.sendall(words[words.index("echo") + 1].encode())
            case _:
                return 127
        return 0

    def _receive(self, channel: paramiko.Channel, file: Path) -> None:
        stream = channel.makefile("rb")
        channel.sendall(b"\0")
        _mode, size, _name = stream.readline().split(maxsplit=2)
        channel.sendall(b"\0")
        file.write_bytes(stream.read(int(size) + 1)[:-1])
        channel.sendall(b"\0")

    def _inside(self, path: str) -> Path:
        return self.server.folder / posixpath.basename(path)
