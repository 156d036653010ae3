"""Sheets, read back from their files."""

import html
import re
import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import pytest
from pypdf import PdfReader

from cablespec import build_sheets, calculate
from cablespec.model.company import Company
from cablespec.support.files import file_stems
from tests.helpers import STARTER, cable_data, pdf_pages, pdf_text, write_json
from tests.kinds import element, multicore_data
from tests.random_cables import random_cable

JAPANESE = re.compile("[ぁ-ヿ一-鿿]")


def visible(path):
    markup = re.sub(r"(?s)<style.*?</style>", "", Path(path).read_text("utf-8"))
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", markup)).split())


def numbers_of(line):
    return [float(it) for it in re.findall(r"\d+\.?\d*", line)]


def rounded(value):
    return float(f"{value:.3g}")


@pytest.mark.pango
@pytest.mark.parametrize("cable", STARTER.cables.values(), ids=STARTER.cables)
def test_a_starter_sheet_prints_the_calculated_figures(cable):
    unhidden = replace(STARTER, company=Company(hide=()))
    (report,) = build_sheets(unhidden, "out", [cable.part_number], engine="weasyprint").sheets
    assert report.outcome == "built"
    is_spiral = cable.shield[0].kind == "spiral"
    assert ["spiral shield" in it for it in report.warnings] == [True] * is_spiral
    assert all(Path("out", name).stat().st_size < 150_000 for name in report.files)
    pages = pdf_pages(Path("out", report.files[0]))
    assert len(pages) == (2 if cable.clause else 1)
    page = "\n".join(pages).replace("conductor\nresistance", "conductor resistance")
    lines, results = page.splitlines(), calculate(STARTER.construction(cable))
    for label, value in {
        "静電容量": results.capacitance_pf_per_m,
        "波長短縮率": 100 * results.velocity_factor,
        "内部導体抵抗": results.inner_dc_resistance_ohm_per_km,
        "外部導体抵抗": results.outer_dc_resistance_ohm_per_km,
        "遮断周波数": results.cutoff_ghz,
        "概算質量": results.mass_kg_per_km,
    }.items():
        assert rounded(value) in numbers_of([it for it in lines if it.startswith(label)][-1])
    rows = {
        row[0]: row
        for row in (numbers_of(it) for it in lines if re.fullmatch(r"[\d.～– ]+", it))
        if len(row) >= 6
    }
    nominal = [mhz for mhz, _ in cable.nominal_losses()]
    tabled = nominal if len(nominal) >= 3 and not cable.frequencies_mhz else None
    points = calculate(STARTER.construction(cable), tabled).points
    assert list(rows) == [point.frequency_mhz for point in points]
    for point in points:
        loss = point.attenuation_db_per_km
        figures = [loss, loss / 10, *point.attenuation_range_db_per_km, point.average_power_w]
        assert rows[point.frequency_mhz][-5:] == [rounded(it) for it in figures]
    assert "特性インピーダンス" in page
    assert not re.search("[\u2e80-\u2fdf]", page), "a kanji copies out as a radical"


@pytest.mark.parametrize("part", ["5D-2V", "RG-174/U", "S-5C-FB"])
def test_the_printed_formula_holds_over_its_printed_range(part):
    # With no nominal table, which the formula might contradict.
    cable = STARTER.cable(part).model_copy(update={"spec": {}})
    snapshot = replace(STARTER, cables={cable.key: cable})
    (report,) = build_sheets(snapshot, "out", formats=["html"], language="en").sheets
    pattern = r"≈ (\S+) √f \+ (\S+) f \(f = (\S+)–(\S+) MHz, within (\d+) %"
    a, b, low, high, percent = map(
        float, re.search(pattern, visible(f"out/{report.files[0]}")).groups()
    )
    assert percent <= 3
    for point in calculate(STARTER.construction(part), [low, (low * high) ** 0.5, high]).points:
        f = point.frequency_mhz
        assert a * f**0.5 + b * f == pytest.approx(point.attenuation_db_per_km, rel=percent / 100)


@pytest.mark.parametrize(("language", "tag"), [("ja-en", "ja"), ("ja", "ja"), ("en", "en")])
def test_languages(cli, language, tag):
    cli("build", "S-5C-FB", "--lang", language)
    reader = PdfReader("sheets/S-5C-FB.pdf")
    assert (reader.root_object["/Lang"], reader.metadata.title[:7]) == (tag, "S-5C-FB")
    for text in (pdf_text("sheets/S-5C-FB.pdf"), visible("sheets/S-5C-FB.html")):
        assert bool(JAPANESE.search(text)) == (language != "en")
        assert bool(re.search("[a-z]{4}", text)) == (language != "ja")
        assert "2026-12-20" in text


