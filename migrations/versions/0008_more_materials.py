"""Alloys, more polymers and tapes, each only where its code and its names are free."""

import tomllib
from pathlib import Path

import sqlalchemy as sa
from alembic import op

from cablespec.support.text import fold

revision = "0008"
down_revision = "0007"

_TABLES = {"metal": "metals", "conductor_material": "conductor_materials", "polymer": "polymers"}


def upgrade() -> None:
    connection = op.get_bind()
    tables = sa.MetaData()
    tables.reflect(connection, only=[*_TABLES.values(), "coatings"])
    rows = {it: connection.execute(tables.tables[it].select()).all() for it in _TABLES.values()}
    existing = [row for found in rows.values() for row in found]
    # A new catalogue is still empty here, and `init` fills it from data/.
    if not existing:
        return
    taken = {fold(it) for row in existing for it in (row.code, row.name_ja, row.name_en) if it}
    metals = {row.code for row in rows["metals"]}
    # A later date would redate the book, though no cable has changed.
    changed_on = min(row.changed_on for row in existing)
    added = tomllib.loads(Path(__file__).with_name("0008_materials.toml").read_text("utf-8"))
    for kind, name in _TABLES.items():
        table = tables.tables[name]
        for material in added[kind]:
            names, coatings = material.pop("name"), material.pop("coatings", [])
            needed = {material.get("core"), *(it["metal"] for it in coatings)} - {None}
            if taken & set(map(fold, [material["code"], *names.values()])) or needed - metals:
                continue
            row = {"name_ja": names["ja"], "name_en": names["en"], "changed_on": changed_on}
            connection.execute(table.insert().values(row | _columns(material, table)))
            for position, coating in enumerate(coatings):
                row = coating | {"conductor_material": material["code"], "position": position}
                connection.execute(tables.tables["coatings"].insert().values(row))


def _columns(material: dict[str, object], table: sa.Table) -> dict[str, object]:
    """A range takes two columns."""
    row = {}
    for key, value in material.items():
        if key in table.columns:
            row[key] = value
        else:
            ends = value if isinstance(value, list) else [value, value]
            row |= {f"{key}_low": ends[0], f"{key}_high": ends[1]}
    return row
