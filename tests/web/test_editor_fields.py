"""Every key has an input, and a field keeps all that was typed in it."""

import re
from itertools import product
from pathlib import Path
from typing import Annotated, get_args

import pytest
from playwright.sync_api import expect
from pydantic import BaseModel

from cablespec import import_files, issue_contract
from cablespec.model.cable import Cable
from cablespec.model.fields import DETAIL, Text
from cablespec.model.layers import Flag, Jacket, Size
from cablespec.model.spec import SPEC_KEYS
from cablespec.operations.editing import cable_form
from cablespec.operations.editing.inputs import Part, inputs_of
from cablespec.operations.editing.reading import read_form
from tests.helpers import cable_data, flowing_text, squeezed, write_json
from tests.typed_values import BARE_ROW, missing_from, typed_values
from tests.web.using import act, carried, field, fill, picture_data, press, stored


def words(english):
    return {"ja": f"和文の{english}", "en": english}


def sized(diameter_mm, **more):
    return {"diameter_mm": diameter_mm, "label": words(f"label {diameter_mm}"), **more}


EVEN, UNEVEN = {"tolerance_mm": 0.02}, {"tolerance_plus_mm": 0.03, "tolerance_minus_mm": 0.01}
WORDED = {"text": words("text"), "condition": words("condition"), "method": words("method")}
ROW_KEYS = ("group", "name", "value", "unit", "condition", "method")
BRAID = {"wire_diameter_mm": "0.14±0.008", "carriers": 24, "ends": 7, "pitch_mm": 45}
EVERY_KEY = {
    "part_number": "EVERY",
    "name": words("name"),
    "family": "ALL",
    "standard": "JIS C 3501",
    "status": "draft",
    "description": words("two\nlines"),
    "notes": words("notes"),
    "memo": "原価 120 円/m\n要確認",
    "frequencies_mhz": [0.00001, 10, 1000],
    "hide": ["fit", "chart"],
    "calculated": "gaps",
    "clauses": ["mine"],
    "conductor": sized(1.29, material="tinned-copper", awg=16, hollow=True, wall_mm=0.2, **EVEN),
    "insulation": [
        sized(2, material="PE", permittivity=2.3, loss_tangent=0.00002, **EVEN),
        sized(4, material="PE", foaming_percent=50, **UNEVEN),
        sized(4.8, material="PE", velocity_factor=0.7),
    ],
    "shield": [
        sized(4.9, kind="foil", material="aluminium", thickness_mm=0.05, **EVEN),
        {"kind": "braid", "material": "tinned-copper", "tin_filled": True, **BRAID, **UNEVEN},
        {"kind": "braid", "material": "tinned-copper", "coverage_percent": "≥60", "plating_um": 2},
    ],
    "covering": [
        {"kind": "tape", "material": "PET", "thickness_mm": 0.05, **EVEN},
        sized(7.5, kind="sheath", material="PVC", **UNEVEN),
    ],
    "jacket": sized(9, material="PVC", colour=words("colour"), **UNEVEN),
    "drain": {"material": "copper", "strands": 49, "strand_diameter_mm": 0.254, "strand_awg": 30}
    | {"bunches": 7},
    "messenger": {"material": "galvanised-steel", "diameter_mm": 2, "plating_um": 9, **UNEVEN},
    "spec": {key: [{"at_mhz": 10, "nominal": 0.5, "min": 0.25, "max": 0.75}] for key in SPEC_KEYS}
    | {
        key: [{"from_mhz": 5, "to_mhz": 1000, "min": 1.5, **WORDED}]
        for key in ("return_loss_db", "vswr", "screening_db")
    }
    | {
        "withstand_voltage_v": {"nominal": 1500, "min": 1000},
        "insulation_resistance_megohm_km": {"min": ">10⁴", "max": 1e17},
        "bend_radius_mm": WORDED,
        "attenuation_max_percent": 115,
    },
    "property": [{key: words(key) for key in ROW_KEYS}],
    "clause": [{"title": words("title"), "text": words("text"), "place": "before"}],
    "calibration": {"conductor_loss_factor": 1.2, "dielectric_loss_factor": 1.1},
}  # fmt: skip
# A layer has the one kind of tolerance or the other, and there is only one jacket.
WITH_EVEN_JACKET = EVERY_KEY | {"part_number": "EVEN", "jacket": sized(9, material="PVC", **EVEN)}

