"""SendAdmissionRefusal and SendHospitalRequest, and the decision that answers them."""

from dataclasses import dataclass

from mappings.errors import InvalidValue, Problem
from mappings.form import Form
from mappings.ground.details import Details, text
from mappings.phrases import Phrases

_TOLD = ("kzwNumber", "kmcrNumber", "hospitalPhone", "dispatcherPhone", "reasonText")


class HospitalChoice(Phrases):
    NOBODY_TOLD = "No WKRM is told until SendIncident gives this incident's voivodeship."
    DECIDED = "{name} has decided this already."
    NOT_ON_SCENE = "A hospital can be named only once the team is on scene."
    HAS_REFUSED = "has refused this team meanwhile"
    GONE = "is no longer in the dictionary"


@dataclass(frozen=True, kw_only=True)
class CaseDetails(Details):
    case_number: str = text("caseNumber")
    kzw_number: str = text("kzwNumber")
    kmcr_number: str = text("kmcrNumber")
    crew: str = text("crew")
    centre_code: str = text("centreCode")
    centre_name: str = text("centreName")
    #: One a line, as they came.
    reasons: str = text("reasonText")
    hospital_phone: str = text("hospitalPhone")
    team_phone: str = text("teamPhone")
    chief_phone: str = text("chiefPhone")
    dispatcher_phone: str = text("dispatcherPhone")


@dataclass(frozen=True, kw_only=True)
class AskForHospital:
    call_sign: str
    case_number: str
    incident_number: str
    #: None if no hospital has refused the patient.
    refused_by: str | None
    told: CaseDetails


def read_refusal(form: Form) -> AskForHospital:
    if not form.get("hospitalName"):
        raise InvalidValue("hospitalName", Problem.MISSING())
    return read_hospital_request(form, form.get("hospitalName"))


def read_hospital_request(form: Form, refused_by: str | None = None) -> AskForHospital:
    return AskForHospital(
        call_sign=form.call_sign(),
        case_number=form.require("caseNumber"),
        incident_number=form.require("incidentNumber"),
        refused_by=refused_by,
        told=CaseDetails.of(form.pick(*_TOLD)),
    )
