"""Reading a cable, and taking its datasheet away."""

import re
from datetime import date
from pathlib import Path
from urllib.parse import unquote

import pytest

from cablespec import save_cable, set_company
from cablespec.operations.documents import datasheets
from cablespec.operations.documents.file_names import mail_name
from cablespec.web.workspace import Workspace
from tests.helpers import cable_data, flowing_text, pdf_pages
from tests.web.using import client_of, expect, field, fill, press, words_of

LOSSES = [{"at_mhz": 100, "nominal": 40, "max": 46}, {"at_mhz": 400, "nominal": 90}]
LOSSES += [{"at_mhz": 500, "nominal": 105}]


@pytest.fixture
def own(catalogue):
    spec = {"attenuation_db_per_km": LOSSES, "impedance_ohm": 50}
    save_cable(catalogue, cable_data(family="FB", memo="在庫は第2倉庫", spec=spec))
    save_cable(catalogue, cable_data(part_number="T/2", family="fb", status="draft"))
    return catalogue


def name_of(response):
    disposition = response.headers["Content-Disposition"]
    assert disposition.startswith("attachment")
    return unquote(re.split("filename=|UTF-8''", disposition)[-1])


def test_one_click_in_the_list_gives_the_datasheet_that_a_build_makes(own, page, cli):
    set_company(own, {"calculated": "gaps"})
    page.goto("/?q=T-1")
    with page.expect_download() as download:
        page.get_by_role("link", name="PDF", exact=True).click()
    assert download.value.suggested_filename == f"T-1_データシート_和英_{date.today()}.pdf"
    cli("build", "T-1", "--out", "built")
    assert flowing_text(download.value.path()) == flowing_text(Path("built/T-1.pdf"))

    press(page, "T-1")
    fill(page, {"frequency": "100", "length": "50"})
    expect(page.locator("#answer b")).to_have_text("2.00")
    fill(page, {"length": "五十"})
    expect(page.locator("#answer")).to_contain_text("is not a length")
    expect(field(page, "length")).to_have_attribute("aria-invalid", "true")
    assert page.locator("#answer b").count() == 0


def test_ticked_cables_and_a_series_are_one_pdf_with_drafts_marked(own, client):
    set_company(own, {"calculated": "gaps"})
    ticked = client.get("/datasheets?part=t/2&part=T-1&language=en")
    assert name_of(ticked) == f"T_2+T-1_Datasheet_EN_{date.today()}.pdf"
    sheets = [text for text in pdf_pages(ticked.data) if "Construction" in text]
    assert sheets[0] == pdf_pages(ticked.data)[0]
    assert [("T/2" in text, "Draft" in text) for text in sheets] == [(True, True), (False, False)]

    series = client.get("/series?family=fb&what=datasheets&language=ja")
    assert name_of(series) == f"FBシリーズ_データシート_和文_{date.today()}.pdf"
    text = flowing_text(series.data)
    assert [word in text for word in ("T-1", "T/2", "暫定")] == [True] * 3
    assert [word for word in ("S-5C-FB", "倉庫", "技術資料", "目次") if word in text] == []

    assert "The examples (3) are left out" in client.get("/?family=FB").text

    side_by_side = flowing_text(client.get("/series?family=FB").data)
    assert ("T-1" in side_by_side, "T/2" in side_by_side) == (True, False)


def test_a_download_that_cannot_be_made_says_why(own, client, monkeypatch):
    monkeypatch.setattr(datasheets, "MOST_CABLES", 2)
    for address, said in (
        ("/datasheets", "Tick 1 to 2 cables"),
        ("/datasheets?part=3C-2V&part=5C-2V&part=5D-2V", "Tick 1 to 2 cables"),
        ("/datasheets?part=5D-2X", 'no cable "5D-2X"'),
        ("/view?part=5D-2X", 'no cable "5D-2X"'),
        ("/series?family=", "No cable is of the family"),
        ("/series?family=2V", "has more than 2 cables"),
    ):
        response = client.get(address)
        assert (response.status_code, said in words_of(response)) == (400, True), address


