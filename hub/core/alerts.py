"""Alerts: one notice at the onset of a trouble, and one at its end."""

from functools import partial

import structlog

from hub.core import catalogue
from hub.core.audit import Action, Actor
from hub.core.hub import Work
from hub.core.unit_settings import advising
from mappings.errors import Code, Refusal
from mappings.phrases import Phrase
from store.bookkeeping.alerts import Alert, AlertKind
from store.deliveries.outbox import OUTBOX
from store.units.scope import DEFAULT_UNIT

WEBHOOK = "webhook"
#: The `version` of an alert's two deliveries.
ONSET, END = 1, 2

log = structlog.get_logger()


class AlertingRefusal(Refusal):
    """Its caller is a program that may tell nobody, so people get an alert of the same code."""

    def __init__(self, kind: AlertKind, phrase: Phrase, *, subject: str, alert: Phrase) -> None:
        super().__init__(Code(kind), phrase)
        self.kind, self.subject, self.alert = kind, subject, alert


def raise_alert(work: Work, kind: AlertKind, subject: str, message: Phrase) -> bool:
    """Returns whether this is its onset."""
    alert_id = work.tx.alerts.open(kind, subject, message, work.now)
    if alert_id:
        unit = work.tx.unit
        said = advising(str(message), unit)
        work.tx.after_commit(partial(log.warning, said, alert=kind, subject=subject, unit=unit))
        _post(work, alert_id, subject, ONSET)
    return alert_id is not None


def clear_alert(work: Work, kind: AlertKind, subject: str) -> None:
    if alert_id := work.tx.alerts.clear(kind, subject, work.now):
        facts = {"alert": kind, "subject": subject, "unit": work.tx.unit}
        work.tx.after_commit(partial(log.info, "Recovered.", **facts))
        _post(work, alert_id, subject, END)


def dismiss(work: Work, by: Actor, alert: Alert) -> None:
    """A person has dealt with it."""
    if not alert.cleared_at:
        clear_alert(work, AlertKind(alert.kind), alert.subject)
        by.did(work, Action.ALERT_CLEARED, alert.subject, alert.kind)


def _post(work: Work, alert_id: int, subject: str, version: int) -> None:
    """To the unit's own webhook, and to the hub's."""
    hooked = work.tx.settings.by_unit(catalogue.ALERTS_WEBHOOK_URL.name).keys()
    told = hooked & {work.tx.unit, DEFAULT_UNIT}
    if subject == WEBHOOK:  # it cannot be told that it is down
        told.discard(work.tx.unit)
    for unit in sorted(told):
        with work.within(unit) as theirs:
            name = f"alert {alert_id}"
            theirs.tx.outbox.add(WEBHOOK, name, name, version, work.now)
            theirs.tx.announce(OUTBOX)