def test_no_text_is_under_six_and_a_half_points(cli):
    cli("build", "5D-2V", "--format", "pdf")
    sizes = []

    def note(text, matrix, text_matrix, font, size):
        sizes.extend([abs(size * matrix[0] * text_matrix[0])] if text.strip() else [])

    PdfReader("sheets/5D-2V.pdf").pages[0].extract_text(visitor_text=note)
    assert 6.49 < min(sizes) < 7


def sheet_of(cli, *options, **changes):
    cli("import", write_json("a.json", cable_data(**changes)))
    cli("build", "T-1", "--lang", "en", "--format", "html", *options)
    return visible("sheets/T-1.html")


def test_an_assumed_size_is_never_printed(empty, cli):
    text = sheet_of(cli, jacket=None)
    assert "Overall diameter" not in text
    assert "Outer conductor (braid) Annealed copper – –" in text
    assert "Withstand" not in text


def test_nothing_outside_the_models_range_is_printed(empty, cli):
    rows = {"frequencies_mhz": [0.012, 123, 45_678]}
    assert "45678" not in sheet_of(cli, **rows)
    handbook = sheet_of(cli, "--model", "handbook", **rows)
    assert "handbook formulas" in handbook
    assert " 0.012 " not in handbook
    assert " 123 " in handbook


def test_marks(empty, cli):
    assert "Draft For reference" in sheet_of(cli, status="draft")
    assert "Discontinued For reference" in sheet_of(cli, status="discontinued")
    assert "calibrated to measurements" in sheet_of(cli, calibration={"conductor_loss_factor": 1.1})


@pytest.mark.parametrize(("rows", "count"), [([10, 2000], 1), ([10, 1000], 0)])
def test_a_calibrated_sheet_says_where_its_rows_go_beyond_the_measurements(empty, cli, rows, count):
    calibration = {"points": [[10, 27], [100, 88], [1000, 324]]}
    text = sheet_of(cli, calibration=calibration, frequencies_mhz=rows)
    assert text.count("They cover 10–1000 MHz.") == count


@pytest.mark.parametrize(("rows", "count"), [([1, 100], 1), ([1, 10], 0)])
def test_a_pairs_loss_beyond_its_measurements_is_still_called_theory(empty, cli, rows, count):
    calibration = {"points": [[1, 22], [4, 42], [10, 66]]}
    pair = multicore_data(element(form="pair"), calibration=calibration, frequencies_mhz=rows)
    cli("import", write_json("a.json", pair))
    cli("build", "--lang", "en", "--format", "html")
    text = visible(f"sheets/{pair['part_number']}.html")
    assert text.count("is theoretical") == text.count("Outside the measured range") == count


def test_letter_paper_and_imperial_units(catalogue, cli):
    cli(
        "company",
        "set",
        "paper=Letter",
        "imperial=yes",
        "name=Acme",
        "document_prefix=AC",
        "notice.en=Ask us.",
    )
    cli("build", "5D-2V", "--lang", "en")
    (page,) = pdf_pages("sheets/5D-2V.pdf")
    assert list(PdfReader("sheets/5D-2V.pdf").pages[0].mediabox) == [0, 0, 612, 792]
    assert all(
        it in page for it in ("0.287 in", "100 (328)", "(-4 to 140)", "AC-5D-2V", "Ask us.", "Acme")
    )


def test_a_large_cable_takes_two_pages_and_strands_nothing(empty, cli):
    data = cable_data(
        name={"ja": "高" * 80, "en": "Long name " * 8},
        insulation=[
            {"material": it, "diameter_mm": 2 + n}
            for n, it in enumerate(["PE", "air", "PTFE", "FEP"])
        ],
        shield=[{"kind": it, "material": "tinned-copper"} for it in ("foil", "braid", "spiral")],
        frequencies_mhz=list(range(100, 2100, 100)),
    )
    cli("import", write_json("a.json", data))
    cli("build")
    first, second = pdf_pages("sheets/T-1.pdf")
    assert "1/2" in first
    assert all(it in second for it in ("2/2", "DS-T-1", "近似式", "保証値", "予告なく"))


@pytest.mark.parametrize("seed", range(6))
def test_random_cables_make_sheets(empty, cli, seed):
    cli("import", write_json("a.json", random_cable(seed) | {"frequencies_mhz": [1, 10]}))
    assert cli.json("build")["built"] == 1


def test_users_text_stays_text(empty, cli):
    text = "<b>&amp;\"'[red]{{ 7*7 }}</style>Łódź"
    cli("company", "set", f"name={text}", f"notice={text}")
    cli("import", write_json("a.json", cable_data(part_number=text, name=text, family=text)))
    (sheet,) = cli.json("build")["sheets"]
    assert (
        "".join(pdf_text(f"sheets/{sheet['files'][0]}").split()).count(text.replace(" ", "")) == 5
    )
    for name in (sheet["files"][1], "index.html"):
        assert text in visible(f"sheets/{name}")
        assert "<b>&" not in Path("sheets", name).read_text("utf-8").replace("<b>&lt;", "")
    assert text in cli("list").stdout


