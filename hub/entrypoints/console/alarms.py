"""One mechanism for all modules' alarms: on every page, the worst first, until acknowledged."""

from collections.abc import Callable
from dataclasses import replace
from datetime import timedelta

from werkzeug.exceptions import Forbidden

from hub.core import Work
from hub.core.alarms import Severity
from hub.core.logs import log_crash
from hub.entrypoints.console.coordinator import common as coordinator
from hub.entrypoints.console.crew import news as crew
from hub.entrypoints.console.dispatch import needs as dispatch
from hub.entrypoints.console.framework.alarms import Alarm
from hub.entrypoints.console.framework.gate import Gate
from hub.entrypoints.console.framework.page import HTML, Page, found
from hub.entrypoints.console.framework.screens import Open, Screens
from hub.entrypoints.console.hospital import pre_alerts as hospital
from hub.entrypoints.console.mass_casualty import alarms as mass_casualty
from hub.entrypoints.http.request import Reply
from hub.usecases.access.modules import Module
from store import DatabaseUnavailable

screens = Screens(Open.TO_ANY_USER)

#: Each gives None for a person who gets no alarms at present.
_SOURCES: dict[str, Callable[[Page, Work], list[Alarm] | None]] = {
    Module.DISPATCH: dispatch.alarms_of,
    Module.CREW: crew.alarms_of,
    Module.HOSPITAL: hospital.alarms_of,
    Module.TRIAGE: hospital.alarms_of,
    Module.COORDINATOR: coordinator.alarms_of,
}
#: In parts/base.html. Nobody's text can forge it, as all of that is escaped.
_THEIR_PLACE = b"<!--alarms-->"
_WARNING_OF_THE_END = timedelta(minutes=15)


@screens.get("/alarms")
def current(page: Page) -> Reply:
    return page.send(HTML, _region(page))


def put_in(page: Page, reply: Reply) -> Reply:
    """Once the screen has done its work, which may have settled one."""
    is_a_page = reply.content_type == HTML and _THEIR_PLACE in reply.body
    if is_a_page and page.user and not page.browser.is_refreshing:
        return replace(reply, body=reply.body.replace(_THEIR_PLACE, _region_if_any(page), 1))
    return reply


def _region_if_any(page: Page) -> bytes:
    """An empty one is asked for again, and sounds by itself if that goes on failing."""
    try:
        return _region(page)
    except Forbidden:
        return b""
    except Exception as error:
        if not isinstance(error, DatabaseUnavailable):
            log_crash("alarms", error)
        return b'<div id="alarms"></div>'


def _region(page: Page) -> bytes:
    module = Module(found(page.module))
    if module not in _SOURCES:
        return b""
    with page.hub.reading() as work:
        if not module.opens_from(found(page.settings), page.address):
            raise Forbidden(Gate.WRONG_NETWORK())
        alarms = _SOURCES[module](page, work)
        if alarms is None:
            return b""
        if module is not Module.TRIAGE:
            alarms += mass_casualty.alarms_of(page, work)
        ends_at = found(page.session).expires_at
        if ends_at - work.now < _WARNING_OF_THE_END:
            alarms.append(
                Alarm(f"end {ends_at}", Severity.NEWS, ends_at, "sign_in/ending.html", {})
            )
        alarms.sort(key=lambda alarm: (alarm.severity, alarm.at))
        region = replace(page, error=None).render(
            "parts/alarms.html",
            alarms=[alarm for alarm in alarms if alarm.severity is not Severity.NEWS],
            news=[alarm for alarm in alarms if alarm.severity is Severity.NEWS],
        )
    return region.body
