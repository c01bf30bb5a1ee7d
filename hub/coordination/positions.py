"""Ambulances' GPS fixes. Of a vehicle that stands still, one is kept every few minutes."""

from collections.abc import Sequence
from datetime import timedelta

from hub.coordination import fleet
from hub.core import Work
from hub.missions.form import Form
from mappings.coordinates import read_latitude, read_longitude
from mappings.errors import InvalidValue
from mappings.text import read_number, read_yes_no
from store.fleet import Ambulance

_WHILE_STANDING = timedelta(minutes=5)
#: About 20 m, which is how far a receiver wanders.
_SAME_SPOT = 0.0002


def report_positions(work: Work, forms: Sequence[Form]) -> None:
    fixes = []

    def take(ambulance: Ambulance, form: Form) -> None:
        at = form.past_time("timeInt").replace(microsecond=0)
        north, east = _angles(form)
        is_current = ambulance.status_at is not None and at >= ambulance.status_at.replace(
            microsecond=0
        )
        state = {
            "speed": _whole(form.get("speed"), 1000),
            **{name: read_yes_no(form.get(name)) for name in ("ignition", "lights", "siren")},
            "status": ambulance.status if is_current else None,
            "kzw_number": ambulance.kzw_number if is_current else None,
        }
        mark = " ".join(map(str, state.values()))
        if ambulance.fixed_at is None or at > ambulance.fixed_at:
            moved = max(
                abs(north - (ambulance.latitude or 0)), abs(east - (ambulance.longitude or 0))
            )
            is_recent = ambulance.fixed_at and at - ambulance.fixed_at < _WHILE_STANDING
            if is_recent and moved < _SAME_SPOT and mark == ambulance.fix_mark:
                return
            ambulance.fixed_at, ambulance.fix_mark = at, mark
            ambulance.latitude, ambulance.longitude = north, east
        where = {"latitude": north, "longitude": east, "course": _whole(form.get("course"), 360)}
        fixes.append({"ambulance_id": ambulance.id, "at": at, **where, **state})

    fleet.each_of(work, forms, take)
    work.tx.fleet.add_fixes(fixes)


def _angles(form: Form) -> tuple[float, float]:
    north = read_latitude("latitude", form.get("latitude"))
    east = read_longitude("longitude", form.get("longitude"))
    # A receiver without a fix reports 0, 0. The exact border would cost more than all the rest.
    if not (45 < north < 60 and 10 < east < 30):
        raise InvalidValue("latitude and longitude", "are not near Poland")
    return north, east


def _whole(text: str, most: int) -> int | None:
    number = read_number(text)
    return round(number) if number is not None and 0 <= number <= most else None
