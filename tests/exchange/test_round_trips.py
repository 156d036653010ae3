import csv
import shutil
from pathlib import Path

import openpyxl
import pytest

from cablespec import Catalogue, export_files, import_files, parse_cable
from tests.helpers import MATERIALS, cable_data, write_json
from tests.random_cables import AWKWARD_TEXT, random_cable

FORMATS = ["a.toml", "a.json", "a.csv", "a.tsv", "a.xlsx", "folder"]


@pytest.fixture
def other(new_catalogues):
    return Catalogue.open(shutil.copy(new_catalogues / "empty.db", "other.db"))


@pytest.mark.parametrize("name", FORMATS)
def test_random_cables_pass_through_the_database_and_each_format_unchanged(empty, other, name):
    data = [random_cable(seed) for seed in range(120)]
    data += [cable_data(part_number=text) for text in AWKWARD_TEXT]
    cables = {cable.key: cable for cable in (parse_cable(it, MATERIALS) for it in data)}
    import_files(empty, [write_json("source.json", data)])
    assert empty.snapshot().cables == cables
    export_files(empty.snapshot(), name)
    import_files(other, [name])
    assert other.snapshot().cables == cables
    assert {it.action for it in import_files(empty, [name]).records} == {"unchanged"}


@pytest.mark.parametrize("name", ["a.xlsx", "folder"])
def test_materials_travel_too(empty, other, cli, name):
    cli("material", "add", "PMP", "kind=polymer", "permittivity=2.2~2.3", "temperature_c=-10~100")
    cli("material", "add", "Brass", "kind=metal", "resistivity_microohm_cm=6.2", "name.ja=黄銅")
    cli("material", "add", "gilt", "kind=conductor", "core=黄銅", "coatings=cu 20%; Au 0.5um")
    cli("export", "--out", name)
    import_files(other, [name])
    assert list(other.snapshot().materials) == list(empty.snapshot().materials)


def test_users_text_never_becomes_a_formula(empty, cli):
    cli(
        "import", write_json("a.json", [cable_data(part_number=it, name=it) for it in AWKWARD_TEXT])
    )
    cli("export", "--out", "a.csv")
    cli("export", "--out", "a.xlsx")
    cells = [
        cell
        for row in csv.reader(Path("a.csv").read_text("utf-8-sig").splitlines())
        for cell in row
    ]
    assert "'=1+1" in cells
    assert not [cell for cell in cells if cell.startswith(tuple("=+-@＝"))]
    sheet = openpyxl.load_workbook("a.xlsx").active
    assert {cell.data_type for row in sheet.iter_rows() for cell in row} == {"s", "n"}
    assert "=1+1" in [cell.value for cell in sheet["A"]]


def test_the_workbook_is_made_for_people(catalogue, cli):
    cli("export", "5D-2V", "--out", "a.xlsx")
    book = openpyxl.load_workbook("a.xlsx")
    sheet = book.active
    values = {head.value: cell for head, cell in zip(sheet[1], sheet[2], strict=True)}
    assert values["内部導体 外径\nConductor diameter (mm)"].value == 1.4
    assert (
        values["品番\nPart number"].number_format
        == sheet.column_dimensions["A"].number_format
        == "@"
    )
    assert sheet.freeze_panes == "B2"
    assert any("Choices" in it.formula1 for it in sheet.data_validations.dataValidation)
    assert book["cablespec"].sheet_state == "veryHidden"
    impedance = values["計算値 特性インピーダンス\nCalculated impedance (Ω)"]
    assert impedance.value == pytest.approx(cli.json("calc", "5D-2V")["impedance_ohm"], rel=1e-3)
    impedance.value = 999
    book.save("a.xlsx")
    assert cli.json("import", "a.xlsx")["unchanged"] == 1


def test_an_empty_catalogue_exports_a_form_to_fill_in(empty, cli):
    cli("export", "--out", "form.xlsx")
    book = openpyxl.load_workbook("form.xlsx")
    typed = {
        "Part number": "N-1",
        "Conductor material": "copper",
        "Conductor diameter (mm)": 1,
        "Insulation 1 material": "PE",
        "Insulation 1 diameter (mm)": 3.5,
        "Shield 1 kind": "braid",
        "Shield 1 material": "copper",
        "Attenuation max at 10 MHz (dB/km)": 40,
    }
    assert book.active.max_row == 1
    book.active.append([typed.get(head.value.split("\n")[1]) for head in book.active[1]])
    book.save("form.xlsx")
    cli("import", "form.xlsx")
    assert cli.json("show", "N-1")["spec"] == {"attenuation_db_per_km": [{"at_mhz": 10, "max": 40}]}


def test_a_folder_follows_the_catalogue_and_spares_other_files(catalogue, other, cli):
    def contents():
        return {path.as_posix(): path.read_bytes() for path in Path("out").rglob("*.toml")}

    cli("company", "set", "name=見本電線")
    cli("export", "--out", "out")
    before = contents()
    cli("remove", "5D-2V")
    Path("out/mine.toml").write_text("# mine")
    cli("export", "--out", "out")
    del before["out/5D-2V.toml"]
    assert contents() == before | {"out/mine.toml": b"# mine"}
    edited = before["out/3D-2V.toml"].replace(b"5.3", b"5.4")
    Path("out/3D-2V.toml").write_bytes(edited)
    shutil.copy("out/5C-2V.toml", "out/NEW.toml")
    assert "is kept as" in cli("export", "--out", "out").stderr
    assert Path("out/3D-2V.toml.1.bak").read_bytes() == edited
    assert Path("out/NEW.toml").exists()
    import_files(other, ["out/company"])
    assert other.snapshot().company == catalogue.snapshot().company
