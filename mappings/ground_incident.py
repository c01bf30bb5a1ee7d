"""SendIncident's fields as the answers of the incident form, and back."""

from collections.abc import Mapping

from mappings.forms import patient
from mappings.forms.incident import GROUND
from mappings.text import read_sex, read_yes_no

FIELDS = {
    "urgencyCode": "urgency",
    "source": "source",
    "requestReason": "reason",
    "reasonText": "details",
    "requestMedicalHistory": "history",
    "requestMedicalAge": "age_years",
    "requestMedicalSex": "sex",
    "patientFirstName": "first_name",
    "patientLastName": "last_name",
    "callerPhone": "caller_phone",
    "cardiacArrest": "cardiac_arrest",
    "massCasualty": "mass",
    "voivodeship": "voivodeship",
    "powiat": "powiat",
    "gmina": "gmina",
    "town": "town",
    "street": "street",
    "buildingNumber": "building",
    "latitude": "latitude",
    "longitude": "longitude",
}
WIRE_NAMES = {name: wire for wire, name in FIELDS.items()}


def as_answers(fields: Mapping[str, str]) -> dict[str, str]:
    answers = {name: fields.get(wire, "") for wire, name in FIELDS.items()}
    answers |= patient.age_answer(answers["age_years"])
    answers |= {
        name: "true" if read_yes_no(answers[name]) else "" for name in ("cardiac_arrest", "mass")
    }
    urgency = answers["urgency"].upper().removeprefix("KOD").removeprefix("K").strip()
    answers["urgency"] = urgency if urgency in ("1", "2") else ""
    return answers | {"kind": GROUND, "sex": read_sex(answers["sex"]) or ""}
