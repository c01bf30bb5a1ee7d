"""Posts each alert's onset and end to a webhook, through the outbox."""

from contextlib import closing

from exporters import Unreachable
from exporters.formats import as_json
from exporters.http.client import Client
from hub.core import Work, deadline
from hub.core.alerts import ONSET, WEBHOOK
from hub.delivery.sender import Job, Sender
from store.outbox import Delivery


class WebhookSender(Sender):
    def prepare(self, work: Work, delivery: Delivery) -> Job:
        url = work.settings["alerts.webhook_url"]
        if not url:
            raise Unreachable("alerts.webhook_url is not set.")
        alert = work.tx.alerts.get(int(delivery.subject.split()[-1]))
        if alert is None:
            return Job(WEBHOOK, "alert", lambda: "The alert is too old to tell of.")
        state = "raised" if delivery.version == ONSET else "cleared"
        body = as_json(
            {
                "id": alert.id,
                "kind": alert.kind,
                "subject": alert.subject,
                "state": state,
                "at": delivery.created_at.isoformat(),
                # Chat services show a field of this name.
                "text": alert.message if state == "raised" else f"Over: {alert.message}",
            }
        )
        headers = {
            "Content-Type": "application/json",
            "Idempotency-Key": f"alert.{alert.id}.{state}",
        }
        config = {"ca_file": work.settings["alerts.ca_file"]}
        seconds = work.settings.number("delivery.deadline_seconds")

        def send() -> str:
            with closing(Client("alerts", config)) as client:
                answer = deadline.within(
                    seconds, client.close, lambda: client.request("POST", url, body, headers)
                )
                client.require_success(answer, url)
            return f"The webhook answered HTTP {answer.status}."

        return Job(WEBHOOK, state, send, body.decode)
