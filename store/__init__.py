"""Tables, migrations, the outbox and the journal. The only place with SQL.

Each module holds one subject: its tables, and a class with the questions asked of them.
"""

from store.database import Database, DatabaseUnavailable
from store.transaction import Transaction

__all__ = ["Database", "DatabaseUnavailable", "Transaction"]
