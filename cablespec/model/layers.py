"""The layers of a cable file."""

from typing import Annotated, Literal, get_args

from pydantic import AfterValidator, Field, StrictBool

from cablespec.model.fields import (
    AnyCase,
    Count,
    Line,
    MaybeName,
    Number,
    Record,
)
from cablespec.support.messages import msg

ShieldKind = Literal["braid", "foil", "spiral", "tube", "corrugated"]
CoveringKind = Literal["tape", "sheath", "armour"]
SHIELD_KINDS: tuple[str, ...] = get_args(ShieldKind)
COVERING_KINDS: tuple[str, ...] = get_args(CoveringKind)


def _not_a_fraction(percent: float) -> float:
    if 0 < percent <= 1:
        raise ValueError(
            msg("looks like a fraction; type percent, as in {percent:g}", percent=percent * 100)
        )
    return percent


Size = Annotated[Number, Field(ge=0.001, le=500)]
Tolerance = Annotated[Number, Field(ge=0, le=50)]
Plating = Annotated[Number, Field(ge=0.01, le=1000)]
Percent = Annotated[Number, AfterValidator(_not_a_fraction)]
Gauge = Annotated[Count, Field(le=60)]
# False is the same as left out.
Flag = Annotated[StrictBool | None, AfterValidator(lambda is_set: is_set or None)]


class Conductor(Record):
    material: Line
    label: MaybeName = None
    diameter_mm: Size | None = None
    tolerance_mm: Tolerance | None = None
    tolerance_plus_mm: Tolerance | None = None
    tolerance_minus_mm: Tolerance | None = None
    strands: Count | None = None
    strand_diameter_mm: Size | None = None
    awg: Gauge | None = None
    strand_awg: Gauge | None = None
    hollow: Flag = None
    wall_mm: Size | None = None
    plating_um: Plating | None = None


class Insulation(Record):
    material: Line
    label: MaybeName = None
    diameter_mm: Size
    tolerance_mm: Tolerance | None = None
    tolerance_plus_mm: Tolerance | None = None
    tolerance_minus_mm: Tolerance | None = None
    foaming_percent: Annotated[Percent, Field(ge=0, le=99)] | None = None
    velocity_factor: Annotated[Number, Field(ge=0.1, le=1)] | None = None
    permittivity: Annotated[Number, Field(ge=1, le=100)] | None = None
    loss_tangent: Annotated[Number, Field(ge=0, le=0.5)] | None = None


class Shield(Record):
    kind: Annotated[ShieldKind, AnyCase]
    material: Line
    label: MaybeName = None
    wire_diameter_mm: Size | None = None
    carriers: Count | None = None
    ends: Count | None = None
    pitch_mm: Annotated[Number, Field(ge=0.1, le=5000)] | None = None
    coverage_percent: Annotated[Percent, Field(gt=0, le=100)] | None = None
    tin_filled: Flag = None
    thickness_mm: Size | None = None
    diameter_mm: Size | None = None
    tolerance_mm: Tolerance | None = None
    tolerance_plus_mm: Tolerance | None = None
    tolerance_minus_mm: Tolerance | None = None
    plating_um: Plating | None = None


class Covering(Record):
    """A tape, an inner sheath or armour, between the shields and the jacket."""

    kind: Annotated[CoveringKind, AnyCase]
    material: Line
    label: MaybeName = None
    thickness_mm: Size | None = None
    diameter_mm: Size | None = None
    tolerance_mm: Tolerance | None = None
    tolerance_plus_mm: Tolerance | None = None
    tolerance_minus_mm: Tolerance | None = None


class Jacket(Record):
    material: Line
    label: MaybeName = None
    diameter_mm: Size
    tolerance_mm: Tolerance | None = None
    tolerance_plus_mm: Tolerance | None = None
    tolerance_minus_mm: Tolerance | None = None
    colour: MaybeName = None


LAYER_TYPES: dict[str, type[Record]] = {
    "conductor": Conductor,
    "insulation": Insulation,
    "shield": Shield,
    "covering": Covering,
    "jacket": Jacket,
    "drain": Conductor,
    "messenger": Conductor,
}
# A cable may have several of these.
NUMBERED_ROLES = ("insulation", "shield", "covering")
METALLIC_ROLES = ("conductor", "shield", "drain", "messenger")
WIRE_ROLES = ("drain", "messenger")
TOLERANCE_KEYS = ("tolerance_mm", "tolerance_plus_mm", "tolerance_minus_mm")

Layer = Conductor | Insulation | Shield | Covering | Jacket


def spread_mm(layer: Layer) -> tuple[float, float]:
    """How far the diameter may lie under its nominal value, and over it."""
    even = layer.tolerance_mm or 0
    return layer.tolerance_minus_mm or even, layer.tolerance_plus_mm or even
