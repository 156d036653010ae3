"""Tables as makers lay them out: stacked headers, cables in columns, notes, several to a sheet."""

from itertools import zip_longest

import pytest
from openpyxl.utils import get_column_letter, range_boundaries

from tests.tables import as_csv, as_xlsx, new_cable, rows_of

LOSS = "spec.attenuation_db_per_km"
MAXIMA = {"5D-2V": {f"{LOSS}.max@30": 54, f"{LOSS}.max@200": 145}}
BOTH = {
    "5D-2V": {f"{LOSS}.nominal@30": 46, f"{LOSS}.nominal@200": 126} | MAXIMA["5D-2V"],
}
SIZES = {"5D-2V": {"jacket.diameter_mm": 7.4}, "3D-2V": {"jacket.diameter_mm": 5.9}}

STACKED = {
    "band": ("品番|最大値|\n|減衰量 30MHz|減衰量 200MHz\n5D-2V|54|145", ["A1:A2", "B1:C1"], MAXIMA),
    "band over the header": (
        "|最大値|\n品番|減衰量 30MHz|減衰量 200MHz\n5D-2V|54|145",
        ["B1:C1"],
        MAXIMA,
    ),
    "title as band": ("最大減衰量一覧||\n品番|30MHz|200MHz\n5D-2V|54|145", ["A1:C1"], MAXIMA),
    "bounds under frequencies": (
        "品番|減衰量 (dB/km)|||\n|30MHz||200MHz|\n|標準|最大|標準|最大\n5D-2V|46|54|126|145",
        ["A1:A3", "B1:E1", "B2:C2", "D2:E2"],
        BOTH,
    ),
    "frequencies under bounds": (
        "Part no.|Attenuation, dB/100 m|||\n|Typ.||Max.|\n|30 MHz|0.2 GHz|30 MHz|0.2 GHz\n"
        "5D-2V|4.6|12.6|5.4|14.5",
        ["A1:A3", "B1:E1", "B2:C2", "D2:E2"],
        BOTH,
    ),
    "bare frequencies": (
        "品番|最大減衰量 dB/km|\n|周波数 (MHz)|\n|30|200\n5D-2V|54|145",
        ["A1:A3", "B1:C1", "B2:C2"],
        MAXIMA,
    ),
    "frequencies with a label": (
        "品番|最大減衰量|\n周波数(MHz)|30|200\n5D-2V|54|145",
        ["B1:C1"],
        MAXIMA,
    ),
    "units row": (
        "品番|最大減衰量 30MHz|最大減衰量 200MHz\n単位|dB/100m|dB/m\n5D-2V|5.4|0.145",
        [],
        MAXIMA,
    ),
    "merged unit": (
        "品番|最大減衰量 30MHz|最大減衰量 200MHz\n-|(dB/100m)|\n5D-2V|5.4|14.5",
        ["B2:C2"],
        MAXIMA,
    ),
    "two languages": (
        "品番|最大減衰量 30MHz|最大減衰量 200MHz\n"
        "Part number|Max. attenuation 30 MHz|Max. attenuation 200 MHz\n5D-2V|54|145",
        [],
        MAXIMA,
    ),
    "layers": (
        "品番|構造||||電気特性\n|絶縁体||シース||特性インピーダンス\n|外径|許容差|材質|仕上外径|最大\n"
        "|mm|mm||mm|Ω\n5D-2V|4.9|±0.2|PE|7.4|53",
        ["A1:A4", "B1:E1", "B2:C2", "D2:E2"],
        {
            "5D-2V": {
                "insulation.1.diameter_mm": 4.9,
                "insulation.1.tolerance_mm": 0.2,
                "jacket.material": "PE",
                "jacket.diameter_mm": 7.4,
                "spec.impedance_ohm.max": 53,
            }
        },
    ),
    "a band that ends": (
        "|絶縁体||\n品番|材質|外径|仕上外径\n5D-2V|PE|4.9|7.4",
        ["B1:C1"],
        {"5D-2V": {"insulation.1.diameter_mm": 4.9, "jacket.diameter_mm": 7.4}},
    ),
    "unit over the table": (
        "||単位：dB/100m\n品番|最大減衰量 30MHz|最大減衰量 200MHz\n5D-2V|5.4|14.5",
        [],
        MAXIMA,
    ),
    "numbered rows": ("No.|品番|仕上外径\n1|5D-2V|7.4\n2|3D-2V|5.9", [], SIZES),
}


def turned(cells):
    left, top, right, bottom = range_boundaries(cells)
    return f"{get_column_letter(top)}{left}:{get_column_letter(bottom)}{right}"


@pytest.mark.parametrize("name", STACKED)
def test_stacked_headers_read_alike_in_each_format_and_direction(trial, name):
    text, merges, expected = STACKED[name]
    rows = rows_of(text)
    columns = list(zip_longest(*rows, fillvalue=""))
    assert trial.changes(as_xlsx(rows, merges)) == expected
    assert trial.warnings == ""
    assert trial.changes(as_csv(rows)) == expected
    assert trial.changes(as_xlsx(columns, map(turned, merges))) == expected
    assert trial.changes(as_csv(columns)) == expected


def test_cables_in_columns_under_a_corner_cell(trial):
    rows = rows_of(
        """
同軸ケーブル仕様
項目||単位|5D-2V|3D-2V
構造||||
シース|外径|mm|7.4|5.9
|材質||ビニル|ビニル
※ 数値は標準値です。
"""
    )
    assert trial.changes(as_xlsx(rows, ["A2:B2", "A4:A5"])) == SIZES
    assert "標準値" in trial.warnings
    rows[3][4] = "太い"
    assert "column E (3D-2V), cell E4, jacket.diameter_mm" in trial.refusal(as_csv(rows))


