"""Decides where a field's text ends, when its close tag may be damaged or gone."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from rapidfuzz.distance import OSA

from mappings.repair.names import look
from mappings.repair.source import Source
from mappings.repair.tags import Kind, Tag
from mappings.repair.vocabulary import Shape

_LONGEST_NAME = 60


@dataclass(frozen=True)
class FieldEnd:
    text: str
    #: Where reading goes on: the index of a tag, and a position in the text.
    next_tag: int
    position: int
    #: No close tag was found, so the field ran up to the next one.
    implied: bool = False
    #: The other field whose close tag ended this one.
    closed_as: Shape | None = None


class FieldReader:
    """Reads the field opened by the tag at `index`. `path` runs from the document to its parent."""

    def __init__(self, source: Source, path: Sequence[Shape], field: Shape, index: int) -> None:
        self._source = source
        self._path = path
        self._field = field
        self._first = index + 1
        self._start = source.tags[index].end

    def read(self) -> FieldEnd:
        tags = self._source.tags
        first_foreign = None
        for index in range(self._first, len(tags)):
            tag = tags[index]
            shape = self._source.child(self._path[-1], tag)
            if shape is self._field:
                if tag.bare:
                    continue  # "5status>" is text and a tag, and only its spelling tells them apart
                if tag.kind is Kind.CLOSE or (tag.kind is Kind.OPEN and first_foreign is None):
                    return self._closed_by(index)
            elif not shape and not self._is_ancestor(tag):
                continue
            first_foreign = index if first_foreign is None else first_foreign
            # Another field's open tag alone may be text, if this field's close tag still comes.
            if tag.kind is not Kind.OPEN or shape is self._field:
                break
        return self._unclosed(len(tags) if first_foreign is None else first_foreign)

    def _is_ancestor(self, tag: Tag) -> bool:
        return any(
            self._source.child(parent, tag) is shape
            for parent, shape in zip(self._path, self._path[1:], strict=False)
        )

    def _closed_by(self, index: int) -> FieldEnd:
        tag = self._source.tags[index]
        self._source.note_damage(tag, self._field)
        if tag.kind is Kind.OPEN:
            self._note(tag.start, f"added the missing slash to the close tag of {self._field.name}")
        return FieldEnd(self._value(tag.start), index + 1, tag.end)

    def _unclosed(self, stop: int) -> FieldEnd:
        """The field has no sound close tag before the tag at `stop`, which belongs to another."""
        source, name = self._source, self._field.name
        limit = source.tags[stop].start if stop < len(source.tags) else len(source.text)
        for index in range(self._first, stop):
            tag = source.tags[index]
            if tag.kind is Kind.COMMENT and self._starts_a_line_or_follows_a_tag(tag):
                stop, limit = index, tag.start
                break
            if tag.is_element and not tag.bare and not tag.broken:
                if tag.kind is Kind.CLOSE or OSA.distance(look(tag.name), look(name)) <= 2:
                    return self._closed_by(index)
                if source.child(self._path[-1], tag, allow_slip=True):
                    stop, limit = index, tag.start
                    break
                if (remnant := self._remnant_of_close_tag(tag.start)) is None:
                    why = f"{name} is not closed, and the tag in it may be text or another field"
                    raise source.report.refusal(self._start, why)
                return self._closed_by_remnant(remnant, index, tag.start)

        if (remnant := self._remnant_of_close_tag(limit)) is not None:
            return self._closed_by_remnant(remnant, stop, limit)
        if stop < len(source.tags) and source.tags[stop].kind is Kind.CLOSE:
            other = source.child(self._path[-1], source.tags[stop])
            if other:
                self._note(limit, f"read the close tag of {other.name} as that of {name}")
                return FieldEnd(self._value(limit), stop + 1, source.tags[stop].end, False, other)
        self._note(self._start, f"added the missing close tag of {name}")
        written = source.text[self._start : limit]
        kept = written.rstrip()
        end = self._start + len(kept) + len(written[len(kept) :].partition("\n")[0])
        return FieldEnd(self._value(end), stop, limit, implied=True)

    def _closed_by_remnant(self, remnant: int, next_tag: int, position: int) -> FieldEnd:
        self._note(remnant, f"mended the brackets of the close tag of {self._field.name}")
        return FieldEnd(self._value(remnant), next_tag, position)

    def _remnant_of_close_tag(self, limit: int) -> int | None:
        """Where `name>` or `</name` starts, if the text before `limit` ends so."""
        written = self._source.text[self._start : limit].rstrip()
        tail = written[-_LONGEST_NAME:]
        offset = self._start + len(written) - len(tail)
        wanted = look(self._field.name)
        if not tail.endswith(">"):
            cut = tail.rfind("<")
            return offset + cut if cut >= 0 and look(tail[cut:]) == wanted else None
        # The shortest ending that reads as the name, so that none of the text is taken for it.
        for cut in reversed(range(len(tail))):
            if look(tail[cut:]) == wanted:
                return offset + len(re.sub(r"<?/$|<$", "", tail[:cut]))
        return None

    def _starts_a_line_or_follows_a_tag(self, tag: Tag) -> bool:
        before = self._source.text[max(self._start, tag.start - 200) : tag.start]
        return not tag.broken or before.rstrip(" \t").endswith(("\n", ">"))

    def _value(self, end: int) -> str:
        return self._source.value(self._field.name, self._start, end, self._first)

    def _note(self, position: int, what: str) -> None:
        self._source.report.note(position, what)
