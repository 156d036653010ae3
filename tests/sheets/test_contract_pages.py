"""A contract's cover, history and tables, made without the register."""

import re
from dataclasses import replace
from datetime import date

import pytest

from cablespec.engineering.promises import contract_content
from cablespec.model.building import construct
from cablespec.model.cable import Cable
from cablespec.model.company import Company
from cablespec.model.issued import IssuedDocument, Withdrawal
from cablespec.model.spec import Limit
from cablespec.sheets.contract import contract_view
from cablespec.sheets.series import render_series
from cablespec.sheets.specification import _revision_rows, addressee
from cablespec.sheets.style import load_style
from cablespec.sheets.views.layers import layer_rows
from cablespec.sheets.views.phrases import phrases
from cablespec.sheets.views.side_by_side import in_tables
from cablespec.sheets.views.wording import Wording
from tests.helpers import cable_data, flowing_text, pdf_pages, squeezed
from tests.issuing import render_contract
from tests.kinds import EVERY_KIND, element, multicore
from tests.viewers import pymupdf

COMPANY = Company()
JACKET = {"material": "PVC", "diameter_mm": 7.3, "tolerance_mm": 0.5}
BRAID = {"kind": "braid", "material": "copper"}


@pytest.fixture
def cable(empty):
    materials = empty.snapshot().materials

    def cable(part_number="T-1", **changes):
        data = cable_data(**{"part_number": part_number, "jacket": JACKET, **changes})
        return construct(Cable.model_validate(data), materials)

    return cable


def style(language="ja", engine="plutoprint", company=COMPANY):
    return load_style(company, language=language, engine=engine)


def revision(cables, number=1, language="ja", customer="東商事", kind="contract", **more):
    parts = [it.cable.part_number for it in cables]
    return IssuedDocument(
        *(number, "SP-1", ", ".join(parts), number, customer, date(2026, 4, number), None),
        *(language, "broadband", False, contract_content(cables, COMPANY, language), None, kind),
        parts=tuple(zip(parts, parts, strict=True)),
        **more,
    )


def view(cables):
    return contract_view(cables, [revision(cables)], Wording(style()))


def history(old, new, old_language="ja", new_language="ja"):
    revisions = [revision(old, 1, old_language), revision(new, 2, new_language)]
    row = contract_view(new, revisions, Wording(style(new_language))).revisions[1]
    return [line.main for line in row.lines]


def clauses(*titles, **more):
    return [{"title": title, "text": f"{title}の本文", **more} for title in titles]


def test_tables_are_evenly_filled():
    coax = EVERY_KIND.construction("5D-2V")
    wording = Wording(style())
    sizes = {
        count: [len(members) for members, _ in in_tables([coax] * count, wording, stated_only=True)]
        for count in (6, 7, 13, 19)
    }
    assert sizes == {6: [6], 7: [4, 3], 13: [5, 4, 4], 19: [5, 5, 5, 4]}


def test_a_standard_specification_of_24_parts(cable, engine):
    parts = [f"COAX-LONG-{number:02}" for number in range(24)]
    cables = [cable(part, name=f"品名{part}") for part in parts]
    facts = {"lettered": True, "established": date(2009, 4, 1), "title": "高周波同軸"}
    document = revision(cables, 3, customer="", kind="standard", **facts)
    cover, *pages = map(
        squeezed, pdf_pages(render_contract(cables, [document], style("ja", engine)))
    )
    for words in (*parts, "標準仕様書", "高周波同軸", "2009年4月1日", "受領印", "旧版から引継ぎ"):
        assert words in cover
    assert "適用範囲" not in cover
    assert all(part in pages[0] for part in parts)
    assert all("C版" in page and "全24品番" in page for page in pages)
    assert "".join(pages).count("7.3±0.5") == 4
    assert not re.search("納入仕様書|第3版", cover + "".join(pages))


