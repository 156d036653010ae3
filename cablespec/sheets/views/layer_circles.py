"""Each kind of layer as circles round the axis. A diameter in mm times `scale` is a radius."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from cablespec.model.built_layers import (
    BuiltLayer,
    CoveringLayer,
    InnerConductor,
    InsulationLayer,
    ShieldLayer,
)
from cablespec.model.colours import core_colours_in
from cablespec.model.geometry import WIRE_KINDS, strand_ratio
from cablespec.model.materials import Metal, Polymer
from cablespec.physics.dielectric import is_foamed
from cablespec.sheets.views.paints import Paint, paint_of

# In drawing units, which print as points.
_THINNEST_FOIL = 0.9
_BUBBLE_SPACING = 4.2
_STRIPE_RAD = math.radians(80)


@dataclass(frozen=True)
class Circle:
    """With `dashes`, a ring of dots `dot` wide: one element stands for a whole row of wires.

    A `path` is drawn in place of the circle: filled, or with `dot` as a line that wide.
    """

    r: float
    colour: str = "none"
    dot: float = 0
    dashes: str = ""
    x: float = 0
    y: float = 0
    path: str = ""


def metal_colour(metal: Metal) -> str:
    return "#cf8a50" if metal.code.startswith(("Cu", "Au")) else "#aab2ba"


def dots(radius: float, size: float, count: int, colour: str) -> Circle:
    gap = math.tau * round(radius, 2) / count - 0.01
    return Circle(round(radius, 2), colour, dot=round(size, 2), dashes=f"0.01 {gap:.4f}")


def shield_circles(shield: ShieldLayer, scale: float) -> Iterator[Circle]:
    shape, colour = shield.shape, metal_colour(shield.metal_layers()[0][0])
    inner, outer = shape.inner_mm * scale, shape.outer_mm * scale
    if shape.kind in WIRE_KINDS:
        yield Circle(round(outer, 2), colour="#55504c" if shield.has_loose_wires else "#cdd2d7")
        wire, rows = 2 * shape.size_mm * scale, 2 if shape.kind == "braid" else 1
        for row in range(rows):
            radius = inner + (outer - inner) * (row + 0.5) / rows
            yield dots(radius, wire, max(3, round(shape.wires / rows)), colour)
    elif shape.kind == "foil":
        # A foil is thinner than any line that prints.
        yield Circle(round(max(outer, inner + _THINNEST_FOIL), 2), colour=colour)
    else:
        yield Circle(round(outer, 2), colour=colour)
        if shape.kind == "corrugated":
            yield Circle(round((inner + outer) / 2, 2))


def insulation_paint(layer: InsulationLayer) -> Paint | None:
    """緑/黄 is green with a yellow stripe, but of a choice, as 黒、白、赤, the first is drawn."""
    colour = layer.stated.colour
    for text in (colour.japanese, colour.english) if colour else ():
        if paint := paint_of(text):
            is_striped = text.replace("／", "/").count("/") == 1 and len(core_colours_in(text)) == 2
            return paint if is_striped else Paint(paint.fill)
    return None


def xy(point: complex) -> str:
    return f"{point.real:.2f} {point.imag:.2f}"


def stripe(middle: complex, inner: float, outer: float, colour: str) -> Circle:
    """A part of the ring, at its top."""
    left, right = (-1j * 1j ** (side * _STRIPE_RAD / math.pi) for side in (-1, 1))
    path = f"M{xy(middle + outer * left)}A{outer:.2f} {outer:.2f} 0 0 1 "
    path += f"{xy(middle + outer * right)}L{xy(middle + inner * right)}"
    path += f"A{inner:.2f} {inner:.2f} 0 0 0 {xy(middle + inner * left)}Z"
    return Circle(0, colour, path=path)


def insulation_circles(layer: InsulationLayer, scale: float) -> Iterator[Circle]:
    inner, outer = layer.inner_mm * scale, layer.outer_mm * scale
    number = int(layer.key.rpartition(".")[2])
    fill = "#ffffff" if layer.polymer.is_gas else ("#dfe3e6", "#efece2")[number % 2]
    paint = insulation_paint(layer)
    yield Circle(round(outer, 2), colour=paint.fill if paint else fill)
    if is_foamed(layer):
        rows = max(1, round((outer - inner) / _BUBBLE_SPACING))
        pitch = (outer - inner) / rows
        for row in range(rows):
            radius = inner + pitch * (row + 0.5)
            count = max(6, round(math.tau * radius / _BUBBLE_SPACING))
            size = min(2.4, 0.7 * pitch)
            yield dots(radius, size, count, "#b5b0a0")
            yield dots(radius, 0.7 * size, count, "#ffffff")


def strand_centres(strands: int) -> list[tuple[float, float]]:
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


def conductor_circles(conductor: InnerConductor, scale: float, at_y: float) -> Iterator[Circle]:
    layers = conductor.metal_layers()
    radius = conductor.diameter_mm * scale / strand_ratio(conductor.strands)
    clad = any(coating.area_percent for _, coating in conductor.build_up.coatings)
    for x, y in strand_centres(conductor.strands):
        x, y = round(2 * radius * x, 2), round(at_y + 2 * radius * y, 2)
        yield Circle(round(radius, 2), colour=metal_colour(layers[0][0]), x=x, y=y)
        if clad and not conductor.wall_mm:
            core = radius * layers[-1][1] / (conductor.strand_mm / 2)
            yield Circle(round(core, 2), colour="#8b949c", x=x, y=y)
    if conductor.wall_mm:
        yield Circle(round(radius - 2 * conductor.wall_mm * scale, 2), "#ffffff", y=at_y)


def covering_circles(layer: CoveringLayer, scale: float) -> Iterator[Circle]:
    inner, outer = layer.inner_mm * scale, layer.outer_mm * scale
    if layer.stated.kind == "armour" and not isinstance(layer.material, Polymer):
        yield Circle(round(outer, 2), colour="#55504c")
        middle = (inner + outer) / 2
        count = max(6, int(math.tau * middle / (outer - inner)))
        yield dots(middle, outer - inner, count, metal_colour(layer.material.core))
    elif layer.stated.kind == "tape":
        colour = (
            "#f3e9c6" if isinstance(layer.material, Polymer) else metal_colour(layer.material.core)
        )
        yield Circle(round(max(outer, inner + _THINNEST_FOIL), 2), colour=colour)
    else:
        yield Circle(round(outer, 2), colour="#c5c9ce")


def middle_mm(layer: BuiltLayer) -> float:
    """The diameter at which a leader points into a layer."""
    if isinstance(layer, InnerConductor):
        return layer.diameter_mm - layer.wall_mm if layer.wall_mm else 0.0
    return (layer.inner_mm + layer.outer_mm) / 2
