"""Whether a cable can be made: the rules that span fields, layers and materials."""

import math
from collections.abc import Iterator, Mapping, Sequence

from cablespec.model.cable import Conductor, Insulation, Jacket, Shield
from cablespec.model.geometry import (
    WIRE_KINDS,
    ShieldShape,
    awg_diameter_mm,
    conductor_sizes_mm,
    shield_shapes,
    stated_size_mm,
    stated_strand_mm,
    strand_ratio,
)
from cablespec.model.materials import BuildUp, Polymer
from cablespec.model.spec import POINT_KEYS, SIGNED, SPEC_KEYS, Limit
from cablespec.support.messages import Message, both, either, field_of, msg, pattern
from cablespec.support.problems import FieldPath, Problem, suggest
from cablespec.support.text import plain

FOAM_KEYS = ("foaming_percent", "velocity_factor", "permittivity")

_WIRE_KEYS = ("wire_diameter_mm", "carriers", "ends", "pitch_mm", "coverage_percent")
# Strands may be compacted or loosely laid, but not by more than this.
_STRANDED_DIAMETER_SLACK = 0.12
_COVERAGE_SLACK_PERCENT = 5
# In the section's logarithm. One gauge is 0.23, and the trade's strandings are up to that off.
_GAUGE_SLACK = 0.3
# The least that a shield adds to the diameter, in wires or walls, with room for rounding.
_LEAST_BUILD = 1.8
_MOST_TUBE_BUILD = 2.5


def conductor_problems(conductor: Conductor) -> Iterator[Problem]:
    def problem(key: str, message: Message, *, is_of_absence: bool = False) -> Problem:
        return Problem(("conductor", key), message, is_of_absence=is_of_absence)

    strands, strand_mm = conductor.strands, stated_strand_mm(conductor)
    if strand_mm and not strands:
        yield problem(
            "strands",
            msg("is missing; say how many strands of {strand_mm} mm", strand_mm=plain(strand_mm)),
            is_of_absence=True,
        )
        return
    if not (conductor.diameter_mm or strand_mm or conductor.awg):
        yield problem(
            "diameter_mm",
            msg("is missing; give it, or strands with strand_diameter_mm"),
            is_of_absence=True,
        )
        return
    overall_mm, strand_mm = conductor_sizes_mm(conductor)
    laid_mm = strand_mm * strand_ratio(strands or 1)
    if abs(overall_mm / laid_mm - 1) > (_STRANDED_DIAMETER_SLACK if (strands or 1) > 1 else 0):
        yield problem(
            "diameter_mm",
            msg(
                "{overall_mm} mm does not match {strands}/{strand_mm}, which makes "
                "{laid_mm:.3g} mm; correct one, or leave the diameter out",
                overall_mm=plain(overall_mm),
                strands=strands,
                strand_mm=plain(strand_mm),
                laid_mm=laid_mm,
            ),
        )
    sections = {"awg": (strands or 1) * strand_mm**2, "strand_awg": strand_mm**2}
    for key, section in sections.items():
        gauge = getattr(conductor, key)
        if gauge and abs(math.log(section / awg_diameter_mm(gauge) ** 2)) > _GAUGE_SLACK:
            yield problem(
                key,
                msg(
                    "{gauge} AWG is {gauge_mm} mm, which does not match the diameter; correct "
                    "one, or leave one out",
                    gauge=gauge,
                    gauge_mm=plain(awg_diameter_mm(gauge)),
                ),
            )
    if conductor.hollow and (strands or 1) > 1:
        yield problem("hollow", msg("is set on strands; delete one of them"))
    if wall_mm := conductor.wall_mm:
        if (strands or 1) > 1:
            yield problem(
                "wall_mm",
                msg("{wall_mm} mm is set on strands; delete one of them", wall_mm=plain(wall_mm)),
            )
        elif 2 * wall_mm >= overall_mm:
            yield problem(
                "wall_mm",
                msg(
                    "{wall_mm} mm leaves no hollow in {overall_mm} mm; make it thinner, or "
                    "leave it out for a solid wire",
                    wall_mm=plain(wall_mm),
                    overall_mm=plain(overall_mm),
                ),
            )


def plating_problems(
    layer: Conductor | Shield, build_up: BuildUp, path: FieldPath
) -> Iterator[Problem]:
    for metal in (build_up.core, *(metal for metal, _ in build_up.coatings)):
        if metal.resistivity_microohm_cm is None:
            yield Problem(
                (*path, "material"),
                msg(
                    '"{code}" has no resistivity; give it one with `cablespec material set`',
                    code=metal.code,
                ),
            )
    if layer.plating_um and not (build_up.coatings and build_up.coatings[-1][1].thickness_um):
        yield Problem(
            (*path, "plating_um"),
            msg(
                '{plating_um} μm is set, but "{code}" is not plated; choose a plated '
                "material or delete it",
                plating_um=plain(layer.plating_um),
                code=build_up.material.code,
            ),
        )


def insulation_problems(layer: Insulation, polymer: Polymer, path: FieldPath) -> Iterator[Problem]:
    stated = [key for key in FOAM_KEYS if getattr(layer, key) is not None]
    if len(stated) > 1:
        values = both(
            pattern("{} = {}", field_of(key), plain(getattr(layer, key))) for key in stated
        )
        yield Problem(
            (*path, stated[-1]), msg("{values} say the same thing; keep one", values=values)
        )
    lacking = []
    if not (polymer.permittivity or polymer.rf_permittivity or set(stated) - {"foaming_percent"}):
        lacking.append(field_of("permittivity"))
    if {layer.loss_tangent, polymer.loss_tangent_percent, polymer.rf_loss_tangent} == {None}:
        lacking.append(field_of("loss_tangent"))
    if lacking:
        yield Problem(
            (*path, "material"),
            msg(
                '"{code}" has no {lacking}, so it cannot insulate; choose another polymer, '
                "or give this layer its own {wanted}",
                code=polymer.code,
                lacking=either(lacking),
                wanted=both(lacking),
            ),
        )


