"""Ambulances' call signs and statuses. SWD PRM's own codes are not public, so these are words."""

import re
from enum import StrEnum

from mappings.text import fold


class AmbulanceStatus(StrEnum):
    AVAILABLE = "available"
    DISPATCHED = "dispatched"
    EN_ROUTE = "en_route"
    ON_SCENE = "on_scene"
    TO_HOSPITAL = "to_hospital"
    AT_HOSPITAL = "at_hospital"
    RETURNING = "returning"
    UNAVAILABLE = "unavailable"


WORDING = dict(
    zip(
        AmbulanceStatus,
        (
            "W gotowości",
            "Zadysponowany",
            "Wyjazd do zdarzenia",
            "Na miejscu zdarzenia",
            "Przewóz do szpitala",
            "W szpitalu",
            "Powrót do bazy",
            "Niedostępny",
        ),
        strict=True,
    )
)
#: Those in which the team has no incident in hand.
FREE = (AmbulanceStatus.AVAILABLE, AmbulanceStatus.RETURNING, AmbulanceStatus.UNAVAILABLE)

_BY_NAME = {fold(name): status for status in AmbulanceStatus for name in (status, WORDING[status])}


def read_status(text: str) -> AmbulanceStatus | None:
    return _BY_NAME.get(fold(text))


def call_sign_of(text: str) -> str:
    """So that "d01 02" and "D01-02" are one."""
    return re.sub(r"[\s_-]+", "-", text).upper()
