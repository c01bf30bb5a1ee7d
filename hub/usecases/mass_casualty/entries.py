"""Writing into a mass-casualty incident from a screen, and what SOAP's entries share with that."""

from hub.core import Work, catalogue
from hub.usecases.coordination import decisions
from hub.usecases.dictionaries import lookups
from hub.usecases.incidents import notices
from hub.usecases.mass_casualty import casualties, seats, summons
from hub.usecases.mass_casualty.history import History
from hub.usecases.mass_casualty.seats import Role, Seat
from mappings.errors import Code, HubError, InvalidFields, InvalidValue, Refusal
from mappings.forms import casualty_identity, readers
from mappings.forms.layout import Answers
from mappings.forms.mass_casualty import CARDS, ENTRIES, tasks_of
from mappings.forms.merging import Edit
from mappings.ground.decisions import Decided
from mappings.ground.mass_casualty import MassEntries, checked
from mappings.text import fold, read_whole_number
from store.incidents.mass_casualty import MassEntry, MassIncident

#: Announced at every entry.
MASS_CHANGED = "mass"

#: The screens' casualties are a series apart from the labels that come by SOAP.
_SERIES = "H"


def write(
    work: Work, seat: Seat, mass: MassIncident, role: Role, kind: str, key: str, edit: Edit
) -> MassEntry:
    """After `ledger.begin`. `key` is a task's name, or that of an entry being changed."""
    if role not in seat.roles and not (seat.leads and role.card in CARDS):
        raise _not_theirs()
    known_as = seats.task_key(role, key) if kind in ("task", "message") else key
    known = work.tx.mass.entry(mass, kind, known_as)
    if kind == "message" and known:  # the form was sent twice
        return known
    if not may_write(seat, kind, known):
        raise _not_theirs()
    if kind == "casualty" and key:
        casualties.refuse_if_removed(work, mass, key)
    typed, _ = edit.apply(ENTRIES[kind], known.answers if known else {})
    own = {"hospital": seat.hospital} if seat.hospital and kind == "hospital" else {}
    answers = with_hospital_named(work, checked(kind, typed | own))
    if kind == "casualty" and not known:
        twin = work.tx.mass.entry(mass, kind, edit.typed.get("expected", ""))
        if twin and (twin.author, twin.answers) == (seat.name, answers):
            return twin
        key = next_casualty(work, mass)
    key = key_of(work, role, kind, key, answers)
    there = work.tx.mass.entry(mass, kind, key)
    if kind == "hospital" and there and there is not known:
        if known:
            raise InvalidFields({"hospital": MassEntries.LISTED_ALREADY()})
        answers = there.answers | answers  # alerting it again must not erase what it has reported
    entry = there or (known if kind == "hospital" else None) or blank(mass, kind)
    if kind == "casualty":
        casualties.note_an_edit(work, mass, entry, answers)
    entry.key, entry.at = key, work.now
    keep(work, entry, role, seat.name, answers)
    _tell(work, seat, mass, entry, Decided.MASS_ENTRY)
    if seat.hospital and kind != "message":  # whoever has answered has heard
        summons.acknowledge(work, mass, seat, summons.key_of_a_hospital(mass, seat.hospital))
    return entry


def may_write(seat: Seat, kind: str, known: MassEntry | None) -> bool:
    if known and kind != "task" and not seat.sees(known):
        return False
    return bool(seat.roles) and not (seat.hospital and kind in ("situation", "casualty"))


def may_remove(seat: Seat, entry: MassEntry) -> bool:
    return entry.kind in ("casualty", "hospital") and bool(seat.roles) and not seat.hospital


def remove(work: Work, seat: Seat, mass: MassIncident, entry: MassEntry) -> None:
    if not may_remove(seat, entry):
        raise _not_theirs()
    _withdraw(work, seat, mass, entry)


