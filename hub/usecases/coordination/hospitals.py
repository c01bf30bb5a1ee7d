"""A refusal to admit (WF-01.18), and naming the hospital (WF-01.19)."""

import json
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta

from hub.core import Work, catalogue
from hub.usecases.coordination import decisions, ground_incidents
from hub.usecases.dictionaries import lookups
from hub.usecases.incidents import admissions, ledger
from mappings.coordinates import Point
from mappings.dictionaries.entries import words_of
from mappings.errors import Code, InvalidFields, Refusal
from mappings.forms import readers
from mappings.forms.layout import REQUIRED
from mappings.ground.centres import CentreDetails
from mappings.ground.decisions import Decided, fields_of_a_case, fields_of_a_hospital
from mappings.ground.fleet import AmbulanceDetails
from mappings.ground.hospitals import AskForHospital, CaseDetails, HospitalChoice
from mappings.statuses import MISSION
from mappings.text import fold
from store.dictionaries import Entry
from store.incidents.admissions import HospitalCase
from store.incidents.incidents import Incident
from store.missions.orders import Order

TYPES = ("SOR", "IP", "CU", "CUD", "JOS")
OFFERED = 10
#: For an estimate along a straight line, which no road follows.
ROAD_KMH = 55

#: Kilometres and minutes to each point, or None where there is no route.
Router = Callable[[Point, Sequence[Point]], Sequence[tuple[float, float] | None]]

_WORTH_ROUTING = 30
_ALL = 5000
_ACROSS_POLAND_KM = 800
#: Twice the pause between the kept fixes of a vehicle that stands still.
_A_CURRENT_FIX = timedelta(minutes=10)
#: Of the words in hospitals' names, the beginnings of those that tell none from another.
_COMMON = {
    "szpi",
    "sor",
    "oddz",
    "ratu",
    "izba",
    "przy",
    "samo",
    "publ",
    "zakl",
    "opie",
    "zdro",
    "spzo",
}


@dataclass(frozen=True)
class Offer:
    hospital: Entry
    kilometres: float
    minutes: float
    is_by_road: bool = False
    #: Its name is like that of a hospital which has refused, and which the dictionary lacks.
    may_have_refused: bool = False


def report(work: Work, command: AskForHospital) -> Incident:
    """From an ambulance. Its crew and telephones are kept as they are now."""
    call_sign, refused_by = command.call_sign, command.refused_by
    ground_incidents.begin(work)
    ambulance = work.tx.fleet.called([call_sign]).get(call_sign)
    area = (ambulance.centre, ambulance.voivodeship) if ambulance else (None, None)
    incident = ground_incidents.known_or_begun(work, command.incident_number, *area)
    incident.voivodeship = incident.voivodeship or area[1]
    if incident.voivodeship is None:
        work.warn(HospitalChoice.NOBODY_TOLD())
    centre = work.tx.centres.get(area[0] or incident.centre)
    hospital = lookups.behind(work, "hospitals", refused_by or "")
    of_the_team = ambulance.details if ambulance else AmbulanceDetails()
    of_the_centre = centre.details if centre else CentreDetails()
    known = CaseDetails(
        case_number=command.case_number,
        centre_code=centre.code if centre else area[0] or "",
        hospital_phone=hospital.cells.get("phone", "") if hospital else "",
        kzw_number=(ambulance and ambulance.kzw_number) or "",
        crew=of_the_team.crew,
        team_phone=of_the_team.phone,
        centre_name=of_the_centre.name,
        chief_phone=of_the_centre.chief_phone,
    )
    name = lookups.as_answer(hospital) if hospital else refused_by
    key = "\n".join((incident.number, call_sign, command.case_number, fold(name or "")[:200]))
    admissions.report(work, incident, key, call_sign, name, known, command.told)
    return incident


def acknowledge(work: Work, case: HospitalCase) -> None:
    case.acknowledged_at = case.acknowledged_at or work.now


def has_reached_the_scene(work: Work, incident: Incident, case: HospitalCase) -> bool:
    if order := _flight(incident, case):
        return any(event.what in MISSION[1:] for event in work.tx.orders.timeline(order))
    own = (
        a for a in work.tx.fleet.assigned_to(incident.number) if a.ambulance.call_sign == case.team
    )
    return any(each.arrived_at or each.transported_at for each in own)


def goes_by_air(incident: Incident, case: HospitalCase) -> bool:
    return _flight(incident, case) is not None


def origin(work: Work, incident: Incident, case: HospitalCase) -> Point | None:
    """Where the team is, or else the scene."""
    return position_of_the_team(work, incident, case) or lookups.point_of(incident.fields)