EVERY_ELEMENT_KEY = {
    "part_number": "LAID",
    "kind": "multicore",
    "element": [
        {
            "name": words("name"),
            "form": "pair",
            "count": 2,
            "lay_mm": 40,
            "colours": ["青/白", "橙/白"],
            "conductor": sized(0.5, material="copper", area_mm2=0.2),
            "insulation": [{"material": "PE", "thickness_mm": "0.30"}],
            "shield": [{"kind": "foil", "material": "aluminium", "inner_diameter_mm": 2.2}],
            "drain": {"material": "tinned-copper", "diameter_mm": 0.4},
            "covering": [{"kind": "tape", "material": "PET"}],
            "jacket": {"material": "PVC", "thickness_mm": 0.3},
            "spec": {
                "impedance_ohm": {"nominal": 100},
                "attenuation_db_per_km": [{"at_mhz": 1, "nominal": 20}],
                "attenuation_max_percent": 115,
                "vswr": [{"from_mhz": 1, "to_mhz": 10, "max": 1.5}],
            },
        },
        {"part": "3C-2V", "without_jacket": True},
    ],
    "assembly": {
        "lay_mm": 90,
        "diameter_mm": 9,
        "filler": {"material": "PP", "label": words("filler")},
        "binder": {"material": "PET", "label": words("binder"), "thickness_mm": 0.025},
    },
}
PICTURED = {"part_number": "OTHER", "kind": "other", "picture": picture_data()}
COLOURED = {
    "part_number": "WIRE",
    "kind": "wire",
    "conductor": {"material": "copper", "diameter_mm": 0.5},
    "insulation": [{"material": "PVC", "thickness_mm": 0.4, "colour": words("colour")}],
}
EVERY_CABLE = [EVERY_KEY, WITH_EVEN_JACKET, EVERY_ELEMENT_KEY, PICTURED, COLOURED]
EVERY_NAME = [data["part_number"] for data in EVERY_CABLE]


def records_in(annotation):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from records_in(argument)


def keys_of(model):
    """Each (record, field) of the model, but for what lies inside a calibration."""
    for name, about in model.model_fields.items():
        if name != "as_typed":
            yield model, name
        for record in records_in(about.annotation) if name != "calibration" else ():
            yield from keys_of(record)


def keys_set_in(value):
    if isinstance(value, BaseModel):
        for name, inner in value:
            yield from [(type(value), name), *keys_set_in(inner)] if inner else ()
    elif isinstance(value, dict | tuple):
        for inner in value.values() if isinstance(value, dict) else value:
            yield from keys_set_in(inner)


def leaves(value, key=""):
    if isinstance(value, list) and isinstance(value[0], dict):
        value = dict(enumerate(value, 1))
    if not isinstance(value, dict):
        return {re.sub(r"\.[0-9]+", "", key)}
    inside = (leaves(it, f"{key}.{name}".lstrip(".")) for name, it in value.items())
    return set().union(*inside)


@pytest.fixture
def with_every_key(catalogue, cli):
    cli("clause", "set", "mine", "title=Mine", "text=Words")
    import_files(catalogue, [write_json(Path("every.json"), EVERY_CABLE)])
    return catalogue


