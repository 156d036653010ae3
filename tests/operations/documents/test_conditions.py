"""The conditions that are printed where none is typed, and what typing one does."""

import pytest

from cablespec import diff_since_issue, issue_contract, set_company
from tests.helpers import flowing_text, squeezed, write_json
from tests.issuing import edit
from tests.kinds import multicore_data

RESISTANCE, LOSS = "inner_dc_resistance_ohm_per_km", "attenuation_db_per_km"


def limits(resistance=None, loss=None, **more):
    return {
        "spec": {
            RESISTANCE: {"max": 37.8, "condition": resistance},
            LOSS: [{"at_mhz": 10, "max": 90, "condition": loss}],
            **more,
        }
    }


def issued(catalogue, changes, **options):
    edit(catalogue, "5D-2V", changes)
    return issue_contract(catalogue, ["5D-2V"], "A", language="ja", **options)


def test_a_change_of_condition_starts_from_what_was_printed(catalogue):
    issued(catalogue, limits())
    new = limits("常温", "敷設後", insulation_resistance_megohm_km={"min": 5, "condition": "60 °C"})
    edit(catalogue, "5D-2V", new)
    changes = diff_since_issue(catalogue, "5D-2V").shown_inputs
    assert {(own.before, own.after) for own in changes if "condition" in own.field} == {
        ("DC, 20 °C", "常温"),
        ("20 °C", "20 °C, 敷設後"),
        (None, "60 °C"),
    }
    text = flowing_text(issue_contract(catalogue, ["5D-2V"], "A", language="ja").pdf)
    assert squeezed("条件 DC, 20 °C → 常温") in text
    assert squeezed("条件 20 °C → 20 °C, 敷設後") in text


def test_a_bilingual_document_says_what_has_no_english(catalogue, cli):
    jacket = {"material": "PVC", "thickness_mm": 0.5, "colour": "灰"}
    spec = {"withstand_voltage_v": {"nominal": 500, "condition": "敷設後"}}
    data = multicore_data(part_number="M-1", jacket=jacket, spec=spec)
    cli("import", write_json("cable.json", data))
    both, english = (
        issue_contract(catalogue, ["M-1"], "A", language=language, preview=True)
        for language in ("ja-en", "en")
    )
    assert "灰Grey" in flowing_text(both.pdf)
    assert 'M-1: no English is typed for "敷設後", so only' in " ".join(both.remarks)
    assert "灰" not in " ".join(english.warnings) + flowing_text(english.pdf)


def test_a_coaxs_colour_and_usual_conditions_need_no_english(catalogue):
    withstand = {"withstand_voltage_v": {"min": 1000, "condition": "AC 1分間"}}
    row = {"name": "Current", "value": "5", "condition": "空中"}
    edit(catalogue, "5D-2V", {"jacket.colour": "黒", "spec": withstand, "property": [row]})
    english = issue_contract(catalogue, ["5D-2V"], "A", language="en", preview=True)
    assert "japanese" not in {finding.kind for finding in english.findings}
    assert all(words in flowing_text(english.pdf) for words in ("Black", "AC,1min", "inair"))


@pytest.mark.parametrize(("condition", "count"), [("1線心あたり", 1), ("1線心あたり、２０℃", 0)])
def test_a_resistance_that_loses_its_temperature_is_found(catalogue, condition, count):
    warnings = issued(catalogue, limits(condition), preview=True).warnings
    assert sum("names no temperature" in warning for warning in warnings) == count


@pytest.mark.parametrize(("condition", "count"), [("４５℃", 1), ("20 °C", 0)])
def test_a_limit_at_another_temperature_is_said_to_be_unchecked(catalogue, condition, count):
    remarks = issued(catalogue, limits(condition), preview=True).remarks
    assert sum("not checked: Inner conductor resistance" in remark for remark in remarks) == count


def test_a_change_clause_replaces_the_usual_one_and_not_nothing(catalogue):
    issued(catalogue, {})
    set_company(catalogue, {"change_clause": "書面で通知する。"})
    (change,) = diff_since_issue(catalogue, "5D-2V").shown_inputs
    assert "agreed between both parties" in change.before
    text = flowing_text(issued(catalogue, {}).pdf)
    both = issue_contract(catalogue, ["5D-2V"], "B", preview=True)
    assert any(remark.startswith("Company: no English is typed") for remark in both.remarks)
    assert "変更：仕様の変更本仕様書の内容を変更する" in text and "なし→" not in text


@pytest.mark.parametrize(("condition", "count"), [(None, 1), ("25 ℃", 0)])
def test_a_method_at_another_temperature_than_the_usual_one_is_found(catalogue, condition, count):
    limit = {"max": 37.8, "method": "UL 2556 (25 ℃)", "condition": condition}
    warnings = issued(catalogue, {"spec": {RESISTANCE: limit}}, preview=True).warnings
    assert sum("names a temperature, but" in warning for warning in warnings) == count


def test_a_first_issue_says_that_a_plain_foil_is_printed_as_a_laminate(catalogue):
    foil = {"shield": [{"kind": "foil", "material": "aluminium"}], "spec": {}}
    assert "printed as Aluminium/plastic" in " ".join(issued(catalogue, foil, preview=True).remarks)


@pytest.mark.parametrize(("factor", "count"), [(0.7, 1), (0.82, 0)])
def test_and_that_a_velocity_factor_alone_makes_a_slight_foam(catalogue, factor, count):
    made = issued(catalogue, {"insulation.1.velocity_factor": factor, "spec": {}}, preview=True)
    assert sum("printed as foamed" in remark for remark in made.remarks) == count
