"""The cells of a workbook, each with the type that its spreadsheet gave it."""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from lxml import etree

from mappings.errors import Unreadable
from mappings.phrases import Phrases

_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_MAIN_PART = "xl/workbook.xml"


class Workbooks(Phrases):
    BROKEN = "This is not a workbook that can be read. Is it whole, and unlocked?"


@dataclass(frozen=True)
class Sheet:
    name: str
    is_visible: bool
    #: From A1, and all of one length. An empty cell is "".
    rows: Sequence[Sequence[object]]


def is_workbook(data: bytes) -> bool:
    return data.startswith(_SIGNATURES)


def read_sheets(data: bytes) -> list[Sheet]:
    # Few processes ever need it.
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        return [
            Sheet(
                each.name,
                each.visible == SheetVisibleEnum.Visible,
                book.get_sheet_by_name(each.name).to_python(False),
            )
            for each in book.sheets_metadata
            if each.typ == SheetTypeEnum.WorkSheet
        ]
    except CalamineError:
        raise Unreadable(Workbooks.BROKEN()) from None


def failed_formulas(data: bytes) -> set[tuple[str, int, int]]:
    """In XLSX, the cells that hold an error or were never calculated, which look empty otherwise.

    Each is its sheet's name, and its row and column from 0.
    """
    if not data.startswith(b"PK"):
        return set()
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return set(_failed_formulas(archive)) if _MAIN_PART in archive.namelist() else set()
    except (zipfile.BadZipFile, zlib.error, etree.XMLSyntaxError, KeyError):
        raise Unreadable(Workbooks.BROKEN()) from None


def _failed_formulas(archive: zipfile.ZipFile) -> Iterator[tuple[str, int, int]]:
    def elements(part: str, tag: str) -> Iterator[etree._Element]:
        parser = etree.XMLParser(resolve_entities=False)
        return etree.fromstring(archive.read(part), parser).iter(f"{{*}}{tag}")

    relations = elements("xl/_rels/workbook.xml.rels", "Relationship")
    parts = {each.get("Id"): posixpath.join("/xl", each.get("Target", "")) for each in relations}
    for sheet in elements(_MAIN_PART, "sheet"):
        relation = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        for cell in elements(parts[relation].lstrip("/"), "c"):
            is_blank = cell.get("t") not in ("str", "inlineStr") and not cell.findtext("{*}v")
            has_failed = cell.get("t") == "e" or (is_blank and cell.find("{*}f") is not None)
            if has_failed and (place := re.fullmatch(r"([A-Z]+)([0-9]+)", cell.get("r", ""))):
                column = sum((ord(c) - 64) * 26**n for n, c in enumerate(reversed(place[1])))
                yield sheet.get("name", ""), int(place[2]) - 1, column - 1
