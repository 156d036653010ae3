import math

import pytest

from cablespec import InputError, parse_cable
from tests.helpers import MATERIALS, built, cable_data

PE = {"material": "PE", "diameter_mm": 4.8}
BRAID = {"kind": "braid", "material": "copper"}
WOVEN = BRAID | {"wire_diameter_mm": 0.14, "carriers": 24, "ends": 7, "pitch_mm": 34}


def copper(**keys):
    return {"conductor": {"material": "copper", **keys}}


def problems(**changes):
    with pytest.raises(InputError) as caught:
        parse_cable(cable_data(**changes), MATERIALS)
    return [str(problem) for problem in caught.value.problems]


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (
            {"insulation": [PE | {"diameter_mm": 1.2}]},
            "insulation.1.diameter_mm: 1.2 mm is not larger than the conductor's 1.4 mm",
        ),
        ({"insulation": [PE, PE]}, "insulation.2.diameter_mm: 4.8 mm is not larger"),
        ({"shield": [WOVEN], "jacket": {"material": "PVC", "diameter_mm": 5.2}}, "need 5.5 mm"),
        (copper(diameter_mm=0), "conductor.diameter_mm: 0 is too small"),
        (copper(diameter_mm=-1), "-1 is too small"),
        (copper(diameter_mm=math.nan), "nan is not a finite number"),
        (copper(diameter_mm=math.inf), "inf is not a finite number"),
        (copper(diameter_mm=True), "True is not a number"),
        (copper(diameter_mm="1.4"), '"1.4" is not a number'),
        (copper(), "conductor.diameter_mm: is missing"),
        (copper(strand_diameter_mm=0.3), "conductor.strands: is missing"),
        (copper(strands=7, strand_diameter_mm=0.32, diameter_mm=1.4), "makes 0.96 mm"),
        (copper(diameter_mm=1.4, wall_mm=0.7), "leaves no hollow"),
        (copper(diameter_mm=1.4, plating_um=1), "is not plated"),
        (copper(diameter_mm=1.4, tolerance_mm=2), "half or more"),
        ({"jacket": {"material": "PCV", "diameter_mm": 7}}, '"PCV"; did you mean "PVC"?'),
        ({"famly": "2V"}, 'famly: unknown key, set to "2V"; did you mean "family"?'),
        ({"insulation": [PE | {"tolerence_mm": 1}]}, 'did you mean "tolerance_mm"?'),
        ({"insulation": [PE | {"material": "CR"}]}, '"CR" has no permittivity'),
        ({"insulation": [PE | {"foaming_percent": 50, "velocity_factor": 0.8}]}, "keep one"),
        ({"insulation": [PE | {"velocity_factor": 82}]}, "at most 1"),
        ({"insulation": PE}, "must be a list"),
        ({"shield": []}, "shield: is empty"),
        ({"shield": [BRAID] * 13, "jacket": None}, "at most 12"),
        ({"shield": [WOVEN | {"ends": 12}]}, "cannot be made over 4.8 mm"),
        ({"shield": [WOVEN | {"carriers": 23}]}, "even number"),
        ({"shield": [WOVEN | {"coverage_percent": 70}]}, "which cover 96 %"),
        (
            {
                "shield": [
                    BRAID
                    | {"carriers": 16, "ends": 2, "wire_diameter_mm": 0.1, "coverage_percent": 95}
                ]
            },
            "disagrees with the wires",
        ),
        ({"shield": [BRAID | {"coverage_percent": 0.95}]}, "type percent, as in 95"),
        ({"shield": [BRAID | {"thickness_mm": 0.1}]}, "does not apply to a braid"),
        ({"shield": [BRAID | {"kind": "mesh"}]}, '"mesh" is not known'),
        ({"spec": {"impedance": 50}}, 'did you mean "impedance_ohm"?'),
        ({"spec": {"impedance_ohm": {"min": 52, "max": 48}}}, "out of order"),
        ({"spec": {"attenuation_db_per_km": {"max": 31}}}, "add at_mhz"),
        ({"spec": {"mass_kg_per_km": -3}}, "must be above 0"),
        ({"part_number": "A\x1b[31m"}, "control character U+001B"),
        ({"name": "x" * 201}, "shorten it to 200"),
        ({"frequencies_mhz": list(range(1, 42))}, "at most 40"),
    ],
)
def test_one_mistake_is_one_problem(changes, expected):
    (problem,) = problems(**changes)
    assert expected in problem


def test_all_problems_come_at_once():
    found = problems(
        conductor={"material": "coper", "diameter_mm": 1.4, "tolerance_mm": -1},
        insulation=[PE | {"diameter_mm": 1.2, "colour": "red"}],
        jacket={"material": "PVC", "diameter_mm": math.nan},
        spec={"mass": 3},
    )
    assert {problem.split(":")[0] for problem in found} == {
        "conductor.material",
        "conductor.tolerance_mm",
        "insulation.1.colour",
        "insulation.1.diameter_mm",
        "jacket.diameter_mm",
        "spec.mass",
    }


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        ("COPPER", "copper"),
        ("ｃｏｐｐｅｒ", "copper"),
        ("軟銅線", "copper"),
        ("Tinned copper wire", "tinned-copper"),
        ("ag", "Ag"),
        ("銀", "Ag"),
        ("Cr", "Cr"),
    ],
)
def test_conductors_are_found_by_any_spelling(typed, code):
    construction = built(conductor={"material": typed, "diameter_mm": 1})
    assert construction.cable.conductor.material == code


def test_chromium_and_chloroprene_are_told_apart():
    assert [MATERIALS.find(code).kind for code in ("Cr", "CR")] == ["metal", "polymer"]
    assert built(jacket={"material": "cr", "diameter_mm": 7}).jacket.code == "CR"


@pytest.mark.parametrize(("strands", "overall_mm"), [(7, 0.6), (19, 1.0), (37, 1.4)])
def test_overall_diameter_of_strands(strands, overall_mm):
    conductor = built(**copper(strands=strands, strand_diameter_mm=0.2)).conductor
    assert conductor.diameter_mm == overall_mm


def test_braid_coverage_from_its_wires():
    # D = 5.15, k = 1.10745, F = 0.80497
    assert built(shield=[WOVEN]).shields[0].shape.coverage == pytest.approx(0.96196, rel=1e-4)


def test_only_missing_details_are_listed_as_assumed():
    assert built(shield=[WOVEN]).assumptions() == []
    assumed = " ".join(built(shield=[BRAID | {"material": "tinned-copper"}]).assumptions())
    assert all(word in assumed for word in ("wire diameter", "coverage", "Sn plating"))


def test_assumed_wires_shrink_to_fit_a_tight_jacket():
    tight = built(jacket={"material": "PVC", "diameter_mm": 5.3})
    assert 4.8 < tight.shields[0].shape.outer_mm < 5.3
