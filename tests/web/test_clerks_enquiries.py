"""What a sales clerk must be told on the way from a search to a file."""

import html
import io
import re
import time
from pathlib import Path
from urllib.parse import unquote

import openpyxl
import pytest

from cablespec import copy_cable, issue_contract, save_cable, set_company
from cablespec.operations.documents.handouts import Order, make_handout
from cablespec.operations.documents.proofreading import (
    examples_left,
    halves_that_disagree,
    printed_of,
)
from cablespec.operations.documents.provenance import accept, unconfirmed
from cablespec.operations.documents.publishing import build_series
from cablespec.support.progress import no_progress
from tests.helpers import cable_data
from tests.issuing import edit, own_cable
from tests.offices import hire_staff, office_app, signed_in


def cells(page, first):
    """Of each row of a table from the one that has those words."""
    rows = re.findall(r"<tr>(.*?)</tr>", page[page.rindex("<tr>", 0, page.index(first)) :], re.S)
    found = (re.findall(r"<t[dh][^>]*>(.*?)</t[dh]>", row, re.S) for row in rows)
    return [[" ".join(re.sub("<.*?>", " ", cell).split()) for cell in row] for row in found]


@pytest.fixture
def old_and_new(catalogue):
    table = [{"at_mhz": mhz, "nominal": db} for mhz, db in ((10, 27), (100, 90), (1000, 330))]
    old = {"impedance_ohm": {"nominal": 50, "at_mhz": 10}, "attenuation_db_per_km": table}
    save_cable(catalogue, cable_data(part_number="OLD", status="discontinued", spec=old))
    new = {"impedance_ohm": {"nominal": 51}}
    save_cable(catalogue, cable_data(part_number="NEW", status="draft", spec=new))


def test_a_comparison_has_the_status_and_the_loss_that_was_searched_for(old_and_new, client):
    form = client.get("/?frequency=100&length=30").text.partition('action="/compare"')[2]
    carried = dict(re.findall(r'type="hidden" name="(frequency|length)" value="(.*?)"', form))
    page = client.get("/compare", query_string={"part": ["OLD", "NEW"], **carried}).text
    head, losses = cells(page, "100 MHz, 30 m")[:2]
    assert set(head[1:]) == {"OLD Discontinued", "NEW Draft"}
    assert "Nominal value 2.70" in losses
    assert any(loss.startswith("Calculated value") for loss in losses)


def test_impedances_share_a_line_though_one_names_its_frequency(old_and_new, client):
    page = client.get("/compare?part=OLD&part=NEW").text
    assert set(cells(page, "Impedance")[0][-2:]) == {"50 (10 MHz)", "51"}


def test_the_mass_table_and_its_workbook_have_the_status(old_and_new, client):
    assert "Discontinued" in client.get("/bom?part=OLD").text
    book = openpyxl.load_workbook(io.BytesIO(client.get("/bom/download?part=OLD&language=ja").data))
    assert book.active["A1"].value.endswith("OLD  生産終了")


def built(client, **order):
    client.post("/build", data=order)
    while not client.get("/build/progress").json["finished"]:
        time.sleep(0.02)
    return html.unescape(re.search(r'href="(/build/download.*?)"', client.get("/build").text)[1])


def test_a_link_gives_only_the_book_that_it_names_after_its_cover(catalogue, client):
    save_cable(catalogue, cable_data(part_number="C", family="Coax"))
    wire = {key: cable_data()[key] for key in ("conductor", "insulation")}
    save_cable(catalogue, {"part_number": "W", "kind": "wire", "family": "Wire", **wire})
    links = {}
    for family, title in (("Coax", "同軸ケーブルカタログ"), ("Wire", "電線_ケーブルカタログ")):
        links[family] = built(client, what="book", family=family, language="ja")
        for link in (links[family], "/build/download"):
            name = client.get(link, buffered=True).headers["Content-Disposition"]
            assert f"{family}シリーズ_{title}_" in unquote(name)
    assert "no longer kept" in client.get(links["Coax"], buffered=True).text


def test_calculated_losses_are_compared_beside_a_nominal_table(old_and_new, client):
    page = client.get("/compare?part=OLD&part=NEW").text
    # The two are built alike, so share the cell.
    *_, calculated = (row for row in cells(page, "Impedance") if "100 MHz" in row)
    assert re.fullmatch(r"dB/km 100 MHz [0-9.]+\*", " ".join(calculated))


def test_a_series_marks_the_column_of_a_discontinued_cable(empty):
    save_cable(empty, cable_data(part_number="OLD", family="F", status="discontinued"))
    save_cable(empty, cable_data(part_number="NEW", family="F"))
    build_series(empty.snapshot(), "F", Path("out"), language="ja", formats=["html"])
    page = next(Path("out").glob("*.html")).read_text(encoding="utf-8")
    assert re.search(r"<th>OLD(<[^/>]*>)*生産終了", page)
    assert "<th>NEW</th>" in page


