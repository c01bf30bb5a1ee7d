"""Tells each unit of a delivery that has waited too long, and of the end of that."""

from datetime import timedelta

from hub.core import EVERY_UNIT, Hub, Work, catalogue
from hub.core.alerts import WEBHOOK, clear_alert, raise_alert
from hub.usecases.deliveries.phrases import Delivering
from mappings.phrases import Phrase, Terminal, joined
from store.bookkeeping.alerts import AlertKind
from store.deliveries.lines import Line

_FAILURES_WORTH_AN_ALERT = 3
_PATIENCE = catalogue.ALERTS_WAITING_SECONDS


def watch_deliveries(hub: Hub) -> None:
    with hub.of(EVERY_UNIT).reading() as work:
        late = _late_lines(work)
        known = {Line(a.unit, a.subject) for a in work.tx.alerts.open_of(AlertKind.DELIVERIES_LATE)}
    for line in sorted(late.keys() ^ known):
        with hub.of(line.unit).writing() as work:
            if line in late:
                message = joined([late[line], Terminal.SEE(command="outbox list")])
                raise_alert(work, AlertKind.DELIVERIES_LATE, line.channel, message)
            else:
                clear_alert(work, AlertKind.DELIVERIES_LATE, line.channel)


def _late_lines(work: Work) -> dict[Line, Phrase]:
    """Each with what is the matter with its oldest waiting delivery."""
    limits = work.tx.settings.by_unit(_PATIENCE.name)
    # Those have an alert already.
    down = {Line(outage.unit, outage.channel) for outage in work.tx.outbox.outages()}
    late = {}
    for line, oldest in work.tx.lines.oldest_waiting().items():
        limit = _PATIENCE.parse(limits.get(line.unit, _PATIENCE.default))
        if work.now - oldest.created_at > timedelta(seconds=limit):
            late[line] = Delivering.LATE(channel=line.channel, seconds=limit)
        elif oldest.attempts >= _FAILURES_WORTH_AN_ALERT and oldest.problem and line not in down:
            problem = oldest.problem  # a plug-in's may lack its full stop
            sentence = Phrase(f"{problem.rstrip('.')}.", problem.code, problem.parameters)
            late[line] = joined([Delivering.KEEPS_FAILING(channel=line.channel), sentence])
    return {line: matter for line, matter in late.items() if line.channel != WEBHOOK}
