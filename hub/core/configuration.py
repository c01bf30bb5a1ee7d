"""Changing the settings, and showing them without their secrets."""

from collections.abc import Mapping

from hub.core import catalogue, field_map
from hub.core.hub import Work
from mappings.errors import HubError
from mappings.secrets import MASK
from mappings.settings import Setting

SETTINGS_CHANGED = "settings"


def change(work: Work, values: Mapping[str, str]) -> list[str]:
    """Sets all of them or none, and returns warnings. An empty value brings back the default."""
    work.tx.lock("settings")
    problems = []
    for key, text in values.items():
        try:
            _change_one(work, catalogue.find(key), text)
        except HubError as error:
            problems.append(str(error))
    if problems:
        raise HubError(" ".join(problems))
    vars(work).pop("settings", None)
    field_map.check(work.settings.stored)
    if work.settings.is_on("ksm.export_unregistered"):
        work.tx.outbox.release_held()
    # The change may be what a channel was waiting for.
    work.tx.outbox.retry_outages(work.now)
    work.tx.outbox.end_back_offs(work.now)
    work.tx.announce(SETTINGS_CHANGED)
    return [
        warning
        for destination in field_map.destinations_in(catalogue.find(key).name for key in values)
        for warning in field_map.warnings(work.settings.stored, destination)
    ]


def shown(work: Work, setting: Setting) -> str:
    if setting.secret:
        return MASK if setting.name in work.settings.stored else ""
    return work.settings[setting.name]


def listed(work: Work) -> list[Setting]:
    """Of the hundreds of fields' settings, only those that are changed."""
    of_fields = [
        field_map.setting(name)
        for name in sorted(work.settings.stored)
        if name.startswith(field_map.PREFIX) and name.split(".")[1] in field_map.destinations()
    ]
    return [*catalogue.everything().values(), *of_fields]


def exportable(work: Work) -> dict[str, str]:
    return {setting.name: shown(work, setting) for setting in listed(work) if not setting.secret}


def _change_one(work: Work, setting: Setting, text: str) -> None:
    try:
        text.encode()
        value = setting.read(text) if text.strip() else setting.default
    except UnicodeEncodeError:
        raise HubError(f"{setting.name} is not UTF-8: check the terminal's encoding.") from None
    except ValueError as error:
        raise HubError(f"{setting.name} {error}.") from None
    if value == setting.default:
        work.tx.settings.remove(setting.name)
    else:
        work.tx.settings.put(setting.name, work.secrets.seal(value) if setting.secret else value)
