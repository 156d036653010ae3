"""Sizes, ratings and overall diameters, as makers' lists of wires and cords give them."""

import pytest

from cablespec import import_files
from tests.tables import Trial, as_csv, new_cable

WIRE = {"品番": "W", "種別": "電線", "導体": "軟銅線", "絶縁体": "PVC", "絶縁体 厚さ": "0.8"}
SOLID = {"導体 構成": "1/1.6"}
CORD = SOLID | {"種別": "多心", "心数": "3"}
SIZE, MAKE_UP = "導体 サイズ", "導体 構成"


@pytest.fixture
def blank(empty):
    return Trial(empty)


def wire(cells):
    row = WIRE | cells
    return as_csv([list(row), list(row.values())])


def under(prefix, cable):
    keys = (key for key in cable if key.startswith(prefix) and not key.endswith("material"))
    return {key.removeprefix(prefix): cable[key] for key in keys}


def strands(count, mm):
    return {"strands": count, "strand_diameter_mm": mm}


def test_a_size_goes_where_its_unit_or_its_stranding_says(blank):
    for cells, expected in [
        ({SIZE: "2sq", MAKE_UP: "7/0.6"}, {"area_mm2": 2} | strands(7, 0.6)),
        ({SIZE: "１４㎟(7/1.6)"}, {"area_mm2": 14} | strands(7, 1.6)),
        ({SIZE: "2", MAKE_UP: "7/0.6"}, {"area_mm2": 2} | strands(7, 0.6)),
        ({SIZE: "22", MAKE_UP: "17/0.16"}, {"awg": 22} | strands(17, 0.16)),
        ({SIZE: "1.2", MAKE_UP: "1/1.2"}, {"diameter_mm": 1.2}),
        ({SIZE: "φ1.6"}, {"diameter_mm": 1.6}),
        ({"導体 サイズ(mm²)": "1.6mm"}, {"diameter_mm": 1.6}),
        ({SIZE: "AWG22"}, {"awg": 22}),
        ({SIZE: "0.2mm²(AWG24)", MAKE_UP: "7/0.2"}, {"area_mm2": 0.2, "awg": 24} | strands(7, 0.2)),
        (
            {"導体 サイズ(AWG)": "22", MAKE_UP: "17/0.16", "導体 外径": "0.76"},
            {"awg": 22, "diameter_mm": 0.76} | strands(17, 0.16),
        ),
    ]:
        assert under("conductor.", blank.cable(wire(cells))) == expected, cells


def test_a_size_that_nothing_settles_is_asked_about(blank):
    for cells, words in [
        ({SIZE: "2"}, "as in 2sq, 2mm"),
        ({SIZE: "1.5", MAKE_UP: "7/0.5"}, "as in 1.5sq, 1.5mm"),
        ({SIZE: "3×2"}, "cores or strands"),
        ({SIZE: "2sq"}, "add its stranding"),
        ({SIZE: "AWG16", MAKE_UP: "17/0.16"}, "16 AWG is 1.291 mm"),
    ]:
        refusal = blank.refusal(wire(cells))
        assert words in refusal
        assert "cell F2" in refusal


def test_a_size_alone_leaves_the_stored_wire_its_diameter(blank):
    import_files(blank.catalogue, [wire(SOLID)])
    assert blank.changes(as_csv([["品番", SIZE], ["W", "1.6"]])) == {"W": {}}
    assert blank.changes(as_csv([["品番", SIZE], ["W", "2sq"]])) == {"W": {"conductor.area_mm2": 2}}


def test_a_bare_size_of_a_coax_is_its_diameter(blank):
    cable = blank.cable(as_csv(new_cable({"内部導体 外径": None, "内部導体 サイズ": "1.4"})))
    assert under("conductor.", cable) == {"diameter_mm": 1.4}


def test_a_rope_is_counted_and_may_be_as_thick_as_one(blank):
    # JIS C 3316 gives 9.1 mm for 38 mm².
    cable = blank.cable(wire({MAKE_UP: "7/34/0.45", "導体 外径": "9.1"}))
    assert under("conductor.", cable) == {"diameter_mm": 9.1, "bunches": 7} | strands(238, 0.45)
    assert "does not match" in blank.refusal(wire({MAKE_UP: "7/34/0.45", "導体 外径": "11"}))


def test_a_rating_keeps_its_unit_and_condition(empty):
    for header, cell, expected in [
        ("許容電流(A)", "7 ※1", ("7", "A", None)),
        ("定格電圧(V)", "600以下", ("600以下", "V", None)),
        ("許容電流(A)", "88(30℃)", ("88", "A", "30℃")),
        ("許容電流", "27A（40℃）", ("27", "A", "40℃")),
        ("許容電流 (30℃) mA", "500", ("500", "mA", "30°C")),
    ]:
        import_files(empty, [wire(SOLID | {"品番": cell, header: cell})])
        [row] = empty.snapshot().construction(cell).cable.properties
        texts = (row.value, row.unit, row.condition)
        assert tuple(text and text.japanese for text in texts) == expected


def test_the_overall_diameter_is_that_of_the_outermost_layer(blank):
    cable = blank.cable(wire(SOLID | {"仕上外径": "3.2±0.1"}))
    assert (cable["insulation.1.diameter_mm"], cable["insulation.1.tolerance_mm"]) == (3.2, 0.1)
    cable = blank.cable(wire(CORD | {"仕上外径": "6.9±0.3"}))
    assert cable["assembly.diameter_mm"].text == "6.9±0.3"
    assert "no jacket" in blank.warnings
    shielded = CORD | {"遮蔽": "軟銅線編組", "仕上外径": "7.6"}
    assert blank.cable(wire(shielded))["shield.1.diameter_mm"] == 7.6


def test_a_cell_that_calls_for_a_jacket_is_named(blank):
    for cells in ({"シース 外径": "5"}, {"仕上外径": "5", "絶縁体 外径": "3.2"}):
        assert "cell G2, jacket.material" in blank.refusal(wire(SOLID | cells))


def test_a_length_may_be_in_mm_but_not_by_a_note_on_sizes(blank):
    key = "spec.standard_length_m.nominal"
    assert blank.cable(wire(SOLID | {"条長": "150mm"}))[key] == 0.15
    assert blank.cable(as_csv([["単位：mm"], *new_cable({"条長": "100"})]))[key] == 100
