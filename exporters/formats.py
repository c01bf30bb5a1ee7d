"""A card in the shapes of the export specification's samples."""

import csv
import io
import json
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from lxml import etree

from exporters.protocol import Value
from mappings.tables import guard_formula

_UTF_8 = "UTF-8"


@dataclass(frozen=True)
class Style:
    #: As an XML declaration names it.
    encoding: str = _UTF_8
    decimal_mark: str = "."

    def text(self, value: Value) -> str:
        if isinstance(value, Decimal):
            return str(value).replace(".", self.decimal_mark)
        if self.encoding == _UTF_8:
            return str(value)
        # Some keyboards send ż as z and a dot. It is the same letter, and the code pages have it.
        return unicodedata.normalize("NFC", str(value))

    def first_lacking(self, text: str) -> str:
        try:
            self.text(text).encode(self.encoding)
        except UnicodeEncodeError as error:
            return error.object[error.start]
        return ""

    def encode(self, text: str) -> bytes:
        return text.encode(self.encoding, "xmlcharrefreplace")


_AS_SPECIFIED = Style()


def as_xml(fields: Mapping[str, Value], style: Style = _AS_SPECIFIED) -> bytes:
    root = etree.Element("xml")
    for name, value in fields.items():
        etree.SubElement(root, style.text(name)).text = style.text(value) or None
    etree.indent(root, space="")
    declared = "" if style.encoding == _UTF_8 else f' encoding="{style.encoding}"'
    body = etree.tostring(root, encoding="unicode")
    return style.encode(f'<?xml version="1.0"{declared}?>\n{body}\n')


def as_csv(
    fields: Mapping[str, Value],
    style: Style = _AS_SPECIFIED,
    *,
    delimiter: str = ",",
    verbatim: bool = False,
) -> bytes:
    def cell(value: Value) -> str:
        text = style.text(value)
        text = text if verbatim or not isinstance(value, str) else guard_formula(text)
        # Before the quoting, as a reference ends with what may be the delimiter.
        return style.encode(text).decode(style.encoding)

    file = io.StringIO()
    rows = [map(style.text, fields), map(cell, fields.values())]
    csv.writer(file, delimiter=delimiter).writerows(rows)
    return style.encode(file.getvalue())


def as_json(fields: Mapping[str, object]) -> bytes:
    # A float prints a temperature's two decimal places exactly.
    plain = {name: float(v) if isinstance(v, Decimal) else v for name, v in fields.items()}
    return json.dumps(plain, ensure_ascii=False).encode()
