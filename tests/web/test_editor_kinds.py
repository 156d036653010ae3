"""The editor for wires, multi-core cables and other products."""

import io
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from cablespec.operations.editing.cable_form import form_of
from cablespec.operations.editing.reading import read_form
from tests.kinds import EVERY_KIND
from tests.web.using import (
    act,
    carried,
    choose,
    client_of,
    field,
    figure,
    fill,
    picture_bytes,
    press,
    words_of,
)


@pytest.fixture
def client(every_kind):
    return client_of(every_kind)


def acted(client, html, action, **typing):
    sent = carried(html) | {name.replace("__", "."): text for name, text in typing.items()}
    return client.post("/editor/act", data=sent | {"tool.act": action}).json["fields"]


def saved(client, catalogue, html, part_number):
    answer = client.post("/editor/save", data=carried(html) | {"part_number": part_number})
    assert answer.status_code == 303, words_of(answer)
    return catalogue.snapshot([part_number]).cable(part_number)


@pytest.mark.live_sheet
def test_a_shielded_two_pair_cable_is_built_from_nothing(catalogue, page):
    page.goto("/new")
    fill(page, {"part_number": "RS485-2P"})
    choose(page, "kind", "multicore")
    field(page, "element.1.conductor.material").select_option("tinned-copper")
    typing = {"conductor.diameter_mm": "7/0.2", "lay_mm": "４０", "colours": "青/白、橙/白"}
    fill(page, {f"element.1.{name}": text for name, text in typing.items()})
    act(page, "add assembly.binder")
    act(page, "add shield")
    act(page, "add element")
    choose(page, "element.2.part", "3C-2V")
    expect(field(page, "element.2.conductor.material")).to_have_count(0)
    act(page, "in element.2")
    expect(figure(page, "impedance_ohm")).to_contain_text("7")
    expect(page.locator("#figures")).to_contain_text(re.compile(r"Differential impedance[^%]*±"))

    fill(page, {"element.2.insulation.1.thickness_mm": "thick"})
    page.click('[data-fold="element.2"] > summary')
    page.click("#problem-links button")
    expect(field(page, "element.2.insulation.1.thickness_mm")).to_be_focused()
    fill(page, {"element.2.insulation.1.thickness_mm": "0.56"})
    press(page, "Save")
    assert catalogue.snapshot().cable("RS485-2P").to_data()["element"] == [
        {"form": "single", "count": 1, "part": "3C-2V"},
        {
            "form": "pair",
            "count": 2,
            "lay_mm": 40,
            "colours": ["青/白", "橙/白"],
            "conductor": {"material": "tinned-copper", "strands": 7, "strand_diameter_mm": 0.2},
            "insulation": [{"material": "PE", "thickness_mm": 0.56}],
        },
    ]


@pytest.mark.parametrize("kind", ["wire", "multicore", "other"])
def test_a_new_cable_starts_as_one_of_its_kind_in_the_trades_words(client, every_kind, kind):
    client.set_cookie("cablespec-language", "ja")
    html = acted(client, client.get("/new").text, "choose kind", kind=kind)
    assert "going" not in html
    assert saved(client, every_kind, html, "NEW-1").kind == kind
    shown = words_of(client.get("/cable?part=NEW-1")).replace("同軸ケーブル", "", 1)
    assert not re.search("内部導体|外部導体|同軸", shown)
    assert ("遮断周波数" in shown) == (kind == "other")
    assert ('data-action="solve"' in html, 'id="calibration"' in html) == (kind == "multicore",) * 2


def test_a_change_of_kind_loses_nothing_until_it_is_saved(client, every_kind):
    before = every_kind.snapshot().cable("5D-2V")
    html = client.get("/cable?part=5D-2V").text
    pages = {}
    for kind in ("multicore", "other", "wire", "coaxial"):
        html = pages[kind] = acted(client, html, "choose kind", kind=kind)
    assert saved(client, every_kind, html, "5D-2V") == before
    assert re.search(r"<b>Shield</b>", pages["wire"])
    assert re.search(r"unless you remove them:\s*<b>Impedance", pages["wire"])
    assert "go when you save" not in pages["multicore"]
    cable = saved(client, every_kind, pages["multicore"], "5D-2V")
    (core,) = cable.element
    assert (core.conductor, core.insulation) == (before.conductor, before.insulation)
    assert (cable.shield, cable.jacket, cable.spec) == (before.shield, before.jacket, before.spec)


