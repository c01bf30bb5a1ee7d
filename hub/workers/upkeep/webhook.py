"""Posts each alert's onset and end to a webhook, through the outbox."""

from contextlib import closing
from urllib.parse import urlsplit

from exporters import Receipt, Rejected, Unreachable
from exporters.formats import as_json
from exporters.http.client import Answer, Client
from exporters.phrases import Exporting, HttpExport
from hub.core import DEFAULT_UNIT, EVERY_UNIT, Work, catalogue, deadline, numbering
from hub.core.alerts import ONSET, WEBHOOK
from hub.core.unit_settings import advising
from hub.usecases.deliveries.phrases import Delivering
from hub.workers.delivery import answers
from hub.workers.delivery.sender import Job, Sender
from mappings.answers import document, verdict
from mappings.answers.echo import Echo
from store.deliveries.outbox import Delivery


class WebhookSender(Sender):
    def prepare(self, work: Work, delivery: Delivery) -> Job:
        url = work.settings[catalogue.ALERTS_WEBHOOK_URL]
        if not url:
            raise Unreachable(Exporting.NOT_SET(name=catalogue.ALERTS_WEBHOOK_URL.name))
        alert_id = int(delivery.subject.split()[-1])
        with work.within(EVERY_UNIT) as everyones:  # the hub's webhook hears of every unit
            alert = everyones.tx.alerts.get(alert_id)  # it may have been pruned while this waited
        message = alert.message if alert else f"Alert {alert_id}, too old for its text to be kept."
        if alert and alert.unit != DEFAULT_UNIT:
            message = f"{alert.unit}: {advising(message, alert.unit)}"
        state = "raised" if delivery.version == ONSET else "cleared"
        fields = {
            "id": alert_id,
            "kind": alert.kind if alert else "",
            "subject": alert.subject if alert else "",
            "unit": alert.unit if alert else "",
            "state": state,
            "at": delivery.created_at.isoformat(),
            # Chat services show a field of this name.
            "text": message if state == "raised" else f"Over: {message}",
        }
        body = as_json(fields)
        headers = {
            "Content-Type": "application/json",
            "Idempotency-Key": f"alert.{alert_id}.{state}"
            + numbering.key_suffix(work, delivery.created_at),
        }
        config = {catalogue.ALERTS_CA_FILE.name: work.settings[catalogue.ALERTS_CA_FILE]}
        seconds = work.settings[catalogue.DELIVERY_DEADLINE_SECONDS]

        def send() -> Receipt:
            with closing(Client("alerts", config)) as client:
                answer = deadline.within(
                    seconds, client.close, lambda: client.request("POST", url, body, headers)
                )
                client.require_success(answer, url)
            said = Delivering.WEBHOOK_ANSWERED(status=answer.status)
            if _is_a_refusal(answer, Echo(fields)):
                raise Rejected(HttpExport.SAYS_FAILED(said=said), answer.text)
            return Receipt(HttpExport.NO_MORE(said=said), answer.text)

        censor = answers.masking(url, urlsplit(url).path, answers.keys_in(url))
        return Job(WEBHOOK, state, send, body.decode, censor=censor)


def _is_a_refusal(answer: Answer, echo: Echo) -> bool:
    """Unknown words pass: there is no rule to explain them by, and the alert is on show anyway."""
    said = verdict.judge(document.read(answer.text), echo)
    return answer.is_web_page or answer.is_a_failure_report or said is verdict.Verdict.REFUSED
