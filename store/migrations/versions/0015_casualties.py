"""What each sender has said of a casualty"""

import sqlalchemy as sa
from alembic import op

revision = "0015"
down_revision = "0014"


def upgrade() -> None:
    op.add_column("mass_entries", sa.Column("history", sa.JSON(), nullable=True))
