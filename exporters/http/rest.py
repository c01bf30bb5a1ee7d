"""A card as one JSON object in a POST."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence

from exporters.formats import as_json
from exporters.http.client import Client, server_of
from exporters.protocol import Exporter, OutgoingCard, Rejected

_KEPT_OF_AN_ANSWER = 300
#: With display_errors on, PHP reports its own crash with HTTP 200.
_PHP_CRASH = re.compile(r"(^|<b>)(PHP )?(Fatal|Parse) error(</b>)?: ", re.M)


class RestExporter(Exporter):
    #: The name of the setting that holds the address.
    url_setting: str

    def __init__(self, config: Mapping[str, str]) -> None:
        super().__init__(config)
        self._url = self.require(self.url_setting)
        self._client = Client(self.destination, config)

    def send(self, card: OutgoingCard) -> str:
        return self.post(card.fields, card.idempotency_key)

    def post(self, content: Mapping[str, object], key: str) -> str:
        headers = {"Content-Type": "application/json; charset=utf-8", "Idempotency-Key": key}
        answer = self._client.request("POST", self._url, as_json(content), headers)
        self._client.require_success(answer, self._url)
        said = f"{server_of(self._url)} answered HTTP {answer.status}"
        if answer.is_web_page:
            raise Rejected(f"{said} with an HTML page, perhaps a login page.", answer.text)
        if _reports_failure(answer.text):
            raise Rejected(f"{said}, but the answer says that it failed.", answer.text)
        return f"{said}: {' '.join(answer.text[:_KEPT_OF_AN_ANSWER].split()) or 'no text'}"

    def check(self, field_names: Sequence[str]) -> Iterator[str]:
        answer = self._client.request("GET", self._url)
        yield f"Connect: {server_of(self._url)} answers."
        # Many services answer a GET of their POST address with an error of their choice.
        if answer.status in (401, 407) or 300 <= answer.status < 400:
            self._client.require_success(answer, self._url)
        if answer.status == 403:
            raise Rejected("Login: the server answers HTTP 403, forbidden.", answer.text)
        yield f"Login: not refused (a GET got HTTP {answer.status})."
        if answer.status == 404 or answer.status >= 500 or answer.is_web_page:
            yield "Warning: that answer may mean a wrong address. Only a POST would tell."
        yield f"Fields: {len(field_names)} are sent. REST has no schema to compare them with."

    def close(self) -> None:
        self._client.close()


def _reports_failure(text: str) -> bool:
    try:
        said = json.loads(text)
    except (ValueError, RecursionError):
        return bool(_PHP_CRASH.search(text))
    if not isinstance(said, dict):
        return said is False
    return said.get("success") is False or said.get("ok") is False or said.get("status") == "error"