def position_of_the_team(work: Work, incident: Incident, case: HospitalCase) -> Point | None:
    """None if an ambulance's last fix is too old to say where it is now."""
    if order := _flight(incident, case):
        return order.team.details.position
    team = work.tx.fleet.called([case.team]).get(case.team)
    is_current = team and team.fixed_at and work.now - team.fixed_at <= _A_CURRENT_FIX
    if team and is_current and team.latitude and team.longitude:
        return Point(team.latitude, team.longitude)
    return None


def refusals(work: Work, incident: Incident, case: HospitalCase) -> tuple[set[str], list[str]]:
    """Those that have refused this team: as the dictionary has them, and the names it lacks."""
    cases = work.tx.hospital_cases.of(incident.id, team=case.team)
    names = dict.fromkeys(each.refused_by for each in cases if each.refused_by)
    meant = {name: lookups.behind(work, "hospitals", name) for name in names}
    known = {lookups.as_answer(entry) for entry in meant.values() if entry}
    return known, [name for name, entry in meant.items() if entry is None]


def nearest(
    work: Work, incident: Incident, case: HospitalCase, types: Collection[str]
) -> list[Offer]:
    """In a straight line, without any that has refused this patient. More than are offered."""
    start = origin(work, incident, case)
    if start is None:
        return []
    refusing, unlisted = refusals(work, incident, case)
    speed = work.settings[catalogue.DISPATCH_SPEED_KMH] if goes_by_air(incident, case) else ROAD_KMH
    wanted = {each.lower() for each in types}
    fitting = [
        entry
        for entry in work.tx.dictionaries.around("hospitals", start, _ACROSS_POLAND_KM, _ALL)
        if lookups.as_answer(entry) not in {*refusing, *unlisted}
        and (not wanted or wanted & set(words_of(entry.cells.get("type", ""))))
    ]
    distances = ((entry, lookups.kilometres_to(entry, start)) for entry in fitting[:_WORTH_ROUTING])
    return [
        Offer(entry, km, 60 * km / speed, may_have_refused=_is_like_any(entry, unlisted))
        for entry, km in distances
    ]


def _is_like_any(hospital: Entry, names: Sequence[str]) -> bool:
    """By the beginnings of words, so that "w Bochni" finds Bochnia."""

    def stems(text: str) -> set[str]:
        return {word[:4] for word in words_of(text) if len(word) > 2} - _COMMON

    own = stems(lookups.as_answer(hospital))
    return any(stems(name) and 2 * len(stems(name) & own) >= len(stems(name)) for name in names)


def quickest(offers: Sequence[Offer], start: Point, route: Router | None) -> list[Offer]:
    """`route` waits for another system, so this is called outside any transaction."""
    points = [lookups.point_of(offer.hospital.cells) or start for offer in offers]
    ways = route(start, points) if route and offers else [None] * len(offers)
    routed = (
        replace(offer, kilometres=way[0], minutes=way[1], is_by_road=True) if way else offer
        for offer, way in zip(offers, ways, strict=True)
    )
    quick = sorted(routed, key=lambda offer: offer.minutes)[:OFFERED]
    return sorted(quick, key=lambda offer: offer.may_have_refused)


def decide(
    work: Work,
    by: str,
    incident: Incident,
    case: HospitalCase,
    words: str,
    hospital: Entry | None,
    route: Sequence[Point],
) -> None:
    """After `ledger.begin`. A case is decided once: a further refusal is a case of its own."""
    if case.decided_at:
        raise Refusal(Code.REQUEST_CLOSED, HospitalChoice.DECIDED(name=case.decided_by))
    words = readers.read_field("decision", readers.paragraphs, words).strip()
    if not (words or hospital):
        raise InvalidFields({"decision": REQUIRED})
    if hospital and not has_reached_the_scene(work, incident, case):
        raise Refusal(Code.TOO_EARLY, HospitalChoice.NOT_ON_SCENE())
    if hospital and lookups.as_answer(hospital) in refusals(work, incident, case)[0]:
        raise InvalidFields({"hospital": HospitalChoice.HAS_REFUSED()})
    told = fields_of_a_case(case.team, case.details.case_number) | {"text": words}
    if hospital:
        case.destination = {"name": lookups.as_answer(hospital), "route": json.dumps(route)}
        told |= fields_of_a_hospital(case.destination["name"], hospital.cells)
    acknowledge(work, case)
    case.decided_at, case.decided_by, case.decision = work.now, by, words
    if goes_by_air(incident, case):  # the doctor and CO LPR read it on the hub's own screens
        case.passed_on_at = work.now
    ledger.note(work, incident, ledger.Event.HOSPITAL_DECIDED, by, case.destination.get("name", ""))
    decisions.tell(work, Decided.HOSPITAL, incident, by, case, **told)


def _flight(incident: Incident, case: HospitalCase) -> Order | None:
    return next(
        (order for order in reversed(incident.orders) if order.team.name == case.team), None
    )
