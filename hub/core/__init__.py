"""What every use case stands on: a transaction, a clock, the settings, the journal and alerts."""

from hub.core.hub import Hub, Work
from store.units.scope import DEFAULT_UNIT, EVERY_UNIT

__all__ = ["DEFAULT_UNIT", "EVERY_UNIT", "Hub", "Work"]
