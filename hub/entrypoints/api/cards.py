"""The triage card's routes."""

from collections.abc import Callable
from itertools import islice

from klein import Klein

from hub.core import Hub, catalogue
from hub.core.journal import IncomingCall
from hub.entrypoints.api.calls import JsonCalls
from hub.entrypoints.api.replies import json_reply
from hub.entrypoints.http.request import HubRequest, Reply
from hub.entrypoints.http.routes import route
from hub.usecases.access.tokens import Role
from hub.usecases.triage import intake, lookup
from mappings.card.files import TypedCard, read_cards
from mappings.errors import InvalidValue, Unreadable
from mappings.phrases import Phrases
from mappings.text import printable, read_whole_number


class CardRequest(Phrases):
    BAD_VERSION = "must be a whole number"
    ONE_CARD = "Send one card a request. For a file of many, use `swd-hub ksm send`."


class CardRoutes:
    def __init__(self, hub: Hub, calls: JsonCalls) -> None:
        self._hub = hub
        self._calls = calls

    def add_to(self, app: Klein) -> None:
        route(app, "POST", "/api/ksm", self._post_card)
        route(app, "GET", "/api/ksm/<ksm_uuid>", self._get_card)
        route(app, "POST", "/api/visits/<path:visit>/registration", self._register)

    async def _post_card(self, request: HubRequest) -> Reply:
        charset = request.charset

        def receive(hub: Hub, call: IncomingCall) -> Reply:
            receipt = intake.receive_card(hub, self._only_card(call, charset), call)
            location = f"/api/ksm/{receipt.ksm_uuid}"
            return json_reply(
                201 if receipt.is_new else 200, receipt.as_answer(), Location=location
            )

        return await self._serve(request, "card", receive)

    async def _get_card(self, request: HubRequest, ksm_uuid: str) -> Reply:
        asked = (request.args or {}).get(b"version", [b""])[0].decode("latin-1")

        def read(hub: Hub, call: IncomingCall) -> Reply:
            if asked and read_whole_number(asked) is None:
                raise InvalidValue("version", CardRequest.BAD_VERSION())
            with hub.reading() as work:
                version = lookup.find_version(work, ksm_uuid, read_whole_number(asked))
                call.subject = version.uuid
                reply = json_reply(200, lookup.describe(work, version))
            with hub.writing() as work:  # who read a patient's card is worth a row
                call.record(work, "ok")
            return reply

        return await self._serve(request, "read card", read)

    async def _register(self, request: HubRequest, visit: str) -> Reply:
        charset, visit = request.charset, printable(visit)

        def register(hub: Hub, call: IncomingCall) -> Reply:
            plan = intake.register_patient(hub, visit, self._only_card(call, charset), call)
            cards = [
                {"ksm_uuid": r.card["ksm_uuid"], "version": r.version} for r in plan.of_patient
            ]
            return json_reply(
                200, {"topsor_uuid": visit, "cards": cards, "warnings": plan.warnings}
            )

        return await self._serve(request, "registration", register)

    async def _serve(
        self, request: HubRequest, operation: str, action: Callable[[Hub, IncomingCall], Reply]
    ) -> Reply:
        def in_its_unit(call: IncomingCall) -> Reply:
            return action(self._hub.of(call.unit), call)

        pool = self._calls.pools.bulk
        return await self._calls.serve(request, "/api", operation, Role.KSM, pool, in_its_unit)

    def _only_card(self, call: IncomingCall, charset: str | None) -> TypedCard:
        with self._hub.reading() as work:
            strict = work.settings[catalogue.SOAP_STRICT]
        cards = list(islice(read_cards(call.body, charset=charset, strict=strict), 2))
        if len(cards) > 1:
            raise Unreadable(CardRequest.ONE_CARD())
        return cards[0]
