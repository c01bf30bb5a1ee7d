"""Sends a card, and believes only an acknowledgement of that very message."""

import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, suppress
from datetime import datetime

from exporters.hl7 import message, settings
from exporters.hl7.acknowledgement import Acknowledgement, read_acknowledgement
from exporters.hl7.mllp import Connection
from exporters.hl7.phrases import Hl7Export
from exporters.protocol import Exporter, OutgoingCard, Receipt, Rejected, TryLater, Unreachable
from mappings.phrases import Phrase, as_phrase, joined
from mappings.times import WARSAW

#: For a receiver to say more, when it need not say anything.
_LINGER_SECONDS = 0.5
#: MLLP release 2 says this of the frame, before the acknowledgement comes.
_FRAME_RECEIVED = b"\x06"
_PARTIES = (settings.APPLICATION, settings.FACILITY, settings.SENDER)


class HisHl7(Exporter):
    """Each card has a connection of its own.

    Many listeners serve one at a time, so a kept one would shut out the hub's other senders. It
    could also hold a late answer to an earlier attempt, which has the same control id.
    """

    title = "HL7"
    settings = (
        settings.URL,
        *_PARTIES,
        settings.CHARSET,
        settings.SPELL_OUT,
        settings.ACK,
        settings.ACK_SECONDS,
        *settings.TLS,
    )

    def __init__(self, config: Mapping[str, str]) -> None:
        super().__init__(config)
        self.require(settings.URL.name)
        self._charset, self._mode = config[settings.CHARSET.name], config[settings.ACK.name]
        self._seconds = int(config[settings.ACK_SECONDS.name])
        for party in _PARTIES:
            if message.lacking(config[party.name], self._charset):
                raise Unreachable(Hl7Export.SETTING_LACKS(name=party.name, charset=self._charset))
        self._connection = Connection(config)
        self._server = self._connection.server

    def send(self, card: OutgoingCard) -> Receipt:
        warning = self._check_characters(card)
        content = message.encoded(message.oru_r01(card, self.config), self._charset)
        with closing(self._connection):
            self._connection.open()
            receipt = self._exchange(content, message.control_id(card))
        return Receipt(joined([as_phrase(receipt.note), warning]), receipt.answer)

    def check(self, field_names: Sequence[str]) -> Iterator[str]:
        connection = self._connection
        with closing(connection):
            connection.open()
            try:
                connection.read(time.monotonic() + _LINGER_SECONDS)
            except TimeoutError:
                pass  # a listener speaks only when spoken to
            except OSError:
                hung_up = Hl7Export.HUNG_UP(server=self._server)
                raise Unreachable(joined([hung_up, connection.hint()])) from None
        connected = Hl7Export.SECURED if connection.is_secure else Hl7Export.CONNECTED
        yield connected(server=self._server)
        yield Hl7Export.UNTRIED()

    def close(self) -> None:
        self._connection.cut_off()

    def _check_characters(self, card: OutgoingCard) -> Phrase | None:
        lacking = {
            name: characters
            for name, value in card.standard_fields.items()
            if (characters := message.lacking(str(value), self._charset))
        }
        if not lacking:
            return None
        names = ", ".join(lacking)
        if self.config[settings.SPELL_OUT.name] == "true":
            return Hl7Export.SPELT_OUT(charset=self._charset, names=names)
        # The characters may spell a name, so they stay out of the message, which is logged.
        listed = "\n".join(f"{name}: {' '.join(found)}" for name, found in lacking.items())
        raise Rejected(Hl7Export.LACKS(charset=self._charset, names=names), listed)

    def _exchange(self, content: bytes, control_id: str) -> Receipt:
        heard: list[str] = []
        so_far: Phrase | None = None
        committed: Receipt | None = None
        try:
            self._connection.write(content, self._seconds)
            until = time.monotonic() + self._seconds
            while True:
                ack = self._next(until, heard)
                if ack.answers not in (control_id, ""):
                    so_far = so_far or Hl7Export.ANOTHERS()
                    continue
                if ack.code.startswith("A") and ack.wants_an_answer and self._mode == "application":
                    self._confirm(ack, control_id)
                receipt = self._judge(ack, "\n".join(heard))
                if ack.code == "AA":
                    return receipt
                if self._mode == "application":
                    so_far = Hl7Export.ONLY_COMMITTED()
                elif committed is None:
                    # A receiver that sends CA unasked may follow it with its application's refusal.
                    committed = receipt
                    until = time.monotonic() + (_LINGER_SECONDS if self._mode == "original" else 0)
        except OSError as error:
            if committed:
                return committed
            if isinstance(error, TimeoutError):
                failure = Hl7Export.SILENT(server=self._server, seconds=self._seconds)
            else:
                failure = Hl7Export.BROKE(server=self._server)
                so_far = so_far or self._connection.hint()
            raise TryLater(joined([failure, so_far]), "\n".join(heard)) from None

    def _next(self, until: float, heard: list[str]) -> Acknowledgement:
        while (frame := self._connection.read(until)) == _FRAME_RECEIVED:
            pass
        try:
            text = frame.decode()
        except UnicodeDecodeError:
            charset = "windows-1250" if self._charset == "utf-8" else self._charset
            text = frame.decode(charset, "replace")
        heard[:] = [*heard[-3:], text.replace("\r", "\n").strip()]
        if ack := read_acknowledgement(text):
            return ack
        raise TryLater(Hl7Export.NOT_AN_ACK(server=self._server), "\n".join(heard))

    def _judge(self, ack: Acknowledgement, answer: str) -> Receipt:
        said = {"server": self._server, "code": ack.code}
        if not ack.is_positive:
            # One with no control id counts too: it could not read the only message that it got.
            if ack.is_for_now:
                raise TryLater(Hl7Export.BUSY(**said), answer)
            raise Rejected(Hl7Export.REFUSED(**said), answer)
        if not ack.answers:
            raise Rejected(Hl7Export.NAMELESS(**said), answer)
        if ack.severities & {"E", "F"}:
            raise Rejected(Hl7Export.CONTRADICTS(**said), answer)
        warning = Hl7Export.WARNED() if ack.errors or "W" in ack.severities else None
        return Receipt(
            joined([Hl7Export.ACCEPTED(**said, control_id=ack.answers), warning]), answer
        )

    def _confirm(self, ack: Acknowledgement, control_id: str) -> None:
        reply = message.commit_accept(self.config, control_id, ack.control_id, datetime.now(WARSAW))
        with suppress(OSError):  # its verdict stands whether or not it hears this
            self._connection.write(message.encoded(reply, self._charset), self._seconds)
