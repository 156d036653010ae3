"""Whether a cable's layers fit over one another."""

import math
from collections.abc import Iterator, Sequence

from cablespec.model.geometry import (
    ROUNDING,
    ShieldShape,
    conductor_sizes_mm,
    covering_diameters_mm,
    has_least_coverage,
    insulation_diameters_mm,
    room_for_shields_mm,
    shield_shapes,
    stated_size_mm,
)
from cablespec.model.layers import (
    TOLERANCE_KEYS,
    Conductor,
    Covering,
    Insulation,
    Jacket,
    Layer,
    Shield,
    spread_mm,
)
from cablespec.support.messages import Message, field_of, msg
from cablespec.support.problems import FieldPath, Problem
from cablespec.support.text import plain
from cablespec.support.typed_figures import ABOUT, sign_of

_COVERAGE_SLACK_PERCENT = 5
# The least that a shield adds to the diameter, in wires or walls, with room for rounding.
_LEAST_BUILD = 1.8
_MOST_TUBE_BUILD = 2.5


def nesting_problems(
    conductor: Conductor | None,
    insulation: Sequence[Insulation | None],
    shields: Sequence[Shield | None],
    coverings: Sequence[Covering | None],
    jacket: Jacket | None,
    laid_mm: float = 0.0,
    *,
    is_coaxial: bool = True,
) -> Iterator[Problem]:
    """Diameters must grow outward. A layer that is `None` was unreadable, and is passed over.

    Over twisted or laid-up cores, the outer layers lie on `laid_mm`.
    """
    conductor_mm = conductor_sizes_mm(conductor)[0] if conductor else 0
    under = msg("the conductor's") if is_coaxial else msg("the bare conductor's")
    under_mm = core_mm = conductor_mm
    for index, layer in enumerate(insulation):
        is_sized = layer is not None and bool(layer.diameter_mm or core_mm)
        if layer and is_sized:
            yield from _wall_problems(layer, under, under_mm, ("insulation", index))
            (under_mm,) = insulation_diameters_mm([layer], under_mm)
            yield from tolerance_problems(layer, under_mm, ("insulation", index))
            under = msg("insulation {index}'s", index=index + 1)
        core_mm = under_mm if is_sized else 0
    core = insulation[-1] if insulation and core_mm else None
    if conductor and conductor_mm:
        yield from tolerance_problems(conductor, conductor_mm, ("conductor",))
        closing_mm = spread_mm(conductor)[1] + (spread_mm(core)[0] if core else 0)
        if core and 0 < core_mm - conductor_mm <= closing_mm:
            path = ("insulation", len(insulation) - 1, "tolerance_mm")
            yield Problem(path, _closed_up(closing_mm, is_coaxial=is_coaxial))
    if laid_mm:
        under, under_mm = msg("the cores', which need"), laid_mm
    known = [shield for shield in shields if shield]
    if (core or laid_mm) and len(known) == len(shields):
        covered = [it for it in coverings if it]
        room_mm = room_for_shields_mm(covered, jacket)
        shapes = shield_shapes(known, under_mm, room_mm, is_screen=bool(laid_mm))
        sizes = [under_mm, *(round(shape.outer_mm, 9) for shape in shapes)]
        for index, (shield, shape) in enumerate(zip(known, shapes, strict=True)):
            yield from _diameter_problems(
                shield.diameter_mm,
                stated_size_mm(shield) or 0,
                sizes[index],
                ("shield", index),
                is_solid=shield.kind == "tube",
            )
            yield from _weave_problems(shield, shape, ("shield", index))
            yield from tolerance_problems(shield, shape.outer_mm, ("shield", index))
        if shapes and jacket and (jacket.diameter_mm or math.inf) > under_mm:
            under = msg("the shields', which need")
            under = under if is_coaxial else msg("the shielded cores', which need")
            under_mm = sizes[-1]
        if covered and len(covered) == len(coverings):
            sizes = [sizes[-1], *covering_diameters_mm(covered, sizes[-1])]
            for index, covering in enumerate(covered):
                yield from _covering_problems(covering, sizes[index], ("covering", index))
                yield from tolerance_problems(covering, sizes[index + 1], ("covering", index))
            under, under_mm = msg("the coverings', which need"), sizes[-1]
    if jacket:
        yield from _wall_problems(jacket, under, under_mm, ("jacket",))
        outer_mm = jacket.diameter_mm or under_mm + 2 * (jacket.thickness_mm or 0)
        yield from tolerance_problems(jacket, outer_mm, ("jacket",))


def _closed_up(closing_mm: float, *, is_coaxial: bool) -> Message:
    if is_coaxial:
        return msg(
            "the tolerances, {spread_mm} mm in all, let the conductor touch the shield; "
            "tighten them",
            spread_mm=plain(closing_mm),
        )
    return msg(
        "the tolerances, {spread_mm} mm in all, may leave no insulation; tighten them",
        spread_mm=plain(closing_mm),
    )


