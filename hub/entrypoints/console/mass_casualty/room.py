"""The shared view, the forms that write into it, and its documents."""

import secrets
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from urllib.parse import urlencode

from werkzeug.exceptions import Forbidden

from hub.core import Work
from hub.core.audit import Action
from hub.entrypoints.console.coordinator.common import CoordinatorRights
from hub.entrypoints.console.framework.page import Page, found
from hub.entrypoints.console.framework.screens import Screens
from hub.entrypoints.http.request import Reply
from hub.usecases.incidents import ledger
from hub.usecases.mass_casualty import casualties, entries, reports, seats, summons
from hub.usecases.mass_casualty.seats import Role
from hub.usecases.mass_casualty.view import SeatView
from mappings.forms import mass_casualty
from mappings.forms.mass_casualty import ENTRIES
from mappings.ground.mass_casualty import MassEntries
from store.incidents.mass_casualty import MassEntry

_WITH_A_FORM = ("situation", "casualty", "hospital", "evaluation")


@dataclass(frozen=True)
class Room:
    module: str
    #: What the module's own base.html needs.
    frame: Callable[[Page, Work], Mapping[str, object]]

    def declare(self, screens: Screens) -> Screens:
        one = f"/{self.module}/mass/<id:incident_id>"
        screens.get(f"/{self.module}/mass")(self.list_all)
        screens.get(one)(self.show)
        screens.post(one, self.show)(self.send_a_message)
        screens.post(f"{one}/tasks")(self.tick)
        screens.post(f"{one}/end", self.show)(self.end)
        screens.post(f"{one}/heard")(self.acknowledge)
        screens.post(f"{one}/doubts", self.show)(self.settle_a_doubt)
        screens.get(f"{one}/entries/<kind>")(self.form)
        screens.post(f"{one}/entries/<kind>", self.form)(self.save)
        screens.post(f"{one}/entries/<kind>/removal")(self.remove)
        screens.get(f"{one}/<document>.pdf", is_slow=True)(self.print)
        return screens

    def list_all(self, page: Page) -> Reply:
        page.saw(Action.VIEWED_INCIDENTS)
        with page.hub.reading() as work:
            return self._render(
                page, work, "list", {}, seated=seats.open_to(work, found(page.user))
            )

    def show(self, page: Page, incident_id: int) -> Reply:
        _look_at(page, incident_id)
        with page.hub.reading() as work:
            view = _view(page, work, incident_id)
            values = {"entry": secrets.token_hex(16)}
            return self._render(page, work, "view", values, view=view, role=_role(page, view))

    def send_a_message(self, page: Page, incident_id: int) -> Reply:
        key = page.typed.get("entry", "")[:64] or secrets.token_hex(16)
        return self._write(page, incident_id, "message", key)

    def tick(self, page: Page, incident_id: int) -> Reply:
        task = page.typed.get("task", "")
        with page.hub.writing() as work:
            ledger.begin(work)
            view = _view(page, work, incident_id)
            seat, mass, role = view.seat, view.mass, _role(page, view)
            if "undo" in page.typed:
                entries.undo_task(work, seat, mass, role, task)
            else:
                entries.write(work, seat, mass, role, "task", task, page.edit)
        return page.done_or_redirect(f"{self._url(incident_id)}?{urlencode(role._asdict())}")

    def end(self, page: Page, incident_id: int) -> Reply:
        with page.hub.writing() as work:
            ledger.begin(work)
            view = _view(page, work, incident_id)
            entries.end(work, view.seat, view.mass, page.typed.get("reason", ""))
        return page.redirect(self._url(incident_id), "saved")

    def acknowledge(self, page: Page, incident_id: int) -> Reply:
        with page.hub.writing() as work:
            view = _view(page, work, incident_id)
            summons.acknowledge(work, view.mass, view.seat, page.typed.get("key", ""))
        return page.done_or_redirect(self._url(incident_id))

    def settle_a_doubt(self, page: Page, incident_id: int) -> Reply:
        keys = page.typed.get("key", ""), page.typed.get("other", "")
        with page.hub.writing() as work:
            ledger.begin(work)
            view, is_one = _view(page, work, incident_id), "merge" in page.typed
            entries.settle_a_doubt(work, view.seat, view.mass, *keys, is_one_person=is_one)
        return page.redirect(self._url(incident_id), "saved")

    def form(self, page: Page, incident_id: int, kind: str) -> Reply:
        _look_at(page, incident_id)
        with page.hub.reading() as work:
            view = _view(page, work, incident_id)
            known = _known(page, view, kind)
            own = {"hospital": view.seat.hospital} if view.seat.hospital else {}
            values = known.answers if known else own if kind == "hospital" else {}
            return self._render(
                page,
                work,
                "entry",
                values,
                view=view,
                layout=ENTRIES[kind],
                known=known,
                expected=entries.next_casualty(work, view.mass),
                may_remove=known and entries.may_remove(view.seat, known),
            )

    def save(self, page: Page, incident_id: int, kind: str) -> Reply:
        with page.hub.reading() as work:
            known = _known(page, _view(page, work, incident_id), kind)
        return self._write(page, incident_id, kind, known.key if known else "")

    def remove(self, page: Page, incident_id: int, kind: str) -> Reply:
        with page.hub.writing() as work:
            ledger.begin(work)
            view = _view(page, work, incident_id)
            entries.remove(work, view.seat, view.mass, found(_known(page, view, kind)))
        return page.redirect(self._url(incident_id), "removed")

    def print(self, page: Page, incident_id: int, document: str) -> Reply:
        write = found(reports.DOCUMENTS.get(document))
        _look_at(page, incident_id)
        with page.hub.reading() as work:
            view = _view(page, work, incident_id)
            if not view.seat.may_print:
                raise Forbidden(CoordinatorRights.MAY_NOT_PRINT())
            return page.send_file(f"{document} {view.mass.incident.number}.pdf", write(view))

    def _write(self, page: Page, incident_id: int, kind: str, key: str) -> Reply:
        with page.hub.writing() as work:
            ledger.begin(work)
            view = _view(page, work, incident_id)
            role = _role(page, view)
            entries.write(work, view.seat, view.mass, role, kind, key, page.edit)
        if "another" in page.typed:
            return page.redirect(f"{self._url(incident_id)}/entries/{kind}", "saved")
        return page.redirect(self._url(incident_id))

    def _render(
        self, page: Page, work: Work, name: str, values: Mapping[str, str], **context: object
    ) -> Reply:
        context |= {**self.frame(page, work), "mass_forms": mass_casualty}
        return page.render(f"mass_casualty/{name}.html", values, 200, **context)

    def _url(self, incident_id: int) -> str:
        return f"/{self.module}/mass/{incident_id}"


