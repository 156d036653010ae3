"""The construction table and the names of quantities, for the kinds that are not coaxial."""

import pytest

from cablespec.model.company import Company
from cablespec.sheets.style import load_style
from cablespec.sheets.views.elements import cable_name, element_titles
from cablespec.sheets.views.layers import layer_rows
from cablespec.sheets.views.properties import characteristic_tables
from cablespec.sheets.views.wording import Wording
from tests.kinds import CORE, EVERY_KIND, built_of, element, multicore

JAPANESE = Wording(load_style(Company(), language="ja"))
JACKET = {"material": "PVC", "thickness_mm": 0.5}
BRAID = {"kind": "braid", "material": "copper"}


def table(construction, **options):
    rows = layer_rows(construction, JAPANESE, **options)
    return [(row.name.main, row.make_up.main, row.diameter) for row in rows]


def test_a_laid_up_cable_has_the_trades_rows():
    cores = element(count=7, colours=list("黒白赤緑黄茶青"))
    cores["conductor"]["area_mm2"] = 0.2
    assembly = {"lay_mm": 60, "filler": "PP", "binder": {"material": "PET", "thickness_mm": 0.05}}
    shield = [BRAID | {"wire_diameter_mm": 0.1}]
    assert table(multicore(cores, assembly=assembly, shield=shield, jacket=JACKET)) == [
        ("導体", "公称断面積0.2 mm² 1/0.5", "0.5"),
        ("絶縁体", "厚さ0.25", "約1.0"),
        ("線心識別", "識別表による", "–"),
        ("より合わせ", "7心 ピッチ60", "約3.0"),
        ("介在", "–", "–"),
        ("押え巻", "厚さ0.05", "約3.1"),
        ("遮蔽（編組）", "素線径0.1", "約3.6"),
        ("シース", "厚さ0.5", "約4.6"),
    ]


@pytest.mark.parametrize(
    ("sizes", "printed"),
    [({"strands": 7, "strand_diameter_mm": 0.2}, "7/0.2 (24 AWG)"), ({}, "24 AWG")],
)
def test_a_conductors_gauge_cannot_be_read_as_its_strands(sizes, printed):
    cores = element(conductor={"material": "copper", "awg": 24, **sizes})
    english = Wording(load_style(Company(), language="en"))
    for wording in (JAPANESE, english):
        assert layer_rows(multicore(cores, jacket=JACKET), wording)[0].make_up.main == printed


@pytest.mark.parametrize(("metal", "printed"), [("copper", "軟銅テープ"), ("Al", "アルミ箔テープ")])
def test_a_foil_is_a_tape_of_its_metal_and_no_film_is_promised(metal, printed):
    built = multicore(shield=[{"kind": "foil", "material": metal}], jacket=JACKET)
    assert layer_rows(built, JAPANESE)[-2].material.main == printed


def test_only_stated_diameters_are_promised():
    pairs = multicore(element(form="pair", count=2), assembly={"diameter_mm": 4}, jacket=JACKET)
    diameters = [row[2] for row in table(pairs, stated_only=True)]
    assert diameters == ["0.5", "–", "–", "4.0", "–"]
    toleranced = multicore(jacket=JACKET | {"tolerance_mm": 0.2})
    assert table(toleranced, stated_only=True)[-1][2] == "± 0.2"


@pytest.mark.parametrize(
    "assumed",
    [
        {"shield": [BRAID]},
        {"assembly": {"binder": {"material": "PET"}}},
        {"element": [element(form="pair", count=2, shield=[BRAID])]},
    ],
)
def test_only_the_overall_diameter_rests_on_an_assumed_size(assumed):
    cable = multicore(jacket=JACKET, **assumed)
    *rows, jacket = table(cable)
    assert float(jacket[2].removeprefix("約")) == pytest.approx(cable.overall_mm, abs=0.05)
    assert table(cable, stated_only=True)[-1][2] == "–"
    assert rows[2] == ("対より", "–", "約2.0")
    assert {row[2] for row in rows[3:]} == {"–"}


def test_a_flat_cable_has_a_height_and_a_width():
    flat = multicore(element(form="twin"), jacket=JACKET)
    assert [row[2] for row in table(flat)] == ["0.5", "約1.0", "約1.0 × 2.0", "約2.0 × 3.0"]
    stated = multicore(element(form="twin"), jacket={"material": "PVC", "diameter_mm": 3.2})
    assert table(stated, stated_only=True)[-1][2] == "幅3.2"


def test_a_coax_prints_a_stated_thickness():
    coax = built_of({"part_number": "C", **CORE, "shield": [BRAID]})
    assert table(coax)[:2] == [("内部導体", "1/0.5", "0.5"), ("絶縁体", "厚さ0.25", "約1.0")]


def test_a_composite_is_grouped_by_element_and_names_its_part():
    composite = multicore({"part": "3C-2V", "without_jacket": True}, element(count=3))
    rows = layer_rows(composite, JAPANESE)
    assert [(row.group and row.group.main, row.name.main) for row in rows] == [
        ("同軸コア 3C-2V（シースなし） × 1", "内部導体"),
        ("同軸コア 3C-2V（シースなし） × 1", "絶縁体"),
        ("同軸コア 3C-2V（シースなし） × 1", "外部導体（編組）"),
        ("絶縁線心 × 3", "導体"),
        ("絶縁線心 × 3", "絶縁体"),
        (None, "より合わせ"),
    ]
    assert rows[-1].make_up.main == "同軸1心＋3心"
    assert cable_name(composite, JAPANESE).main == "複合ケーブル"


def test_like_elements_are_told_apart():
    titles = element_titles(multicore(element(), element()), JAPANESE)
    assert [title.main for title in titles] == ["A: 絶縁線心 × 1", "B: 絶縁線心 × 1"]


def test_construction_rows_stand_in_the_construction_table_alone():
    braid = EVERY_KIND.construction("TBC-5.5")
    assert table(braid)[1:] == [
        ("打数 × 持数", "32 × 15", "–"),
        ("幅 × 厚さ", "約 11 × 1.0 mm", "–"),
    ]
    tables = characteristic_tables(braid, None, JAPANESE)
    assert [row.name.main for each in tables for row in each.rows] == [
        "導体抵抗",
        "概算質量",
        "標準長",
    ]


def test_no_limit_is_lost_between_the_cable_and_its_elements():
    pair = element(form="pair", name="信号", spec={"capacitance_pf_per_m": {"max": 60}})
    power = element(count=2, name="電源", spec={"inner_dc_resistance_ohm_per_km": {"max": 95}})
    spec = {"impedance_ohm": 100, "capacitance_pf_per_m": 50, "withstand_voltage_v": 500}
    tables = characteristic_tables(multicore(pair, power, spec=spec), None, JAPANESE)
    assert {
        each.title.main: [(row.name.main, row.specified.main) for row in each.rows]
        for each in tables
    } == {
        "電気的特性": [("静電容量（線間）", "50"), ("耐電圧", "500")],
        "電気的特性：信号 × 1": [
            ("特性インピーダンス（差動）", "100"),
            ("静電容量（線間）", "60 以下"),
        ],
        "電気的特性：電源 × 2": [("導体抵抗", "95 以下")],
    }
