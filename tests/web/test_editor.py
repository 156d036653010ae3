import math

import pytest
from playwright.sync_api import expect

from cablespec import issue_contract
from cablespec.operations.documents.provenance import unconfirmed
from tests.web.using import act, carried, field, figure, fill, paste, press, stored


def test_a_problem_shows_at_its_field_and_stops_the_save(catalogue, page, cli):
    page.goto("/cable?part=5D-2V")
    fill(page, {"jacket.diameter_mm": "thick"})
    expect(field(page, "jacket.diameter_mm")).to_have_attribute("aria-invalid", "true")
    expect(page.locator('[id="problem-jacket.diameter_mm"]')).to_contain_text("thick")
    press(page, "Save")
    expect(field(page, "jacket.diameter_mm")).to_be_focused()
    expect(field(page, "jacket.diameter_mm")).to_have_value("thick")
    assert stored(cli, "5D-2V")["jacket"]["diameter_mm"] == 7.3


def test_layers_are_added_moved_and_removed_on_a_copy(catalogue, page, cli):
    page.goto("/new?like=5D-2V")
    fill(page, {"part_number": "MINE"})
    act(page, "add shield")
    field(page, "shield.2.kind").select_option("foil")
    act(page, "in shield.2")
    act(page, "remove jacket")
    press(page, "Save")
    cable = stored(cli, "MINE")
    assert [it["kind"] for it in cable["shield"]] == ["foil", "braid"]
    assert "jacket" not in cable
    assert "jacket" in stored(cli, "5D-2V")


def test_one_button_solves_for_an_impedance(catalogue, page):
    page.goto("/new")
    fill(page, {"tool.impedance": "４０"})
    act(page, "solve")
    expect(figure(page, "impedance_ohm")).to_have_text("40.0")
    # The textbook line, less what the braid's wires add to the diameter.
    textbook_mm = 1.4 * math.exp(40 * math.sqrt(2.28) / 60)
    solved_mm = float(field(page, "insulation.1.diameter_mm").input_value())
    assert solved_mm == pytest.approx(textbook_mm - 0.15, abs=0.15)
    assert solved_mm == round(solved_mm, 2)
    expect(page.locator(".layers .notice")).to_contain_text(
        f"Jacket Diameter 7.3 → {7.3 + solved_mm - 4.8:g}"
    )


def test_a_dropped_file_calibrates_and_plots_its_residuals(catalogue, page, cli):
    rows = [f"{mhz},{8.6 * mhz**0.5 + 0.05 * mhz:.1f}" for mhz in (10, 30, 100, 300, 1000)]
    text = "\r\n".join(["Frequency (MHz),Attenuation (dB/km)", *rows])
    page.goto("/cable?part=5D-2V")
    make = """text => {
        const dragged = new DataTransfer();
        dragged.items.add(new File([text], "sweep.csv"));
        return dragged;
    }"""
    page.dispatch_event(".drop", "drop", {"dataTransfer": page.evaluate_handle(make, text)})
    assert page.get_attribute(".residuals .dots", "d").count("M") == len(rows)
    assert "calibration" not in stored(cli, "5D-2V")
    press(page, "Save")
    (point,) = cli.json("calc", "5D-2V", "--freq", "100")["points"]
    assert point["attenuation_db_per_km"] == pytest.approx(91, rel=0.03)


def test_it_works_by_keyboard(catalogue, page, cli):
    page.goto("/new")
    page.keyboard.type("KEYS")
    while page.evaluate("document.activeElement.dataset.action") != "add shield":
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(field(page, "shield.2.material")).to_be_focused()
    with page.expect_navigation():
        page.keyboard.press("Control+s")
    assert len(stored(cli, "KEYS")["shield"]) == 2


@pytest.mark.parametrize(("path", "name"), [("/new", "name.ja"), ("/manage?part=5D-2V", "new")])
def test_enter_that_confirms_japanese_input_submits_nothing(catalogue, page, path, name):
    page.goto(path)
    page.evaluate("addEventListener('submit', it => { window.sent ||= !it.defaultPrevented })")
    field(page, name).focus()
    ime = page.context.new_cdp_session(page)
    ime.send("Input.imeSetComposition", {"text": "同軸", "selectionStart": 2, "selectionEnd": 2})
    enter = {"type": "keyDown", "key": "Enter", "windowsVirtualKeyCode": 229, "text": "\r"}
    ime.send("Input.dispatchKeyEvent", enter)
    ime.send("Input.insertText", {"text": "同軸"})
    assert not page.evaluate("window.sent")
    assert page.url.endswith(path)
    assert "同軸" in field(page, name).input_value()


def test_words_that_came_with_a_copy_do_not_outlive_what_they_describe(catalogue, page, cli):
    page.goto("/new?like=S-5C-FB")
    field(page, "conductor.material").select_option("copper-clad-steel")
    fill(page, {"part_number": "MINE", "jacket.colour.ja": "灰"})
    expect(page.locator("label[data-doubt] input")).to_have_value("Black")
    expect(page.locator("#figures")).to_contain_text('"灰" and the English "Black" disagree')
    expect(field(page, "property.1.group.ja")).to_have_value("燃焼特性")
    fill(page, {"jacket.colour.en": "Grey"})
    expect(page.locator("label[data-doubt]")).to_have_count(0)
    press(page, "Save")
    cable = stored(cli, "MINE")
    assert not {"label", "notes"} & {*cable["conductor"], *cable}
    assert cable["property"][0]["group"] == "fire"


def test_a_removed_layer_is_put_back_as_it_was_typed(catalogue, page):
    page.goto("/cable?part=5D-2V")
    fill(page, {"jacket.diameter_mm": "7.45"})
    act(page, "remove jacket")
    page.get_by_role("button", name="Put back what was removed").click()
    expect(field(page, "jacket.diameter_mm")).to_have_value("7.45")


