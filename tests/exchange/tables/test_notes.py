"""Titles and notes that say something of the figures."""

from pathlib import Path

import openpyxl
import pytest

LOSS = "品番,最大減衰量 200MHz"


def csv(*lines):
    Path("a.csv").write_text("\n".join(lines), encoding="utf-8")
    return "a.csv"


def maximum(catalogue, part):
    limits = catalogue.snapshot().cable(part).spec["attenuation_db_per_km"]
    return next(it.max for it in limits if it.at_mhz == 200)


@pytest.mark.parametrize(
    "lines",
    [
        [LOSS, "5D-2V,14.5", "単位：dB/100m", "", LOSS, "3D-2V,250", "単位：dB/km"],
        ["単位：dB/100m", LOSS, "5D-2V,14.5", "", "単位：dB/km", LOSS, "3D-2V,250"],
        [LOSS, "5D-2V,14.5", "", LOSS, "3D-2V,25", "単位：dB/100m"],
    ],
)
def test_each_table_takes_its_own_unit(catalogue, cli, lines):
    assert cli("import", csv(*lines)).stderr == ""
    assert (maximum(catalogue, "5D-2V"), maximum(catalogue, "3D-2V")) == (145, 250)


@pytest.mark.parametrize(
    "lines",
    [
        [LOSS, "5D-2V,145", "単位：dB/100m", "3D-2V,25"],
        [LOSS, "5D-2V,14.5", "単位：dB/100m", "", LOSS, "3D-2V,25"],
        [LOSS, "5D-2V,14.5", "単位：dB/100m", "品番,仕上外径", "3D-2V,5.3"],
        ["減衰量一覧（100m当たり）", "", LOSS, "5D-2V,14.5"],
        [LOSS, "5D-2V,4.4", "Note: all figures are per 100 ft"],
    ],
)
def test_a_unit_that_may_or_may_not_apply_is_asked_about(catalogue, cli, lines):
    assert "may give the unit" in cli.refused("import", csv(*lines))


def test_what_a_figure_was_not_taken_as_is_warned_of(catalogue, cli):
    table = csv("品番,減衰量 200MHz,絶縁抵抗,使用温度", "5D-2V,145,1万以上,60", "※減衰量は最大値")
    warnings = cli("import", table).stderr
    assert all(it in warnings for it in ("row 3: speaks of maxima", "cell D2: a bare figure"))
    assert catalogue.snapshot().cable("5D-2V").spec["insulation_resistance_megohm_km"][0].min == 1e4
    measured = csv("測定温度 60℃", "frequency_mhz,attenuation_db_per_km", "10,27", "2000,540")
    assert "names 60 °C" in cli("calibrate", "5D-2V", measured, "--dry-run").stderr


def test_a_cable_typed_under_the_examples_is_named(empty, cli):
    cli("export", "--out", "form.xlsx")
    workbook = openpyxl.load_workbook("form.xlsx")
    workbook["記入例 Examples"].append(["MINE-1", "軟銅線", 1.4])
    workbook.save("form.xlsx")
    assert 'move "MINE-1"' in cli("import", "form.xlsx").stderr


@pytest.mark.parametrize(
    ("name", "text", "options"),
    [
        ("a.csv", "測定温度,60℃\n周波数(MHz),減衰量(dB/km)\n10,27\n2000,540\n", ()),
        ("a.csv", "周波数(MHz),減衰量(dB/km) 60℃\n10,27\n2000,540\n", ()),
        (
            "a.s2p",
            "! Temperature: 60 degC\n# MHz S dB R 50\n"
            + "".join(
                f"{mhz} -40 0 {db} 0 {db} 0 -40 0\n"
                for mhz, db in ((10, -0.27), (100, -0.88), (200, -1.25), (1000, -3.3))
            ),
            ("--length", "10m"),
        ),
    ],
    ids=["row", "header", "touchstone"],
)
def test_a_hot_measurement_is_warned_of_wherever_it_says_so(catalogue, cli, name, text, options):
    Path(name).write_text(text, encoding="utf-8")
    assert "names 60 °C" in cli("calibrate", "5D-2V", name, "--dry-run", *options).stderr


def test_a_hot_measurement_is_warned_of_between_long_sheets(catalogue, cli):
    book = openpyxl.Workbook()
    before, measured, after = book.active, book.create_sheet(), book.create_sheet()
    for sheet in (before, after) * 300:
        sheet.append(["記録のための覚え書きです"])
    for row in (
        ["測定温度 60℃"],
        ["frequency_mhz", "attenuation_db_per_km"],
        [10, 27],
        [2000, 540],
    ):
        measured.append(row)
    book.save("a.xlsx")
    assert "names 60 °C" in cli("calibrate", "5D-2V", "a.xlsx", "--dry-run").stderr
