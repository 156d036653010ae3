"""A row's ratings as free rows."""

from dataclasses import replace

from cablespec.exchange.incoming import Incoming
from cablespec.exchange.tables.columns import RATINGS
from cablespec.model.fields import Data
from cablespec.support.labels import Label, packaged_labels


def with_ratings_as_rows(stored: Data, row: Incoming) -> Incoming:
    """Each takes the place of the value of the free row of its name. An empty cell leaves that."""
    data = dict(row.data)
    for key in RATINGS:
        label = packaged_labels()["field"][key]
        if rating := data.pop(key, None):
            data = with_free_row(stored, data, "electrical", label, rating)
    return replace(row, data=data)


def with_free_row(stored: Data, data: Data, group: str, name: Label, fields: Data) -> Data:
    rows = (stored | data).get("property") or []
    if not isinstance(rows, list):
        return data
    if any(_is_named(own, name) for own in rows):
        return data | {"property": [own | fields if _is_named(own, name) else own for own in rows]}
    return data | {"property": [*rows, {"group": group, "name": name._asdict(), **fields}]}


def _is_named(free_row: object, names: tuple[str, ...]) -> bool:
    name = free_row.get("name") if isinstance(free_row, dict) else None
    return any(half in names for half in (name.values() if isinstance(name, dict) else [name]))
