"""What a monitor has filled into the card's form, and whether it still holds at saving."""

import hashlib
import json
from dataclasses import asdict, dataclass, field, replace

from hub.core import Work, catalogue
from hub.entrypoints.console.triage.common import VITAL_SIGNS
from hub.usecases.triage import vitals
from hub.usecases.triage.phrases import Nurse
from mappings.card.fields import Card
from mappings.card.identity import known
from mappings.errors import HubError
from mappings.phrases import joined

_PRESSURES = VITAL_SIGNS[:3]


@dataclass(frozen=True)
class _Filled:
    """It travels in the form's hidden field `filled`."""

    numbers: Card = field(default_factory=dict)
    #: In seconds since the epoch.
    measured_at: dict[str, float] = field(default_factory=dict)
    patient: str = ""
    person: Card = field(default_factory=dict)
    #: The codes of the doubts that the nurse has been shown, and may overrule.
    told: list[str] = field(default_factory=list)
    #: The `pairing` of two patients who the nurse has said are one.
    vouched_for: str = ""

    @staticmethod
    def of(typed: Card) -> "_Filled":
        try:
            kept = _Filled(**json.loads(typed.get("filled", "")))
            return _Filled(
                dict(kept.numbers),
                {name: float(at) for name, at in kept.measured_at.items()},
                str(kept.patient),
                {name: str(value) for name, value in kept.person.items()},
                list(kept.told),
                str(kept.vouched_for),
            )
        except (ValueError, TypeError, AttributeError, RecursionError):
            return _Filled()

    def untouched(self, typed: Card) -> list[str]:
        names = [n for n in VITAL_SIGNS if n in self.numbers and typed.get(n) == self.numbers[n]]
        return [*names, vitals.ECG] if typed.get(vitals.ECG) else names


def pairing(patient: str, person: Card, card: Card) -> str:
    """The nurse's word that they are one patient holds only while neither side changes."""
    both = json.dumps([patient, person, known(card)], sort_keys=True)
    return hashlib.sha256(both.encode()).hexdigest()


def filled_in(work: Work, typed: Card, offer: vitals.Offer) -> Card:
    # What the last reading filled in goes: it may have been the wrong patient's monitor.
    values = typed | dict.fromkeys(_Filled.of(typed).untouched(typed), "")
    if offer.values.keys() & set(_PRESSURES):  # never half of one measurement and half of another
        values |= dict.fromkeys(_PRESSURES, "")
    filled = _Filled(
        {name: value for name, value in offer.values.items() if name in VITAL_SIGNS},
        {name: work.now.timestamp() - offer.ages[name] for name in offer.values},
        offer.patient,
        offer.person,
        vouched_for=typed.get("read_monitor", ""),
    )
    return values | offer.values | {"filled": json.dumps(asdict(filled))}


def refuse_once_if_doubtful(work: Work, typed: Card, patient: Card) -> None:
    """The form may have lain open since, and the patient's details may have been typed since."""
    filled = _Filled.of(typed)
    times = [filled.measured_at[n] for n in filled.untouched(typed) if n in filled.measured_at]
    if not times:
        return
    sides = filled.patient, filled.person, patient
    is_anothers = vitals.may_be_anothers(*sides) and filled.vouched_for != pairing(*sides)
    doubts = {
        Nurse.ANOTHERS_MONITOR(): is_anothers,
        Nurse.OLD_READINGS(): work.now.timestamp() - min(times)
        > work.settings[catalogue.MONITOR_MAX_AGE_SECONDS],
    }
    if new := [doubt for doubt, holds in doubts.items() if holds and doubt.code not in filled.told]:
        told = [*filled.told, *(doubt.code for doubt in new)]
        typed["filled"] = json.dumps(asdict(replace(filled, told=told)))
        raise HubError(joined([*new, Nurse.READ_AGAIN()]))
