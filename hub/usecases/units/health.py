"""How each unit's deliveries are doing. It tells counts, and nothing of any patient."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

from hub.core import DEFAULT_UNIT, EVERY_UNIT, Work, catalogue
from hub.core.settings import Settings
from hub.usecases.triage.channels import is_unit_silent
from store.bookkeeping.alerts import AlertKind
from store.deliveries.outbox import DeliveryState

#: Before any alert: a receiver that hangs has not failed yet.
_A_LONG_WAIT = timedelta(minutes=1)
_OF_DELIVERIES = (AlertKind.CHANNEL_DOWN, AlertKind.DELIVERIES_LATE, AlertKind.DELIVERIES_PARKED)


@dataclass
class Health:
    code: str
    name: str
    waiting: int = 0
    held: int = 0
    parked: int = 0
    waiting_since: datetime | None = None
    troubled_channels: set[str] = field(default_factory=set)
    #: Then its cards are kept, and go nowhere.
    has_no_channel: bool = False


def of_every_unit(work: Work) -> list[Health]:
    """Those in trouble come first, and of them the one that has waited longest."""
    stored: dict[str, dict[str, str]] = {code: {} for code in work.tx.units.codes()}
    for each in work.tx.settings.of_every_unit():
        stored.setdefault(each.unit, {})[each.name] = each.value
    units = {code: _as_set_up(code, Settings(own, work.secrets)) for code, own in stored.items()}

    def of(code: str) -> Health:
        return units.setdefault(code, Health(code, ""))  # it may have been added this moment

    with work.within(EVERY_UNIT) as everyones:
        for (line, state), count in everyones.tx.lines.count_unfinished().items():
            unit = of(line.unit)
            if state == DeliveryState.PARKED:
                unit.parked += count
                unit.troubled_channels.add(line.channel)
            elif state == DeliveryState.HELD:
                unit.held += count
            else:
                unit.waiting += count
        for line, oldest in everyones.tx.lines.oldest_waiting().items():
            unit, since = of(line.unit), oldest.created_at
            unit.waiting_since = min(unit.waiting_since or since, since)
            if oldest.problem or work.now - since > _A_LONG_WAIT:
                unit.troubled_channels.add(line.channel)
        for alert in everyones.tx.alerts.open_of(*_OF_DELIVERIES):
            of(alert.unit).troubled_channels.add(alert.subject)

    def urgency(unit: Health) -> tuple[bool, datetime, bool, bool]:
        since = unit.waiting_since if unit.troubled_channels else None
        return (
            not unit.troubled_channels,
            since or work.now,
            not unit.has_no_channel,
            unit.code != DEFAULT_UNIT,
        )

    return sorted(units.values(), key=urgency)


def _as_set_up(code: str, settings: Settings) -> Health:
    is_silent = is_unit_silent(code, settings)
    return Health(code, settings[catalogue.UNIT_NAME], has_no_channel=is_silent)