def test_a_character_that_no_font_has_fails_only_that_sheet(empty, cli):
    cli("import", write_json("a.json", [cable_data(name="速い 🚀"), cable_data(part_number="B")]))
    assert 'T-1: no font has the character "🚀" (U+1F680)' in cli.refused(
        "build", "--format", "html"
    )
    assert sorted(path.name for path in Path("sheets").glob("*.html")) == ["B.html", "index.html"]


def test_file_names_are_safe_and_distinct():
    parts = [
        "RG-58C/U",
        "rg-58c_u",
        "RG-58C:U",
        "../x",
        "CON",
        "nul.txt",
        "index",
        "a.",
        ".",
        "?",
        "*",
        "ı",
        "I",
    ]
    parts += ["長" * 79 + it for it in "ab"]
    stems = file_stems(parts)
    assert len({stem.upper() for stem in stems.values()}) == len(parts)
    for stem in stems.values():
        assert not re.search(r'[<>:"/\\|?*]|^\.|\.$|^(con|nul|index)(\.|$)', stem, re.IGNORECASE)
        assert len(stem.encode()) < 120
    assert file_stems(["RG-58C/U", "1.5D-2V"]) == {"RG-58C/U": "RG-58C_U", "1.5D-2V": "1.5D-2V"}


def override(name, text):
    Path("mine").mkdir(exist_ok=True)
    Path("mine", name).write_text(text, encoding="utf-8")


def test_templates_stylesheets_and_labels_can_be_overridden(cli):
    override("labels.toml", '[sheet]\nconstruction = ["つくり", "Build"]')
    override("custom.css", 'h1::after { content: " 鶴"; } td { font-weight: 700; }')
    cli("build", "5D-2V", "--templates", "mine")
    assert all(it in pdf_text("sheets/5D-2V.pdf") for it in ("つくり", "鶴", "軟銅線"))
    override("sheet.html", "<p>{{ sheet.part_number }} is {{ sheet.layers[-1].diameter }}</p>")
    cli("build", "5D-2V", "--templates", "mine")
    assert visible("sheets/5D-2V.html") == "5D-2V is 7.3 ± 0.5"


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("sheet.html", "a\n{{ sheet.prat }}", "sheet.html, line 2: .*prat"),
        ("sheet.html", "a\nb\n{% if %}", "sheet.html, line 3"),
        ("sheet.html", "{{ 1 / 0 }}", "sheet.html, line 1: division by zero"),
        ("sheet.html", "{{ sheet.__class__.__name__ }}", "line 1: .*unsafe"),
        ("sheet.html", '{% include "../secret.html" %}', 'line 1: no template "../secret.html"'),
        ("base.html", "\n{{ nothing }}", "base.html, line 2"),
        pytest.param(
            "custom.css",
            "\nh1 { colr: red }",
            "custom.css: .*colr.* at 2:",
            marks=pytest.mark.pango,
        ),
        ("labels.toml", '[sheet]\nconstuction = ["a", "b"]', 'did you mean "construction"'),
    ],
)
def test_a_template_error_names_its_file_and_line(cli, name, text, expected):
    Path("secret.html").write_text("secret")
    override(name, text)
    assert re.search(expected, cli.refused("build", "5D-2V", "--templates", "mine"))


def test_rendering_fetches_nothing(cli):
    requests = []

    class Recorder(BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self.path)
            self.send_error(404)

    Path("own.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg"/>')
    with HTTPServer(("127.0.0.1", 0), Recorder) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        for url in (
            f"http://127.0.0.1:{server.server_port}/a.png",
            Path("own.svg").absolute().as_uri(),
        ):
            override("sheet.html", f'<img src="{url}">')
            assert "nothing is fetched" in cli.refused("build", "5D-2V", "--templates", "mine")
        server.shutdown()
    assert requests == []


def test_a_long_notice_stays_on_the_page(catalogue, cli):
    cli(
        "company",
        "set",
        "paper=Letter",
        "notice.ja=" + "輸出" * 60,
        "notice.en=" + "Export rule. " * 20,
    )
    cli("build", "5D-2V", "--format", "pdf")
    heights = []

    def note(text, matrix, text_matrix, font, size):
        heights.extend([text_matrix[5] * matrix[3] + matrix[5]] if "Export" in text else [])

    PdfReader("sheets/5D-2V.pdf").pages[0].extract_text(visitor_text=note)
    assert 14 < min(heights) < 60
