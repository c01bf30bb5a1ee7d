"""One MLLP connection, which another thread can cut off."""

import socket
import ssl
import threading
import time
from collections.abc import Mapping
from contextlib import suppress
from urllib.parse import urlsplit

from exporters.hl7 import settings
from exporters.hl7.phrases import Hl7Export
from exporters.phrases import Exporting, HttpExport, reason_of
from exporters.protocol import TryLater, Unreachable
from mappings.phrases import Phrase, joined

START, END = b"\x0b", b"\x1c"
_CONNECT_SECONDS = 10
_LONGEST_ANSWER = 64 * 2**20  # some receivers echo the message
#: What ends the frame before, and the padding that some receivers add.
_BETWEEN_FRAMES = b"\r\n\0 "


class Connection:
    def __init__(self, config: Mapping[str, str]) -> None:
        self._config = config
        self._address = urlsplit(config[settings.URL.name])
        self.server, self.is_secure = self._address.netloc, self._address.scheme == "mllps"
        self._socket: socket.socket | None = None
        self._unread = bytearray()
        self._lock = threading.Lock()
        self._is_cut = False

    def open(self) -> None:
        context = self._context() if self.is_secure else None
        try:
            plain = self._connect()
        except OSError as error:
            failure = Exporting.NO_CONNECTION(server=self.server, reason=_reason(error))
            raise Unreachable(failure) from None
        if context:
            self._secure(plain, context)

    def write(self, message: bytes, seconds: float) -> None:
        assert self._socket
        self._socket.settimeout(seconds)
        self._socket.sendall(START + message + END + b"\r")

    def read(self, until: float) -> bytes:
        """The next frame. Raises `TimeoutError` at that monotonic time, or another `OSError`."""
        assert self._socket
        searched = 0
        while True:
            if not searched:
                self._unread = self._unread.lstrip(_BETWEEN_FRAMES)
            if self._unread[:1] not in (b"", START) or len(self._unread) > _LONGEST_ANSWER:
                sample = self._unread[:2000].decode(errors="replace")
                raise TryLater(Hl7Export.NOT_MLLP(server=self.server), sample)
            if (end := self._unread.find(END, searched)) >= 0:
                frame, self._unread = self._unread[1:end], self._unread[end + 1 :]
                return bytes(frame)
            searched = len(self._unread)
            if (seconds := until - time.monotonic()) <= 0:
                raise TimeoutError
            self._socket.settimeout(seconds)
            if not (piece := self._socket.recv(2**16)):
                raise ConnectionResetError
            self._unread += piece

    def hint(self) -> Phrase:
        """For a hang-up. That is also how TLS 1.3 refuses a client's certificate."""
        return HttpExport.CHECK_CERTIFICATE(system="his") if self.is_secure else Hl7Export.TRY_TLS()

    def cut_off(self) -> None:
        """Leaves the closing to the thread that is using it."""
        with self._lock:
            self._is_cut = True
            if self._socket:
                with suppress(OSError):
                    # Past the TLS socket's own, which would go on in plain text.
                    socket.socket.shutdown(self._socket, socket.SHUT_RDWR)

    def close(self) -> None:
        with self._lock:
            if self._socket:
                self._socket.close()
            self._socket, self._unread = None, bytearray()

    def _connect(self) -> socket.socket:
        host, port = self._address.hostname, self._address.port
        failure = OSError()
        try:
            addresses = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
        except UnicodeError as error:  # an empty or overlong label
            raise OSError(str(error)) from None
        for family, kind, protocol, _, address in addresses:
            self.close()
            try:
                with self._lock:
                    self._refuse_if_cut()
                    plain = self._socket = socket.socket(family, kind, protocol)
                plain.settimeout(_CONNECT_SECONDS)
                plain.connect(address)
            except OSError as error:
                failure = error
            else:
                self._refuse_if_cut()
                return plain
        raise failure

    def _context(self) -> ssl.SSLContext:
        authority, certificate, key = (self._config[each.name] or None for each in settings.TLS)
        try:
            context = ssl.create_default_context(cafile=authority)
            if certificate:
                # Without a password, OpenSSL would ask the terminal for an encrypted key's.
                context.load_cert_chain(certificate, key, password="")
        except OSError as error:
            raise Unreachable(HttpExport.BAD_CERTIFICATE(system="his", error=str(error))) from None
        return context

    def _secure(self, plain: socket.socket, context: ssl.SSLContext) -> None:
        try:
            with self._lock:
                secure = self._socket = context.wrap_socket(
                    plain, server_hostname=self._address.hostname, do_handshake_on_connect=False
                )
            secure.do_handshake()
        except ssl.SSLCertVerificationError as error:
            reason = error.verify_message
            raise Unreachable(
                HttpExport.NOT_TRUSTED(server=self.server, reason=reason, system="his")
            ) from None
        except OSError as error:
            failed = HttpExport.TLS_FAILED(server=self.server, reason=_reason(error))
            raise Unreachable(joined([failed, self.hint()])) from None

    def _refuse_if_cut(self) -> None:
        if self._is_cut:
            raise TryLater(Hl7Export.CALLED_OFF())


def _reason(error: OSError) -> str:
    if isinstance(error, ssl.SSLError) and error.reason:
        return error.reason
    return HttpExport.TIMED_OUT() if isinstance(error, TimeoutError) else reason_of(error)
