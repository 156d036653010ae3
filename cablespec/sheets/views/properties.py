"""The electrical and mechanical tables: specified and calculated, side by side."""

from collections.abc import Iterator
from dataclasses import dataclass

from cablespec.engineering.content import ALWAYS_STATED
from cablespec.engineering.results import Results
from cablespec.model.cable import Cable
from cablespec.model.spec import CABLE_KEYS, POINT_KEYS, Limit
from cablespec.sheets.views.wording import NONE, Wording, Words
from cablespec.support.text import plain, significant

MECHANICAL_KEYS = ("mass_kg_per_km", "temperature_c", "bend_radius_mm", "standard_length_m")
ELECTRICAL_KEYS = tuple(
    key
    for key in (*CABLE_KEYS, "withstand_voltage_v", *POINT_KEYS)
    if key not in (*MECHANICAL_KEYS, "attenuation_db_per_km")
)

_CONDITIONS = {
    "inner_dc_resistance_ohm_per_km": "DC, 20 °C",
    "outer_dc_resistance_ohm_per_km": "DC, 20 °C",
    "insulation_resistance_megohm_km": "DC, 20 °C",
    "cutoff_ghz": "TE11",
}


@dataclass(frozen=True)
class PropertyRow:
    key: str
    name: Words
    unit: str
    condition: str
    specified: Words
    calculated: str
    worst_case: str


def frequency_text(mhz: float) -> str:
    unit, per_mhz = ("MHz", 1) if mhz >= 0.1 else ("kHz", 1e3) if mhz >= 1e-3 else ("Hz", 1e6)
    return f"{plain(mhz * per_mhz)} {unit}"


def property_rows(
    keys: tuple[str, ...], cable: Cable, results: Results, wording: Wording
) -> Iterator[PropertyRow]:
    for key in keys:
        specified: list[Limit | None] = list(cable.spec.get(key, ()))
        for limit in specified or [None] * (key in ALWAYS_STATED):
            at_mhz = limit.at_mhz if limit else None
            calculated = _calculated(key, at_mhz, results, wording)
            if limit or calculated != NONE:
                yield PropertyRow(
                    key=f"{key}@{plain(at_mhz)}" if at_mhz else key,
                    name=wording.label(f"quantity.{key}"),
                    unit=wording.unit(key),
                    condition=_CONDITIONS.get(key, frequency_text(at_mhz) if at_mhz else ""),
                    specified=wording.limit(key, limit) if limit else Words(NONE),
                    calculated=calculated,
                    worst_case=""
                    if calculated == NONE
                    else _worst_case(key, at_mhz, results, wording),
                )


def _calculated(key: str, at_mhz: float | None, results: Results, wording: Wording) -> str:
    if (at_mhz or 0) > 1000 * results.cutoff_ghz:
        return NONE
    if key == "temperature_c" and (span := results.temperature_range_c):
        if span.low > span.high:
            return NONE
        return wording.limit(key, Limit(min=span.low, max=span.high)).main
    return wording.calculated(key, results.figure(key, at_mhz))


def _worst_case(key: str, at_mhz: float | None, results: Results, wording: Wording) -> str:
    span = results.worst_case(key, at_mhz)
    return wording.span(*map(significant, span)) if span else ""
