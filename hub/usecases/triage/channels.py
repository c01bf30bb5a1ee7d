"""Which channels a card goes to, and what each is given."""

import json
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal

from exporters import Exporter, OutgoingCard, Unreachable, registry
from exporters.protocol import Value
from hub.core import DEFAULT_UNIT, Work, catalogue, field_map
from hub.core.settings import Settings
from hub.usecases.triage import people
from mappings.card.fields import ATTACHMENTS, PRIORITY_FIELDS, Field, Kind, is_registered
from mappings.errors import HubError
from mappings.phrases import Phrase, Phrases
from mappings.text import fold, quoted
from store.deliveries.outbox import OUTBOX, Delivery, DeliveryState
from store.triage.cards import CardVersion

_LONGEST_SEQUENCE = 1000


class Channels(Phrases):
    NOT_INSTALLED = "No exporter named {channel} is installed."
    OFF = "The channel is switched off. Its deliveries wait until it is on again."
    UNKNOWN = "There is no channel {name}. There are {known}."


def switched_on(settings: Settings) -> dict[str, type[Exporter]]:
    switches = settings[catalogue.KSM_CHANNELS]
    return {
        name: exporter
        for name, exporter in registry.installed().items()
        if switches.get(exporter.title, _is_set_up(settings, exporter))
    }


def is_unit_silent(unit: str, settings: Settings) -> bool:
    """The default unit may be so on purpose, as it need not be a hospital."""
    return unit != DEFAULT_UNIT and not switched_on(settings)


def switched(settings: Settings, exporter: type[Exporter], *, is_on: bool) -> dict[str, str]:
    """The change of settings that turns one channel on or off."""
    titles = {each.title for each in registry.installed().values()}
    switches = {k: v for k, v in settings[catalogue.KSM_CHANNELS].items() if k in titles}
    return {catalogue.KSM_CHANNELS.name: json.dumps(switches | {exporter.title: is_on})}


def _is_set_up(settings: Settings, exporter: type[Exporter]) -> bool:
    return all(first.default or first in settings for first in exporter.settings[:1])


def queue(work: Work, card: CardVersion) -> None:
    """For the channels that take whole cards."""
    held = work.tx.outbox.supersede_held(card.uuid, work.now)
    owed = {*held, *switched_on(work.settings), *_withdraw_mistakes(work, card)}
    for name, exporter in registry.installed().items():
        if name in owed and not exporter.priority_only:
            _add(work, name, exporter, card)


def queue_priority(work: Work, visit: str, before: CardVersion | None) -> None:
    """If what stands for the visit has changed since `before` did."""
    card = people.leading_card(work, visit)
    if card is None or (before and _priority(before) == _priority(card)):
        return
    queues = {name: each for name, each in switched_on(work.settings).items() if each.priority_only}
    told = (d for d in work.tx.outbox.of_subject(card.uuid) if d.channel in queues)
    if (notes := card.notes) and any(delivery.version == card.version for delivery in told):
        # It goes under a new idempotency key, which its earlier delivery must not use up.
        card.note(replace(notes, comebacks=notes.comebacks + 1))
        for name in sorted(queues):
            work.tx.lock_channel(name)
            for older in work.tx.outbox.search(
                _LONGEST_SEQUENCE, finished_at=None, channel=name, sequence=visit
            ):
                _withdraw(work, older)
    for name, exporter in queues.items():
        _add(work, name, exporter, card)


def queue_again(work: Work, uuid: str, channel: str) -> bool:
    """The latest version, as an earlier one would undo a correction. False if there is no need."""
    head = work.tx.cards.head(uuid)
    exporter = switched_on(work.settings).get(channel)
    if head is None or exporter is None:
        return False
    work.tx.lock(f"visit {head.visit}")
    card = work.tx.cards.versions(uuid)[-1]
    if exporter.priority_only and people.leading_card(work, head.visit) is not card:
        return False
    if work.tx.outbox.search(
        1, finished_at=None, subject=uuid, channel=channel, version=card.version
    ):
        return False
    _add(work, channel, exporter, card)
    return True


def must_be_held(work: Work, exporter: type[Exporter], uuid: str) -> bool:
    # A card that has lost its register numbers must still replace what the HIS has under them.
    may_reach_his = work.settings[catalogue.KSM_EXPORT_UNREGISTERED] or any(
        is_registered(version.fields) for version in work.tx.cards.versions(uuid)
    )
    return exporter.destination == "his" and not may_reach_his


