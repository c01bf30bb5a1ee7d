"""The hub's own settings, in groups."""

from hub.core import Work, catalogue, configuration
from hub.entrypoints.console.admin.setting_form import stored_values, typed_changes
from hub.entrypoints.console.framework.page import Page, found
from hub.entrypoints.console.framework.screens import Screens
from hub.entrypoints.console.wording.language import N_
from hub.entrypoints.http.request import Reply
from hub.usecases.access.modules import Module
from mappings.errors import InvalidFields
from mappings.networks import client_address
from mappings.phrases import Phrases
from mappings.settings import Setting

screens = Screens(Module.ADMIN, of_a_unit=True)

#: Each with its title, and the beginnings of its settings' names.
GROUPS = {
    "unit": (N_("Hospital"), ("unit.",)),
    "triage": (N_("Triage"), ("ksm.export_", "ksm.keep_", "ecg.", "monitor.", "adt.")),
    "missions": (N_("Missions"), ("missions.", "soap.")),
    "dispatch": (N_("Dispatching"), ("dispatch.", "map.", "mail.")),
    "alarms": (N_("Alarms"), ("alarms.",)),
    "phone": (N_("Switchboard"), ("phone.",)),
    "records": (N_("Medical cards"), ("records.", "sor.", "warehouse.drugs_")),
    "signing": (N_("Signatures"), ("signing.", "timestamp.")),
    "coordinator": (N_("Coordination"), ("coordinator.", "routing.", "mass.")),
    "domain": (N_("Domain"), ("ldap.",)),
    "relay": (N_("Relay"), ("lotnisko.",)),
    "console": (N_("Workstations"), ("console.",)),
    "upkeep": (N_("Upkeep"), ("delivery.", "journal.", "alerts.")),
}


class Workstations(Phrases):
    LOCKED_OUT = "would shut out this workstation, {address}"


@screens.get("/admin/parameters")
def first_group(page: Page) -> Reply:
    return page.redirect(f"/admin/parameters/{next(iter(GROUPS))}")


@screens.get("/admin/parameters/<group>")
def form(page: Page, group: str) -> Reply:
    with page.hub.reading() as work:
        return page.render(
            "admin/parameters.html",
            stored_values(work, _offered(work, group)),
            group=group,
            groups={name: each for name, each in GROUPS.items() if _offered(work, name)},
            settings=found(_offered(work, group) or None),
            stored=set(work.settings.stored),
        )


@screens.post("/admin/parameters/<group>", form)
def save(page: Page, group: str) -> Reply:
    with page.hub.writing() as work:
        configuration.change(work, typed_changes(page, settings_of(group)), page.actor)
        if work.tx.unit == page.own_unit:
            _refuse_to_lock_oneself_out(page, work)
    return page.redirect(page.link(), "saved")


def settings_of(group: str) -> list[Setting[object]]:
    _, beginnings = found(GROUPS.get(group))
    return [setting for name, setting in catalogue.OWN.items() if name.startswith(beginnings)]


def _offered(work: Work, group: str) -> list[Setting[object]]:
    return [setting for setting in settings_of(group) if configuration.is_offered(work, setting)]


def _refuse_to_lock_oneself_out(page: Page, work: Work) -> None:
    address = client_address(
        page.browser.peer, page.browser.forwarded_for, work.settings[catalogue.CONSOLE_PROXIES]
    )
    if not Module.ADMIN.opens_from(work.settings, address):
        problem = Workstations.LOCKED_OUT(address=address)
        raise InvalidFields({Module.ADMIN.mask_setting.name: problem})
