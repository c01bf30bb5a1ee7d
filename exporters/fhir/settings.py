"""The settings of the FHIR channel."""

import re

from exporters.fhir.phrases import FhirExport
from mappings.errors import BadValue
from mappings.settings import Setting, http_url, line
from mappings.text import trim


def _uri(text: str) -> str:
    uri = line(text)
    if re.fullmatch(r"[0-2](\.[0-9]+)+", uri):
        return f"urn:oid:{uri}"
    if not re.fullmatch(r"(urn:|https?://)[!-{}~]+", uri):
        raise BadValue(FhirExport.NOT_A_URI())
    return uri


def _token(text: str) -> str:
    if not re.fullmatch(r"[!-~]+", trim(text)):
        raise BadValue(FhirExport.NOT_A_TOKEN())
    return trim(text)


URL = Setting("his.fhir_url", "The FHIR server's base address.", read=http_url)
SYSTEM = Setting("his.fhir_system", "This hospital's own OID or URI (required).", read=_uri)
TOKEN = Setting(
    "his.fhir_token", "A bearer token, in place of the login.", read=_token, secret=True
)
