"""Calculated figures, findings and residuals as tables on the terminal."""

import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

from cablespec.cli import output
from cablespec.cli.output import figure
from cablespec.model.construction import Construction, construct
from cablespec.model.fields import Data
from cablespec.model.materials import Span
from cablespec.model.measured import points_summary
from cablespec.model.spec import CABLE_KEYS
from cablespec.model.units import unit_of
from cablespec.physics.refit import refitted_calibration, standing
from cablespec.support.labels import packaged_labels
from cablespec.support.text import plain

if TYPE_CHECKING:
    from cablespec.engineering.calibrate import Fit
    from cablespec.engineering.check import Finding
    from cablespec.engineering.explain import Step
    from cablespec.engineering.results import Results
    from cablespec.model.snapshot import Snapshot

_POINT_HEADS = {
    "attenuation_db_per_km": "Loss",
    "conductor_loss_db_per_km": "Conductor",
    "dielectric_loss_db_per_km": "Dielectric",
    "average_power_w": "Power",
    "impedance_real_ohm": "Re Z0",
    "impedance_imag_ohm": "Im Z0",
    "resistance_ohm_per_km": "R",
    "inductance_mh_per_km": "L",
    "conductance_us_per_km": "G",
}
_MOST_POINTS_SHOWN = 30


def _range(span: Span | None) -> str:
    return f"{figure(span.low)} to {figure(span.high)}" if span else ""


def warn_of_calibration(construction: Construction) -> None:
    output.warn(filter(None, [standing(construction).warning]), construction.cable.part_number)


def show_cable(snapshot: "Snapshot", part_number: str, as_json: bool) -> None:
    """The cable file, with the loss factors that its figures use today."""
    from cablespec.exchange.cable_files import cable_toml

    cable = snapshot.cable(part_number)
    construction = construct(cable, snapshot.materials) if cable.calibration else None
    if construction:
        cable = cable.model_copy(update={"calibration": refitted_calibration(construction)})
    data = cable.to_data()
    if as_json:
        output.show_json(data)
    else:
        # A file made of this must lose nothing, so only a person's screen is spared a sweep.
        note = _shorten_points(data) if sys.stdout.isatty() else ""
        output.show_toml(cable_toml(data) + note)
    if construction:
        warn_of_calibration(construction)


def _shorten_points(data: Data) -> str:
    """Take a long list of points out of a cable's data; returns the comment that says so."""
    points = data.get("calibration", {}).get("points", ())
    if len(points) <= _MOST_POINTS_SHOWN:
        return ""
    del data["calibration"]["points"]
    summary = points_summary([point["frequency_mhz"] for point in points])
    return f"# {summary} are not shown here; --json, `export` and `edit` have them."


def show_results(results: "Results", steps: "Sequence[Step]") -> None:
    names = packaged_labels()["quantity"]
    calibrated = ", calibrated" if results.calibrated else ""
    if results.calibrated and results.calibration_is_stale:
        calibrated = ", calibration out of date"
    conditions = f"{results.model} model{calibrated}, {plain(results.temperature_c)} °C"
    output.show(f"{results.part_number} ({conditions})\n")
    rows = [
        [names[key].en, figure(results.figure(key)), unit_of(key), _range(results.worst_case(key))]
        for key in CABLE_KEYS
    ]
    if span := results.temperature_range_c:
        rows.append([names["temperature_c"].en, f"{span.low:g} to {span.high:g}", "°C", ""])
    worst = "Worst case" if results.impedance_range_ohm else ""
    output.show_table(["Quantity", "Value", "Unit", worst], rows, " >")
    output.show()
    units = ["MHz", *map(unit_of, _POINT_HEADS), worst and "dB/km"]
    points = (
        [
            plain(point.frequency_mhz) + ("" if point.in_range else "*"),
            *(figure(getattr(point, key)) for key in _POINT_HEADS),
            _range(point.attenuation_range_db_per_km),
        ]
        for point in results.points
    )
    output.show_table(["Frequency", *_POINT_HEADS.values(), worst], [units, *points], ">" * 10)
    if not all(point.in_range for point in results.points):
        output.show("* Outside the model's range.")
    output.show("Power is an estimated average for a matched line in still air at 40 °C.")
    if results.assumptions:
        output.show("\nAssumed:\n" + "\n".join(f"  {it}" for it in results.assumptions))
    if steps:
        output.show("\nWorking (diameters in mm, f in MHz, ρ in nΩ·cm unless said):")
        output.show("\n".join(f"  {step}" for step in steps))


def show_findings(findings: "Sequence[Finding]") -> None:
    heads = [
        "Part number",
        "Quantity",
        "MHz",
        "Limit",
        "Specified",
        "Calculated",
        "Margin",
        "Result",
    ]
    rows = (
        [
            it.part_number,
            it.quantity,
            plain(it.at_mhz) if it.at_mhz else "",
            it.bound,
            plain(it.specified),
            figure(it.calculated, 4),
            "-" if it.margin_percent is None else f"{it.margin_percent:+.1f} %",
            it.verdict.replace("miss", "MISS"),
        ]
        for it in findings
    )
    output.show_table(heads, rows, "  > >>>")


def show_fit(fit: "Fit") -> None:
    residuals, calibration = fit.residuals, fit.calibration
    stride = -(-len(residuals) // _MOST_POINTS_SHOWN)
    rows = (
        [
            plain(it.frequency_mhz),
            figure(it.measured_db_per_km, 4),
            figure(it.uncalibrated_db_per_km, 4),
            figure(it.calibrated_db_per_km, 4),
            f"{it.residual_percent:+.1f} %",
        ]
        for it in residuals[::stride]
    )
    output.show_table(["MHz", "Measured dB/km", "Before", "Calibrated", "Residual"], rows, ">>>>>")
    sizes = [abs(it.residual_percent) for it in residuals]
    output.show(
        f"Conductor loss factor {calibration.conductor_loss_factor:.3f}, "
        f"dielectric loss factor {calibration.dielectric_loss_factor:.3f}. Residuals of all "
        f"{len(sizes)} points: mean {sum(sizes) / len(sizes):.1f} %, largest {max(sizes):.1f} %."
    )
