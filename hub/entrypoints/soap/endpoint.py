"""From the bytes of a call to the bytes of its reply. It blocks, so it runs in a worker thread."""

from dataclasses import dataclass, replace

from hub.core import catalogue
from hub.core.journal import IncomingCall
from hub.entrypoints.http.incoming import Failure, IncomingCalls
from hub.entrypoints.http.pools import Overloaded
from hub.entrypoints.http.posted import Posted
from hub.entrypoints.http.request import Reply
from hub.entrypoints.soap import protocol
from hub.entrypoints.soap.exchange import Exchange
from hub.entrypoints.soap.service import Operation, SoapService
from hub.entrypoints.soap.services import SERVICES
from mappings.attachments import BadPackage, unwrap
from mappings.errors import Code, Refusal, Unreadable
from mappings.phrases import Phrases, joined
from mappings.repair import Message, Repair, vocabulary
from mappings.repair.message import unknown_operation
from mappings.text import present

CHALLENGE = {"WWW-Authenticate": 'Basic realm="swd-hub"'}


class SoapRoute(Phrases):
    CARD_FILE = "This is a card file, with no SOAP Envelope. Post it to /api/ksm."
    ELSEWHERE = "Unknown operation here: {operation} is served at /ws/{service}."
    OTHER_ACTION = "the SOAPAction names {action}, but the Body's {operation} was read"


@dataclass(frozen=True)
class Answer:
    reply: Reply
    #: Seconds for which the caller would rather wait for news than get this reply.
    patience: float = 0


def refusal_reply(refusal: Refusal) -> Reply:
    return _fault_reply(Failure(refusal.code, refusal.phrase, not isinstance(refusal, Overloaded)))


def _fault_reply(failure: Failure) -> Reply:
    body = protocol.fault(failure.code, failure.message, is_callers_fault=failure.is_callers_fault)
    # A JAX-WS client reads a fault's text only from a 500, so oversize too is one.
    status = {Code.BUSY: 503, Code.TOO_MANY_FAILURES: 429}.get(failure.code, 500)
    return Reply(status, protocol.CONTENT_TYPE, body)


class Endpoint:
    def __init__(self, incoming: IncomingCalls, service: SoapService) -> None:
        self.incoming = incoming
        self.hub = incoming.hub
        self.service = service
        self._is_token_in_header = all("token" not in o.takes for o in service.operations.values())

    def answer(self, call: IncomingCall, posted: Posted | None = None) -> Answer:
        posted = posted or Posted(call.body)
        try:
            return self._serve(call, posted)
        except Exception as error:
            failure = self.incoming.explain(call, posted.explain(error))
        reply = _fault_reply(failure)
        if self._is_token_in_header and failure.code == Code.MISSING_TOKEN:
            # Java and .NET send a Basic password only when they are asked for it.
            reply = Reply(401, reply.content_type, reply.body, CHALLENGE)
        return Answer(reply)

    def _serve(self, call: IncomingCall, posted: Posted) -> Answer:
        call.is_routine = False  # a long poll comes through here again
        if self._is_token_in_header:  # then no stranger's 32 MiB need be read
            self.incoming.authenticate(call, [self.service.role])
        message = self._read(call, posted)
        call.operation, call.repairs = message.name, message.repairs
        operation = self._operation(message)
        if not self._is_token_in_header:
            call.token = present(message.payload.findtext("token"))
            self.incoming.authenticate(call, operation.roles)
        if message.repairs:
            with self.hub.reading() as work:
                if work.settings[catalogue.SOAP_STRICT]:
                    message.refuse_if_repaired()
        if not operation.is_poll and posted.action in vocabulary.operations().keys() - {
            message.name
        }:
            what = SoapRoute.OTHER_ACTION(action=posted.action, operation=message.name)
            message = replace(message, repairs=(*message.repairs, Repair(1, what, True)))
            call.repairs = message.repairs

        hub = self.hub.of(call.unit)
        exchange = Exchange(hub, call, message, hub.clock(), warnings=message.warnings)
        body = self.service.serve(exchange)
        if operation.is_poll and exchange.outcome[0] == "ok":
            if message.warnings:  # what was not read is kept, even of a poll
                call.record_failure(self.hub, "ok", joined(message.warnings))
            else:
                call.is_routine = True
        return Answer(Reply(200, protocol.CONTENT_TYPE, body), exchange.patience)

    def _read(self, call: IncomingCall, posted: Posted) -> Message:
        try:
            unwrapped = unwrap(posted.body, posted.content_type)
        except BadPackage as error:
            call.body = error.root
            raise
        call.body, call.charset = unwrapped.body, unwrapped.charset
        return unwrapped.read(self.service.operations)

    def _operation(self, message: Message) -> Operation:
        if not message.is_soap:
            raise Unreadable(SoapRoute.CARD_FILE())
        if operation := self.service.operations.get(message.name):
            return operation
        for other in SERVICES:
            if message.name in other.operations:
                where = SoapRoute.ELSEWHERE(operation=message.name, service=other.name)
                raise Unreadable(where, Code.UNKNOWN_OPERATION)
        raise unknown_operation(message.name, self.service.operations)
