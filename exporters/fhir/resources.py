"""Writes a card's parts as FHIR resources."""

import uuid
from collections.abc import Iterator
from typing import Any

from exporters import coding
from exporters.coding import Code, Facts
from mappings.card.fields import BY_NAME, PESEL, REGISTER_NUMBERS
from mappings.card.values import facts_in_pesel

Json = dict[str, Any]

PESEL_SYSTEM = f"urn:oid:{coding.PESEL_OID}"
OWN_CODES = "urn:swd-hub:ksm"
_TERMS = "http://terminology.hl7.org/CodeSystem/"
_SEXES = {"K": "female", "M": "male"}
_PRESSURE = Code("85354-9", "Blood pressure panel with all children optional")
_PRESSURES = ("ksm_cisnienie_skurczowe", "ksm_cisnienie_rozkurczowe", "ksm_cisnienie_srednie")
#: The profiles for vital signs want these beside the more exact codes.
_GENERAL_CODES = {
    "ksm_sat": Code("2708-6", "Oxygen saturation in Arterial blood"),
    "ksm_pr": coding.OBSERVATIONS["ksm_hr"],
}
#: Each resource that a card may have to itself: its type, and the fields that it holds.
PARTS: dict[str, tuple[str, tuple[str, ...]]] = {
    **{name: ("Observation", (name,)) for name in coding.OBSERVATIONS if name not in _PRESSURES},
    "pressure": ("Observation", _PRESSURES),
    **{name: ("DocumentReference", (name,)) for name in coding.DOCUMENTS},
}


def address(kind: str, system: str, card: str, part: str = "") -> str:
    """The same for every version of a card, and no other hospital's. It reveals nothing."""
    return f"{kind}/{uuid.uuid5(uuid.NAMESPACE_URL, f'{system} {card} {kind} {part}')}"


def sound_pesel(facts: Facts) -> str:
    """One with a wrong check digit finds nobody, or the wrong person."""
    return facts[PESEL] if facts_in_pesel(facts.known(PESEL)) else ""


def patient(facts: Facts) -> Json:
    is_named = facts.known("ksm_pac_nazwisko") or facts.known("ksm_pac_imie")
    name = {"family": facts["ksm_pac_nazwisko"], "given": facts.given_names()}
    pesel = {"use": None if sound_pesel(facts) else "temp", "system": PESEL_SYSTEM}
    return pruned(
        {
            "active": True,
            "identifier": [facts.known(PESEL) and pesel | {"value": facts[PESEL]}],
            "name": [pruned(name) and name | {"use": None if is_named else "temp"}],
            "gender": _SEXES.get(facts["ksm_pac_plec"]),
            "birthDate": facts.known("ksm_pac_data_ur"),
        }
    )


def encounter(facts: Facts, system: str) -> Json:
    numbers = [
        {"type": _concept(coding.own_code(name)), "value": facts[name]}
        for name in ("topsor_uuid", *REGISTER_NUMBERS)
    ]
    numbers[0]["system"] = system
    hospital = {"value": facts["identyfikator_jednostki"]}
    return pruned(
        {
            "identifier": [number for number in numbers if number["value"]],
            "status": "triaged",
            "class": {"system": f"{_TERMS}v3-ActCode", "code": "EMER", "display": "emergency"},
            "period": {"start": _triage_time(facts) if facts.uuid == facts.first_card else ""},
            "location": [{"location": {"display": facts["nazwa_komorki"]}}],
            "serviceProvider": {"identifier": hospital, "display": facts["nazwa_jednostki"]},
        }
    )


def part(name: str, facts: Facts) -> Json:
    """Less its subject and its encounter."""
    is_document = name in coding.DOCUMENTS
    return pruned(_document(name, facts) if is_document else _observation(name, facts))


