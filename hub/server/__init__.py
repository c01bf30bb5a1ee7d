"""Puts the doors and the background work into Twisted processes."""
