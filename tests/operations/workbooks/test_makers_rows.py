"""A maker's own rows of wires and multi-core cables, from the import to the check before issue."""

from pathlib import Path

import openpyxl
import pytest

from cablespec import Upload, export_files, import_files, issue_contract
from cablespec.exchange.tables.header_guesses import guess
from cablespec.operations.documents.datasheet_check import doubts_of_datasheets
from cablespec.operations.documents.omissions import omissions
from cablespec.operations.documents.proofreading import printed_of
from cablespec.operations.documents.provenance import unconfirmed
from cablespec.operations.workbooks.import_preview import confirm_import, preview_import
from cablespec.operations.workbooks.map_offer import UnmatchedWordsError
from cablespec.support.problems import InputError

CORES = {"導体": "軟銅線", "導体構成": "20/0.18", "絶縁体": "ビニル", "絶縁体厚さ": "0.5"}
OUTSIDE = {"シース": "灰色ビニル", "シース厚さ": "1.0", "導体抵抗(Ω/km)": "37.8以下"}


def imported(catalogue, name, cells, **options):
    row = {"品番": name} | cells
    Path("list.csv").write_text(f"{','.join(row)}\n{','.join(row.values())}\n", encoding="utf-8")
    import_files(catalogue, ["list.csv"], **options)
    return catalogue.snapshot().construction(name).cable


def test_a_whole_row_replaces_an_untouched_example(every_kind):
    cells = {"心数": "12", "耐電圧": "AC1000V 1分間"} | CORES | OUTSIDE
    cable = imported(every_kind, "MVVS-12C", cells)
    assert (cable.assembly, cable.shield, cable.notes) == (None, (), None)
    (withstand,) = cable.spec["withstand_voltage_v"]
    assert (withstand.nominal, withstand.min) == (1000, None)
    assert withstand.condition.japanese == "AC 1分間"
    assert unconfirmed(every_kind, cable) == []


def test_a_partial_row_leaves_findings_on_just_what_it_did_not_type(every_kind):
    cable = imported(every_kind, "MVVS-12C", OUTSIDE)
    keys = {finding.key for finding in unconfirmed(every_kind, cable)}
    assert {"assembly.lay_mm", "assembly.binder.material", "shield.1.coverage_percent"} <= keys
    assert not [key for key in keys if key.startswith(("jacket", "spec.inner"))]


@pytest.mark.parametrize("header", ["識別色", "絶縁体色", "シース色"])
def test_a_wire_has_its_colour_and_ratings(empty, header):
    cells = {"心数": "1", header: "赤", "定格電圧(kV)": "0.6", "許容電流(A)": "7"} | CORES
    imported(empty, "W", cells)
    cable = imported(empty, "W", {"定格電圧": "300V"})
    assert cable.insulation[0].colour.japanese == "赤"
    rows = [(row.name.english, row.value.english, row.unit.english) for row in cable.properties]
    assert rows == [("Rated voltage", "300", "V"), ("Allowable current", "7", "A")]


def test_ratings_are_skipped_with_other_unknown_columns(empty):
    cells = {"心数": "2", "定格電圧": "60V", "絶縁体色": "黒、白"} | CORES
    cable = imported(empty, "M", cells, ignore_unknown=True)
    assert (cable.properties, cable.element[0].colours) == ((), ("黒", "白"))


def test_the_warning_of_a_skipped_rating_names_a_header_that_is_read(empty):
    imported(empty, "M", {"心数": "2"} | CORES)
    Path("rated.csv").write_text("品番,定格電圧\nM,60V\n", encoding="utf-8")
    (warning,) = import_files(empty, ["rated.csv"], ignore_unknown=True).warnings
    assert "定格電圧 Rated voltage" in warning.in_language("en")
    cable = imported(empty, "M", {"定格電圧 Rated voltage": "60V"}, ignore_unknown=True)
    assert cable.properties[0].value.english == "60"


def test_a_bare_conductor_resistance_is_said_to_be_no_limit(empty):
    imported(empty, "M", {"心数": "2"} | CORES)
    Path("bare.csv").write_text("品番,導体抵抗(Ω/km)\nM,37.8\n", encoding="utf-8")
    (warning,) = import_files(empty, ["bare.csv"]).warnings
    assert "stored as the nominal value" in warning.in_language("en")


def test_a_contract_of_bare_parts_is_incomplete(catalogue):
    cells = {"心数": "2", "使用品番": "3C-2V", "シース": "ビニル", "シース厚さ": "1"}
    imported(catalogue, "CX", cells)
    built = catalogue.snapshot().construction("CX")
    limits, diameter = omissions(built, printed_of(built)[0], (), prints_figures=False)
    assert "3C-2V (" in limits.message
    assert "impedance" in limits.message
    assert diameter.key == "jacket.diameter_mm"


