"""/metrics: this node's counters over all its workers, and gauges read from the database."""

import os
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from klein import Klein
from prometheus_client import CollectorRegistry, generate_latest, multiprocess
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from hub.core import EVERY_UNIT, Hub, Work, metrics
from hub.core.journal import IncomingCall
from hub.entrypoints.api.calls import JsonCalls
from hub.entrypoints.http.request import HubRequest, Reply
from hub.entrypoints.http.routes import route
from hub.usecases.access.tokens import Role
from hub.usecases.missions import relayed
from hub.usecases.triage.channels import switched_on
from hub.usecases.units import health

SHARED_FOLDER_VARIABLE = "PROMETHEUS_MULTIPROC_DIR"

_CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8"


def add_metrics_route(app: Klein, hub: Hub, calls: JsonCalls) -> None:
    def scrape(call: IncomingCall) -> Reply:
        counters = metrics.OWN
        if os.environ.get(SHARED_FOLDER_VARIABLE):
            counters = CollectorRegistry()
            multiprocess.MultiProcessCollector(counters)  # type: ignore[no-untyped-call]
        with hub.of(EVERY_UNIT).reading() as work:
            gauges = generate_latest(_Gauges(work))
        call.is_routine = True
        return Reply(200, _CONTENT_TYPE, generate_latest(counters) + gauges)

    async def respond(request: HubRequest) -> Reply:
        return await calls.serve(
            request, "/metrics", "scrape", Role.METRICS, calls.pools.polls, scrape
        )

    route(app, "GET", "/metrics", respond)


class _Gauges(Collector):
    def __init__(self, work: Work) -> None:
        self._work = work

    def collect(self) -> Iterator[GaugeMetricFamily]:
        work, tx = self._work, self._work.tx
        counts = tx.outbox.count_unfinished()
        newest_first = sorted(tx.lines.oldest_waiting().values(), key=lambda each: -each.id)
        oldest = {each.channel: each.created_at for each in newest_first}
        channels = {*switched_on(work.settings), *(channel for channel, _ in counts)}
        yield _gauge(
            "deliveries",
            "Deliveries that have not arrived.",
            ("channel", "state"),
            {
                (c, s): counts.get((c, s), 0)
                for c in channels
                for s in ("waiting", "parked", "held", "deferred")
            },
        )
        yield _gauge(
            "oldest_waiting_seconds",
            "The age of the oldest waiting delivery.",
            ("channel",),
            {(c,): (work.now - oldest.get(c, work.now)).total_seconds() for c in channels},
        )
        yield _gauge(
            "unit_in_trouble",
            "1 while a unit's deliveries fail, wait long or are rejected.",
            ("unit",),
            {(unit.code,): bool(unit.troubled_channels) for unit in health.of_every_unit(work)},
        )
        kinds = {(kind,): count for kind, count in tx.alerts.count_open().items()}
        yield _gauge("open_alerts", "Alerts that are not over.", ("kind",), kinds)
        states = Counter(str(order.state) for order in tx.orders.open())
        by_state = {(state,): states[state] for state in ("prepared", "pending", "accepted")}
        yield _gauge("open_orders", "Orders that are not closed.", ("state",), by_state)
        if work.settings.has_relay:
            is_stale = relayed.staleness(work) is not None
            yield _gauge("relay_stale", "1 while the list of teams is stale.", (), {(): is_stale})


def _gauge(
    name: str, meaning: str, labels: tuple[str, ...], values: Mapping[Any, float]
) -> GaugeMetricFamily:
    family = GaugeMetricFamily(f"swd_hub_{name}", meaning, labels=labels)
    for label_values, value in sorted(values.items()):
        family.add_metric(label_values, value)
    return family
