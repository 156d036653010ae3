"""Whether a cable can be made: the rules that span the fields of a layer or a limit."""

import math
from collections.abc import Iterator, Mapping, Sequence

from cablespec.model.geometry import (
    WIRE_KINDS,
    awg_diameter_mm,
    conductor_sizes_mm,
    conductor_wall_mm,
    stated_strand_mm,
    strand_ratio,
)
from cablespec.model.layers import Conductor, Insulation, Shield
from cablespec.model.materials import BuildUp, Polymer
from cablespec.model.spec import BAND_KEYS, MAX_SHARE_KEY, POINT_KEYS, SIGNED, SPEC_KEYS, Limit
from cablespec.model.stated import AS_TYPED
from cablespec.support import ceilings
from cablespec.support.cures import cure_of
from cablespec.support.messages import Message, both, either, field_of, msg, pattern
from cablespec.support.problems import FieldPath, Problem, suggest
from cablespec.support.text import plain
from cablespec.support.typed_figures import sign_of

FOAM_KEYS = ("foaming_percent", "velocity_factor", "permittivity")

_WIRE_KEYS = ("wire_diameter_mm", "carriers", "ends", "pitch_mm", "coverage_percent")
# Strands may be compacted or loosely laid, but not by more than this.
_STRANDED_DIAMETER_SLACK = 0.12
# A rope of bunches, at least 7 of 7 strands, is up to a fifth thicker than one bunch.
_ROPE_STRANDS, _ROPE_SLACK = 49, 0.25
# In the section's logarithm. One gauge is 0.23, and the trade's strandings are up to that off.
GAUGE_SLACK = 0.3
# Likewise: 22 AWG is sold as 0.3 mm², which is up to 0.24 off, and 1 mm² is 0.29 from 0.75.
AREA_SLACK = 0.25


def conductor_problems(conductor: Conductor, role: str = "conductor") -> Iterator[Problem]:
    def problem(key: str, message: Message, *, is_of_absence: bool = False) -> Problem:
        return Problem((role, key), message, is_of_absence=is_of_absence)

    strands, strand_mm = conductor.strands, stated_strand_mm(conductor)
    if strand_mm and not strands:
        yield problem(
            "strands",
            msg("is missing; say how many strands of {strand_mm} mm", strand_mm=plain(strand_mm)),
            is_of_absence=True,
        )
        return
    if not (conductor.diameter_mm or strand_mm or conductor.awg):
        message = msg("is missing; give it, or strands with strand_diameter_mm")
        if conductor.area_mm2:
            message = msg(
                "an area alone does not say how the conductor is made; add its stranding, as in "
                "7/0.6, or its diameter"
            )
        yield problem("diameter_mm", message, is_of_absence=True)
        return
    overall_mm, strand_mm = conductor_sizes_mm(conductor)
    laid_mm = strand_mm * strand_ratio(strands or 1)
    slack = _STRANDED_DIAMETER_SLACK if (strands or 1) > 1 else 0
    may_be_rope = (strands or 1) >= _ROPE_STRANDS and overall_mm > laid_mm
    is_its_rope = math.isclose(
        overall_mm, strand_mm * strand_ratio(strands or 1, conductor.bunches), rel_tol=slack / 2
    )
    if abs(overall_mm / laid_mm - 1) > (_ROPE_SLACK if may_be_rope else slack) and not is_its_rope:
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
        if gauge and abs(math.log(section / awg_diameter_mm(gauge) ** 2)) > GAUGE_SLACK:
            yield problem(
                key,
                msg(
                    "{gauge} AWG is {gauge_mm} mm, which does not match the diameter; correct "
                    "one, or leave one out",
                    gauge=gauge,
                    gauge_mm=plain(awg_diameter_mm(gauge)),
                ),
            )
    if conductor.area_mm2:
        yield from (problem("area_mm2", fault) for fault in _area_faults(conductor))
    if (bunches := conductor.bunches) and ((strands or 1) % bunches or strands == bunches):
        message = msg(
            "{strands} strands cannot make {bunches} equal bunches; count the strands of all "
            "the bunches, or leave the bunches out",
            strands=strands or 1,
            bunches=bunches,
        )
        yield problem("bunches", message)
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


