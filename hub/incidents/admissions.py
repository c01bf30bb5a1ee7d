"""A hospital's refusal to admit, recorded for the coordinator (WF-01.18, 06.09)."""

from collections.abc import Mapping

from hub.core import Work
from hub.incidents import ledger, notices
from store.admissions import HospitalCase
from store.incidents import Incident


def report(
    work: Work,
    incident: Incident,
    key: str,
    team: str,
    refused_by: str | None,
    details: Mapping[str, str],
) -> HospitalCase:
    """Without `refused_by` it is a request to name a hospital. The same `key` is the same case."""
    given = {name: text for name, text in details.items() if text}
    if earlier := work.tx.hospital_cases.with_key(key):
        earlier.details = given | earlier.details
        return earlier
    case = HospitalCase(
        key=key,
        incident_id=incident.id,
        team=team,
        refused_by=refused_by,
        details=given,
        reported_at=work.now,
    )
    work.tx.add(case)
    ledger.note(
        work, incident, "not_admitted" if refused_by else "hospital_asked", team, refused_by or ""
    )
    kind = notices.Kind.NOT_ADMITTED if refused_by else notices.Kind.HOSPITAL_ASKED
    notices.notify(work, kind, incident_id=incident.id, case_id=case.id, detail=team)
    return case
