"""What a cable may state, but is more likely a slip. Nothing is calculated for it."""

from collections.abc import Iterator
from typing import NamedTuple

from cablespec.model.construction import Construction
from cablespec.model.spare_room import loose_walls, outermost_size_key, unexplained_mm
from cablespec.model.spec import CABLE_KEYS, MAX_SHARE_KEY, POINT_KEYS
from cablespec.physics.kinds import line_kind
from cablespec.support.messages import Message, about, field_of, joined, msg
from cablespec.support.text import plain

_OF_COAXIAL_LINES = {"cutoff_ghz", "average_power_w"}
_OF_LINES = {*CABLE_KEYS, *POINT_KEYS, MAX_SHARE_KEY, "return_loss_db", "vswr"} - {
    "inner_dc_resistance_ohm_per_km",
    "outer_dc_resistance_ohm_per_km",
    "insulation_resistance_megohm_km",
    "mass_kg_per_km",
}


class Doubt(NamedTuple):
    """`key` is that of the field to look at."""

    key: str
    message: Message


def doubts_of(construction: Construction) -> list[Doubt]:
    holders = [*(element.body for element in construction.elements), construction]
    found = [doubt for holder in holders if holder.laid_mm for doubt in _spare_room(holder)]
    found += (doubt for holder in holders for doubt in _loose_walls(holder, construction))
    if keys := misplaced_keys(construction):
        message = msg(
            "the cable's own limits are held against its first element, which has no such "
            "figure; move them to the limits of the element that they are for",
        )
        names = joined([field_of(key, construction.cable.kind) for key in keys])
        found.append(Doubt(f"spec.{keys[0]}", about(names, message)))
    return found


def misplaced_keys(construction: Construction) -> list[str]:
    """Of a composite cable's own limits, those of a kind of line that its first element is not."""
    if len(construction.elements) < 2:
        return []
    lacking = {"coaxial": set[str](), "balanced": _OF_COAXIAL_LINES, None: _OF_LINES}
    first = line_kind(construction._replace(focus=0))
    return [key for key in construction.cable.spec if key in lacking[first]]


def _loose_walls(holder: Construction, whole: Construction) -> Iterator[Doubt]:
    for layer in loose_walls(holder):
        key, wall_mm = f"{layer.key}.diameter_mm", layer.stated.thickness_mm or 0
        message = msg(
            "{diameter_mm} mm does not match a thickness of {wall_mm} mm, which makes "
            "{made_mm:.3g} mm; correct one, or type a least thickness with ≥",
            diameter_mm=plain(layer.outer_mm),
            wall_mm=plain(wall_mm),
            made_mm=layer.inner_mm + 2 * wall_mm,
        )
        yield Doubt(key, about(field_of(key, whole.cable.kind), message))


def _spare_room(holder: Construction) -> Iterator[Doubt]:
    if not (spare_mm := unexplained_mm(holder)):
        return
    key = outermost_size_key(holder)
    message = msg(
        "the stated sizes leave {spare_mm:.3g} mm of the diameter unexplained, round cores that "
        "need {needed_mm:.3g} mm; correct the diameter or the thickness, or add the filler or "
        "layer that is missing",
        spare_mm=round(spare_mm, 1),
        needed_mm=holder.needed_mm,
    )
    yield Doubt(key, about(field_of(key, "multicore"), message))