def test_the_blank_form_asks_for_a_make_up_and_a_rated_voltage(empty):
    export_files(empty.snapshot(), "form.xlsx")
    workbook = openpyxl.load_workbook("form.xlsx")
    sheet = workbook.worksheets[1]
    cells = {
        "品番 *": "W",
        "心数": 1,
        "導体 材質 *": "軟銅線",
        "導体構成 *": "30/0.18",
        "定格電圧": 600,
    }
    cells |= {"絶縁体1 材質 *": "ビニル", "絶縁体1 厚さ *": 0.8}
    sheet.append([cells.get(header.value.partition("\n")[0]) for header in sheet[1]])
    workbook.save("form.xlsx")
    import_files(empty, ["form.xlsx"], ignore_unknown=True)
    cable = empty.snapshot().construction("W").cable
    assert (cable.conductor.strands, cable.properties[0].value.english) == (30, "600")


def test_a_jacket_far_too_large_is_doubted_on_import_and_at_issue(catalogue):
    imported(catalogue, "M", {"心数": "2"} | CORES | OUTSIDE)
    Path("slip.csv").write_text("品番,仕上外径\nM,64\n", encoding="utf-8")
    (doubt,) = import_files(catalogue, ["slip.csv"]).warnings
    warnings = issue_contract(catalogue, ["M"], "見本商事", language="ja").warnings
    assert doubt.in_language("ja") in [warning.in_language("ja") for warning in warnings]


def test_a_column_of_kinds_is_guessed_by_its_cells(empty):
    Path("list.csv").write_text("品番,種類\nA,同軸\nB,多心\nC,コネクタ\n", encoding="utf-8")
    with pytest.raises(UnmatchedWordsError) as refusal:
        import_files(empty, ["list.csv"])
    assert [(word.word, word.guess) for word in refusal.value.words] == [("種類", "ケーブル種別")]


def test_a_problem_of_a_multicore_row_has_no_coaxial_words(empty):
    with pytest.raises(InputError) as refusal:
        imported(empty, "M-1", {"心数": "3", "遮へい": "アルミテープ＋編組"} | CORES)
    assert "遮蔽2 材質" in refusal.value.message.in_language("ja")


def test_a_coaxial_example_is_replaced_in_the_app_and_warned_of_by_the_command(catalogue, cli):
    table = "品番,内部導体,内部導体径,絶縁体,絶縁体外径,外部導体\n"
    table += "RG-174/U,軟銅,0.48,PE,1.5,軟銅線編組\n"
    Path("a.csv").write_text(table, encoding="utf-8")
    assert "its sizes and limits stay" in cli("import", "a.csv", "--dry-run").stderr
    upload = Upload("a.csv", table.encode())
    preview = preview_import(catalogue, upload, [], "ja", as_in_app=True)
    options = {"overwrite": False, "good_rows": False, "as_in_app": True}
    confirm_import(catalogue, upload, preview.matches, preview.basis, **options)
    cable = catalogue.snapshot().cable("RG-174/U")
    assert (cable.spec, cable.notes, unconfirmed(catalogue, cable)) == ({}, None, [])


def test_quads_are_counted_as_the_trade_writes_them(empty):
    (element,) = imported(empty, "Q-5", {"対数": "5Q"} | CORES).element
    assert (element.form, element.count) == ("quad", 5)


def test_a_coaxs_plain_foil_is_said_to_print_as_a_laminate(empty, cli):
    table = "品番,内部導体,内部導体径,絶縁体,絶縁体外径,外部導体\nC,軟銅,0.48,PE,1.5,アルミ箔\n"
    Path("a.csv").write_text(table, encoding="utf-8")
    assert "is printed as Aluminium/plastic laminate tape" in cli("import", "a.csv").stderr


def test_a_cell_of_two_materials_gets_no_guess(empty):
    with pytest.raises(UnmatchedWordsError) as refusal:
        imported(empty, "TX", {"対数": "1"} | CORES | {"導体": "銅/コンスタンタン"})
    assert [word.guess for word in refusal.value.words] == [""]


def test_an_others_diameter_and_colour_are_rows_of_its_construction(empty):
    cells = {"種別": "その他", "仕上外径": "5.0±0.20", "シース色": "黒", "シース材質": "PVC"}
    imported(empty, "VT-4", cells)
    rows = imported(empty, "VT-4", cells | {"シース厚さ": "0.50"}).properties
    assert [(row.name.japanese, row.value.english, row.is_of_construction) for row in rows] == [
        ("材質", "PVC", True),
        ("仕上外径", "5.0±0.20", True),
        ("色", "Black", True),
        ("厚さ", "0.50", True),
    ]
    with pytest.raises(InputError, match="is a flat size"):
        imported(empty, "VT-4", cells | {"仕上外径": "4.6×66"})


