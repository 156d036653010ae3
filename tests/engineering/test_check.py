import pytest

from cablespec import check
from tests.helpers import STARTER, built


@pytest.mark.parametrize("part", STARTER.cables)
def test_starter_cables_pass(part):
    findings = check(STARTER.construction(part))
    assert any(it.verdict == "pass" for it in findings)
    assert not [it for it in findings if it.deserves_warning]


@pytest.mark.parametrize(
    ("spec", "verdict"),
    [
        ({"inner_dc_resistance_ohm_per_km": {"max": 11.7}}, "pass"),
        ({"inner_dc_resistance_ohm_per_km": {"max": 11}}, "miss"),
        ({"inner_dc_resistance_ohm_per_km": {"min": 11.7}}, "miss"),
        ({"average_power_w": {"at_mhz": 100, "max": 3000}}, "miss"),
        ({"average_power_w": {"at_mhz": 100, "max": 100}}, "pass"),
        ({"impedance_ohm": 75}, "nominal"),
        ({"withstand_voltage_v": {"min": 1000}}, "unchecked"),
        ({"temperature_c": {"max": 50}}, "pass"),
        ({"temperature_c": {"max": 80}}, "miss"),
        ({"temperature_c": {"min": -10}}, "pass"),
        ({"temperature_c": {"min": -40}}, "miss"),
        ({"attenuation_db_per_km": {"at_mhz": 50_000, "max": 1e6}}, "miss"),
    ],
)
def test_verdict(spec, verdict):
    assert [it.verdict for it in check(built(spec=spec))] == [verdict]


def test_margin():
    (finding,) = check(built(spec={"inner_dc_resistance_ohm_per_km": {"max": 11.7}}))
    assert finding.margin_percent == pytest.approx(100 * (1 - 11.1993 / 11.7), rel=1e-3)


def test_a_nominal_value_far_off_deserves_a_warning():
    assert [
        it.deserves_warning for z in (50, 75) for it in check(built(spec={"impedance_ohm": z}))
    ] == [False, True]


def test_a_missed_temperature_names_the_polymer_that_sets_it():
    # A PVC jacket stands 60 °C, whatever the PTFE under it does.
    insulation = [{"material": "PTFE", "diameter_mm": 4.8}]
    (finding,) = check(built(insulation=insulation, spec={"temperature_c": {"max": 75}}))
    assert str(finding).endswith("calculated 60.00 misses the max 75 °C; it is the limit of PVC")
    jacket = {"material": "PTFE", "diameter_mm": 7.3}
    (finding,) = check(built(jacket=jacket, spec={"temperature_c": {"min": -200}}))
    assert (finding.verdict, finding.set_by) == ("miss", ("PE",))
