"""A card in the shapes of the export specification's samples."""

import csv
import io
import json
from collections.abc import Mapping
from decimal import Decimal

from lxml import etree

from exporters.protocol import Value
from mappings.tables import guard_formula


def as_xml(fields: Mapping[str, Value]) -> bytes:
    root = etree.Element("xml")
    for name, value in fields.items():
        etree.SubElement(root, name).text = str(value) or None
    etree.indent(root, space="")
    return b'<?xml version="1.0"?>\n' + etree.tostring(root, encoding="utf-8") + b"\n"


def as_csv(fields: Mapping[str, Value], *, verbatim: bool = False) -> bytes:
    file = io.StringIO()
    values = [str(value) if verbatim else guard_formula(str(value)) for value in fields.values()]
    csv.writer(file).writerows([fields, values])
    return file.getvalue().encode()


def as_json(fields: Mapping[str, object]) -> bytes:
    # A float prints a temperature's two decimal places exactly.
    plain = {name: float(v) if isinstance(v, Decimal) else v for name, v in fields.items()}
    return json.dumps(plain, ensure_ascii=False).encode()
