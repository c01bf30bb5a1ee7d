"""Changing the settings, and showing them without their secrets."""

from collections.abc import Mapping

from hub.core import catalogue, field_map, unit_settings
from hub.core.audit import COMMAND_LINE, Action, Actor
from hub.core.hub import Work
from mappings.errors import HubError, InvalidFields
from mappings.phrases import Phrase, Phrases, as_phrase, joined
from mappings.secrets import MASK, mask_query
from mappings.settings import Setting, SettingValue
from mappings.text import fold
from store.units.scope import DEFAULT_UNIT

SETTINGS_CHANGED = "settings"


class WhoseSetting(Phrases):
    THE_HUBS = "is the whole hub's, and no unit can have its own"
    RESERVED = "can be changed only by an administrator of the hub"
    ANOTHER_UNITS = "is already that of the unit {unit}"


def change(work: Work, values: Mapping[str, str], by: Actor = COMMAND_LINE) -> list[Phrase]:
    """Sets all of them or none, and returns warnings. An empty value brings back the default."""
    work.tx.lock("settings")
    stored = work.tx.settings.all()
    if not by.is_of_the_hub:
        _refuse_the_reserved(work, values)
    wanted = read_all(values)
    if problems := {s.name: p for s, v in wanted.items() if (p := _objection(work, s, v))}:
        raise InvalidFields(problems)
    for setting, value in wanted.items():
        if value == setting.default:
            work.tx.settings.remove(setting.name)
        else:
            sealed = work.secrets.seal(value) if setting.secret else value
            work.tx.settings.put(setting.name, sealed)
        if value != stored.get(setting.name, setting.default):
            told = MASK if setting.secret and value else mask_query(value)
            by.did(work, Action.SETTING_CHANGED, setting.name, told)
    vars(work).pop("settings", None)
    field_map.check(work.settings.stored)
    if work.settings[catalogue.KSM_EXPORT_UNREGISTERED]:
        work.tx.outbox.release_held()
    # The change may be what a channel was waiting for.
    work.tx.outbox.retry_outages(work.now)
    work.tx.outbox.end_back_offs(work.now)
    work.tx.announce(SETTINGS_CHANGED)
    names = [catalogue.find(key).name for key in values]
    is_of_the_relay = any(name.startswith("lotnisko.") for name in names)
    return (work.settings.relay_warnings if is_of_the_relay else []) + [
        warning
        for destination in field_map.destinations_in(names)
        for warning in field_map.warnings(work.settings.stored, destination)
    ]


def _refuse_the_reserved(work: Work, values: Mapping[str, str]) -> None:
    """Before they are read, as reading a file's name would tell whether that file exists."""
    given = {catalogue.find(key): text for key, text in values.items()}
    changed = (each.name for each, text in given.items() if text != work.settings.text(each))
    if reserved := list(filter(unit_settings.is_reserved, changed)):
        raise InvalidFields(dict.fromkeys(reserved, WhoseSetting.RESERVED()))


def _objection(work: Work, setting: Setting[object], value: str) -> Phrase | None:
    if not is_offered(work, setting):
        return WhoseSetting.THE_HUBS()
    if setting is catalogue.UNIT_HOSPITAL and (other := other_unit_called(work, value)):
        return WhoseSetting.ANOTHER_UNITS(unit=other)
    return None


def other_unit_called(work: Work, hospital: str) -> str | None:
    names = work.tx.settings.by_unit(catalogue.UNIT_HOSPITAL.name)
    names.pop(work.tx.unit, None)
    return next((unit for unit, name in names.items() if fold(name) == fold(hospital)), None)


def is_offered(work: Work, setting: Setting[object]) -> bool:
    return work.tx.unit == DEFAULT_UNIT or unit_settings.is_of_a_unit(setting.name)


def locked(work: Work) -> list[str]:
    """The secrets, of any unit, that this node's key cannot open."""
    return [
        each.name if each.unit == DEFAULT_UNIT else f"{each.name} (--unit {each.unit})"
        for each in work.tx.settings.of_every_unit()
        if work.secrets.is_foreign(each.value)
    ]


def shown(work: Work, setting: Setting[object]) -> str:
    if setting.secret:
        return MASK if setting.name in work.settings.stored else ""
    return work.settings.text(setting)


def listed(work: Work) -> list[Setting[object]]:
    """Of the hundreds of fields' settings, only those that are changed."""
    of_fields = [
        field_map.setting(name)
        for name in sorted(work.settings.stored)
        if name.startswith(field_map.PREFIX) and name.split(".")[1] in field_map.destinations()
    ]
    return [each for each in catalogue.everything().values() if is_offered(work, each)] + of_fields


def exportable(work: Work) -> dict[str, str]:
    return {setting.name: shown(work, setting) for setting in listed(work) if not setting.secret}


def read_all(values: Mapping[str, str]) -> dict[Setting[object], str]:
    """Each value as it would be stored. Raises `InvalidFields` if only values are wrong."""
    read: dict[Setting[object], str] = {}
    problems, unknown = {}, []
    for key, text in values.items():
        try:
            setting = catalogue.find(key)
            text.encode()
            value = setting.read(text) if text.strip() else setting.default
            if read.setdefault(setting, value) != value:
                problems[setting.name] = SettingValue.GIVEN_TWICE()
        except HubError as error:
            unknown.append(error.phrase)
        except UnicodeEncodeError:
            problems[setting.name] = SettingValue.NOT_UTF8()
        except ValueError as error:
            problems[setting.name] = as_phrase(error)
    if unknown:
        raise HubError(joined([*unknown, InvalidFields(problems).phrase]))
    if problems:
        raise InvalidFields(problems)
    return read
