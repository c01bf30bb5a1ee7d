"""What a monitor's message comes to, and what was left out of it."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

from mappings.card.fields import Card
from mappings.phrases import Phrase, Phrases

#: Stands between a patient's ids, where the monitor gives several.
BETWEEN_IDS = ", "


class Omission(Phrases):
    """None repeats a patient's value: they go into acknowledgements and logs."""

    UNKNOWN_CODE = "The hub does not know this code."
    INVASIVE = "This pressure is from an arterial line, and the card takes the cuff's."
    NO_VALUE = "The monitor has no value for it. Check the sensor."
    NOT_A_NUMBER = "The value is not a plain number."
    MARKED = "The monitor marked it as not valid ({mark})."
    NO_UNIT = "The monitor gave no unit."
    UNKNOWN_UNIT = "The hub does not know the unit {unit}."
    IMPOSSIBLE = "The value is outside {low} to {high} {unit}."
    NO_TIME = "The time of the measurement cannot be read."
    IN_THE_FUTURE = "It is dated in the future. Check the monitor's clock."
    ANOTHER_TAKEN = "Another value of this sign in the message was taken."
    OTHER_WAVE = "This waveform is not known to be the ECG's lead II."
    NO_RATE = "The waveform has no sampling rate from {low} to {high} a second."
    BAD_SCALE = "The waveform's resolution is impossible for an ECG."
    STALE = "It was {seconds} s old when it arrived. If it was new, check the monitor's clock."
    BEFORE_PATIENT = "It was measured before this patient was put on the monitor."


@dataclass(frozen=True)
class LeftOut:
    #: As the monitor wrote it: its id, text and coding system.
    code: str
    why: Phrase
    #: The card's field that it would have filled. Empty for a code that can be mapped to one.
    field: str = ""


@dataclass(frozen=True)
class Measurement:
    #: None when the monitor says that it has no valid one, such as with the sensor off.
    value: str | None
    at: datetime
    code: str


@dataclass(frozen=True)
class Trace:
    """Lead II. None is a sample that the monitor marked as invalid."""

    samples: list[int | None]
    rate: float
    began_at: datetime
    #: Whether the samples are microvolts. Otherwise only their proportions mean anything.
    is_calibrated: bool = True
    #: False where its time is only that of its message.
    is_timed: bool = True
    code: str = ""

    @property
    def length(self) -> timedelta:
        return timedelta(seconds=len(self.samples) / self.rate)

    @property
    def ended_at(self) -> datetime:
        return self.began_at + self.length


@dataclass
class Report:
    """All its times are by the monitor's clock, or by the hub's where the monitor gave none."""

    device: str
    #: The patient's ids. None when the message says nothing of the patient.
    patient: str | None
    sent_at: datetime
    measurements: dict[str, Measurement] = field(default_factory=dict)
    traces: list[Trace] = field(default_factory=list)
    #: Who the monitor says the patient is, in the card's fields.
    person: Card = field(default_factory=dict)
    left_out: list[LeftOut] = field(default_factory=list)
    #: Whether the message is meant to do no more than name the patient.
    is_introduction: bool = False

    @property
    def is_of_use(self) -> bool:
        has_values = any(each.value for each in self.measurements.values())
        return has_values or bool(self.traces) or self.is_introduction
