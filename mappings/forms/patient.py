"""The questions about a patient that every form shares, under the same names."""

from collections.abc import Mapping

from mappings.forms import readers
from mappings.forms.questions import number, one, required, text
from mappings.text import read_whole_number

FIRST_NAME = text("first_name", "First name | Imię")
LAST_NAME = text("last_name", "Last name | Nazwisko")
PESEL = text("pesel", "PESEL", readers.pesel)
SEX = one(
    "sex",
    "Sex | Płeć",
    {"K": "Female | Kobieta", "M": "Male | Mężczyzna", "N": "Unknown | Nieznana"},
)
AGE_GROUP = one(
    "age_group",
    "Age group | Grupa wiekowa",
    {"adult": "Adult | Dorosły", "child": "Child | Dziecko"},
)
YEARS = number("age_years", "Age: years | Wiek: lata", 0, 130)
MONTHS = number("age_months", "Age: months | Wiek: miesiące", 0, 36)
DAYS = number("age_days", "Age: days | Wiek: dni", 0, 366)
WEIGHT = number("weight", "Weight | Waga", 0.2, 400, "kg")

QUESTIONS = (FIRST_NAME, LAST_NAME, PESEL, SEX, AGE_GROUP, YEARS, MONTHS, DAYS, WEIGHT)
#: For a form that cannot do without them.
IDENTIFIED = (
    required(FIRST_NAME),
    required(LAST_NAME),
    PESEL,
    required(SEX),
    AGE_GROUP,
    required(YEARS, "!age_months & !age_days"),
    MONTHS,
    DAYS,
    required(WEIGHT),
)

_UNITS = {"age_years": "l.", "age_months": "mies.", "age_days": "dni"}


def of(answers: Mapping[str, str]) -> dict[str, str]:
    return {q.name: answers[q.name] for q in QUESTIONS if q.name in answers}


def age(answers: Mapping[str, str]) -> str:
    """In Polish, as the crew is told it. A bare number is years."""
    given = [name for name in _UNITS if answers.get(name)]
    if given == ["age_years"]:
        return answers["age_years"]
    exact = " ".join(f"{answers[name]} {_UNITS[name]}" for name in given)
    group = AGE_GROUP.shown(answers.get("age_group", ""), "pl").lower()
    return exact or answers.get("age_as_told") or group


def age_answer(told: str) -> dict[str, str]:
    years = read_whole_number(told)
    is_plain = years is not None and 0 <= years <= 130
    return {"age_years": str(years) if is_plain else "", "age_as_told": "" if is_plain else told}