def test_a_name_beside_an_english_one_is_the_japanese(empty):
    name = imported(empty, "X", {"種別": "その他", "品名": "栓", "品名（英文）": "Plug"}).name
    assert (name.ja, name.en) == ("栓", "Plug")


def test_a_row_with_no_kind_replaces_an_example_wire(every_kind):
    cable = imported(every_kind, "KIV-1.25", CORES)
    assert (cable.kind, cable.spec, cable.notes) == ("wire", {}, None)


@pytest.mark.parametrize("typed", ["120g/個", "200g/本", "85g"])
def test_a_mass_per_piece_is_never_printed_under_kg_per_km(empty, typed):
    with pytest.raises(InputError, match="is not in kg/km; clear it"):
        imported(empty, "X", {"種別": "その他", "概算質量(kg/km)": typed})


def test_a_semi_rigid_coax_ends_in_its_tube_and_a_feeder_is_corrugated(empty):
    core = {"内部導体": "軟銅", "内部導体径": "0.92", "絶縁体": "PTFE", "絶縁体外径": "2.98"}
    cable = imported(empty, "SR", core | {"外部導体": "銅管", "シース": "なし", "仕上外径": "3.58"})
    assert (cable.shield[0].diameter_mm, cable.jacket) == (3.58, None)
    assert imported(empty, "F", core | {"外部導体": "波付銅管"}).shield[0].kind == "corrugated"


def test_a_braid_is_known_by_its_make_up_which_may_stand_beside_its_diameter(empty):
    core = {"内部導体": "軟銅", "内部導体径": "0.8", "絶縁体": "PE", "絶縁体外径": "3.8"}
    braid = {"外部導体": "軟銅線", "外部導体 構成(打/持/mm)": "16/4/0.14", "外部導体 外径": "4.5"}
    (shield,) = imported(empty, "C", core | braid).shield
    assert (shield.kind, shield.carriers, shield.diameter_mm) == ("braid", 16, 4.5)


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("外部導体 構成(打/持/mm)", "8/12/0.1"),
        ("外部導体 構成(持/打/mm)", "12/8/0.1"),
        ("編組構成(持数×打数/素線径)", "12×8/0.1"),
    ],
)
def test_a_braids_counts_are_read_in_the_order_of_its_header(empty, header, cell):
    core = {"内部導体": "軟銅", "内部導体径": "0.8", "絶縁体": "PE", "絶縁体外径": "3.8"}
    Path("map.toml").write_text(
        '[headers]\n"編組構成(持数×打数/素線径)" = "外部導体1 素線径 (mm)"\n', encoding="utf-8"
    )
    cells = core | {"外部導体": "軟銅線編組", header: cell}
    (shield,) = imported(empty, "C", cells, map_file="map.toml").shield
    assert (shield.carriers, shield.ends) == (8, 12)


@pytest.mark.parametrize(("kind", "count"), [("多心", 1), ("2心平行", 0)])
def test_a_flat_cable_that_would_be_drawn_round_is_held_back(empty, kind, count):
    imported(empty, "VVF 1.6-2C", {"種別": kind, "心数": "2"} | CORES | OUTSIDE)
    doubts = doubts_of_datasheets(empty, empty, ["VVF 1.6-2C"], "ja")
    assert sum("as a round cable" in doubt for doubt in doubts) == count


def test_a_braids_cell_may_hold_its_coverage_and_another_its_make_up(empty):
    braid = {"シールド": "すずめっき軟銅線編組 85%以上", "編組構成": "16/5/0.10"}
    (shield,) = imported(
        empty, "S", {"心数": "2"} | CORES | braid | {"導体構成": "7/0.1", "絶縁体厚さ": "0.3"}
    ).shield
    assert (shield.material, shield.kind, shield.ends) == ("tinned-copper", "braid", 5)
    assert shield.stated("coverage_percent").text == "≥85"


def test_a_matched_shield_keeps_its_kind_and_never_loses_that_it_is_of_each_pair(empty):
    words = '[materials]\n"特殊線編組" = "copper"\n"各対アルミ箔" = "aluminium"\n'
    Path("map.toml").write_text(words, encoding="utf-8")
    pairs = {"対数": "2"} | CORES
    cable = imported(empty, "A", pairs | {"シールド": "特殊線編組"}, map_file="map.toml")
    assert cable.shield[0].kind == "braid"
    with pytest.raises(InputError, match="is a shield of each pair"):
        imported(empty, "B", pairs | {"シールド": "各対アルミ箔"}, map_file="map.toml")


def test_a_capacitance_to_the_shield_is_not_guessed_to_be_the_mutual_one():
    assert guess("静電容量 心-シールド間(pF/m)", "cable") is None
