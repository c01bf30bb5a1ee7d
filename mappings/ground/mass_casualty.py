"""SendMassCasualtyEntry: the whole of one entry, by a role that works in another module."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from mappings.errors import Code, InvalidFields, InvalidValue, Refusal
from mappings.form import Form
from mappings.forms.layout import Answers, Widget
from mappings.forms.mass_casualty import CARDS, ENTRIES
from mappings.phrases import Phrases
from mappings.readings import one_of

_KIND, _CARD = one_of(ENTRIES, str), one_of(CARDS, str)


class MassEntries(Phrases):
    UNKNOWN_ANSWER = "has no such name here: {names}"
    UNKNOWN_TASK = "is not a task of that card"
    LATE = "A later version of this entry is known, so this one was not taken."
    AFTER_THE_END = "The procedure has ended. The casualty is kept, and whoever leads is told."
    NO_WKRM = "The incident has no voivodeship yet, so no WKRM sees it. Send SendIncident."
    LISTED_ALREADY = "is in the table already"
    NOT_THEIRS = "That card is not yours to write."


@dataclass(frozen=True, kw_only=True)
class WriteEntry:
    kind: str
    card: str
    party: str
    answers: Answers
    at: datetime
    key: str
    incident_number: str
    author: str


def read_entry(form: Form, given: Sequence[Form]) -> WriteEntry:
    kind, card, party = form.require("entryType"), form.require("card"), form.identifier("party")
    return WriteEntry(
        kind=_KIND.or_refuse("entryType", kind),
        card=_CARD.or_refuse("card", card),
        party=party,
        answers=_answers(kind, given),
        at=form.past_time("timeInt"),
        key=form.require("key") if kind in ("task", "casualty", "message") else "",
        incident_number=form.require("incidentNumber"),
        author=form.identifier("author"),
    )


def checked(kind: str, typed: Mapping[str, str]) -> Answers:
    if problems := ENTRIES[kind].unfinished(typed):
        raise InvalidFields(problems)
    return ENTRIES[kind].read(typed)[0]


def _answers(kind: str, given: Sequence[Form]) -> Answers:
    questions = ENTRIES[kind].questions
    typed = {each.get("name"): each.get("value") for each in given if each.values}
    if unknown := sorted(typed.keys() - questions.keys()):
        raise InvalidValue("Answer", MassEntries.UNKNOWN_ANSWER(names=", ".join(unknown)[:100]))
    for name in (name for name in typed if questions[name].widget is Widget.MANY):
        typed[name] = "\n".join(code.strip() for code in typed[name].split(","))
    try:
        return checked(kind, typed)
    except InvalidFields as error:
        raise Refusal(Code.INVALID_VALUE, error.phrase) from None
