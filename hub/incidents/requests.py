"""A hospital's electronic request for a transport (EZT; WF-05.08, 05.16)."""

from collections.abc import Mapping

from hub.core import Work
from hub.dictionaries import lookups
from hub.incidents import ledger, places
from mappings.errors import InvalidFields
from mappings.forms.incident import TRANSPORT_REQUEST
from mappings.text import fold
from store.incidents import Incident, Origin
from store.users import User

_ORIGIN = {"call_method": "Elektroniczne zlecenie transportu", "caller_kind": "Szpital"}


def requester_of(user: User) -> str:
    """The accounts of one hospital share its requests."""
    return (
        f"hospital {fold(user.profile['area'])}" if "area" in user.profile else f"user {user.login}"
    )


def receive(
    work: Work, requester: str, key: str, typed: Mapping[str, str], warnings: list[str]
) -> Incident:
    """The same requester and `key` are the same request."""
    ledger.begin(work)
    if earlier := sent_before(work, requester, key):
        warnings.append("This request was received before. To change it, telephone CO LPR.")
        return earlier
    if problems := TRANSPORT_REQUEST.unfinished(typed):
        raise InvalidFields(problems)
    answers = TRANSPORT_REQUEST.read(typed)[0]
    for name, question in TRANSPORT_REQUEST.questions.items():
        if question.source and (
            entry := lookups.behind(work, question.source, answers.get(name, ""))
        ):
            answers[name] = lookups.as_answer(entry)
    if answers["from_hospital"] == answers["to_hospital"]:
        raise InvalidFields({"to_hospital": "is the ordering hospital"})
    answers = places.complete(work, {}, answers | _ORIGIN)
    incident = ledger.enter(work, Origin.HOSPITAL, answers["from_hospital"], answers)
    incident.requester, incident.is_seen = requester, False
    incident.request_key = f"{requester}\n{key}" if key else None
    return incident


def sent_before(work: Work, requester: str, key: str) -> Incident | None:
    return work.tx.incidents.with_key(f"{requester}\n{key}")


def mark_seen(work: Work, by: str, incident_id: int) -> None:
    incident = ledger.take(work, incident_id)
    if not incident.is_seen:
        incident.is_seen = True
        ledger.note(work, incident, "seen", by)
