"""Casualties as the teams report them. A label is only its sender's word for a person."""

from collections.abc import Sequence
from itertools import count

from hub.core import Work
from hub.usecases.mass_casualty.history import REMOVED, History, Statement, seconds, sender_of
from mappings.errors import HubError
from mappings.forms import casualty_identity as identity
from mappings.forms.layout import Answers
from mappings.ground.mass_casualty import MassEntries, WriteEntry
from mappings.phrases import Phrases
from store.incidents.mass_casualty import MassEntry, MassIncident

KIND = "casualty"


class Casualties(Phrases):
    IN_DOUBT = (
        "The casualty {other} has the same label but may be someone else, so this one is kept as "
        "{key}. Whoever leads can merge the two."
    )
    CONTINUED = (
        "This was taken as news of {key}, whom another sender entered. Give another person "
        "another label, or a description."
    )
    OUTDATED = "Other values were set later, so these were not taken: {names}."
    REMOVED = (
        "This casualty was removed as a mistake, so the entry was not taken. If they exist, report "
        "them under a new label."
    )
    RESTORED = "This casualty had been removed, and is on the list again."
    TWO_HOSPITALS = "They are assigned to different hospitals. Correct one of them first."
    TOO_LONG = "Their descriptions are too long together. Shorten one of them first."
    GONE = "This casualty has been removed or merged meanwhile, so nothing was changed."
    SETTLED = "Someone has settled this already. Look at the table."


def ever_listed(work: Work, mass: MassIncident) -> list[MassEntry]:
    return [
        e for kind in (KIND, REMOVED) for e in work.tx.mass.entries(mass.incident_id, kind=kind)
    ]


def take(work: Work, mass: MassIncident, command: WriteEntry, answers: Answers) -> MassEntry | None:
    """The entry as it is to be kept, or None if the message changes nothing."""
    sender = sender_of(command.card, command.party, command.author)
    name = command.party or command.author
    new = Statement(sender, name, command.key, seconds(command.at), answers)
    everyone = ever_listed(work, mass)
    entry = _their_own(everyone, new) or _continued(work, everyone, new)
    if entry is None:
        entry = _listed(work, mass, everyone, new)
    elif not _update(work, mass, entry, new):
        return None
    entry.at = max(entry.at or command.at, command.at)
    return entry


def refuse_if_removed(work: Work, mass: MassIncident, key: str) -> None:
    if work.tx.mass.entry(mass, REMOVED, key):
        raise HubError(Casualties.GONE())


def note_an_edit(work: Work, mass: MassIncident, entry: MassEntry, answers: Answers) -> None:
    """Before a screen's answers are put on the entry."""
    history = History.of(entry) if entry.answers else History()
    names = {*answers, *entry.answers}
    changed = [name for name in names if answers.get(name) != entry.answers.get(name)]
    history.set_at |= dict.fromkeys(changed, seconds(work.now))
    if mass.ended_at and not entry.answers:
        history.after_the_end_at = seconds(work.now)
    history.put_on(entry)


def strike_off(work: Work, mass: MassIncident, entry: MassEntry) -> None:
    History.of(entry).put_on(entry)
    entry.kind, entry.at = REMOVED, work.now
    for other in work.tx.mass.entries(mass.incident_id, kind=KIND):
        if (history := History.of(other)).may_be == entry.key:
            history.may_be = ""
            history.put_on(other)


def _earlier(history: History, new: Statement) -> Statement | None:
    same = (s for s in history.statements if (s.sender, s.label) == (new.sender, new.label))
    return next(same, None)


def _their_own(everyone: Sequence[MassEntry], new: Statement) -> MassEntry | None:
    """The one whom this sender has meant by this label before."""
    meant = [(e, said) for e in everyone if (said := _earlier(History.of(e), new))]
    possible = [(e, s) for e, s in meant if not identity.is_plainly_another(new.answers, s.answers)]
    likely = [(e, s) for e, s in possible if identity.continues(new.answers, s.answers)]
    # Where it has meant several, a message that fits more than one must change none of them.
    repeated = [(e, s) for e, s in possible if s.answers == new.answers]
    chosen = possible if len(meant) == 1 else repeated or likely
    return chosen[0][0] if len(chosen) == 1 else None


