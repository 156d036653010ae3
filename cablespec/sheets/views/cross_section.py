"""The cross-section, to scale, as circles for the template to draw."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from cablespec.model.construction import Construction, InnerConductor, InsulationLayer, ShieldLayer
from cablespec.model.geometry import WIRE_KINDS, strand_ratio
from cablespec.model.materials import Metal
from cablespec.physics.dielectric import is_foamed
from cablespec.support.text import plain

# In drawing units, which print as points.
_RADIUS = 45.0
_CALLOUT_RADIUS = 55.0
_THINNEST_FOIL = 0.9
_BUBBLE_SPACING = 4.2


@dataclass(frozen=True)
class Circle:
    """With `dashes`, a ring of dots `dot` wide: one element stands for a whole row of wires."""

    r: float
    colour: str = "none"
    dot: float = 0
    dashes: str = ""
    x: float = 0
    y: float = 0


@dataclass(frozen=True)
class CrossSection:
    circles: list[Circle]
    callouts: list[tuple[int, float, float]]
    leaders: str
    leader_tips: str
    scale_bar: float
    scale_label: str


def _colour(metal: Metal) -> str:
    return "#cf8a50" if metal.code.startswith(("Cu", "Au")) else "#aab2ba"


def _dots(radius: float, size: float, count: int, colour: str) -> Circle:
    gap = math.tau * round(radius, 2) / count - 0.01
    return Circle(round(radius, 2), colour, dot=round(size, 2), dashes=f"0.01 {gap:.4f}")


def _shield(shield: ShieldLayer, scale: float) -> Iterator[Circle]:
    shape, colour = shield.shape, _colour(shield.metal_layers()[0][0])
    inner, outer = shape.inner_mm * scale, shape.outer_mm * scale
    if shape.kind in WIRE_KINDS:
        yield Circle(round(outer, 2), colour="#55504c" if shield.has_loose_wires else "#cdd2d7")
        wire, rows = 2 * shape.size_mm * scale, 2 if shape.kind == "braid" else 1
        for row in range(rows):
            radius = inner + (outer - inner) * (row + 0.5) / rows
            yield _dots(radius, wire, max(3, round(shape.wires / rows)), colour)
    elif shape.kind == "foil":
        # A foil is thinner than any line that prints.
        yield Circle(round(max(outer, inner + _THINNEST_FOIL), 2), colour=colour)
    else:
        yield Circle(round(outer, 2), colour=colour)
        if shape.kind == "corrugated":
            yield Circle(round((inner + outer) / 2, 2))


def _insulation(layer: InsulationLayer, index: int, scale: float) -> Iterator[Circle]:
    inner, outer = layer.inner_mm * scale, layer.outer_mm * scale
    fill = "#ffffff" if layer.polymer.is_gas else ("#efece2", "#dfe3e6")[index % 2]
    yield Circle(round(outer, 2), colour=fill)
    if is_foamed(layer):
        rows = max(1, round((outer - inner) / _BUBBLE_SPACING))
        pitch = (outer - inner) / rows
        for row in range(rows):
            radius = inner + pitch * (row + 0.5)
            count = max(6, round(math.tau * radius / _BUBBLE_SPACING))
            size = min(2.4, 0.7 * pitch)
            yield _dots(radius, size, count, "#b5b0a0")
            yield _dots(radius, 0.7 * size, count, "#ffffff")


def _strand_centres(strands: int) -> list[tuple[float, float]]:
    """In strand diameters from the axis: full rings from the outside in."""
    centres: list[tuple[float, float]] = []
    radius = (strand_ratio(strands) - 1) / 2
    while (left := strands - len(centres)) > 0:
        if left == 1:
            return [*centres, (0.0, 0.0)]
        room = int(math.pi / math.asin(0.5 / max(radius, 0.5)) + 0.01)
        count = left if radius < 0.99 else min(left, room, 6 * math.ceil(radius - 0.01))
        angles = (math.tau * step / count for step in range(count))
        centres += [(radius * math.cos(angle), radius * math.sin(angle)) for angle in angles]
        radius = max(radius - 1, 0.5)
    return centres


def _conductor(conductor: InnerConductor, scale: float) -> Iterator[Circle]:
    layers = conductor.metal_layers()
    radius = conductor.diameter_mm * scale / strand_ratio(conductor.strands)
    clad = any(coating.area_percent for _, coating in conductor.build_up.coatings)
    for x, y in _strand_centres(conductor.strands):
        x, y = round(2 * radius * x, 2), round(2 * radius * y, 2)
        yield Circle(round(radius, 2), colour=_colour(layers[0][0]), x=x, y=y)
        if clad and not conductor.wall_mm:
            core = radius * layers[-1][1] / (conductor.strand_mm / 2)
            yield Circle(round(core, 2), colour="#8b949c", x=x, y=y)
    if conductor.wall_mm:
        yield Circle(round(radius - 2 * conductor.wall_mm * scale, 2), colour="#ffffff")


def cross_section(construction: Construction) -> CrossSection:
    # A diameter in mm times `scale` is a radius in the drawing.
    scale = _RADIUS / construction.overall_mm
    circles = [Circle(_RADIUS, colour="#6b7078")] if construction.jacket else []
    for shield in reversed(construction.shields):
        circles += _shield(shield, scale)
    for index, layer in reversed(list(enumerate(construction.insulation))):
        circles += _insulation(layer, index, scale)
    circles += _conductor(construction.conductor, scale)

    conductor = construction.conductor
    middles_mm = [conductor.diameter_mm - conductor.wall_mm if conductor.wall_mm else 0.0]
    middles_mm += [(it.inner_mm + it.outer_mm) / 2 for it in construction.insulation]
    middles_mm += [(it.shape.inner_mm + it.shape.outer_mm) / 2 for it in construction.shields]
    if construction.jacket:
        middles_mm.append((construction.shields[-1].shape.outer_mm + construction.overall_mm) / 2)
    step = min(math.radians(24), math.radians(290) / len(middles_mm))
    callouts, leaders, tips = [], "", ""
    for index, middle_mm in enumerate(middles_mm):
        angle = step * (index - (len(middles_mm) - 1) / 2) - math.radians(20)
        cos, sin, tip = math.cos(angle), math.sin(angle), middle_mm * scale
        x, y = round(_CALLOUT_RADIUS * cos, 2), round(_CALLOUT_RADIUS * sin, 2)
        callouts.append((index + 1, x, y))
        leaders += f"M{tip * cos:.2f} {tip * sin:.2f}L{x} {y}"
        tips += f"M{tip * cos:.2f} {tip * sin:.2f}h.01"
    decade = 10.0 ** math.floor(math.log10(construction.overall_mm / 3))
    bar_mm = max(n * decade for n in (1, 2, 5) if n * decade <= construction.overall_mm / 2.999)
    return CrossSection(
        circles, callouts, leaders, tips, round(2 * bar_mm * scale, 2), f"{plain(bar_mm)} mm"
    )
