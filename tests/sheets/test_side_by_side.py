"""Contracts and series sheets of the kinds that are not coaxial, and their revision history."""

import base64
import re
from dataclasses import replace
from datetime import date

import pytest

from cablespec.engineering.promises import contract_content
from cablespec.model.company import Company
from cablespec.model.issued import IssuedDocument
from cablespec.sheets.contract import contract_view
from cablespec.sheets.series import render_series
from cablespec.sheets.style import load_style
from cablespec.sheets.views.wording import Wording
from tests.helpers import flowing_text, squeezed
from tests.issuing import changed, render_contract
from tests.kinds import EVERY_KIND, built_of, element, multicore, multicore_data
from tests.sheets.test_contract import NEVER, assert_in_order

COMPANY = Company()
RESISTANCE = "inner_dc_resistance_ohm_per_km"
JACKET = {"material": "PVC", "thickness_mm": 1, "tolerance_mm": 0.3}
COMPOSITE = multicore_data(
    element(
        name={"ja": "信号線", "en": "Signal"},
        form="pair",
        count=2,
        lay_mm=30,
        colours=["青/白", "橙/白"],
        spec={
            "attenuation_db_per_km": [{"at_mhz": 1, "nominal": 20}],
            "attenuation_max_percent": 115,
            "crosstalk_db": [{"at_mhz": 1, "min": 62, "method": "JIS X 5150 / IEC 61156-5"}],
        },
    ),
    element(count=3, spec={RESISTANCE: {"max": 95}}),
    {"part": "3C-2V", "without_jacket": True},
    assembly={"lay_mm": 90, "filler": "PP", "binder": {"material": "PET", "thickness_mm": 0.025}},
    shield=[{"kind": "braid", "material": "copper", "wire_diameter_mm": 0.12}],
    jacket=JACKET,
    spec={"withstand_voltage_v": {"min": 500}},
)


def picture(colour):
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 30 9"><path fill="{colour}" d="M0 0h30v9z"/></svg>'  # noqa: E501
    return {"media_type": "image/svg+xml", "base64": base64.b64encode(svg.encode()).decode()}


def example(part_number, changes=None):
    return built_of(changed(EVERY_KIND.cable(part_number), (changes or {}) | {"notes": None}))


def sized(cores, **changes):
    named = {"part_number": f"MVVS-{cores}C", "name": None, "element.1.count": cores}
    return example("MVVS-12C", named | changes)


def revisions(*editions, language="ja"):
    """One for each list of constructions."""
    documents = []
    for number, constructions in enumerate(editions, 1):
        names = [built.cable.part_number for built in constructions]
        content, listed = contract_content(constructions, COMPANY, language), ", ".join(names)
        facts = "見本商事", date(2026, 4, 1), None, language, "broadband", False, content, listed
        document = IssuedDocument(number, "SP-1", listed, number, *facts, kind="contract")
        documents.append(replace(document, parts=tuple(zip(names, names, strict=True))))
    return documents


def style_in(language):
    return load_style(COMPANY, language=language, engine="plutoprint")


def view_of(*editions, language="ja"):
    documents = revisions(*editions, language=language)
    return contract_view(editions[-1], documents, Wording(style_in(language)))


def text_of(*constructions):
    return flowing_text(render_contract(constructions, revisions(constructions), style_in("ja")))


def test_a_series_of_cores_reads_as_a_makers_table():
    text = text_of(sized(2), sized(4), sized(12))
    assert_in_order(
        """品名 多心ケーブル|項目 MVVS-2C MVVS-4C MVVS-12C|線心数 2 4 12|導体|材質 軟銅線
        公称断面積 0.5 mm²|20/0.18|絶縁体|厚さ（mm） 0.5|線心識別 識別表による|より合わせ
        ピッチ（mm） 120|押え巻|遮蔽（編組）|シース|番号の若い順|線番|白/黒|導体抵抗""",
        text,
    )
    assert text.count("線番") == 1
    assert not re.search(f"{NEVER}|内部導体|外部導体|同軸", text)


def test_a_composite_contract_has_each_elements_rows_and_limits_and_nothing_calculated():
    text = text_of(built_of(COMPOSITE))
    assert_in_order(
        """引用規格 IEC 61156-5|線心1（信号線）|対数 2|導体|対より ピッチ（mm） 30|線心2|線心数 3
        線心3|使用品番 3C-2V（シースなし）|内部導体|外部導体|ケーブル全体|介在|押え巻|遮蔽
        仕上外径（mm） ± 0.3|対番号|耐電圧|電気的特性：線心1（信号線）|近端漏話減衰量|62 以上
        最大減衰量|23|電気的特性：線心2|導体抵抗|95 以下|線心1（信号線）：最大減衰量は|115 %""",
        text,
    )
    assert not re.search(NEVER, text)


def test_each_build_has_its_own_table_and_each_layup_its_drawing():
    other_colours = {"element.1.colours": ["赤", "青"], "part_number": "MVVS-2R"}
    cables = [sized(2), example("KIV-1.25"), sized(2, **other_colours), sized(4)]
    cables += [example("TBC-5.5", {"picture": picture("red")}), example("5D-2V")]
    cores, wire, other, coax = view_of(cables).comparisons
    assert [drawing.parts for drawing in cores.drawings] == ["MVVS-2C", "MVVS-2R", "MVVS-4C"]
    assert [(own.parts, own.has_spares) for own in cores.identifications] == [
        ("MVVS-2C, MVVS-4C", True),
        ("MVVS-2R", False),
    ]
    assert [item.name.main for item in wire.layers] == ["導体", "絶縁体"]
    assert [item.name.main for item in other.layers] == ["素線", "打数 × 持数", "幅 × 厚さ"]
    assert (len(other.pictures), other.drawings, coax.part_numbers) == (1, [], ["5D-2V"])


