"""Writing into a mass-casualty incident, from a screen or by SOAP."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from hub.coordination import decisions, ground_incidents
from hub.core import Work
from hub.incidents import ledger, notices
from hub.mass import seats
from hub.mass.seats import Role, Seat
from hub.missions.form import Form
from mappings.errors import InvalidFields, InvalidValue, Refusal
from mappings.forms import readers
from mappings.forms.layout import REQUIRED, Answers
from mappings.forms.mass_casualty import CARDS, ENTRIES, tasks_of
from mappings.forms.merging import Edit
from mappings.text import fold
from store.mass import MassEntry, MassIncident

#: Announced at every entry.
MASS_CHANGED = "mass"


def write(
    work: Work, seat: Seat, mass: MassIncident, role: Role, kind: str, key: str, edit: Edit
) -> MassEntry:
    """After `ledger.begin`. `key` is a task's name, or that of an entry being changed."""
    if role not in seat.roles and not (seat.leads and role.card in CARDS):
        raise Refusal("wrong_role", "That card is not yours to write.")
    known = _find(work, mass, kind, seats.task_key(role, key) if kind == "task" else key)
    if kind == "message" and known:  # the form was sent twice
        return known
    if not may_write(seat, kind, known):
        raise Refusal("wrong_role", "That card is not yours to write.")
    typed = {"hospital": seat.hospital} if seat.hospital else {}
    answers, _ = edit.apply(ENTRIES[kind], known.answers if known else {})
    entry = _store(
        work,
        mass,
        role,
        kind,
        key,
        answers | (typed if kind == "hospital" else {}),
        seat.name,
        work.now,
    )
    lines = (
        f"{label}: {text}"
        for _, lines in ENTRIES[kind].answered(entry.answers, "pl")
        for label, text in lines
    )
    subject = f"{kind} {entry.key}".strip()
    decisions.tell(
        work, "MassCasualtyEntry", mass.incident, seat.name, subject=subject, text="\n".join(lines)
    )
    return entry


def may_write(seat: Seat, kind: str, known: MassEntry | None) -> bool:
    if known and kind != "task" and not seat.sees(known):
        return False
    return bool(seat.roles) and not (seat.hospital and kind in ("situation", "casualty"))


def undo_task(work: Work, seat: Seat, mass: MassIncident, role: Role, task: str) -> None:
    if (role in seat.roles or seat.leads) and (
        entry := _find(work, mass, "task", seats.task_key(role, task))
    ):
        work.tx.mass.remove(entry)
        work.tx.announce(MASS_CHANGED)


def end(work: Work, seat: Seat, mass: MassIncident, reason: str) -> None:
    if not seat.leads:
        raise Refusal("wrong_role", "That card is not yours to write.")
    try:
        reason = readers.line(reason)
    except ValueError as error:
        raise InvalidFields({"reason": str(error)}) from None
    if not reason:
        raise InvalidFields({"reason": REQUIRED})
    if not mass.ended_at:
        notices.end_mass(work, mass, seat.name, reason)
        decisions.tell(work, "MassCasualtyEnded", mass.incident, seat.name, text=reason)


def receive(work: Work, form: Form, given: Sequence[Form]) -> MassIncident:
    """From a role that works in another SWD PRM module. It holds the whole entry."""
    kind, role = form.require("entryType"), Role(form.require("card"), form.identifier("party"))
    if kind not in ENTRIES:
        raise InvalidValue("entryType", f"must be one of: {', '.join(ENTRIES)}")
    if role.card not in CARDS:
        raise InvalidValue("card", f"must be one of: {', '.join(CARDS)}")
    key = form.require("key") if kind in ("task", "casualty", "message") else ""
    answers = {
        each.get("name"): each.get("value").replace(",", "\n")
        if each.get("name") == "regions"
        else each.get("value")
        for each in given
        if each.values
    }
    if unknown := answers.keys() - ENTRIES[kind].questions.keys():
        raise InvalidValue("Answer", f"has no such name here: {', '.join(sorted(unknown))[:100]}")
    incident = ground_incidents.known_or_begun(work, form.require("incidentNumber"), None, None)
    if not work.tx.mass.get(incident.id):
        ledger.revise(
            work, incident, incident.fields | {"mass": "true"}, ground_incidents.BY_THE_FEED
        )
    mass = work.tx.mass.get(incident.id)
    assert mass
    try:
        _store(
            work,
            mass,
            role,
            kind,
            key,
            answers,
            form.identifier("author"),
            form.past_time("timeInt"),
        )
    except InvalidFields as error:
        raise Refusal("invalid_value", str(error)) from None
    return mass


def _store(
    work: Work,
    mass: MassIncident,
    role: Role,
    kind: str,
    key: str,
    typed: Mapping[str, str],
    author: str,
    at: datetime,
) -> MassEntry:
    layout = ENTRIES[kind]
    if problems := layout.unfinished(typed):
        raise InvalidFields(problems)
    answers = layout.read(typed)[0]
    if "hospital" in answers:
        answers["hospital"] = seats.hospital_name(work, answers["hospital"])
    earlier_key, key = key, _key(work, mass, role, kind, key, answers)
    entry = _find(work, mass, kind, key)
    if kind == "hospital" and earlier_key and earlier_key != key and not entry:
        entry = _find(work, mass, kind, earlier_key)  # its name was corrected
    entry = entry or MassEntry(incident_id=mass.incident_id, kind=kind, at=at, answers={})
    if at >= entry.at:
        # Adding a hospital that is there already must not erase what it has reported.
        kept = entry.answers if kind == "hospital" and earlier_key != key else {}
        entry.key, entry.answers, entry.author, entry.at = key, kept | answers, author, at
        entry.card, entry.party = role
        work.tx.add(entry)
        work.tx.announce(MASS_CHANGED)
    return entry


def _key(
    work: Work, mass: MassIncident, role: Role, kind: str, given: str, answers: Answers
) -> str:
    match kind:
        case "task":
            if given not in tasks_of(role.card, work.settings["mass.cards"]):
                raise InvalidValue("key", "is not a task of that card")
            return seats.task_key(role, given)
        case "hospital":
            return fold(answers["hospital"])
        case "evaluation":
            return seats.task_key(role, answers["partner"])
        case "casualty" if not given:
            taken = (each.key for each in work.tx.mass.entries(mass.incident_id, kind=kind))
            return str(
                max((int(key) for key in taken if key.isascii() and key.isdigit()), default=0) + 1
            )
    return "" if kind == "situation" else given


def _find(work: Work, mass: MassIncident, kind: str, key: str) -> MassEntry | None:
    return next(iter(work.tx.mass.entries(mass.incident_id, kind=kind, key=key)), None)
