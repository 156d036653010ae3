"""What the product's own workbook adds around its tables."""

import openpyxl

from cablespec.exchange.sources import read_sources


def test_own_sheets_and_required_marks_are_passed_over(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["品番 *\nPart number", "シース 外径（必須）", "＊シース 材質"])
    book.active.append(["A", 7.4, "PVC"])
    for title in ("記入例 Examples", "選択肢 Choices", "cablespec"):
        sheet = book.create_sheet(title)
        sheet.append(["品番"])
        sheet.append(["EXAMPLE"])
    sheet.sheet_state = "veryHidden"
    book.save(path := tmp_path / "a.xlsx")
    reading = read_sources([path])
    assert (reading.problems, reading.warnings) == ([], [])
    [record] = reading.records
    assert record.data == {"part_number": "A", "jacket.diameter_mm": 7.4, "jacket.material": "PVC"}
    assert record.source == path
