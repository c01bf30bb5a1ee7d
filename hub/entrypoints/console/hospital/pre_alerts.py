"""The patients whom air doctors have announced to this hospital."""

from hub.core import Work
from hub.core.alarms import Severity
from hub.entrypoints.console.framework.alarms import Alarm
from hub.entrypoints.console.framework.page import Page, found
from hub.entrypoints.console.framework.screens import Screens
from hub.entrypoints.http.request import Reply
from hub.usecases.access.modules import Module
from hub.usecases.records import pre_alerts
from mappings.forms import atmist
from store.records.pre_alerts import PreAlert

screens = Screens(Module.HOSPITAL)


def in_words(page: Page, work: Work, alert: PreAlert) -> dict[str, object]:
    """What hospital/pre_alert.html shows."""
    parts = list(atmist.in_words(alert.answers, page.browser.language))
    before = pre_alerts.last_read_before(work, alert) if alert.arrives_at else None
    known = atmist.in_words(before.answers, page.browser.language) if before else parts
    return {
        "alert": alert,
        "patient": "".join(parts[0][1]),
        "parts": parts if alert.arrives_at else parts[:3],
        "is_an_update": before is not None,
        "known": {line for _, lines in known for line in lines},
        "is_in_doubt": pre_alerts.is_in_doubt(alert),
    }


def alarms_of(page: Page, work: Work) -> list[Alarm] | None:
    announced = pre_alerts.of_a_hospital(work, found(page.user))
    if announced is None:
        return None
    alarms = []
    for alert in (each for each in announced if pre_alerts.is_current(work, each)):
        key, at = f"pre-alert {alert.id}", alert.arrives_at or alert.sent_at
        if not alert.read_at:
            severity = Severity.NO_HELP if alert.arrives_at else Severity.ATTENTION
            about = in_words(page, work, alert)
            alarms.append(Alarm(key, severity, at, "hospital/pre_alert.html", about))
        elif pre_alerts.is_in_doubt(alert):
            alarms.append(Alarm(key, Severity.NEWS, at, "hospital/doubt.html", {"alert": alert}))
    return alarms


@screens.post("/hospital/pre-alerts/<id:alert_id>/read")
def mark_read(page: Page, alert_id: int) -> Reply:
    with page.hub.writing() as work:
        pre_alerts.mark_read(work, found(page.user), alert_id)
    return page.done_or_redirect(f"/{page.module}")
