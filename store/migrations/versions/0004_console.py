"""Console"""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

WHOLE_NUMBER = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "audit",
        sa.Column("id", WHOLE_NUMBER, nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("login", sa.Text(), nullable=False),
        sa.Column("address", sa.Text(), nullable=False),
        sa.Column("action", sa.Text(), nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("detail", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("audit_pkey")),
    )
    with op.batch_alter_table("audit", schema=None) as batch_op:
        batch_op.create_index("audit_by_action", ["action", "id"], unique=False)
        batch_op.create_index("audit_by_login", ["login", "id"], unique=False)
        batch_op.create_index("audit_by_subject", ["subject", "id"], unique=False)

    op.create_table(
        "dictionary_entries",
        sa.Column("id", WHOLE_NUMBER, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("words", sa.Text(), nullable=False),
        sa.Column("cells", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("dictionary_entries_pkey")),
        sa.UniqueConstraint("kind", "key", name=op.f("dictionary_entries_kind_key_key")),
    )
    op.create_table(
        "monitor_readings",
        sa.Column("device", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("value", sa.Text(), nullable=False),
        sa.Column("measured_at", sa.DateTime(timezone=True), nullable=False),
        sa.PrimaryKeyConstraint("device", "name", name=op.f("monitor_readings_pkey")),
    )
    op.create_table(
        "sign_in_attempts",
        sa.Column("id", WHOLE_NUMBER, nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("login_digest", sa.Text(), nullable=False),
        sa.Column("address", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("sign_in_attempts_pkey")),
    )
    with op.batch_alter_table("sign_in_attempts", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("sign_in_attempts_address_idx"), ["address"], unique=False)
        batch_op.create_index(batch_op.f("sign_in_attempts_at_idx"), ["at"], unique=False)
        batch_op.create_index(
            batch_op.f("sign_in_attempts_login_digest_idx"), ["login_digest"], unique=False
        )

    op.create_table(
        "users",
        sa.Column("id", WHOLE_NUMBER, nullable=False),
        sa.Column("login", sa.Text(), nullable=False),
        sa.Column("role", sa.Text(), nullable=False),
        sa.Column("is_active", sa.Boolean(), nullable=False),
        sa.Column("password_hash", sa.Text(), nullable=True),
        sa.Column("certificate", sa.Text(), nullable=True),
        sa.Column("profile", sa.JSON(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("users_pkey")),
        sa.UniqueConstraint("certificate", name=op.f("users_certificate_key")),
        sa.UniqueConstraint("login", name=op.f("users_login_key")),
    )
    op.create_table(
        "visit_ends",
        sa.Column("visit", sa.Text(), nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("cards", WHOLE_NUMBER, nullable=False),
        sa.PrimaryKeyConstraint("visit", name=op.f("visit_ends_pkey")),
    )
    op.create_table(
        "user_sessions",
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("user_id", WHOLE_NUMBER, nullable=False),
        sa.Column("expires_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name=op.f("user_sessions_user_id_fkey")),
        sa.PrimaryKeyConstraint("digest", name=op.f("user_sessions_pkey")),
    )
    with op.batch_alter_table("user_sessions", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("user_sessions_user_id_idx"), ["user_id"], unique=False)

    with op.batch_alter_table("card_versions", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("card_versions_saved_at_idx"), ["saved_at"], unique=False)

    with op.batch_alter_table("journal", schema=None) as batch_op:
        batch_op.create_index(
            "journal_failures",
            ["id"],
            unique=False,
            sqlite_where=sa.text("outcome <> 'ok'"),
            postgresql_where=sa.text("outcome <> 'ok'"),
        )
