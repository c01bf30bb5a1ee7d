"""The printable triage card."""

from hub.triage.pdf.card import render

__all__ = ["render"]
