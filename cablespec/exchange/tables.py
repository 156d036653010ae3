"""From a grid of cells, of any file format, to records: find the header, then read each row."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from cablespec.exchange.cells import Cell, Unreadable, cell_text, cleared, read_cell
from cablespec.exchange.columns import Column, find_column, is_calculated, known_columns
from cablespec.exchange.incoming import Incoming, Reading
from cablespec.exchange.numbers import NumberStyle
from cablespec.model import limits
from cablespec.model.fields import Data
from cablespec.model.problems import CablespecError, InputError, Problem, quoted, suggest

Row = Sequence[Cell]

CATALOGUE_KINDS = ("cable", "polymer", "metal", "conductor")
ROWS_SEARCHED_FOR_HEADER = 50

_OR_SKIP = "Convert its values if the unit differs, or skip it with --ignore-unknown"
_NAMING_KEYS = {"cable": "part_number", "measurement": "frequency_mhz"}


@dataclass(frozen=True)
class Header:
    kind: str
    index: int
    columns: list[Column | None]

    @property
    def recognised(self) -> int:
        return sum(column is not None for column in self.columns)


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


def refuse_oversize(place: str, rows: int, columns: int) -> None:
    if rows > limits.ROWS or columns > limits.COLUMNS:
        raise CablespecError(
            f"{place}: more than {limits.ROWS} rows or {limits.COLUMNS} columns; split the file"
        )


def find_header(rows: Sequence[Row], kinds: Iterable[str]) -> Header | None:
    """Of the first rows, the one that names the most columns, the record's own name among them."""
    headers = []
    for kind in kinds:
        for index, row in enumerate(rows[:ROWS_SEARCHED_FOR_HEADER]):
            texts = map(cell_text, row)
            columns = [find_column(text, kind) if text else None for text in texts]
            if any(it and it.key == _NAMING_KEYS.get(kind, "code") for it in columns):
                headers.append(Header(kind, index, columns))
    return max(headers, key=lambda header: header.recognised, default=None)


def read_table(
    rows: Sequence[Row],
    header: Header,
    place: str,
    reading: Reading,
    *,
    source: Path,
    ignore_unknown: bool,
) -> None:
    """Add the table's records, and the problems of its columns, to the reading."""
    titles = rows[header.index]
    body = [
        (number, row)
        for number, row in enumerate(rows, 1)
        if number > header.index + 1 and row != titles and any(map(_is_filled, row))
    ]
    columns = _usable_columns(titles, header, body, place, reading, ignore_unknown)
    numeric = [i for i, it in columns.items() if it.form in ("number", "limit", "range")]
    style = NumberStyle.shown_by(
        cell_text(row[i]) for _, row in body for i in numeric if i < len(row)
    )
    governed = {index: list(cleared(column)) for index, column in columns.items()}
    letters = {key: column_letter(index) for index, keys in governed.items() for key in keys}
    own_keys = {column.key for column in columns.values()}

    @cache
    def meaning(index: int, cell: Cell) -> Data:
        return read_cell(columns[index], cell, style)

    for number, row in body:
        # A row cut short says nothing of the columns that it does not reach.
        values: Data = {key: None for i, keys in governed.items() if i < len(row) for key in keys}
        problems = []
        for index, cell in enumerate(row):
            if cell in ("", None) or index not in columns:
                continue
            try:
                _merge(values, meant := meaning(index, cell))
            except CablespecError as error:
                problems.append(Problem((columns[index].key,), str(error), column_letter(index)))
                continue
            if columns[index].form == "limit" and list(meant) == governed[index][:1]:
                # A bare figure is the nominal value, and must not wipe out a promised bound.
                for key in set(governed[index][1:]) - own_keys:
                    values.pop(key, None)
        if problems or any(value is not None for value in values.values()):
            reading.records.append(
                Incoming(header.kind, place, values, number, letters, tuple(problems), source)
            )


def read_settings(kind: str, settings: Iterable[tuple[str, str]]) -> Data:
    """KEY=VALUE pairs from the command line, read as a header and a cell are."""
    values: Data = {}
    problems = []
    for key, text in settings:
        try:
            column = find_column(key, kind)
            if column is None:
                raise CablespecError(f"unknown key; {_nearest(key, kind, listing=True)}")
            values |= cleared(column) | read_cell(column, text, NumberStyle())
        except CablespecError as error:
            problems.append(Problem((key,), str(error)))
    if problems:
        raise InputError(problems, "Nothing was changed.")
    return values


def _is_filled(cell: Cell) -> bool:
    return isinstance(cell, Unreadable) or bool(cell_text(cell))


def _merge(values: Data, more: Data) -> None:
    for key, value in more.items():
        if values.get(key) not in (None, value):
            raise CablespecError(
                f"sets {key} to {quoted(value)}, but another cell has {quoted(values[key])}; "
                "keep one"
            )
        values[key] = value


def _nearest(title: str, kind: str, *, listing: bool) -> str:
    columns = [column.numbered(1) for column in known_columns(kind)]
    keys = [column.key for column in columns]
    if listing:
        return suggest(title, keys, f"the keys are {', '.join(keys)}")
    labels = [f"{text} ({it.unit})" if it.unit else text for it in columns for text in it.label]
    return suggest(title, [*keys, *labels], "an exported file shows the headers.")


def _usable_columns(
    titles: Row,
    header: Header,
    body: list[tuple[int, Row]],
    place: str,
    reading: Reading,
    ignore_unknown: bool,
) -> dict[int, Column]:
    columns: dict[int, Column] = {}
    for index in range(max([len(titles), *(len(row) for _, row in body)])):
        where = f"{place}, column {column_letter(index)}"
        title = " ".join(cell_text(titles[index]).split()) if index < len(titles) else ""
        if column := header.columns[index] if title else None:
            if column in columns.values():
                reading.problems.append(
                    Problem((), f"{quoted(title)} stands twice; keep one", where)
                )
            else:
                columns[index] = column
        elif not title:
            filled = (n for n, row in body if index < len(row) and _is_filled(row[index]))
            if number := next(filled, None):
                message = (
                    f"row {number} has a value here, but the column has no header; name it or "
                    "clear it. In CSV, a value that holds a comma needs quotes"
                )
                reading.problems.append(Problem((), message, where))
        elif ignore_unknown and not is_calculated(title):
            reading.warnings.append(f"{where}: unknown column {quoted(title)} was ignored")
        elif not is_calculated(title):
            cure = _nearest(title, header.kind, listing=False)
            message = f"unknown column {quoted(title)}; {cure} {_OR_SKIP}"
            reading.problems.append(Problem((), message, where))
    return columns