@pytest.mark.parametrize(
    ("language", "given", "printed"),
    [
        ("ja", {"department": "資材部"}, "東商事\n資材部 御中"),
        ("ja-en", {"department": "山田", "honorific": "様"}, "東商事\n山田 様"),
        ("ja", {"department": "山田様", "honorific": "御中"}, "東商事\n山田様"),
        ("en", {"customer": "Acme", "honorific": "御中"}, "Messrs. Acme"),
        ("en", {"customer": "Jo Lee", "honorific": "Ms."}, "Ms. Jo Lee"),
        ("en", {"customer": "Mr. Jo Lee"}, "Mr. Jo Lee"),
        ("en", {"customer": "Drake Ltd."}, "Messrs. Drake Ltd."),
        ("ja", {"customer": ""}, "御中"),
    ],
)
def test_the_addressee(cable, language, given, printed):
    assert addressee(revision([cable()], **given), Wording(style(language))).main == printed


def test_clauses_keep_their_place_and_the_order_of_every_part(cable):
    before = clauses("用途", place="before")
    cables = [
        cable("A", clause=[*clauses("包装"), *before]),
        cable("B", clause=[*clauses("表示", "検査"), *before]),
        cable("C", clause=[*before, *clauses("検査", "包装")]),
    ]
    text = flowing_text(render_contract(cables, [revision(cables)], style()))
    assert re.search(r"2\.用途.*3\.構造.*4\.表示.*5\.検査.*6\.包装", text)


def test_place_and_order_are_changes(cable):
    first = [cable(clause=clauses("表示", "包装"))]
    assert history(first, [cable(clause=clauses("包装", "表示"))]) == ["変更：記載の順序"]
    moved = [cable(clause=[*clauses("表示"), *clauses("包装", place="before")])]
    assert history(first, moved) == ["変更：包装 記載位置 なし → 構造の前"]
    same = [cable(clause=[*clauses("包装", place="before"), *clauses("表示")])]
    assert history(moved, same) == ["再発行"]


def test_the_history_gives_part_row_and_both_values(cable):
    def losses(*pairs):
        return {"attenuation_db_per_km": [{"at_mhz": mhz, "max": most} for mhz, most in pairs]}

    old = [cable("A", spec=losses((100, 90))), cable("B"), cable("C")]
    thicker = JACKET | {"diameter_mm": 7.5}
    new = [cable("A", spec=losses((10, 30), (100, 95))), cable("B", jacket=thicker), cable("D")]
    assert history(old, new) == [
        "追加：D",
        "削除：C",
        "追加：減衰量（dB/km） 10 MHz 30 以下（A）",
        "変更：A 減衰量（dB/km） 100 MHz 90 以下 → 95 以下",
        "変更：B シース 外径 7.3 ± 0.5 mm → 7.5 ± 0.5 mm",
    ]
    assert history([cable("A")], [cable("A"), cable("B")]) == ["追加：B"]


@pytest.mark.parametrize("old_language", ["ja", "ja-en"])
def test_another_language_hides_no_change(cable, old_language):
    def packed(metres, **changes):
        text = {"ja": f"{metres} m 巻き", "en": f"Coils of {metres} m"}
        return [cable(clause=[{"title": {"ja": "包装", "en": "Packing"}, "text": text}], **changes)]

    assert len(history(packed(100), packed(100), old_language, "en")) == 1
    new = packed(200, jacket=JACKET | {"diameter_mm": 7.4})
    size, packing, language = history(packed(100), new, old_language, "en")
    assert size == "Changed: Jacket diameter 7.3 ± 0.5 mm → 7.4 ± 0.5 mm"
    assert re.fullmatch("Changed: Packing .*100 m.* → Coils of 200 m", packing)
    assert "→ English" in language


def test_a_count_that_english_spells_out_is_no_change(cable):
    text = {"ja": "1条ごとに2か所を縛る。1000 m", "en": "Each coil is tied at two places. 1,000 m"}
    cables = [cable(clause=[{"title": {"ja": "包装", "en": "Packing"}, "text": text}])]
    (language,) = history(cables, cables, "ja", "en")
    assert "→ English" in language