def retracted(stored: Json) -> Json:
    """Of a part whose value was erased."""
    gone = ("value", "component", "dataAbsentReason", "docStatus", "text")
    kept = {name: value for name, value in stored.items() if not name.startswith(gone)}
    if stored["resourceType"] == "DocumentReference":
        kept["content"] = [{"attachment": {"title": "usunięto"}}]
    else:
        kept |= _absent("error")
    return kept | {"status": "entered-in-error"}


def pruned(value: Any) -> Json:
    """FHIR allows nothing empty."""
    return _pruned(value) or {}


def _pruned(value: Any) -> Any:
    if isinstance(value, dict):
        value = {name: kept for name, each in value.items() if (kept := _pruned(each)) is not None}
    elif isinstance(value, list):
        value = [kept for each in value if (kept := _pruned(each)) is not None]
    return None if value in ("", [], {}) else value


def _observation(name: str, facts: Facts) -> Json:
    code = _PRESSURE if name == "pressure" else coding.OBSERVATIONS[name]
    is_vital = name == "pressure" or (code.unit and name != "ksm_bol")
    kind = "vital-signs" if is_vital else "survey"
    return {
        "status": "amended" if facts.is_correction else "final",
        "category": [{"coding": [{"system": f"{_TERMS}observation-category", "code": kind}]}],
        "code": _concept(code, _GENERAL_CODES.get(name)),
        "effectiveDateTime": _triage_time(facts),
        "issued": facts.saved_at.isoformat(timespec="seconds"),
        "performer": [_nurse(facts)],
        **({"component": list(_pressures(facts))} if name == "pressure" else _value(name, facts)),
    }


def _pressures(facts: Facts) -> Iterator[Json]:
    for name in _PRESSURES:
        if facts[name] or name != _PRESSURES[-1]:  # the profile requires the first two
            yield {"code": _concept(coding.OBSERVATIONS[name]), **_value(name, facts)}


def _value(name: str, facts: Facts) -> Json:
    value, unit = facts[name], coding.OBSERVATIONS[name].unit
    if not value:
        return _absent("unknown")
    if name in coding.ANSWERS:
        return {"valueCodeableConcept": _concept(coding.ANSWERS[name][value])}
    if (name, value) == ("ksm_bol", "-1"):
        return _absent("unknown", coding.PAIN_NOT_ASSESSED)
    if not unit:
        return {"valueString": value}
    quantity = {
        "value": float(value) if "." in value else int(value),
        "unit": BY_NAME[name].unit or unit,
        "system": "http://unitsofmeasure.org",
        "code": unit,
    }
    return {"valueQuantity": quantity}


def _document(name: str, facts: Facts) -> Json:
    code, content_type = coding.DOCUMENTS[name]
    attachment = {"contentType": content_type, "data": facts[name], "title": BY_NAME[name].label}
    return {
        "identifier": [{"system": "urn:ietf:rfc:3986", "value": f"urn:uuid:{facts.uuid}"}],
        "status": "current",
        "docStatus": "amended" if facts.is_correction else "final",
        "type": _concept(code),
        "date": facts.saved_at.isoformat(timespec="seconds"),
        "author": [_nurse(facts)],
        "content": [{"attachment": attachment}],
    }


def _nurse(facts: Facts) -> Json:
    name = " ".join(facts[f"ksm_per_{each}"] for each in ("tytul", "imie", "nazwisko"))
    field = facts["ksm_per_specjalizacja"]
    display = " ".join(f"{name} {field and f'({field})'}".split())
    return {"identifier": {"value": facts["ksm_per_nr"]}, "display": display}


def _triage_time(facts: Facts) -> str:
    return facts.triaged_at.isoformat() if facts.triaged_at else ""


def _absent(reason: str, text: str = "") -> Json:
    code = {"system": f"{_TERMS}data-absent-reason", "code": reason}
    return pruned({"dataAbsentReason": {"coding": [code], "text": text}})


def _concept(*codes: Code | None) -> Json:
    codings = [
        {
            "system": "http://loinc.org" if c.is_loinc else OWN_CODES,
            "code": c.code,
            "display": c.text,
        }
        for c in codes
        if c
    ]
    return {"coding": codings}
