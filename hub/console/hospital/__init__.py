"""A hospital's own module."""

from hub.console.hospital import requests

SCREENS = tuple(requests.screens)
