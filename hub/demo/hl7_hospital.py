"""A simulated hospital that takes HL7 over MLLP on loopback, and saves each message as a file."""

import re
import secrets
import socketserver
import threading
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from exporters.hl7.mllp import END, START
from hub.demo.narrator import Narrator
from mappings.times import WARSAW


class Hl7Hospital(socketserver.ThreadingTCPServer):
    daemon_threads = True

    def __init__(self, folder: Path, narrator: Narrator) -> None:
        super().__init__(("127.0.0.1", 0), _Connection)
        folder.mkdir(parents=True, exist_ok=True)
        self._folder, self._narrator = folder, narrator
        self.settings = {
            "his.hl7_url": f"mllp://127.0.0.1:{self.server_address[1]}",
            "his.hl7_application": "HIS",
        }
        threading.Thread(target=self.serve_forever, args=(0.1,), daemon=True).start()

    def close(self) -> None:
        self.shutdown()
        self.server_close()

    def take(self, message: bytes) -> bytes:
        """Gives the acknowledgement. A repeat replaces its own file."""
        header = message.partition(b"\r")[0].decode("latin-1").split("|")
        if header[0] != "MSH" or len(header) < 10 or not header[9]:
            return _acknowledgement("AR", "", "100^Segment sequence error")
        control_id = header[9]
        file = self._folder / (re.sub(r"[^\w-]", "_", control_id) + ".hl7")
        draft = file.with_suffix(f".{secrets.token_hex(4)}.part")
        try:
            draft.write_bytes(message)
            draft.replace(file)
        except OSError:
            return _acknowledgement("AR", control_id, "207^Application internal error")
        self._narrator.tell("Hospital", f"The card is delivered by HL7: {file}")
        return _acknowledgement("AA", control_id)


class _Connection(socketserver.BaseRequestHandler):
    server: Hl7Hospital

    def handle(self) -> None:
        unread = b""
        with suppress(OSError):
            while piece := self.request.recv(2**20):
                *frames, unread = (unread + piece).split(END)
                for frame in frames:
                    answer = self.server.take(frame.rpartition(START)[2])
                    self.request.sendall(START + answer + END + b"\r")


def _acknowledgement(code: str, control_id: str, error: str = "") -> bytes:
    now, own_id = datetime.now(WARSAW), secrets.token_hex(8)
    header = f"MSH|^~\\&|HIS||swd-hub||{now:%Y%m%d%H%M%S%z}||ACK^R01^ACK|{own_id}|P|2.5\r"
    report = error and f"ERR|||{error}^HL70357|E\r"
    return f"{header}MSA|{code}|{control_id}\r{report}".encode("latin-1")