def test_a_count_that_english_spells_out_differently_is_a_change(cable):
    text = {"ja": "保証は1年", "en": "Warranty of two years"}
    cables = [cable(clause=[{"title": {"ja": "保証", "en": "Warranty"}, "text": text}])]
    assert "two years" in history(cables, cables, "ja", "en")[0]


def test_an_english_history_quotes_no_clause_of_a_japanese_revision(cable):
    old, new = (
        [cable(clause=[{"title": "表示", "text": text}])] for text in ("製造年", "製造年月")
    )
    revisions = [revision(old, 1), revision(new, 2), revision(new, 3, "en")]
    row = contract_view(new, revisions, Wording(style("en"))).revisions[1]
    assert [line.main for line in row.lines] == ["Changed: A clause (Japanese wording)"]


def test_a_withdrawn_revision_is_void_and_the_next_follows_the_last_that_stands(cable):
    first, void, last = ([cable(jacket=JACKET | {"diameter_mm": mm})] for mm in (7.3, 7.5, 7.4))
    withdrawn = revision(void, 2, withdrawal=Withdrawal(date(2026, 4, 2), "山田", "誤記"))
    revisions = [revision(first), replace(withdrawn, note="客先要求"), revision(last, 3)]
    _, row, following = contract_view(last, revisions, Wording(style())).revisions
    assert row.edition.main == "第2版（取消）"
    assert row.note.main.startswith("この版の以下の記載は無効\n客先要求\n変更")
    assert following.note.main == "変更：シース 外径 7.3 ± 0.5 mm → 7.4 ± 0.5 mm"


@pytest.mark.parametrize("number", [1, 3])
def test_the_day_of_carrying_on_is_no_day_of_revision(cable, number):
    cables = [cable()]
    revisions = [revision(cables, own, established=date(1998, 4, 1)) for own in (number, 4)]
    first, later = (flowing_text(render_contract(cables, revisions[:n], style())) for n in (1, 2))
    assert f"1998年4月1日引継ぎ2026年4月{number}日" in first
    assert "改訂2026年4月4日" in later
    assert squeezed(f"2026年4月{number}日（引継ぎ）") in later


def test_the_history_names_materials_as_the_tables_did(cable):
    foam, foil = {"material": "PE", "diameter_mm": 4.8, "velocity_factor": 0.8}, {"kind": "foil"}
    old = [cable(insulation=[foam], shield=[foil | {"material": "aluminium"}])]
    new = cable(
        insulation=[foam | {"label": "高発泡PE"}],
        shield=[foil | {"material": "copper"}],
        jacket=JACKET | {"material": "PE"},
    )
    assert history(old, [new]) == [
        "変更：絶縁体 材質 発泡ポリエチレン → 高発泡PE",
        "変更：外部導体（箔） 材質 アルミ箔張りプラスチックテープ → 軟銅テープ",
        "変更：シース 材質 ビニル → ポリエチレン",
    ]


def test_elements_that_change_places_are_followed():
    def pairs(most):
        return element(form="pair", count=2, spec={"inner_dc_resistance_ohm_per_km": {"max": most}})

    core = element(insulation=[{"material": "PVC", "thickness_mm": 0.8}])
    assert history([multicore(core, pairs(96))], [multicore(pairs(98), core)]) == [
        "変更：線心1 → 線心2",
        "変更：線心2 → 線心1",
        "変更：線心1 導体抵抗（Ω/km） 96 以下 → 98 以下",
    ]
    lines = history([multicore(core, pairs(96))], [multicore(pairs(96))])
    assert lines[0] == "変更：線心2 → 線心1" and all(line.startswith("削除") for line in lines[1:])


def test_a_maximum_that_has_gone_does_not_read_as_a_tighter_one(cable):
    old, new = (
        [cable(spec={"attenuation_db_per_km": [{"at_mhz": 10, "nominal": 27, **most}]})]
        for most in ({"max": 31}, {})
    )
    assert history(old, new)[0].endswith("31 以下（標準 27） → 標準 27")


