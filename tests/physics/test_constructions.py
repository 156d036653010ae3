"""Strands, tubes, tin and foam: each term by itself, and far outside the data."""

import json
import math

import numpy as np
import pytest

from cablespec import InputError, calculate
from cablespec.physics.loss_terms import LOSS_TERMS
from cablespec.physics.models import attenuation_db_per_km
from tests.helpers import ROOT, built, construction_of, tube

RELEASED = json.loads((ROOT / "tests/data/calibrated-0.1.0.json").read_text("utf-8"))
GHZ_10 = [10_000]


def copper(**keys):
    return {"material": "copper", **keys}


def braid(material="copper", **keys):
    return [{"kind": "braid", "material": material, **keys}]


def loss(mhz, **changes):
    return attenuation_db_per_km(built(**changes), mhz)


@pytest.mark.parametrize("item", RELEASED, ids=lambda it: it["cable"]["part_number"])
def test_a_calibration_of_the_first_release_keeps_its_curve(item):
    """The figures are those that 0.1.0 gave for these factors."""
    mhz, expected = zip(*item["db_per_km"], strict=True)
    results = calculate(construction_of(item["cable"]), mhz)
    assert [it.attenuation_db_per_km for it in results.points] == pytest.approx(expected, rel=1e-5)
    assert (results.calibrated, results.calibration_is_stale) == (True, False)


def test_newly_typed_factors_act_on_todays_model():
    stranded = copper(strands=7, strand_diameter_mm=0.4)
    typed = {"conductor_loss_factor": 1, "dielectric_loss_factor": 1}
    assert loss([1000], conductor=stranded, calibration=typed) == loss([1000], conductor=stranded)


def test_plating_lies_on_the_outside_of_a_tube():
    assert loss(GHZ_10, shield=tube("tinned-copper")) == pytest.approx(loss(GHZ_10, shield=tube()))


@pytest.mark.parametrize("material", ["tinned-copper", "copper"])
def test_a_tin_filled_braid_is_a_tube_with_a_face_of_tin(material):
    filled = calculate(built(shield=braid(material, tin_filled=True)), GHZ_10)
    loose, smooth = (calculate(built(shield=it), GHZ_10) for it in (braid("tinned-copper"), tube()))
    losses = [it.points[0].attenuation_db_per_km for it in (smooth, filled, loose)]
    assert losses == sorted(losses)
    assert filled.impedance_ohm == smooth.impedance_ohm
    assert filled.outer_dc_resistance_ohm_per_km < loose.outer_dc_resistance_ohm_per_km


def test_compacted_strands_lie_between_laid_ones_and_a_solid_wire():
    conductors = [
        copper(diameter_mm=1.4),
        copper(diameter_mm=1.4, strands=7, strand_diameter_mm=0.5),
        copper(diameter_mm=1.4, strands=7),
    ]
    results = [calculate(built(conductor=it), [1000]) for it in conductors]
    for figures in (
        [it.impedance_ohm for it in results],
        [it.points[0].resistance_ohm_per_km for it in results],
    ):
        assert figures[0] < figures[1] < figures[2]


def test_every_fitted_term_is_bounded():
    cable = built(conductor=copper(strands=7, strand_diameter_mm=0.4), shield=braid("SUS304"))
    hertz = np.logspace(-3, 15)
    assert LOSS_TERMS.strand_rise(cable.conductor, hertz).max() < 0.5
    assert LOSS_TERMS.weave_rise(cable.shields[0], hertz).max() < 1
    assert all(0.5 < LOSS_TERMS.resin_share(it) <= 1 for it in np.linspace(0, 1))


@pytest.mark.parametrize(
    ("conductor", "diameter_mm"),
    [
        (copper(awg=18), 1.024),
        (copper(strands=7, strand_awg=32), 3 * 0.2019),
        (copper(awg=24, strands=7, strand_awg=32), 3 * 0.2019),
        (copper(awg=18, strands=19), 5 * 1.024 / math.sqrt(19)),
        (copper(awg=18, diameter_mm=1.02), 1.02),
    ],
)
def test_gauges(conductor, diameter_mm):
    assert built(conductor=conductor).conductor.diameter_mm == pytest.approx(diameter_mm)


def test_the_diameter_over_a_tube_gives_its_wall():
    stated = calculate(built(shield=[copper(kind="tube", diameter_mm=5.8)]))
    # 17.24 nΩ·m over a ring from 4.8 to 5.8 mm.
    assert stated.outer_dc_resistance_ohm_per_km == pytest.approx(17.24 / 8.325, rel=1e-3)
    assert stated.assumptions == []


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"conductor": copper(awg=18, diameter_mm=1.4)}, "18 AWG is 1.024 mm"),
        ({"conductor": copper(strand_awg=30)}, "how many strands"),
        ({"conductor": copper(diameter_mm=1.4, strands=7, hollow=True)}, "is set on strands"),
        ({"conductor": copper(diameter_mm=1.4, hollow="yes")}, "hollow"),
        ({"shield": tube(tin_filled=True)}, "only a braid"),
        ({"shield": braid(diameter_mm=4.8)}, "not larger than the layer under it"),
        ({"shield": braid(diameter_mm=4.9, wire_diameter_mm=0.14)}, "does not fit a wire"),
        ({"shield": tube(diameter_mm=7)}, "does not fit a wire or wall"),
        ({"shield": braid(diameter_mm=7.5)}, "7.3 mm is not larger than the shields'"),
    ],
)
def test_what_cannot_be_made_is_refused(changes, expected):
    with pytest.raises(InputError, match=expected):
        built(**changes)
