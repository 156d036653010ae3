"""Whether the cores and walls of a cable, or of an element's body, add up to its diameter."""

from collections.abc import Iterator

from cablespec.model.built_layers import InsulationLayer, JacketLayer
from cablespec.model.construction import Construction
from cablespec.model.known_diameters import known_diameters_mm
from cablespec.support.typed_figures import AT_LEAST, OVER, sign_of

# Rounding and the lay-up's own error explain this much room: in mm, and as a share of the cores'.
_SPARE_MM, _SPARE_SHARE = 0.75, 0.12
# A filler, a bore stated as such, or a wall of unknown thickness may explain far more.
_FILLED_SPARE_MM, _FILLED_SPARE_SHARE = 6.0, 1.0
# An extruded wall is made thicker than its nominal: by up to this share, or this much in mm.
_THICKER_SHARE, _THICKER_MM = 0.3, 0.15


def loose_walls(holder: Construction) -> Iterator[InsulationLayer | JacketLayer]:
    """Over a single core, those whose diameter leaves far more than their stated thickness."""
    walls: list[InsulationLayer | JacketLayer] = list(holder.insulation)
    jacket = holder.jacket_layer
    if jacket and jacket.stated.thickness_mm and holder.insulation and not holder.laid_mm:
        under = (holder.coverings or holder.shields or holder.insulation)[-1]
        walls += [jacket] if under.key in known_diameters_mm(holder) else []
    for layer in walls:
        if wall_mm := layer.stated.thickness_mm:
            spare_mm = (layer.outer_mm - layer.inner_mm) / 2 - wall_mm
            is_least = sign_of(layer.stated.stated("thickness_mm")) in (AT_LEAST, OVER)
            if spare_mm > max(_THICKER_MM, _THICKER_SHARE * wall_mm) and not is_least:
                yield layer


def unexplained_mm(holder: Construction) -> float:
    """The part of its diameter that nothing accounts for; 0 where that is no more than usual."""
    is_meant = holder.filler or (holder.shields and holder.shields[0].stated.inner_diameter_mm)
    spare_mm, unknown_mm = holder.laid_mm - holder.needed_mm, 0.0
    for layer in (*holder.coverings, holder.jacket_layer):
        if layer and layer.stated.diameter_mm:
            over_mm = layer.outer_mm - layer.inner_mm
            if layer.stated.thickness_mm:
                spare_mm += over_mm - 2 * layer.stated.thickness_mm
            else:
                unknown_mm += over_mm
    if spare_mm + unknown_mm > max(_FILLED_SPARE_MM, _FILLED_SPARE_SHARE * holder.needed_mm):
        return spare_mm + unknown_mm
    is_usual = spare_mm <= max(_SPARE_MM, _SPARE_SHARE * holder.needed_mm)
    return 0.0 if is_meant or is_usual else spare_mm


def outermost_size_key(holder: Construction) -> str:
    """Of the outermost diameter that is stated."""
    for layer in (holder.jacket_layer, *holder.coverings[::-1], *holder.shields[::-1]):
        for field in ("diameter_mm", "inner_diameter_mm"):
            if layer and layer.stated.stated(field):
                return f"{layer.key}.{field}"
    return "assembly.diameter_mm"
