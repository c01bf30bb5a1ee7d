"""/healthz says that the process lives, and /readyz that it can store a call."""

from klein import Klein

from hub.api.replies import error_reply, json_reply
from hub.core import Hub
from hub.web.request import HubRequest, Reply
from hub.web.routes import route
from hub.web.workers import Workers
from store import DatabaseUnavailable


def add_health_routes(app: Klein, hub: Hub, workers: Workers) -> None:
    async def health(request: HubRequest) -> Reply:
        return json_reply(200, {"status": "ok"})

    def ask_the_database() -> Reply:
        try:
            with hub.reading() as work:
                work.tx.settings.all()
        except DatabaseUnavailable:
            return error_reply("unavailable", "The hub's database is away.")
        return json_reply(200, {"status": "ok"})

    async def readiness(request: HubRequest) -> Reply:
        return await workers.run(ask_the_database)

    route(app, "GET", "/healthz", health)
    route(app, "GET", "/readyz", readiness)
