import re
from pathlib import Path

import pytest
from pypdf import PdfReader

from tests.helpers import MATERIALS, cable_data, pdf_pages, pdf_text, write_json


@pytest.mark.pango
def test_contents_bookmarks_and_feet_agree_on_every_page_number(catalogue, cli):
    long = cable_data(
        part_number="4-LONG", family="2V", frequencies_mhz=list(range(100, 3100, 100))
    )
    cli(
        "import",
        write_json(
            "a.json", [long, cable_data(), cable_data(part_number="DRAFT-1", status="draft")]
        ),
    )
    made = cli.json(
        "book",
        "3D-2V",
        "4-LONG",
        "5D-2V",
        "RG-402",
        "T-1",
        "DRAFT-1",
        "--out",
        "a.pdf",
        "--lang",
        "en",
    )
    pages, reader = pdf_pages("a.pdf"), PdfReader("a.pdf")
    assert made["pages"] == len(pages)
    assert "DRAFT-1" not in "".join(pages)
    listed = dict(re.findall(r"(?m)^(.+?)(?: 50 Ω.*)? (\d+)$", pages[1]))
    bookmarks = {
        it.title: reader.get_destination_page_number(it) + 1
        for level in reader.outline
        for it in (level if isinstance(level, list) else [level])
    }
    titles = [
        "2V",
        "3D-2V",
        "4-LONG",
        "5D-2V",
        "RG",
        "RG-402",
        "Other cables",
        "T-1",
        "Technical appendix",
    ]
    titles += [
        "Primary constants",
        "Secondary constants",
        "Other constants",
        "Properties of metals",
        "Properties of polymers",
    ]
    for title in titles:
        number = int(listed[title])
        assert re.search(rf"(?m)^{title}(50 Ω|Coaxial|$)", pages[number - 1]), title
        assert bookmarks[title] == number
    links = [it.get_object()["/Dest"][0] for it in reader.pages[1]["/Annots"]]
    targets = {reader.get_page_number(link.get_object()) + 1 for link in links}
    assert targets == {int(listed[title]) for title in titles}
    assert (reader.metadata.title, reader.root_object["/Lang"]) == ("Coaxial cable catalogue", "en")
    assert int(listed["5D-2V"]) == int(listed["4-LONG"]) + 2
    assert re.search(rf"(?m)^5D-2V.* {listed['5D-2V']}$", pages[int(listed["2V"]) - 1])
    for number, page in enumerate(pages[1:], 2):
        assert page.endswith(str(number))


def test_the_appendix_holds_the_catalogues_own_materials(catalogue, cli):
    cli("material", "set", "Ag", "melting_point_c=961.78")
    assert cli.json("book", "--appendix-only", "--out", "a.pdf")["cables"] == []
    text = pdf_text("a.pdf")
    joined = "".join(text.split())
    for material in (*MATERIALS.metals, *MATERIALS.polymers):
        todays = {"CSM": "（クロロスルホン化ポリエチレン）", "silicone": "（シリコーンゴム）"}.get(
            material.code, ""
        )
        assert (
            "".join(f"{material.code}{material.name.ja}{todays}{material.name.en}".split())
            in joined
        )
    assert all(it in text for it in ("961.78", "一次定数", "二次定数", "その他の定数"))
    assert "目次" not in text


def test_a_book_needs_a_cable_and_a_pdf_name(empty, cli):
    assert "no cable for the book" in cli.refused("book", "--out", "a.pdf")
    assert "must end in .pdf" in cli.refused("book", "--out", "cablespec.db")


def test_a_book_replaces_an_earlier_book_and_nothing_else(cli):
    Path("a.pdf").write_text("a signed contract")
    book = ("book", "--appendix-only", "--engine", "plutoprint", "--out", "a.pdf")
    assert "a.pdf.1.bak" in cli(*book).stderr
    cli(*book, "--lang", "en")
    assert [it.read_text() for it in Path().glob("*.bak")] == ["a signed contract"]


def test_products_of_no_family_are_grouped_by_kind(empty, cli):
    wire = {"kind": "wire", "part_number": "W-1", "conductor": cable_data()["conductor"]}
    wire["insulation"] = [{"material": "PVC", "thickness_mm": 0.8}]
    cli("import", write_json("a.json", [wire, cable_data()]))
    cli("book", "--out", "a.pdf", "--lang", "en")
    contents = pdf_pages("a.pdf")[1]
    assert re.search("(?s)Coaxial cable.*T-1.*Insulated wire.*W-1", contents)
    assert "Other cables" not in contents
