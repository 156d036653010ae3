"""Against what the makers of 21 real cables publish, from construction alone."""

from statistics import mean, median

import numpy as np
import pytest

from cablespec import calculate
from cablespec.engineering.calibrate import fit_calibration
from cablespec.physics.models import attenuation_db_per_km
from tests.helpers import REFERENCE, construction_of


def published(item, key):
    table = item["published"].get(key, {})
    return np.array([float(mhz) for mhz in table]), np.array(list(table.values()))


def attenuation_errors(item, data=None):
    mhz, losses = published(item, "attenuation_db_per_km")
    return attenuation_db_per_km(construction_of(data or item["cable"]), mhz) / losses - 1


def test_attenuation():
    errors = [attenuation_errors(item) for item in REFERENCE]
    assert len(errors) == 21
    assert mean(np.abs(it).mean() for it in errors) <= 0.05
    assert max(np.abs(it).mean() for it in errors) <= 0.15
    assert abs(mean(it.mean() for it in errors)) <= 0.03


@pytest.mark.parametrize(
    ("key", "most"),
    [
        ("impedance_ohm", 0.025),
        ("capacitance_pf_per_m", 0.03),
        ("inner_dc_resistance_ohm_per_km", 0.04),
        ("mass_kg_per_km", 0.07),
    ],
)
def test_median_error(key, most):
    errors = [
        abs(calculate(construction_of(item["cable"])).figure(key) / item["published"][key] - 1)
        for item in REFERENCE
        if key in item["published"]
    ]
    assert median(errors) <= most


def test_power():
    ratios = []
    for item in REFERENCE:
        for mhz, watts in zip(*published(item, "average_power_w"), strict=True):
            ratios.append(
                calculate(construction_of(item["cable"]), [mhz]).points[0].average_power_w / watts
            )
    assert mean(int(1 / 3 <= ratio <= 1.5) for ratio in ratios) >= 0.8


def test_calibrating_on_three_points_predicts_the_others():
    errors = []
    for item in REFERENCE:
        mhz, losses = published(item, "attenuation_db_per_km")
        if len(mhz) > 3:
            used = [0, len(mhz) // 2, len(mhz) - 1]
            fit = fit_calibration(construction_of(item["cable"]), mhz[used], losses[used])
            calibrated = item["cable"] | {"calibration": fit.calibration.to_data()}
            errors.append(np.abs(np.delete(attenuation_errors(item, calibrated), used)).mean())
    assert mean(errors) <= 0.03
