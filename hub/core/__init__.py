"""What every use case stands on: a transaction, a clock, the settings, the journal and alerts."""

from hub.core.hub import Hub, Work

__all__ = ["Hub", "Work"]
