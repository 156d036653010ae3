"""Which calculated figures the sheet, the book and the index print, and where a page says so."""

import json
import re
from dataclasses import replace
from pathlib import Path

import pytest

from cablespec import build_sheets, make_book
from cablespec.model.cable import Cable
from cablespec.model.company import Company
from cablespec.operations.editing.previews import compared
from tests.helpers import STARTER, pdf_pages, squeezed
from tests.sheets.test_sheet import visible

LOSS = "attenuation_db_per_km"
TABLE = [
    {"at_mhz": 1, "nominal": 8.1, "method": "JIS C 3501"},
    {"at_mhz": 30, "nominal": 47},
    {"at_mhz": 200, "nominal": 125},
    {"at_mhz": 2000, "nominal": 490},
]
# Of 5D-2V, as 0.2.0 printed them.
IMPEDANCE, CAPACITANCE, VELOCITY, MASS, SHIELD = "51.1", "99.5", "66.2", "78.8", "5.5"
LOSS_AT_30, LOSS_AT_100 = "45.5", "86.9"


def catalogue_of(company_mode=None, spec=None, **changes):
    data = STARTER.cable("5D-2V").to_data() | changes
    data["spec"] |= {LOSS: TABLE} | (spec or {})
    cable = Cable.model_validate(data)
    return replace(STARTER, cables={cable.key: cable}, company=Company(calculated=company_mode))


def sheet_text(snapshot, language="en"):
    build_sheets(snapshot, "out", formats=["html"], language=language)
    return visible("out/5D-2V.html")


def test_nominal_losses_are_not_called_calibrated():
    calibration = {"conductor_loss_factor": 1.1}
    assert "calibrated" in sheet_text(catalogue_of("all", calibration=calibration))
    text = sheet_text(catalogue_of("gaps", calibration=calibration))
    assert "Power rating" in text and "calibrated" not in text


def test_cables_with_one_curve_share_its_line():
    black = STARTER.construction("5D-2V")
    grey = black._replace(cable=black.cable.model_copy(update={"part_number": "5D-2V-G"}))
    (chart,) = compared([black, grey, STARTER.construction("3D-2V")], "en")[1]
    assert [line.name for line in chart.series] == ["5D-2V, 5D-2V-G", "3D-2V"]


def figures_in(text):
    return set(re.findall(r"\d+(?:\.\d+)?", text))


@pytest.mark.parametrize(
    ("company", "own", "printed"),
    [
        (None, None, {IMPEDANCE, CAPACITANCE, SHIELD, LOSS_AT_30}),
        ("gaps", None, {CAPACITANCE, SHIELD}),
        ("none", None, set()),
        ("none", "all", {IMPEDANCE, CAPACITANCE, SHIELD, LOSS_AT_30}),
        ("all", "none", set()),
    ],
)
def test_the_cables_choice_or_else_the_companys_decides(company, own, printed):
    text = sheet_text(catalogue_of(company, calculated=own))
    assert figures_in(text) & {IMPEDANCE, CAPACITANCE, SHIELD, LOSS_AT_30} == printed
    assert ("calculated" in text.lower()) == ("not guaranteed" in text) == bool(printed)
    assert {"8.1", "47", "125", "490"} <= figures_in(text)


def test_a_change_of_the_choice_rebuilds_the_sheet_and_the_index():
    for snapshot, is_printed in [
        (catalogue_of(), True),
        (catalogue_of("none"), False),
        (catalogue_of("none", calculated="gaps"), True),
    ]:
        assert (VELOCITY in sheet_text(snapshot)) == is_printed
        assert (VELOCITY in visible("out/index.html")) == is_printed


def test_with_gaps_a_table_of_maxima_gets_no_calculated_loss():
    maxima = [{"at_mhz": 30, "max": 54}, {"at_mhz": 200, "max": 144}]
    text = sheet_text(catalogue_of("gaps", {LOSS: maxima}))
    assert not figures_in(text) & {LOSS_AT_30, LOSS_AT_100}
    assert "√f" not in text
    assert "max. 144 dB/km (200 MHz)" in text
    assert "Specified maximum (dB/km)" in text
    assert "▼" not in text


def test_a_nominal_table_gets_no_further_rows_and_no_calculated_headline():
    text = sheet_text(catalogue_of())
    assert LOSS_AT_100 not in figures_in(text)
    assert VELOCITY not in text.partition("Construction")[0]
    assert LOSS_AT_100 in figures_in(sheet_text(catalogue_of(frequencies_mhz=[100])))


