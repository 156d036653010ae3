"""Which columns an export has, and in what order."""

import re
from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

from cablespec.exchange.flat import LISTED
from cablespec.exchange.tables.columns import Column, known_columns
from cablespec.model.spec import MAX_SHARE_KEY, POINT_KEYS
from cablespec.support import ceilings
from cablespec.support.messages import msg
from cablespec.support.problems import CablespecError

_USUAL_LIMITS = {
    "impedance_ohm": ("nominal", "min", "max", "at_mhz"),
    "capacitance_pf_per_m": ("nominal", "min", "max", "at_mhz"),
    "velocity_factor": ("nominal",),
    "inner_dc_resistance_ohm_per_km": ("max",),
    "outer_dc_resistance_ohm_per_km": ("max",),
    "insulation_resistance_megohm_km": ("min",),
    "mass_kg_per_km": ("nominal",),
    "withstand_voltage_v": ("nominal", "min", "condition.ja", "condition.en"),
    "temperature_c": ("min", "max"),
    "bend_radius_mm": ("min",),
    "standard_length_m": ("nominal",),
}
_USUAL_LAYERS = 2
# Most cables have none of these, so they get columns only where some cable has.
_RARE_PARTS = ("covering", "drain", "messenger", *LISTED)
_RARE_FIELD = re.compile(r"\.(label\.|tolerance_(plus|minus))")
_BLANK_FORM_MHZ = (10, 200, 2000)


class _Placed(NamedTuple):
    """Columns are sorted by the part of the cable, then the layer or frequency, then the field."""

    part: int
    layer_or_mhz: float
    field: int
    column: Column


def _wanted_keys(keys_in_use: Iterable[str]) -> set[str]:
    wanted = {*keys_in_use, f"spec.{MAX_SHARE_KEY}"}
    wanted |= {f"spec.{key}.{bound}" for key, bounds in _USUAL_LIMITS.items() for bound in bounds}
    if not any(key.startswith("spec.attenuation_db_per_km") for key in wanted):
        bounds = product(("nominal", "max"), _BLANK_FORM_MHZ)
        wanted |= {f"spec.attenuation_db_per_km.{bound}@{mhz}" for bound, mhz in bounds}
    return wanted


def _instances(column: Column, wanted: set[str]) -> Iterator[tuple[float, Column]]:
    """The column once for each layer or frequency that needs it, with that number."""
    role, *rest = column.key.split(".")
    is_usual = role != "spec" and not _RARE_FIELD.search(column.key)
    if "#" in column.key:
        stem = column.key.partition("#")[0]
        used = {int(key[len(stem) :].partition(".")[0]) for key in wanted if key.startswith(stem)}
        least = _USUAL_LAYERS if role in ("insulation", "shield") else 0
        for number in range(1, max([least, *used]) + 1):
            if is_usual or column.numbered(number).key in wanted:
                yield number, column.numbered(number)
    elif role in _RARE_PARTS and not any(key.split(".")[0] == role for key in wanted):
        return
    elif is_usual or (column.key in wanted and rest[0] not in POINT_KEYS):
        yield 0, column
    for key in wanted:
        if key.startswith(f"{column.key}@"):
            mhz = float(key.partition("@")[2])
            yield mhz, column.at(mhz)


def export_columns(kind: str, keys_in_use: Iterable[str]) -> list[Column]:
    """Every field of the construction, the usual limits, and whatever else is in use."""
    wanted = _wanted_keys(keys_in_use)
    known = [column for column in known_columns(kind) if column.form not in ("both", "limit")]
    parts: dict[str, int] = {}
    placed: list[_Placed] = []
    for order, column in enumerate(known):
        part = parts.setdefault(column.key.removeprefix("spec.").partition(".")[0], order)
        placed += (_Placed(part, number, order, it) for number, it in _instances(column, wanted))
    if len(placed) > ceilings.COLUMNS:
        raise CablespecError(
            msg(
                "these cables need {count} columns, over the limit of {columns}; export "
                "fewer at once, or export to a folder",
                count=len(placed),
                columns=ceilings.COLUMNS,
            )
        )
    return [column for *_, column in sorted(placed, key=lambda item: item[:3])]
