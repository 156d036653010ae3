"""Materials to and from their tables."""

from collections.abc import Iterator
from datetime import date
from functools import lru_cache
from typing import Any

from sqlalchemy import Connection, delete, select

from cablespec.model.materials import MATERIAL_TYPES, Material, Span
from cablespec.model.validation import validated
from cablespec.store.columns import columns_of, insert_rows, join_texts, read_rows, split_texts
from cablespec.store.tables import CoatingRow, ConductorMaterialRow, MetalRow, PolymerRow
from cablespec.support.messages import msg
from cablespec.support.problems import InputError

_Cells = tuple[tuple[str, Any], ...]

_TABLES: dict[str, type[MetalRow | ConductorMaterialRow | PolymerRow]] = {
    "metal": MetalRow,
    "conductor": ConductorMaterialRow,
    "polymer": PolymerRow,
}


def read_materials(connection: Connection) -> Iterator[tuple[Material, date]]:
    coatings: dict[str, list[_Cells]] = {}
    for row in read_rows(connection, select(columns_of(CoatingRow)).order_by("position")):
        del row["position"]
        code = row.pop("conductor_material")
        coatings.setdefault(code, []).append(tuple(row.items()))
    for kind, table in _TABLES.items():
        for row in read_rows(connection, select(columns_of(table))):
            changed_on = row.pop("changed_on")
            yield _material(kind, tuple(row.items()), *coatings.get(row["code"], ())), changed_on


# Every snapshot holds all the materials, and they seldom change.
@lru_cache(maxsize=1024)
def _material(kind: str, cells: _Cells, *coatings: _Cells) -> Material:
    row = dict(cells)
    for key in [name.removesuffix("_low") for name in row if name.endswith("_low")]:
        row[key] = (row.pop(f"{key}_low"), row.pop(f"{key}_high", None))
    if kind == "conductor":
        row["coatings"] = [dict(it) for it in coatings]
    try:
        return validated(MATERIAL_TYPES[kind], join_texts(row, "name"))
    except InputError as error:
        raise error.at(msg("the catalogue's own rows ({name})", name=row["code"])) from None


def delete_material(connection: Connection, material: Material) -> None:
    table = _TABLES[material.kind]
    connection.execute(delete(table).where(table.code == material.code))


def insert_material(connection: Connection, material: Material, changed_on: date) -> None:
    row = split_texts(material.model_dump(exclude_none=True), "name")
    for key, value in material:
        if isinstance(value, Span):
            del row[key]
            row |= {f"{key}_low": value.low, f"{key}_high": value.high}
    coatings = row.pop("coatings", ())
    insert_rows(connection, _TABLES[material.kind], [row | {"changed_on": changed_on}])
    insert_rows(
        connection,
        CoatingRow,
        (
            coating | {"conductor_material": material.code, "position": position}
            for position, coating in enumerate(coatings)
        ),
    )