def test_several_tables_each_have_their_own_header(trial):
    rows = rows_of(
        """
50Ω系
品番|最大減衰量 200MHz
5D-2V|145
3D-2V|250

75Ω系
|最大減衰量 (dB/100m)||
|200MHz|770MHz|品番
|15|33|5C-2V
"""
    )
    for file in (as_csv(rows), as_xlsx(rows, ["B7:C7"])):
        assert trial.changes(file) == {
            "5D-2V": {f"{LOSS}.max@200": 145},
            "3D-2V": {f"{LOSS}.max@200": 250},
            "5C-2V": {f"{LOSS}.max@200": 150, f"{LOSS}.max@770": 330},
        }
        assert trial.warnings == ""


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("品番|仕上外径\n5D-2V|7.4\n3D-2V|5.9\n\n※ 数値は標準値です。", "row 5: taken for a note"),
        ("品番|仕上外径\n5D-2V|7.4\n3D-2V|5.9\n注1)|外径は参考", "row 4: taken for a note"),
        ("品番|仕上外径\n5D-2V|7.4\n3D-2V|5.9\nAll values are typical ones", "row 4: taken for"),
        ("品番|仕上外径\n5D-2V|7.4||要確認\n3D-2V|5.9", "cell D2: taken for a note"),
        ("品番|仕上外径|※改訂中\n5D-2V|7.4\n3D-2V|5.9", "cell C1: taken for a note"),
        ("品番|仕上外径\n5D-2V|7.4\n細径品|\n3D-2V|5.9", "row 3 (細径品): taken for a heading"),
        ("種別|太さ\n8D-2V|11\n\n品番|仕上外径\n5D-2V|7.4\n3D-2V|5.9", "row 1, row 2: taken for"),
        ("型番|各種\n適用規格|JIS C 3501\n品番|仕上外径\n5D-2V|7.4\n3D-2V|5.9", "row 1, row 2:"),
        ("品番|見た目\n|仕上外径\n5D-2V|7.4\n3D-2V|5.9", 'without the band "見た目"'),
    ],
)
def test_what_is_not_read_is_named(trial, text, warning):
    for save in (as_csv, as_xlsx):
        assert trial.changes(save(rows_of(text))) == SIZES
        assert warning in trial.warnings


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("品番|実測値|\n|減衰量 30MHz|減衰量 200MHz\n5D-2V|54|145", '"実測値 減衰量 200MHz"'),
        ("品番|最大値\n|仕上外径\n5D-2V|7.4", 'unknown column "最大値 仕上外径"'),
        ("品番|外部導体|\n|材質|色\n5D-2V|TA|黒", 'unknown column "外部導体 色"'),
        ("品番|減衰量 30MHz\n5D-2V|5.4\n※減衰量はdB/100mです。", "may give the unit of"),
        ("品番|仕上外径\n|7.4\n3D-2V|5.9", "row 2, cell A2, part_number: is missing"),
        ("品番|周波数 (MHz)|仕上外径\n|10|7.4", "part_number: is missing"),
        ("品番|太さ\n8D-2V|11\n\n品番|仕上外径\n5D-2V|7.4", 'unknown column "太さ"'),
        ("品番|仕上外径\n5D-2V|7.4\n\n記号|外径\n3D-2V|5.9", "row 4"),
        ("品番|仕上外径||品番|仕上外径\n5D-2V|7.4||3D-2V|5.9", "stands twice"),
    ],
)
def test_a_layout_that_could_mislead_is_refused(trial, text, cause):
    assert cause in trial.refusal(as_csv(rows_of(text)))


def test_a_lone_part_number_still_clears_its_cells(trial):
    assert trial.changes(as_csv(rows_of("品番|シリーズ\n5D-2V|"))) == {"5D-2V": {"family": None}}


def test_cells_merged_across(blank):
    cells = {"インピーダンス 最小": "50±2", "インピーダンス 標準": "", "インピーダンス 最大": ""}
    cable = blank.cable(as_xlsx(new_cable(cells), ["J2:L2"]))
    assert [cable[f"spec.impedance_ohm.{it}"] for it in ("min", "nominal", "max")] == [48, 50, 52]
    bare = new_cable(cells | {"インピーダンス 最小": "50"})
    assert "merged over several bounds" in blank.refusal(as_xlsx(bare, ["J2:L2"]))
    losses = new_cable({"最大減衰量 1MHz": "9", "最大減衰量 2MHz": ""})
    assert blank.cable(as_xlsx(losses, ["J2:K2"]))[f"{LOSS}.max@2"] == 9


def test_a_sheet_of_small_squares(trial):
    rows = rows_of("品番||仕上外径|\n|||\n5D-2V||7.4|±0.3\n|||\n5.9の品\n3D-2V||5.9|")
    merges = ["A1:B2", "C1:D2", "A3:B4", "C3:C4", "D3:D4", "A5:D5", "A6:B6", "C6:D6"]
    changes = trial.changes(as_xlsx(rows, merges))
    assert changes["5D-2V"] == {"jacket.diameter_mm": 7.4, "jacket.tolerance_mm": 0.3}
    assert changes["3D-2V"] == SIZES["3D-2V"]
    assert "row 5: taken for a note" in trial.warnings
