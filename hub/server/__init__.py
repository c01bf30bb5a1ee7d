"""Puts the doors and the background work into one Twisted process."""

from hub.server.process import Server

__all__ = ["Server"]
