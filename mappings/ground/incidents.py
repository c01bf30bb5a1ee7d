"""SendIncident: the whole of an incident at one time, with the answers of the incident form."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from mappings.coordinates import degrees_text
from mappings.form import Form
from mappings.forms import patient
from mappings.forms.incident import GROUND
from mappings.phrases import Phrases
from mappings.readings import SEX, URGENCY, VOIVODESHIP, YES_NO, Reading, Warn
from mappings.times import read_time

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

_CHOICES: dict[str, Reading[Any]] = {
    "urgencyCode": URGENCY,
    "requestMedicalSex": SEX,
    "cardiacArrest": YES_NO,
    "massCasualty": YES_NO,
}


class GroundIncidents(Phrases):
    LATE = "A later version of this incident is known, so this one was not taken."
    NO_VOIVODESHIP = "It has no known voivodeship, so no WKRM will see it."
    STAYS_OPEN = "closedTimeInt is not a possible time, so the incident is open."


@dataclass(frozen=True, kw_only=True)
class ReportIncident:
    number: str
    at: datetime
    #: The incident form's, without those that cannot be read.
    answers: Mapping[str, str]
    centre: str | None
    previous_centre: str | None
    region: str | None
    is_in_town: bool | None
    received_at: datetime | None
    closed_at: datetime | None


def read_incident(form: Form) -> ReportIncident:
    return ReportIncident(
        number=form.require("incidentNumber"),
        at=form.past_time("updatedTimeInt"),
        answers=as_answers(form.values, form.warn) | _angles(form),
        centre=form.code("centreCode"),
        previous_centre=form.code("previousCentreCode"),
        region=form.code("operatingRegion"),
        is_in_town=YES_NO.of(form.values, "inTown", form.warn),
        received_at=form.past_time("receivedTimeInt") if form.get("receivedTimeInt") else None,
        closed_at=_closed_at(form) if form.get("closedTimeInt") else None,
    )


def as_answers(fields: Mapping[str, str], warn: Warn) -> dict[str, str]:
    """With "" for what is absent or denied, and without what cannot be read."""
    answers = {name: fields.get(wire, "") for wire, name in FIELDS.items()}
    for wire, reading in _CHOICES.items():
        if (choice := reading.of(fields, wire, warn)) is not None:
            answers[FIELDS[wire]] = "true" if choice is True else choice or ""
        elif wire in fields or wire == "massCasualty":  # only a plain "no" ends that procedure
            del answers[FIELDS[wire]]
    if "voivodeship" in fields and VOIVODESHIP.of(fields, "voivodeship", warn) is None:
        del answers["voivodeship"]
    return answers | patient.age_answer(answers["age_years"]) | {"kind": GROUND}


def _angles(form: Form) -> dict[str, str]:
    point = form.point_if_sound()
    north, east = map(degrees_text, point) if point else ("", "")
    return {"latitude": north, "longitude": east}


def _closed_at(form: Form) -> datetime | None:
    if read_time(form.get("closedTimeInt"), form.received_at):
        return form.past_time("closedTimeInt")
    form.warn(GroundIncidents.STAYS_OPEN())
    return None
