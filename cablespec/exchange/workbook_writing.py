"""Writing the XLSX workbook that people edit."""

import io
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.worksheet.datavalidation import DataValidation
from rich.cells import cell_len

from cablespec.exchange.cells import guarded, to_cell
from cablespec.exchange.columns import Column, export_columns
from cablespec.exchange.flat import to_flat
from cablespec.exchange.tables import column_letter
from cablespec.exchange.workbook_memory import MEMORY_SHEET, memory_cells, sheet_title
from cablespec.labels import packaged_labels
from cablespec.model import limits
from cablespec.model.cable import SHIELD_KINDS, STATUSES, Cable
from cablespec.model.fields import Data, Record
from cablespec.model.materials import Materials
from cablespec.model.text import exact
from cablespec.model.units import unit_of

_TEXT_FORMAT = "@"
# Neighbouring parts of the cable alternate between the two header colours.
_HEADER_FILLS = {"header 1": "1F4E79", "header 2": "3D73A3", "calculated header": "666666"}
# Excel would read _x0041_ as the letter A.
_LOOKS_ESCAPED = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_WIDTHS = (11, 44)


def workbook_bytes(
    cables: Sequence[Cable], materials: Materials, calculated: Sequence[Mapping[str, float | None]]
) -> bytes:
    """`calculated` holds each cable's figures, for the grey columns that import ignores."""
    workbook = openpyxl.Workbook(write_only=True)
    for style in _styles():
        workbook.add_named_style(style)
    _add_sheet(workbook, "cable", cables, calculated)
    for kind in ("conductor", "polymer", "metal"):
        _add_sheet(workbook, kind, [item for item in materials if item.kind == kind], ())
    memory = workbook.create_sheet(MEMORY_SHEET)
    memory.sheet_state = "veryHidden"
    for text in memory_cells([*materials, *cables], ""):
        memory.append([text])
    output = io.BytesIO()
    workbook.save(output)
    return output.getvalue()


def _styles() -> Iterable[NamedStyle]:
    for name, colour in _HEADER_FILLS.items():
        yield NamedStyle(
            name,
            font=Font(name="Calibri", size=10, bold=True, color="FFFFFF"),
            fill=PatternFill("solid", fgColor=colour),
            border=Border(right=Side("thin", color="FFFFFF")),
            alignment=Alignment(horizontal="center", vertical="center", wrap_text=True),
        )
    yield NamedStyle(
        "calculated",
        font=Font(name="Calibri", size=11, color="555555"),
        fill=PatternFill("solid", fgColor="F0F0F0"),
    )


def _add_sheet(
    workbook: Any,
    kind: str,
    records: Sequence[Record],
    calculated: Sequence[Mapping[str, float | None]],
) -> None:
    sheet = workbook.create_sheet(sheet_title(kind))
    rows = [to_flat(record) for record in records]
    columns = export_columns(kind, {key for row in rows for key in row})
    headers = [*_headers(columns), *map(_calculated_header, calculated[0] if calculated else ())]
    for index, (header, _) in enumerate(headers):
        widths = [cell_len(header.split("\n")[0]), len(header.split("\n")[1]) // 2 + 3]
        dimension = sheet.column_dimensions[column_letter(index)]
        if index < len(columns):
            widths += [cell_len(str(row.get(columns[index].key, ""))) for row in rows[:200]]
            if _is_typed_as_text(columns[index]):
                dimension.number_format = _TEXT_FORMAT
            _add_drop_down(sheet, columns[index], column_letter(index))
        dimension.width = min(max(_WIDTHS[0], max(widths) + 3), _WIDTHS[1])
    sheet.row_dimensions[1].height = 58
    sheet.freeze_panes = "B2"
    sheet.auto_filter.ref = f"A1:{column_letter(len(headers) - 1)}{len(rows) + 1}"
    sheet.append([_styled(sheet, text, style) for text, style in headers])
    for number, row in enumerate(rows):
        figures = calculated[number].values() if calculated else ()
        sheet.append(
            [
                *(_cell(sheet, column, row) for column in columns),
                *(_styled(sheet, it and float(f"{it:.4g}"), "calculated") for it in figures),
            ]
        )


def _headers(columns: list[Column]) -> Iterable[tuple[str, str]]:
    parts: dict[str, int] = {}
    for column in columns:
        words = column.key.split(".")
        part = ".".join(words[:2]) if words[0] in ("insulation", "shield", "spec") else words[0]
        part = part if len(words) > 1 and words[1] not in ("ja", "en") else ""
        yield column.header, f"header {parts.setdefault(part, len(parts)) % 2 + 1}"


def _calculated_header(key: str) -> tuple[str, str]:
    labels = packaged_labels()
    key, _, mhz = key.partition("@")
    lead, label = labels["sheet"]["calculated"], labels["quantity"][key]
    tail = (f" at {mhz} MHz" if mhz else "") + (f" ({unit_of(key)})" if unit_of(key) else "")
    return f"{lead.ja} {label.ja}\n{lead.en} {label.en.lower()}{tail}", "calculated header"


def _is_typed_as_text(column: Column) -> bool:
    """Else Excel strips leading zeros, makes dates of 3-2, and runs -40~75 as a formula."""
    return column.form != "number"


def _styled(sheet: Any, value: str | float | None, style: str) -> Any:
    cell = WriteOnlyCell(sheet, value)
    cell.style = style
    return cell


def _cell(sheet: Any, column: Column, row: Data) -> Any:
    value = to_cell(column, row.get(column.key))
    if value is None or (not isinstance(value, str) and float(f"{value:.15g}") == value):
        return value
    # A number too long for Excel's 15 digits goes as text, and so comes back whole.
    text = guarded(value, in_workbook=True) if isinstance(value, str) else exact(value)
    cell = WriteOnlyCell(sheet, _LOOKS_ESCAPED.sub("_x005F_", text))
    cell.data_type, cell.number_format = "s", _TEXT_FORMAT
    return cell


def _add_drop_down(sheet: Any, column: Column, letter: str) -> None:
    role, field = column.key.split(".")[0], column.key.split(".")[-1]
    if field in ("material", "core"):
        kinds = {"conductor": "conductor", "shield": "conductor", "core": "metal"}
        choices = f"'{sheet_title(kinds.get(role, 'polymer'))}'!$A$2:$A$500"
    elif field in ("kind", "status"):
        choices = f'"{",".join(SHIELD_KINDS if field == "kind" else STATUSES)}"'
    else:
        return
    # The list offers and does not insist: a name or a metal's symbol is as good as a code.
    validation = DataValidation(type="list", formula1=choices, allow_blank=True)
    validation.add(f"{letter}2:{letter}{limits.ROWS + 1}")
    sheet.data_validations.append(validation)
