"""Reading XLSX workbooks."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import chain
from pathlib import Path
from typing import Any

import openpyxl
from defusedxml.ElementTree import fromstring
from openpyxl.cell.rich_text import CellRichText
from openpyxl.utils import coordinate_to_tuple, range_boundaries

from cablespec.decoding import read_bytes
from cablespec.exchange.cells import TEXT_CURE, Cell, Formatted, SheetText, Unreadable, cell_text
from cablespec.exchange.incoming import Reading
from cablespec.exchange.tables import (
    CATALOGUE_KINDS,
    ROWS_SEARCHED_FOR_HEADER,
    find_header,
    read_table,
    refuse_oversize,
)
from cablespec.model import limits
from cablespec.model.problems import CablespecError

Grid = list[list[Cell]]

# The product's own sheets, which hold no records.
OWN_SHEETS = ("記入例 Examples", "選択肢 Choices", "cablespec")

_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_NO_STORED_VALUE = Unreadable(
    "holds a formula with no stored value; open the workbook in Excel and save it, "
    "or type the value"
)


def read_workbook(
    path: Path, reading: Reading, *, ignore_unknown: bool, kinds: Sequence[str] = CATALOGUE_KINDS
) -> None:
    """Every sheet that has a header of one of these kinds."""
    content = read_bytes(path)
    try:
        with warnings.catch_warnings():
            # openpyxl warns of each feature that it would drop on saving; nothing is saved here.
            warnings.simplefilter("ignore")
            sheets = list(_grids(content, str(path), reading.warnings))
    except CablespecError:
        raise
    # A damaged workbook fails in the zip, XML or cell layer, each with errors of its own.
    except Exception:
        raise CablespecError(
            f"{path}: not a readable workbook; it may be damaged, have a password, or be an "
            "old .xls file. Save it from Excel as .xlsx"
        ) from None
    headers = [find_header(rows, kinds) for _, rows in sheets]
    if not any(headers):
        wanted = "frequency_mhz" if "measurement" in kinds else "part_number or 品番"
        raise CablespecError(f"{path}: no header row; one column must be headed {wanted}")
    for (title, rows), header in zip(sheets, headers, strict=True):
        place = f"{path} [{title}]" if len(sheets) > 1 else str(path)
        if header:
            for row in rows:
                row += [None] * (len(header.columns) - len(row)) if row else []
            read_table(rows, header, place, reading, source=path, ignore_unknown=ignore_unknown)
        elif any(cell_text(cell) for row in rows for cell in row):
            reading.warnings.append(f"{place}: no column of part numbers, so the sheet was skipped")


def _grids(content: bytes, place: str, notices: list[str]) -> Iterator[tuple[str, Grid]]:
    def load(*, values: bool) -> Any:
        return openpyxl.load_workbook(
            io.BytesIO(content), read_only=True, data_only=values, rich_text=True
        )

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(item.file_size for item in archive.infolist()) > limits.UNPACKED_WORKBOOK_BYTES:
            raise CablespecError(
                f"{place}: unpacks to more than the limit of "
                f"{limits.UNPACKED_WORKBOOK_BYTES // 10**6} MB; split the workbook"
            )
        with closing(load(values=True)) as workbook:
            for sheet in workbook.worksheets:
                if sheet.title in OWN_SHEETS:
                    continue
                if sheet.sheet_state != "visible":
                    notices.append(f"{place} [{sheet.title}]: hidden, so the sheet was skipped")
                    continue
                # The streaming reader tells of neither merged cells nor formulas beside values.
                xml = archive.read(sheet._worksheet_path)
                # Rows that end in a value are counted long before they could be read.
                refuse_oversize(place, xml.count(b"</c></row>") - ROWS_SEARCHED_FOR_HEADER, 0)
                rows: Grid = [[_cell(it) for it in row] for row in _rows(sheet, place)]
                if re.search(rb"<(?:\w+:)?f[ >/]", xml):
                    with closing(load(values=False)) as formulas:
                        _mark_empty_formulas(rows, _rows(formulas[sheet.title], place))
                _reread_inline_rich_text(rows, xml)
                for merged in re.findall(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"', xml):
                    _fill_down(rows, merged.decode())
                yield sheet.title, rows


def _rows(sheet: Any, place: str) -> Iterator[list[Any]]:
    """Rows without their trailing blanks: formatting alone often runs to the sheet's edge."""
    sheet.reset_dimensions()
    for number, row in enumerate(sheet.iter_rows(), 1):
        cells = list(row)
        while cells and cells[-1].value is None and cells[-1].data_type == "n":
            cells.pop()
        if cells:
            refuse_oversize(place, number - 1, len(cells))
        yield cells


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return "" if cell.data_type in ("s", "str") else None
    if cell.data_type == "e":
        return Unreadable(f"holds the error {value}; mend the formula or type the value")
    if isinstance(value, CellRichText):
        return _rich_text(value)
    if isinstance(value, str | bool):
        return _text(str(value))
    if not isinstance(value, int | float):
        return Unreadable(f"Excel turned what was typed into the date or time {value}; {TEXT_CURE}")
    shown = re.sub(r'"[^"]*"|\\.', "", cell.number_format or "")
    if "%" in shown:
        return SheetText(f"{value * 100:.15g}%")
    if re.fullmatch("00+", shown) and isinstance(value, int):
        return SheetText(str(value).zfill(len(shown)))
    # Beyond 15 digits there is only the noise of Excel's arithmetic.
    number = float(f"{value:.15g}")
    # A unit that the format adds, as in 0.0" dB/100m", is read as if it had been typed.
    literals = re.findall(r'"([^"]*)"|\\(.)', cell.number_format.split(";")[0])
    if re.search(r"[^\W\d_]", unit := "".join(chain(*literals)).strip()):
        return SheetText(f"{number:.15g} {unit}")
    return number if shown in ("General", "@", "0") else Formatted(number, cell.number_format)


