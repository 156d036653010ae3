"""The worst cases that the diameter tolerances allow."""

from collections.abc import Sequence

import numpy as np

from cablespec.model.construction import Construction
from cablespec.model.geometry import stated_wires
from cablespec.model.layers import spread_mm
from cablespec.model.materials import Span
from cablespec.physics.choices import Model
from cablespec.physics.direct_current import inner_resistance
from cablespec.physics.line import Array
from cablespec.physics.models import DB_PER_KM, Frequencies, line_at
from cablespec.physics.refit import with_settled_factors


def _resized(construction: Construction, shifts_mm: Sequence[float]) -> Construction:
    """The conductor and each insulation layer moved by its shift; the shields follow."""
    conductor = construction.conductor
    scale = 1 + shifts_mm[0] / conductor.diameter_mm
    conductor = conductor._replace(
        diameter_mm=conductor.diameter_mm * scale,
        strand_mm=conductor.strand_mm * scale,
        wall_mm=conductor.wall_mm and min(conductor.wall_mm, conductor.wall_mm * scale),
    )
    core_mm = construction.core_mm + shifts_mm[-1]
    layers, inner_mm = [], conductor.diameter_mm
    for layer, shift_mm in zip(construction.insulation, shifts_mm[1:], strict=True):
        # A skin thinner than its neighbours' tolerances can vanish, but not turn inside out.
        outer_mm = min(max(layer.outer_mm + shift_mm, inner_mm), core_mm)
        layers.append(layer._replace(inner_mm=inner_mm, outer_mm=outer_mm))
        inner_mm = outer_mm
    shields = []
    for shield in construction.shields:
        shape = shield.shape
        moved = shape._replace(
            inner_mm=shape.inner_mm + shifts_mm[-1], outer_mm=shape.outer_mm + shifts_mm[-1]
        )
        if stated_wires(shield.stated):
            moved = moved._replace(fill=min(1.0, shape.fill * shape.mean_mm / moved.mean_mm))
        shields.append(shield._replace(shape=moved))
    return construction._replace(
        conductor=conductor, insulation=tuple(layers), shields=tuple(shields)
    )


def inner_resistance_range(construction: Construction, temperature_c: float) -> Span | None:
    """Ω/km at the two ends of the conductor's tolerance."""
    under_mm, over_mm = spread_mm(construction.cable.conductor)
    if not (under_mm or over_mm):
        return None
    others = [0.0] * len(construction.insulation)
    ends = (_resized(construction, [it, *others]).conductor for it in (over_mm, -under_mm))
    return Span(*(1000 * inner_resistance(it, temperature_c) for it in ends))


def worst_case(
    construction: Construction, frequencies_mhz: Frequencies, model: Model, temperature_c: float
) -> Array | None:
    """Rows of (lowest, highest): impedance in Ω, capacitance in pF/m, then each loss in dB/km.

    None where no electrical diameter has a tolerance. Rather than try all 2ⁿ corners, each
    figure's slopes pick its own two, with the conductor tried at both ends: loss has a minimum
    near d2/d1 = 3.6, so its slope may mislead there.
    """
    cable = construction.cable
    under, over = np.array([spread_mm(cable.conductor), *map(spread_mm, cable.insulation)]).T
    if not (under.any() or over.any()):
        return None
    # The calibration is that of the nominal sizes.
    construction = with_settled_factors(construction)
    tried: dict[tuple[float, ...], Array] = {}

    def figures(signs: Array) -> Array:
        shifts_mm = tuple((signs * np.where(signs < 0, under, over)).tolist())
        if shifts_mm not in tried:
            line = line_at(_resized(construction, shifts_mm), frequencies_mhz, model, temperature_c)
            ideal = [line.ideal.impedance, line.ideal.capacitance * 1e12]
            tried[shifts_mm] = np.concatenate([ideal, line.attenuation * DB_PER_KM])
        return tried[shifts_mm]

    figures(np.zeros(len(over)))
    slopes = np.array([figures(axis) - figures(-axis) for axis in np.eye(len(over))])
    for corner in np.unique(np.where(slopes[1:] < 0, -1, 1).T, axis=0):
        for conductor_sign in (-1, 1):
            figures(np.array([conductor_sign, *corner]))
            figures(np.array([conductor_sign, *-corner]))
    everything = np.array(list(tried.values()))
    return np.column_stack([everything.min(axis=0), everything.max(axis=0)])
