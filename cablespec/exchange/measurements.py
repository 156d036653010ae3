"""Measured attenuation from a CSV file."""

from pathlib import Path

from cablespec.exchange.delimited import read_delimited
from cablespec.exchange.incoming import Reading
from cablespec.model.problems import CablespecError, InputError, Problem

_KEYS = ("frequency_mhz", "attenuation_db_per_km")


def read_measurements(
    path: Path, encoding: str | None, warnings: list[str]
) -> list[tuple[float, float]]:
    """Pairs of MHz and dB/km. Other columns are reported in `warnings` and ignored."""
    reading = Reading(warnings=warnings)
    read_delimited(path, ("measurement",), reading, encoding=encoding, ignore_unknown=True)
    if not reading.records or _KEYS[1] not in (reading.records[0].columns or {}):
        raise CablespecError(
            f"{path}: needs rows under the headers {' and '.join(_KEYS)}; "
            "convert any other unit to dB/km"
        )
    for row in reading.records:
        problems = row.problems or [
            Problem((key,), "is empty, zero or negative; give a number above 0")
            for key in _KEYS
            if not (row.data.get(key) or 0) > 0
        ]
        reading.problems += map(row.located, problems)
    if reading.problems:
        raise InputError(reading.problems)
    return [(row.data[_KEYS[0]], row.data[_KEYS[1]]) for row in reading.records]
