"""A file of measurements: a table of attenuation, or a network analyser's sweep."""

from cablespec.exchange.incoming import Reading
from cablespec.exchange.tables.delimited import read_delimited
from cablespec.exchange.touchstone_reading import is_touchstone, read_touchstone
from cablespec.exchange.traces import read_traces
from cablespec.model.measured import POINT_FIELDS, Pair
from cablespec.physics.sweep import Sweep
from cablespec.support.decoding import InputFile, read_text
from cablespec.support.messages import Message, field_of, msg
from cablespec.support.problems import CablespecError, InputError, Problem

_KINDS = ("measurement",)
_WORKBOOK_ENDINGS = (".xlsx", ".xlsm", ".xls")


def read_measurements(
    path: InputFile, encoding: str | None, warnings: list[Message]
) -> Sweep | list[Pair]:
    """A sweep, or a table's pairs of MHz and dB/km. Columns that are ignored go to `warnings`."""
    reading = Reading(warnings=warnings)
    if path.suffix.lower() in _WORKBOOK_ENDINGS:
        from cablespec.exchange.tables.xlsx.reading import read_workbook

        read_workbook(path, reading, ignore_unknown=True, kinds=_KINDS)
        return _table_points(path, reading)
    text = read_text(path, encoding)
    if is_touchstone(path, text):
        return read_touchstone(path, text)
    if sweep := read_traces(path, text, warnings):
        return sweep
    read_delimited(path, _KINDS, reading, encoding=encoding, ignore_unknown=True)
    return _table_points(path, reading)


def _table_points(path: InputFile, reading: Reading) -> list[Pair]:
    frequency, attenuation = POINT_FIELDS
    has_losses = any(attenuation in (row.columns or {}) for row in reading.records)
    if not has_losses and not reading.problems:
        raise CablespecError(
            msg(
                "{path}: needs rows under the headers {frequency} and {attenuation}; "
                "convert any other unit to dB/km",
                path=path,
                frequency=field_of(frequency),
                attenuation=field_of(attenuation),
            )
        )
    for row in reading.records:
        problems = row.problems or [
            Problem((key,), msg("is empty, zero or negative; give a number above 0"))
            for key in POINT_FIELDS
            if not (row.data.get(key) or 0) > 0
        ]
        reading.problems += map(row.located, problems)
    if reading.problems:
        raise InputError(reading.problems)
    return [(row.data[frequency], row.data[attenuation]) for row in reading.records]
