"""A cable with its materials looked up and every missing detail filled in."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from cablespec.model.cable import Cable, Insulation, Shield
from cablespec.model.geometry import (
    WIRE_KINDS,
    ShieldShape,
    conductor_sizes_mm,
    conductor_wall_mm,
    shield_shapes,
    stated_size_mm,
    stated_wires,
)
from cablespec.model.materials import BuildUp, Material, Materials, Metal, Polymer
from cablespec.support.messages import Message, about, field_of, msg, pattern

MetalLayers = list[tuple[Metal, float]]


class InnerConductor(NamedTuple):
    build_up: BuildUp
    diameter_mm: float
    strands: int
    strand_mm: float
    wall_mm: float | None
    plating_um: float | None

    def metal_layers(self) -> MetalLayers:
        """The metals of one strand with their thicknesses in mm, from the surface in."""
        radius_mm = self.strand_mm / 2
        return _metal_layers(self.build_up, self.wall_mm or radius_mm, radius_mm, self.plating_um)


class InsulationLayer(NamedTuple):
    stated: Insulation
    polymer: Polymer
    inner_mm: float
    outer_mm: float


class ShieldLayer(NamedTuple):
    stated: Shield
    build_up: BuildUp
    shape: ShieldShape

    @property
    def has_loose_wires(self) -> bool:
        """Tin joins the wires of a braid into a tube."""
        return self.shape.kind in WIRE_KINDS and not self.stated.tin_filled

    def metal_layers(self) -> MetalLayers:
        """The metals of one wire, or of the wall, from the surface that faces the core."""
        size_mm, plating_um = self.shape.size_mm, self.stated.plating_um
        if self.shape.kind in WIRE_KINDS:
            return _metal_layers(self.build_up, size_mm / 2, size_mm / 2, plating_um)
        return _metal_layers(self.build_up, size_mm, None, plating_um)


class Construction(NamedTuple):
    cable: Cable
    conductor: InnerConductor
    insulation: tuple[InsulationLayer, ...]
    shields: tuple[ShieldLayer, ...]
    jacket: Polymer | None

    @property
    def core_mm(self) -> float:
        return self.insulation[-1].outer_mm

    @property
    def overall_mm(self) -> float:
        jacket = self.cable.jacket
        return jacket.diameter_mm if jacket else self.shields[-1].shape.outer_mm

    def stated_shield_mm(self, index: int) -> float | None:
        """The diameter over a shield, unless it rests on an assumed size."""
        for shield in reversed(self.shields[: index + 1]):
            if shield.stated.diameter_mm:
                break
            if not stated_size_mm(shield.stated) or shield.shape.kind == "corrugated":
                return None
        return round(self.shields[index].shape.outer_mm, 9)

    @property
    def stated_overall_mm(self) -> float | None:
        return self.overall_mm if self.jacket else self.stated_shield_mm(len(self.shields) - 1)

    @property
    def polymers(self) -> list[Polymer]:
        inner = [layer.polymer for layer in self.insulation]
        return [*inner, self.jacket] if self.jacket else inner

    @property
    def build_ups(self) -> list[BuildUp]:
        return [self.conductor.build_up, *(shield.build_up for shield in self.shields)]

    def materials(self) -> list[Material]:
        """Every material that the figures rest on, once each."""
        found: list[Material] = [*self.polymers]
        for build_up in self.build_ups:
            found += [build_up.material, build_up.core, *(m for m, _ in build_up.coatings)]
        return list({(item.kind, item.code): item for item in found}.values())

    def assumptions(self) -> list[Message]:
        """The typical values that stand in for details left out."""
        found = list(
            _plating(field_of("conductor"), self.conductor.build_up, self.conductor.plating_um)
        )
        if (wall_mm := self.conductor.wall_mm) and not self.cable.conductor.wall_mm:
            found.append(
                about(field_of("conductor"), pattern("{} {:.3g} mm", msg("wall"), wall_mm))
            )
        for number, shield in enumerate(self.shields, 1):
            found += (
                about(msg("shield {number}", number=number), detail)
                for detail in _assumed_details(shield)
            )
            found += _plating(
                msg("shield {number}", number=number), shield.build_up, shield.stated.plating_um
            )
        found += (
            msg("{code} has no permeability: taken as 1", code=metal.code)
            for metal in self.materials()
            if isinstance(metal, Metal) and metal.permeability is None
        )
        return found


def construct(cable: Cable, materials: Materials) -> Construction:
    stated = cable.conductor
    diameter_mm, strand_mm = conductor_sizes_mm(stated)
    conductor = InnerConductor(
        materials.build_up(stated.material),
        diameter_mm,
        stated.strands or 1,
        strand_mm,
        conductor_wall_mm(stated),
        stated.plating_um,
    )
    insulation = []
    for layer in cable.insulation:
        polymer = materials.polymer(layer.material)
        insulation.append(InsulationLayer(layer, polymer, diameter_mm, layer.diameter_mm))
        diameter_mm = layer.diameter_mm
    jacket = cable.jacket
    shapes = shield_shapes(cable.shield, diameter_mm, jacket.diameter_mm if jacket else None)
    shields = tuple(
        ShieldLayer(shield, materials.build_up(shield.material), shape)
        for shield, shape in zip(cable.shield, shapes, strict=True)
    )
    polymer_over = materials.polymer(jacket.material) if jacket else None
    return Construction(cable, conductor, tuple(insulation), shields, polymer_over)


def _metal_layers(
    build_up: BuildUp, depth_mm: float, radius_mm: float | None, plating_um: float | None
) -> MetalLayers:
    """Coatings, then the core, in a round part of that radius or in a thin wall."""
    layers: MetalLayers = []
    for metal, coating in reversed(build_up.coatings):
        share = (coating.area_percent or 0) / 100
        if coating.thickness_um:
            # A layer's own plating_um is that of the outermost coating.
            thickness_um = plating_um if plating_um and not layers else coating.thickness_um
            thickness_mm = min(thickness_um / 1000, depth_mm / 2)
        elif radius_mm is None:
            thickness_mm = share * depth_mm
        else:
            ring = depth_mm * (2 * radius_mm - depth_mm)
            thickness_mm = radius_mm - math.sqrt(radius_mm**2 - share * ring)
        layers.append((metal, thickness_mm))
        depth_mm -= thickness_mm
        radius_mm = None if radius_mm is None else radius_mm - thickness_mm
    return [*layers, (build_up.core, depth_mm)]


def _plating(place: str, build_up: BuildUp, plating_um: float | None) -> Iterator[Message]:
    for depth, (metal, coating) in enumerate(reversed(build_up.coatings)):
        if coating.area_percent:
            yield msg(
                "{place}: {code} cladding of {area_percent:g} % of the section",
                place=place,
                code=metal.code,
                area_percent=coating.area_percent,
            )
        elif depth or not plating_um:
            yield msg(
                "{place}: {code} plating {thickness_um:g} μm thick",
                place=place,
                code=metal.code,
                thickness_um=coating.thickness_um,
            )


def _assumed_details(shield: ShieldLayer) -> Iterator[Message]:
    stated, shape = shield.stated, shield.shape
    of_wires = shape.kind in WIRE_KINDS
    if not stated_size_mm(stated) and not (stated.diameter_mm and shape.kind == "tube"):
        size = msg("wire diameter") if of_wires else msg("thickness")
        yield pattern("{} {:.3g} mm", size, shape.size_mm)
    if of_wires and not stated.pitch_mm:
        yield msg("lay angle {degrees:.0f}°", degrees=math.degrees(math.acos(1 / shape.lay)))
    if of_wires and not stated.coverage_percent and not stated_wires(stated):
        yield msg("coverage {coverage:.0f} %", coverage=100 * shape.coverage)
    if shape.kind == "corrugated" and stated.diameter_mm:
        yield msg("electrical diameter {inner_mm:.3g} mm", inner_mm=shape.inner_mm)
    elif shape.kind == "corrugated":
        yield msg("diameter over the crests {outer_mm:.3g} mm", outer_mm=shape.outer_mm)
