"""What air teams have sent to this unit: pre-alerts, and signed medical cards."""

import base64

from hub.core import Work
from hub.core.audit import Action
from hub.entrypoints.console.framework.page import Page, found
from hub.entrypoints.console.framework.screens import Screens
from hub.entrypoints.console.hospital import pre_alerts
from hub.entrypoints.http.request import Reply
from hub.usecases.access.modules import Module
from hub.usecases.records import arrivals

screens = Screens(Module.TRIAGE)
screens.post("/triage/pre-alerts/<id:alert_id>/read")(pre_alerts.mark_read)


def listed(page: Page, work: Work) -> list[tuple[arrivals.Arrival, dict[str, object] | None]]:
    """Each with its pre-alert in words."""
    return [
        (each, pre_alerts.in_words(page, work, each.alert) if each.alert else None)
        for each in arrivals.of_a_nurse(work, found(page.user))
    ]


@screens.get("/triage/arrivals/<id:arrival_id>.pdf")
def pdf(page: Page, arrival_id: int) -> Reply:
    with page.hub.reading() as work:
        arrival = found(arrivals.with_id(work, found(page.user), arrival_id))
        number, content = arrival.order.number, base64.b64decode(found(arrival.signed).pdf)
    page.saw(Action.VIEWED_RECORD, number)
    return page.send_file(f"karta {number}.pdf", content)
