"""Working a mass-casualty incident on a `LocalHub`, as its screens do."""

from hub.usecases.access import users
from hub.usecases.incidents import ledger
from hub.usecases.mass_casualty import entries, seats
from hub.usecases.mass_casualty.view import SeatView
from mappings.forms.merging import Edit

CLINIC = "Klinika Fikcyjna, Wrocław"


def view(work, login):
    mass = work.tx.mass.get(1)
    seat = seats.seat_of(work, users.find(work, login), mass)
    return seat and SeatView(work, mass, seat)


def write(hub, login, kind, key="", role=None, shown=None, **answers):
    with hub.writing() as work:
        ledger.begin(work)
        seen = view(work, login)
        role, edit = role or seen.seat.roles[0], Edit(shown or {}, answers)
        return entries.write(work, seen.seat, seen.mass, role, kind, key, edit).key


def answers_of(hub, kind, login="wkrm"):
    with hub.reading() as work:
        return {entry.key: entry.answers for entry in view(work, login).of(kind)}
