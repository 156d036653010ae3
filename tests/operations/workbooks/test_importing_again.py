"""A maker's list in inches and feet, and what a second import of it does."""

from pathlib import Path

import pytest

from cablespec import Upload, import_files
from cablespec.model.changes import flatten
from cablespec.operations.workbooks.import_preview import confirm_import, preview_import
from tests.tables import as_csv, rows_of

LIST = """
品番|ケーブル種別|心数|導体|導体 構成|絶縁体|絶縁体 外径 (in)|シールド|シース|仕上外径 (in)|\
導体抵抗 (Ω/1000ft)|概算質量 (lb/1000ft)
W||1|軟銅|30/0.18|PVC|0.106|||0.106||
M||2|軟銅|41/40 AWG|PE|0.0560|Unshielded|PVC|0.274|16.6 max|40
C||1|軟銅|1/0.5|PE|0.122|軟銅編組|PVC|0.274|16.6 min|40
O|その他||||||||||
"""


@pytest.fixture
def table(empty):
    return as_csv(rows_of(LIST))


def in_the_app(catalogue, name):
    upload = Upload(name, Path(name).read_bytes())
    preview = preview_import(catalogue, upload, [], "ja", as_in_app=True)
    options = {"overwrite": False, "good_rows": False, "as_in_app": True}
    return confirm_import(catalogue, upload, preview.matches, preview.basis, **options)


def stored(catalogue, part):
    return flatten(catalogue.snapshot().cable(part).to_data())


def test_a_second_import_changes_no_kind(empty, table):
    assert in_the_app(empty, table).count("added") == 4
    assert in_the_app(empty, table).count("unchanged") == 4
    assert import_files(empty, [table]).count("unchanged") == 4


def test_the_app_rounds_conversions_and_limits_outwards(empty, table):
    in_the_app(empty, table)
    cord, coax = stored(empty, "M"), stored(empty, "C")
    assert cord["element.1.conductor.strand_diameter_mm"] == 0.0799
    assert cord["element.1.insulation.1.diameter_mm"] == 1.42
    assert cord["jacket.diameter_mm"] == coax["jacket.diameter_mm"] == 6.96
    # 16.6 / 0.3048 is 54.462, and 40 lb/1000ft is 59.527 kg/km.
    assert {54.5, 59.5} <= set(cord.values())
    assert {54.4, 59.5} <= set(coax.values())


def test_a_converted_size_keeps_the_decimals_of_its_tolerance(empty):
    rows = rows_of(
        LIST.replace("0.122|軟銅編組|PVC|0.274", "0.1220±0.001|軟銅編組|PVC|0.680±0.010")
    )
    in_the_app(empty, as_csv(rows))
    coax = stored(empty, "C")
    assert (coax["jacket.diameter_mm"], coax["jacket.tolerance_mm"]) == (17.272, 0.254)
    assert coax["insulation.1.diameter_mm"] == 3.0988


def test_the_command_keeps_five_digits_of_a_coax_and_the_app_leaves_them(empty, table):
    report = import_files(empty, [table])
    assert sum("five digits" in warning for warning in report.warnings) == 1
    assert stored(empty, "C")["jacket.diameter_mm"] == 6.9596
    assert stored(empty, "M")["jacket.diameter_mm"] == 6.96
    assert in_the_app(empty, table).count("unchanged") == 4


def test_american_headers_are_guessed_and_solid_is_read(empty):
    header = "Part No.|Kind|Conductor material|Conductor diameter|Stranding|AWG|Insulation|"
    header += "Nom. OD (in)|Temp Rating"
    text = f"{header}\nW|wire|copper|0.64|Solid|22|PVC|0.062|80 max".replace("|", ",")
    upload = Upload("a.csv", text.encode())
    asked = preview_import(empty, upload, [], "en")
    preview = preview_import(empty, upload, asked.matches, "en")
    assert preview.problems == []
    wire = flatten(preview.report.records[-1].after)
    assert wire["insulation.1.diameter_mm"] == 1.57
    assert wire["conductor.awg"] == 22
    assert wire["spec.temperature_c.max"] == 80


def test_in_the_app_a_list_with_no_column_for_a_shield_is_of_wires(empty):
    rows = (
        "品番|導体|導体サイズ|導体構成|絶縁体|仕上外径|シース色\nIV-2|軟銅|2sq|7/0.6|PVC|3.4±0.2|赤"
    )
    (warning,) = in_the_app(empty, as_csv(rows_of(rows))).warnings
    wire = stored(empty, "IV-2")
    assert (wire["kind"], wire["insulation.1.diameter_mm"]) == ("wire", 3.4) and "wires" in warning


def test_a_bare_figure_says_that_the_old_tolerance_stays(catalogue):
    rows = rows_of("品番|仕上外径|特性インピーダンス\n5D-2V|7.5|51")
    warnings = in_the_app(catalogue, as_csv(rows)).warnings
    assert sum("stay as they were" in warning for warning in warnings) == 2
    assert in_the_app(catalogue, as_csv(rows)).warnings == []
