"""The state of everything, at a glance."""

from collections import Counter, defaultdict
from datetime import timedelta
from typing import Any

from exporters import registry
from hub.core import Work, catalogue
from hub.core.alerts import dismiss
from hub.entrypoints.console.framework.page import Page, found
from hub.entrypoints.console.framework.screens import Screens
from hub.entrypoints.http.request import Reply
from hub.usecases.access.modules import Module, UserRole
from hub.usecases.missions import relayed
from hub.usecases.triage import channels
from hub.usecases.units import health

screens = Screens(Module.ADMIN, of_a_unit=True)

_MOST_ALERTS = 100
#: Beyond so many, only those in trouble are listed here.
_FEW_UNITS = 8


@screens.get("/admin")
def overview(page: Page) -> Reply:
    with page.hub.reading() as work:
        traffic: dict[tuple[str, str], Counter[bool]] = defaultdict(Counter)
        since = work.now - timedelta(hours=24)
        for (direction, route, outcome), count in work.tx.journal.traffic(since).items():
            traffic[direction, route][outcome == "ok"] += count
        switched_on = channels.switched_on(work.settings)
        return page.render(
            "admin/overview.html",
            alerts=work.tx.alerts.latest(_MOST_ALERTS, only_open=True),
            channels=registry.installed(),
            switched_on=switched_on,
            obstacles=channels.obstacles(work, switched_on),
            backlog=Counter(work.tx.outbox.count_unfinished()),
            oldest={line.channel: each for line, each in work.tx.lines.oldest_waiting().items()},
            routes=sorted(route for direction, route in traffic if direction == "in"),
            traffic=traffic,
            **(_of_a_unit(work) if page.is_in_a_unit else _of_the_hub(work)),
        )


def _of_a_unit(work: Work) -> dict[str, Any]:
    has_senders = any(not token.revoked_at for token in work.tx.tokens.all())
    return {
        "has_senders": has_senders or bool(work.tx.users.active_in(UserRole.TRIAGE)),
        "is_known_to_air_teams": catalogue.UNIT_HOSPITAL in work.settings,
    }


def _of_the_hub(work: Work) -> dict[str, Any]:
    units = health.of_every_unit(work)
    return {
        "takes_any_monitor": catalogue.MONITOR_NETWORKS not in work.settings
        and bool(work.tx.monitors.titles()),
        "unit_count": len(units),
        "units": [u for n, u in enumerate(units) if n < _FEW_UNITS or u.troubled_channels],
        "relay_warnings": work.settings.relay_warnings,
        "has_relay": work.settings.has_relay,
        "is_stale": relayed.staleness(work) is not None,
        "relay": work.tx.relay.health(),
    }


@screens.post("/admin/alerts/<id:alert_id>/clear")
def clear(page: Page, alert_id: int) -> Reply:
    with page.hub.writing() as work:
        dismiss(work, page.actor, found(work.tx.alerts.get(alert_id)))
    return page.redirect("/admin")
