"""Tells the hub's Patients from the hospital's, and compares one with a card."""

import hashlib
import json
import re

from exporters.coding import Facts
from exporters.fhir.resources import PESEL_SYSTEM, Json
from mappings.card import identity
from mappings.card.fields import IDENTITY, Card

#: What a server adds by itself.
_NOT_CONTENT = ("resourceType", "id", "meta", "text")
_SEXES = {"female": "K", "male": "M"}


def content(resource: Json) -> Json:
    return {name: value for name, value in resource.items() if name not in _NOT_CONTENT}


def stamped(patient: Json, visit: str, card: str) -> Json:
    """Says who wrote it and what, so that any change of the hospital's can be seen."""
    return patient | {"meta": {"source": f"urn:swd-hub:{visit}:{card}:{_digest(patient)}"}}


def writers(patient: Json) -> tuple[str, str]:
    """The visit and the card in its stamp. Both are empty if it is not as the hub left it."""
    stamp = re.match(
        r"urn:swd-hub:([\w-]+):([\w-]+):(\w+)", patient.get("meta", {}).get("source", "")
    )
    return (stamp[1], stamp[2]) if stamp and stamp[3] == _digest(patient) else ("", "")


def has_pesel(patient: Json, pesel: str) -> bool:
    """A server ignores a condition that it does not know, and then finds everybody."""
    return any(
        (each.get("system"), each.get("value")) == (PESEL_SYSTEM, pesel)
        for each in patient.get("identifier", [])
    )


def differences(patient: Json, facts: Facts) -> tuple[list[str], bool]:
    """The fields that differ, and whether that is more than a slip or a maiden name."""
    # Without the PESEL, which is how a mistaken one would vouch for itself.
    card = {name: facts[name] for name in IDENTITY if facts[name] and name != "ksm_pac_pesel"}
    each_name = (_as_card(patient, name) for name in patient.get("name") or [{}])
    differing = min((identity.contradictions(card, other) for other in each_name), key=len)
    return differing, len(differing) > 1


def _as_card(patient: Json, name: Json) -> Card:
    details = {
        "ksm_pac_imie": " ".join(filter(None, name.get("given", []))),
        "ksm_pac_nazwisko": name.get("family"),
        "ksm_pac_plec": _SEXES.get(patient.get("gender", "")),
        # It may be a year alone.
        "ksm_pac_data_ur": len(patient.get("birthDate", "")) == 10 and patient["birthDate"],
    }
    return {field: value for field, value in details.items() if value}


def _digest(patient: Json) -> str:
    return hashlib.sha256(json.dumps(content(patient), sort_keys=True).encode()).hexdigest()[:16]
