"""Relay"""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

WHOLE_NUMBER = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "relay_health",
        sa.Column("id", WHOLE_NUMBER, autoincrement=False, nullable=False),
        sa.Column("answered_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("problem", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("relay_health_pkey")),
    )
    op.create_table(
        "relayed_orders",
        sa.Column("order_id", WHOLE_NUMBER, nullable=False),
        sa.Column("passage", sa.String(32), nullable=False),
        sa.Column("due_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("their_number", sa.Text(), nullable=True),
        sa.Column("watched", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(
            ["order_id"], ["orders.id"], name=op.f("relayed_orders_order_id_fkey")
        ),
        sa.PrimaryKeyConstraint("order_id", name=op.f("relayed_orders_pkey")),
    )
    with op.batch_alter_table("relayed_orders", schema=None) as batch_op:
        batch_op.create_index(
            "relayed_orders_watched",
            ["order_id"],
            unique=False,
            sqlite_where=sa.text("watched"),
            postgresql_where=sa.text("watched"),
        )

    with op.batch_alter_table("teams", schema=None) as batch_op:
        batch_op.add_column(sa.Column("their_name", sa.Text(), nullable=True))
        batch_op.add_column(sa.Column("their_crew_mark", sa.Text(), nullable=True))
        batch_op.add_column(sa.Column("unknown_code", sa.Text(), nullable=True))
