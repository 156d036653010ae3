"""Ticks over several searches, and what a sales clerk types in their own way."""

import pytest
from playwright.sync_api import expect

from cablespec import save_cable
from cablespec.model.near_twins import are_near_twins
from cablespec.operations.catalogue.cables import remove_cables
from cablespec.operations.catalogue.customers import set_customer
from cablespec.operations.catalogue.search_words import spelt_alike
from cablespec.operations.catalogue.typed_search import read_search
from tests.helpers import cable_data
from tests.web.using import press, words_of

TAKAHASHI = "株式会社髙橋電機"


def test_ticks_outlast_a_search_and_a_cable_that_has_gone(catalogue, page):
    for part in ("K-1", "K-2", "K-3", "K-4"):
        save_cable(catalogue, cable_data(part_number=part))
        page.goto(f"/?q={part}")
        page.get_by_label(part).check()
    remove_cables(catalogue, ["K-2"])
    page.reload()
    expect(page.locator("#ticks-gone")).to_contain_text("K-2", timeout=5000)
    expect(page.get_by_label("K-4")).to_be_checked()
    page.get_by_role("button", name="K-3").press("Enter")
    press(page, "Compare")
    assert page.url.endswith("/compare?part=K-1&part=K-4")
    page.go_back()
    page.get_by_role("button", name="Untick all").press("Enter")
    page.reload()
    expect(page.locator("[name=part]:checked, [name=part][type=hidden]")).to_have_count(0)


@pytest.mark.parametrize("more", [" 資材部 購買課", "\t資材部 御中", "資材部", "　山田様"])
def test_a_name_followed_by_a_department_is_much_like_the_name(more):
    assert are_near_twins(TAKAHASHI + more, TAKAHASHI)
    assert are_near_twins(TAKAHASHI, TAKAHASHI + more)
    assert not are_near_twins(TAKAHASHI + more, "株式会社 山田電機")


def test_a_customer_is_found_by_the_usual_kanji(catalogue, client):
    for name in (TAKAHASHI, "高橋工業"):
        set_customer(catalogue, name, {})
    found = client.get("/customers?words=高橋").text
    assert TAKAHASHI in found
    assert "高橋工業" in found


def test_a_search_reads_thousands_and_the_short_word_for_sq():
    assert read_search({"frequency": "2,150"})[0].frequency_mhz == 2150
    assert "frequency" in read_search({"frequency": "2,15"})[1]
    assert "frequency" in read_search({"frequency": "2,150GHz"})[1]
    assert {spelt_alike(size) for size in ("0.3スケ", "0.3 すけ", "0.3スケア")} == {"0.3sq"}


def test_only_a_cable_with_no_english_name_is_held_back_in_english(catalogue, client):
    save_cable(catalogue, cable_data(part_number="JA", name={"ja": "衛星用"}))
    save_cable(catalogue, cable_data(part_number="EN", name={"ja": "衛星用", "en": "Satellite"}))
    assert '"衛星用" is Japanese' in words_of(client.get("/datasheets?part=JA&language=en"))
    assert client.get("/datasheets?part=EN&language=en").data.startswith(b"%PDF")