def shield_problems(shield: Shield, path: FieldPath) -> Iterator[Problem]:
    of_wires = shield.kind in WIRE_KINDS
    for key in ("thickness_mm",) if of_wires else _WIRE_KEYS:
        if (value := getattr(shield, key)) is not None:
            wanted = "wire_diameter_mm" if of_wires else "thickness_mm"
            yield Problem(
                (*path, key),
                msg(
                    "{value} does not apply to a {kind} shield; delete it, or use {wanted}",
                    value=plain(value),
                    kind=field_of(shield.kind),
                    wanted=field_of(wanted),
                ),
            )
    if shield.tin_filled and shield.kind != "braid":
        yield Problem(
            (*path, "tin_filled"),
            msg("only a braid is filled with tin; delete it, or make the kind braid"),
        )
    if shield.kind == "braid" and shield.carriers and shield.carriers % 2:
        yield Problem(
            (*path, "carriers"),
            msg(
                "{carriers} cannot be braided; half run each way, so use an even number",
                carriers=shield.carriers,
            ),
        )


def nesting_problems(
    conductor: Conductor | None,
    insulation: Sequence[Insulation | None],
    shields: Sequence[Shield | None],
    jacket: Jacket | None,
) -> Iterator[Problem]:
    """Diameters must grow outward. A layer that is `None` was unreadable, and is passed over."""
    conductor_mm = conductor_sizes_mm(conductor)[0] if conductor else 0
    under, under_mm = msg("the conductor's"), conductor_mm
    for index, layer in enumerate(insulation):
        if layer:
            yield from _grows(layer.diameter_mm, under, under_mm, ("insulation", index))
            yield from _tolerance(layer.tolerance_mm, layer.diameter_mm, ("insulation", index))
            under, under_mm = msg("insulation {index}'s", index=index + 1), layer.diameter_mm
    core = insulation[-1] if insulation else None
    if conductor and conductor_mm:
        yield from _tolerance(conductor.tolerance_mm, conductor_mm, ("conductor",))
        spread_mm = (conductor.tolerance_mm or 0) + ((core and core.tolerance_mm) or 0)
        if core and 0 < core.diameter_mm - conductor_mm <= spread_mm:
            yield Problem(
                ("insulation", len(insulation) - 1, "tolerance_mm"),
                msg(
                    "the tolerances, {spread_mm} mm in all, let the conductor touch the "
                    "shield; tighten them",
                    spread_mm=plain(spread_mm),
                ),
            )
    known = [shield for shield in shields if shield]
    if core and known and len(known) == len(shields):
        shapes = shield_shapes(known, core.diameter_mm, jacket.diameter_mm if jacket else None)
        for index, (shield, shape) in enumerate(zip(known, shapes, strict=True)):
            below_mm = shapes[index - 1].outer_mm if index else core.diameter_mm
            yield from _shield_diameter_problems(shield, below_mm, ("shield", index))
            yield from _weave_problems(shield, shape, ("shield", index))
            yield from _tolerance(shield.tolerance_mm, shape.outer_mm, ("shield", index))
        if jacket and jacket.diameter_mm > under_mm:
            under, under_mm = msg("the shields', which need"), round(shapes[-1].outer_mm, 9)
    if jacket:
        yield from _grows(jacket.diameter_mm, under, under_mm, ("jacket",))
        yield from _tolerance(jacket.tolerance_mm, jacket.diameter_mm, ("jacket",))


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


def _shield_diameter_problems(
    shield: Shield, under_mm: float, path: FieldPath
) -> Iterator[Problem]:
    if not (diameter_mm := shield.diameter_mm):
        return
    size_mm = stated_size_mm(shield) or 0
    is_loose = shield.kind == "tube" and 0 < _MOST_TUBE_BUILD * size_mm < diameter_mm - under_mm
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


def _tolerance(tolerance_mm: float | None, size_mm: float, path: FieldPath) -> Iterator[Problem]:
    if tolerance_mm and tolerance_mm >= size_mm / 2:
        yield Problem(
            (*path, "tolerance_mm"),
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


def spec_problems(spec: Mapping[str, Sequence[Limit]]) -> Iterator[Problem]:
    for key, entries in spec.items():
        path = ("spec", key)
        if key not in SPEC_KEYS:
            yield Problem(
                path,
                msg(
                    "unknown key; {cure}",
                    cure=suggest(key, SPEC_KEYS, msg("see docs/cable-file.md")),
                ),
            )
        for entry in entries:
            lowest, highest = entry.values[0], entry.values[-1]
            if key in POINT_KEYS and entry.at_mhz is None:
                yield Problem(
                    path, msg("{lowest} has no frequency; add at_mhz", lowest=plain(lowest))
                )
            if key not in SIGNED and (lowest < 0 or highest == 0):
                yield Problem(
                    path, msg("{lowest} is too small; it must be above 0", lowest=plain(lowest))
                )
            if key == "velocity_factor" and highest > 1:
                yield Problem(
                    path,
                    msg("{highest} is above 1; give a ratio, such as 0.66", highest=plain(highest)),
                )
