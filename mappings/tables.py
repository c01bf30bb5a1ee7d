"""Tables as people save them: any delimiter, a title above the header, empty rows anywhere."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

from mappings.errors import Unreadable
from mappings.phrases import Phrase, Phrases, joined
from mappings.text import quoted, trim

#: Gives the name of the column that a heading stands for, or None.
Recogniser = Callable[[str], str | None]

_DELIMITERS = ",;\t|"
ROWS_ABOVE_A_HEADER = 30

csv.field_size_limit(2**31 - 1)  # a cell may hold an ECG


class Tables(Phrases):
    NO_HEADER = "No header row was found. It should name {expected}."
    NO_ROWS = "Nothing was imported. The table has no rows."
    COLUMN_TWICE = "Line {line}: the column {column} is given twice."
    OPEN_QUOTE = (
        "Line {line}: a quoted value is not closed properly. A quote inside one is doubled."
    )
    MISFIT = "{cells} cells stand under {headings} headings."
    NEEDS_QUOTES = "A value with a delimiter in it needs quotes."
    CUT_SHORT = "The row looks cut short."


@dataclass(frozen=True)
class Row:
    line: int
    cells: dict[str, str]
    #: Why the cells cannot be trusted to stand under their headings.
    problem: Phrase | None = None
    #: Headings that were not recognised and have something under them in this row.
    unknown: tuple[str, ...] = ()
    #: A cell holds a line that is shaped like a row, as two stray quotes would make it.
    may_hide_rows: bool = False


def read_table(text: str, recognise: Recogniser, *, expected: Phrase) -> Iterator[Row]:
    """The rows under the header. `expected` describes that header, for when there is none."""
    text = text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a\x00")
    known, header_line, delimiter = max(_candidates(text, recognise), default=(0, 0, ","))
    if not known:
        raise Unreadable(Tables.NO_HEADER(expected=expected))
    records = _records(text, delimiter)
    headings = next(cells for line, cells in records if line == -header_line)
    columns = columns_of(headings, -header_line, recognise)
    width = max(index for index, heading in enumerate(headings) if trim(heading)) + 1

    for line, cells in records:
        if any(map(trim, cells)) and cells != headings:
            inner_lines = (inner for cell in cells for inner in cell.split("\n")[1:])
            may_hide_rows = any(
                inner.count(delimiter) >= max(1, width - 1) for inner in inner_lines
            )
            yield replace(_row(line, cells, headings[:width], columns), may_hide_rows=may_hide_rows)


def columns_of(headings: list[str], line: int, recognise: Recogniser) -> list[str | None]:
    columns = [recognise(trim(heading)) for heading in headings]
    for column in filter(None, columns):
        if columns.count(column) > 1:
            raise Unreadable(Tables.COLUMN_TWICE(line=line, column=column))
    return columns


def guard_formula(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from running text as a formula. A number needs none."""
    looks_like_formula = cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if looks_like_formula and not re.fullmatch(r"-\d+(\.\d+)?", cell) else cell


def _row(line: int, cells: list[str], headings: list[str], columns: list[str | None]) -> Row:
    if any(map(trim, cells[len(headings) :])) or len(cells) < len(headings):
        misfit = Tables.MISFIT(cells=len(cells), headings=len(headings))
        advice = Tables.CUT_SHORT() if len(cells) < len(headings) else Tables.NEEDS_QUOTES()
        return Row(line, {}, joined([misfit, advice]))
    named = list(zip(headings, columns, cells, strict=False))
    return Row(
        line,
        {column: cell for _, column, cell in named if column},
        unknown=tuple(quoted(title) for title, column, cell in named if not column and trim(cell)),
    )


def _candidates(text: str, recognise: Recogniser) -> Iterator[tuple[int, int, str]]:
    """How many headings each early line has with each delimiter. Earlier lines sort higher."""
    lines = islice(io.StringIO(text), ROWS_ABOVE_A_HEADER)
    for number, line in enumerate(lines, 1):
        for delimiter in _DELIMITERS:
            cells = next(csv.reader([line[:20_000]], delimiter=delimiter, skipinitialspace=True))
            names = {recognise(trim(cell)) for cell in cells if len(cell) < 100} - {None}
            yield len(names), -number, delimiter


def _records(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    line = 1
    try:
        for cells in reader:
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise Unreadable(Tables.OPEN_QUOTE(line=line)) from None
