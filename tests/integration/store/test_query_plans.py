"""On SQLite, which has no statistics, an index that the unit leads can lure any query."""

import re
import sqlite3
from contextlib import closing

from sqlalchemy import event

from hub.usecases.triage import waiting_list
from hub.workers.upkeep import housekeeper
from tests.support.cards import FULL_CARD, OWN_PDF, UUID

GROWING = "(deliveries|journal|audit|cards|card_versions)"
#: Those of unfinished deliveries alone.
SMALL = "deliveries_(waiting|parked|held|deferred)"


def test_no_search_for_one_cards_rows_reads_all_of_a_units(card_hub, receiver):
    statements = {}

    @event.listens_for(card_hub.core.database._engine, "before_cursor_execute")
    def note(connection, cursor, statement, parameters, context, is_many):
        if re.search(rf"(FROM|UPDATE|JOIN) {GROWING}\b", statement) and not is_many:
            statements[statement] = parameters

    card_hub.configure({"warehouse.rest_url": receiver.url, "ksm.keep_days": 1})
    card_hub.send_card(**FULL_CARD, ksm_pdf=OWN_PDF)
    card_hub.register(FULL_CARD["topsor_uuid"], ksm_nr_ksiegi_gl=99)
    card_hub.deliver("warehouse"), card_hub.retry(), card_hub.outbox(), card_hub.card(UUID)
    with card_hub.reading() as work:
        waiting_list.patients(work), work.tx.outbox.count_unfinished()
        work.tx.journal.latest(5, UUID), work.tx.journal.traffic(work.now)
        work.tx.audit.search(5, subject=UUID), work.tx.outbox.search(5, subject=UUID)
    housekeeper.remove_a_batch_of_cards(card_hub.core)

    with closing(sqlite3.connect(card_hub.core.data / "hub.sqlite3")) as database:
        steps = {
            row[3]: statement
            for statement, parameters in statements.items()
            for row in database.execute(f"EXPLAIN QUERY PLAN {statement}", parameters)
        }
    whole = [s for s in steps if re.search(rf"^SCAN {GROWING}|\(unit=\?\)$", s)]
    assert len(statements) > 25
    assert {step: steps[step] for step in whole if not re.search(SMALL, step)} == {}
