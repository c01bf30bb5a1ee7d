"""Cardiac monitors: their names, their last messages, and the codes that the hub does not know."""

from urllib.parse import urlencode

from hub.core import Work
from hub.core.audit import Action
from hub.entrypoints.console.framework.page import Page, found
from hub.entrypoints.console.framework.screens import Screens
from hub.entrypoints.console.wording.card_labels import CARD_LABELS
from hub.entrypoints.http.request import Reply
from hub.usecases.access.modules import Module
from hub.usecases.triage import monitors, vitals
from mappings.card.fields import BY_NAME
from store.triage.monitors import Device

screens = Screens(Module.ADMIN, of_a_unit=True)

_LIST, _ONE = "/admin/monitors", "/admin/monitors/device"
_SIGNS = {name: CARD_LABELS[name] for name in monitors.MAPPABLE}


@screens.get(_LIST)
def list_monitors(page: Page) -> Reply:
    with page.hub.reading() as work:
        rows, mapped = work.tx.monitors.devices(), work.tx.monitors.mapped_codes()
    return page.render("admin/monitors.html", rows=rows, mapped=mapped, signs=_SIGNS)


@screens.get(_ONE)
def show(page: Page) -> Reply:
    if not page.asked("name"):
        return page.redirect(_LIST)
    with page.hub.reading() as work:
        device = _device(work, page)
        offer, mapped = vitals.offer(work, device.name), work.tx.monitors.mapped_codes()
    page.saw(Action.READ_MONITOR, device.name)
    return page.render(
        "admin/monitor.html",
        {"label": device.label},
        device=device,
        offer=offer,
        left_out=monitors.left_out(device),
        mapped=mapped,
        signs=_SIGNS,
        fields=BY_NAME,
        longest=monitors.LONGEST_LABEL,
    )


@screens.post(_ONE, show)
def change(page: Page) -> Reply:
    with page.hub.writing() as work:
        device = _device(work, page)
        if "code" in page.typed:
            monitors.map_code(work, page.actor, page.typed["code"], page.typed.get("field", ""))
        else:
            monitors.rename(work, page.actor, device, page.typed.get("label", ""))
    return page.redirect(f"{_ONE}?{urlencode({'name': device.name})}", "saved")


@screens.post(f"{_ONE}/remove")
def remove(page: Page) -> Reply:
    with page.hub.writing() as work:
        monitors.remove(work, page.actor, _device(work, page))
    return page.redirect(_LIST, "removed")


@screens.post(f"{_LIST}/unmap")
def unmap(page: Page) -> Reply:
    with page.hub.writing() as work:
        monitors.unmap_code(work, page.actor, page.typed.get("code", ""))
    return page.redirect(_LIST, "removed")


def _device(work: Work, page: Page) -> Device:
    return found(work.tx.monitors.device(name=page.asked("name")))
