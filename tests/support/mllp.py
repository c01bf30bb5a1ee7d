"""An MLLP listener on loopback that keeps what it gets, and answers as the test says."""

import socketserver
import threading
from contextlib import suppress


def ack(code, control_id, *more, modes=""):
    header = f"MSH|^~\\&|HIS||swd-hub||20250616120000||ACK^R01^ACK|H1|P|2.5{modes}"
    segments = [header, f"MSA|{code}|{control_id}", *more]
    return b"\x0b" + "\r".join(segments).encode("cp1250") + b"\r\x1c\r"


class Listener(socketserver.ThreadingTCPServer):
    """`answer(control_id)` gives the pieces to send. `None` among them hangs up."""

    daemon_threads = True

    def __init__(self, tls=None):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.tls = tls
        self.url = f"{'mllps' if tls else 'mllp'}://127.0.0.1:{self.server_address[1]}"
        self.received = []
        self.greeting = []
        self.answer = lambda control_id: [ack("AA", control_id)]
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def close(self):
        self.shutdown()
        self.server_close()


class _Handler(socketserver.BaseRequestHandler):
    def handle(self):
        tls, unread = self.server.tls, b""
        with (
            suppress(OSError),
            tls.wrap_socket(self.request, server_side=True) if tls else self.request as peer,
        ):
            self._say(peer, self.server.greeting)
            while piece := peer.recv(2**20):
                *frames, unread = (unread + piece).split(b"\x1c\r")
                for frame in frames:
                    assert frame.startswith(b"\x0b")
                    self.server.received.append(frame[1:])
                    if b"|ORU^R01" in frame:
                        self._say(peer, self.server.answer(frame.split(b"|")[9].decode()))

    def _say(self, peer, pieces):
        for piece in pieces:
            if piece is None:
                raise ConnectionAbortedError
            peer.sendall(piece)
