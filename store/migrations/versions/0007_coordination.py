"""Coordination"""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"

WHOLE_NUMBER = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.add_column("medical_cards", sa.Column("replaced", sa.JSON(), nullable=True))
    op.create_table(
        "ambulances",
        sa.Column("id", WHOLE_NUMBER, nullable=False),
        sa.Column("call_sign", sa.Text(), nullable=False),
        sa.Column("described_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("centre", sa.Text(), nullable=True),
        sa.Column("region", sa.Text(), nullable=True),
        sa.Column("voivodeship", sa.Text(), nullable=True),
        sa.Column("operator", sa.Text(), nullable=True),
        sa.Column("leader", sa.Text(), nullable=True),
        sa.Column("details", sa.JSON(), nullable=False),
        sa.Column("is_short", sa.Boolean(), nullable=False),
        sa.Column("status", sa.String(32), nullable=True),
        sa.Column("status_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("incident_number", sa.Text(), nullable=True),
        sa.Column("kzw_number", sa.Text(), nullable=True),
        sa.Column("fixed_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("latitude", sa.Double(), nullable=True),
        sa.Column("longitude", sa.Double(), nullable=True),
        sa.Column("fix_mark", sa.Text(), nullable=True),
        sa.PrimaryKeyConstraint("id", name=op.f("ambulances_pkey")),
        sa.UniqueConstraint("call_sign", name=op.f("ambulances_call_sign_key")),
    )
    op.create_table(
        "caller_locations",
        sa.Column("incident_number", sa.Text(), nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("latitude", sa.Double(), nullable=False),
        sa.Column("longitude", sa.Double(), nullable=False),
        sa.Column("metres", WHOLE_NUMBER, nullable=False),
        sa.PrimaryKeyConstraint("incident_number", name=op.f("caller_locations_pkey")),
    )
    with op.batch_alter_table("caller_locations", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("caller_locations_at_idx"), ["at"], unique=False)

    op.create_table(
        "centres",
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("reported_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("voivodeship", sa.Text(), nullable=True),
        sa.Column("is_online", sa.Boolean(), nullable=False),
        sa.Column("details", sa.JSON(), nullable=False),
        sa.Column("dispatchers", sa.JSON(), nullable=False),
        sa.Column("shortages", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("code", name=op.f("centres_pkey")),
    )
    op.create_table(
        "recordings",
        sa.Column("id", WHOLE_NUMBER, nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("part", WHOLE_NUMBER, nullable=False),
        sa.Column("parts", WHOLE_NUMBER, nullable=False),
        sa.Column("incident_number", sa.Text(), nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("details", sa.JSON(), nullable=False),
        sa.Column("audio", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("recordings_pkey")),
        sa.UniqueConstraint("key", name=op.f("recordings_key_key")),
    )
    with op.batch_alter_table("recordings", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("recordings_at_idx"), ["at"], unique=False)
        batch_op.create_index(
            batch_op.f("recordings_incident_number_idx"), ["incident_number"], unique=False
        )

    op.create_table(
        "assignments",
        sa.Column("incident_number", sa.Text(), nullable=False),
        sa.Column("ambulance_id", WHOLE_NUMBER, nullable=False),
        sa.Column("kzw_number", sa.Text(), nullable=False),
        sa.Column("dispatched_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("departed_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("arrived_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("transported_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("busy_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("freed_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("handling_seconds", WHOLE_NUMBER, nullable=True),
        sa.ForeignKeyConstraint(
            ["ambulance_id"], ["ambulances.id"], name=op.f("assignments_ambulance_id_fkey")
        ),
        sa.PrimaryKeyConstraint("incident_number", "ambulance_id", name=op.f("assignments_pkey")),
    )
    with op.batch_alter_table("assignments", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("assignments_dispatched_at_idx"), ["dispatched_at"], unique=False
        )
        batch_op.create_index(
            "assignments_of_an_ambulance", ["ambulance_id", "dispatched_at"], unique=False
        )

    op.create_table(
        "centre_hours",
        sa.Column("centre", sa.Text(), nullable=False),
        sa.Column("hour", sa.DateTime(timezone=True), nullable=False),
        sa.Column("waits", WHOLE_NUMBER, nullable=False),
        sa.Column("wait_seconds", WHOLE_NUMBER, nullable=False),
        sa.Column("redirected", WHOLE_NUMBER, nullable=False),
        sa.ForeignKeyConstraint(
            ["centre"], ["centres.code"], name=op.f("centre_hours_centre_fkey")
        ),
        sa.PrimaryKeyConstraint("centre", "hour", name=op.f("centre_hours_pkey")),
    )
    op.create_table(
        "dashboards",
        sa.Column("user_id", WHOLE_NUMBER, nullable=False),
        sa.Column("figures", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name=op.f("dashboards_user_id_fkey")),
        sa.PrimaryKeyConstraint("user_id", name=op.f("dashboards_pkey")),
    )
    op.create_table(
        "fixes",
        sa.Column("ambulance_id", WHOLE_NUMBER, nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("latitude", sa.Double(), nullable=False),
        sa.Column("longitude", sa.Double(), nullable=False),
        sa.Column("speed", WHOLE_NUMBER, nullable=True),
        sa.Column("course", WHOLE_NUMBER, nullable=True),
        sa.Column("ignition", sa.Boolean(), nullable=True),
        sa.Column("lights", sa.Boolean(), nullable=True),
        sa.Column("siren", sa.Boolean(), nullable=True),
        sa.Column("status", sa.Text(), nullable=True),
        sa.Column("kzw_number", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(
            ["ambulance_id"], ["ambulances.id"], name=op.f("fixes_ambulance_id_fkey")
        ),
        sa.PrimaryKeyConstraint("ambulance_id", "at", name=op.f("fixes_pkey")),
    )
    with op.batch_alter_table("fixes", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("fixes_at_idx"), ["at"], unique=False)

    op.create_table(
        "handovers",
        sa.Column("id", WHOLE_NUMBER, nullable=False),
        sa.Column("desk", sa.Text(), nullable=False),
        sa.Column("author_id", WHOLE_NUMBER, nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
        sa.Column("counts", sa.JSON(), nullable=False),
        sa.Column("taken_by", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["author_id"], ["users.id"], name=op.f("handovers_author_id_fkey")),
        sa.PrimaryKeyConstraint("id", name=op.f("handovers_pkey")),
    )
    with op.batch_alter_table("handovers", schema=None) as batch_op:
        batch_op.create_index("handovers_of_a_desk", ["desk", "id"], unique=False)

    op.create_table(
        "incident_reports",
        sa.Column("incident_id", WHOLE_NUMBER, nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("answers", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(
            ["incident_id"], ["incidents.id"], name=op.f("incident_reports_incident_id_fkey")
        ),
        sa.PrimaryKeyConstraint("incident_id", name=op.f("incident_reports_pkey")),
    )
    with op.batch_alter_table("incident_reports", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("incident_reports_at_idx"), ["at"], unique=False)

    op.create_table(
        "mass_incidents",
        sa.Column("incident_id", WHOLE_NUMBER, nullable=False),
        sa.Column("started_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("ended_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("ended_by", sa.Text(), nullable=False),
        sa.Column("end_reason", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["incident_id"], ["incidents.id"], name=op.f("mass_incidents_incident_id_fkey")
        ),
        sa.PrimaryKeyConstraint("incident_id", name=op.f("mass_incidents_pkey")),
    )
    op.create_table(
        "decisions",
        sa.Column("id", WHOLE_NUMBER, autoincrement=False, nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("case_id", WHOLE_NUMBER, nullable=True),
        sa.Column("fields", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(
            ["case_id"], ["hospital_cases.id"], name=op.f("decisions_case_id_fkey")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("decisions_pkey")),
    )
    with op.batch_alter_table("decisions", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("decisions_at_idx"), ["at"], unique=False)

    op.create_table(
        "mass_entries",
        sa.Column("id", WHOLE_NUMBER, nullable=False),
        sa.Column("incident_id", WHOLE_NUMBER, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("card", sa.Text(), nullable=False),
        sa.Column("party", sa.Text(), nullable=False),
        sa.Column("author", sa.Text(), nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("answers", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(
            ["incident_id"],
            ["mass_incidents.incident_id"],
            name=op.f("mass_entries_incident_id_fkey"),
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("mass_entries_pkey")),
        sa.UniqueConstraint(
            "incident_id", "kind", "key", name=op.f("mass_entries_incident_id_kind_key_key")
        ),
    )
    op.create_table(
        "notices",
        sa.Column("id", WHOLE_NUMBER, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("incident_id", WHOLE_NUMBER, nullable=True),
        sa.Column("ambulance_id", WHOLE_NUMBER, nullable=True),
        sa.Column("centre", sa.Text(), nullable=True),
        sa.Column("case_id", WHOLE_NUMBER, nullable=True),
        sa.Column("detail", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["ambulance_id"], ["ambulances.id"], name=op.f("notices_ambulance_id_fkey")
        ),
        sa.ForeignKeyConstraint(
            ["case_id"], ["hospital_cases.id"], name=op.f("notices_case_id_fkey")
        ),
        sa.ForeignKeyConstraint(
            ["incident_id"], ["incidents.id"], name=op.f("notices_incident_id_fkey")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("notices_pkey")),
    )
    with op.batch_alter_table("notices", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("notices_at_idx"), ["at"], unique=False)
        batch_op.create_index(batch_op.f("notices_incident_id_idx"), ["incident_id"], unique=False)
        batch_op.create_index("notices_of_a_kind", ["kind", "id"], unique=False)

    op.create_table(
        "dismissals",
        sa.Column("user_id", WHOLE_NUMBER, nullable=False),
        sa.Column("notice_id", WHOLE_NUMBER, nullable=False),
        sa.ForeignKeyConstraint(
            ["notice_id"],
            ["notices.id"],
            name=op.f("dismissals_notice_id_fkey"),
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name=op.f("dismissals_user_id_fkey")),
        sa.PrimaryKeyConstraint("user_id", "notice_id", name=op.f("dismissals_pkey")),
    )
    with op.batch_alter_table("dismissals", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("dismissals_notice_id_idx"), ["notice_id"], unique=False)

    with op.batch_alter_table("incidents", recreate="never") as batch_op:
        batch_op.add_column(sa.Column("previous_centre", sa.Text(), nullable=True))
        batch_op.add_column(sa.Column("region", sa.Text(), nullable=True))
        batch_op.add_column(sa.Column("is_in_town", sa.Boolean(), nullable=True))
        batch_op.add_column(sa.Column("travel_seconds", WHOLE_NUMBER, nullable=True))
        batch_op.add_column(
            sa.Column("is_mass", sa.Boolean(), server_default=sa.false(), nullable=False)
        )
        batch_op.add_column(
            sa.Column("is_arrest", sa.Boolean(), server_default=sa.false(), nullable=False)
        )
        batch_op.add_column(sa.Column("words", sa.Text(), server_default="", nullable=False))
        batch_op.create_index(
            "incidents_of_a_voivodeship", ["voivodeship", "received_at"], unique=False
        )
        batch_op.create_index("incidents_of_a_centre", ["centre", "received_at"], unique=False)
        batch_op.create_index(
            "incidents_passed_on",
            ["previous_centre"],
            unique=False,
            sqlite_where=sa.text("previous_centre IS NOT NULL"),
            postgresql_where=sa.text("previous_centre IS NOT NULL"),
        )
        batch_op.create_index(
            "incidents_open",
            ["received_at"],
            unique=False,
            sqlite_where=sa.text("closed_at IS NULL"),
            postgresql_where=sa.text("closed_at IS NULL"),
        )
