"""A row's ratings as free rows."""

from dataclasses import replace

from cablespec.exchange.incoming import Incoming
from cablespec.exchange.tables.columns import RATINGS
from cablespec.model.fields import Data


def with_ratings_as_rows(stored: Data, row: Incoming) -> Incoming:
    """Each takes the place of the value of the free row of its name. An empty cell leaves that."""
    data = dict(row.data)
    for key, (label, _) in RATINGS.items():
        if not (rating := data.pop(key, None)):
            continue
        rows = (stored | data).get("property") or []
        if not isinstance(rows, list):
            continue
        if any(_is_named(own, label) for own in rows):
            data["property"] = [own | rating if _is_named(own, label) else own for own in rows]
        else:
            data["property"] = [*rows, {"group": "electrical", "name": label._asdict(), **rating}]
    return replace(row, data=data)


def _is_named(free_row: object, names: tuple[str, ...]) -> bool:
    name = free_row.get("name") if isinstance(free_row, dict) else None
    return any(half in names for half in (name.values() if isinstance(name, dict) else [name]))