def test_the_english_under_a_nominal_value_has_its_bound():
    limit = Limit(nominal=50, max=55)
    words = Wording(style("ja-en")).limit("capacitance_pf_per_m", limit)
    assert words == ("55 以下（標準 50）", "max. 55 (nom. 50)")


def test_the_history_has_a_make_up_as_one_figure_and_cuts_a_text_between_phrases(cable):
    text = "ケーブルは木製のドラムに巻き、両端を防湿処理し、{}。長さの許容差は +2 % とする。"
    old, new = (
        [cable(conductor={"material": "copper", **sizes}, notes=text.format(words))]
        for sizes, words in (
            ({"diameter_mm": 1.4}, "外装を施す"),
            ({"diameter_mm": 1.4, "strands": 7, "strand_diameter_mm": 0.47}, "小割で覆う"),
        )
    )
    assert history(old, new) == [
        "変更：備考 …外装を施す。… → …小割で覆う。…",
        "変更：内部導体 構成 1/1.4 → 7/0.47",
    ]


def test_a_maximum_that_gives_way_to_the_share_is_told_as_what_that_makes(cable):
    old, new = (
        [cable(spec={"attenuation_max_percent": 112, "attenuation_db_per_km": [limit]})]
        for limit in ({"at_mhz": 10, "nominal": 257, "max": 280}, {"at_mhz": 10, "nominal": 257})
    )
    assert history(old, new)[0].endswith("280 以下（標準 257） → 288 以下（標準 257）")


def test_of_many_cores_the_history_numbers_those_whose_colours_differ():
    old, new = (
        [multicore(element(count=5, colours=list(own)))] for own in ("黒白赤緑黄", "黒白緑赤黄")
    )
    assert history(old, new) == ["変更：線心識別 3:赤 4:緑 → 3:緑 4:赤"]


def test_the_history_words_a_row_as_the_table_does():
    def shielded(percent, mm, colour):
        jacket = {"material": "PVC", "diameter_mm": mm, "colour": colour}
        return [multicore(shield=[BRAID | {"coverage_percent": percent}], jacket=jacket)]

    old, new = shielded(80, 7.2, "灰"), shielded(85, 7.4, "黒")
    assert history(old, new)[:2] == [
        "変更：遮蔽（編組） 編組密度 80 % → 85 %",
        "変更：シース 仕上外径 7.2 mm → 7.4 mm",
    ]
    assert history(old, new, "en", "en")[2] == "Changed: Jacket colour Grey → Black"


def test_a_remark_stands_under_its_own_table(cable):
    loss = {"attenuation_db_per_km": [{"at_mhz": 10, "nominal": 42}]}
    cables = [
        cable("A", spec=loss | {"attenuation_max_percent": 115}),
        multicore(spec={"withstand_voltage_v": 500}),
    ]
    text = flowing_text(render_contract(cables, [revision(cables)], style()))
    assert text.index("標準減衰量") < text.index("115%") < text.index("耐電圧")


@pytest.mark.parametrize(
    ("language", "colours"),
    [("en", ["Orange", "Yellow", "White/Black"]), ("ja-en", ["ライトグリーン", "透明"])],
)
def test_no_word_of_a_colour_breaks(engine, language, colours):
    cables = [multicore(element(count=12, colours=[*colours, *"黒白赤緑茶青灰紫桃紺"]))]
    pdf = render_contract(cables, [revision(cables, language=language)], style(language, engine))
    # Older pypdf joins the words of neighbouring cells.
    with pymupdf.open(stream=pdf) as document:
        words = re.split(r"[\s/]", " ".join(page.get_text() for page in document))
    assert set("/".join(colours).split("/")) <= set(words)


