"""From a typed place to its administrative units and coordinates (WF-05.13)."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from hub.core import Work
from hub.dictionaries import lookups
from hub.dictionaries.lookups import MOST_SUGGESTIONS, point_of
from mappings.coordinates import Point, degrees_text, distance_and_track, read_point_in_poland
from mappings.dictionaries.entries import words_of
from mappings.errors import InvalidFields, InvalidValue
from mappings.forms.layout import REQUIRED, Answers
from mappings.text import fold
from store.dictionaries import Entry

ANGLES = ("latitude", "longitude")
UNITS = ("gmina", "powiat", "voivodeship")
#: A large town is about this far across.
_SAME_PLACE_KM = 25

_ROAD = r"(?:droga )?((?:[a-z]{1,2} ?)?\d{1,4}[a-z]?)"
_POST = re.compile(rf"{_ROAD}(?:,? km\.? ?|,? )(\d{{1,4}})(?:[.,+](\d{{1,3}}))?(?: ?km)?", re.ASCII)
_TWO_ANGLES = re.compile(r"(\d\d[.,°][^ ;]+)[,;]? (\d\d[.,°][^ ;]+)")
_MOST_NAMESAKES = 400
_KM_TO_A_POST = 2


@dataclass(frozen=True)
class Place:
    title: str
    #: Every answer about where it is, so that none of an earlier place's stays.
    answers: Answers

    @property
    def detail(self) -> str:
        return ", ".join(dict.fromkeys(self.answers[unit] for unit in UNITS if self.answers[unit]))


def search(work: Work, typed: str) -> list[Place]:
    """A locality, a road and its kilometre, or a pair of coordinates."""
    text = " ".join(typed.split())
    if angles := _TWO_ANGLES.fullmatch(text):
        try:
            point = read_point_in_poland(ANGLES, angles[1].rstrip(","), angles[2])
        except InvalidValue:
            return []
        return [Place(text, _answers(_locality_at(work, point), point))]
    if post := _POST.fullmatch(text.lower()):
        return posts(work, post[1], f"{post[2]}.{post[3] or 0}")
    found = lookups.matching(work, "localities", text) if words_of(text) else ()
    return [_as_place(entry) for entry in found]


def posts(work: Work, road: str, kilometre: str) -> list[Place]:
    """Only that road's, and the nearest to `kilometre` first. Nothing is interpolated."""
    names = (r for r in work.tx.dictionaries.roads(_digits(road)) if _is_same_road(road, r))
    starts = [words_of(name) for name in names]
    wanted = float(kilometre) if re.fullmatch(r"\d{1,4}(\.\d*)?", kilometre, re.ASCII) else None
    if wanted is not None:
        near = range(max(0, int(wanted) - _KM_TO_A_POST), int(wanted) + _KM_TO_A_POST + 1)
        starts = [[*words, str(whole)] for words in starts for whole in near]
    found = work.tx.dictionaries.starting("roads", starts, _MOST_NAMESAKES)
    ranked = sorted(found, key=lambda e: abs(float(e.cells["kilometre"]) - (wanted or 0)))
    return [_as_post(work, entry) for entry in ranked[:MOST_SUGGESTIONS]]


def complete(work: Work, before: Mapping[str, str], answers: Answers) -> Answers:
    """Fills in what follows from the place as typed. Raises `InvalidFields`."""

    def is_new(*names: str) -> bool:
        return any(fold(answers.get(name, "")) != fold(before.get(name, "")) for name in names)

    answers = _with_read_angles(answers)
    if is_new(*ANGLES) and point_of(answers):
        # The units are those of the place before, unless they were typed anew too.
        stale = UNITS if not is_new(*UNITS) and point_of(before) else ()
        return described(work, {n: a for n, a in answers.items() if n not in stale})
    if is_new("town") and _POST.fullmatch(answers.get("town", "").lower()):
        return answers | _only(search(work, answers["town"]), answers["town"])
    if is_new("road", "kilometre") and "road" in answers and "kilometre" in answers:
        typed = f"{answers['road']} {answers['kilometre']}"
        if post := _only(search(work, typed), typed):
            return answers | post
    if is_new("town") and "town" in answers:
        return _moved_to_town(work, before, answers)
    if is_new("from_hospital") and not point_of(answers):
        return _at_the_hospital(work, answers)
    return answers


def described(work: Work, answers: Answers) -> Answers:
    """With the town and the units that are missing, from the locality nearest to its point."""
    point = point_of(answers)
    if point is None or all(name in answers for name in ("town", *UNITS)):
        return answers
    found = _answers(_locality_at(work, point), point)
    return {name: text for name, text in found.items() if text} | answers


def is_misplaced(work: Work, answers: Mapping[str, str]) -> bool:
    return _kilometres_from_its_town(work, answers) > _SAME_PLACE_KM