def test_in_one_table_the_cores_of_different_kinds_share_their_rows():
    table = view_of([example("KIV-1.25"), sized(2)]).comparison
    count, conductor, insulation, *_ = table.layers
    assert [item.name.main for item in (count, conductor, insulation)] == [
        "線心数",
        "導体",
        "絶縁体",
    ]
    assert [cell.words.main for cell in insulation.lines[-1].cells] == ["0.8", "0.5"]
    assert [number for number, *_ in table.drawings[0].cross_section.callouts] == [2, 3]


def test_cores_without_colours_are_not_given_those_of_a_larger_size():
    (table,) = view_of([sized(2, **{"element.1.colours": []}), sized(4)]).comparisons
    assert [(own.parts, own.has_spares) for own in table.identifications] == [("MVVS-4C", False)]


@pytest.mark.parametrize(
    ("key", "value", "history"),
    [
        ("element.1.lay_mm", 35, "線心1（信号線） よりピッチ 30 mm → 35 mm"),
        ("element.1.colours", ["青/白", "緑/白"], "線心識別 青/白, 橙/白 → 青/白, 緑/白"),
        ("element.1.colours", ["青", "白", "橙", "白", "赤", "白"], None),
        ("element.1.spec.crosstalk_db.min", 60, "近端漏話減衰量（dB） 1 MHz 62 以上 → 60 以上"),
        ("element.1.spec.attenuation_max_percent", 120, "115 → 120"),
        ("element.2.count", 4, "線心2 線心数 3 → 4"),
        ("element.2.form", "twin", "線心2 形態 単心 → 2心平行"),
        ("element.2.name", "電源線", "名称 なし → 電源線"),
        ("element.2.conductor.area_mm2", 0.2, "線心2 導体 公称断面積 なし → 0.2 mm²"),
        ("element.2.insulation.1.thickness_mm", 0.3, "線心2 絶縁体 厚さ 0.25 mm → 0.3 mm"),
        ("element.2.insulation.1.permittivity", 2.4, None),
        (f"element.2.spec.{RESISTANCE}.max", 90, "線心2 導体抵抗（Ω/km） 95 以下 → 90 以下"),
        ("element.3.part", "3D-2V", "線心3 使用品番 3C-2V → 3D-2V"),
        ("element.3.without_jacket", False, "追加：線心3 被覆"),
        ("assembly.lay_mm", 100, "より合わせ よりピッチ 90 mm → 100 mm"),
        ("assembly.diameter_mm", 9, "より合わせ 外径 なし → 9.0 mm"),
        ("assembly.filler", None, "削除：介在 ポリプロピレン"),
        ("assembly.binder.thickness_mm", 0.05, "押え巻 厚さ 0.025 mm → 0.05 mm"),
        ("shield.1.inner_diameter_mm", 9, "遮蔽（編組） 内径 なし → 9 mm"),
    ],
)
def test_just_what_is_printed_is_content_and_the_history_names_it(key, value, history):
    before = built_of(COMPOSITE)
    after = built_of(changed(before.cable, {key: value}))
    old, new = revisions([before], [after])
    was, now = view_of([before]), view_of([before], [after])
    is_same = [(view.comparison.layers, view.comparison.characteristics) for view in (was, now)]
    prints_alike = is_same[0] == is_same[1]
    prints_alike &= was.comparison.identifications == now.comparison.identifications
    assert old.content.prints_as(new.content) == prints_alike == (history is None)
    assert (history or "再発行") in now.revisions[-1].note.main


def test_the_history_of_a_lone_element_is_short_and_in_both_languages():
    before = multicore(element(form="pair", colours=["青/白"]))
    after = multicore(element(form="pair", count=2, colours=["青/白", "赤/白"]))
    lines = view_of([before], [after], language="ja-en").revisions[-1].lines
    assert lines == [
        ("変更：対数 1 → 2", "Changed: Number of pairs 1 → 2"),
        (
            "変更：線心識別 青/白 → 青/白, 赤/白",
            "Changed: Identification Blue/White → Blue/White, Red/White",
        ),
    ]


def test_the_history_names_a_new_picture_and_a_new_kind():
    red, blue = (example("TBC-5.5", {"picture": picture(colour)}) for colour in ("red", "blue"))
    assert view_of([red], [blue]).revisions[-1].note.main == "変更：図"
    coax = example("5D-2V", {"part_number": "TBC-5.5"})
    assert "ケーブル種別 その他 → 同軸ケーブル" in view_of([red], [coax]).revisions[-1].note.main


def test_a_mixed_series_marks_what_is_calculated_and_owns_up_about_a_pairs_loss():
    names = ("5D-2V", "RS485-1P", "KIV-1.25", "TBC-5.5")
    cables = [example(name, {"family": "MIX"}) for name in names]
    text = flowing_text(render_series(cables, date.today(), ["pdf"], style_in("ja")).files["pdf"])
    assert_in_order("内部導体|対数 1|差動|計算値、20 °C|KIV-1.25|3.1*|打数 × 持数", text)
    assert squeezed("公表された標準値による検証を経ていない") in text