def test_every_example_survives_an_untouched_save():
    for cable in EVERY_KIND.cables.values():
        assert read_form(form_of(cable), EVERY_KIND).cable == cable


def test_a_problem_stands_at_its_field_past_blank_rows(client):
    typing = {
        "element.1.spec.attenuation_db_per_km.1.at_mhz": "",
        "element.1.spec.attenuation_db_per_km.2.at_mhz": "1",
        "element.1.spec.attenuation_db_per_km.2.max": "20",
        "element.1.spec.attenuation_db_per_km.2.condition.ja": "あ" * 201,
        "assembly.lay_mm": "0.1",
    }
    sent = carried(client.get("/cable?part=LAN-4P").text) | typing
    assert set(client.post("/editor/figures", data=sent).json["problems"]) == {*[*typing][-2:]}


def test_a_block_is_pasted_into_an_elements_own_grid(client, every_kind):
    grid = "element.1.spec.attenuation_db_per_km"
    html = client.get("/cable?part=RS485-1P").text
    html = acted(client, html, "limit element.1", **{"tool.quantity.element.1": grid[15:]})
    block = "周波数(kHz)\t最大(dB/100m)\r\n100\t0.8\r\n1000\t2.1\r\n"
    html = acted(client, html, f"paste {grid}.1.at_mhz", tool__pasted=block)
    limits = saved(client, every_kind, html, "RS485-1P").element[0].spec[grid[15:]]
    assert [(limit.at_mhz, limit.max) for limit in limits] == [(0.1, 8), (1, 21)]


def test_solving_leaves_the_limits_that_are_still_to_be_typed(client):
    html = acted(client, client.get("/new?kind=multicore").text, "solve", tool__impedance="100")
    assert "Solved" in html and 'name="spec.insulation_resistance_megohm_km.min"' in html
    assert "round it to one that you can make" in html


def test_a_pair_is_solved_and_calibrated(client, every_kind):
    html = acted(client, client.get("/cable?part=RS485-1P").text, "solve", tool__impedance="100")
    sweep = b"Frequency (MHz),Attenuation (dB/km)\n1,22\n4,44\n10,70\n20,100\n100,235\n"
    html = acted(client, html, "calibrate", tool__file=(io.BytesIO(sweep), "sweep.csv"))
    cable = saved(client, every_kind, html, "RS485-1P")
    assert cable.element[0].insulation[0].diameter_mm < 1.8
    assert cable.calibration


@pytest.mark.live_sheet
def test_a_picture_outlives_its_file_a_failed_save_and_its_tab(catalogue, page):
    page.goto("/new?kind=other")
    Path("図.png").write_bytes(picture_bytes()[:-20])
    field(page, "tool.file").set_input_files("図.png")
    expect(page.locator("#picture .notice")).to_contain_text("damaged")
    Path("図.png").write_bytes(picture_bytes())
    field(page, "tool.file").set_input_files("図.png")
    expect(page.locator("#picture img")).to_be_visible()
    Path("図.png").unlink()
    act(page, "describe")
    fill(page, {"property.1.name.ja": "幅", "property.1.value.ja": "11"})
    expect(page.frame_locator("#sheet iframe").last.locator("body")).to_contain_text("幅")
    expect(page.locator("#stale")).to_be_hidden(timeout=2000)
    press(page, "Save")
    expect(field(page, "part_number")).to_have_attribute("aria-invalid", "true")
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto("/new")
    press(page, "Go on with it")
    fill(page, {"part_number": "FLAT"})
    press(page, "Save")
    cable = catalogue.snapshot().cable("FLAT")
    assert cable.picture.content == picture_bytes()
    assert cable.properties[0].is_of_construction
    act(page, "unpicture")
    press(page, "Save")
    assert catalogue.snapshot().cable("FLAT").picture is None


def test_a_save_over_anothers_takes_in_their_element(client, every_kind):
    html = client.get("/cable?part=V3-3C").text
    theirs = acted(client, html, "add element")
    saved(client, every_kind, acted(client, theirs, "in element.2"), "V3-3C")
    answer = client.post("/editor/save", data=carried(html) | {"element.1.name.ja": "映像"})
    assert answer.status_code == 409
    first, second = saved(client, every_kind, answer.text, "V3-3C").element
    assert (first.name, second.part, second.name.ja) == (None, "3C-2V", "映像")
