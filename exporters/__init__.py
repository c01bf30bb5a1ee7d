"""Formats and transports behind one small protocol. What a plug-in needs is named here."""

from exporters.protocol import Exporter, OutgoingCard, Rejected, TryLater, Unreachable
from mappings.settings import Setting

__all__ = ["Exporter", "OutgoingCard", "Rejected", "Setting", "TryLater", "Unreachable"]
