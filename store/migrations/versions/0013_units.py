"""Hospital units. All that is stored so far becomes the default unit's"""

import sqlalchemy as sa
from alembic import op

revision = "0013"
down_revision = "0012"

_WHOLE = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
_OWNED = (
    "alerts",
    "audit",
    "card_versions",
    "cards",
    "deliveries",
    "journal",
    "parcels",
    "sent_cards",
    "tokens",
    "users",
)
#: Each with the rest of its primary key.
_KEYED = {
    "monitor_readings": ["device", "name"],
    "outages": ["channel"],
    "settings": ["name"],
    "visit_ends": ["visit"],
}
#: Those that the unit now leads: the table, the other columns, the condition, and whether unique.
_PARTIAL_INDEXES = {
    "alerts_one_open": ("alerts", ["kind", "subject"], "cleared_at IS NULL", True),
    "deliveries_held": ("deliveries", ["id"], "state = 'held'", False),
    "deliveries_parked": ("deliveries", ["channel", "id"], "state = 'parked'", False),
    "deliveries_waiting": ("deliveries", ["channel", "id"], "state = 'waiting'", False),
    "deliveries_waiting_in_lane": (
        "deliveries",
        ["channel", "lane", "id"],
        "state = 'waiting'",
        False,
    ),
    "tokens_one_live_a_name": ("tokens", ["name"], "revoked_at IS NULL", True),
}


def upgrade() -> None:
    op.create_table(
        "units",
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.PrimaryKeyConstraint("code", name="units_pkey"),
    )
    op.create_table(
        "sent_cards",
        sa.Column("card_id", _WHOLE, nullable=False, autoincrement=False),
        sa.Column("version", _WHOLE, nullable=False),
        sa.Column("sent_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(["card_id"], ["medical_cards.id"], name="sent_cards_card_id_fkey"),
        sa.PrimaryKeyConstraint("card_id", name="sent_cards_pkey"),
    )
    op.create_index("sent_cards_sent_at_idx", "sent_cards", ["sent_at"])
    for table in (*_OWNED, *_KEYED):
        op.add_column(table, sa.Column("unit", sa.Text(), server_default="default", nullable=False))
    for table, key in _KEYED.items():
        with op.batch_alter_table(table) as batch:
            batch.drop_constraint(f"{table}_pkey", type_="primary")
            batch.create_primary_key(f"{table}_pkey", ["unit", *key])
    for name, (table, columns, condition, is_unique) in _PARTIAL_INDEXES.items():
        op.drop_index(name, table)
        _create_index(name, table, columns, condition, is_unique=is_unique)
    _create_index("deliveries_deferred", "deliveries", ["channel", "id"], "state = 'deferred'")
    _create_index("deliveries_of_a_unit", "deliveries", ["id"], "id > 0")
    _create_index("journal_by_unit", "journal", ["id"], "id > 0")
    _create_index("audit_by_unit", "audit", ["id"], "id > 0")
    for table, time in (("card_versions", "saved_at"), ("journal", "at")):
        op.drop_index(f"{table}_{time}_idx", table)
        op.create_index(f"{table}_by_time", table, [time, "unit"])


def _create_index(
    name: str, table: str, columns: list[str], condition: str, *, is_unique: bool = False
) -> None:
    where, led = sa.text(condition), ["unit", *columns]
    op.create_index(name, table, led, unique=is_unique, sqlite_where=where, postgresql_where=where)