def _kilometres_from_its_town(work: Work, answers: Mapping[str, str]) -> float:
    """From the coordinates to the nearest locality of the name given, or 0 if either is unknown."""
    point = point_of(answers)
    towns = (point_of(entry.cells) for entry in _namesakes(work, answers.get("town", "")))
    return min((distance_and_track(point, at)[0] for at in towns if at and point), default=0)


def _moved_to_town(work: Work, before: Mapping[str, str], answers: Answers) -> Answers:
    namesakes = _namesakes(work, answers["town"])
    is_exact = point_of(answers) and not (len(namesakes) == 1 and _was_its_town(work, before))
    if is_exact and not is_misplaced(work, answers):
        return answers
    # Old coordinates beside a new town would send the crew to the old place.
    answers = {
        name: text
        for name, text in answers.items()
        if name not in (*ANGLES, *UNITS, "road", "kilometre") or text != before.get(name)
    }
    fitting = [
        entry
        for entry in namesakes
        if all(fold(entry.cells.get(u, "")) == fold(answers[u]) for u in UNITS if u in answers)
    ]
    return answers | _filled(_as_place(fitting[0])) if len(fitting) == 1 else answers


def _was_its_town(work: Work, answers: Mapping[str, str]) -> bool:
    """Whether the coordinates were just the town's own, and so say nothing more than it."""
    towns = _namesakes(work, answers.get("town", ""))
    return any(point_of(entry.cells) == point_of(answers) for entry in towns)


def _at_the_hospital(work: Work, answers: Answers) -> Answers:
    hospital = lookups.behind(work, "hospitals", answers.get("from_hospital", ""))
    if hospital is None:
        return answers
    known = {n: hospital.cells[n] for n in ("town", "street", *ANGLES) if n in hospital.cells}
    if point_of(known) or "town" not in known:
        return described(work, known | answers)
    return _moved_to_town(work, {}, known | answers)


def _with_read_angles(answers: Answers) -> Answers:
    if not any(name in answers for name in ANGLES):
        return answers
    if missing := [name for name in ANGLES if name not in answers]:
        raise InvalidFields(dict.fromkeys(missing, REQUIRED))
    try:
        point = read_point_in_poland(ANGLES, answers["latitude"], answers["longitude"])
    except InvalidValue as error:
        if error.field in ANGLES:
            raise
        is_swapped = "swapped" in error.problem
        problem = "is swapped with the longitude" if is_swapped else "lies outside Poland"
        raise InvalidFields({"latitude": problem}) from None
    return answers | dict(zip(ANGLES, map(degrees_text, point), strict=True))


def _only(found: Sequence[Place], typed: str) -> Answers:
    """A post that is just the one typed. A nearby one is for a person to choose."""
    post = _POST.fullmatch(" ".join(typed.lower().split()))
    wanted = post and float(f"{post[2]}.{post[3] or 0}")
    return _filled(found[0]) if found and float(found[0].answers["kilometre"]) == wanted else {}


def _filled(place: Place) -> Answers:
    return {name: text for name, text in place.answers.items() if text}


def _namesakes(work: Work, town: str) -> list[Entry]:
    words = words_of(town)[:10]
    found = work.tx.dictionaries.starting("localities", [words] if words else [], _MOST_NAMESAKES)
    return [entry for entry in found if words_of(entry.cells["name"]) == words]


def _locality_at(work: Work, point: Point) -> Mapping[str, str]:
    found = work.tx.dictionaries.around("localities", point, within_km=10, limit=1)
    return found[0].cells if found else {}


def _answers(locality: Mapping[str, str], point: Point | None) -> Answers:
    angles = dict(zip(ANGLES, map(degrees_text, point or ()), strict=False))
    units = {unit: locality.get(unit, "") for unit in UNITS}
    return {"town": locality.get("name", ""), **units, **angles, "road": "", "kilometre": ""}


def _as_place(entry: Entry) -> Place:
    return Place(entry.cells["name"], _answers(entry.cells, point_of(entry.cells)))


def _as_post(work: Work, entry: Entry) -> Place:
    cells, point = entry.cells, point_of(entry.cells)
    assert point
    title = f"{cells['road']} km {cells['kilometre']} {cells.get('direction', '')}".strip()
    post = {"road": cells["road"], "kilometre": cells["kilometre"]}
    return Place(title, _answers(_locality_at(work, point), point) | post)


def _digits(road: str) -> str:
    return re.sub(r"\D", "", road)


def _is_same_road(typed: str, name: str) -> bool:
    """People leave out the DK or DW of a numbered road, and some lists do. A and S always count."""
    return re.sub("^d[kw]", "", fold(typed)) == re.sub("^d[kw]", "", fold(name))
