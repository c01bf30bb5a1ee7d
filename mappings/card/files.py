"""Finds the cards in a file or a request body: JSON, XML, CSV or a workbook, by their content."""

import json
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from mappings.card.cells import read_cell
from mappings.card.fields import BY_NAME
from mappings.encoding import decode
from mappings.errors import BadValue, Code, Unreadable
from mappings.phrases import Phrase, Phrases, as_phrase, joined
from mappings.repair import Message, Repair, read_message
from mappings.repair.double_encoding import likely_original
from mappings.repair.names import Names
from mappings.settings import SettingValue
from mappings.tables import ROWS_ABOVE_A_HEADER, Tables, columns_of, read_table
from mappings.text import CONTROL_CHARACTERS, fold, present, quoted, trim
from mappings.workbooks import Sheet, failed_formulas, is_workbook, read_sheets

_FIELD_NAMES = Names(BY_NAME)
_TOTALS = ("razem", "suma", "ogolem", "lacznie", "total", "sum")
_XML_START = re.compile(r"<|[^\n<,;]{0,200}\bxm\w{2,4}:|\??xml[ >]")


class CardFile(Phrases):
    NOT_A_FIELD = "A card has no field {name}, so it was not read."
    EMPTY = "There is no card: the text is empty."
    OTHER_MESSAGE = "This is a {name} message, not a triage card."
    COLUMNS = "the card's fields, such as topsor_uuid and ksm_prio (or send JSON or XML)"
    STRAY_QUOTE = "A value holds what looks like further rows: check it for a stray quote."
    BROKEN_ROW = "is broken: {problem}"
    NO_ROWS = "There is no card: the table has a header and no rows."
    BROKEN_JSON = "Line {line}, column {column}: the JSON is broken or cut short ({reason})."
    TOO_DEEP = "The JSON is nested too deep: a card is one flat object."
    NO_OBJECT = "There is no card: the JSON should be an object, or a list of objects."
    NOT_TEXT = "must be a string or a number"
    CONTROL_CHARACTER = "A control character in {name} was replaced with white space."
    ENCODED_TWICE = "{name} looks encoded twice, and was kept as it is."
    TOTALS = "names a row of totals, and not a visit"
    HIDDEN_SHEET = "The sheet {name} is hidden, so it was not read."
    OTHER_SHEET = "The sheet {name} has no header of a card's fields, so it was not read."
    FAILED_FORMULA = "is a formula that failed or was never calculated"


@dataclass(frozen=True)
class TypedCard:
    """A card as it was sent, before its values are read."""

    values: dict[str, str]
    #: Where it stands in a file of several, such as "line 7".
    place: str = ""
    warnings: list[Phrase] = field(default_factory=list)
    #: Fields that could not even be taken as text, or "row" for a broken CSV row.
    problems: dict[str, Phrase] = field(default_factory=dict)
    repairs: tuple[Repair, ...] = ()


def read_card_file(data: bytes, *, strict: bool = False) -> Iterator[TypedCard]:
    """Takes a workbook too. A request may not bring one: a small one can unpack to any size."""
    return _from_workbook(data) if is_workbook(data) else read_cards(data, strict=strict)


def read_cards(
    data: bytes, *, charset: str | None = None, strict: bool = False
) -> Iterator[TypedCard]:
    text = decode(data, charset).text
    start = text[:1000].lstrip() or text.lstrip()
    if not start:
        raise Unreadable(CardFile.EMPTY(), Code.EMPTY_MESSAGE)
    if start[0] in "{[":
        yield from _from_json(text)
    elif _XML_START.match(start):
        message = read_message(data, charset=charset, suggestions=["ksmSend"])
        if strict:
            message.refuse_if_repaired()
        yield from_message(message)
    else:
        yield from _from_csv(text)


def from_message(message: Message) -> TypedCard:
    if message.is_soap and message.name != "ksmSend":
        raise Unreadable(CardFile.OTHER_MESSAGE(name=message.name))
    values = {
        str(element.tag): element.text or ""
        for element in message.payload.iterfind("ksm/*" if message.is_soap else "*")
        # In a SOAP message "?" is SoapUI's placeholder, even where a nurse could have typed it.
        if element.tag in BY_NAME and (not message.is_soap or present(element.text))
    }
    return TypedCard(values, warnings=message.warnings, repairs=message.repairs)


def _from_csv(text: str) -> Iterator[TypedCard]:
    count = 0
    for row in read_table(text, _FIELD_NAMES.same, expected=CardFile.COLUMNS()):
        count += 1
        warnings = [CardFile.NOT_A_FIELD(name=name) for name in row.unknown] + _garbled(row.cells)
        if row.may_hide_rows:
            warnings.append(CardFile.STRAY_QUOTE())
        broken = row.problem and CardFile.BROKEN_ROW(problem=row.problem)
        problems = {"row": broken.masked(lambda text: text.rstrip("?."))} if broken else {}
        yield TypedCard(row.cells, f"line {row.line}", warnings, problems | _if_totals(row.cells))
    if not count:
        raise Unreadable(CardFile.NO_ROWS())


