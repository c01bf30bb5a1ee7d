"""Keeps a form that started from an air team's patient true to what the team has sent since."""

import json

from hub.entrypoints.console.framework.page import Page, found
from hub.usecases.records import arrivals
from mappings.card.fields import SAMPLE
from mappings.errors import HubError
from mappings.phrases import Phrases


class FromTheAir(Phrases):
    NEWS = "The air team has sent more since you opened this form. Read it, and save again."


def arrival_of(page: Page) -> arrivals.Arrival | None:
    """None also once it is no longer listed, which must not cost the nurse what was typed."""
    if not page.asked("arrival"):
        return None
    with page.hub.reading() as work:
        return arrivals.with_id(work, found(page.user), page.number("arrival"))


def refuse_once_if_there_is_news(page: Page, arrival: arrivals.Arrival) -> None:
    """The form comes back with the news. What the nurse has typed stays, with the news under it."""
    shown = page.shown or {}
    news = {n: text for n, text in arrival.card.items() if text and text != shown.get(n, "")}
    if page.shown is None or not news:
        return
    for name, text in news.items():
        typed = page.typed.get(name, "")
        if typed.split() == shown.get(name, "").split():
            page.typed[name] = text
        elif name in SAMPLE:
            page.typed[name] = f"{typed}\n{text}".strip()
    page.typed["shown"] = json.dumps(shown | news)
    raise HubError(FromTheAir.NEWS())
