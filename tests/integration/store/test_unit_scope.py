"""The wall between units, at the level of statements."""

import pytest
from sqlalchemy import delete, func, select, update
from sqlalchemy.orm import aliased

from hub.core import EVERY_UNIT, catalogue
from mappings.errors import HubError
from store.schema import Record
from store.triage.cards import VisitEnd
from store.units.scope import OfAUnit

OWNED = [each.class_ for each in Record.registry.mappers if issubclass(each.class_, OfAUnit)]


def count_all(hub):
    with hub.core.of(EVERY_UNIT).reading() as work:
        return [len(work.tx._session.scalars(select(table)).all()) for table in OWNED]


def test_no_kind_of_statement_reaches_another_units_rows(hub):
    hub.fill_every_table()
    before = count_all(hub)
    assert all(before)
    with hub.reading() as work:
        keys = {
            table: table.__mapper__.primary_key_from_instance(
                work.tx._session.scalars(select(table)).first()
            )
            for table in OWNED
        }

    with hub.core.of("empty").writing() as work:
        session = work.tx._session
        for table in OWNED:
            assert session.get(table, keys[table]) is None, table
            assert session.scalars(select(table)).all() == []
            assert session.scalars(select(aliased(table))).all() == []
            assert session.scalars(select(table.unit)).all() == []
            assert session.scalar(select(func.count()).select_from(table)) == 0
            assert session.scalar(select(func.count()).select_from(select(table).subquery())) == 0
            assert not session.scalar(select(select(table).exists()))
            assert session.execute(update(table).values(unit="stolen")).rowcount == 0
            assert session.execute(delete(table)).rowcount == 0

    assert count_all(hub) == before


def test_a_new_row_is_its_sessions_units_whatever_it_says(hub):
    second = hub.add_unit("second")

    with second.writing() as work:
        work.tx.add(VisitEnd(unit="default", visit="W1", at=work.now, cards=1))

    with hub.reading() as work, second.reading() as theirs:
        assert (list(work.tx.cards.ends(["W1"])), list(theirs.tx.cards.ends(["W1"]))) == (
            [],
            ["W1"],
        )
    with pytest.raises(RuntimeError), hub.core.of(EVERY_UNIT).writing() as work:
        work.tx.add(VisitEnd(visit="W2", at=work.now, cards=1))


def test_a_unit_gets_the_hubs_rules_but_no_address_or_password_of_the_first_hospital(hub):
    hub.configure(
        {
            "his.password": "s3cr3t",
            "warehouse.rest_url": "http://127.0.0.1:1/",
            "sor.login": "first",
            "fields.his.ksm_hr.name": "tetno",
            "unit.city": "Pierwszowo",
            "soap.strict": "true",
            "console.triage_networks": "10.1.0.0/16",
        }
    )
    second = hub.add_unit("second", "Szpital Drugi")
    second.configure({"his.login": "second"})

    with second.reading() as work:
        assert work.settings.stored == {
            "soap.strict": "true",
            "console.triage_networks": "10.1.0.0/16",
            "unit.name": "Szpital Drugi",
            "unit.hospital": "Szpital Drugi",
            "his.login": "second",
        }
    with hub.reading() as work:
        assert work.settings[catalogue.find("his.login")] == ""


@pytest.mark.parametrize("name", ["lotnisko.url", "warehouse.drugs_url", "timestamp.url"])
def test_a_unit_cannot_have_a_setting_of_the_whole_hub(card_hub, name):
    with pytest.raises(HubError, match=f"{name} is the whole hub's"):
        card_hub.add_unit("second").configure({name: "http://127.0.0.1:1/"})
