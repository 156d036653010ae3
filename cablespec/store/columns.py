"""Between a record's nested data and a table's flat columns."""

from collections.abc import Iterable, Iterator
from typing import Any

from sqlalchemy import Connection, Select, insert

from cablespec.model.fields import Data
from cablespec.store.tables import Base


def columns_of(table: type[Base]) -> Any:
    """A query on these is spared the setting up of every mapper, a twentieth of a short command."""
    return table.__table__.columns


def insert_rows(connection: Connection, table: type[Base], rows: Iterable[Data]) -> None:
    """Columns that a row does not name are NULL; a key that names no column is a bug."""
    blank = dict.fromkeys(columns_of(table).keys())
    filled = [blank | row for row in rows]
    assert all(len(row) == len(blank) for row in filled), f"a field has no column in {table}"
    if filled:
        connection.execute(insert(table), filled)


def read_rows(connection: Connection, query: Select[Any]) -> Iterator[Data]:
    """Each row without its NULL columns."""
    result = connection.execute(query)
    names = [str(name) for name in result.keys()]  # noqa: SIM118 - a Result is no dict
    for row in result.all():
        yield {name: value for name, value in zip(names, row, strict=True) if value is not None}


def split_texts(data: Data, *keys: str) -> Data:
    """`name = {ja, en}` into `name_ja` and `name_en`."""
    for key in keys:
        text = data.pop(key, None) or {}
        data |= {f"{key}_{language}": words for language, words in text.items()}
    return data


def join_texts(row: Data, *keys: str) -> Data:
    for key in keys:
        japanese, english = row.pop(f"{key}_ja", None), row.pop(f"{key}_en", None)
        if japanese or english:
            row[key] = {"ja": japanese, "en": english}
    return row
