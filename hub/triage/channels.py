"""Which channels a card goes to, and what each is given."""

import json
from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal

from exporters import Exporter, OutgoingCard, Unreachable, registry
from exporters.protocol import Value
from hub.core import Work, field_map
from hub.core.settings import Settings
from mappings.card.fields import ATTACHMENTS, PRIORITY_FIELDS, Field, Kind, is_registered
from mappings.errors import HubError
from mappings.text import fold, quoted
from mappings.times import read_time
from store.cards import CardVersion
from store.outbox import OUTBOX


def switched_on(settings: Settings) -> dict[str, type[Exporter]]:
    switches = json.loads(settings["ksm.channels"])
    return {
        name: exporter
        for name, exporter in registry.installed().items()
        if switches.get(exporter.title, _is_set_up(settings, exporter))
    }


def switched(settings: Settings, exporter: type[Exporter], *, is_on: bool) -> dict[str, str]:
    """The change of settings that turns one channel on or off."""
    titles = {each.title for each in registry.installed().values()}
    switches = {k: v for k, v in json.loads(settings["ksm.channels"]).items() if k in titles}
    return {"ksm.channels": json.dumps(switches | {exporter.title: is_on})}


def _is_set_up(settings: Settings, exporter: type[Exporter]) -> bool:
    return all(first.default or first.name in settings.stored for first in exporter.settings[:1])


def queue(work: Work, card: CardVersion) -> None:
    work.tx.outbox.supersede_held(card.uuid, work.now)
    for name, exporter in switched_on(work.settings).items():
        if not exporter.priority_only or _sets_the_priority(work, card):
            _add(work, name, exporter, card)


def queue_again(work: Work, uuid: str, channel: str) -> bool:
    """The latest version, as an earlier one would undo a correction. False if there is no need."""
    head = work.tx.cards.head(uuid)
    exporter = switched_on(work.settings).get(channel)
    if head is None or exporter is None:
        return False
    work.tx.lock(f"visit {head.visit}")
    card = work.tx.cards.versions(uuid)[-1]
    if exporter.priority_only and not _has_the_last_word(work, card):
        return False
    if work.tx.outbox.search(
        1, finished_at=None, subject=uuid, channel=channel, version=card.version
    ):
        return False
    _add(work, channel, exporter, card)
    return True


def _add(work: Work, channel: str, exporter: type[Exporter], card: CardVersion) -> None:
    may_reach_his = is_registered(card.fields) or work.settings.is_on("ksm.export_unregistered")
    is_held = exporter.destination == "his" and not may_reach_his
    visit = card.fields["topsor_uuid"]
    work.tx.outbox.add(channel, visit, card.uuid, card.version, work.now, held=is_held)
    work.tx.announce(OUTBOX)


def _has_the_last_word(work: Work, card: CardVersion) -> bool:
    cards = work.tx.cards
    visit = [cards.latest(head) for head in cards.heads_of_visit(card.fields["topsor_uuid"])]
    return max(reversed(visit), key=lambda each: triaged_at(work, each)) is card


def _sets_the_priority(work: Work, card: CardVersion) -> bool:
    """A correction of an earlier card, or a registration, must not undo a later retriage."""
    if not _has_the_last_word(work, card):
        return False
    previous = work.tx.cards.version(card.uuid, card.version - 1)
    return not previous or any(
        previous.fields.get(n) != card.fields.get(n) for n in PRIORITY_FIELDS
    )


def triaged_at(work: Work, card: CardVersion) -> datetime:
    """No later than its receipt: a tablet with a wrong clock must not outrank every retriage."""
    first = work.tx.cards.version(card.uuid, 1)
    assert first
    said = read_time(card.fields["ksm_czas_wyko"], first.saved_at) or first.saved_at
    return min(said, first.saved_at.replace(microsecond=0))


def config_of(settings: Settings, exporter: type[Exporter]) -> dict[str, str]:
    return {setting.name: settings[setting.name] for setting in exporter.settings}


def usable(settings: Settings, channel: str) -> type[Exporter]:
    if channel not in registry.installed():
        raise Unreachable(f"No exporter named {channel} is installed.")
    if channel not in switched_on(settings):
        raise Unreachable("The channel is switched off. Its deliveries wait until it is on again.")
    return registry.installed()[channel]


def obstacles(work: Work, names: Iterable[str]) -> dict[str, str]:
    """Every outage, and what the settings alone show to be in the way of these channels."""
    found = {outage.channel: outage.problem for outage in work.tx.outbox.outages()}
    for channel in names:
        try:
            exporter = usable(work.settings, channel)
            exporter(config_of(work.settings, exporter)).close()
        except HubError as error:
            found[channel] = str(error)
    return found


def named(text: str) -> str:
    """A channel's name, from that name or from its title in `ksm.channels`."""
    for name, exporter in registry.installed().items():
        if fold(text) in (fold(name), fold(name.removeprefix("his-")), fold(exporter.title)):
            return name
    raise HubError(
        f"There is no channel {quoted(text)}. There are {', '.join(registry.installed())}."
    )


def outgoing(settings: Settings, exporter: type[Exporter], version: CardVersion) -> OutgoingCard:
    sent = field_map.sent_fields(settings.stored, exporter.destination)
    has_attachments = any(field.name in ATTACHMENTS for field in sent.values())
    card = version.whole() if has_attachments else version.fields
    return OutgoingCard(
        fields={name: typed(field, card.get(field.name, "")) for name, field in sent.items()},
        file_stem=version.file_stem,
        idempotency_key=f"{version.uuid}.{version.version}",
    )


def typed(field: Field, text: str) -> Value:
    if text and field.kind is Kind.INTEGER:
        return int(text)
    return Decimal(text) if text and field.kind is Kind.DECIMAL else text