def test_a_name_is_safe_on_windows():
    name = mail_name('..\\a:b*"<c>|?' + "長" * 200, "データシート", "ja", date(2026, 4, 1))
    assert re.fullmatch(r"[^\\/:*?\"<>|.][^\\/:*?\"<>|]*_データシート_和文_2026-04-01\.pdf", name)
    assert len(name.encode()) < 255


def test_the_page_has_the_memo_the_holders_and_a_calculator_that_needs_no_script(own, client, cli):
    cli("issue", "T-1", "--customer", "山田電機", "--force")
    cli("issue", "T-1", "--contract", "--customer", "佐藤通信", "--force")
    shown = words_of(client.get("/view?part=t-1&frequency=100&length=50"))
    assert "在庫は第2倉庫" in shown
    assert "山田電機" in shown
    assert "佐藤通信 Not returned" in shown
    assert "Nominal value 2.00 dB Specified maximum 2.30 dB Calculated value" in shown
    assert "山田電機" not in client.get("/view?part=T/2").text

    point = cli.json("calc", "T-1", "--freq", "200")["points"][0]
    shown = words_of(client.get("/view?part=T-1&frequency=200"))
    assert "Estimated from nominal 6.00 dB uncertainty" in shown
    assert f"(±{point['attenuation_uncertainty_percent']:.0f} %)" in shown
    assert "above the cut-off" in words_of(client.get("/view?part=T-1&frequency=90GHz"))


def test_the_page_keeps_back_the_calculated_figures_that_the_datasheet_does(own, client):
    set_company(own, {"calculated": "gaps"})
    shown = words_of(client.get("/view?part=T-1&frequency=100"))
    assert "Specified maximum 4.60 dB" in shown
    assert "Calculated value " not in shown
    assert "Attenuation 20 °C" in shown
    set_company(own, {"calculated": "none"})
    assert "Calculated" not in words_of(client.get("/view?part=T/2"))


def test_a_cable_with_no_datasheet_still_has_its_page(empty):
    save_cable(empty, cable_data(frequencies_mhz=[100_000], memo="試作のみ"))
    shown = words_of(client_of(empty).get("/view?part=T-1"))
    assert "none of its frequencies" in shown
    assert "試作のみ" in shown


def test_a_start_makes_a_datasheet_ahead_even_with_no_cable(empty, monkeypatch):
    from cablespec.sheets.typesetting import engines

    used, typesetter = [], engines.typesetter
    monkeypatch.setattr(engines, "typesetter", lambda *given: used.append(1) or typesetter(*given))
    workspace = Workspace(empty.path)
    workspace.list_was_shown.set()
    workspace.warm_up()
    assert used == [1]


def test_the_page_is_ordered_and_worded_as_the_datasheet(catalogue, client):
    clauses = [{"title": "Packing", "text": "On drums."}]
    clauses += [{"title": "Scope", "text": "For indoors.", "place": "before"}]
    braid = {"kind": "braid", "material": "copper", "wire_diameter_mm": 0.14}
    braid |= {"carriers": 24, "ends": 7, "pitch_mm": 34}
    save_cable(catalogue, cable_data(clause=clauses, shield=[braid]))
    response = client.get("/view?part=T-1")
    shown = words_of(response)
    assert shown.count("For indoors.") == 1
    assert shown.index("For indoors.") < shown.index("Construction") < shown.index("On drums.")
    assert re.search(r'class="phrase">[0-9.]+ % coverage<', response.text)


def test_each_kind_shows_only_what_it_has(every_kind):
    client = client_of(every_kind)

    def words(part):
        return words_of(client.get(f"/view?part={part}&frequency=10"))

    pair, wire, other = map(words, ("LAN-4P", "KIV-1.25", "TBC-5.5"))
    assert "Loss calculator" in pair
    assert "Differential impedance" in pair
    assert "Loss calculator" not in wire + other
    assert "Mass by material" in wire
    assert "Mass by material" not in other
    assert "Carriers × ends 32 × 15" in other
    assert "Used as a part in: V3-3C" in words("3C-2V")