def test_a_cable_with_every_key_shows_each_and_survives_an_untouched_save(
    with_every_key, page, cli
):
    before, history = with_every_key.snapshot(EVERY_NAME).cables, cli.json("history")
    assert set(keys_of(Cable)) <= set(keys_set_in(before))
    for data in (COLOURED, PICTURED, EVERY_ELEMENT_KEY, EVERY_KEY, WITH_EVEN_JACKET):
        page.goto(f"/cable?part={data['part_number']}")
        sent = page.evaluate("[...new FormData(document.forms.cable)].filter(it => it[1])")
        filled = {re.sub(r"\.[0-9]+", "", name) for name, _ in sent}
        untyped = {key: data[key] for key in data.keys() & {"calibration", "picture"}}
        assert leaves(data) - filled == leaves(untyped)
        assert not re.search(r"[0-9]e[-+]", " ".join(it for name, it in sent if "spec." in name))
        press(page, "Save")
        expect(page.locator(".notice").first).to_contain_text("Saved")
    assert with_every_key.snapshot(EVERY_NAME).cables == before
    assert cli.json("history") == history
    expect(field(page, "jacket.diameter_mm")).to_have_value("9.0")
    expect(page.get_by_label("Internal memo · never printed")).to_have_value(EVERY_KEY["memo"])

    for box in page.locator("#fields [type=checkbox]:checked").element_handles():
        box.uncheck()
    act(page, "remove shield.1")
    act(page, "remove drain")
    press(page, "Save")
    cable = stored(cli, "EVEN")
    assert not {"hide", "clauses", "drain", "hollow"} & {*cable, *cable["conductor"]}
    assert [it.keys() & {"tin_filled", "thickness_mm", "label"} for it in cable["shield"]] == [
        set()
    ] * 2


def test_a_field_that_is_not_sent_is_not_erased(with_every_key, client, cli):
    before = stored(cli, "EVERY")
    hidden = carried(client.get("/cable?part=EVERY").text)
    sent = hidden | {"family": "ONE", "memo": ""}
    assert client.post("/editor/save", data=sent).status_code == 303
    del before["memo"]
    assert stored(cli, "EVERY") == before | {"family": "ONE"}


def test_a_form_of_the_released_fields_is_whole_but_for_the_memo(catalogue, client, cli):
    cli("import", write_json("a.json", cable_data(memo="原価", family="ONE")))
    form = cable_form.form_of(catalogue.snapshot().cable("T-1"))
    sent = {name: it for name, it in form.items() if not re.match("memo|jacket|family", name)}
    base = {"tool.base": carried(client.get("/cable?part=T-1").text)["tool.base"]}
    assert client.post("/editor/save", data=sent | base).status_code == 303
    saved = catalogue.snapshot().cable("T-1")
    assert (saved.jacket, saved.family, saved.memo) == (None, None, "原価")


def test_a_field_that_is_not_sent_stays_with_its_row_when_that_has_moved(
    with_every_key, client, cli
):
    before = stored(cli, "EVERY")["insulation"]
    hidden = carried(client.get("/cable?part=EVERY").text)
    answer = client.post("/editor/act", data=hidden | {"tool.act": "remove insulation.1"})
    assert client.post("/editor/save", data=carried(answer.json["fields"])).status_code == 303
    assert stored(cli, "EVERY")["insulation"] == before[1:]


def test_a_new_field_of_a_layer_gets_its_input_with_no_template_edited(client, monkeypatch):
    class Striped(Jacket):
        wall_mm: Size | None = None
        hollow: Annotated[Flag, DETAIL] = None
        note: Text | None = None

    monkeypatch.setitem(cable_form.PARTS, "jacket", Part("jacket", inputs_of(Striped), False))
    jacket = client.get("/cable?part=5D-2V").text.partition('data-row="jacket"')[2]
    shown, folded = jacket.partition("</fieldset>")[0].split("<details")
    assert re.search(r'Wall \(mm\)</span>\s*<input name="jacket.wall_mm"', shown)
    assert '<textarea name="jacket.note.en"' in shown
    assert 'type="checkbox" name="jacket.hollow"' in folded


def contract_text(catalogue, part_number):
    return flowing_text(
        issue_contract(catalogue, [part_number], "A", preview=True, language="ja").pdf
    )