def test_the_temperature_and_the_method_are_those_of_the_whole_table():
    text = sheet_text(catalogue_of("none"))
    assert "Attenuation (20 °C)" in text
    assert "Test method: JIS C 3501" in text
    warm = [limit | {"condition": "40℃"} for limit in TABLE]
    warm[1]["method"] = "IEC 61196"
    text = sheet_text(catalogue_of("none", {LOSS: warm}))
    assert "Attenuation (20 °C)" not in text
    assert "Test method (30 MHz): IEC 61196" in text


def test_no_calculated_temperature_range_stands_beside_a_promised_one():
    assert "-20 to 60" in sheet_text(catalogue_of())
    text = sheet_text(catalogue_of(spec={"temperature_c": {"min": -10, "max": 50}}))
    assert "-10 to 50" in text
    assert "-20 to 60" not in text


def test_with_none_the_index_holds_no_calculated_figure():
    sheet_text(catalogue_of("none", {"impedance_ohm": {"min": 73, "max": 77}}))
    markup = Path("out/index.html").read_text("utf-8")
    data = dict(re.findall(r'data-(curve|nominal|ohm)="([^"]*)"', markup))
    assert (json.loads(data["curve"]), data["ohm"]) == ([], "75")
    assert json.loads(data["nominal"]) == [[it["at_mhz"], it["nominal"]] for it in TABLE]
    assert not figures_in(visible("out/index.html")) & {IMPEDANCE, VELOCITY, MASS, "8.69"}


@pytest.mark.parametrize("mode", ["all", "none"])
def test_the_book_compares_at_the_frequencies_of_the_nominal_tables(mode):
    book = make_book(catalogue_of(mode), language="ja", appendix=False, engine="plutoprint")
    cover, _, comparison, _ = map(squeezed, pdf_pages(book.pdf))
    assert "2026年12月版" in cover
    assert "30MHz200MHz2000MHz" in comparison
    assert ("7.378.8*47125490" if mode == "all" else "7.3–47125490") in comparison
    assert ("計算値" in comparison) == ("保証値ではありません" in comparison) == (mode == "all")


def test_the_offices_own_comparison_shows_every_figure():
    snapshot = catalogue_of(calculated="none")
    comparison, _ = compared([snapshot.construction(snapshot.cable("5D-2V"))], "en")
    assert f"{CAPACITANCE}*" in repr(comparison)


def test_a_long_sheet_warns_on_each_page_and_ends_in_more_than_a_sentence(engine):
    clauses = [
        {"title": "包装", "text": "ドラム巻きとする。"},
        {"title": "適用範囲", "text": "屋内配線に用いる。", "place": "before"},
    ]
    # Each length ends three lines further down, so that one just overruns the first page.
    counts = set()
    for count in (1, 4, 7, 10):
        rows = [{"name": f"試験{number}", "value": "合格"} for number in range(count)]
        snapshot = catalogue_of(clause=clauses, property=rows)
        build_sheets(snapshot, "out", formats=["pdf"], language="ja", engine=engine)
        pages = [squeezed(page) for page in pdf_pages("out/5D-2V.pdf")]
        counts.add(len(pages))
        assert all("保証値ではありません" in page for page in pages)
        assert "標準減衰量" in pages[-1]
        assert pages[0].index("屋内配線") < pages[0].index("内部導体")
        assert not re.search("ref-|モデル", "".join(pages))
    assert counts == {1, 2}


def test_a_method_takes_the_room_that_other_columns_leave(engine):
    method = "JIS C 3005 の 4.4 により、常温で全長について行う"
    rows = [{"group": "electrical", "name": "導通", "value": "合格", "method": method}]
    build_sheets(catalogue_of(property=rows), "out", formats=["pdf"], language="ja", engine=engine)
    lines = pdf_pages("out/5D-2V.pdf")[0].splitlines()
    assert any(squeezed(method) in squeezed(line) for line in lines)


def test_the_heading_over_one_specified_column_breaks_inside_no_word(engine):
    build_sheets(catalogue_of(spec={LOSS: TABLE[1:3]}), "out", formats=["pdf"], engine=engine)
    assert "cified" not in "".join(pdf_pages("out/5D-2V.pdf")).replace("pecified", "")


def test_conditions_that_differ_only_by_spaces_share_a_line():
    snapshots = [
        catalogue_of(spec={"withstand_voltage_v": {"min": 1000, "condition": it}}, part_number=part)
        for part, it in (("A", "AC 1 分間"), ("B", "ＡＣ 1分間"))
    ]
    built = [it.construction(*it.cables.values()) for it in snapshots]
    comparison, _ = compared(built, "ja")
    (item,) = (it for it in comparison.characteristics if it.name.main == "耐電圧")
    assert len(item.lines) == 1
