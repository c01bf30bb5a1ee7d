"""Talks to a FHIR server, and reads its answers entry by entry."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from urllib.parse import urlsplit

from exporters.fhir import settings
from exporters.fhir.phrases import FhirExport
from exporters.fhir.resources import Json
from exporters.http.client import Answer, Client, answered, server_of
from exporters.protocol import Failure, Receipt, Rejected, TryLater, Unreachable, required
from exporters.settings import HIS_ACCOUNT
from mappings.phrases import joined

_JSON = "application/fhir+json"


class Server:
    def __init__(self, config: Mapping[str, str]) -> None:
        parts = urlsplit(required(config, settings.URL.name))
        self._base = parts._replace(path=parts.path.rstrip("/"), fragment="")
        self._url = self._base.geturl()
        self.name = server_of(self._url)
        self._headers = {"Accept": _JSON}
        if token := config[settings.TOKEN.name]:
            self._headers["Authorization"] = f"Bearer {token}"
            config = {name: v for name, v in config.items() if name != HIS_ACCOUNT.login.name}
        self._client = Client("his", config)

    def capabilities(self) -> Json:
        url = self._base._replace(path=f"{self._base.path}/metadata").geturl()
        answer = self._client.request("GET", url, headers=self._headers)
        self._require_success(answer)
        return self._resource(answer, "CapabilityStatement", Unreachable)

    def read(self, addresses: Sequence[str]) -> list[Json]:
        """Those that exist. As a batch, so that no PESEL stands in a URL."""
        requests = [{"request": {"method": "GET", "url": address}} for address in addresses]
        # Nothing of the card has left yet, so an answer that is not FHIR is the channel's fault.
        answer, entries = self._post("batch", requests, Unreachable)
        found = []
        for number, (address, entry) in enumerate(zip(addresses, entries, strict=True), 1):
            is_search = "?" in address
            if not is_search and _status(entry) in (404, 410):
                continue
            with _naming(number, len(entries), address):
                self._require_done(entry, answer)
                resource = _object(entry.get("resource"))
                if is_search and resource.get("type") == "searchset":
                    matches = (_object(each.get("resource")) for each in _list(resource, "entry"))
                    found += [each for each in matches if "id" in each]
                elif _address(resource) == address:
                    found.append(resource)
                else:
                    raise Rejected(FhirExport.UNCLEAR_ENTRY(said=answered(self._url, answer)))
        return found

    def write(self, entries: Sequence[Json]) -> Receipt:
        base = self._base._replace(query="").geturl()
        entries = [{"fullUrl": f"{base}/{each['request']['url']}", **each} for each in entries]
        answer, results = self._post("transaction", entries, Rejected)
        said = answered(self._url, answer)
        for number, (entry, result) in enumerate(zip(entries, results, strict=True), 1):
            address = entry["request"]["url"]
            with _naming(number, len(entries), address):
                self._require_done(result, answer)
                if not _is_about(result, address):
                    raise Rejected(FhirExport.UNCLEAR_ENTRY(said=said), answer.text)
        return Receipt(FhirExport.STORED(said=said, count=len(entries)), answer.text)

    def close(self) -> None:
        self._client.close()

    def _post(
        self, kind: str, entries: Sequence[Json], if_not_fhir: type[Failure]
    ) -> tuple[Answer, list[Json]]:
        bundle = {"resourceType": "Bundle", "type": kind, "entry": entries}
        headers = self._headers | {"Content-Type": f"{_JSON}; charset=utf-8"}
        body = json.dumps(bundle, ensure_ascii=False).encode()
        answer = self._client.request("POST", self._url, body, headers)
        self._require_success(answer)
        response = self._resource(answer, f"{kind}-response", if_not_fhir)
        results = _list(response, "entry")
        if len(results) != len(entries):
            said, counts = answered(self._url, answer), (len(results), len(entries))
            failure = FhirExport.NOT_EVERY_ENTRY(said=said, answered=counts[0], sent=counts[1])
            raise Rejected(failure, answer.text if kind == "transaction" else "")
        return answer, results

    def _resource(self, answer: Answer, expected: str, failure: type[Failure]) -> Json:
        with suppress(ValueError, RecursionError):
            resource = _object(json.loads(answer.content))
            kind = resource.get("resourceType")
            if expected == (resource.get("type") if kind == "Bundle" else kind):
                return resource
        said = answered(self._url, answer)
        raise failure(FhirExport.NOT_FHIR(said=said, expected=expected), answer.text)

    def _require_done(self, entry: Json, whole: Answer) -> None:
        """Only the entry's own verdict is kept, as the others may hold the hospital's records."""
        response = _object(entry.get("response"))
        verdict = Answer(_status(entry), {}, json.dumps(response, ensure_ascii=False).encode())
        if verdict.status:
            self._require_success(verdict)
        outcomes = (_object(response.get("outcome")), _object(entry.get("resource")))
        severities = [issue.get("severity") for each in outcomes for issue in _list(each, "issue")]
        # 202 promises only to look at it later.
        if verdict.status not in (200, 201, 204) or "error" in severities or "fatal" in severities:
            raise Rejected(FhirExport.UNCLEAR_ENTRY(said=answered(self._url, whole)), verdict.text)

    def _require_success(self, answer: Answer) -> None:
        if answer.status in (409, 412):
            raise TryLater(FhirExport.CONFLICT(said=answered(self._url, answer)), answer.text)
        if answer.status == 401 and "Authorization" in self._headers:
            raise Unreachable(FhirExport.BAD_TOKEN(said=answered(self._url, answer)), answer.text)
        self._client.require_success(answer, self._url)


@contextmanager
def _naming(number: int, count: int, address: str) -> Iterator[None]:
    try:
        yield
    except Failure as failure:
        entry = FhirExport.AT_ENTRY(number=number, count=count, kind=re.split("[/?]", address)[0])
        raise type(failure)(joined([failure.phrase, entry]), failure.answer) from None


def _status(entry: Json) -> int:
    found = re.match(r"\s*([1-5][0-9][0-9])\b", str(_object(entry.get("response")).get("status")))
    return int(found[1]) if found else 0


def _is_about(result: Json, address: str) -> bool:
    """A server need not say where it put a resource, but must not name another."""
    named = result["response"].get("location") or _address(_object(result.get("resource")))
    return not named or f"/{address}/" in f"/{named}/"


def _address(resource: Json) -> str:
    return f"{resource.get('resourceType')}/{resource['id']}" if "id" in resource else ""


def _object(value: object) -> Json:
    return value if isinstance(value, dict) else {}


def _list(holder: Json, name: str) -> list[Json]:
    value = holder.get(name)
    return [_object(each) for each in value] if isinstance(value, list) else []
