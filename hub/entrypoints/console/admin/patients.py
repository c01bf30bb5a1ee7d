"""All that is held on one PESEL, and who looked at it. The PESEL is only ever posted."""

from stdnum.pl import pesel as pesel_numbers

from hub.core.audit import Action
from hub.entrypoints.console.framework.page import Page
from hub.entrypoints.console.framework.screens import Screens
from hub.entrypoints.console.wording.language import N_, language
from hub.entrypoints.http.request import Reply
from hub.usecases.access.modules import Module
from hub.usecases.privacy import requests
from hub.usecases.privacy.findings import Findings
from mappings.times import WARSAW

screens = Screens(Module.ADMIN, of_a_unit=True)

#: By table.
KINDS = {
    "cards": N_("Triage card"),
    "card_versions": N_("Triage card, a version"),
    "visit_ends": N_("End of waiting"),
    "monitor_readings": N_("Monitor's reading"),
    "monitor_devices": N_("Monitor's last message"),
    "incidents": N_("Incident or transport request"),
    "incident_reports": N_("Incident as reported"),
    "incident_events": N_("Incident's history"),
    "dispatches": N_("Team sent"),
    "hospital_cases": N_("Choice of a hospital"),
    "mass_incidents": N_("Mass incident"),
    "mass_entries": N_("Entry in a mass incident"),
    "notices": N_("Coordinator's notification"),
    "handovers": N_("Coordinator's handover"),
    "decisions": N_("Coordinator's decision"),
    "assignments": N_("Ambulance's run"),
    "orders": N_("Order"),
    "order_events": N_("Order's timeline"),
    "notifications": N_("Message to a crew"),
    "relayed_orders": N_("Relayed order"),
    "crew_calls": N_("Call to a crew"),
    "incoming_rings": N_("Incoming call"),
    "medical_cards": N_("Medical card"),
    "signed_cards": N_("Medical card, a signed version"),
    "pre_alerts": N_("Pre-alert"),
    "parcels": N_("Document sent"),
    "ground_documents": N_("Ambulance's document"),
    "recordings": N_("Recording"),
    "caller_locations": N_("Caller's location"),
    "alerts": N_("Alert"),
    "journal": N_("Message in the journal"),
    "deliveries": N_("Delivery"),
    "audit": N_("Audit entry"),
}


@screens.get("/admin/patients")
def form(page: Page, pesel: str = "", found: Findings | None = None) -> Reply:
    return page.render(
        "admin/patients.html",
        {"pesel": pesel},
        found=found,
        other_units=requests.other_units_holding(page.hub, page.actor, pesel) if pesel else [],
        is_impossible=bool(pesel) and not pesel_numbers.is_valid(pesel),
        kinds=KINDS,
        limits=[limit() for limit in requests.NotFoundByPesel],
    )


@screens.post("/admin/patients", form, is_slow=True)
def search(page: Page) -> Reply:
    is_export = page.typed.get("action") == "export"
    pesel = requests.read_pesel(page.typed.get("pesel", ""))
    action = Action.EXPORTED_PATIENT if is_export else Action.SEARCHED_PATIENT
    found = requests.search(page.hub, page.actor, action, pesel)
    if not is_export:
        return form(page, pesel, found)
    now = page.hub.clock().astimezone(WARSAW)
    content = requests.as_zip(found, pesel, now, language(page.browser.language).say)
    disposition = f'attachment; filename="pacjent-{now:%Y%m%d-%H%M%S}.zip"'
    return page.send("application/zip", content, **{"Content-Disposition": disposition})
