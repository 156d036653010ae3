"""The sizes of strands and shields, from what is stated and what is typical."""

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from cablespec.model import typical
from cablespec.model.elements import Layered
from cablespec.model.layers import Conductor, Covering, Insulation, Jacket, Shield
from cablespec.support.problems import FieldPath
from cablespec.support.typed_figures import AT_LEAST, OVER, sign_of

WIRE_KINDS = ("braid", "spiral")
# Makers round their diameters, some to half a millimetre.
ROUNDING = 1.05

# Overall diameter in strand diameters, for strands laid in rings. Others are bunched.
_RING_RATIOS = {1: 1, 2: 2, 3: 2.155, 4: 2.414, 5: 2.701, 6: 3, 7: 3, 12: 4.155}
_BUNCHED_RATIO = 1.155
# About 70° from the axis.
_STEEPEST_LAY = 3.0
_LONGEST_CORRUGATION_PATH = 1.5

# What a shield adds to the diameter, in wire diameters or wall thicknesses.
_BUILD = {"braid": 5, "spiral": 2, "foil": 2, "tube": 2, "corrugated": 2}
_TYPICAL_SIZES = {
    "braid": typical.WIRE_MM,
    "spiral": typical.WIRE_MM,
    "foil": typical.FOIL_MM,
    "tube": typical.TUBE_MM,
    "corrugated": typical.CORRUGATED_MM,
}
_SCREEN_SIZES = _TYPICAL_SIZES | {
    "braid": typical.SCREEN_WIRE_MM,
    "spiral": typical.SCREEN_WIRE_MM,
    "foil": typical.SCREEN_FOIL_MM,
}
# The share of its typical size that a screen may have, to leave its cores their room.
_THINNEST_SCREEN = 0.5
_NO_BORE_MM = 0.001


