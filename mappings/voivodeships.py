"""The sixteen voivodeships by TERYT code, and which border on which."""

import re

from mappings.text import fold

_TABLE = {
    "02": ("dolnośląskie", "08 16 30"),
    "04": ("kujawsko-pomorskie", "10 14 22 28 30"),
    "06": ("lubelskie", "14 18 20 26"),
    "08": ("lubuskie", "02 30 32"),
    "10": ("łódzkie", "04 14 16 24 26 30"),
    "12": ("małopolskie", "18 24 26"),
    "14": ("mazowieckie", "04 06 10 20 26 28"),
    "16": ("opolskie", "02 10 24 30"),
    "18": ("podkarpackie", "06 12 26"),
    "20": ("podlaskie", "06 14 28"),
    "22": ("pomorskie", "04 28 30 32"),
    "24": ("śląskie", "10 12 16 26"),
    "26": ("świętokrzyskie", "06 10 12 14 18 24"),
    "28": ("warmińsko-mazurskie", "04 14 20 22"),
    "30": ("wielkopolskie", "02 04 08 10 16 22 32"),
    "32": ("zachodniopomorskie", "08 22 30"),
}
NAMES = {code: name for code, (name, _) in _TABLE.items()}
NEIGHBOURS = {code: tuple(others.split()) for code, (_, others) in _TABLE.items()}

_CODES = {key: code for code, name in NAMES.items() for key in (fold(name), code, code.lstrip("0"))}


def code_of(text: str | None) -> str | None:
    """From "woj. Łódzkie", "lodzkie" or "10"."""
    return _CODES.get(re.sub(r"^woj(ewodztwo)?", "", fold(text or "")))
