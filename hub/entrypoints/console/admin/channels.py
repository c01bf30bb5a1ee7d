"""Setting a channel up, testing it, and pinning its host key."""

from dataclasses import dataclass, field

from exporters import registry
from exporters.settings import FOLDER, HOST_KEY
from exporters.ssh.address import UntrustedHost
from hub.core import configuration
from hub.entrypoints.console.admin.setting_form import stored_values, typed_changes
from hub.entrypoints.console.framework.page import Page, found
from hub.entrypoints.console.framework.screens import Screens
from hub.entrypoints.http.request import Reply
from hub.usecases.access.modules import Module
from hub.usecases.deliveries.diagnosis import diagnose
from hub.usecases.triage import channels
from mappings.errors import HubError
from mappings.phrases import NOTHING, Phrase
from mappings.secrets import mask_query
from store import DatabaseUnavailable

screens = Screens(Module.ADMIN, of_a_unit=True)


@dataclass
class _Trial:
    steps: list[str] = field(default_factory=list)
    failure: Phrase = NOTHING
    key_to_pin: str = ""


@screens.get("/admin/channels")
def list_channels(page: Page) -> Reply:
    with page.hub.reading() as work:
        installed = registry.installed()
        firsts = {name: kind.settings[0] for name, kind in installed.items() if kind.settings}
        if FOLDER in work.settings:
            firsts |= {name: FOLDER for name, kind in installed.items() if FOLDER in kind.settings}
        return page.render(
            "admin/channels.html",
            channels=installed,
            switched_on=channels.switched_on(work.settings),
            targets={
                name: mask_query(configuration.shown(work, first)) for name, first in firsts.items()
            },
        )


@screens.get("/admin/channels/<name>")
def form(page: Page, name: str, trial: _Trial | None = None) -> Reply:
    kind = found(registry.installed().get(name))
    with page.hub.reading() as work:
        is_on = str(name in channels.switched_on(work.settings)).lower()
        return page.render(
            "admin/channel.html",
            stored_values(work, kind.settings) | {"is_on": is_on},
            name=name,
            destination=kind.destination,
            settings=kind.settings,
            stored=set(work.settings.stored),
            trial=trial,
        )


@screens.post("/admin/channels/<name>", form, is_slow=True)
def save(page: Page, name: str) -> Reply:
    kind = found(registry.installed().get(name))
    with page.hub.writing() as work:
        work.tx.lock("settings")
        if "pin" in page.typed:
            changes = {HOST_KEY.name: page.typed["pin"]}
        else:
            changes = typed_changes(page, kind.settings)
            is_on = name in channels.switched_on(work.settings)
            is_on = "is_on" in page.typed if page.has_changed("is_on", "false") else is_on
            changes |= channels.switched(work.settings, kind, is_on=is_on)
        configuration.change(work, changes, page.actor)
    if "test" in page.typed or "pin" in page.typed:
        return form(page, name, _try(page, name))
    return page.redirect(page.link(), "saved")


def _try(page: Page, name: str) -> _Trial:
    trial = _Trial()
    try:
        for step in diagnose(page.hub, name):
            trial.steps.append(step)
    except DatabaseUnavailable:
        raise
    except HubError as error:
        trial.failure = error.phrase
        trial.key_to_pin = error.offered if isinstance(error, UntrustedHost) else ""
    return trial
