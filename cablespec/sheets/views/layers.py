"""The rows of the construction table. Only what the user stated is printed as fact."""

from dataclasses import dataclass

from cablespec.model.construction import Construction, InsulationLayer, ShieldLayer
from cablespec.model.geometry import WIRE_KINDS, is_fully_stated, stated_size_mm
from cablespec.model.materials import BuildUp, ConductorMaterial
from cablespec.physics.dielectric import is_foamed
from cablespec.sheets.options import Language
from cablespec.sheets.views.wording import MM_PER_INCH, NONE, Wording, Words, with_tolerance
from cablespec.support.text import as_typed, plain, significant

_ABOUT = "≈"


@dataclass(frozen=True)
class LayerRow:
    number: int
    name: Words
    material: Words
    make_up: Words
    diameter: str
    diameter_inch: str


def layer_rows(construction: Construction, wording: Wording) -> list[LayerRow]:
    rows: list[LayerRow] = []

    def add(
        role: str,
        material: Words,
        make_up: Words,
        mm: float | None,
        tolerance_mm: float | None,
        *,
        exact: bool = True,
    ) -> None:
        diameter = inch = ""
        if mm:
            diameter = as_typed(mm) if exact else _ABOUT + significant(mm)
            inch = wording.imperial_with_unit("diameter_mm", mm)
        if mm and tolerance_mm:
            diameter = with_tolerance(diameter, tolerance_mm)
            inch = inch.replace(" in", f" ± {significant(tolerance_mm / MM_PER_INCH, 2)} in")
        name = wording.label(f"layer.{role}")
        rows.append(LayerRow(len(rows) + 1, name, material, make_up, diameter or NONE, inch))

    conductor, stated = construction.conductor, construction.cable.conductor
    add(
        "conductor",
        _metal_name(conductor.build_up, wording, is_wire=not conductor.wall_mm),
        _conductor_make_up(construction, wording),
        conductor.diameter_mm if stated.diameter_mm else float(f"{conductor.diameter_mm:.4g}"),
        stated.tolerance_mm,
    )
    for layer in construction.insulation:
        foaming = layer.stated.foaming_percent
        make_up = wording.label("sheet.foaming", plain(foaming)) if foaming else Words(NONE)
        add(
            "insulation",
            _polymer_name(layer, wording),
            make_up,
            layer.outer_mm,
            layer.stated.tolerance_mm,
        )
    for index, shield in enumerate(construction.shields):
        add(
            "shield",
            _metal_name(shield.build_up, wording, is_wire=shield.shape.kind in WIRE_KINDS),
            _shield_make_up(shield, wording),
            construction.stated_shield_mm(index),
            shield.stated.tolerance_mm,
            exact=bool(shield.stated.diameter_mm)
            or all(it.shape.kind == "tube" for it in construction.shields[: index + 1]),
        )
    if (jacket := construction.cable.jacket) and construction.jacket:
        title = construction.jacket.title
        colour = wording.text(jacket.colour) or Words(NONE)
        add(
            "jacket",
            wording.pair(title.japanese, title.english),
            colour,
            jacket.diameter_mm,
            jacket.tolerance_mm,
        )
    return rows


def _metal_name(build_up: BuildUp, wording: Wording, *, is_wire: bool) -> Words:
    """軟銅線 is a wire; as a tube or a foil it is 軟銅."""
    title = build_up.material.title
    shortened = not is_wire and isinstance(build_up.material, ConductorMaterial)
    return wording.pair(title.japanese.removesuffix("線" if shortened else ""), title.english)


def _polymer_name(layer: InsulationLayer, wording: Wording) -> Words:
    japanese, english = layer.polymer.title.japanese, layer.polymer.title.english
    if not is_foamed(layer):
        return wording.pair(japanese, english)
    lowered = english[0].lower() + english[1:] if english[1:2].islower() else english
    return wording.label("sheet.foamed", japanese, lowered)


def _joined(parts: list[Words], wording: Wording) -> Words:
    between = ", " if wording.style.language == Language.ENGLISH else " "
    return Words(between.join(it.main for it in parts), ", ".join(it.sub for it in parts if it.sub))


def _conductor_make_up(construction: Construction, wording: Wording) -> Words:
    conductor, stated = construction.conductor, construction.cable.conductor
    if stated.wall_mm:
        thickness = wording.label("sheet.thickness", plain(stated.wall_mm))
        return _joined([wording.label("sheet.hollow"), thickness], wording)
    if stated.hollow:
        return wording.label("sheet.hollow")
    strand = plain(conductor.strand_mm)
    if stated.strand_awg and not stated.strand_diameter_mm:
        strand = f"{stated.strand_awg} AWG"
    elif conductor.strands > 1 and not stated.strand_diameter_mm:
        strand = _ABOUT + significant(conductor.strand_mm)
    return Words(f"{conductor.strands}/{strand}" + (f" ({stated.awg} AWG)" if stated.awg else ""))


def _shield_make_up(shield: ShieldLayer, wording: Wording) -> Words:
    stated = shield.stated
    parts = [wording.label(f"shield.{stated.kind}")]
    size_mm = stated_size_mm(stated)
    if stated.kind not in WIRE_KINDS:
        thickness = [wording.label("sheet.thickness", plain(size_mm))] if size_mm else []
        return _joined(parts + thickness, wording)
    if stated.tin_filled:
        parts.append(wording.label("sheet.tin_filled"))
    counts = "×".join(str(count) for count in (stated.carriers, stated.ends) if count)
    if size_mm:
        parts.append(Words(f"{counts}/{plain(size_mm)}" if counts else f"φ{plain(size_mm)}"))
    elif counts:
        parts.append(Words(counts))
    if stated.pitch_mm:
        parts.append(wording.label("sheet.pitch", plain(stated.pitch_mm)))
    if stated.coverage_percent:
        parts.append(wording.label("sheet.coverage", plain(stated.coverage_percent)))
    elif is_fully_stated(stated):
        parts.append(wording.label("sheet.coverage", significant(100 * shield.shape.coverage)))
    return _joined(parts, wording)
