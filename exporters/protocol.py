"""What the hub expects of a channel, and the three ways in which sending can fail."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import ClassVar

from exporters.phrases import Exporting
from mappings.errors import HubError
from mappings.phrases import Terminal, as_phrase, joined
from mappings.settings import Setting

#: An absent value is "". Numeric fields are numbers.
Value = str | int | Decimal


@dataclass(frozen=True)
class OutgoingCard:
    """One version of a card, as its destination is to see it."""

    #: The fields that are switched on, in order, under the destination's names.
    fields: Mapping[str, Value]
    #: `YYYYMMDD-HHMMSS_<ksm_uuid>`: the same on every attempt, and no other version's.
    file_stem: str
    #: Likewise, for a receiver that drops repeats.
    idempotency_key: str
    #: The same fields under the card's own names, for a standard format that has no use for others.
    standard_fields: Mapping[str, Value] = field(default_factory=dict)
    #: From 1. A higher one corrects a lower one.
    version: int = 1
    saved_at: datetime | None = None


@dataclass(frozen=True)
class Receipt:
    """The evidence that a receiver has what it was sent."""

    #: A few words for the journal.
    note: str
    #: The receiver's own, which may hold patient data.
    answer: str = ""


class Failure(HubError):
    """The message is logged, so it must hold no patient data. The receiver's `answer` may."""

    def __init__(self, message: str, answer: str = "") -> None:
        super().__init__(as_phrase(message))
        self.answer = answer


class Unreachable(Failure):
    """No card can get through now. All wait, and the channel is tried again."""


class Forbidden(Unreachable):
    """The hub is not allowed to send. A firewall may say that of one card, so others are tried."""


class TryLater(Failure):
    """This attempt failed. This card is tried again, and others go on meanwhile."""


class Rejected(Failure):
    """The receiver will not take this card. It is parked until a person retries it."""


class Exporter(ABC):
    """A channel, named by its entry point in the group `swd_hub.exporters`.

    An instance is used by one thread at a time and may keep a connection open between cards.
    It is closed and replaced when a setting changes, after a pause, and at an attempt's deadline.
    """

    #: Its key in the setting `ksm.channels`. Unless that has it, the channel is on as soon as
    #: the first of its `settings` has a value.
    title: ClassVar[str]
    #: Whose field names it uses. "his" is also held back for an unregistered patient.
    destination: ClassVar[str] = "his"
    settings: ClassVar[Sequence[Setting]] = ()
    #: It gets a card only when that sets the visit's present priority, and few of its fields.
    priority_only: ClassVar[bool] = False

    def __init__(self, config: Mapping[str, str]) -> None:
        """`config` has a value, perhaps empty, for each of `settings`."""
        self.config = config

    @abstractmethod
    def send(self, card: OutgoingCard) -> Receipt | str:
        """Returns once the receiver has the card. A string is a receipt's note alone."""

    def check(self, field_names: Sequence[str]) -> Iterator[str]:
        """Tries the channel without sending a card. Yields each step passed, or raises."""
        yield from ()

    def close(self) -> None:  # noqa: B027 - not every exporter holds anything
        """May be called from another thread during `send`, and should then make it stop."""

    def require(self, name: str) -> str:
        return required(self.config, name)


def required(config: Mapping[str, str], name: str) -> str:
    if not config[name]:
        advice = Terminal.RUN(command=f"config set {name} …")
        raise Unreachable(joined([Exporting.NOT_SET(name=name), advice]))
    return config[name]
