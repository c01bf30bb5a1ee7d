"""Measurements. They start real servers through the tests' helpers."""
