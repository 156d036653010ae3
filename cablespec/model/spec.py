"""What a maker promises: the quantities that can be specified, and their limits."""

from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from cablespec.model.fields import Frequency, Number, Record
from cablespec.support import ceilings
from cablespec.support.messages import msg
from cablespec.support.text import plain

# Calculated once for the cable; calculated at each frequency; only ever stated.
CABLE_KEYS = (
    "impedance_ohm",
    "capacitance_pf_per_m",
    "velocity_factor",
    "delay_ns_per_m",
    "permittivity",
    "loss_tangent",
    "external_inductance_mh_per_km",
    "inner_dc_resistance_ohm_per_km",
    "outer_dc_resistance_ohm_per_km",
    "insulation_resistance_megohm_km",
    "cutoff_ghz",
    "mass_kg_per_km",
)
POINT_KEYS = (
    "resistance_ohm_per_km",
    "inductance_mh_per_km",
    "conductance_us_per_km",
    "conductor_loss_db_per_km",
    "dielectric_loss_db_per_km",
    "attenuation_db_per_km",
    "phase_rad_per_km",
    "impedance_real_ohm",
    "impedance_imag_ohm",
    "wavelength_m",
    "skin_depth_mm",
    "average_power_w",
)
STATED_KEYS = (
    "withstand_voltage_v",
    "temperature_c",
    "bend_radius_mm",
    "standard_length_m",
)
SPEC_KEYS = CABLE_KEYS + POINT_KEYS + STATED_KEYS
_ORDER = {key: place for place, key in enumerate(SPEC_KEYS)}
SIGNED = {"temperature_c", "impedance_imag_ohm"}


class Limit(Record):
    """Any of a nominal value, a minimum and a maximum, perhaps at one frequency."""

    at_mhz: Frequency | None = None
    nominal: Number | None = None
    min: Number | None = None
    max: Number | None = None

    @property
    def values(self) -> list[float]:
        return [value for value in (self.min, self.nominal, self.max) if value is not None]

    @model_validator(mode="after")
    def _in_order(self) -> "Limit":
        values = self.values
        if not values:
            raise ValueError(msg("has no figure; give nominal, min or max"))
        if values != sorted(values):
            raise ValueError(msg("is out of order; make min ≤ nominal ≤ max"))
        return self


def _as_list(value: object) -> object:
    if isinstance(value, int | float):
        return [{"nominal": value}]
    return value if isinstance(value, list | tuple) else [value]


def _by_frequency(entries: tuple[Limit, ...]) -> tuple[Limit, ...]:
    if len(entries) < 2:
        return entries
    frequencies = [entry.at_mhz for entry in entries]
    if None in frequencies:
        raise ValueError(
            msg("has several limits; give each its at_mhz, which in a table goes in the header")
        )
    ordered = tuple(sorted(entries, key=lambda entry: entry.at_mhz or 0))
    for entry in ordered:
        if frequencies.count(entry.at_mhz) > 1:
            raise ValueError(
                msg("has {at_mhz} MHz twice; keep one", at_mhz=plain(entry.at_mhz or 0))
            )
    return ordered


def _in_sheet_order(spec: dict[str, tuple[Limit, ...]]) -> dict[str, tuple[Limit, ...]]:
    return {key: spec[key] for key in sorted(spec, key=lambda it: _ORDER.get(it, 0)) if spec[key]}


Limits = Annotated[
    tuple[Limit, ...],
    Field(max_length=ceilings.FREQUENCIES),
    BeforeValidator(_as_list),
    AfterValidator(_by_frequency),
]
Spec = Annotated[dict[str, Limits], AfterValidator(_in_sheet_order)]
