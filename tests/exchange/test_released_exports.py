"""What each release exported from its catalogue in tests/data/ imports whole."""

import shutil

import pytest

from cablespec import Catalogue, import_files
from tests.helpers import ROOT
from tests.workbooks import colleague_editing

DATA = ROOT / "tests/data"
EXPORTS = ["export-0.1.0.xlsx", "export-0.1.0.csv", "export-0.1.0"]


@pytest.fixture
def released():
    return Catalogue.open(shutil.copy(DATA / "catalogue-0.1.0.db", "released.db"))


@pytest.mark.parametrize("name", EXPORTS)
def test_it_imports_whole(released, empty, name):
    expected = released.snapshot()
    import_files(empty, [DATA / name])
    found = empty.snapshot()
    assert found.cables == expected.cables
    assert len(found.cables) == 5
    if not name.endswith(".csv"):
        for material in expected.materials:
            assert found.materials.get(material.kind, material.code) == material
    if (DATA / name).is_dir():
        assert found.company == expected.company
    report = import_files(released, [DATA / name])
    assert ({it.action for it in report.records}, report.warnings) == ({"unchanged"}, [])


def test_its_workbook_lists_every_field_that_it_changes(released, cli):
    with colleague_editing(released, "S-5C-FB") as data:
        data["spec"]["bend_radius_mm"]["min"] = 60
    result = cli("--db", released.path, "import", DATA / "export-0.1.0.xlsx")
    assert "spec.bend_radius_mm.min: 60 -> 50" in result.stdout
    assert "0.1.0" in result.stderr
    assert "all its cells apply" in result.stderr


@pytest.fixture(params=[("0.2.0", "DROP-11"), ("0.3.0", "OWN-MIX")], ids=lambda pair: pair[0])
def remembering(request):
    """A later release's catalogue, its workbook, and one of its cables."""
    version, part_number = request.param
    catalogue = Catalogue.open(shutil.copy(DATA / f"catalogue-{version}.db", "later.db"))
    return catalogue, DATA / f"export-{version}.xlsx", part_number


def test_the_workbook_of_a_later_release_imports_whole(remembering, empty):
    catalogue, workbook, _ = remembering
    import_files(empty, [workbook])
    expected, found = catalogue.snapshot(), empty.snapshot()
    assert (found.cables, found.clauses) == (expected.cables, expected.clauses)
    assert list(found.materials) == list(expected.materials)


def test_it_still_remembers_what_it_held_so_undoes_nobodys_edit(remembering):
    catalogue, workbook, part_number = remembering
    with colleague_editing(catalogue, part_number) as data:
        data["jacket"]["diameter_mm"] = 12
    report = import_files(catalogue, [workbook])
    assert {record.action for record in report.records} == {"unchanged"}
    assert catalogue.snapshot().cable(part_number).jacket.diameter_mm == 12
