"""Small tables, saved as Excel saves them, and what importing them would do."""

import csv
import io
import zipfile
from pathlib import Path

import openpyxl
import pytest

from cablespec import InputError, import_files
from cablespec.model.changes import flatten

NEW_CABLE = {
    "品番": "N-1",
    "内部導体 材質": "軟銅線",
    "内部導体 外径": "1.4",
    "絶縁体 材質": "PE",
    "絶縁体 外径": "4.8",
    "外部導体 種類": "編組",
    "外部導体 材質": "軟銅線",
    "シース 材質": "PVC",
    "仕上外径": "7.3",
}


def rows_of(text):
    """Cells are parted by |."""
    return [[it.strip() for it in line.split("|")] for line in text.strip("\n").splitlines()]


def new_cable(cells):
    """One new cable; a cell of None leaves its column out."""
    row = {header: it for header, it in (NEW_CABLE | cells).items() if it is not None}
    return [list(row), list(row.values())]


def as_csv(rows, name="a.csv"):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    Path(name).write_text(text.getvalue(), encoding="utf-8-sig", newline="")
    return name


def _typed(text):
    try:
        return float(text)
    except ValueError:
        return text or None


def as_xlsx(rows, merges=(), change=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append([_typed(it) if isinstance(it, str) else it for it in row])
    for cells in merges:
        book.active.merge_cells(cells)
    change(book.active)
    book.save("a.xlsx")
    return "a.xlsx"


def rewritten(name, *replacements):
    """The workbook with its XML edited, for what only Excel writes."""
    with zipfile.ZipFile(name) as archive:
        parts = {it: archive.read(it).decode() for it in archive.namelist()}
    for old, new in replacements:
        assert any(old in text for text in parts.values()), old
        parts = {it: text.replace(old, new) for it, text in parts.items()}
    with zipfile.ZipFile(name, "w") as archive:
        for part, text in parts.items():
            archive.writestr(part, text)
    return name


class Trial:
    """Dry runs against one catalogue. `warnings` are those of the last."""

    def __init__(self, catalogue):
        self.catalogue = catalogue

    def _records(self, file, options):
        report = import_files(self.catalogue, [file], dry_run=True, **options)
        self.warnings = "\n".join(report.warnings)
        return report.records

    def changes(self, file, **options):
        records = self._records(file, options)
        return {it.name: {field.field: field.after for field in it.fields} for it in records}

    def cable(self, file, **options):
        return flatten(self._records(file, options)[-1].after)

    def refusal(self, file, **options):
        with pytest.raises(InputError) as caught:
            self._records(file, options)
        return str(caught.value)
