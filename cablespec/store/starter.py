"""The built-in starter catalogue, read from data/. Needs no database."""

import tomllib
from datetime import date
from pathlib import Path

from cablespec.model.cable import Cable, part_number_order
from cablespec.model.fields import Data
from cablespec.model.materials import FILE_KEYS, MATERIAL_TYPES, Materials
from cablespec.model.parsing import parse_cable
from cablespec.model.snapshot import Snapshot
from cablespec.model.statements import StandardClause
from cablespec.support.resources import DATA
from cablespec.support.text import fold
from cablespec.support.typed_figures import number_in_file

# The last change to data/. Fixed, so that starter sheets do not depend on the day of `init`.
STARTER_DATE = date(2026, 12, 20)


def _read(path: Path) -> Data:
    return tomllib.loads(path.read_text(encoding="utf-8"), parse_float=number_in_file)


def starter_snapshot(*, with_cables: bool = True, all_kinds: bool = False) -> Snapshot:
    """The cables are all coaxial, unless `all_kinds` are asked for."""
    materials = Materials(
        MATERIAL_TYPES[kind].model_validate(record)
        for kind, key in FILE_KEYS.items()
        for record in _read(DATA / f"{kind}s.toml")[key]
    )
    cables: list[Cable] = []
    # Those of the second folder may be made of those of the first.
    for folder, is_wanted in (("cables", with_cables), ("other_kinds", with_cables and all_kinds)):
        paths = (DATA / folder).glob("*.toml") if is_wanted else ()
        cables += [parse_cable(_read(path), materials) for path in paths]
        materials = materials.with_parts(cables)
    cables.sort(key=lambda cable: part_number_order(cable.part_number))
    examples = _read(DATA / "clauses.toml")["standard_clause"] if with_cables else ()
    clauses = {fold(it["code"]): StandardClause.model_validate(it) for it in examples}
    identities = [(item.kind, fold(item.code)) for item in materials]
    identities += [("clause", key) for key in clauses]
    identities += [("cable", cable.key) for cable in cables]
    return Snapshot(
        materials,
        {cable.key: cable for cable in cables},
        dates=dict.fromkeys(identities, STARTER_DATE),
        is_starter=True,
        clauses=clauses,
        examples=frozenset(cable.key for cable in cables),
    )
