"""Jinja2, once for each language. Everything is escaped unless a template says otherwise."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from hub.core import catalogue, unit_settings
from hub.entrypoints.console.framework import assets
from hub.entrypoints.console.wording import coordinator_labels, crew_labels, incident_labels, labels
from hub.entrypoints.console.wording.language import LANGUAGES, language
from hub.usecases.incidents import facts
from mappings.forms import patient
from mappings.forms.layout import REQUIRED, worded
from mappings.forms.logs import entries
from mappings.missions.team_details import Detail
from mappings.missions.wire import Operation
from mappings.times import WARSAW


@cache
def environment(code: str) -> Environment:
    words = language(code)
    jinja: Any = Environment(
        loader=FileSystemLoader(Path(__file__).parents[1]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        extensions=["jinja2.ext.i18n"],
    )
    jinja.install_gettext_callables(words.gettext, None, newstyle=True)

    def label(value: str, table: Mapping[str, str]) -> str:
        return words.gettext(table[value]) if value in table else value

    def operation(stored: str) -> str:
        kind = stored.rstrip(" 0123456789")
        return label(kind, labels.OPERATIONS) + stored.removeprefix(kind)

    jinja.globals |= {"catalogue": catalogue, "is_reserved": unit_settings.is_reserved}
    jinja.globals |= {"labels": labels, "languages": LANGUAGES, "asset": assets.url_of}
    jinja.globals |= {"incident_labels": incident_labels, "facts": facts, "patient": patient}
    jinja.globals |= {
        "crew_labels": crew_labels,
        "Detail": Detail,
        "Operation": Operation,
        "required": REQUIRED,
    }
    jinja.globals |= {"coordinator_labels": coordinator_labels, "version": assets.version()}
    jinja.filters |= {
        "t": words.gettext,
        "say": words.say,
        "label": label,
        "operation": operation,
        "moment": lambda at: _local(at, "%d.%m.%Y %H:%M:%S"),
        "clock": lambda at: _local(at, "%H:%M"),
        "minute": lambda at: _local(at, "%d.%m.%Y %H:%M"),
        "second": lambda at: _local(at, "%H:%M:%S"),
        "recent": _recent,
        "countdown": _countdown,
        "worded": lambda label: worded(label, code),
        "all_worded": lambda table: {key: worded(label, code) for key, label in table.items()},
        "words": lambda toned: {key: label for key, (label, _) in toned.items() if key},
        "as_choices": lambda texts: {text: text for text in texts},
        "only": lambda table, codes: {code: table[code] for code in codes},
        "entries": entries,
        "span": _span,
        "count": lambda number: f"{number:,}".replace(",", "\u00a0" if code == "pl" else ","),
    }
    found: Environment = jinja
    return found


def _local(moment: datetime | None, form: str) -> str:
    return moment.astimezone(WARSAW).strftime(form) if moment else ""


def _span(length: timedelta) -> str:
    """In symbols that both languages share."""
    hours, minutes = divmod(int(abs(length.total_seconds())) // 60, 60)
    if hours >= 48:
        return f"{hours // 24}\u00a0d"
    return f"{hours}\u00a0h {minutes}\u00a0min" if hours else f"{minutes}\u00a0min"


def _recent(moment: datetime | None, now: datetime) -> str:
    """With its date unless that is today's."""
    return _local(moment, "%H:%M" if _local(moment, "%F") == _local(now, "%F") else "%d.%m %H:%M")


def _countdown(left: timedelta) -> str:
    """As clock.js goes on writing it."""
    whole = int(abs(left.total_seconds()))
    hours, minutes, seconds = whole // 3600, whole % 3600 // 60, whole % 60
    text = f"{hours}:{minutes:02}:{seconds:02}" if hours else f"{minutes}:{seconds:02}"
    text = f"{hours // 24} d {hours % 24} h" if hours >= 24 else text
    return f"−{text}" if left < timedelta() else text
