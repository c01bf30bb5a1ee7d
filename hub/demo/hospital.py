"""A simulated hospital and data warehouse: SSH, HTTP and mail servers, on loopback."""

import base64
import json
import re
import secrets
import socketserver
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from hub.demo.mailbox import Mailbox
from hub.demo.narrator import Narrator
from hub.demo.scp_server import ScpServer

_LOGIN = "demo"
_RECEIVERS = {
    "/drugs": ("Warehouse", "The list of drugs", ".drugs"),
    "/sor": ("Hospital", "The medical card", ".sor"),
}


class Hospital:
    def __init__(self, folder: Path, narrator: Narrator) -> None:
        password = secrets.token_hex(12)
        for part in ("his", "warehouse", "mail"):
            (folder / part).mkdir(parents=True, exist_ok=True)
        ssh = ScpServer(
            folder / "his",
            _LOGIN,
            password,
            lambda file: narrator.tell("Hospital", f"The card is delivered by SCP: {file}"),
        )
        web = _Warehouse(folder / "warehouse", password, narrator)
        mailbox = Mailbox(folder / "mail", narrator)
        self._servers: list[socketserver.TCPServer] = [ssh, web, mailbox]
        for server in self._servers:
            threading.Thread(target=server.serve_forever, args=(0.1,), daemon=True).start()
        self.settings = {
            "his.scp_path": f"scp://127.0.0.1:{ssh.server_address[1]}/his",
            "his.host_key": ssh.host_key.fingerprint,
            "his.login": _LOGIN,
            "his.password": password,
            "warehouse.rest_url": f"http://127.0.0.1:{web.server_address[1]}/ksm",
            "warehouse.login": _LOGIN,
            "warehouse.password": password,
            "warehouse.drugs_url": f"http://127.0.0.1:{web.server_address[1]}/drugs",
            "sor.rest_url": f"http://127.0.0.1:{web.server_address[1]}/sor",
            "sor.login": _LOGIN,
            "sor.password": password,
            "mail.url": f"smtp+plain://127.0.0.1:{mailbox.server_address[1]}",
            "mail.sender": "demo@example.invalid",
        }

    def close(self) -> None:
        for server in self._servers:
            server.shutdown()
            server.server_close()


class _Warehouse(ThreadingHTTPServer):
    def __init__(self, folder: Path, password: str, narrator: Narrator) -> None:
        super().__init__(("127.0.0.1", 0), _WarehouseCall)
        self.folder = folder
        self.narrator = narrator
        self.authorization = "Basic " + base64.b64encode(f"{_LOGIN}:{password}".encode()).decode()


class _WarehouseCall(BaseHTTPRequestHandler):
    server: _Warehouse

    def do_GET(self) -> None:
        self._answer(405 if self._is_known() else 401)

    def do_POST(self) -> None:
        if not self._is_known():
            self._answer(401)
            return
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        name = re.sub(r"[^\w.-]", "_", self.headers.get("Idempotency-Key", "card"))
        who, what, mark = _RECEIVERS.get(self.path, ("Warehouse", "The card", ""))
        file = self.server.folder / f"{name}{mark}.json"
        draft = file.with_suffix(".part")
        draft.write_bytes(body)
        draft.replace(file)
        self.server.narrator.tell(who, f"{what} is delivered by REST: {file}")
        self._answer(201)

    def log_message(self, format: str, *args: object) -> None:  # noqa: A002
        """The narrator speaks for it."""

    def _is_known(self) -> bool:
        return self.headers.get("Authorization") == self.server.authorization

    def _answer(self, status: int) -> None:
        body = json.dumps({"stored": status == 201}).encode()
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)