def test_a_long_history_is_printed_whole_and_the_text_follows_it(cable, engine):
    def rows(value):
        return [cable(property=[{"name": f"項目{n}", "value": value} for n in range(30)])]

    revisions = [revision(rows("旧")), revision(rows("新"), 2)]
    pages = list(
        map(squeezed, pdf_pages(render_contract(rows("新"), revisions, style("ja", engine))))
    )
    assert (pages[0] + pages[1]).count("旧→新") == 30
    assert "初版" in pages[0] and "適用範囲" in pages[1]
    assert "第2版" in pages[1].partition("旧→新")[0]


def test_each_page_of_a_very_long_history_names_its_revision(cable):
    def rows(value):
        return [cable(property=[{"name": f"項目{n}", "value": value * 30} for n in range(30)])]

    revisions = [revision(rows("旧")), revision(rows("新"), 2)]
    pages = list(map(squeezed, pdf_pages(render_contract(rows("新"), revisions, style()))))
    assert "第2版2026年4月2日変更：項目0" in pages[1] and "第2版（続き）変更" in pages[2][:60]


def test_a_drawing_is_on_the_page_of_the_rows_that_it_numbers(cable, engine):
    cables = [cable(), multicore(element(count=4), jacket={"material": "PVC", "thickness_mm": 1})]
    pdf = render_contract(cables, [revision(cables, language="ja-en")], style("ja-en", engine))
    (page,) = (page for page in map(squeezed, pdf_pages(pdf)) if "2.2M-1" in page)
    assert "シース" in page.partition("2.2M-1")[2]


def test_a_table_of_one_row_takes_its_heading_along():
    cores = element(count=4, colours=list("黒白赤緑"))
    cables = [
        multicore(cores, jacket=JACKET | {"diameter_mm": 4.5}, spec={"standard_length_m": 100})
    ]
    pdf = render_contract(cables, [revision(cables, language="ja-en")], style("ja-en"))
    assert ["標準長" in page for page in map(squeezed, pdf_pages(pdf)) if "3.特性" in page] == [
        True
    ]


@pytest.mark.parametrize("count", [4, 6])
def test_a_unit_stays_on_one_line(cable, count):
    cables = [cable(f"T-{n}", spec={"insulation_resistance_megohm_km": 1000}) for n in range(count)]
    with pymupdf.open(stream=render_contract(cables, [revision(cables)], style())) as document:
        assert any("km" in line and "·" in line for line in document[1].get_text().splitlines())


def test_the_last_page_never_holds_the_closing_clause_alone(cable):
    for count in range(14, 30, 3):
        cables = [cable(property=[{"name": f"項目{n}", "value": "良"} for n in range(count)])]
        last = pdf_pages(render_contract(cables, [revision(cables)], style()))[-1]
        assert f"項目{count - 1}" in squeezed(last)


def test_a_standard_in_a_materials_label_is_cited(cable):
    cables = [cable(jacket=JACKET | {"label": "ビニルJIS K 6723適合"})]
    assert [passage.text.main for passage in view(cables).standards] == ["JIS K 6723"]


def test_attenuation_has_its_temperature_and_one_method(cable):
    limits = [
        {"at_mhz": 10, "max": 30, "method": "JIS C 3501"},
        {"at_mhz": 50, "max": 90, "condition": "60 °C"},
        {"at_mhz": 100, "max": 95},
    ]
    usual, hot = view([cable(spec={"attenuation_db_per_km": limits})]).comparison.characteristics
    assert (usual.name.main, hot.name.main) == ("最大減衰量（20 °C）", "最大減衰量")
    assert (usual.lines[1].method.main, usual.spans("method")) == ("JIS C 3501", [2, 0])


