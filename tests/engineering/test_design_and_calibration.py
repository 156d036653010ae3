"""design, calibrate and touchstone, as commands."""

import tomllib
from pathlib import Path

import numpy as np
import pytest
import skrf

from tests.helpers import cable_data, tube, write_json


def test_design_prints_a_cable_file_whose_outer_layers_keep_their_thickness(cli):
    text = cli("design", "5D-2V", "--impedance", 75, "--solve", "insulation").stdout
    Path("a.toml").write_text(text, encoding="utf-8")
    assert cli.json("calc", "a.toml")["impedance_ohm"] == pytest.approx(75, rel=1e-4)
    cable = tomllib.loads(text)
    assert cable["jacket"]["diameter_mm"] - cable["insulation"][0]["diameter_mm"] == pytest.approx(
        2.5
    )


def test_design_says_that_its_sizes_are_to_be_rounded(cli):
    assert "round it" in cli("design", "5D-2V", "--impedance", 75, "--solve", "insulation").stderr


@pytest.mark.parametrize(
    ("typed_m", "is_warned"), [(20, False), (21, False), (25, True), (16, True)]
)
def test_a_length_that_the_delay_belies_is_warned_of(catalogue, cli, typed_m, is_warned):
    mhz = np.linspace(10, 400, 201)
    # Solid PE carries a wave at 0.66 of the speed of light, and 5D-2V loses 27 dB/km at 10 MHz.
    degrees = (180 - 360 * mhz * 20 / (0.66 * 299.8)) % 360 - 180
    loss_db = 0.02 * 27 * np.sqrt(mhz / 10)
    rows = (
        f"{at} -50 0 {-db} {angle} {-db} {angle} -50 0"
        for at, db, angle in zip(mhz, loss_db, degrees, strict=True)
    )
    Path("m.s2p").write_text("\n".join(["# MHz S DB R 50", *rows]), encoding="ascii")
    done = cli("calibrate", "5D-2V", "m.s2p", "--length", typed_m, "--dry-run")
    assert ("delay does not fit" in done.stderr) == is_warned


def test_design_by_the_handbook_matches_the_closed_form(cli):
    cable = cli.json(
        "design", "5D-2V", "--impedance", 75, "--solve", "conductor", "--model", "handbook"
    )
    assert cable["conductor"]["diameter_mm"] == pytest.approx(
        4.8 / np.exp(75 * 2.3**0.5 / 59.9585), rel=1e-4
    )


@pytest.mark.parametrize("ohm", [20, 100, "nan", -1])
def test_an_unreachable_target_gives_the_range(cli, ohm):
    # At 90 % air the mixing rule gives 1.106, and 50.6 × √(2.28 / 1.106) = 72.7.
    assert "gives 50.6 to 72.7 Ω" in cli.refused(
        "design", "5D-2V", "--impedance", ohm, "--solve", "foaming"
    )


def measured(cli, scale=1, header="frequency_mhz,attenuation_db_per_km", per_mhz=1):
    rows = [
        f"{it['frequency_mhz'] * per_mhz},"
        f"{scale * (1.2 * it['conductor_loss_db_per_km'] + 2 * it['dielectric_loss_db_per_km'])}"
        for it in cli.json("calc", "5D-2V", "--freq", "50,300,1000,3000")["points"]
    ]
    Path("m.csv").write_text("\n".join([header, *rows]))
    return "m.csv"