def _area_faults(conductor: Conductor) -> Iterator[Message]:
    strand_mm, wall_mm = conductor_sizes_mm(conductor)[1], conductor_wall_mm(conductor)
    hollow_mm = max(strand_mm - 2 * wall_mm, 0) if wall_mm else 0
    metal_mm2 = (conductor.strands or 1) * math.pi / 4 * (strand_mm**2 - hollow_mm**2)
    if conductor.area_mm2 and abs(math.log(metal_mm2 / conductor.area_mm2)) > AREA_SLACK:
        yield msg(
            "{area_mm2} mm² does not match the conductor's sizes, which make {metal_mm2:.3g} mm²; "
            "correct it, or the strands and their diameter",
            area_mm2=plain(conductor.area_mm2),
            metal_mm2=metal_mm2,
        )


def plating_problems(
    layer: Conductor | Shield, build_up: BuildUp, path: FieldPath
) -> Iterator[Problem]:
    for metal in (build_up.core, *(metal for metal, _ in build_up.coatings)):
        if metal.resistivity_microohm_cm is None:
            yield Problem(
                (*path, "material"),
                cure_of(
                    "give_resistivity",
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


def foam_problems(layer: Insulation, path: FieldPath) -> Iterator[Problem]:
    stated = [key for key in FOAM_KEYS if getattr(layer, key) is not None]
    if len(stated) > 1:
        values = both(pattern("{} {}", field_of(key), plain(getattr(layer, key))) for key in stated)
        yield Problem(
            (*path, stated[-1]), msg("{values} say the same thing; keep one", values=values)
        )


def dielectric_problems(layer: Insulation, polymer: Polymer, path: FieldPath) -> Iterator[Problem]:
    """Of insulation that lies in the field of a line."""
    lacking = []
    is_stated = layer.permittivity or layer.velocity_factor
    if not (polymer.permittivity or polymer.rf_permittivity or is_stated):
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


def or_of_another_kind(message: Message, key: str) -> Message:
    """For what is missing at that key, and which nothing can be calculated without."""
    if key == "shield":
        message = msg(
            "{message}, or set the {kind} to {wire} if it has none",
            message=message,
            kind=field_of("kind"),
            wire=field_of("wire"),
        )
    return msg(
        "{message}. If the sizes are not to hand, set the {kind} to {other}, and leave its inner "
        "layers empty",
        message=message,
        kind=field_of("kind"),
        other=field_of("other"),
    )


def colour_problems(insulation: Sequence[Insulation | None]) -> Iterator[Problem]:
    """Of a coaxial cable."""
    for index, layer in enumerate(insulation):
        if layer and layer.colour:
            message = msg("is only for a wire; delete it, or give the jacket's colour")
            yield Problem(("insulation", index, "colour"), message)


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
        yield from (Problem(path, it) for it in dict.fromkeys(_form_faults(key, entries)))
        for entry in entries:
            if key in POINT_KEYS and entry.at_mhz is None:
                first = entry.text.japanese if entry.text else plain(entry.values[0])
                yield Problem(path, msg("{lowest} has no frequency; add at_mhz", lowest=first))
            if not entry.values:
                continue
            lowest, highest = entry.values[0], entry.values[-1]
            if key not in SIGNED and (lowest < 0 or highest == 0):
                yield Problem(
                    path, msg("{lowest} is too small; it must be above 0", lowest=plain(lowest))
                )
            if key == "velocity_factor" and highest > 1:
                yield Problem(
                    path,
                    msg("{highest} is above 1; give a ratio, such as 0.66", highest=plain(highest)),
                )


def _form_faults(key: str, entries: Sequence[Limit]) -> Iterator[Message]:
    bands = [(it.from_mhz, it.to_mhz) for it in entries]
    if key == MAX_SHARE_KEY:
        percent = entries[0].nominal if entries else 100
        if (
            any(it.to_data().keys() - {AS_TYPED} != {"nominal"} for it in entries)
            or sign_of(entries[0].stated("nominal") if entries else None)
            or not 100 <= (percent or 0) <= 300
        ):
            yield msg("must be one number from 100 to 300, such as 115")
    elif key not in BAND_KEYS:
        if key in SPEC_KEYS and any(map(any, bands)):
            yield msg("has a band, which only return loss, VSWR and screening take; use at_mhz")
    elif not all(map(all, bands)) or any(it.at_mhz for it in entries):
        yield cure_of("give_band")
    elif len(set(bands)) < len(bands):
        yield msg("has one band twice; keep one")
    elif len(bands) > ceilings.BANDS:
        yield msg("has too many entries; keep at most {most}", most=ceilings.BANDS)
    if key == "vswr" and any(value < 1 for it in entries for value in it.values):
        yield msg("is under 1, which no VSWR is; give a ratio, such as 1.2")