def test_any_value_that_a_field_accepts_reaches_the_contract_as_typed(catalogue, client):
    for seed in range(12):
        values, form = typed_values(seed), BARE_ROW | {"part_number": f"P-{seed}"}
        for key, typed, _ in values:
            key, _, mhz = key.partition("@")
            if mhz:
                row = key.replace(".nominal", ".1")
                form |= {f"{row}.at_mhz": mhz, f"{row}.nominal": typed}
            else:
                form[f"{key}.nominal" if key.startswith("spec.") else key] = typed
        assert client.post("/editor/save", data=form).status_code == 303, seed
        assert missing_from(contract_text(catalogue, f"P-{seed}"), values) == []
        # What the page then shows reads back as the same.
        saved = catalogue.snapshot([f"P-{seed}"]).cables
        client.post("/editor/save", data=carried(client.get(f"/cable?part=P-{seed}").text))
        assert catalogue.snapshot([f"P-{seed}"]).cables == saved


@pytest.mark.parametrize(
    ("name", "typed", "printed"),
    [
        ("withstand_voltage_v.nominal", "AC1500V", ["1500 以上", "AC 1 分間"]),
        ("withstand_voltage_v.nominal", "1500", ["1500 以上", "AC 1 分間"]),
        ("withstand_voltage_v.min", "DC2,000V", ["2000 以上", "DC 1 分間"]),
    ],
)
def test_a_level_replaces_the_level_and_keeps_its_condition(
    catalogue, client, name, typed, printed
):
    sent = carried(client.get("/cable?part=S-5C-FB").text) | {f"spec.{name}": typed}
    assert client.post("/editor/save", data=sent).status_code == 303
    text = contract_text(catalogue, "S-5C-FB")
    assert all(squeezed(it) in text for it in printed)
    assert text.count("1000以上") == 1, "only that of the insulation resistance"


def test_what_is_typed_moves_into_its_fields_with_a_remark(catalogue, page, cli):
    page.goto("/cable?part=S-5C-FB")
    fill(page, {"spec.bend_radius_mm.min": "外径の4倍"})
    expect(page.locator('[id="remark-spec.bend_radius_mm.min"]')).to_contain_text(
        "printed as typed"
    )
    fill(page, {"name.ja": "同軸😀", "memo": "😀"})
    expect(field(page, "spec.bend_radius_mm.text.ja")).to_have_value("外径の4倍以上")
    expect(page.locator('[id="remark-name.ja"]')).to_contain_text("cannot be printed")
    expect(page.locator("#remark-memo")).to_be_empty()
    fill(page, {"spec.bend_radius_mm.nominal": "40", "spec.standard_length_m.nominal": "100/500"})
    expect(page.locator('[id="remark-spec.bend_radius_mm.nominal"]')).to_contain_text("Not printed")
    press(page, "Save")
    spec = stored(cli, "S-5C-FB")["spec"]
    assert spec["bend_radius_mm"] == {"nominal": 40, "text": "外径の4倍以上"}
    assert spec["standard_length_m"] == {"text": "100/500"}


def test_no_problem_shows_a_key_or_a_files_syntax(client):
    client.set_cookie("cablespec-language", "ja")
    html = client.get("/cable?part=S-5C-FB").text
    names = set(re.findall(r'aria-describedby="problem-(\S+)', html))
    for junk in ("", "1.2.3", "-1", "1e17", "1,000", "2.5", "> 10⁴", "1, 2", "{", "あ" * 2001):
        # The layers and limits alone too, since a problem in one field may hide another's.
        for some in (names, {it for it in names if re.search("_mm|nominal|strands|awg", it)}):
            sent = carried(html) | dict.fromkeys(some, junk)
            for problem in client.post("/editor/figures", data=sent).json["problems"].values():
                assert not re.search(r"[a-z]_[a-z]| = |[0-9]e\+|\[\[", problem), (junk, problem)