def _wall_problems(
    layer: Insulation | Jacket, under: str, under_mm: float, path: FieldPath
) -> Iterator[Problem]:
    """A thickness beside a diameter may be the least that is allowed, but not more than fits."""
    diameter_mm, wall_mm = layer.diameter_mm, layer.thickness_mm
    if diameter_mm and diameter_mm <= under_mm:
        yield from _grows(diameter_mm, under, under_mm, path)
    elif diameter_mm and wall_mm and under_mm + 2 * wall_mm > diameter_mm * ROUNDING:
        yield from _diameter_problems(diameter_mm, wall_mm, under_mm, path)


def _grows(diameter_mm: float, under: str, under_mm: float, path: FieldPath) -> Iterator[Problem]:
    if diameter_mm <= under_mm:
        yield Problem(
            (*path, "diameter_mm"),
            msg(
                "{diameter_mm} mm is not larger than {under} {under_mm:.4g} mm; give the "
                "diameter over this layer",
                diameter_mm=plain(diameter_mm),
                under=under,
                under_mm=under_mm,
            ),
        )


def _covering_problems(covering: Covering, under_mm: float, path: FieldPath) -> Iterator[Problem]:
    thickness_mm, diameter_mm = covering.thickness_mm, covering.diameter_mm
    if not (thickness_mm or diameter_mm or covering.kind == "tape"):
        message = msg("is missing; give it, or the diameter over this layer")
        yield Problem((*path, "thickness_mm"), message, is_of_absence=True)
    yield from _diameter_problems(diameter_mm, thickness_mm or 0, under_mm, path)


def _diameter_problems(
    diameter_mm: float | None,
    size_mm: float,
    under_mm: float,
    path: FieldPath,
    *,
    is_solid: bool = False,
) -> Iterator[Problem]:
    if not diameter_mm:
        return
    is_loose = is_solid and 0 < _MOST_TUBE_BUILD * size_mm < diameter_mm - under_mm
    if diameter_mm <= under_mm:
        yield from _grows(diameter_mm, msg("the layer under it, of"), under_mm, path)
    elif is_loose or diameter_mm < under_mm + _LEAST_BUILD * size_mm:
        yield Problem(
            (*path, "diameter_mm"),
            msg(
                "{diameter_mm} mm does not fit a wire or wall of {size_mm} mm over {under_mm:.4g} "
                "mm; correct one, or leave one out",
                diameter_mm=plain(diameter_mm),
                size_mm=plain(size_mm),
                under_mm=under_mm,
            ),
        )


def tolerance_problems(layer: Layer, size_mm: float, path: FieldPath) -> Iterator[Problem]:
    stated = {
        key: value for key in TOLERANCE_KEYS if (value := getattr(layer, key, None)) is not None
    }
    if "tolerance_mm" in stated and len(stated) > 1:
        message = msg("is set beside an unequal tolerance; keep the one or the other")
        yield Problem((*path, "tolerance_mm"), message)
    if stated and sign_of(diameter := layer.stated("diameter_mm")) not in ("", ABOUT):
        message = msg(
            "is set beside the bound {diameter}; keep the one or the other",
            diameter=plain(diameter or 0),
        )
        yield Problem((*path, next(iter(stated))), message)
    for key, tolerance_mm in stated.items():
        if tolerance_mm and tolerance_mm >= size_mm / 2:
            yield Problem(
                (*path, key),
                msg(
                    "±{tolerance_mm} mm is half or more of {size_mm:.4g} mm; give it in mm",
                    tolerance_mm=plain(tolerance_mm),
                    size_mm=size_mm,
                ),
            )


def _weave_problems(shield: Shield, shape: ShieldShape, path: FieldPath) -> Iterator[Problem]:
    if shape.fill > 1:
        wires = " × ".join(str(count) for count in (shield.carriers, shield.ends) if count)
        yield Problem(
            (*path, "ends"),
            msg(
                "a {kind} of {wires} wires of {size_mm} mm cannot be made over "
                "{inner_mm:.4g} mm: its fill is {fill:.2f}, above 1; use fewer or thinner "
                "wires, or a longer pitch",
                kind=field_of(shield.kind),
                wires=wires,
                size_mm=plain(shape.size_mm),
                inner_mm=shape.inner_mm,
                fill=shape.fill,
            ),
        )
    elif (
        shield.coverage_percent
        and abs(100 * shape.coverage - shield.coverage_percent) > _COVERAGE_SLACK_PERCENT
        and not (has_least_coverage(shield) and 100 * shape.coverage > shield.coverage_percent)
    ):
        yield Problem(
            (*path, "coverage_percent"),
            msg(
                "{coverage_percent} % disagrees with the wires, which cover {coverage:.0f} "
                "%; correct them, or leave the coverage out",
                coverage_percent=plain(shield.coverage_percent),
                coverage=100 * shape.coverage,
            ),
        )
