"""Records"""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"

WHOLE_NUMBER = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "ground_documents",
        sa.Column("id", WHOLE_NUMBER, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("number", sa.Text(), nullable=False),
        sa.Column("incident_number", sa.Text(), nullable=False),
        sa.Column("call_sign", sa.Text(), nullable=False),
        sa.Column("pesel", sa.Text(), nullable=True),
        sa.Column("updated_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("is_closed", sa.Boolean(), nullable=False),
        sa.Column("entries", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("ground_documents_pkey")),
        sa.UniqueConstraint("kind", "number", name=op.f("ground_documents_kind_number_key")),
    )
    with op.batch_alter_table("ground_documents", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ground_documents_incident_number_idx"), ["incident_number"], unique=False
        )
        batch_op.create_index(batch_op.f("ground_documents_pesel_idx"), ["pesel"], unique=False)

    op.create_table(
        "hospital_cases",
        sa.Column("id", WHOLE_NUMBER, nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("incident_id", WHOLE_NUMBER, nullable=False),
        sa.Column("team", sa.Text(), nullable=False),
        sa.Column("refused_by", sa.Text(), nullable=True),
        sa.Column("details", sa.JSON(), nullable=False),
        sa.Column("reported_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("acknowledged_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("decided_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("passed_on_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("decided_by", sa.Text(), nullable=False),
        sa.Column("decision", sa.Text(), nullable=False),
        sa.Column("destination", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(
            ["incident_id"], ["incidents.id"], name=op.f("hospital_cases_incident_id_fkey")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("hospital_cases_pkey")),
        sa.UniqueConstraint("key", name=op.f("hospital_cases_key_key")),
    )
    with op.batch_alter_table("hospital_cases", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("hospital_cases_incident_id_idx"), ["incident_id"], unique=False
        )
        batch_op.create_index(
            batch_op.f("hospital_cases_reported_at_idx"), ["reported_at"], unique=False
        )

    op.create_table(
        "signing_keys",
        sa.Column("user_id", WHOLE_NUMBER, nullable=False),
        sa.Column("fingerprint", sa.Text(), nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("expires_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("sealed", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name=op.f("signing_keys_user_id_fkey")),
        sa.PrimaryKeyConstraint("user_id", name=op.f("signing_keys_pkey")),
        sa.UniqueConstraint("fingerprint", name=op.f("signing_keys_fingerprint_key")),
    )
    op.create_table(
        "tablets",
        sa.Column("id", WHOLE_NUMBER, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("team_id", WHOLE_NUMBER, nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("bound_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(["team_id"], ["teams.id"], name=op.f("tablets_team_id_fkey")),
        sa.PrimaryKeyConstraint("id", name=op.f("tablets_pkey")),
        sa.UniqueConstraint("digest", name=op.f("tablets_digest_key")),
        sa.UniqueConstraint("name", name=op.f("tablets_name_key")),
    )
    op.create_table(
        "medical_cards",
        sa.Column("id", WHOLE_NUMBER, nullable=False),
        sa.Column("uuid", sa.Text(), nullable=False),
        sa.Column("author_id", WHOLE_NUMBER, nullable=False),
        sa.Column("order_id", WHOLE_NUMBER, nullable=True),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("answers", sa.JSON(), nullable=False),
        sa.Column("version", WHOLE_NUMBER, nullable=False),
        sa.Column("correction", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(
            ["author_id"], ["users.id"], name=op.f("medical_cards_author_id_fkey")
        ),
        sa.ForeignKeyConstraint(
            ["order_id"], ["orders.id"], name=op.f("medical_cards_order_id_fkey")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("medical_cards_pkey")),
        sa.UniqueConstraint(
            "order_id", "author_id", name=op.f("medical_cards_order_id_author_id_key")
        ),
        sa.UniqueConstraint("uuid", name=op.f("medical_cards_uuid_key")),
    )
    with op.batch_alter_table("medical_cards", schema=None) as batch_op:
        batch_op.create_index("medical_cards_of_an_author", ["author_id", "id"], unique=False)

    op.create_table(
        "signed_cards",
        sa.Column("card_id", WHOLE_NUMBER, nullable=False),
        sa.Column("version", WHOLE_NUMBER, nullable=False),
        sa.Column("order_id", WHOLE_NUMBER, nullable=False),
        sa.Column("signed_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("answers", sa.JSON(), nullable=False),
        sa.Column("pdf", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["card_id"], ["medical_cards.id"], name=op.f("signed_cards_card_id_fkey")
        ),
        sa.ForeignKeyConstraint(
            ["order_id"], ["orders.id"], name=op.f("signed_cards_order_id_fkey")
        ),
        sa.PrimaryKeyConstraint("card_id", "version", name=op.f("signed_cards_pkey")),
    )
    with op.batch_alter_table("duties", schema=None) as batch_op:
        batch_op.add_column(sa.Column("user_id", WHOLE_NUMBER, nullable=True))
        batch_op.add_column(
            sa.Column("heard_up_to", WHOLE_NUMBER, server_default="0", nullable=False)
        )
        batch_op.create_index("duties_of_an_account", ["user_id", "id"], unique=False)
        batch_op.create_index(
            "duties_one_an_account",
            ["user_id"],
            unique=True,
            sqlite_where=sa.text("ended_at IS NULL"),
            postgresql_where=sa.text("ended_at IS NULL"),
        )
        batch_op.create_foreign_key(batch_op.f("duties_user_id_fkey"), "users", ["user_id"], ["id"])

    with op.batch_alter_table("orders", recreate="never") as batch_op:
        batch_op.add_column(sa.Column("crew", sa.JSON(), server_default="[]", nullable=False))
        batch_op.create_index("orders_of_a_team", ["team_id", "id"], unique=False)

    with op.batch_alter_table("tablet_sessions", schema=None) as batch_op:
        batch_op.add_column(sa.Column("user_id", WHOLE_NUMBER, nullable=True))
        batch_op.create_foreign_key(
            batch_op.f("tablet_sessions_user_id_fkey"), "users", ["user_id"], ["id"]
        )
