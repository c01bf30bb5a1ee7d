"""One poll for all the hub's clients: the teams, changed crews, and the orders being followed."""

import time
from contextlib import suppress

from exporters.protocol import Failure
from hub.client import Fault
from hub.core import Hub
from hub.core.background import Loop
from hub.core.journal import PollCounter
from hub.missions import relayed as relaying
from hub.relay import orders, picture
from hub.relay.link import Link, settings_of
from mappings.errors import HubError, Refusal
from mappings.times import time_int
from store import DatabaseUnavailable
from store.orders import OrderState
from store.teams import Aircraft

_LISTS = {Aircraft.HELICOPTER: "GetAllHemsInfo", Aircraft.AEROPLANE: "GetAllEMSInfo"}
#: A dispatcher is waiting for the decision, so it is asked for more often than the rest.
_ASK_FOR_DECISIONS_SECONDS = 1.0


class Poller(Loop):
    def __init__(self, hub: Hub, polls: PollCounter) -> None:
        super().__init__("relay poller", pause=0.5)
        self._hub = hub
        self._polls = polls
        self._polled_at = self._asked_at = float("-inf")
        self._last_answers: dict[int, dict[str, str]] = {}

    def step(self) -> bool:
        with self._hub.reading() as work:
            if not relaying.is_on(work):
                return False
            interval = work.settings.number("lotnisko.poll_seconds")
        if not self._hub.database.leadership.is_mine():
            return False
        now = time.monotonic()
        if now - self._polled_at >= interval:
            self._polled_at = self._asked_at = now
            self.poll()
        elif now - self._asked_at >= _ASK_FOR_DECISIONS_SECONDS:
            self._asked_at = now
            with suppress(Failure), self._link() as link:  # the next poll will tell of a failure
                self._follow_orders(link, only_undecided=True)
        return False

    def poll(self) -> None:
        try:
            with self._link() as link:
                self._poll(link)
        except DatabaseUnavailable:
            raise
        except HubError as error:  # the settings themselves
            with self._hub.writing() as work:
                picture.note_failure(work, str(error))

    def _poll(self, link: Link) -> None:
        # Decisions go first, so that a status of the flight finds its order accepted.
        with suppress(Failure), self._link() as second:
            self._follow_orders(second)
        operation = ""
        try:
            lists = {}
            for aircraft, operation in _LISTS.items():
                lists[aircraft] = link.call(operation).records
                self._polls.count(f"hub to {relaying.CHANNEL}", operation)
        except Failure as failure:
            with self._hub.writing() as work:
                if picture.note_failure(work, str(failure)):
                    link.record(work, operation, "failed", str(failure))
            return
        with self._hub.writing() as work:
            changed_crews = picture.take(work, lists)
        with suppress(Failure):  # their marks stay as they were, so the next poll asks again
            for name, mark in changed_crews.items():
                self._fetch_crew(link, name, mark)

    def _fetch_crew(self, link: Link, name: str, mark: str) -> None:
        fields = {"teamName": name, "requestTimeInt": time_int(self._hub.clock())}
        with suppress(Fault, Refusal):
            answer = link.call("GetTeamMembersFromLPR", fields)
            # A reply with no member fields at all is no news that the crew has left.
            if any(field.startswith("teamMember") for field in answer.ack) or not mark:
                with self._hub.writing() as work:
                    picture.take_crew(work, name, mark, answer.ack)
                    link.record(work, "GetTeamMembersFromLPR", "ok", answer=answer, team=name)

    def _follow_orders(self, link: Link, *, only_undecided: bool = False) -> None:
        with self._hub.reading() as work:
            followed = {
                each.order_id: (
                    orders.reference_of(work, each),
                    orders.is_past_watching(work, each.order),
                )
                for each in orders.to_follow(work)
                if not only_undecided or each.order.state is OrderState.PENDING
            }
        for order_id, (reference, is_last_time) in followed.items():
            if reference:
                with suppress(Fault):
                    self._follow(link, order_id, reference)
            if is_last_time:
                self._last_answers.pop(order_id, None)
                with self._hub.writing() as work:
                    orders.locked(work, order_id).watched = False

    def _follow(self, link: Link, order_id: int, reference: str) -> None:
        fields = {"requestNumber": reference, "requestTimeInt": time_int(self._hub.clock())}
        answer = link.call("CheckRequest", fields)
        self._polls.count(f"hub to {relaying.CHANNEL}", "CheckRequest")
        status, wording = (answer.ack.get(name, "") for name in ("status", "statusDiscription"))
        with self._hub.reading() as work:
            decision = work.settings.their_decisions.read(status, wording)
        said = {"status": status, "wording": wording, "decision": decision or ""}
        if self._last_answers.get(order_id) == said:
            return
        with self._hub.writing() as work:
            relayed = orders.locked(work, order_id)
            order = relayed.order
            # Asked by our own number, a server must show that it knew which order was meant.
            if relayed.their_number or answer.ack.get("additionalDataValue") == reference:
                is_plain = decision is not None or status == "pending"
                words = (
                    wording if is_plain and wording else ": ".join(filter(None, (status, wording)))
                )
                orders.take_answer(work, relayed, decision, link.without_secrets(words)[:500])
            outcome = decision or "pending"
            link.record(
                work,
                "CheckRequest",
                outcome,
                "",
                answer,
                subject=order.number,
                team=order.team.name,
            )
            is_watched = relayed.watched
        self._last_answers[order_id] = said
        if not is_watched:
            del self._last_answers[order_id]

    def _link(self) -> Link:
        with self._hub.reading() as work:
            return Link(settings_of(work))
