"""Reads any table for the search by PESEL. No index serves it, so hold no write meanwhile."""

import json
import re
from collections.abc import Collection, Sequence
from typing import Any, TypeVar

from sqlalchemy import JSON, Enum, String, Text, cast, inspect, or_, select

from store.schema import Queries, Record

R = TypeVar("R", bound=Record)

#: In base64, where a number cannot be found.
_FILES = {"pdf", "ecg", "audio"}
_MOST_PARAMETERS = 500


def columns_of(record: Record) -> dict[str, Any]:
    """Less its files, and the codes by which its sentences are translated."""
    return {
        each.key.removeprefix("_").removeprefix("stored_"): getattr(record, each.key)
        for each in inspect(type(record)).column_attrs
        if each.key not in _FILES and not re.fullmatch(r"_\w+_code", each.key)
    }


def key_of(record: Record) -> str:
    return " ".join(map(str, inspect(record).identity or ()))


class Holdings(Queries):
    def where(self, table: type[R], **among: Collection[object]) -> list[R]:
        """The rows that have one of the values in that one column."""
        ((column, values),) = among.items()
        wanted, found = list(dict.fromkeys(values)), list[R]()
        for start in range(0, len(wanted), _MOST_PARAMETERS):
            is_wanted = getattr(table, column).in_(wanted[start : start + _MOST_PARAMETERS])
            query = select(table).where(is_wanted).order_by(*inspect(table).primary_key)
            found += self._session.scalars(query)
        return found

    def mentioning(self, table_name: str, number: str) -> Sequence[Record]:
        """The rows that have these digits anywhere, but not inside a longer number."""
        (mapper,) = (m for m in Record.registry.mappers if m.class_.__tablename__ == table_name)
        texts = [
            cast(getattr(mapper.class_, each.key), Text).contains(number, autoescape=True)
            for each in mapper.column_attrs
            if isinstance(kind := each.columns[0].type, String | JSON)
            and not isinstance(kind, Enum)
            and each.key not in _FILES
        ]
        query = select(mapper.class_).where(or_(*texts)).order_by(*mapper.primary_key)
        alone = re.compile(rf"(?<![0-9]){re.escape(number)}(?![0-9])")
        return [
            row
            for row in self._session.scalars(query).all()
            if alone.search(json.dumps(columns_of(row), ensure_ascii=False, default=str))
        ]