def _from_workbook(data: bytes) -> Iterator[TypedCard]:
    sheets, failed = read_sheets(data), failed_formulas(data)
    cards: list[TypedCard] = []
    unread, has_table = [], False
    for sheet in sheets:
        header = _header_of(sheet)
        if header is not None and sheet.is_visible:
            has_table = True
            cards += _from_sheet(sheet, header, failed)
        elif header is not None:
            unread.append(CardFile.HIDDEN_SHEET(name=quoted(sheet.name)))
        elif sheet.is_visible and any(trim(str(cell)) for row in sheet.rows for cell in row):
            unread.append(CardFile.OTHER_SHEET(name=quoted(sheet.name)))
    if not cards:
        no_header = Tables.NO_HEADER(expected=CardFile.COLUMNS())
        raise Unreadable(joined([CardFile.NO_ROWS() if has_table else no_header, *unread]))
    for card in cards:  # on each, as a refused card's warnings are not shown
        card.warnings.extend(unread)
        yield card


def _header_of(sheet: Sheet) -> int | None:
    """One field in a row makes no header: a sheet of notes may list them down a column."""
    counts = [
        len({_FIELD_NAMES.same(trim(str(cell))[:100]) for cell in row} - {None})
        for row in sheet.rows[:ROWS_ABOVE_A_HEADER]
    ]
    return counts.index(max(counts)) if max(counts, default=0) > 1 else None


def _from_sheet(
    sheet: Sheet, header: int, failed: Collection[tuple[str, int, int]]
) -> Iterator[TypedCard]:
    headings = [str(cell) for cell in sheet.rows[header]]
    columns = columns_of(headings, header + 1, _FIELD_NAMES.same)
    for row, cells in enumerate(sheet.rows[header + 1 :], header + 1):
        if cells == sheet.rows[header] or not any(trim(str(cell)) for cell in cells):
            continue
        card = TypedCard({}, f"sheet {quoted(sheet.name)}, row {row + 1}")
        for column, (name, cell) in enumerate(zip(columns, cells, strict=True)):
            if name and (sheet.name, row, column) in failed:
                card.problems[name] = CardFile.FAILED_FORMULA()
            elif name:
                _take_cell(card, name, cell)
            elif trim(str(cell)):
                card.warnings.append(CardFile.NOT_A_FIELD(name=quoted(headings[column])))
        card.warnings.extend(_garbled(card.values))
        card.problems.update(_if_totals(card.values))
        yield card


def _if_totals(values: dict[str, str]) -> dict[str, Phrase]:
    """A few priorities may add up to a possible one."""
    is_totals = fold(values.get("topsor_uuid", "")) in _TOTALS
    return {"topsor_uuid": CardFile.TOTALS()} if is_totals else {}


def _take_cell(card: TypedCard, name: str, cell: object) -> None:
    try:
        card.values[name], warning = read_cell(BY_NAME[name], cell)
    except BadValue as error:
        card.problems[name] = as_phrase(error)
    else:
        card.warnings.extend([warning] if warning else [])


class _Pairs(list[tuple[str, object]]):
    """A JSON object with its repeated keys still there."""


def _from_json(text: str) -> Iterator[TypedCard]:
    # Numbers stay as written, so that 36.60 and a long register number lose nothing.
    decoder = json.JSONDecoder(
        object_pairs_hook=_Pairs, parse_float=str, parse_int=str, parse_constant=str, strict=False
    )
    try:
        document = decoder.decode(text)
    except json.JSONDecodeError as error:
        problem = CardFile.BROKEN_JSON(line=error.lineno, column=error.colno, reason=error.msg)
        raise Unreadable(problem) from None
    except RecursionError:
        raise Unreadable(CardFile.TOO_DEEP()) from None
    if isinstance(document, _Pairs):
        yield _from_object(document, "")
    elif document and all(isinstance(item, _Pairs) for item in document):
        yield from (_from_object(item, f"card {n}") for n, item in enumerate(document, 1))
    else:
        raise Unreadable(CardFile.NO_OBJECT())


def _from_object(pairs: _Pairs, place: str) -> TypedCard:
    card = TypedCard({}, place)
    for key, value in pairs:
        name = _FIELD_NAMES.same(key[:100])
        if name is None:
            card.warnings.append(CardFile.NOT_A_FIELD(name=quoted(key)))
        elif isinstance(value, str):
            if card.values.setdefault(name, value) != value:
                card.problems[name] = SettingValue.GIVEN_TWICE()
        elif value is not None:
            card.problems[name] = CardFile.NOT_TEXT()
    card.warnings.extend(_garbled(card.values))
    return card


def _garbled(values: dict[str, str]) -> list[Phrase]:
    warnings = []
    for name, value in values.items():
        if CONTROL_CHARACTERS.search(value):
            warnings.append(CardFile.CONTROL_CHARACTER(name=name))
        if likely_original(value) is not None:
            warnings.append(CardFile.ENCODED_TWICE(name=name))
    return warnings
