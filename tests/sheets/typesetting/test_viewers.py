"""Every kind of PDF looks the same whether or not the viewer consults a font's charset."""

import shutil
from pathlib import Path

import pytest

from cablespec import Catalogue
from cablespec.sheets.typesetting import weasyprint_engine
from tests.helpers import ROOT, cable_data, write_json
from tests.viewers import SOUND, agreement

LOGO = """<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 120 30">
<text x="2" y="22" font-size="20">見本電線 Łk</text></svg>"""


@pytest.mark.parametrize("language", ["ja-en", "ja", "en"])
def test_a_sheet(cli, language):
    cli("build", "S-5C-FB", "--lang", language, "--format", "pdf")
    assert agreement(Path("sheets/S-5C-FB.pdf").read_bytes()) > SOUND


def test_a_specification_with_a_logo_and_rare_letters(empty, cli):
    Path("logo.svg").write_text(LOGO, encoding="utf-8")
    cli("company", "set", "logo=logo.svg")
    cli("import", write_json("a.json", cable_data(name="髙﨑𠮷鷗 Łódź ğč " * 6)))
    issued = cli.json("issue", "T-1", "--customer", "髙﨑𠮷田 Çağ")
    assert agreement(Path(issued["path"]).read_bytes()) > SOUND


def test_the_book(cli):
    cli("book", "5D-2V", "--out", "book.pdf")
    assert agreement(Path("book.pdf").read_bytes()) > SOUND


@pytest.mark.pango
def test_the_comparison_fails_on_fonts_that_keep_their_old_ids(cli, monkeypatch):
    monkeypatch.setattr(weasyprint_engine, "with_ids_as_glyph_numbers", lambda content: content)
    cli("build", "5D-2V", "--format", "pdf")
    assert agreement(Path("sheets/5D-2V.pdf").read_bytes()) < 0.9
    released = Catalogue.open(shutil.copy(ROOT / "tests/data/catalogue-0.1.0.db", "old.db"))
    assert agreement(released.reprint(1)) < 0.9


@pytest.mark.pango
def test_a_system_font_never_stands_in_for_ours(cli, monkeypatch):
    """As where Fontconfig cannot open the temporary folder, and nothing says so."""
    fonts = weasyprint_engine.load_weasyprint().text.fonts
    monkeypatch.setattr(fonts.FontConfiguration, "add_font_face", lambda *arguments: None)
    assert "system fonts" in cli.refused("build", "5D-2V", "--lang", "en", "--format", "pdf")
    assert not Path("sheets/5D-2V.pdf").exists()
    assert "system fonts" in cli("doctor").stdout


def test_a_template_may_name_a_system_font(cli):
    Path("mine").mkdir()
    Path("mine/custom.css").write_text("h1 { font-family: serif }")
    assert cli.json("build", "5D-2V", "--format", "pdf", "--templates", "mine")["built"] == 1
