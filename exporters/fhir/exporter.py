"""Sends a card as one transaction, after reading what the server has of it."""

from collections.abc import Iterator, Mapping, Sequence

from exporters.coding import Facts
from exporters.fhir import resources, settings
from exporters.fhir.phrases import FhirExport
from exporters.fhir.server import Server
from exporters.fhir.transaction import Transaction
from exporters.protocol import Exporter, OutgoingCard, Receipt, Unreachable
from exporters.settings import HIS_ACCOUNT, tls
from mappings.phrases import as_phrase, joined
from mappings.text import quoted

_KINDS = ("Patient", "Encounter", "Observation", "DocumentReference")


class HisFhir(Exporter):
    title = "FHIR"
    settings = (settings.URL, settings.SYSTEM, settings.TOKEN, *HIS_ACCOUNT, *tls("his"))

    def __init__(self, config: Mapping[str, str]) -> None:
        super().__init__(config)
        self._server = Server(config)
        self._system = self.require(settings.SYSTEM.name)

    def send(self, card: OutgoingCard) -> Receipt:
        transaction = Transaction(Facts(card), self._system)
        found = self._server.read(transaction.questions())
        receipt = self._server.write(transaction.entries(found))
        return Receipt(joined([as_phrase(receipt.note), *transaction.warnings]), receipt.answer)

    def check(self, field_names: Sequence[str]) -> Iterator[str]:
        server, statement = self._server.name, self._server.capabilities()
        version = str(statement.get("fhirVersion", ""))
        if not version.startswith(("4.0", "4.3")):  # R4B left these resources as they were
            raise Unreachable(FhirExport.OTHER_VERSION(server=server, version=quoted(version)))
        yield FhirExport.CONNECTED(server=server, version=version[:5])
        offers = statement.get("rest", [])
        kinds = {each.get("type"): each for rest in offers for each in rest.get("resource", [])}
        deeds = {each.get("code") for rest in offers for each in rest.get("interaction", [])}
        needed = ("batch", "transaction", *_KINDS)
        if lacking := [name for name in needed if name not in deeds and name not in kinds]:
            yield FhirExport.NOT_DECLARED(names=", ".join(lacking))
        if fixed := [name for name in _KINDS if kinds.get(name, {}).get("updateCreate") is False]:
            yield FhirExport.NO_OWN_IDS(names=", ".join(fixed))
        # Most servers show their capabilities to anyone, so that proved nothing of the login.
        self._server.read([resources.address(kind, self._system, "nobody") for kind in _KINDS])
        yield FhirExport.LOGGED_IN()

    def close(self) -> None:
        self._server.close()
