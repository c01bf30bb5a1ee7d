"""Sends cards through an exporter, and keeps its connection between them."""

from contextlib import suppress
from dataclasses import replace

from exporters import Exporter, Receipt, Rejected
from exporters.formats import as_json
from hub.core import Work, catalogue, deadline, numbering
from hub.core.journal import for_the_journal
from hub.usecases.triage import channels, export_again
from hub.workers.delivery import answers
from hub.workers.delivery.sender import Job, Sender
from store.deliveries.outbox import Delivery


class CardSender(Sender):
    _exporter: Exporter | None = None
    _has_a_range = False

    def step(self) -> bool:
        has_tried = super().step()
        if self._has_a_range or not has_tried:
            with self._at_the_database():
                self._has_a_range = export_again.top_up(self._hub, self.channel)
        return has_tried or self._has_a_range

    def prepare(self, work: Work, delivery: Delivery) -> Job:
        kind = channels.usable(work.settings, self.channel)
        config = channels.config_of(work.settings, kind)
        if self._exporter is None or self._exporter.config != config:
            self.finish()
            self._exporter = kind(config)
        exporter = self._exporter
        stored = work.tx.cards.version(delivery.subject, delivery.version)
        assert stored
        card = channels.outgoing(work.settings, kind, stored)
        key = card.idempotency_key + numbering.key_suffix(work, stored.saved_at)
        card = replace(card, idempotency_key=key)
        seconds = work.settings[catalogue.DELIVERY_DEADLINE_SECONDS]

        def send() -> Receipt | str:
            try:
                return deadline.within(seconds, exporter.close, lambda: exporter.send(card))
            except Exception as error:
                if not isinstance(error, Rejected):
                    self.finish()  # the next attempt starts afresh
                raise

        return Job(
            kind.destination,
            f"version {delivery.version}",
            send,
            lambda: for_the_journal(as_json(card.fields)),
            replaces_sequence=kind.priority_only,
            censor=answers.masking(answers.secrets_in(config, kind.settings)),
        )

    def finish(self) -> None:
        exporter, self._exporter = self._exporter, None
        if exporter:
            with suppress(Exception):
                exporter.close()
