"""Write docs/accuracy.md and its plot: python -m benchmarks.accuracy"""

import json
import math
from collections.abc import Callable, Sequence
from dataclasses import astuple, dataclass
from pathlib import Path
from statistics import mean, median

import jinja2
import numpy as np
import skrf
from scipy.optimize import least_squares

from cablespec import Model, calculate, construct, parse_cable, starter_snapshot
from cablespec.engineering.calibrate import fit_calibration
from cablespec.model.construction import Construction, MetalLayers
from cablespec.physics.broadband import broadband_line
from cablespec.physics.constants import LOSS, LossConstants
from cablespec.physics.direct_current import resistivity
from cablespec.physics.ideal import ideal_line
from cablespec.physics.line import Array
from cablespec.physics.models import DB_PER_KM, attenuation_db_per_km

HERE = Path(__file__).parent
REFERENCE = json.loads((HERE.parent / "tests/data/reference-cables.json").read_text("utf-8"))
MATERIALS = starter_snapshot(with_cables=False).materials
QUANTITIES = {
    "impedance_ohm": "Impedance",
    "capacitance_pf_per_m": "Capacitance",
    "inner_dc_resistance_ohm_per_km": "Inner DC resistance",
    "outer_dc_resistance_ohm_per_km": "Outer DC resistance",
    "mass_kg_per_km": "Mass",
}


@dataclass(frozen=True)
class Sample:
    product: str
    construction: Construction
    published: dict
    mhz: Array
    db_per_km: Array


def load_sample(item: dict) -> Sample:
    table = item["published"]["attenuation_db_per_km"]
    construction = construct(parse_cable(item["cable"], MATERIALS), MATERIALS)
    mhz, losses = np.array(list(map(float, table))), np.array(list(table.values()))
    return Sample(item["product"], construction, item["published"], mhz, losses)


SAMPLES = [load_sample(item) for item in REFERENCE["cables"]]


def by_scikit_rf(sample: Sample) -> Array:
    """Smooth conductors with their plating and cladding, in the broadband model's dielectric."""

    def stack(layers: MetalLayers) -> list[dict]:
        depths = np.cumsum([0, *(thickness_mm / 1000 for _, thickness_mm in layers)])
        return [
            {"sigma": 1 / resistivity(metal, 20), "mu_r": metal.permeability, "boundary_loc": depth}
            for (metal, _), depth in zip(layers, depths, strict=False)
        ]

    construction, ideal = sample.construction, ideal_line(sample.construction)
    media = skrf.media.Coaxial(
        skrf.Frequency.from_f(sample.mhz, unit="MHz"),
        Dint=construction.conductor.diameter_mm / 1000,
        Dout=construction.core_mm / 1000,
        epsilon_r=ideal.permittivity,
        tan_delta=ideal.loss_tangent,
        inner_conductor=stack(construction.conductor.metal_layers()),
        outer_conductor=stack(construction.shields[0].metal_layers()),
    )
    return media.gamma.real * DB_PER_KM


METHODS: dict[str, Callable[[Sample], Array]] = {
    "Broadband": lambda it: attenuation_db_per_km(it.construction, it.mhz),
    "Handbook": lambda it: attenuation_db_per_km(it.construction, it.mhz, Model.HANDBOOK),
    "scikit-rf": by_scikit_rf,
}


def errors_with(sample: Sample, constants: LossConstants) -> Array:
    line = broadband_line(sample.construction, sample.mhz * 1e6, 20, constants)
    return line.attenuation * DB_PER_KM / sample.db_per_km - 1


def fit_constants(samples: Sequence[Sample]) -> LossConstants:
    """Least squares on the relative error, every cable weighing the same."""

    def residuals(logs: Array) -> Array:
        constants = LossConstants(*np.exp(logs))
        return np.concatenate(
            [errors_with(it, constants) / math.sqrt(len(it.mhz)) for it in samples]
        )

    return LossConstants(*np.exp(least_squares(residuals, np.log(astuple(LOSS))).x))


def score(errors: Sequence[Array]) -> dict[str, float]:
    sizes = [100 * float(np.abs(it).mean()) for it in errors]
    return {
        "mean": mean(sizes),
        "worst": max(sizes),
        "bias": 100 * mean(it.mean() for it in errors),
    }


def calibrated_error(sample: Sample) -> float:
    used = [0, len(sample.mhz) // 2, len(sample.mhz) - 1]
    fit = fit_calibration(sample.construction, sample.mhz[used], sample.db_per_km[used])
    cable = sample.construction.cable.model_copy(update={"calibration": fit.calibration})
    errors = attenuation_db_per_km(construct(cable, MATERIALS), sample.mhz) / sample.db_per_km - 1
    return 100 * float(np.abs(np.delete(errors, used)).mean())


def median_error(key: str, model: Model) -> float:
    return 100 * median(
        abs(calculate(it.construction, model=model).figure(key) / it.published[key] - 1)
        for it in SAMPLES
        if key in it.published
    )


def pages() -> dict[str, str]:
    errors = {name: [by(it) / it.db_per_km - 1 for it in SAMPLES] for name, by in METHODS.items()}
    left_out = [
        errors_with(sample, fit_constants([it for it in SAMPLES if it is not sample]))
        for sample in SAMPLES
    ]
    view = {
        "credit": REFERENCE["credit"],
        "samples": SAMPLES,
        "errors": errors,
        "scores": {name: score(values) for name, values in errors.items()},
        "score": score,
        "left_out": score(left_out),
        "unfitted": score([errors_with(it, LossConstants(1, math.inf)) for it in SAMPLES]),
        "shipped": LOSS,
        "fitted": fit_constants(SAMPLES),
        "calibrated": mean(calibrated_error(it) for it in SAMPLES if len(it.mhz) > 3),
        "medians": {
            name: [median_error(key, it) for it in Model] for key, name in QUANTITIES.items()
        },
        "power": [
            calculate(it.construction, [float(mhz)]).points[0].average_power_w / watts
            for it in SAMPLES
            for mhz, watts in it.published.get("average_power_w", {}).items()
        ],
        "scikit_rf": ".".join(skrf.__version__.split(".")[:2]),
        "log10": math.log10,
    }
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(HERE),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    templates.filters["percent"] = lambda value, sign="": f"{round(value, 1) + 0:{sign}.1f} %"
    return {
        it: templates.get_template(f"{it}.jinja").render(view)
        for it in ("accuracy.md", "accuracy.svg")
    }


if __name__ == "__main__":
    for name, text in pages().items():
        (HERE.parent / "docs" / name).write_text(text, encoding="utf-8")
