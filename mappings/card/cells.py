"""A workbook's cell as the text of a card's field. A spreadsheet changes what is typed into it."""

from datetime import date, datetime, time, timedelta
from decimal import Decimal

from mappings.card.fields import Field, Kind
from mappings.card.values import facts_in_pesel
from mappings.errors import BadValue, Problem
from mappings.phrases import Phrase, Phrases

#: A spreadsheet keeps no more.
_DIGITS = 15


class CardCell(Phrases):
    ZERO_RESTORED = "ksm_pac_pesel was a number, and its leading zero was put back."
    WAS_A_NUMBER = (
        "{name} was a number, so it was read without any leading zeros. If it had some, format "
        "the column as text."
    )
    WAS_A_DATE = (
        "{name} was a date or a time, which a spreadsheet also makes of text such as 1/2: check it."
    )
    ONE_OR_ALL = "is 1, as a spreadsheet also stores 100%: format the column as a plain number"


def read_cell(field: Field, cell: object) -> tuple[str, Phrase | None]:
    """With a warning, if it may not be what was typed."""
    if isinstance(cell, date | time | timedelta):
        is_text = field.kind in (Kind.LINE, Kind.TEXT)
        return _moment(cell), CardCell.WAS_A_DATE(name=field.name) if is_text else None
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return _number(field, Decimal(f"{cell:.{_DIGITS}g}"))
    return str(cell), None


def _moment(cell: date | time | timedelta) -> str:
    if isinstance(cell, datetime):
        # It is stored as a fraction of a day, and may fall just short of its second.
        return f"{cell + timedelta(seconds=0.5):%Y-%m-%d %H:%M:%S}"
    return cell.isoformat("seconds").removesuffix(":00") if isinstance(cell, time) else str(cell)


def _number(field: Field, number: Decimal) -> tuple[str, Phrase | None]:
    if number.adjusted() >= _DIGITS:
        raise BadValue(Problem.ROUNDED())
    if field.unit == "%" and 0 < number <= 1:
        if number == 1:
            raise BadValue(CardCell.ONE_OR_ALL())
        number = (number * 100).normalize()
    text = f"{number:f}".replace(".", ",")
    if field.kind is Kind.PESEL and len(text) < 11:
        # Only those born from 2000 to 2009 have a leading zero, as nobody from 1909 is alive.
        whole = text.zfill(11)
        if facts_in_pesel(whole).get("ksm_pac_data_ur", "").startswith("200"):
            return whole, CardCell.ZERO_RESTORED()
    return text, CardCell.WAS_A_NUMBER(name=field.name) if field.kind is Kind.LINE else None