def test_japanese_in_an_english_sheet_is_shown_before_the_download(catalogue, client, cli):
    set_company(catalogue, {"address": "大阪府"})
    save_cable(catalogue, cable_data(name="同軸ケーブル", family="音響"))
    for address in ("/datasheets?part=T-1", "/series?family=音響"):
        page = client.get(f"{address}&language=en")
        assert "大阪府" in page.text and "同軸ケーブル" in page.text
    assert "heads the English too" in page.text
    assert client.get("/datasheets?part=T-1&language=en&anyway=1").data.startswith(b"%PDF")
    assert client.get("/datasheets?part=T-1").data.startswith(b"%PDF")
    told = cli("build", "T-1", "--lang", "en", "--format", "html").stderr
    assert 'Japanese is printed as the English: "大阪府", "同軸ケーブル"' in told


def test_so_are_colours_that_disagree_until_that_is_accepted(catalogue, client):
    edit(
        catalogue, "5D-2V", {"jacket.colour": {"ja": "黒", "en": "Grey"}, "spec": {}, "notes": None}
    )
    assert "disagree" in client.get("/datasheets?part=5D-2V").text
    built = catalogue.snapshot().construction("5D-2V")
    (finding,) = halves_that_disagree(printed_of(built)[0], "ja-en")
    with catalogue.change("issue") as transaction:
        transaction.accept("5D-2V", [finding.mark])
    assert client.get("/datasheets?part=5D-2V").data.startswith(b"%PDF")


def test_a_comparison_leads_to_what_can_be_sent(client):
    assert "/series?language=en&amp;family=2V" in client.get("/compare?part=3C-2V&part=5C-2V").text
    mixed = client.get("/compare?part=3C-2V&part=S-5C-FB").text
    assert "give the cables one family" in mixed and "part=3C-2V&amp;part=S-5C-FB" in mixed


def test_a_name_pasted_from_two_cells_is_issued_to_and_named_when_withdrawn(catalogue, client):
    client.post("/issue", data={"part": "5D-2V", "customer": "甲社\t資材部", "issue": 1})
    client.post("/register/1/withdraw", data={"reason": "誤り"})
    assert "revision 1, to 甲社 資材部." in client.get("/register").text


def test_a_copys_limits_are_named_until_they_are_accepted_for_a_viewer_too(catalogue):
    copy_cable(catalogue, "5D-2V", "MINE")
    edit(catalogue, "MINE", {"notes": None})
    hire_staff(catalogue)
    viewer = signed_in(office_app(catalogue), "viewer")
    address = "/datasheets?part=MINE&language=ja"
    assert "is still that of the example 5D-2V" in viewer.get(address).text
    book = make_handout(catalogue, Order("book", "ja"), Path(), no_progress)
    assert "is still that of the example 5D-2V" in book.warnings[-1]
    left = unconfirmed(catalogue, catalogue.snapshot().cable("MINE"))
    accept(catalogue, "MINE", [finding.mark for finding in left])
    assert viewer.get(address).data.startswith(b"%PDF")


def test_a_sheet_that_would_contradict_itself_is_held_back(catalogue, client):
    save_cable(catalogue, cable_data(spec={"mass_kg_per_km": 20}))
    assert "is far from" in client.get("/datasheets?part=T-1").text
    set_company(catalogue, {"calculated": "gaps"})
    assert client.get("/datasheets?part=T-1").data.startswith(b"%PDF")


def test_a_revision_form_says_that_another_revision_has_come_since(catalogue, client):
    issue_contract(catalogue, ["3C-2V", "5D-2V"], "甲社", number="K-1")
    assert 'name="opened_on" value="1"' in client.get("/issue?kind=contract&revise=K-1").text
    issue_contract(catalogue, ["5D-2V"], revise="K-1")
    form = {"kind": "contract", "revise": "K-1", "opened_on": "1", "part": ["3C-2V", "5D-2V"]}
    page = client.post("/issue", data=form).text
    assert "revision 2 has become the current one" in page and "it adds 3C-2V" in page


def test_an_examples_note_on_a_cable_of_ones_own_is_held_back(catalogue, client):
    save_cable(catalogue, cable_data(notes="構造例です。"))
    (finding,) = examples_left(printed_of(catalogue.snapshot().construction("T-1"))[0], "ja-en")
    accept(catalogue, "T-1", [finding.mark])
    assert "example text is left" in client.get("/datasheets?part=T-1").text
    assert client.get("/datasheets?part=5D-2V").data.startswith(b"%PDF")


def test_what_was_accepted_for_one_customer_is_remarked_on_for_the_next(catalogue):
    save_cable(catalogue, own_cable(notes="（記載例）屋内用"))
    (finding,) = issue_contract(catalogue, ["T-1"], "甲社", language="ja", preview=True).findings
    accept(catalogue, "T-1", [finding.mark])
    second = issue_contract(catalogue, ["T-1"], "乙社", language="ja", preview=True)
    assert second.findings == [] and "accepted earlier, and still so: T-1" in second.remarks[0]


def test_a_strangers_table_says_that_it_goes_over_later_edits(client):
    table = io.BytesIO("品番,品名\n5D-2V,同軸\n3D-2X,別品\n".encode())
    page = client.post("/excel/check", data={"file": (table, "a.csv")}).text
    assert "all its cells apply" in page and 'name="overwrite"' not in page