def test_a_link_opens_the_editor_at_a_field_or_a_row(catalogue, page):
    places = {
        "jacket.colour": "jacket.colour.ja",
        "conductor.awg": "conductor.awg",
        "shield.1": "shield.1.material",
        "spec.impedance_ohm.1.min": "spec.impedance_ohm.min",
    }
    for key, name in places.items():
        page.goto(f"/cable?part=5D-2V&focus={key}")
        expect(field(page, name)).to_be_focused()
    page.goto("/cable?part=S-5C-FB&focus=spec.attenuation_db_per_km.max@220")
    row = page.evaluate("document.activeElement.name").removesuffix(".max")
    expect(field(page, f"{row}.at_mhz")).to_have_value("220")


def test_a_cell_of_two_lines_is_pasted_without_excels_quotes(catalogue, page):
    page.goto("/new")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    field(page, "name.en").focus()
    page.evaluate("text => navigator.clipboard.writeText(text)", '"LAN\n4 pair ""UTP"""\r\n')
    page.keyboard.press("Control+v")
    expect(field(page, "name.en")).to_have_value('LAN 4 pair "UTP"')


def test_a_block_from_excel_is_pasted_and_rows_are_typed_by_keyboard(catalogue, page, cli):
    grid = "spec.attenuation_db_per_km"
    page.goto("/new")
    fill(page, {"part_number": "MINE"})
    paste(page, f"{grid}.1.at_mhz", "1\t2\r\n3\t4\r\n")
    page.get_by_role("button", name="Undo the paste").click()
    expect(page.locator(".line")).to_have_count(1)
    paste(page, f"{grid}.1.at_mhz", "周波数(MHz)\t標準\t最大\r\n１０\t27.0\t31\r\n100\t82\t95\r\n")
    for _ in range(2):
        page.keyboard.press("ArrowDown")
    for text, key in zip(
        ("200", "125", "1GHz", "300", "345"), ("Tab", "Enter", "Tab", "Tab", "Enter"), strict=True
    ):
        page.keyboard.type(text)
        page.keyboard.press(key)
    expect(field(page, f"{grid}.5.at_mhz")).to_be_focused()
    press(page, "Save")
    expect(page.locator(".notice").first).to_contain_text("Saved")
    rows = [
        (it["at_mhz"], it["nominal"], it.get("max")) for it in stored(cli, "MINE")["spec"][grid[5:]]
    ]
    assert rows == [(10, 27, 31), (100, 82, 95), (200, 125, None), (1000, 300, 345)]
    expect(field(page, f"{grid}.1.nominal")).to_have_value("27.0")
    assert page.locator(".line").first.bounding_box()["height"] < 32


@pytest.mark.parametrize(
    ("answer", "parts"), [("Save as a new cable", ["5D-2V", "5D-2X"]), ("Rename", ["5D-2X"])]
)
def test_a_new_part_number_asks_what_is_meant(catalogue, page, answer, parts):
    before = catalogue.snapshot().cables
    page.goto("/cable?part=5D-2V")
    fill(page, {"part_number": "5D-2X", "family": "Mine"})
    press(page, "Save")
    expect(page.get_by_role("alertdialog")).to_contain_text("from 5D-2V to 5D-2X")
    assert catalogue.snapshot().cables == before
    press(page, answer)
    cables = catalogue.snapshot().cables
    assert [it for it in ("5D-2V", "5D-2X") if it.lower() in cables] == parts
    assert cables["5d-2x"].family == "Mine"
    assert cables.get("5d-2v") in (None, before["5d-2v"])
    expect(page.locator("[data-inherited] input").first).to_be_visible()


def test_the_released_route_renames_and_warns(catalogue, client):
    sent = carried(client.get("/cable?part=5D-2V").text) | {"part_number": "5D-2X", "save": "1"}
    answer = client.post("/editor/save", data=sent, follow_redirects=True)
    assert "5D-2V was renamed to 5D-2X" in answer.text
    assert "5d-2v" not in catalogue.snapshot().cables


def test_an_examples_values_are_marked_until_changed_or_accepted(catalogue, page):
    page.goto("/new?like=S-5C-FB")
    marked = page.locator("[data-inherited] > *")
    tolerance, flame = (
        marked.and_(field(page, it)) for it in ("jacket.tolerance_mm", "property.1.value.ja")
    )
    expect(tolerance).to_have_count(1)
    expect(flame).to_have_count(1)
    fill(page, {"part_number": "MINE", "jacket.tolerance_mm": "0.3"})
    expect(tolerance).to_have_count(0)
    page.locator('[data-row="property.1"]').get_by_role("button", name="Keep as it is").click()
    expect(flame).to_have_count(0)
    act(page, "add clause")
    press(page, "Save")
    left = {it.key for it in unconfirmed(catalogue, catalogue.snapshot().cable("MINE"))}
    assert "spec.return_loss_db.1" in left
    assert not left & {"jacket.tolerance_mm", "property.1"}
    expect(field(page, "spec.return_loss_db.1.min")).to_have_attribute("data-inherited", "")


def test_saving_says_whose_documents_need_revising(specified, client):
    issue_contract(specified, ["TV-5C"], "山田電機")
    sent = carried(client.get("/cable?part=TV-5C").text)
    for typing, is_told in (({"memo": "cost"}, False), ({"jacket.tolerance_mm": "0.11"}, True)):
        html = client.post("/editor/save", data=sent | typing, follow_redirects=True).text
        assert ("to 山田電機 now needs revising" in html) == is_told
        sent = carried(html)
