"""A stand-in for Asterisk's manager interface, after the actions and events in its manual."""

import socketserver
import threading
from contextlib import suppress
from itertools import takewhile

_ANSWERED, _RANG_OUT = 4, 3


class Asterisk(socketserver.ThreadingTCPServer):
    daemon_threads = True

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Session)
        self.originated, self.sessions, self.answering, self.may_originate = [], [], set(), True
        self.settings = {
            "phone.url": f"ami://127.0.0.1:{self.server_address[1]}",
            "phone.login": "hub",
            "phone.password": "sekret",
        }
        threading.Thread(target=self.serve_forever, args=(0.05,), daemon=True).start()

    def raise_event(self, name, **headers):
        self.sessions[-1].send(Event=name, Privilege="call,all", **headers)

    def drop_connections(self):
        while self.sessions:
            with suppress(OSError):
                self.sessions.pop().connection.shutdown(2)

    def close(self):
        self.shutdown()
        self.drop_connections()
        self.server_close()


class _Session(socketserver.StreamRequestHandler):
    def send(self, **headers):
        packet = "".join(f"{name}: {value}\r\n" for name, value in headers.items()) + "\r\n"
        for part in (packet[:9], packet[9:]):  # TCP may split a packet anywhere
            self.wfile.write(part.encode())

    def handle(self):
        with suppress(OSError):
            self.wfile.write(b"Asterisk Call Manager/9.0.0\r\n")
            while lines := list(takewhile(lambda line: line != b"\r\n", self.rfile)):
                assert all(line.endswith(b"\r\n") for line in lines)
                self._act(dict(line.decode()[:-2].split(": ", 1) for line in lines))

    def _act(self, action):
        echo = {"ActionID": action["ActionID"]} if "ActionID" in action else {}
        if action["Action"] == "Login" and action["Secret"] == "sekret":
            self.send(Response="Success", **echo, Message="Authentication accepted")
            self.send(Event="FullyBooted", Privilege="system,all", Status="Fully Booted")
            self.server.sessions.append(self)
        elif self not in self.server.sessions:
            self.send(Response="Error", **echo, Message="Authentication failed")
        elif action["Action"] == "Ping":
            self.send(Response="Success", **echo, Ping="Pong")
        elif action["Action"] == "Originate" and not self.server.may_originate:
            self.send(Response="Error", **echo, Message="Permission denied")
        elif action["Action"] == "Originate":
            self.server.originated.append(action)
            self.send(Response="Success", **echo, Message="Originate successfully queued")
            is_answered = action["Channel"] in self.server.answering
            self.send(
                Event="OriginateResponse",
                **echo,
                Response="Success" if is_answered else "Failure",
                Channel=action["Channel"],
                Reason=_ANSWERED if is_answered else _RANG_OUT,
            )
