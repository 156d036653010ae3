"""Rows, clauses, bands and the further layers, through every format and the history."""

import math
import shutil
import tomllib
from pathlib import Path

import openpyxl
import pytest

from cablespec import Catalogue, InputError, calculate, export_files, import_files
from tests.helpers import SPECIFICATIONS, built, cable_data, tube, write_json

PARTS = ["DROP-11", "TV-5C", "ECO-4"]
ROWS, STANDARD = "追加項目 Rows", "標準条項 Standard clauses"
LOSS = [{"at_mhz": 10, "nominal": 20}, {"at_mhz": 100, "nominal": 80, "max": 99}]


def cables(catalogue):
    return catalogue.snapshot().select(PARTS)


def edit_sheet(title, change):
    book = openpyxl.load_workbook("a.xlsx")
    change(book[title])
    book.save("a.xlsx")


def test_the_catalogue_gives_back_what_the_file_says(specified, cli):
    for name, part in (("drop", "DROP-11"), ("television", "TV-5C")):
        typed = tomllib.loads((SPECIFICATIONS / f"{name}.toml").read_text("utf-8"))
        typed["spec"] |= {"velocity_factor": {"nominal": 0.85}} if name == "drop" else {}
        assert cli.json("show", part) == typed | {"status": "active"}
    assert cli.json("show", "ECO-4")["spec"]["attenuation_max_percent"] == 115


@pytest.mark.parametrize("name", ["a.xlsx", "a.csv", "a.toml", "a.json", "folder"])
def test_round_trip(specified, new_catalogues, name):
    export_files(specified.snapshot(), name, PARTS)
    other = Catalogue.open(shutil.copy(new_catalogues / "starter.db", "other.db"))
    if name not in ("a.xlsx", "folder"):
        import_files(other, [SPECIFICATIONS / "clauses.toml"])
    assert import_files(other, [name]).warnings == []
    assert cables(other) == cables(specified)
    assert other.snapshot().clauses == specified.snapshot().clauses
    assert import_files(specified, [name]).count("unchanged") == len(PARTS)


def test_rows_and_clauses_are_edited_on_their_sheets(specified, cli):
    export_files(specified.snapshot(), "a.xlsx", PARTS)
    rows = openpyxl.load_workbook("a.xlsx")[ROWS]
    formula_like = [cell for row in rows for cell in row if str(cell.value).startswith("=")]
    assert {cell.data_type for cell in formula_like} == {"s"}
    cli("clause", "set", "rohs", "title.en=Newer")

    def change(sheet):
        sheet.delete_rows(2)
        sheet.append(["tv-5c", "燃焼特性", None, "難燃性", None, 60])

    edit_sheet(ROWS, change)
    edit_sheet(STANDARD, lambda sheet: sheet.append(["storage", "保管", None, "屋内で保管する。"]))
    cli("import", "a.xlsx")
    assert cli.json("show", "DROP-11")["property"][0]["name"] == "Braid coverage"
    added = {"group": "fire", "name": {"ja": "難燃性"}, "value": {"ja": "60"}}
    assert cli.json("show", "TV-5C")["property"][-1] == added
    assert cli.json("clause", "show", "rohs")["title"]["en"] == "Newer"
    assert cli.json("clause", "show", "storage")["text"] == {"ja": "屋内で保管する。"}
    assert cli("export", *PARTS, "--out", "a.xlsx").stderr == ""


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        (["TV-5C", None, None, "難燃性"], r"Rows\], row 16 \(TV-5C\), cell F16, value: is missing"),
        (
            ["TV-5", None, None, "難燃性", None, "x"],
            "no such cable to update",
        ),
        ([None, None, None, "難燃性", None, "x"], "part_number: is missing"),
        (["TV-5C", None, None, "a", None, "b", *[None] * 9, "stray"], "is not read"),
    ],
)
def test_a_wrong_line_is_refused_with_its_place(specified, line, expected):
    export_files(specified.snapshot(), "a.xlsx", PARTS)
    edit_sheet(ROWS, lambda sheet: sheet.append(line))
    with pytest.raises(InputError, match=expected):
        import_files(specified, ["a.xlsx"])


def test_two_peoples_edits_of_one_cables_rows_conflict(specified, cli):
    export_files(specified.snapshot(), "a.xlsx", PARTS)
    theirs = cli.json("show", "DROP-11")
    theirs["property"].pop()
    cli("import", write_json("theirs.json", theirs))
    edit_sheet(ROWS, lambda sheet: sheet.delete_rows(2))
    assert "conflict" in cli.refused("import", "a.xlsx")


def test_cells_as_the_trade_types_them(specified, cli):
    header = "品番,絶縁体 外径,耐電圧,導体抵抗(75℃),"
    header += "反射減衰量1 開始周波数,反射減衰量1 終了周波数,反射減衰量1 最小,標準条項"
    Path("a.csv").write_text(
        f"{header}\n5D-2V,4.8+0.1/-0.05,AC1000V以上 1分間,14以下,5,1GHz,20以上,PACKING、rohs",
        "cp932",
    )
    cli("import", "a.csv")
    cable = cli.json("show", "5D-2V")
    sizes = {"diameter_mm": 4.8, "tolerance_plus_mm": 0.1, "tolerance_minus_mm": 0.05}
    assert cable["insulation"] == [{"material": "PE"} | sizes]
    assert cable["spec"]["withstand_voltage_v"] == {"min": 1000, "condition": "AC 1分間"}
    assert cable["spec"]["return_loss_db"] == [{"from_mhz": 5, "to_mhz": 1000, "min": 20}]
    assert cable["clauses"] == ["packing", "rohs"]
    hot = [it for it in cli.json("check", "5D-2V") if it["quantity"].startswith("inner_dc")]
    assert [it["verdict"] for it in hot] == ["unchecked"]


