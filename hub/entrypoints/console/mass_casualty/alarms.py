"""A mass-casualty incident's alarms, in whichever module the person works."""

from hub.core import Work
from hub.core.alarms import Severity
from hub.entrypoints.console.framework.alarms import Alarm
from hub.entrypoints.console.framework.page import Page, found
from hub.usecases.mass_casualty import summons
from hub.usecases.mass_casualty.summons import Cause
from mappings.forms import mass_casualty

_SEVERITIES = {
    Cause.MESSAGE: Severity.ATTENTION,
    Cause.IN_DOUBT: Severity.ATTENTION,
    Cause.ENDED_WITHOUT_A_REASON: Severity.ATTENTION,
    Cause.RESTORED: Severity.NO_HELP,
    Cause.AFTER_THE_END: Severity.NO_HELP,
}


def alarms_of(page: Page, work: Work) -> list[Alarm]:
    return [
        Alarm(
            each.key,
            _SEVERITIES.get(each.cause, Severity.DANGER),
            each.at,
            "mass_casualty/alarm.html",
            {"summons": each, "forms": mass_casualty},
        )
        for each in summons.of_a_person(work, found(page.user))
    ]
