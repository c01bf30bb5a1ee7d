"""Which channels a card goes to, and what each is given."""

import json
from decimal import Decimal

from exporters import Exporter, OutgoingCard, Unreachable, registry
from exporters.protocol import Value
from hub.core import Work
from hub.core.settings import Settings
from mappings.card.fields import FIELDS, Field, Kind, is_registered
from mappings.errors import HubError
from mappings.text import fold, quoted
from store.cards import CardVersion
from store.outbox import Delivery, DeliveryState

OUTBOX = "outbox"


def switched_on(settings: Settings) -> dict[str, type[Exporter]]:
    switches = json.loads(settings["ksm.channels"])
    return {
        name: exporter
        for name, exporter in registry.installed().items()
        if switches.get(exporter.title)
    }


def queue(work: Work, card: CardVersion) -> None:
    may_reach_his = is_registered(card.fields) or work.settings.is_on("ksm.export_unregistered")
    work.tx.outbox.supersede_held(card.uuid, work.now)
    for name, exporter in switched_on(work.settings).items():
        is_held = exporter.destination == "his" and not may_reach_his
        work.tx.add(
            Delivery(
                channel=name,
                lane=card.fields["topsor_uuid"],
                subject=card.uuid,
                version=card.version,
                state=DeliveryState.HELD if is_held else DeliveryState.WAITING,
                created_at=work.now,
                due_at=work.now,
            )
        )
    work.tx.announce(OUTBOX)


def config_of(settings: Settings, exporter: type[Exporter]) -> dict[str, str]:
    return {setting.name: settings[setting.name] for setting in exporter.settings}


def usable(settings: Settings, channel: str) -> type[Exporter]:
    if channel not in registry.installed():
        raise Unreachable(f"No exporter named {channel} is installed.")
    if channel not in switched_on(settings):
        raise Unreachable("The channel is switched off. Its deliveries wait until it is on again.")
    return registry.installed()[channel]


def obstacles(work: Work) -> dict[str, str]:
    """For each channel with work, what its settings alone show to be in the way."""
    found = {}
    for channel in work.tx.outbox.channels_with_work():
        try:
            exporter = usable(work.settings, channel)
            exporter(config_of(work.settings, exporter)).close()
        except HubError as error:
            found[channel] = str(error)
    return found


def named(text: str) -> str:
    """A channel's name, from that name or from its title in `ksm.channels`."""
    for name, exporter in registry.installed().items():
        if fold(text) in (fold(name), fold(exporter.title)):
            return name
    raise HubError(
        f"There is no channel {quoted(text)}. There are {', '.join(registry.installed())}."
    )


def outgoing(settings: Settings, exporter: type[Exporter], version: CardVersion) -> OutgoingCard:
    card = version.whole()
    return OutgoingCard(
        fields={field.name: typed(field, card.get(field.name, "")) for field in FIELDS},
        file_stem=version.file_stem,
        idempotency_key=f"{version.uuid}.{version.version}",
    )


def typed(field: Field, text: str) -> Value:
    if text and field.kind is Kind.INTEGER:
        return int(text)
    return Decimal(text) if text and field.kind is Kind.DECIMAL else text