def test_standard_clauses_have_history_and_undo(catalogue, cli):
    assert "is missing" in cli.refused("clause", "set", "storage", "title=Storage")
    cli("clause", "set", "storage", "title.ja=保管", "text.ja=屋内で保管する。")
    cli("clause", "set", "STORAGE", "text.en=Indoors.")
    cli("import", write_json("a.json", cable_data(clauses=["Storage"])))
    assert "in use by T-1" in cli.refused("clause", "remove", "storage")
    assert cli.json("clause", "show", "storage")["cables"] == ["T-1"]
    assert len(cli.json("history", "storage")) == 2
    cli("undo")
    cli("clause", "remove", "storage")
    assert "storage" not in cli("clause", "list").stdout
    cli("undo")
    cli("undo")
    assert cli.json("clause", "show", "storage")["text"] == {"ja": "屋内で保管する。"}


def test_undo_and_redo_keep_everything(specified):
    before = cables(specified)
    for step in (specified.undo, specified.undo, specified.redo):
        step()
    assert cables(specified) == before


def test_check_lists_a_free_row_as_unchecked_and_checks_a_share(empty, cli):
    spec = {"attenuation_db_per_km": LOSS, "attenuation_max_percent": 115}
    cli(
        "import",
        write_json("a.json", cable_data(spec=spec, property=[{"name": "Crush", "value": 700}])),
    )
    found = [it for it in cli.json("check", exit_code=1) if it["bound"] != "nominal"]
    assert [(it["specified"], it["verdict"]) for it in found] == [
        (23, "miss"),
        (99, "pass"),
        (None, "unchecked"),
    ]
    assert "Crush" in cli("check", exit_code=1).stdout


def band(low, high, **more):
    return {"from_mhz": low, "to_mhz": high, "min": 20} | more


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"spec": {"return_loss_db": [band(470, 5)]}}, "runs backwards"),
        ({"spec": {"return_loss_db": {"min": 20}}}, "needs its band"),
        ({"spec": {"screening_db": [band(5, 9), band(5, 9)]}}, "one band twice"),
        ({"spec": {"screening_db": [band(n, n + 1) for n in range(1, 14)]}}, "at most 12"),
        ({"spec": {"vswr": [band(5, 9, min=0.5)]}}, "no VSWR"),
        ({"spec": {"impedance_ohm": band(5, 9)}}, "use at_mhz"),
        ({"spec": {"attenuation_max_percent": 1.15}}, "such as 115"),
        ({"clauses": ["packng"]}, 'did you mean "packing"'),
        ({"hide": ["average_power"]}, 'did you mean "average_power_w"'),
        ({"covering": [{"kind": "sheath", "material": "PE", "diameter_mm": 4.7}]}, "not larger"),
        ({"covering": [{"kind": "sheath", "material": "PE", "thickness_mm": 2}]}, "the coverings'"),
        ({"covering": [{"kind": "armour", "material": "PE", "thickness_mm": 0.2}]}, "no conductor"),
        ({"covering": [{"kind": "sheath", "material": "PE"}]}, "thickness_mm: is missing"),
        ({"drain": {"material": "copper"}}, "drain.diameter_mm: is missing"),
        ({"shield": tube(tolerance_mm=0.1, tolerance_plus_mm=0.1)}, "unequal tolerance"),
        ({"property": [{"name": {"ja": ""}, "value": "x"}]}, "is empty"),
        ({"property": [{"name": "x", "value": "x"}] * 101}, "at most 100"),
    ],
)
def test_bad_input_is_refused_with_the_cure(specified, cli, changes, expected):
    assert expected in cli.refused("import", write_json("a.json", cable_data(**changes)))


def test_further_layers_bear_on_mass_resistance_and_power():
    def figures(**changes):
        return calculate(
            built(shield=tube(thickness_mm=0.1), jacket=None, **changes), [0.001, 1000]
        )

    bare = figures()
    drained = figures(drain={"material": "copper", "diameter_mm": 1})
    # 17.24 nΩ·m over the tube's 1.539 mm² and the wire's 0.785 mm².
    assert drained.outer_dc_resistance_ohm_per_km == pytest.approx(17.24 / 2.3248, rel=1e-3)
    loop = drained.outer_dc_resistance_ohm_per_km + drained.inner_dc_resistance_ohm_per_km
    assert drained.points[0].resistance_ohm_per_km == pytest.approx(loop, rel=1e-3)
    assert drained.points[1].resistance_ohm_per_km == pytest.approx(
        bare.points[1].resistance_ohm_per_km
    )
    sheathed = figures(covering=[{"kind": "sheath", "material": "PVC", "diameter_mm": 7}])
    added = sheathed.mass_kg_per_km - bare.mass_kg_per_km
    assert added == pytest.approx(1.35 * math.pi / 4 * (7**2 - 5**2))
    assert sheathed.temperature_range_c == (-20, 60)
    assert sheathed.points[1].average_power_w != bare.points[1].average_power_w
    hung = figures(messenger={"material": "Fe", "diameter_mm": 2})
    assert hung.mass_kg_per_km - bare.mass_kg_per_km == pytest.approx(7.86 * math.pi)


def test_unequal_tolerances_give_an_unequal_worst_case():
    conductor = {"material": "copper", "diameter_mm": 1.4, "tolerance_plus_mm": 0.1}
    results = calculate(built(conductor=conductor, shield=tube()))
    # 39.71 ln(4.8 / d)
    assert results.impedance_range_ohm == pytest.approx((46.19, 48.93), abs=0.01)
