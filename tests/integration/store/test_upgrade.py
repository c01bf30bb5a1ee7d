"""A database of the first release, with deliveries waiting, opened by this one."""

import json
import zipfile
from contextlib import closing

from sqlalchemy import text

from hub.core import Hub
from hub.core.hub import DATABASE_FILE
from store import backup, migrations
from store.connection import engines
from tests.support.cards import UUID
from tests.support.needs import ROOT


def as_released(url, settings):
    """Its tables and rows, untouched by any later migration."""
    engine = (engines.sqlite if url.drivername == "sqlite" else engines.postgresql)(url)
    with engine.begin() as connection, zipfile.ZipFile(ROOT / "tests/backups/0007.zip") as archive:
        migrations.upgrade(connection, json.loads(archive.read("manifest.json"))["schema"])
        for table in backup._tables(connection):
            backup._load(connection, table, archive.open(f"{table.name}.jsonl"))
            if url.drivername != "sqlite":
                backup._move_sequence_past_the_rows(connection, table)
        rows = [{"name": name, "value": value} for name, value in settings.items()]
        connection.execute(text("INSERT INTO settings VALUES (:name, :value)"), rows)
    engine.dispose()


def test_what_waited_in_the_first_release_is_the_default_units_and_is_delivered(
    card_hub, tmp_path, receiver, database_url, request
):
    url = database_url and request.getfixturevalue("postgres").new_database(migrated=False)
    settings = {"warehouse.rest_url": receiver.url, "fields.warehouse.ksm_prio.name": "esi"}
    as_released(engines.read_url(url or tmp_path / DATABASE_FILE), settings)

    with closing(Hub(tmp_path, url)) as core:
        upgraded = card_hub.moved_to(core)
        upgraded.wait(3600)
        other = upgraded.add_unit("second")

        assert (other.outbox(), other.deliver("warehouse")) == ([], 0)
        assert upgraded.deliver("warehouse") == 1

    (received,) = receiver.received
    assert (received.json["ksm_uuid"], "esi" in received.json) == (UUID, True)
