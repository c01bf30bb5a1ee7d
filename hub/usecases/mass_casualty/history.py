"""What is remembered of a casualty, by which late and repeated news is recognised."""

from copy import deepcopy
from dataclasses import asdict, dataclass, field
from datetime import datetime

from mappings.text import fold
from store.incidents.mass_casualty import MassEntry

#: The kind of a casualty's entry once it is taken off the list. It keeps their key from others.
REMOVED = "removed casualty"


@dataclass
class Statement:
    """The last that one sender said under one label."""

    sender: str
    #: The sender, as people know it.
    name: str
    label: str
    #: In whole seconds, as on the wire.
    at: int
    answers: dict[str, str]


@dataclass
class History:
    statements: list[Statement] = field(default_factory=list)
    #: By answer, when it was last set.
    set_at: dict[str, int] = field(default_factory=dict)
    #: The key of the casualty who may be the same person, until someone who leads has decided.
    may_be: str = ""
    #: When it last came back after it had been removed.
    restored_at: int = 0
    #: When it was first reported, or last got worse, after the procedure had ended.
    after_the_end_at: int = 0

    @classmethod
    def of(cls, entry: MassEntry) -> "History":
        if entry.history is None:
            at, who = seconds(entry.at), sender_of(entry.card, entry.party, entry.author)
            said = Statement(who, entry.party or entry.author, entry.key, at, dict(entry.answers))
            return cls([said], dict.fromkeys(entry.answers, at))
        stored = deepcopy(entry.history)
        statements = [Statement(**each) for each in stored.pop("statements")]
        return cls(statements, **stored)

    def put_on(self, entry: MassEntry) -> None:
        entry.history = asdict(self)


def sender_of(card: str, party: str, author: str) -> str:
    return f"{card}/{fold(party or author)}"


def seconds(moment: datetime) -> int:
    return int(moment.timestamp())