def test_lists_lead_with_what_the_trade_uses_for_the_layer(catalogue, page, cli):
    page.goto("/new")
    press(page, "日本語")
    foil = "アルミ箔張りプラスチックテープ"
    wanted = {"insulation.1": "発泡ポリエチレン", "shield.1": foil, "jacket": "ビニル"}
    for row, name in wanted.items():
        choice = field(page, f"{row}.material")
        assert name in choice.locator("option").all_text_contents()[:3]
        assert not {"水銀", "ルビジウム"} & {*choice.locator("option").all_text_contents()[:9]}
        choice.select_option(label=name)
    expect(page.locator('[id="problem-insulation.1.foaming_percent"]')).to_contain_text("発泡度")
    expect(field(page, "shield.1.thickness_mm")).to_be_visible()
    expect(field(page, "shield.1.carriers")).to_be_hidden()
    fill(page, {"part_number": "MINE", "insulation.1.velocity_factor": "80"})
    press(page, "保存")
    cable = stored(cli, "MINE")
    assert cable["shield"] == [{"kind": "foil", "material": "aluminium"}]
    assert cable["insulation"] == [{"material": "PE", "diameter_mm": 4.8, "velocity_factor": 0.8}]
    chosen = page.locator("[name$='.material'] option:checked").all_text_contents()
    assert chosen[1:3] == [*wanted.values()][:2]


def test_every_file_button_is_in_the_pages_language(catalogue, page):
    page.goto("/")
    press(page, "日本語")
    Path("表.csv").touch()
    for path in ("/new", "/excel", "/record/company"):
        page.goto(path)
        expect(page.locator("[type=file]")).to_have_css("opacity", "0")
        expect(page.locator(".file")).to_have_text("ファイルを選ぶ未選択")
        with page.expect_file_chooser() as chooser:
            page.locator(".file").click(position={"x": 20, "y": 10})
        chooser.value.set_files("表.csv")
        expect(page.locator(".file")).to_contain_text("表.csv")


def test_the_gauge_of_a_stranded_conductor_is_its_area(catalogue, client, cli):
    typing = {"conductor.diameter_mm": "AWG 16", "conductor.strands": "7"}
    client.post("/editor/save", data=carried(client.get("/cable?part=5D-2V").text) | typing)
    conductor = stored(cli, "5D-2V")["conductor"]
    assert (conductor.get("awg"), conductor.get("diameter_mm")) == (16, None)


def test_no_field_that_stands_erases_one_that_is_typed(with_every_key):
    snapshot = with_every_key.snapshot(["EVERY"])
    shown = cable_form.form_of(snapshot.cable("EVERY"))
    shown = {name: text for name, text in shown.items() if "tolerance" not in name}
    shown |= {"jacket.diameter_mm": "≤9.5", "insulation.1.diameter_mm": "≥2.1"}
    for stem, part in cable_form.PARTS.items():
        for row, own in product(cable_form.rows_of(shown, stem), part.inputs):
            if own.holds in ("number", "count"):
                name = f"{row}.{own.key}"
                spread = read_form(shown | {name: "0.3"}, snapshot, shown=shown).spread
                assert not any(name in spread[source] for source in spread.keys() - {name})


def test_the_later_typing_stands_or_is_refused_at_its_field(catalogue, page, cli):
    page.goto("/cable?part=5D-2V")
    size, tolerance = (field(page, f"conductor.{it}_mm") for it in ("diameter", "tolerance"))
    size.fill("1.40±0.02")
    size.press("Tab")
    expect(tolerance).to_have_value("0.02")
    page.keyboard.type("0.03")
    expect(tolerance).to_have_value("0.03")

    # Both are typed before the app has answered.
    held = []
    page.route("**/editor/figures", lambda route: held.append(route))
    fill(page, {"jacket.diameter_mm": "8.5以下", "jacket.tolerance_mm": "0.3"})
    page.unroute("**/editor/figures")
    expect(field(page, "jacket.diameter_mm")).to_have_value("≤8.5")
    expect(page.locator('[id="problem-jacket.tolerance_mm"]')).to_contain_text("≤8.5")
    press(page, "Save")
    expect(field(page, "jacket.tolerance_mm")).to_have_value("0.3")
    assert stored(cli, "5D-2V")["jacket"]["diameter_mm"] == 7.3


def test_the_choice_of_calculated_values_has_room_for_its_words(client):
    before_it = client.get("/cable?part=5D-2V").text.partition('name="calculated"')[0]
    assert before_it.rpartition("<label")[2].startswith(' class="half"')