def strand_ratio(strands: int, bunches: int | None = None) -> float:
    """Overall diameter over strand diameter: 3 for 7 strands, 5 for 19, 9 for 7 bunches of 7."""
    if bunches and strands % bunches == 0:
        return strand_ratio(bunches) * strand_ratio(strands // bunches)
    rings = math.sqrt((4 * strands - 1) / 3)
    if rings.is_integer():
        return rings
    return _RING_RATIOS.get(strands, _BUNCHED_RATIO * math.sqrt(strands))


def awg_diameter_mm(gauge: float) -> float:
    """ASTM B258: 36 AWG is 0.127 mm, and 39 steps make a factor of 92."""
    return float(f"{0.127 * 92 ** ((36 - gauge) / 39):.4g}")


def stated_strand_mm(conductor: Conductor) -> float | None:
    gauge = conductor.strand_awg
    return conductor.strand_diameter_mm or (awg_diameter_mm(gauge) if gauge else None)


def conductor_sizes_mm(conductor: Conductor) -> tuple[float, float]:
    """The overall diameter and that of one strand. A gauge serves where no diameter is given."""
    strands, strand_mm = conductor.strands or 1, stated_strand_mm(conductor)
    ratio = strand_ratio(strands, conductor.bunches)
    if conductor.awg and not (strand_mm or conductor.diameter_mm):
        # The gauge of strands is that of a solid wire of the same section.
        strand_mm = awg_diameter_mm(conductor.awg) / math.sqrt(strands)
    overall = conductor.diameter_mm or round(ratio * (strand_mm or 0), 9)
    return overall, strand_mm or overall / ratio


def conductor_wall_mm(conductor: Conductor) -> float | None:
    if conductor.hollow and not conductor.wall_mm:
        return typical.interpolate(typical.HOLLOW_WALL_MM, conductor_sizes_mm(conductor)[0])
    return conductor.wall_mm


class ShieldShape(NamedTuple):
    """`size_mm` is the wire or the wall. `lay` is the metal's length over the cable's.

    A corrugated tube's `inner_mm` is where the field ends, between its roots and its crests.
    `fill` is the share of the surface that the wires of one direction cover.
    """

    kind: str
    inner_mm: float
    outer_mm: float
    size_mm: float
    lay: float = 1.0
    fill: float = 1.0

    @property
    def mean_mm(self) -> float:
        return self.inner_mm + _BUILD[self.kind] / 2 * self.size_mm

    @property
    def coverage(self) -> float:
        return self.fill * (2 - self.fill) if self.kind == "braid" else self.fill

    @property
    def wires(self) -> float:
        directions = 2 if self.kind == "braid" else 1
        return directions * self.fill * math.pi * self.mean_mm / (self.size_mm * self.lay)


def stated_size_mm(shield: Shield) -> float | None:
    return shield.wire_diameter_mm or shield.thickness_mm


def stated_wires(shield: Shield) -> int | None:
    if shield.ends and (shield.carriers or shield.kind == "spiral"):
        return shield.ends * (shield.carriers or 1)
    return None


def has_least_coverage(shield: Shield) -> bool:
    """90以上 is met by more, and says nothing of the lay."""
    return sign_of(shield.stated("coverage_percent")) in (AT_LEAST, OVER)


def is_fully_stated(shield: Shield) -> bool:
    """Whether the coverage follows from the wires with nothing assumed."""
    return bool(stated_wires(shield) and shield.wire_diameter_mm and shield.pitch_mm)


def insulation_diameters_mm(layers: Sequence[Insulation], under_mm: float) -> list[float]:
    diameters = []
    for layer in layers:
        under_mm = layer.diameter_mm or round(under_mm + 2 * (layer.thickness_mm or 0), 9)
        diameters.append(under_mm)
    return diameters


class Bore(NamedTuple):
    """Of the layers over twisted or laid-up cores, with the path of the diameter that tells it."""

    diameter_mm: float
    path: FieldPath


def stated_bore(holder: Layered, least_mm: float, assembly_mm: float | None = None) -> Bore | None:
    """From the innermost stated diameter, less the walls under it; None if a wall is unknown.

    Assumed wires and foils are taken thinner where they would leave less than `least_mm`.
    """
    if holder.shield and (bore_mm := holder.shield[0].inner_diameter_mm):
        return Bore(bore_mm, ("shield", 0, "inner_diameter_mm"))
    if assembly_mm:
        return Bore(assembly_mm, ("assembly", "diameter_mm"))
    found = _over_shields(holder)
    if found is None:
        return None
    shields, (outer_mm, path) = found
    usual_mm, widest_mm = (_under_mm(shields, outer_mm, share) for share in (1, _THINNEST_SCREEN))
    return Bore(round(max(usual_mm, min(widest_mm, least_mm)), 9), path)


def _over_shields(holder: Layered) -> tuple[Sequence[Shield], Bore] | None:
    """The shields within the innermost stated diameter, and the diameter over them."""
    for index, shield in enumerate(holder.shield):
        if shield.diameter_mm:
            shields = [*holder.shield[:index], shield.model_copy(update={"diameter_mm": None})]
            return shields, Bore(shield.diameter_mm, ("shield", index, "diameter_mm"))
    outer: list[tuple[FieldPath, Covering | Jacket]]
    outer = [(("covering", index), covering) for index, covering in enumerate(holder.covering)]
    outer += [(("jacket",), holder.jacket)] if holder.jacket else []
    walls_mm = 0.0
    for path, layer in outer:
        is_tape = isinstance(layer, Covering) and layer.kind == "tape"
        if not (layer.thickness_mm or is_tape):
            return None
        walls_mm += 2 * (layer.thickness_mm or typical.TAPE_MM)
        if layer.diameter_mm:
            return holder.shield, Bore(layer.diameter_mm - walls_mm, (*path, "diameter_mm"))
    return None


def _under_mm(shields: Sequence[Shield], outer_mm: float, shrink: float) -> float:
    bore_mm = max(outer_mm, _NO_BORE_MM)
    # Typical sizes depend on the bore, though little.
    for _ in range(4 if shields else 0):
        build_mm = _lay(shields, bore_mm, shrink, is_screen=True)[-1].outer_mm - bore_mm
        bore_mm = max(outer_mm - build_mm, _NO_BORE_MM)
    return bore_mm


def covering_diameters_mm(coverings: Sequence[Covering], under_mm: float) -> list[float]:
    diameters = []
    for it in coverings:
        under_mm = it.diameter_mm or under_mm + 2 * (it.thickness_mm or typical.TAPE_MM)
        diameters.append(round(under_mm, 9))
    return diameters


def room_for_shields_mm(coverings: Sequence[Covering], jacket: Jacket | None) -> float | None:
    """The first stated diameter outside the shields, less the coverings under it."""
    taken_mm = 0.0
    for it in coverings:
        if it.diameter_mm:
            return it.diameter_mm - taken_mm
        taken_mm += 2 * (it.thickness_mm or typical.TAPE_MM)
    return jacket.diameter_mm - taken_mm if jacket and jacket.diameter_mm else None


def shield_shapes(
    shields: Sequence[Shield], core_mm: float, jacket_mm: float | None, *, is_screen: bool = False
) -> list[ShieldShape]:
    """Lay the shields over the core; assumed sizes shrink where the jacket leaves little room.

    A screen is one over twisted or laid-up cores.
    """
    lay = partial(_lay, shields, core_mm, is_screen=is_screen)
    shapes = lay(1)
    if not shapes or jacket_mm is None or jacket_mm <= core_mm:
        return shapes
    room_mm = jacket_mm - typical.JACKET_SHARE_OF_ROOM * (jacket_mm - core_mm)
    if shapes[-1].outer_mm <= room_mm:
        return shapes
    tightest = lay(typical.SMALLEST_SHRINK)
    if tightest[-1].outer_mm >= room_mm:
        return tightest
    share = (room_mm - tightest[-1].outer_mm) / (shapes[-1].outer_mm - tightest[-1].outer_mm)
    return lay(typical.SMALLEST_SHRINK + share * (1 - typical.SMALLEST_SHRINK))


def _lay(
    shields: Sequence[Shield], under_mm: float, shrink: float, *, is_screen: bool
) -> list[ShieldShape]:
    sizes = _SCREEN_SIZES if is_screen else _TYPICAL_SIZES
    coverage = typical.SCREEN_COVERAGE if is_screen else typical.BRAID_COVERAGE
    shapes: list[ShieldShape] = []
    for shield in shields:
        usual_mm = typical.interpolate(sizes[shield.kind], under_mm)
        size_mm = _size_mm(shield, under_mm, usual_mm, shrink)
        inner_mm, outer_mm = under_mm, under_mm + _BUILD[shield.kind] * size_mm
        lay = fill = 1.0
        if shield.kind == "corrugated" and shield.diameter_mm:
            inner_mm, lay = _corrugation(under_mm, shield.diameter_mm, size_mm)
        elif shield.kind == "corrugated":
            outer_mm += shrink * typical.CORRUGATION_RISE * under_mm
            lay = typical.CORRUGATION_PATH
        elif shield.kind in WIRE_KINDS:
            over_foil = any(shape.kind == "foil" for shape in shapes)
            usual = typical.BRAID_OVER_FOIL_COVERAGE if over_foil else coverage
            lay, fill = _weave(shield, (inner_mm + outer_mm) / 2, size_mm, usual)
        under_mm = shield.diameter_mm or outer_mm
        shapes.append(ShieldShape(shield.kind, inner_mm, under_mm, size_mm, lay, fill))
    return shapes


def _size_mm(shield: Shield, under_mm: float, usual_mm: float, shrink: float) -> float:
    """The wire or the wall: as stated, or from the diameter over it, or typical."""
    if stated_mm := stated_size_mm(shield):
        return stated_mm
    if not shield.diameter_mm or shield.diameter_mm <= under_mm:
        return shrink * usual_mm
    room_mm = (shield.diameter_mm - under_mm) / _BUILD[shield.kind]
    if shield.kind == "tube":
        return room_mm
    # A foil's film and a corrugation's depth take room too.
    return min(room_mm, usual_mm * (typical.LARGEST_GROWTH if shield.kind in WIRE_KINDS else 1))


def _corrugation(under_mm: float, crest_mm: float, wall_mm: float) -> tuple[float, float]:
    """The electrical diameter, and the path along a sine-shaped wall over the cable's length.

    A deep corrugation rests on the insulation; a shallow one is pressed into it.
    """
    bore_mm = max(crest_mm - 2 * wall_mm, under_mm)
    least_depth_mm = min(typical.CORRUGATION_DEPTH * math.sqrt(crest_mm), bore_mm / 10)
    depth_mm = max((bore_mm - under_mm) / 2, least_depth_mm)
    slope = math.pi * depth_mm / typical.interpolate(typical.CORRUGATION_PITCH_MM, crest_mm)
    path = min(math.sqrt(1 + slope**2 / 2), _LONGEST_CORRUGATION_PATH)
    return bore_mm - 2 * depth_mm * (1 - typical.CORRUGATION_REACH), path


def _weave(shield: Shield, mean_mm: float, wire_mm: float, usual: float) -> tuple[float, float]:
    """Lay k = √(1 + (πD/p)²) and fill F = m n dw k / (2πD); a spiral has no 2.

    `usual` is the coverage of a braid that states none.
    """
    braided = shield.kind == "braid"
    if shield.pitch_mm:
        lay = math.hypot(1, math.pi * mean_mm / shield.pitch_mm)
    else:
        angle_deg = typical.BRAID_ANGLE_DEG if braided else typical.SPIRAL_ANGLE_DEG
        lay = 1 / math.cos(math.radians(angle_deg))
    if braided:
        wanted = 1 - math.sqrt(1 - (shield.coverage_percent or 100 * usual) / 100)
    else:
        wanted = (shield.coverage_percent or 100 * typical.SPIRAL_COVERAGE) / 100
    wires = stated_wires(shield)
    if not wires or (shield.coverage_percent and not shield.wire_diameter_mm):
        return lay, wanted
    straight = wires * wire_mm / ((2 if braided else 1) * math.pi * mean_mm)
    if not shield.pitch_mm:
        # The lay that gives the stated coverage; else the typical one, as far as the wires fit.
        typical_lay = min(lay, 1 / straight)
        lay = wanted / straight if shield.coverage_percent else typical_lay
        lay = max(lay, typical_lay) if has_least_coverage(shield) else lay
        lay = min(max(1.0, lay), _STEEPEST_LAY)
    fill = round(straight * lay, 12)
    return lay, fill if shield.wire_diameter_mm else min(fill, 1.0)
