"""Any edits by two people to different cells both survive, in either order."""

import random
import shutil
from itertools import permutations

import pytest

from cablespec import Catalogue, export_files, import_files, parse_cable
from cablespec.exchange.flat import to_flat
from tests.helpers import MATERIALS, write_json
from tests.random_cables import random_cable, random_edits
from tests.workbooks import SHEETS, columns_of, opened


def type_edits(path, edits):
    with opened(path) as book:
        sheet = book[SHEETS["cable"]]
        columns = columns_of(sheet)
        rows = {cell.value: cell.row for cell in sheet["A"]}
        for (part, key), value in edits.items():
            sheet.cell(rows[part], columns[key]).value = value


def cells_of(catalogue):
    cables = catalogue.snapshot().cables.values()
    return {(it.part_number, key): value for it in cables for key, value in to_flat(it).items()}


@pytest.mark.parametrize("seed", range(2))
def test_edits_to_different_cells_both_survive(empty, seed):
    draw = random.Random(seed)
    data = [random_cable(100 * seed + n) | {"part_number": f"P-{n}"} for n in range(25)]
    import_files(empty, [write_json("source.json", data)])
    edits = {"mine.xlsx": {}, "theirs.xlsx": {}}
    for cable in (parse_cable(it, MATERIALS) for it in data):
        for key, value in random_edits(to_flat(cable), draw).items():
            edits[draw.choice(list(edits))][cable.part_number, key] = value
    expected = cells_of(empty) | edits["mine.xlsx"] | edits["theirs.xlsx"]
    export_files(empty.snapshot(), "export.xlsx")
    for name, cells in edits.items():
        type_edits(shutil.copy("export.xlsx", name), cells)
    for first, second in permutations(edits):
        catalogue = Catalogue.open(shutil.copy(empty.path, f"{first}.db"))
        for name in (first, second, first):
            import_files(catalogue, [name])
        assert cells_of(catalogue) == {key: it for key, it in expected.items() if it is not None}
