"""Knows each monitor: its name, its last message, and what of its messages was left out."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from hub.core import Work
from hub.core.audit import Action, Actor
from hub.usecases.triage import vitals
from mappings.errors import HubError, InvalidValue
from mappings.phrases import NOTHING, Phrase, Phrases, restored
from mappings.text import printable
from mappings.vitals import LeftOut, Report
from mappings.vitals.signs import SIGNS
from mappings.vitals.source import Source
from store.triage.monitors import Device, MappedCode

#: The fields that a code can be mapped to.
MAPPABLE = (*SIGNS, vitals.ECG)
LONGEST_LABEL = 80

#: Many monitors send each module in a message of its own, so the last message alone says little.
_REMEMBERED = timedelta(minutes=10)
_MOST_LEFT_OUT, _LONGEST_CODE = 200, 250


class MonitorSetUp(Phrases):
    NAME_TAKEN = "is already another monitor's"
    NAME_TOO_LONG = "may have {count} characters at most"
    CHOOSE_SIGN = "Choose the sign that this code stands for."
    NO_CODE = "No monitor sends such a code."


@dataclass(frozen=True)
class Heard:
    """One message, whether or not it could be read."""

    source: Source
    address: str
    outline: str = ""
    is_observation: bool = False
    report: Report | None = None
    problem: Phrase = NOTHING


def hear(work: Work, heard: Heard) -> None:
    device = _device(work, heard)
    device.address, device.heard_at = heard.address, work.now
    device.message, device.problem = heard.outline, heard.problem
    device.is_monitor |= heard.is_observation
    if report := heard.report:
        unused = vitals.take_report(work, replace(report, device=device.name))
        used = [each.code for each in report.measurements.values() if each.value]
        used += [trace.code for trace in report.traces]
        _remember(device, used, [*report.left_out, *unused])


def left_out(device: Device) -> list[LeftOut]:
    return [
        LeftOut(code, restored(each["why"], each["why_code"]), each["field"])
        for code, each in device.left_out.items()
    ]


def rename(work: Work, actor: Actor, device: Device, label: str) -> None:
    """An empty label gives it back the name in its messages."""
    work.tx.lock("monitors")
    label = " ".join(printable(label).split())
    if len(label) > LONGEST_LABEL:
        raise InvalidValue("label", MonitorSetUp.NAME_TOO_LONG(count=LONGEST_LABEL))
    others = (each for each in work.tx.monitors.devices() if each.name != device.name)
    if any(label.casefold() in (each.name.casefold(), each.title.casefold()) for each in others):
        raise InvalidValue("label", MonitorSetUp.NAME_TAKEN())
    device.label = label
    actor.did(work, Action.MONITOR_CHANGED, device.name, label)


def remove(work: Work, actor: Actor, device: Device) -> None:
    work.tx.lock(f"monitor source {device.source}")
    work.tx.monitors.remove(device.name)
    actor.did(work, Action.MONITOR_CHANGED, device.name, "removed")


def map_code(work: Work, actor: Actor, code: str, field: str) -> None:
    """For every monitor that writes the code so, from its next message on."""
    if field not in MAPPABLE:
        raise HubError(MonitorSetUp.CHOOSE_SIGN())
    if not 0 < len(code) <= _LONGEST_CODE or code != printable(code):
        raise HubError(MonitorSetUp.NO_CODE())
    work.tx.lock("monitors")
    work.tx.monitors.unmap(code)
    work.tx.add(MappedCode(code=code, field=field))
    actor.did(work, Action.MONITOR_CHANGED, code, field)


def unmap_code(work: Work, actor: Actor, code: str) -> None:
    if code in work.tx.monitors.mapped_codes():
        work.tx.monitors.unmap(code)
        actor.did(work, Action.MONITOR_CHANGED, code, "removed")


def _device(work: Work, heard: Heard) -> Device:
    name, key = heard.source
    work.tx.lock(f"monitor source {key}")
    if device := work.tx.monitors.device(source=key):
        return device
    work.tx.lock("monitors")
    taken = {text for each in work.tx.monitors.devices() for text in (each.name, each.label)}
    names = (name, key, *(f"{key} ({number})" for number in range(2, len(taken) + 3)))
    name = next(each for each in names if each not in taken)
    device = Device(name=name, source=key, address=heard.address, heard_at=work.now)
    work.tx.add(device)
    return device


def _remember(device: Device, used: list[str], new: Iterable[LeftOut]) -> None:
    now = device.heard_at
    kept = {
        code: each
        for code, each in device.left_out.items()
        if code not in used and now - datetime.fromisoformat(each["at"]) < _REMEMBERED
    }
    for each in new:
        why = {"why": str(each.why), "why_code": each.why.as_data()}
        kept[each.code] = why | {"field": each.field, "at": now.isoformat()}
    signs_first = sorted(kept.items(), key=lambda pair: (not pair[1]["field"], pair[0]))
    device.left_out = dict(signs_first[:_MOST_LEFT_OUT])