def _view(page: Page, work: Work, incident_id: int) -> SeatView:
    mass = found(work.tx.mass.get(incident_id))
    return SeatView(work, mass, found(seats.seat_of(work, found(page.user), mass)))


def _look_at(page: Page, incident_id: int) -> None:
    with page.hub.reading() as work:
        number = _view(page, work, incident_id).mass.incident.number
    page.saw(Action.VIEWED_INCIDENT, number)


def _role(page: Page, view: SeatView) -> Role:
    """The card that the address names, or else one's own first."""
    asked, seat = Role(page.asked("card"), page.asked("party")), view.seat
    if not asked.card:
        return (seat.roles or view.roles)[0]
    return found(asked if asked in view.roles else None)


def _known(page: Page, view: SeatView, kind: str) -> MassEntry | None:
    """The entry that the form is for. Without one it makes a new one."""
    found(kind if kind in _WITH_A_FORM else None)
    key, known = page.asked("entry"), view.of(kind)
    if key and kind == "casualty" and view.seat.roles and not view.seat.hospital:
        casualties.refuse_if_removed(view.work, view.mass, key)
    if key:
        entry: MassEntry | None = found(next((each for each in known if each.key == key), None))
    else:
        is_the_only_one = kind == "situation" or (kind == "hospital" and view.seat.hospital)
        entry = next(iter(known), None) if is_the_only_one else None
    if not entries.may_write(view.seat, kind, entry):
        raise Forbidden(MassEntries.NOT_THEIRS())
    return entry
