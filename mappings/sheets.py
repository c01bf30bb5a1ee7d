"""The rows of a table, whether it is saved as CSV, a workbook, JSON, GeoJSON or TERYT's XML."""

import csv
import io
import json
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from typing import Any

from lxml import etree

from mappings.encoding import decode
from mappings.errors import Unreadable
from mappings.phrases import Phrase, Phrases, as_phrase
from mappings.settings import RepeatedKey, without_repeats
from mappings.tables import Recogniser, Row, Tables, read_table
from mappings.text import printable, quoted, trim
from mappings.workbooks import is_workbook, read_sheets


class Sheets(Phrases):
    STRAY_QUOTE = "A stray quote joins several rows."
    SEVERAL = "Several sheets hold such a table. Save each as a file of its own."
    BAD_OBJECT = "An object in the JSON {problem}."
    BROKEN_JSON = "Line {line}: the JSON is broken or cut short."
    NO_LIST = "The JSON must be a list of objects."
    BROKEN_XML = "Line {line}: the XML is broken or cut short."
    DOCTYPE = "XML with a DOCTYPE is not read."
    NO_OBJECT = "It is not an object with named values."
    TWO_VALUES = "It gives one column two values."


def read_rows(data: bytes, recognise: Recogniser, *, expected: Phrase) -> Iterator[Row]:
    """Told apart by their content. In JSON and XML a row's `line` is its place in the list."""
    if is_workbook(data):
        return _table(_workbook_as_csv(data, recognise), recognise, expected)
    text = decode(data).text
    if trim(text[:200])[:1] in ("[", "{"):
        return _as_rows(_json_records(text), recognise, expected)
    if trim(text[:200])[:1] == "<":
        return _as_rows(_xml_records(text), recognise, expected)
    return _table(printable(text), recognise, expected)


def _table(text: str, recognise: Recogniser, expected: Phrase) -> Iterator[Row]:
    for row in read_table(text, recognise, expected=expected):
        yield Row(row.line, {}, Sheets.STRAY_QUOTE()) if row.may_hide_rows else row


def _workbook_as_csv(data: bytes, recognise: Recogniser) -> str:
    sheets = [sheet.rows for sheet in read_sheets(data) if sheet.is_visible]
    tables = [s for s in sheets if any(recognise(trim(str(c))) for row in s[:30] for c in row)]
    if len(tables) > 1:
        raise Unreadable(Sheets.SEVERAL())
    file = io.StringIO()
    # Without line breaks in cells, a line's number is the row's in the sheet.
    rows = ([" ".join(_cell_text(cell).split()) for cell in row] for t in tables for row in t)
    csv.writer(file).writerows(rows)
    return printable(file.getvalue())


def _cell_text(cell: object) -> str:
    if isinstance(cell, float):
        # With a comma, so that a code which the sheet made a number (12.10) cannot pass for 12.1.
        return str(int(cell)) if cell.is_integer() else repr(cell).replace(".", ",")
    return cell.isoformat() if isinstance(cell, date) else str(cell)


def _json_records(text: str) -> Iterator[object]:
    try:
        content = json.loads(text, parse_float=_Number, object_pairs_hook=without_repeats)
    except RepeatedKey as error:
        raise Unreadable(Sheets.BAD_OBJECT(problem=as_phrase(error))) from None
    except json.JSONDecodeError as error:
        raise Unreadable(Sheets.BROKEN_JSON(line=error.lineno)) from None
    except (RecursionError, ValueError):
        raise Unreadable(Sheets.NO_LIST()) from None
    if isinstance(content, dict):
        lists = [value for value in content.values() if isinstance(value, list)]
        content = content.get("features", lists[0] if len(lists) == 1 else [content])
    if not isinstance(content, list):
        raise Unreadable(Sheets.NO_LIST())
    for record in content:
        is_feature = isinstance(record, dict) and record.get("type") == "Feature"
        yield _flat_feature(record) if is_feature else record


class _Number(float):
    """Keeps its digits as they were written, as 12.10 may be a code."""

    def __init__(self, written: str) -> None:
        self._written = written

    def __str__(self) -> str:
        return self._written


def _flat_feature(feature: Mapping[str, Any]) -> object:
    properties, geometry = feature.get("properties") or {}, feature.get("geometry")
    if not isinstance(properties, dict) or not isinstance(geometry, dict):
        return properties
    match geometry:
        case {"type": "Point", "coordinates": [longitude, latitude, *_]}:
            return {"latitude": latitude, "longitude": longitude} | properties
    return properties | {"geometry": geometry}


def _xml_records(text: str) -> Iterator[object]:
    parser = etree.XMLParser(encoding="utf-8", resolve_entities=False, remove_comments=True)
    try:
        root = etree.fromstring(text.lstrip().encode(errors="replace"), parser)
    except etree.XMLSyntaxError as error:
        raise Unreadable(Sheets.BROKEN_XML(line=error.position[0])) from None
    if root.getroottree().docinfo.doctype:
        raise Unreadable(Sheets.DOCTYPE())
    for row in root.iter("{*}row"):
        # TERYT's older files have <col name="WOJ">, and its newer ones <WOJ>.
        yield {c.get("name", etree.QName(c).localname): c.text for c in row.iterchildren("*")}


def _as_rows(records: Iterable[object], recognise: Recogniser, expected: Phrase) -> Iterator[Row]:
    is_any_known = False
    for place, record in enumerate(records, 1):
        if not isinstance(record, dict):
            yield Row(place, {}, Sheets.NO_OBJECT())
            continue
        named = [(key, recognise(key), _value_text(value)) for key, value in record.items()]
        given = {(column, text) for _, column, text in named if column and text}
        cells = {column: "" for _, column, _ in named if column} | dict(given)
        problem = Sheets.TWO_VALUES() if len(dict(given)) < len(given) else None
        is_any_known = is_any_known or bool(cells)
        unknown = tuple(quoted(key) for key, column, text in named if not column and text)
        yield Row(place, cells, problem, unknown)
    if not is_any_known:
        raise Unreadable(Tables.NO_HEADER(expected=expected))


def _value_text(value: object) -> str:
    if isinstance(value, dict | list):
        return json.dumps(value, separators=(",", ":"))
    return "" if value is None else printable(str(value))