def test_calibration_is_fitted_stored_and_warned_of_when_stale(catalogue, cli):
    file, before = measured(cli), cli.json("calc", "5D-2V")
    fit = cli.json("calibrate", "5D-2V", file)
    assert fit["conductor_loss_factor"] == pytest.approx(1.2, rel=0.01)
    assert fit["dielectric_loss_factor"] == pytest.approx(2, rel=0.03)
    assert max(abs(it["residual_percent"]) for it in fit["residuals"]) < 0.1
    after = cli.json("calc", "5D-2V")
    assert (after["calibrated"], after["warnings"]) == (True, [])
    assert after["inner_dc_resistance_ohm_per_km"] == before["inner_dc_resistance_ohm_per_km"]
    Path("a.csv").write_text("part_number,insulation.1.diameter_mm\n5D-2V,4.9\n")
    assert "changed since it was calibrated" in cli("import", "a.csv").stderr
    assert "changed since it was calibrated" in cli.json("calc", "5D-2V")["warnings"][0]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"scale": 0.1}, "look like dB/100 m"),
        ({"scale": 0.001}, "look like dB/m"),
        ({"scale": -1}, "row 2, cell B2"),
        ({"header": "frequency_mhz,attenuation_db_per_km\n5"}, "row 2, cell B2"),
        ({"per_mhz": 0.001}, "not plausible"),
        ({"per_mhz": 1e6}, "above the cut-off"),
        ({"header": "frequency_mhz,attenuation_np_per_mile"}, "convert any other unit"),
    ],
)
def test_implausible_measurements_are_refused(catalogue, cli, options, expected):
    assert expected in cli.refused("calibrate", "5D-2V", measured(cli, **options))
    assert catalogue.snapshot().cable("5D-2V").calibration is None


def test_low_frequencies_alone_leave_the_dielectric_factor_be(catalogue, cli):
    Path("m.csv").write_text("frequency_mhz,attenuation_db_per_km\n1,8.0\n10,28\n30,52")
    assert "stays 1" in cli("calibrate", "5D-2V", "m.csv").stderr
    assert catalogue.snapshot().cable("5D-2V").calibration.dielectric_loss_factor == 1


def scikit_rf_line(tan_delta=3e-4, sigma=1e8 / 1.724):
    frequency = skrf.Frequency(10, 3000, 50, "MHz")
    sizes = {"Dint": 0.8e-3, "Dout": 4.8e-3, "tout": 0.5e-3}
    media = skrf.media.Coaxial(
        frequency, **sizes, epsilon_r=2.28, tan_delta=tan_delta, sigma=sigma, z0_port=50
    )
    return media.line(10, "m")


SMOOTH_75_OHM = cable_data(conductor={"material": "copper", "diameter_mm": 0.8}, shield=tube())


def test_touchstone_agrees_with_scikit_rf(cli):
    file = write_json("a.json", SMOOTH_75_OHM | {"part_number": "同軸"})
    cli("touchstone", file, "--length", "10m", "--freq", "10:3000:50", "--out", "a.s2p")
    assert skrf.Network("a.s2p").s == pytest.approx(scikit_rf_line().s, abs=1e-4)
    cli("touchstone", file, "--length", 1, "--freq", "200,100", "--reference", 71, "--out", "b.s2p")
    matched = skrf.Network("b.s2p")
    assert (list(matched.f), matched.z0[0, 0]) == ([1e8, 2e8], 71)
    assert np.abs(matched.s[:, 0, 0]).max() < 0.01
    assert "cut-off" in cli.refused(
        "touchstone", file, "--length", 1, "--freq", "50GHz", "--out", "c.s2p"
    )


def test_calibrating_from_an_analyser_sees_through_mismatch(empty, cli):
    cli("import", write_json("a.json", SMOOTH_75_OHM))
    scikit_rf_line(tan_delta=4.5e-4, sigma=1e8 / 1.724 / 1.21).write_touchstone("m", form="db")
    fit = cli.json("calibrate", "T-1", "m.s2p", "--length", "10m", "--dry-run")
    assert (fit["conductor_loss_factor"], fit["dielectric_loss_factor"]) == pytest.approx(
        (1.1, 1.5), rel=0.01
    )
    assert "--length" in cli.refused("calibrate", "T-1", "m.s2p")
    assert "not plausible" in cli.refused("calibrate", "T-1", "m.s2p", "--length", "100m")
    Path("m.s2p").write_text("# MHz S RI R 50\n1 2 three")
    assert "not a readable" in cli.refused("calibrate", "T-1", "m.s2p", "--length", 10)


def test_touchstone_keeps_a_measurement_that_has_its_name(cli):
    Path("a.s2p").write_text("! from the analyser")
    assert "a.s2p.1.bak" in cli("touchstone", "5D-2V", "--length", 1, "--out", "a.s2p").stderr
    cli("touchstone", "5D-2V", "--length", 2, "--out", "a.s2p")
    assert [it.read_text() for it in Path().glob("*.bak")] == ["! from the analyser"]
