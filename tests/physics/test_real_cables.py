"""Against what the makers of 40 real cables publish, from construction alone."""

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


def class_of(item):
    shield = item["cable"]["shield"][0]
    return "tube" if shield.get("tin_filled") else shield["kind"]


def figure_error(item, key):
    return calculate(construction_of(item["cable"])).figure(key) / item["published"][key] - 1


def test_attenuation():
    errors = [attenuation_errors(item) for item in REFERENCE]
    assert len(errors) == 40
    assert mean(np.abs(it).mean() for it in errors) <= 0.055
    assert max(np.abs(it).mean() for it in errors) <= 0.18
    assert abs(mean(it.mean() for it in errors)) <= 0.03


@pytest.mark.parametrize("kind", ["braid", "foil", "corrugated", "tube"])
def test_no_class_is_biased(kind):
    assert (
        abs(mean(attenuation_errors(it).mean() for it in REFERENCE if class_of(it) == kind)) < 0.06
    )


def test_corrugated_impedance_from_the_diameters_that_makers_publish():
    corrugated = [it for it in REFERENCE if class_of(it) == "corrugated"]
    assert max(abs(figure_error(it, "impedance_ohm")) for it in corrugated) <= 0.06


def test_a_hollow_conductor_of_unknown_wall():
    (item,) = (it for it in REFERENCE if it["cable"]["conductor"].get("hollow"))
    assert abs(figure_error(item, "mass_kg_per_km")) <= 0.2
    assert abs(figure_error(item, "inner_dc_resistance_ohm_per_km")) <= 0.2
    assert "conductor: wall 0.5" in str(construction_of(item["cable"]).assumptions())


def test_the_stated_uncertainty_holds_and_is_not_idle():
    inside, widths = [], []
    for item in REFERENCE:
        mhz, losses = published(item, "attenuation_db_per_km")
        results = calculate(construction_of(item["cable"]), mhz.tolist())
        for point, loss in zip(results.points, losses, strict=True):
            widths.append(point.attenuation_uncertainty_percent)
            inside.append(100 * abs(loss / point.attenuation_db_per_km - 1) <= widths[-1])
    assert 0.8 <= np.mean(inside) < 1
    assert mean(widths) < 15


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
    errors = [abs(figure_error(item, key)) for item in REFERENCE if key in item["published"]]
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
