"""Editing an exported workbook as its user would, and the catalogue as a colleague would."""

import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

import openpyxl
import pytest

from cablespec import save_cable
from cablespec.exchange.tables.columns import find_column

SHEETS = {
    "cable": "ケーブル Cables",
    "conductor": "導体材料 Conductors",
    "polymer": "樹脂 Polymers",
    "metal": "金属 Metals",
}

needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")


@contextmanager
def opened(path):
    book = openpyxl.load_workbook(path)
    yield book
    book.save(path)


def columns_of(sheet, kind="cable"):
    found = ((find_column(head.value or "", kind), head.column) for head in sheet[1])
    return {column.key: number for column, number in found if column}


def put(book, name, cells, kind="cable"):
    """Type into the row of that name, or a new one. Returns the address of the last cell."""
    sheet = book[SHEETS[kind]]
    columns = columns_of(sheet, kind)
    row = next((it.row for it in sheet["A"] if it.value == name), sheet.max_row + 1)
    cell = sheet.cell(row, 1, name)
    for key, value in cells.items():
        cell = sheet.cell(row, columns[key])
        cell.value = value
    return cell.coordinate


def type_in(path, name, cells, kind="cable"):
    with opened(path) as book:
        return put(book, name, cells, kind)


@contextmanager
def colleague_editing(catalogue, part_number):
    cable = catalogue.snapshot([part_number]).cable(part_number)
    data = cable.to_data()
    yield data
    save_cable(catalogue, data, replacing=cable)


def stored(catalogue, part_number):
    return catalogue.snapshot([part_number]).cable(part_number).to_data()


def save_in_libreoffice(path):
    profile = f"-env:UserInstallation={Path('profile').absolute().as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "saved", path]
    subprocess.run(command, check=True, capture_output=True, timeout=200)
    Path("saved", path).replace(path)


NEW_ROW = {
    "conductor.material": "軟銅線",
    "conductor.diameter_mm": 1.4,
    "insulation.1.material": "ポリエチレン",
    "insulation.1.diameter_mm": 4.8,
    "shield.1.kind": "編組",
    "shield.1.material": "すずめっき軟銅線",
}
