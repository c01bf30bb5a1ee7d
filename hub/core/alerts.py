"""Alerts: one at the onset of a trouble, and one at its end."""

import structlog

from hub.core.hub import Work

log = structlog.get_logger()


def raise_alert(work: Work, kind: str, subject: str, message: str) -> bool:
    """Returns whether this is its onset."""
    if is_new := work.tx.alerts.open(kind, subject, message, work.now):
        work.tx.after_commit(lambda: log.warning(message, alert=kind, subject=subject))
    return is_new


def clear_alert(work: Work, kind: str, subject: str) -> None:
    if work.tx.alerts.clear(kind, subject, work.now):
        work.tx.after_commit(lambda: log.info("Recovered.", alert=kind, subject=subject))