def _text(text: str) -> SheetText:
    # The file format spells a carriage return, and an underscore before "x", with such codes.
    return SheetText(text.replace("_x000D_\n", "\n").replace("_x005F_", "_"))


def _rich_text(runs: CellRichText) -> Cell:
    """10⁴ with a raised 4 must not become 104, nor a struck-out figure join its correction."""
    text = ""
    for run in runs:
        font = getattr(run, "font", None)
        if font and font.strike:
            return Unreadable("holds struck-out text; delete that part")
        raised = font and font.vertAlign == "superscript"
        text += str(run).translate(_RAISED) if raised else str(run)
    return _text(text)


def _reread_inline_rich_text(rows: Grid, xml: bytes) -> None:
    """The streaming reader keeps the runs of shared strings only."""
    for name, runs in re.findall(rb'(?s)<c r="(\w+)"[^>]*>(<is><r>.*?</is>)', xml):
        row, column = coordinate_to_tuple(name.decode())
        element: Any = fromstring(runs)
        rows[row - 1][column - 1] = _rich_text(CellRichText.from_tree(element))


def _mark_empty_formulas(rows: Grid, formula_rows: Iterator[list[Any]]) -> None:
    for row, formulas in zip(rows, formula_rows, strict=True):
        for index, cell in enumerate(formulas):
            if cell.data_type == "f":
                row += [None] * (index + 1 - len(row))
                if row[index] is None:
                    row[index] = _NO_STORED_VALUE


def _fill_down(rows: Grid, merged: str) -> None:
    """A cell merged over several rows shows its value to each."""
    left, top, _, bottom = (bound or 1 for bound in range_boundaries(merged))
    if top <= len(rows) and left <= len(rows[top - 1]):
        for row in rows[top:bottom]:
            row += [None] * (left - len(row))
            row[left - 1] = rows[top - 1][left - 1]