def _namesakes(everyone: Sequence[MassEntry], label: str) -> list[MassEntry]:
    def labels(entry: MassEntry) -> set[str]:
        return {entry.key, *(said.label for said in History.of(entry).statements)}

    return [entry for entry in everyone if entry.kind == KIND and label in labels(entry)]


def _continued(work: Work, everyone: Sequence[MassEntry], new: Statement) -> MassEntry | None:
    fitting = [
        e for e in _namesakes(everyone, new.label) if identity.continues(new.answers, e.answers)
    ]
    if len(fitting) != 1:
        return None
    if "description" not in new.answers or "description" not in fitting[0].answers:
        work.warn(Casualties.CONTINUED(key=fitting[0].key))
    return fitting[0]


def _listed(
    work: Work, mass: MassIncident, everyone: Sequence[MassEntry], new: Statement
) -> MassEntry:
    taken, by = {entry.key for entry in everyone}, new.answers.get("team") or new.name
    keys = (f"{new.label} ({by or n})" if n == 2 else f"{new.label} ({n})" for n in count(2))
    key = new.label if new.label not in taken else next(k for k in keys if k not in taken)
    history = History([new], dict.fromkeys(new.answers, new.at))
    if namesakes := _namesakes(everyone, new.label):
        history.may_be = namesakes[0].key
        work.warn(Casualties.IN_DOUBT(other=history.may_be, key=key))
    _note_if_after_the_end(work, mass, history)
    entry = MassEntry(incident_id=mass.incident_id, kind=KIND, key=key, answers=new.answers)
    history.put_on(entry)
    return entry


def _update(work: Work, mass: MassIncident, entry: MassEntry, new: Statement) -> bool:
    history = History.of(entry)
    earlier = _earlier(history, new)
    if earlier and new.at < earlier.at:
        work.warn(MassEntries.LATE())
        return False
    # A sender repeats its whole entry, so only what it has changed is news.
    said_before = earlier.answers if earlier else {}
    news = {name: each for name, each in new.answers.items() if each != said_before.get(name)}
    if entry.kind == REMOVED:
        if not news or new.at <= seconds(entry.at):
            work.warn(Casualties.REMOVED())
            return False
        entry.kind, history.restored_at = KIND, seconds(work.now)
        work.warn(Casualties.RESTORED())
    taken = _by_field(work, entry.answers, history, new, news)
    if identity.is_worse(taken.get("group", ""), entry.answers["group"]):
        _note_if_after_the_end(work, mass, history)
    entry.answers = entry.answers | taken
    history.set_at |= {name: max(new.at, history.set_at.get(name, 0)) for name in taken}
    new.answers = said_before | new.answers
    history.statements = [each for each in history.statements if each is not earlier] + [new]
    history.put_on(entry)
    return True


def _by_field(
    work: Work, stored: Answers, history: History, new: Statement, news: Answers
) -> Answers:
    """The later value stands, but a worsening always does."""
    taken = {name: each for name, each in news.items() if new.at >= history.set_at.get(name, 0)}
    group = new.answers["group"]
    is_said_anew = "group" in news or new.at > history.set_at["group"]
    if is_said_anew and identity.is_worse(group, stored["group"]):
        taken["group"] = group
    if dropped := [name for name in news if name not in taken and news[name] != stored.get(name)]:
        work.warn(Casualties.OUTDATED(names=", ".join(dropped)))
    return taken


def _note_if_after_the_end(work: Work, mass: MassIncident, history: History) -> None:
    if mass.ended_at:
        history.after_the_end_at = seconds(work.now)
        work.warn(MassEntries.AFTER_THE_END())
