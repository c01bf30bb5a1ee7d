"""The field map, with a preview of each format that follows the typing."""

import json
from collections.abc import Mapping

from exporters import formats
from hub.core import catalogue, configuration, field_map
from hub.entrypoints.console.framework.page import Page, found
from hub.entrypoints.console.framework.screens import Screens
from hub.entrypoints.console.wording.card_labels import CARD_LABELS
from hub.entrypoints.http.request import Reply
from hub.usecases.access.modules import Module
from hub.usecases.triage.channels import typed
from mappings.card.fields import FIELDS
from mappings.errors import HubError

screens = Screens(Module.ADMIN, of_a_unit=True)

_INVENTED_CARD = {
    "topsor_uuid": "00000000-0000-4000-8000-000000000001",
    "ksm_uuid": "00000000-0000-4000-8000-000000000002",
    "ksm_s": "Ból brzucha, dane fikcyjne",
    "ksm_hr": "88",
    "ksm_temp": "37.2",
    "ksm_prio": "3",
    "ksm_czas_wyko": "2025-06-16 12:00:00",
    "ksm_pdf": "BASE64",
    "ksm_pac_imie": "Pacjent",
    "ksm_pac_nazwisko": "Fikcyjny",
    "ksm_numerek": "R007",
}


@screens.get("/admin/fields")
def first_destination(page: Page) -> Reply:
    return page.redirect("/admin/fields/his")


@screens.get("/admin/fields/<destination>")
def form(page: Page, destination: str) -> Reply:
    with page.hub.reading() as work:
        values = {key: work.settings.text(catalogue.find(key)) for key in _keys(destination)}
    return page.render(
        "admin/fields.html",
        values,
        destination=destination,
        destinations=field_map.destinations(),
        fields=FIELDS,
        field_labels=CARD_LABELS,
        preview=_preview(destination, _typed(page, destination) if page.error else values),
    )


@screens.post("/admin/fields/<destination>", form)
def save(page: Page, destination: str) -> Reply:
    changes = {
        k: v for k, v in _typed(page, destination).items() if page.has_changed(k, _unticked(k))
    }
    with page.hub.writing() as work:
        configuration.change(work, changes, page.actor)
    return page.redirect(page.link(), "saved")


@screens.post("/admin/fields/<destination>/preview")
def preview(page: Page, destination: str) -> Reply:
    shown = _preview(destination, _typed(page, destination))
    return page.render("admin/preview.html", preview=shown)


def _keys(destination: str) -> list[str]:
    found(field_map.destinations().get(destination))
    start = f"{field_map.PREFIX}{destination}"
    return [f"{start}.{field.name}.{aspect}" for field in FIELDS for aspect in ("enabled", "name")]


def _typed(page: Page, destination: str) -> dict[str, str]:
    return {key: page.typed.get(key, _unticked(key)) for key in _keys(destination)}


def _unticked(key: str) -> str:
    """A browser leaves out a box that is not ticked."""
    return "false" if key.endswith(".enabled") else ""


def _preview(destination: str, values: Mapping[str, str]) -> dict[str, object]:
    try:
        stored = {setting.name: value for setting, value in configuration.read_all(values).items()}
        field_map.check(stored)
    except HubError as error:
        return {"error": error}
    sent = field_map.sent_fields(stored, destination)
    card = {name: typed(field, _INVENTED_CARD.get(field.name, "")) for name, field in sent.items()}
    texts = {"JSON": json.dumps(json.loads(formats.as_json(card)), indent=2, ensure_ascii=False)}
    if destination == "his":
        texts = {"XML": formats.as_xml(card).decode(), "CSV": formats.as_csv(card).decode()} | texts
    return {
        "error": None,
        "texts": texts,
        "warnings": list(field_map.warnings(stored, destination)),
    }
