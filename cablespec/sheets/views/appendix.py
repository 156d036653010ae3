"""The appendix's tables of metals and polymers, from the catalogue's own records."""

from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup

from cablespec.model.materials import Metal, Polymer, Span
from cablespec.model.units import unit_of
from cablespec.sheets.views.wording import NONE, Wording, Words
from cablespec.support.text import plain

METAL_KEYS = (
    "resistivity_microohm_cm",
    "temperature_coefficient_per_k",
    "thermoelectric_emf_mv",
    "specific_gravity",
    "expansion_ppm_per_k",
    "melting_point_c",
)
POLYMER_KEYS = (
    "specific_gravity",
    "tensile_strength_mpa",
    "elongation_percent",
    "permittivity",
    "loss_tangent_percent",
    "breakdown_kv_per_mm",
    "resistivity_ohm_cm",
    "temperature_c",
)


@dataclass(frozen=True)
class MaterialTable:
    """Each head is a name and a unit; each row a code, a name and its cells."""

    heads: list[tuple[Words, str]]
    rows: list[tuple[str, Words, list[Markup]]]


def _number(value: float) -> str:
    """Powers of ten are raised with <sup>: the font has no ⁵ or ⁻."""
    if not value or 1e-4 <= abs(value) < 1e6:
        return plain(value)
    mantissa, exponent = f"{value:.6e}".split("e")
    times = "" if float(mantissa) == 1 else f"{plain(float(mantissa))}×"
    return f"{times}10<sup>{int(exponent)}</sup>"


def _cell(value: Span | float | None, wording: Wording) -> Markup:
    if value is None:
        return Markup(NONE)
    low, high = value if isinstance(value, Span) else (value, value)
    return Markup(_number(low) if low == high else wording.span(_number(low), _number(high)))


def material_table(
    materials: Sequence[Metal | Polymer], keys: Sequence[str], wording: Wording
) -> MaterialTable:
    return MaterialTable(
        heads=[(wording.label(f"field.{key}"), unit_of(key)) for key in keys],
        rows=[
            (
                material.code,
                wording.with_todays(wording.pair(material.title.japanese, material.title.english)),
                [_cell(getattr(material, key), wording) for key in keys],
            )
            for material in materials
        ],
    )
