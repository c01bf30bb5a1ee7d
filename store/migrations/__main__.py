"""`python -m store.migrations "Add roads"` drafts the revision that the tables now need."""

import re
import sys
from pathlib import Path

from alembic import command
from alembic.script import Script
from sqlalchemy import create_engine

from store import migrations

with create_engine("sqlite://").begin() as connection:
    migrations.upgrade(connection)
    script = command.revision(
        migrations.configuration(connection),
        message=sys.argv[1],
        autogenerate=True,
        rev_id=f"{len(migrations.REVISIONS) + 1:04}",
    )

assert isinstance(script, Script)
draft = Path(script.path)
source = re.sub(r" *# ###.*\n", "", draft.read_text())
# A revision must not change when the store's own types do.
source = source.replace("store.schema.UtcTime(", "sa.DateTime(")
source = re.sub(r"(?<!= )sa\.BigInteger\(\)\.with_variant\(.*?'sqlite'\)", "WHOLE_NUMBER", source)
draft.write_text(re.sub(r"sa\.Enum\(.*?length=32\)", "sa.String(32)", source))
