"""The fast path: a message that is well-formed and fits the contracts needs no repair."""

import re

from lxml import etree

from mappings.repair import vocabulary
from mappings.repair.tags import RUNAWAY_COMMENT, too_deep
from mappings.repair.vocabulary import MAX_DEPTH, Shape

_NIL = "{http://www.w3.org/2001/XMLSchema-instance}nil"


def parse(text: str) -> etree._Element | None:
    """Strictly: lxml's own recovery would drop text without a word."""
    parser = etree.XMLParser(
        encoding="utf-8",
        resolve_entities=False,
        huge_tree=True,
        remove_comments=True,
        remove_pis=True,
    )
    try:
        return etree.fromstring(text.encode(), parser)
    except (etree.XMLSyntaxError, UnicodeEncodeError):
        return None


def read(text: str) -> etree._Element | None:
    root = None if "<!--" in text and re.search(RUNAWAY_COMMENT, text) else parse(text)
    if root is None:
        return None
    shape = vocabulary.document().by_tag.get(str(root.tag))
    return root if shape and _fits(root, shape) else None


def _fits(element: etree._Element, shape: Shape) -> bool:
    if shape.opaque:
        if element.find("/".join("*" * (MAX_DEPTH - 1))) is not None:
            raise too_deep()
        return True
    if element.attrib:
        if element.get(_NIL) in ("true", "1"):
            element.text = None
        element.attrib.clear()  # Spyne takes even nil="false" for nil
    if not shape.children:
        return len(element) == 0
    if (element.text or "").strip() or (shape is vocabulary.body() and len(element) > 1):
        return False
    previous = -1
    for child in element:
        child_shape = shape.by_tag.get(str(child.tag))
        if not child_shape or (child.tail or "").strip() or not _fits(child, child_shape):
            return False
        position = shape.position[child_shape]
        if position < previous or (position == previous and not child_shape.repeats):
            return False
        previous = position
    return True
