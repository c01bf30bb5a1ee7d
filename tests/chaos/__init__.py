"""Sends cards and orders at running hubs under faults, and counts what the receivers got."""
