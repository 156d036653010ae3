"""A maker's own list of wires and multi-core cables."""

from pathlib import Path

import pytest

from cablespec.operations.workbooks.import_preview import preview_import
from cablespec.support.decoding import Upload
from tests.tables import as_csv, as_xlsx, new_cable, rows_of

CORES = {
    "品番": "M-1",
    "導体": "軟銅線",
    "導体構成": "20/0.18",
    "絶縁体": "ビニル",
    "絶縁体厚さ": "0.5",
}


def listed(cells):
    row = {header: text for header, text in (CORES | cells).items() if text is not None}
    return as_csv([list(row), list(row.values())])


def test_a_list_with_banded_headers_holds_every_kind(blank):
    rows = rows_of("""
品番 | 種別 | 心数 | 導体 | | | 絶縁体 | | 識別色 | 遮蔽 | シース | | 仕上外径
| | | 材質 | 公称断面積 (mm²) | 構成 (本/mm) | 材質 | 厚さ | | | 材質 | 厚さ |
VC-3 | 多心 | 3 | 軟銅線 | 0.5 | 20/0.18 | ビニル | 0.5 | 黒・白・赤 | - | 黒色ビニル | 1.0 | 約6.2
TP-2 | 対より | 2P | TA | 0.2sq | 7/0.2 | PE | 0.3 | 青×白、橙×白 | 軟銅線編組 | PVC | 0.8 |
KV-1 | 電線 | 1 | 軟銅線 | 1.25 | 50/0.18 | ビニル | 0.8 | 赤 | - | | |
X-1 | その他
""")
    merges = ["A1:A2", "B1:B2", "C1:C2", "D1:F1", "G1:H1", "I1:I2", "J1:J2", "K1:L1", "M1:M2"]
    cables = blank.changes(as_xlsx(rows, merges))
    assert [cable["kind"] for cable in cables.values()] == ["multicore"] * 2 + ["wire", "other"]
    assert cables["VC-3"]["element.1.colours"] == ["黒", "白", "赤"]
    assert cables["VC-3"]["element.1.conductor.area_mm2"] == 0.5
    assert cables["VC-3"]["element.1.insulation.1.material"] == "PVC"
    assert (cables["TP-2"]["element.1.form"], cables["TP-2"]["element.1.count"]) == ("pair", 2)
    assert cables["TP-2"]["element.1.colours"] == ["青/白", "橙/白"]
    assert cables["TP-2"]["shield.1.kind"] == "braid"
    assert cables["KV-1"]["conductor.strands"] == 50
    assert cables["KV-1"]["insulation.1.colour"] == "赤"


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({"心数": "12C"}, {"element.1.form": "single", "element.1.count": 12}),
        ({"線心数": "4", "種別": "カッド"}, {"element.1.form": "quad", "element.1.count": 1}),
        ({"対数": "２", "心数": "4"}, {"element.1.form": "pair", "element.1.count": 2}),
        ({"心数": "2", "構造 識別色": "黒 白"}, {"element.1.colours": ["黒", "白"]}),
        ({"心数": "1"}, {"kind": "wire", "conductor.strands": 20}),
        ({"対数": "2", "各対遮蔽": "アルミ箔"}, {"element.1.shield.1.kind": "foil"}),
        (
            {"対数": "2", "各対シールド": "アルミ箔+軟銅線編組"},
            {"element.1.shield.2.kind": "braid"},
        ),
        ({"対数": "2", "対よりピッチ": "40mm"}, {"element.1.lay_mm": 40}),
        ({"心数": "3", "押え巻": "紙", "集合ピッチ": "90"}, {"assembly.binder.material": "paper"}),
        ({"心数": "3", "導体サイズ (sq)": "0.5"}, {"element.1.conductor.area_mm2": 0.5}),
        (
            {"心数": "3", "導体構成": "AWG24", "導体 本数": "7"},
            {"element.1.conductor.awg": 24, "element.1.conductor.strands": 7},
        ),
        (
            {"対数": "1", "線心1 特性インピーダンス": "110±10"},
            {"element.1.spec.impedance_ohm.max": 120},
        ),
        (
            {
                "心数": "2",
                "線心2 導体": "TA",
                "線心2 導体構成": "7/0.2",
                "線心2 絶縁体": "PE",
                "線心2 絶縁体 外径": "1.2±0.1",
            },
            {
                "element.1.count": 2,
                "element.2.conductor.material": "tinned-copper",
                "element.2.insulation.1.tolerance_mm": 0.1,
            },
        ),
        ({"導体": None, "element.1.conductor.material": "TA"}, {"kind": "multicore"}),
    ],
)
def test_the_trades_headers(blank, cells, expected):
    assert blank.cable(listed(cells)).items() >= expected.items()


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"心数": "3", "種別": "対より"}, "cell F2, cores: 3 cores do not fit"),
        ({"心数": "6", "対数": "2"}, "2 pairs are not 6 cores"),
        ({"心数": "2.5"}, "is not a count"),
        ({"心数": "3", "種別": "その他"}, "has no count"),
        ({"心数": "3", "識別色": "黒, 白"}, "cell G2, element.1.colours: names 2 of 3"),
        ({"心数": "3", "絶縁体厚さ": ""}, "set the kind to other"),
        ({"心数": "3", "導体": "軟鋼線"}, "cell B2, element.1.conductor.material"),
        ({"種別": "その他"}, "cell B2, conductor: does not apply"),
        ({}, "set the kind to wire"),
        ({"心数": "3", "絶縁体": "発泡PE", "静電容量": "60"}, "is foamed; give"),
        ({"対数": "1", "絶縁体": "発泡PE", "波長短縮率": "0.8"}, "is foamed; give"),
        ({"心数": "3", "線心1 導体": "TA"}, "keep one"),
    ],
)
def test_what_is_refused(blank, cells, words):
    assert words in blank.refusal(listed(cells))


def test_a_pairs_foam_is_worked_out_from_its_capacitance(blank):
    cable = blank.cable(listed({"対数": "1", "絶縁体": "発泡PE", "静電容量": "30"}))
    assert 0.7 < cable["element.1.insulation.1.velocity_factor"] < 0.95


def test_an_outer_conductor_over_several_cores_is_pointed_out(blank):
    blank.cable(listed({"心数": "3", "外部導体": "軟銅線編組"}))
    assert "the shield over all the cores" in blank.warnings


def test_the_preview_speaks_of_no_inner_or_outer_conductor(empty):
    file = Upload("a.csv", Path(listed({"対数": "2", "シールド": "軟銅線編組"})).read_bytes())
    shown = {column.theirs: column.ours for column in preview_import(empty, file, [], "ja").columns}
    assert (shown["導体"], shown["シールド"]) == ("導体 材質", "遮蔽1 材質")


def test_a_coaxial_table_is_read_as_ever_whatever_else_it_lists(blank):
    others = {
        "種別": "高周波用",
        "心数": "1",
        "識別色": "黒",
        "介在": "有",
        "種類": "A",
        "色": "黒",
        "図": "1",
    }
    assert blank.cable(as_csv(new_cable(others)), ignore_unknown=True) == blank.cable(
        as_csv(new_cable({}))
    )
