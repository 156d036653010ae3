"""The XLSX workbook, in and out."""
