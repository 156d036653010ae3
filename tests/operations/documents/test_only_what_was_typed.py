"""A contract of hook-up wires: what it promises, how it reads, and what its approver is told."""

import pytest

from cablespec import calculate, deliver_specification, issue_contract, save_cable
from cablespec.engineering.check import check
from cablespec.model.colours import in_both_languages
from cablespec.model.company import Company
from cablespec.operations.documents.contracts import Contract
from cablespec.operations.documents.differences import difference_to
from cablespec.operations.documents.request import Printing, Request
from cablespec.operations.editing.figure_rows import figure_groups
from cablespec.sheets.style import load_style
from cablespec.sheets.views.compared_layers import layer_items
from cablespec.sheets.views.headline import key_figures
from cablespec.sheets.views.layers import layer_rows
from cablespec.sheets.views.wording import Wording
from cablespec.support.typed_figures import read_figure
from tests.helpers import cable_data, flowing_text, squeezed
from tests.issuing import edit
from tests.kinds import built_of, element, multicore

JAPANESE = Wording(load_style(Company(), language="ja"))
STRANDS = {"material": "copper", "strands": 20, "strand_diameter_mm": 0.18}
WALL = {"material": "PVC", "thickness_mm": read_figure("0.50")}
LOOSE = {"tolerance_mm": read_figure("0.10")}


def wire(part_number="W-1", **changes):
    spec = {"inner_dc_resistance_ohm_per_km": {"max": 38.7}}
    own = {"kind": "wire", "conductor": STRANDS, "insulation": [WALL], "spec": spec}
    return {"part_number": part_number, **own, **changes}


def diameters(data, **options):
    return [row.diameter for row in layer_rows(built_of(data), JAPANESE, **options)]


def prepared(catalogue, *parts):
    with catalogue.reading() as transaction:
        return Contract().prepare(transaction, parts, Request(customer="東商事"), Printing("ja"))


def test_a_tolerance_promises_no_calculated_diameter_and_pads_none():
    loose = wire(conductor=STRANDS | LOOSE, insulation=[WALL | LOOSE])
    assert diameters(loose, stated_only=True) == ["± 0.10", "± 0.10"]
    assert diameters(loose) == ["約0.93 ± 0.10", "約1.93 ± 0.10"]
    assert diameters(cable_data(jacket=WALL | LOOSE), stated_only=True)[-1] == "± 0.10"


def test_a_coax_keeps_the_diameters_that_it_promised():
    braid = {"kind": "braid", "material": "copper", "wire_diameter_mm": 0.14}
    seven = STRANDS | {"strands": 7, "strand_diameter_mm": 0.5}
    coax = cable_data(conductor=seven | LOOSE, shield=[braid | LOOSE])
    conductor, _, shield, *_ = diameters(coax, stated_only=True)
    assert conductor == "1.50 ± 0.10"
    assert shield == diameters(cable_data(shield=[braid]))[2] + " ± 0.10"


def test_a_tolerance_with_no_diameter_is_found(empty):
    save_cable(empty, wire(insulation=[WALL | LOOSE]))
    (finding,) = prepared(empty, "W-1").findings
    assert finding.key == "insulation.1.diameter_mm" and "0.50±0.10" in finding.message
    save_cable(empty, cable_data(part_number="C-1", jacket=WALL))
    assert "jacket.diameter_mm" in [found.key for found in prepared(empty, "C-1").findings]


def test_a_title_heads_one_section_and_a_discontinued_cable_is_found(empty):
    for part in "AB":
        titles = ("適用範囲", "構造", "特性", "包装", "仕様の変更")
        clauses = [{"title": title, "text": f"{part}の{title}。"} for title in titles]
        save_cable(empty, wire(part, clause=clauses))
    edit(empty, "B", {"status": "discontinued"})
    issued = issue_contract(empty, ["A", "B"], customer="東商事", language="ja")
    text = squeezed(flowing_text(issued.pdf))
    expected = ["1.適用範囲", "Bの適用範囲。(B)", "2.構造", "Aの構造。", "3.特性", "Bの特性。"]
    expected += ["4.包装Aの包装。(A)Bの包装。(B)5.仕様の変更", "Aの仕様の変更。"]
    places = [text.index(words) for words in expected]
    assert places == sorted(places) and "6.仕様" not in text
    delivered = deliver_specification(empty, issued.document.document_number, "西電機")
    for findings in (issued.findings, delivered.findings):
        (finding,) = (found for found in findings if found.kind == "discontinued")
        assert finding.name == "B" and not finding.can_be_remembered


@pytest.mark.parametrize(
    ("form", "words"), [("pair", "2心をより合わせる"), ("twin", "2心を平行に並べる")]
)
def test_a_twist_with_no_lay_is_said_in_words(form, words):
    items = layer_items([multicore(element(form=form))], {}, JAPANESE, stated_only=True)
    assert items["element.1"].lines[0].cells[0].words.main == words


def test_the_approver_reads_an_added_part_in_one_line_and_figures_with_units(empty):
    for part in "ABC":
        save_cable(empty, wire(part))
    last = prepared(empty, "A", "B").document
    edit(empty, "A", {"insulation.1.thickness_mm": 0.6})
    found = difference_to(last, prepared(empty, "A", "C").document, {}, empty.snapshot())
    added, removed, changed = found.shown_inputs
    assert (added.after, removed.before) == ("C", "B")
    assert found.names[changed.field].endswith("(mm)")


