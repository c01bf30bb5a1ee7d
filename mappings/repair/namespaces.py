"""Reads damaged namespace declarations, and judges the namespace that an element is in."""

import re
from collections.abc import Mapping

from rapidfuzz.distance import OSA

from mappings.repair.names import look
from mappings.repair.report import Report
from mappings.repair.tags import XMLNS, Tag
from mappings.repair.vocabulary import Shape
from mappings.text import quoted

_SOAP_12 = "http://www.w3.org/2003/05/soap-envelope"
_ATTRIBUTE = re.compile(r"""([\w:;.|-]{1,60})\s?=\s?["'“”„‘’*]*([^\s"'“”„‘’*]*)""")
_SPACED_DECLARATION = re.compile(rf"({XMLNS})[ :;.]+([\w -]{{1,30}}?) ?=")
_SOUND_ATTRIBUTES = re.compile(r"""(\s+[\w:.-]+\s*=\s*("[^"]*"|'[^']*'))*\s*""")


def declared_by(tag: Tag, report: Report) -> dict[str, str]:
    """The namespaces that a tag declares, by prefix."""
    if not tag.attributes:
        return {}
    if not _SOUND_ATTRIBUTES.fullmatch(tag.attributes):
        report.note(tag.start, "mended the quotes of an attribute")
    declared = {}
    for name, value in _ATTRIBUTE.findall(_SPACED_DECLARATION.sub(_closed_up, tag.attributes)):
        keyword, _, prefix = name.replace(";", ":").partition(":")
        if OSA.distance(look(keyword), look("xmlns")) <= 1:
            if keyword != "xmlns":
                report.note(tag.start, f"read {quoted(keyword)} as xmlns")
            declared[prefix] = value
    return declared


def _closed_up(declaration: re.Match[str]) -> str:
    return f" {declaration[1].replace(' ', '')}:{declaration[2].replace(' ', '')}="


def could_be_text(tag: Tag) -> bool:
    """Whether a field's `a=b` may be the start of its text, behind a lost `>`."""
    is_sound = _SOUND_ATTRIBUTES.fullmatch(tag.attributes)
    return not is_sound and not re.search(rf"{XMLNS}|:nil|:type", tag.attributes)


def is_nil(tag: Tag) -> bool:
    return any(
        name.endswith(":nil") and value in ("true", "1")
        for name, value in _ATTRIBUTE.findall(tag.attributes)
    )


def check(tag: Tag, shape: Shape, scope: Mapping[str, str], report: Report) -> None:
    """A missing or damaged namespace is repaired. Somebody else's is refused."""
    found = scope.get(tag.prefix, "")
    if not shape.namespace:
        if found or tag.prefix:
            report.note(tag.start, f"took {shape.name} out of its namespace")
    elif found == _SOAP_12:
        raise report.refusal(tag.start, "this is SOAP 1.2, and the hub speaks SOAP 1.1")
    elif found != shape.namespace:
        if found and not _is_damaged_form(look(found), look(shape.namespace)):
            why = f"{shape.name} is in the namespace {quoted(found)}, not in {shape.namespace}"
            raise report.refusal(tag.start, why)
        report.note(tag.start, f"put {shape.name} in the namespace {shape.namespace}")


def _is_damaged_form(found: str, expected: str) -> bool:
    # A space that a scanner put in the address ends what is read of it.
    return expected.startswith(found) or OSA.distance(found, expected) <= len(expected) // 5
