"""Just enough of a mail server to take the demo's letters."""

import secrets
import socketserver
from itertools import takewhile
from pathlib import Path

from hub.demo.narrator import Narrator


class Mailbox(socketserver.ThreadingTCPServer):
    daemon_threads = True

    def __init__(self, folder: Path, narrator: Narrator) -> None:
        super().__init__(("127.0.0.1", 0), _Conversation)
        self.folder = folder
        self.narrator = narrator


class _Conversation(socketserver.StreamRequestHandler):
    server: Mailbox

    def handle(self) -> None:
        self.wfile.write(b"220 demo\r\n")
        for command in self.rfile:
            if command.upper().startswith(b"DATA"):
                self.wfile.write(b"354 go on\r\n")
                lines = takewhile(lambda line: line != b".\r\n", self.rfile)
                file = self.server.folder / f"{secrets.token_hex(4)}.eml"
                file.write_bytes(b"".join(line.removeprefix(b".") for line in lines))
                self.server.narrator.tell("Hospital", f"A letter is delivered by SMTP: {file}")
            self.wfile.write(b"250 ok\r\n")
