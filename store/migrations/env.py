"""Run by Alembic, inside the transaction that `store.migrations.upgrade` was given."""

from alembic import context

from store.schema import Record

context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=Record.metadata,
    render_as_batch=True,  # SQLite alters a table by copying it
)
context.run_migrations()
