"""A refusal to admit (WF-01.18), and choosing the hospital (WF-01.19)."""

from functools import partial

from hub.clients import osrm
from hub.core import Work, catalogue
from hub.entrypoints.console.coordinator.common import (
    incident_of,
    look_at,
    overview_of,
    render,
    require_the_wkrm,
    scope_of,
    url_of,
)
from hub.entrypoints.console.framework.page import Page, found
from hub.entrypoints.console.framework.screens import Screens
from hub.entrypoints.http.request import Reply
from hub.usecases.access.modules import Module
from hub.usecases.coordination import evidence, hospitals
from hub.usecases.dictionaries.lookups import point_of
from hub.usecases.incidents import ledger
from mappings.errors import InvalidFields
from mappings.ground.hospitals import HospitalChoice
from store.dictionaries import Entry
from store.incidents.admissions import HospitalCase
from store.incidents.incidents import Incident

screens = Screens(Module.COORDINATOR)

_CASE = "/coordinator/incidents/<id:incident_id>/cases/<id:case_id>"


@screens.get(_CASE, is_slow=True)
def show(page: Page, incident_id: int, case_id: int) -> Reply:
    look_at(page, incident_id)
    offers = [] if page.browser.is_refreshing else _offers(page, incident_id, case_id)
    with page.hub.reading() as work:
        incident, case = _case(page, work, incident_id, case_id)
        return render(
            page,
            work,
            "case",
            page.browser.query,
            incident=incident,
            case=case,
            cases=overview_of(page, work).hospital_cases(incident),
            calls=evidence.recordings(work, incident.number),
            centre=work.tx.centres.get(incident.centre),
            is_on_scene=hospitals.has_reached_the_scene(work, incident, case),
            goes_by_air=hospitals.goes_by_air(incident, case),
            offers=offers,
            unlisted=hospitals.refusals(work, incident, case)[1],
            is_from_the_team=hospitals.position_of_the_team(work, incident, case) is not None,
            types=hospitals.TYPES,
        )


@screens.post(_CASE, show, is_slow=True)
def decide(page: Page, incident_id: int, case_id: int) -> Reply:
    require_the_wkrm(page)
    with page.hub.reading() as work:
        incident, case = _case(page, work, incident_id, case_id)
        hospital, start = _chosen(page, work), hospitals.origin(work, incident, case)
        end, url = point_of(hospital.cells) if hospital else None, _router(work, incident, case)
    route = ((url and osrm.route(url, start, end)) or [start, end]) if start and end else []
    name, words = found(page.user).shown_name, page.typed.get("decision", "")
    with page.hub.writing() as work:
        ledger.begin(work)
        incident, case = _case(page, work, incident_id, case_id)
        hospitals.decide(work, name, incident, case, words, _chosen(page, work), route)
    return page.redirect(f"{url_of(incident_id)}/cases/{case_id}", "decided")


def _offers(page: Page, incident_id: int, case_id: int) -> list[hospitals.Offer]:
    with page.hub.reading() as work:
        incident, case = _case(page, work, incident_id, case_id)
        start = hospitals.origin(work, incident, case)
        if case.decided_at or start is None or not scope_of(page, work).coordinates:
            return []
        nearest = hospitals.nearest(work, incident, case, page.asked("types").split())
        url = _router(work, incident, case)
    return hospitals.quickest(nearest, start, partial(osrm.table, url) if url else None)


def _router(work: Work, incident: Incident, case: HospitalCase) -> str:
    return (
        "" if hospitals.goes_by_air(incident, case) else work.settings[catalogue.ROUTING_OSRM_URL]
    )


def _chosen(page: Page, work: Work) -> Entry | None:
    hospital = work.tx.dictionaries.get("hospitals", page.typed_id("hospital"))
    if page.typed.get("hospital") and hospital is None:
        raise InvalidFields({"hospital": HospitalChoice.GONE()})
    return hospital


def _case(page: Page, work: Work, incident_id: int, case_id: int) -> tuple[Incident, HospitalCase]:
    incident = incident_of(page, work, incident_id)
    cases = overview_of(page, work).hospital_cases(incident)
    return incident, found(next((case for case in cases if case.id == case_id), None))
