"""Traces that a network analyser's software saved as CSV."""

import csv
import re
from dataclasses import dataclass, field

import numpy as np

from cablespec.exchange.trace_headers import TraceColumn, TraceHeader, is_per_length, trace_header
from cablespec.physics.line import Array, ComplexArray
from cablespec.physics.sweep import (
    MHZ_PER,
    Sweep,
    from_pairs,
    unmeasured_matrices,
    without_placeholders,
)
from cablespec.support import ceilings
from cablespec.support.decoding import InputFile
from cablespec.support.messages import Message, about, msg
from cablespec.support.problems import CablespecError, quoted

_DATA_LINE = re.compile(r"""[\s"]*[-+]?[.,]?[0-9]""")
_COMMENT = re.compile(r"""[\s"]*[!#%]""")
# Keysight's FieldFox has its header among the comments: "! DATA Freq,S21".
_BEFORE_TITLES = re.compile(r"^\s*[!#%]\s*(?:DATA\s+)?")
_DELIMITERS = ";\t,"
# Enough for any maker's settings, between a trace's header and its data or above the header.
_MOST_PREAMBLE_LINES = 200

# The parts of each S-parameter, as parts["21"]["db"].
_Parts = dict[str, dict[str, Array]]


@dataclass
class _Block:
    header: TraceHeader
    delimiter: str
    rows: list[tuple[int, list[str]]] = field(default_factory=list)


def read_traces(path: InputFile, text: str, warnings: list[Message]) -> Sweep | None:
    """None for a file with no trace in it, such as a table of loss per length."""
    blocks = _blocks(path, text)
    if not blocks:
        return None
    notes: list[Message] = []
    # Traces of the same frequencies belong together, be they side by side or one under another.
    sweeps: dict[bytes, _Parts] = {}
    for block in blocks:
        notes += (
            msg("column {title} was ignored", title=quoted(title)) for title in block.header.ignored
        )
        for column in block.header.columns:
            mhz = _in_mhz(_figures(path, block, column.frequency_position), column, notes)
            parts = sweeps.setdefault(mhz.tobytes(), {})
            _add(parts, column, _figures(path, block, column.position), notes)
    sweep = _joined(path, sweeps)
    warnings += (about(path, note) for note in dict.fromkeys(notes))
    return sweep


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        cells = [line]
    return [cell.strip() for cell in cells]


def _block_under(lines: list[str], first_row: str) -> _Block | None:
    """The block that the last header among these lines starts."""
    lines = lines[-_MOST_PREAMBLE_LINES:]
    for line in reversed(lines):
        if is_per_length(line):
            return None
        for delimiter in (it for it in _DELIMITERS if it in line and it in first_row):
            titles = _cells(_BEFORE_TITLES.sub("", line), delimiter)[: ceilings.COLUMNS]
            if header := trace_header(titles, "\n".join(lines)):
                return _Block(header, delimiter)
    return None


def _blocks(path: InputFile, text: str) -> list[_Block]:
    blocks: list[_Block] = []
    between: list[tuple[int, str]] = []
    for number, line in enumerate(text.split("\n"), 1):
        if not _DATA_LINE.match(line):
            between += [(number, line)] if line.strip(_DELIMITERS + " ") else []
            continue
        if block := _block_under([it for _, it in between], line):
            blocks.append(block)
        elif blocks:
            _refuse_lost_row(path, between, blocks[-1])
        if blocks:
            blocks[-1].rows.append((number, _cells(line, blocks[-1].delimiter)))
        between = []
    if blocks:
        _refuse_lost_row(path, between, blocks[-1])
    return blocks


def _refuse_lost_row(path: InputFile, lines: list[tuple[int, str]], block: _Block) -> None:
    """Among a trace's rows, text is passed over unless it has figures where the trace's stand."""
    for number, line in lines:
        cells = _cells(line, block.delimiter)
        figures = (cells[it.position] for it in block.header.columns if it.position < len(cells))
        if not _COMMENT.match(line) and any(map(_DATA_LINE.match, figures)):
            raise CablespecError(
                msg(
                    "{path}, line {number}: {cells} is not a number; mend or delete that line",
                    path=path,
                    number=number,
                    cells=quoted(cells[0]),
                )
            )


def _figures(path: InputFile, block: _Block, index: int) -> Array:
    """One column, with NaN for an empty cell."""
    figures = []
    for number, cells in block.rows:
        cell = cells[index] if index < len(cells) else ""
        try:
            figures.append(float(cell.replace(",", ".") or "nan"))
        except ValueError:
            raise CablespecError(
                msg(
                    "{path}, line {number}: {cell} is not a number; mend or delete that line",
                    path=path,
                    number=number,
                    cell=quoted(cell),
                )
            ) from None
    return np.array(figures)


def _in_mhz(frequencies: Array, column: TraceColumn, notes: list[Message]) -> Array:
    if column.unit:
        return frequencies * MHZ_PER[column.unit]
    if (frequencies > ceilings.HIGHEST_MHZ).any():
        return frequencies * MHZ_PER["hz"]
    notes.append(msg("the frequencies have no unit, and were taken as MHz"))
    return frequencies


def _add(parts: _Parts, column: TraceColumn, figures: Array, notes: list[Message]) -> None:
    if column.parameter is None:
        notes.append(
            msg(
                "column {title} names no S-parameter, and was taken as S21",
                title=quoted(column.title),
            )
        )
    own, part = parts.setdefault(column.parameter or "21", {}), column.part
    if part == "radians":
        part, figures = "degrees", np.degrees(figures)
    if part == "magnitude" and part in own and "formatted" in column.title.casefold():
        # Keysight's ENA writes two such columns: a figure and zeros, or a complex number.
        if figures.any():
            own |= {"real": own.pop(part), "imaginary": figures}
    elif part in own:
        notes.append(
            msg(
                "column {title} repeats an earlier trace, and was ignored",
                title=quoted(column.title),
            )
        )
    else:
        own[part] = figures


def _parameter(parts: dict[str, Array]) -> tuple[ComplexArray, bool] | None:
    """Its values, and whether they have a phase; None where the parts give no magnitude."""
    if "real" in parts and "imaginary" in parts:
        return from_pairs(parts["real"], parts["imaginary"], "ri"), True
    size = parts.get("db", parts.get("magnitude"))
    if size is None:
        return None
    # A cable's linear magnitudes lie between 0 and 1, or a little over.
    is_db = "db" in parts or (size < 0).any() or (size > 2).any()
    if is_db and (size > 0).sum() > (size < 0).sum():
        # Insertion loss and return loss are written as positive numbers.
        size = -size
    degrees = parts.get("degrees", np.zeros_like(size))
    return from_pairs(size, degrees, "db" if is_db else "ma"), "degrees" in parts


def _joined(path: InputFile, sweeps: dict[bytes, _Parts]) -> Sweep:
    frequencies = [np.frombuffer(key) for key in sweeps]
    matrices = [unmeasured_matrices(len(mhz)) for mhz in frequencies]
    phases: dict[str, bool] = {}
    for parts, own in zip(sweeps.values(), matrices, strict=True):
        for name in parts:
            if found := _parameter(parts[name]):
                own[:, int(name[0]) - 1, int(name[1]) - 1] = found[0]
                phases[name] = phases.get(name, True) and found[1]
    if not phases:
        raise CablespecError(msg("{path}: has no trace of a magnitude; save S21 in dB", path=path))
    joined = without_placeholders(np.concatenate(matrices))
    return Sweep(np.concatenate(frequencies), joined, None, all(phases.values()))
