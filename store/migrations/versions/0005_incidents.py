"""Incidents"""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"

WHOLE_NUMBER = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "incidents",
        sa.Column("id", WHOLE_NUMBER, nullable=False),
        sa.Column("number", sa.Text(), nullable=False),
        sa.Column("origin", sa.String(32), nullable=False),
        sa.Column("requester", sa.Text(), nullable=True),
        sa.Column("request_key", sa.Text(), nullable=True),
        sa.Column("received_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("fields", sa.JSON(), nullable=False),
        sa.Column("report", sa.JSON(), nullable=False),
        sa.Column("weather", sa.Text(), nullable=False),
        sa.Column("voivodeship", sa.Text(), nullable=True),
        sa.Column("centre", sa.Text(), nullable=True),
        sa.Column("duplicate_of_id", WHOLE_NUMBER, nullable=True),
        sa.Column("on_desk_since", sa.DateTime(timezone=True), nullable=True),
        sa.Column("is_seen", sa.Boolean(), nullable=False),
        sa.Column("closed_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("rejection", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(
            ["duplicate_of_id"], ["incidents.id"], name=op.f("incidents_duplicate_of_id_fkey")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("incidents_pkey")),
        sa.UniqueConstraint("number", name=op.f("incidents_number_key")),
        sa.UniqueConstraint("request_key", name=op.f("incidents_request_key_key")),
    )
    with op.batch_alter_table("incidents", schema=None) as batch_op:
        batch_op.create_index(
            "incidents_duplicates",
            ["duplicate_of_id"],
            unique=False,
            sqlite_where=sa.text("duplicate_of_id IS NOT NULL"),
            postgresql_where=sa.text("duplicate_of_id IS NOT NULL"),
        )
        batch_op.create_index("incidents_of_a_requester", ["requester", "id"], unique=False)
        batch_op.create_index(
            "incidents_on_the_desk",
            ["on_desk_since"],
            unique=False,
            sqlite_where=sa.text("on_desk_since IS NOT NULL"),
            postgresql_where=sa.text("on_desk_since IS NOT NULL"),
        )
        batch_op.create_index(
            batch_op.f("incidents_received_at_idx"), ["received_at"], unique=False
        )

    op.create_table(
        "parcels",
        sa.Column("id", WHOLE_NUMBER, nullable=False),
        sa.Column("channel", sa.Text(), nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("address", sa.Text(), nullable=False),
        sa.Column("fields", sa.JSON(), nullable=False),
        sa.Column("pdf", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("parcels_pkey")),
    )
    with op.batch_alter_table("parcels", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("parcels_subject_idx"), ["subject"], unique=False)

    op.create_table(
        "incident_events",
        sa.Column("id", WHOLE_NUMBER, nullable=False),
        sa.Column("incident_id", WHOLE_NUMBER, nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("what", sa.Text(), nullable=False),
        sa.Column("by", sa.Text(), nullable=False),
        sa.Column("detail", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["incident_id"], ["incidents.id"], name=op.f("incident_events_incident_id_fkey")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("incident_events_pkey")),
    )
    with op.batch_alter_table("incident_events", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("incident_events_incident_id_idx"), ["incident_id"], unique=False
        )

    op.create_table(
        "incoming_rings",
        sa.Column("id", WHOLE_NUMBER, nullable=False),
        sa.Column("channel", sa.Text(), nullable=False),
        sa.Column("number", sa.Text(), nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("ended_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("incident_id", WHOLE_NUMBER, nullable=True),
        sa.ForeignKeyConstraint(
            ["incident_id"], ["incidents.id"], name=op.f("incoming_rings_incident_id_fkey")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("incoming_rings_pkey")),
        sa.UniqueConstraint("channel", name=op.f("incoming_rings_channel_key")),
    )
    with op.batch_alter_table("incoming_rings", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("incoming_rings_at_idx"), ["at"], unique=False)

    op.create_table(
        "crew_calls",
        sa.Column("order_id", WHOLE_NUMBER, nullable=False),
        sa.Column("step", sa.Text(), nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("outcome", sa.Text(), nullable=False),
        sa.Column("by", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["order_id"], ["orders.id"], name=op.f("crew_calls_order_id_fkey")),
        sa.PrimaryKeyConstraint("order_id", "step", name=op.f("crew_calls_pkey")),
    )
    op.create_table(
        "dispatches",
        sa.Column("order_id", WHOLE_NUMBER, nullable=False),
        sa.Column("incident_id", WHOLE_NUMBER, nullable=False),
        sa.Column("extension", sa.Text(), nullable=False),
        sa.Column("is_settled", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(
            ["incident_id"], ["incidents.id"], name=op.f("dispatches_incident_id_fkey")
        ),
        sa.ForeignKeyConstraint(["order_id"], ["orders.id"], name=op.f("dispatches_order_id_fkey")),
        sa.PrimaryKeyConstraint("order_id", name=op.f("dispatches_pkey")),
    )
    with op.batch_alter_table("dispatches", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("dispatches_incident_id_idx"), ["incident_id"], unique=False
        )

    with op.batch_alter_table("dictionary_entries", schema=None) as batch_op:
        batch_op.add_column(sa.Column("latitude", sa.Double(), nullable=True))
        batch_op.add_column(sa.Column("longitude", sa.Double(), nullable=True))
        batch_op.create_index(
            "dictionary_entries_by_place", ["kind", "latitude", "longitude"], unique=False
        )

    with op.batch_alter_table("orders", recreate="never") as batch_op:
        batch_op.add_column(
            sa.Column("needs_call", sa.Boolean(), server_default=sa.false(), nullable=False)
        )

    with op.batch_alter_table("user_sessions", schema=None) as batch_op:
        batch_op.add_column(sa.Column("state", sa.JSON(), server_default="{}", nullable=False))

    entries = sa.table(
        "dictionary_entries",
        sa.column("cells", sa.JSON),
        sa.column("latitude"),
        sa.column("longitude"),
    )
    angles = ("latitude", "longitude")
    op.execute(entries.update().values({name: entries.c.cells[name].as_float() for name in angles}))