def settle_a_doubt(
    work: Work, seat: Seat, mass: MassIncident, key: str, other_key: str, *, is_one_person: bool
) -> None:
    """One person keeps the earlier key, and every sender's label goes on meaning them."""
    if not seat.leads:
        raise _not_theirs()
    second, first = (work.tx.mass.entry(mass, "casualty", each) for each in (key, other_key))
    if not (first and second and (theirs := History.of(second)).may_be == other_key):
        raise HubError(casualties.Casualties.SETTLED())
    theirs.may_be = ""
    if is_one_person:
        answers, history = _merged(first, second), History.of(first)
        history.statements, theirs.statements = history.statements + theirs.statements, []
        history.put_on(first)
        casualties.note_an_edit(work, mass, first, answers)
        first.at, first.answers = work.now, answers
        _tell(work, seat, mass, first, Decided.MASS_ENTRY)
        _withdraw(work, seat, mass, second)
    theirs.put_on(second)
    work.tx.announce(MASS_CHANGED)


def _merged(first: MassEntry, second: MassEntry) -> Answers:
    hospitals = {each.answers["hospital"] for each in (first, second) if "hospital" in each.answers}
    if len(hospitals) > 1:
        raise HubError(casualties.Casualties.TWO_HOSPITALS())
    answers = casualty_identity.together(first.answers, second.answers)
    if ENTRIES["casualty"].unfinished(answers):
        raise HubError(casualties.Casualties.TOO_LONG())
    return answers


def undo_task(work: Work, seat: Seat, mass: MassIncident, role: Role, task: str) -> None:
    if role not in seat.roles and not seat.leads:
        raise _not_theirs()
    if entry := work.tx.mass.entry(mass, "task", seats.task_key(role, task)):
        _withdraw(work, seat, mass, entry)


def end(work: Work, seat: Seat, mass: MassIncident, reason: str) -> None:
    if not seat.leads:
        raise _not_theirs()
    reason = readers.read_field("reason", readers.line, reason, required=True)
    if not mass.ended_at:
        notices.end_mass(work, mass, seat.name, reason)
        decisions.tell(work, Decided.MASS_ENDED, mass.incident, seat.name, text=reason)


def next_casualty(work: Work, mass: MassIncident) -> str:
    keys = (each.key for each in casualties.ever_listed(work, mass))
    taken = (read_whole_number(key[1:]) or 0 for key in keys if key.startswith(_SERIES))
    return f"{_SERIES}{max(taken, default=0) + 1}"


def with_hospital_named(work: Work, answers: Answers) -> Answers:
    if "hospital" not in answers:
        return answers
    return answers | {"hospital": lookups.hospital_name(work, answers["hospital"])}


def key_of(work: Work, role: Role, kind: str, given: str, answers: Answers) -> str:
    if kind == "task" and given not in tasks_of(role.card, work.settings[catalogue.MASS_CARDS]):
        raise InvalidValue("key", MassEntries.UNKNOWN_TASK())
    match kind:
        case "task" | "message":
            return seats.task_key(role, given)
        case "hospital":
            return fold(answers["hospital"])
        case "evaluation":
            return seats.task_key(role, answers["partner"])
    return "" if kind == "situation" else given


def blank(mass: MassIncident, kind: str) -> MassEntry:
    return MassEntry(incident_id=mass.incident_id, kind=kind, answers={})


def keep(work: Work, entry: MassEntry, role: Role, author: str, answers: Answers) -> None:
    entry.card, entry.party, entry.author, entry.answers = *role, author, answers
    work.tx.add(entry)
    work.tx.announce(MASS_CHANGED)
    if entry.kind != "casualty":  # those come in a torrent, and wait for a page's next round
        work.tx.announce(notices.ALARMS_CHANGED)


def _withdraw(work: Work, seat: Seat, mass: MassIncident, entry: MassEntry) -> None:
    _tell(work, seat, mass, entry, Decided.MASS_ENTRY_REMOVED)
    if entry.kind == "casualty":
        casualties.strike_off(work, mass, entry)
    else:
        work.tx.mass.remove(entry)
    work.tx.announce(MASS_CHANGED)


def _tell(work: Work, seat: Seat, mass: MassIncident, entry: MassEntry, what: Decided) -> None:
    sections = ENTRIES[entry.kind].answered(entry.answers, "pl")
    text = "\n".join(f"{label}: {words}" for _, lines in sections for label, words in lines)
    subject = f"{entry.kind} {entry.key}".strip()
    decisions.tell(work, what, mass.incident, seat.name, subject=subject, text=text)


def _not_theirs() -> Refusal:
    return Refusal(Code.WRONG_ROLE, MassEntries.NOT_THEIRS())
