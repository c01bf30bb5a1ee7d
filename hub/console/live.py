"""Server-sent events that tell a page when to fetch itself again.

They carry nothing, so the gate decides anew at each refresh what may be seen. Each response holds
one event and ends, and the browser comes back. That passes any proxy, and lets a stop drain.
"""

import secrets

from hub.core import Hub
from hub.core.configuration import SETTINGS_CHANGED
from hub.triage.waiting_list import WAITING_LIST_CHANGED
from hub.web.reactor import REACTOR
from hub.web.request import HubRequest, Reply
from hub.web.waiting import WaitingRoom
from store.outbox import OUTBOX

#: For what nobody announces: a delivery's end, a time running out.
_SECONDS_BETWEEN_TICKS = 4


class Events:
    def __init__(self, hub: Hub) -> None:
        self.room = WaitingRoom()
        self._process = secrets.token_hex(4)
        topics = (OUTBOX, SETTINGS_CHANGED, WAITING_LIST_CHANGED)
        hub.database.listen(lambda _: REACTOR.callFromThread(self.room.wake_all), *topics)

    async def next(self, request: HubRequest) -> Reply:
        process, _, news = (request.header(b"Last-Event-ID") or "").partition(".")
        has_missed_some = process == self._process and news != str(self.room.news)
        pause = _SECONDS_BETWEEN_TICKS if self.room.is_full else 1
        if not (has_missed_some or self.room.is_full or self.room.is_closed):
            await self.room.wait(_SECONDS_BETWEEN_TICKS, request.notifyFinish())
        event = f"retry: {pause}000\nid: {self._process}.{self.room.news}\ndata: refresh\n\n"
        return Reply(200, "text/event-stream", event.encode(), {"Cache-Control": "no-store"})
