"""CSV and TSV files."""

import csv
import io
from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path

from cablespec.decoding import read_text
from cablespec.exchange.cells import guarded, to_cell
from cablespec.exchange.columns import export_columns
from cablespec.exchange.flat import to_flat
from cablespec.exchange.incoming import Reading
from cablespec.exchange.tables import (
    ROWS_SEARCHED_FOR_HEADER,
    Header,
    find_header,
    read_table,
    refuse_oversize,
)
from cablespec.model import limits
from cablespec.model.cable import Cable
from cablespec.model.problems import CablespecError
from cablespec.model.text import exact


def read_delimited(
    path: Path,
    kinds: Sequence[str],
    reading: Reading,
    *,
    encoding: str | None = None,
    ignore_unknown: bool = False,
) -> None:
    """The delimiter is the one under which the most headers are recognised."""
    text = read_text(path, encoding)
    found: list[tuple[Header, str]] = []
    for delimiter in ",;\t|":
        try:
            first = list(islice(_rows(text, delimiter), ROWS_SEARCHED_FOR_HEADER))
        except csv.Error:
            continue
        refuse_oversize(str(path), 0, max(map(len, first), default=0))
        if header := find_header(first, kinds):
            found.append((header, delimiter))
    if not found:
        wanted = "frequency_mhz" if "measurement" in kinds else "part_number or 品番"
        raise CablespecError(f"{path}: no header row; one column must be headed {wanted}")
    header, delimiter = max(found, key=lambda item: item[0].recognised)
    rows: list[list[str]] = []
    try:
        for row in _rows(text, delimiter):
            rows.append(row)
            refuse_oversize(str(path), len(rows) - header.index - 1, len(row))
        _refuse_open_quote(text, delimiter)
    except csv.Error as error:
        raise CablespecError(
            f"{path}, row {len(rows)}: cannot be read ({error}); close any open quotation mark, "
            f"and keep a cell under {limits.TEXT_CHARACTERS} characters"
        ) from None
    read_table(rows, header, str(path), reading, source=path, ignore_unknown=ignore_unknown)


def _rows(text: str, delimiter: str) -> Iterable[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)


def _refuse_open_quote(text: str, delimiter: str) -> None:
    """An unclosed quote swallows every later row. Strict mode would also refuse `"a" ,`."""
    if '"' in text:
        *_, last = _rows(f"{text}\n.", delimiter)
        if last != ["."]:
            raise csv.Error("a quotation mark is never closed")


def delimited_bytes(cables: Sequence[Cable], delimiter: str) -> bytes:
    """UTF-8 with the mark that makes Excel read it as such."""
    rows = [to_flat(cable) for cable in cables]
    columns = export_columns("cable", {key for row in rows for key in row})
    output = io.StringIO()
    writer = csv.writer(output, delimiter=delimiter)
    writer.writerow(column.key for column in columns)
    for row in rows:
        cells = (to_cell(column, row.get(column.key)) for column in columns)
        writer.writerow(
            "" if it is None else guarded(it) if isinstance(it, str) else exact(it) for it in cells
        )
    return output.getvalue().encode("utf-8-sig")
