"""The place of a helicopter order."""

from hub.missions import teams
from hub.missions.form import Form
from mappings import coordinates
from mappings.errors import InvalidValue
from mappings.text import read_number
from store.teams import Team

LATITUDE, LONGITUDE = COORDINATES = ("destinationLatitude", "destinationLongtitude")
TOWN = "destinationCity"
LANDING_SITE = "appointedPlaceToLand"
COURSE = ("destinationDistance", "destinationTrack")
FIELDS = (
    *COURSE,
    TOWN,
    "destinationStreet",
    "destinationBuilding",
    "destinationBuildingNumber",
    "destinationProvince",
    "destinationCounty",
    "destinationCommunity",
    *COORDINATES,
    LANDING_SITE,
)


def read(form: Form, team: Team) -> dict[str, str]:
    """The place as the crew is to get it, with the distance and track filled in."""
    place = form.pick(*FIELDS)
    for name, unit in zip(COURSE, ("km", "°"), strict=True):
        if (number := read_number(place[name].removesuffix(unit))) is not None:
            place[name] = f"{number:f}"
        elif place[name]:
            form.warn(f"{name} is not a number; it was passed on as typed.")

    if not (place[LATITUDE] and place[LONGITUDE]):
        _check_without_coordinates(form, place)
        return place
    point = coordinates.read_point_in_poland(COORDINATES, place[LATITUDE], place[LONGITUDE])
    place[LATITUDE], place[LONGITUDE] = map(coordinates.degrees_text, point)
    if origin := teams.whereabouts(team):
        kilometres, track = coordinates.distance_and_track(origin, point)
        computed = (f"{kilometres:.1f}", str(round(track) % 360))
        place |= {name: place[name] or value for name, value in zip(COURSE, computed, strict=True)}
    elif not all(place[name] for name in COURSE):
        form.warn(f"Where {team.name} is is not known, so distance and track were not computed.")
    return place


def _check_without_coordinates(form: Form, place: dict[str, str]) -> None:
    if place[LATITUDE]:
        coordinates.read_latitude(LATITUDE, place[LATITUDE])
    if place[LONGITUDE]:
        coordinates.read_longitude(LONGITUDE, place[LONGITUDE])
    missing = " and ".join(name for name in COORDINATES if not place[name])
    if not place[TOWN]:
        raise InvalidValue(f"{TOWN} or {missing}", "must be given: an order needs a place")
    form.warn(f"Without {missing} the crew has only the address.")
