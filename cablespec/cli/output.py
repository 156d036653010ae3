"""Printing. Results go to stdout, all else to stderr, and users' text is never markup."""

import codecs
import json
import re
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from cablespec.cli import streams
from cablespec.support.text import plain, significant

if TYPE_CHECKING:
    from cablespec.model.changes import FieldChange, RecordChange

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def show(text: str = "") -> None:
    sys.stdout.write(_CONTROL.sub("?", text) + "\n")


def show_toml(text: str) -> None:
    show(streams.escaped(text.rstrip()))


def tell(text: str) -> None:
    sys.stdout.flush()
    sys.stderr.write(_CONTROL.sub("?", text) + "\n")


def warn(warnings: Iterable[str], subject: str = "") -> None:
    for warning in warnings:
        tell(f"Warning: {subject}: {warning}" if subject else f"Warning: {warning}")


def show_json(data: object) -> None:
    escaped = codecs.lookup(sys.stdout.encoding or "ascii").name != "utf-8"
    sys.stdout.write(json.dumps(data, ensure_ascii=escaped, indent=2) + "\n")


def figure(value: float | None, figures: int = 3) -> str:
    return "-" if value is None else significant(value, figures)


def show_table(heads: Sequence[str], rows: Iterable[Sequence[str]], align: str = "") -> None:
    """`align` has `>` for each column of figures. Widths count Japanese characters as two."""
    from rich.cells import cell_len

    lines = [heads, *rows] if heads else list(rows)
    sizes = [[len(it) if it.isascii() else cell_len(it) for it in line] for line in lines]
    widths = [max(column) for column in zip(*sizes, strict=True)]
    sides = align.ljust(len(widths))
    padded = (
        "  ".join(
            " " * (width - size) + cell if side == ">" else cell + " " * (width - size)
            for cell, size, width, side in zip(line, line_sizes, widths, sides, strict=True)
        ).rstrip()
        for line, line_sizes in zip(lines, sizes, strict=True)
    )
    show("\n".join(padded))


def value_text(value: object) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(value_text, value))}]"
    if isinstance(value, str):
        return " ".join(value.split()) if len(value) <= 300 else f"({len(value)} characters)"
    return "(none)" if value is None else plain(value) if isinstance(value, float) else str(value)


def show_fields(changes: "Iterable[FieldChange]", indent: str = "  ") -> None:
    for change in changes:
        show(f"{indent}{change.field}: {value_text(change.before)} -> {value_text(change.after)}")


def show_record(record: "RecordChange", *, fields: bool, indent: str = "") -> None:
    subject = record.name if record.kind == "cable" else f"{record.kind} {record.name}".strip()
    show(f"{indent}{record.action} {subject}")
    if fields:
        show_fields(record.fields, indent + "  ")


def record_data(record: "RecordChange") -> dict[str, object]:
    fields = [vars(change) for change in record.fields] if record.action == "changed" else []
    keys = ("kind", "name", "action", "before", "after")
    return {key: getattr(record, key) for key in keys} | {"fields": fields}


def report_records(records: "Sequence[RecordChange]", as_json: bool) -> None:
    if as_json:
        show_json([record_data(record) for record in records])
        return
    for record in records:
        show_record(record, fields=record.action == "changed")
