"""Mass and working temperature range, from the materials."""

import math

from cablespec.model import typical
from cablespec.model.construction import Construction, CoveringLayer
from cablespec.model.materials import Metal, Polymer, Span
from cablespec.physics import direct_current
from cablespec.physics.constants import FOIL_BACKING_G_PER_M2
from cablespec.physics.dielectric import air_share
from cablespec.physics.direct_current import MissingPropertyError, Sections
from cablespec.support.messages import Message, field_of, msg


def _density(material: Metal | Polymer) -> float:
    """kg/m³."""
    gravity = material.specific_gravity
    if gravity is None:
        raise MissingPropertyError(material.code, "specific_gravity")
    return 1000 * (gravity.middle if isinstance(gravity, Span) else gravity)


def _metal_mass(sections: Sections, lay: float) -> float:
    return lay * sum(_density(metal) * area for metal, area in sections)


def _ring_m2(inner_mm: float, outer_mm: float) -> float:
    return math.pi / 4 * (outer_mm**2 - inner_mm**2) * 1e-6


def layer_masses(construction: Construction) -> dict[Message, float]:
    """kg/m of each layer, by its name."""
    conductor = construction.conductor
    sections = direct_current.conductor_sections(conductor)
    masses = {field_of("conductor"): _metal_mass(sections, direct_current.conductor_lay(conductor))}
    for number, layer in enumerate(construction.insulation, 1):
        area = _ring_m2(layer.inner_mm, layer.outer_mm)
        if number == 1 and conductor.strands > 1:
            # The first layer also fills the grooves between the outer strands: half of the voids.
            metal_area = sum(section for _, section in sections)
            area += max(0.0, _ring_m2(0, conductor.diameter_mm) - metal_area) / 2
        masses[msg("insulation {number}", number=number)] = (
            _density(layer.polymer) * (1 - air_share(layer)) * area
        )
    for number, shield in enumerate(construction.shields, 1):
        mass = _metal_mass(direct_current.shield_sections(shield), shield.shape.lay)
        if shield.shape.kind == "foil":
            mass += FOIL_BACKING_G_PER_M2 * math.pi * shield.shape.outer_mm * 1e-6
        masses[msg("shield {number}", number=number)] = mass
    for number, covering in enumerate(construction.coverings, 1):
        masses[field_of(f"covering.{number}")] = _covering_mass(covering)
    for role, wire in (("drain", construction.drain), ("messenger", construction.messenger)):
        if wire:
            sections = direct_current.conductor_sections(wire)
            masses[field_of(role)] = _metal_mass(sections, direct_current.conductor_lay(wire))
    if construction.jacket:
        under_mm, overall_mm = construction.under_jacket_mm, construction.overall_mm
        area = _ring_m2(under_mm, overall_mm)
        if messenger := construction.messenger:
            # A figure of eight: the jacket covers the messenger as thickly as the cable.
            area += _ring_m2(messenger.diameter_mm, messenger.diameter_mm + overall_mm - under_mm)
        masses[field_of("jacket")] = _density(construction.jacket) * area
    return masses


def _covering_mass(covering: CoveringLayer) -> float:
    material, outer_mm = covering.material, covering.outer_mm
    inner_mm = covering.inner_mm
    if covering.stated.kind == "tape" and covering.stated.thickness_mm:
        # A tape's overlaps and folds take room that it does not fill.
        inner_mm = max(inner_mm, outer_mm - 2 * covering.stated.thickness_mm)
    fill = typical.ARMOUR_FILL if covering.stated.kind == "armour" else 1
    density = _density(material if isinstance(material, Polymer) else material.core)
    return density * fill * _ring_m2(inner_mm, outer_mm)


def temperature_range(construction: Construction) -> Span | None:
    """°C within the range of every polymer; None for a line with no polymer but air."""
    spans = []
    for polymer in construction.polymers:
        if polymer.temperature_c:
            spans.append(polymer.temperature_c)
        elif not polymer.is_gas:
            raise MissingPropertyError(polymer.code, "temperature_c")
    return Span(max(s.low for s in spans), min(s.high for s in spans)) if spans else None
