"""The administrator's module."""

from hub.entrypoints.console.admin import (
    audit,
    channels,
    deliveries,
    dictionaries,
    fields,
    journal,
    monitors,
    overview,
    parameters,
    patients,
    tablets,
    teams,
    tokens,
    units,
    users,
)

_FAMILIES = (
    overview,
    journal,
    deliveries,
    channels,
    fields,
    monitors,
    parameters,
    units,
    dictionaries,
    tablets,
    teams,
    users,
    tokens,
    audit,
    patients,
)
SCREENS = tuple(screen for family in _FAMILIES for screen in family.screens)
