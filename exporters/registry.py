"""Finds the installed exporters. The built-in ones are found the same way as any other."""

from functools import cache
from importlib.metadata import entry_points

import structlog

from exporters.protocol import Exporter

ENTRY_POINT_GROUP = "swd_hub.exporters"

log = structlog.get_logger()


@cache
def installed() -> dict[str, type[Exporter]]:
    """By channel name. A broken plug-in is left out, so that it cannot stop the others."""
    found = {}
    for entry in sorted(entry_points(group=ENTRY_POINT_GROUP), key=lambda entry: entry.name):
        try:
            exporter = entry.load()
            if not (issubclass(exporter, Exporter) and exporter.title):
                raise TypeError("it is not an Exporter with a title")
        except Exception as error:
            log.error("exporter cannot be loaded", channel=entry.name, cause=repr(error))
        else:
            found[entry.name] = exporter
    return found
