"""A request whose body is limited before it is buffered. Twisted's own takes any size."""

import io
from collections.abc import Callable
from dataclasses import dataclass, field
from email.message import EmailMessage
from http import HTTPStatus
from typing import Any

from twisted.internet import reactor
from twisted.web import server

_SECONDS_TO_READ_A_REFUSAL = 5


@dataclass(frozen=True)
class Reply:
    status: int
    content_type: str
    body: bytes
    headers: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class BodyLimit:
    size: int
    #: Makes the refusal, in the form that the route's callers expect.
    refuse: Callable[["HubRequest", str], Reply]


class HubRequest(server.Request):
    _refused = False
    _received = 0

    def gotLength(self, length: int | None) -> None:
        # Twisted tells a request its path only once the body is in.
        channel: Any = self.channel
        self._limit: BodyLimit = channel.site.limit_for(channel._path.partition(b"?")[0])
        # Not a temporary file: a card must not be left on a disk that nobody guards.
        self.content = io.BytesIO()
        if length is not None and length > self._limit.size:
            self._refuse()

    def handleContentChunk(self, data: bytes) -> None:
        self._received += len(data)
        if self._received > self._limit.size and not self._refused:
            self._refuse()
        if not self._refused:
            assert self.content
            self.content.write(data)

    def requestReceived(self, command: bytes, path: bytes, version: bytes) -> None:
        if self._refused:
            self.loseConnection()
        else:
            super().requestReceived(command, path, version)  # type: ignore[no-untyped-call]

    @property
    def body(self) -> bytes:
        assert isinstance(self.content, io.BytesIO)
        return self.content.getvalue()

    @property
    def charset(self) -> str | None:
        declared = self.header("Content-Type") or ""
        if "charset" not in declared.lower():
            return None
        if "utf-8" in declared.lower():
            return "utf-8"
        parsed = EmailMessage()
        parsed["Content-Type"] = declared
        return parsed.get_content_charset()

    @property
    def address(self) -> str:
        return str(getattr(self.getClientAddress(), "host", ""))

    @property
    def is_abandoned(self) -> bool:
        return bool(self._disconnected)

    def header(self, name: str) -> str | None:
        value = self.getHeader(name.encode())
        return None if value is None else value.decode("latin-1")

    @property
    def token(self) -> str | None:
        """From the Authorization header: a Bearer token, or the Basic password."""
        scheme, _, credentials = (self.header("Authorization") or "").partition(" ")
        if scheme.lower() == "bearer":
            return credentials.strip()
        return self.getPassword().decode("latin-1") or None

    def answer(self, reply: Reply) -> bytes:
        """Sets the status and headers, and returns the body for Twisted to write."""
        self.setResponseCode(reply.status)
        self.setHeader(b"Content-Type", reply.content_type.encode())
        self.setHeader(b"Content-Length", b"%d" % len(reply.body))
        for name, value in reply.headers.items():
            self.setHeader(name.encode(), value.encode())
        return reply.body

    def send(self, reply: Reply) -> None:
        if not self.is_abandoned:
            self.write(self.answer(reply))
            self.finish()

    def _refuse(self) -> None:
        self._refused = True
        self.content = io.BytesIO()
        self.requestHeaders.removeHeader(b"Expect")  # or Twisted would invite the body
        size = self._limit.size
        limit = f"{size // 2**20} MiB" if size >= 2**20 else f"{size // 2**10} KiB"
        reply = self._limit.refuse(self, f"The message is too large: the limit is {limit}.")
        head = (
            f"HTTP/1.1 {reply.status} {HTTPStatus(reply.status).phrase}\r\n"
            f"Content-Type: {reply.content_type}\r\nContent-Length: {len(reply.body)}\r\n"
            "Connection: close\r\n\r\n"
        )
        transport: Any = self.transport
        transport.write(head.encode() + reply.body)
        # Most clients read only once they have sent it all. Closing now would reset the connection
        # under them, so the rest is read and thrown away, for a while.
        clock: Any = reactor
        clock.callLater(_SECONDS_TO_READ_A_REFUSAL, transport.abortConnection)
