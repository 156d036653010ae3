"""A file of measurements: a table of attenuation, or a network analyser's sweep."""

import re

from cablespec.exchange.analyser.touchstone_reading import is_touchstone, read_touchstone
from cablespec.exchange.analyser.trace_blocks import is_mostly_negative
from cablespec.exchange.analyser.traces import read_traces
from cablespec.exchange.incoming import Reading
from cablespec.exchange.tables.delimited import read_delimited
from cablespec.exchange.tables.grid import Cell, Formatted, cell_text
from cablespec.exchange.tables.notes import temperatures_c
from cablespec.exchange.tables.table_file import TableFile
from cablespec.model.measured import POINT_FIELDS, Pair
from cablespec.physics.sweep import Sweep
from cablespec.support.decoding import InputFile, read_text
from cablespec.support.messages import Message, about, field_of, msg
from cablespec.support.problems import CablespecError, InputError, Problem, quoted
from cablespec.support.text import fold

_WORKBOOK_ENDINGS = (".xlsx", ".xlsm", ".xls")
_SAMPLE_LENGTH = re.compile(
    r"(?:試料長さ?|試料の長さ|ケーブル長|length)[ :,=\"]*([0-9]+(?:\.[0-9]+)?) ?m\b"
)
_HEAD_CHARACTERS = 2000
_ROOM_TEMPERATURE_SLACK_C = 7
_UNIT_AT_END = re.compile(r"[^0-9]+$")


def read_measurements(
    path: InputFile, encoding: str | None, warnings: list[Message], *, has_length: bool
) -> Sweep | list[Pair]:
    """A sweep, or a table's pairs of MHz and dB/km. What is ignored or assumed goes to `warnings`.

    `has_length` says that a sample's length was given, so that bare figures are likely a sweep.
    """
    texts = _sheet_texts(path) if _is_workbook(path) else {"": read_text(path, encoding)}
    warnings += _away_from_room_temperature(path, "\n".join(texts.values()))
    # A workbook may hold a trace beside the table that was worked out from it.
    if (has_length or len(texts) == 1) and (sweep := _first_sweep(path, texts, warnings)):
        return sweep
    try:
        return _read_table(path, encoding, warnings)
    except CablespecError as error:
        # Faults in rows mean that a table's header was found.
        if not has_length or isinstance(error, InputError):
            texts = {title: text for title, text in texts.items() if is_mostly_negative(text)}
        if sweep := _first_sweep(path, texts, warnings, guessing=True):
            return sweep
        raise


def stated_length_m(path: InputFile, encoding: str | None) -> float | None:
    """That of the sample, where a report has it above its figures."""
    texts = _sheet_texts(path).values() if _is_workbook(path) else [read_text(path, encoding)]
    found = _SAMPLE_LENGTH.search(fold("\n".join(texts)[:_HEAD_CHARACTERS]))
    return float(found[1]) if found else None


def _away_from_room_temperature(path: InputFile, text: str) -> list[Message]:
    """Named in a title, a header, an analyser's comment or a note under the figures."""
    away = [it for it in temperatures_c(text) if abs(it - 20) > _ROOM_TEMPERATURE_SLACK_C]
    if not away:
        return []
    doubt = msg(
        "names {celsius:g} °C, but the points are fitted as measured at 20 °C; "
        "measure at room temperature",
        celsius=away[0],
    )
    return [about(path, doubt)]


def _is_workbook(path: InputFile) -> bool:
    return path.suffix.lower() in _WORKBOOK_ENDINGS


def _sheet_texts(path: InputFile) -> dict[str, str]:
    """Each filled sheet as it would be saved with tabs, so that a line's number is its row's."""
    from cablespec.exchange.tables.xlsx.grids import read_sheets

    texts = {
        title: "\n".join("\t".join(map(_bare_text, row)).rstrip() for row in grid.rows)
        for title, grid in read_sheets(path, [])
    }
    return {title: text for title, text in texts.items() if text.strip()}


def _bare_text(cell: Cell) -> str:
    """On one line, and without the unit that a number's format shows after it."""
    text = " ".join(cell_text(cell).split())
    return _UNIT_AT_END.sub("", text) if isinstance(cell, Formatted) else text


def _first_sweep(
    path: InputFile, texts: dict[str, str], warnings: list[Message], *, guessing: bool = False
) -> Sweep | None:
    for title, text in texts.items():
        if is_touchstone(path, text):
            sweep: Sweep | None = read_touchstone(path, text)
        else:
            sweep = read_traces(path, text, warnings, guessing=guessing)
        if sweep:
            if len(texts) > 1:
                note = msg("only the sheet {title} was read", title=quoted(title))
                warnings.append(about(path, note))
            return sweep
    return None


def _read_table(path: InputFile, encoding: str | None, warnings: list[Message]) -> list[Pair]:
    reading = Reading()
    file = TableFile(path, reading, ("measurement",), encoding, ignore_unknown=True)
    if _is_workbook(path):
        from cablespec.exchange.tables.xlsx.reading import read_workbook

        read_workbook(file)
    else:
        read_delimited(file)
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
    warnings += reading.warnings
    return [(row.data[frequency], row.data[attenuation]) for row in reading.records]
