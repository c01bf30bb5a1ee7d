"""Production"""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

WHOLE_NUMBER = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    with op.batch_alter_table("alerts", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("alerts_cleared_at_idx"), ["cleared_at"], unique=False)

    with op.batch_alter_table("deliveries", schema=None) as batch_op:
        batch_op.add_column(sa.Column("correlation_id", sa.Text(), nullable=True))
        batch_op.create_index(
            batch_op.f("deliveries_finished_at_idx"), ["finished_at"], unique=False
        )

    with op.batch_alter_table("journal", schema=None) as batch_op:
        batch_op.add_column(sa.Column("correlation_id", sa.Text(), nullable=True))
        batch_op.drop_index(batch_op.f("journal_subject_idx"))
        batch_op.drop_index(batch_op.f("journal_team_idx"))
        batch_op.create_index("journal_by_correlation_id", ["correlation_id", "id"], unique=False)
        batch_op.create_index("journal_by_subject", ["subject", "id"], unique=False)
        batch_op.create_index("journal_by_team", ["team", "id"], unique=False)

    with op.batch_alter_table("notifications", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("notifications_at_idx"), ["at"], unique=False)

    with op.batch_alter_table("orders", schema=None) as batch_op:
        batch_op.drop_index(
            batch_op.f("orders_prepared"), sqlite_where=sa.text("state = 'prepared'")
        )
        batch_op.create_index(
            "orders_open",
            ["team_id", "id"],
            unique=False,
            sqlite_where=sa.text("closed_at IS NULL"),
            postgresql_where=sa.text("closed_at IS NULL"),
        )
