"""A refusal letter, as its sender and its recipient both open it."""

from hub.console.page import Page, found
from hub.incidents import rejection
from hub.web.request import Reply


def letter_of(page: Page, incident_id: int) -> Reply:
    with page.hub.reading() as work:
        incident = found(work.tx.incidents.get(incident_id))
        found(incident.rejection)
        return page.send_file(f"odmowa {incident.number}.pdf", rejection.letter(work, incident))
