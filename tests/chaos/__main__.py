import argparse
import sys
import tempfile
from pathlib import Path

from tests.chaos.scenario import VIOLATIONS, Scenario
from tests.support.postgres import Postgres

parser = argparse.ArgumentParser(prog="make chaos")
for name, default in {"cards": 2000, "orders": 500, "faults": 16}.items():
    parser.add_argument(f"--{name}", type=int, default=default)
size = vars(parser.parse_args())

postgres, violations = Postgres(), 0
try:
    for title, database in {
        "Two nodes on PostgreSQL": postgres,
        "One node on SQLite": None,
    }.items():
        with tempfile.TemporaryDirectory() as folder:
            counts = Scenario(Path(folder), database, **size).run()
        print(title, *(f"  {name:<44}{count:>6}" for name, count in counts.items()), sep="\n")
        violations += sum(counts[name] for name in VIOLATIONS)
finally:
    postgres.remove()
sys.exit("FAILED" if violations else None)