def test_layers_are_told_apart_and_the_make_up_holds_sizes(cable):
    made = cable(
        conductor={"material": "copper", "diameter_mm": 1.4, "tolerance_mm": 0.02},
        shield=[{"kind": "foil", "material": "aluminium"}, BRAID | {"coverage_percent": 88}, BRAID],
        jacket=JACKET | {"colour": "黒"},
    )
    rows = layer_rows(made, Wording(style()))
    assert [(row.name.main, row.make_up.main) for row in rows] == [
        ("内部導体", "1/1.40"),
        ("絶縁体", "–"),
        ("外部導体1（箔）", "–"),
        ("外部導体2（編組）", "編組密度88%"),
        ("外部導体3（編組）", "–"),
        ("シース", "–"),
    ]
    assert rows[-1].material.main == "ビニル（黒）"


@pytest.mark.parametrize(
    "marked",
    [
        "24×7/0.14 |ピッチ34 |編組密度60% 以上",
        "アルミ|箔張り|プラスチック|テープ",
        "pitch 34 mm, |94 % coverage",
    ],
)
def test_a_cell_breaks_only_between_phrases(marked):
    assert ["".join(piece) for piece in phrases(marked.replace("|", ""))] == marked.split("|")


def test_a_series_obeys_calculated_and_has_its_note_on_every_page(cable):
    def pages(calculated):
        cables = [cable(f"S-{number}", family="S") for number in range(7)]
        own = style(company=Company(calculated=calculated))
        return pdf_pages(render_series(cables, date(2026, 4, 1), ["pdf"], own).files["pdf"])

    marked = [page for page in pages("all") if re.search(r"[0-9]\*", page)]
    assert len(marked) > 1
    assert all("保証値ではありません" in squeezed(page) for page in marked)
    assert not re.search(r"\*|計算|約[0-9]", "".join(pages("none")))


def test_a_lay_ups_diameter_keeps_its_tolerance():
    old, new = ([multicore(assembly={"diameter_mm": mm})] for mm in ("4.3±0.2", "4.3±0.3"))
    assert "4.3 ± 0.2" in [row.diameter for row in layer_rows(old[0], Wording(style()))]
    assert history(old, new) == ["変更：より合わせ 外径 4.3 ± 0.2 mm → 4.3 ± 0.3 mm"]


def test_a_product_specifications_own_revision_has_its_own_date(cable):
    first = revision([cable()], kind="specification")
    later = replace(first, customer="西商事", date=date(2026, 5, 9))
    assert [row.date for row in _revision_rows([first, later], Wording(style()))] == [
        "2026年5月9日"
    ]


def test_a_plug_is_no_cable_and_a_jacket_does_not_say_that_it_is_one(cable):
    cables = [cable(jacket=JACKET | {"material": "CR"}), EVERY_KIND.construction("TBC-5.5")]
    text = flowing_text(render_contract(cables, [revision(cables)], style()))
    assert "次の製品について" in text and "クロロプレンゴム" in text and "シース用" not in text


def test_a_coaxs_rows_of_the_construction_have_a_japanese_heading(cable):
    cables = [cable(property=[{"group": "construction", "name": "首部", "value": "2×2"}])]
    assert "construction" not in flowing_text(render_contract(cables, [revision(cables)], style()))


def test_a_clause_that_differs_by_part_names_its_parts_in_english_too(cable):
    cables = [
        cable(
            part, clause=[{"title": "保証", "text": {"ja": f"{years}年", "en": f"{years} years"}}]
        )
        for part, years in (("A", 2), ("B", 3))
    ]
    pdf = render_contract(cables, [revision(cables, language="ja-en")], style("ja-en"))
    assert "2年(A)2years(A)3年(B)3years(B)" in flowing_text(pdf)


@pytest.mark.parametrize("between", ["\n", "。"])
def test_the_parts_of_a_clause_of_several_sentences_stand_above_it(cable, between):
    cables = [
        cable(part, clause=[{"title": "導体", "text": f"接続は{joints}{between}傷は不可"}])
        for part, joints in (("A", "不可"), ("B", "2か所"))
    ]
    text = flowing_text(render_contract(cables, [revision(cables)], style()))
    assert "導体A接続は不可傷は不可B接続は2か所傷は不可" in text.replace("。", "")