def test_a_bound_follows_its_unit():
    built = built_of(
        wire(property=[{"group": "構造", "name": "幅", "value": "5以上", "unit": "mm"}])
    )
    figures = key_figures(built, calculate(built), JAPANESE)
    assert "38.7 Ω/km 以下" in [f"{figure.value} {figure.unit}" for figure in figures]
    assert layer_rows(built, JAPANESE)[-1].make_up.main == "5 mm 以上"


def test_a_loops_resistance_keeps_its_words_and_has_no_one_way_figure_beside_it():
    built = built_of(
        wire(spec={"inner_dc_resistance_ohm_per_km": {"max": 80, "condition": "往復"}})
    )
    assert "往復" in [figure.condition for figure in key_figures(built, calculate(built), JAPANESE)]
    assert [(found.verdict, found.calculated) for found in check(built)] == [("unchecked", None)]


def test_calc_says_that_an_insulation_resistance_is_too_rough(empty, cli):
    save_cable(empty, wire())
    save_cable(empty, wire("PE", insulation=[WALL | {"material": "PE"}]))
    assert "poorest grade" in cli("calc", "W-1").stdout
    assert "poorest grade" not in cli("calc", "PE").stdout


@pytest.mark.parametrize("stated_only", [True, False])
def test_a_rope_and_a_list_of_colours_are_printed_as_the_trade_writes_them(stated_only):
    rope = STRANDS | {"strands": 252, "bunches": 7, "strand_diameter_mm": 0.08}
    built = built_of(wire(conductor=rope, insulation=[WALL | {"colour": "灰、黒"}]))
    english = Wording(load_style(Company(), language="en"))
    conductor, insulation = layer_rows(built, english, stated_only=stated_only)
    assert (conductor.make_up.main, insulation.material.main) == ("7/36/0.08", "PVC (Grey, Black)")
    assert in_both_languages("Grey, Black")[0] == "灰、黒"


def test_the_editor_says_why_a_limit_has_no_figure_beside_it():
    built = built_of(wire(spec={"insulation_resistance_megohm_km": {"min": 5}}))
    groups = figure_groups(built, calculate(built), [], JAPANESE)
    rows = [(row.name, row.calculated, row.specified) for group in groups for row in group.rows]
    assert ("絶縁抵抗", "推定不可", "5 以上") in rows


def test_a_least_coverage_is_a_bound_and_flattens_no_braid():
    braid = {
        "kind": "braid",
        "material": "copper",
        "wire_diameter_mm": 0.14,
        "carriers": 24,
        "ends": 7,
    }
    bare, bounded = (
        built_of(cable_data(shield=[braid | more])).shields[0].shape
        for more in ({}, {"coverage_percent": "80以上"})
    )
    assert bounded == bare and bare.coverage > 0.9


@pytest.mark.parametrize(
    ("bunches", "each", "jis_mm"), [(7, 20, 7.0), (7, 34, 9.1), (19, 16, 10.4)]
)
def test_a_rope_is_as_thick_as_jis_c_3316_gives(bunches, each, jis_mm):
    rope = STRANDS | {"strands": bunches * each, "bunches": bunches, "strand_diameter_mm": 0.45}
    assert built_of(wire(conductor=rope)).conductor.diameter_mm == pytest.approx(jis_mm, rel=0.02)


def test_a_rope_of_two_bunches_needs_no_diameter():
    assert built_of(wire(conductor=STRANDS | {"bunches": 2})).conductor.strands == 20


@pytest.mark.parametrize(
    ("wall", "diameter_mm", "is_doubted"),
    [("0.8", 3.4, False), ("0.8", 3.6, False), ("0.8", 4.3, True), ("0.8以上", 4.3, False)],
)
def test_a_diameter_far_over_its_wall_is_doubted(catalogue, wall, diameter_mm, is_doubted):
    sizes = {"thickness_mm": read_figure(wall), "diameter_mm": diameter_mm}
    conductor = {"material": "copper", "diameter_mm": 1.8}
    core = {"material": "PE", "diameter_mm": 1.8}
    jacketed = wire("W-2", insulation=[core], jacket=WALL | sizes)
    for data in (wire(conductor=conductor, insulation=[WALL | sizes]), jacketed):
        save_cable(catalogue, data)
        shown = issue_contract(catalogue, [data["part_number"]], "堺工業", preview=True)
        assert any("which makes 3.4 mm" in warning for warning in shown.warnings) == is_doubted


def test_a_test_voltage_in_the_headline_keeps_its_condition():
    built = built_of(wire(spec={"withstand_voltage_v": {"nominal": 2000, "condition": "AC 1分間"}}))
    (voltage,) = (own for own in key_figures(built, calculate(built), JAPANESE) if own.unit == "V")
    assert (voltage.condition, voltage.basis.main) == ("AC 1分間", "規格値")


@pytest.mark.parametrize("condition", [None, "DC, 23 °C"])
def test_a_condition_that_nobody_typed_is_remarked(catalogue, condition):
    limit = {"max": 38.7, "condition": condition}
    save_cable(catalogue, wire(spec={"inner_dc_resistance_ohm_per_km": limit}))
    warnings = issue_contract(catalogue, ["W-1"], "堺工業", preview=True).warnings
    assert any("resistance (DC, 20 °C)" in warning for warning in warnings) == (not condition)