def _add(work: Work, channel: str, exporter: type[Exporter], card: CardVersion) -> None:
    is_held = must_be_held(work, exporter, card.uuid)
    visit = card.fields["topsor_uuid"]
    work.tx.outbox.add(channel, visit, card.uuid, card.version, work.now, held=is_held)
    work.tx.announce(OUTBOX)


def _withdraw_mistakes(work: Work, card: CardVersion) -> set[str]:
    """Earlier versions that have not left must not, if they hold what was taken off the card.

    Returns their channels.
    """
    previous = work.tx.cards.version(card.uuid, card.version - 1)
    if previous is None:
        return set()
    visit = card.fields["topsor_uuid"]
    has_moved = previous.fields["topsor_uuid"] != visit
    if not has_moved and previous.whole().keys() <= card.whole().keys():
        return set()
    exporters = {n: e for n, e in registry.installed().items() if has_moved or not e.priority_only}
    for name in sorted(exporters):
        work.tx.lock_channel(name)  # so that no sender claims one meanwhile
    deliveries = work.tx.outbox.of_subject(card.uuid)
    unfinished = [d for d in deliveries if d.channel in exporters and not d.finished_at]
    for delivery in unfinished:
        if not _withdraw(work, delivery) and not exporters[delivery.channel].priority_only:
            delivery.sequence = visit  # the new version must arrive after it
    return {delivery.channel for delivery in unfinished}


def _withdraw(work: Work, delivery: Delivery) -> bool:
    """False if a sender has it under way."""
    if delivery.leased_until and delivery.leased_until > work.now:
        return False
    delivery.state, delivery.finished_at = DeliveryState.SUPERSEDED, work.now
    return True


def _priority(card: CardVersion) -> list[str | None]:
    return [card.fields.get(name) for name in PRIORITY_FIELDS]


def config_of(settings: Settings, exporter: type[Exporter]) -> dict[str, str]:
    return {setting.name: settings.text(setting) for setting in exporter.settings}


def usable(settings: Settings, channel: str) -> type[Exporter]:
    if channel not in registry.installed():
        raise Unreachable(Channels.NOT_INSTALLED(channel=channel))
    if channel not in switched_on(settings):
        raise Unreachable(Channels.OFF())
    return registry.installed()[channel]


def obstacles(work: Work, names: Iterable[str]) -> dict[str, Phrase]:
    """Every outage, and what the settings alone show to be in the way of these channels."""
    found = {outage.channel: outage.problem for outage in work.tx.outbox.outages()}
    for channel in names:
        try:
            exporter = usable(work.settings, channel)
            exporter(config_of(work.settings, exporter)).close()
        except HubError as error:
            found[channel] = error.phrase
    return found


def named(text: str) -> str:
    """A channel's name, from that name or from its title in `ksm.channels`."""
    for name, exporter in registry.installed().items():
        if fold(text) in (fold(name), fold(name.removeprefix("his-")), fold(exporter.title)):
            return name
    raise HubError(Channels.UNKNOWN(name=quoted(text), known=", ".join(registry.installed())))


def outgoing(settings: Settings, exporter: type[Exporter], version: CardVersion) -> OutgoingCard:
    sent = field_map.sent_fields(settings.stored, exporter.destination)
    has_attachments = any(field.name in ATTACHMENTS for field in sent.values())
    card = version.whole() if has_attachments else version.fields
    key = f"{version.uuid}.{version.version}"
    if exporter.priority_only and version.notes and version.notes.comebacks:
        key += f".{version.notes.comebacks}"  # or it would be dropped as a repeat
    values = {field.name: typed(field, card.get(field.name, "")) for field in sent.values()}
    return OutgoingCard(
        fields={name: values[field.name] for name, field in sent.items()},
        standard_fields=values,
        version=version.version,
        saved_at=version.saved_at,
        file_stem=version.file_stem,
        idempotency_key=key,
    )


def typed(field: Field, text: str) -> Value:
    if text and field.kind is Kind.INTEGER:
        return int(text)
    return Decimal(text) if text and field.kind is Kind.DECIMAL else text
