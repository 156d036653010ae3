"""What helps a person fill the workbook in: required columns, hints, choices and examples."""

import hashlib
import re
import tomllib
from collections.abc import Iterable, Sequence
from functools import cache

from cablespec.exchange.tables.columns import Column
from cablespec.model.cable import STATUSES
from cablespec.model.fields import Data
from cablespec.model.layers import METALLIC_ROLES, SHIELD_KINDS
from cablespec.model.materials import Material, Materials
from cablespec.support.labels import Label, packaged_labels
from cablespec.support.resources import DATA

GUIDE_SHEETS = ("examples", "choices")
# Each list of the sheet of choices, in the order of its columns, with the label that heads it.
CHOICE_LISTS = {
    "conductor": ("workbook", "conductor"),
    "polymer": ("workbook", "polymer"),
    "kind": ("layer", "shield"),
    "status": ("field", "status"),
    "metal": ("workbook", "metal"),
}


@cache
def _form() -> Data:
    return tomllib.loads((DATA / "workbook.toml").read_text(encoding="utf-8"))


def is_required(column: Column) -> bool:
    return column.key in _form()["required"]


def required_first(columns: Iterable[Column]) -> list[Column]:
    return sorted(columns, key=lambda column: not is_required(column))


def marked_header(column: Column) -> str:
    return column.header.replace("\n", " *\n") if is_required(column) else column.header


def hint(column: Column, kind: str) -> str:
    """In Japanese, and then in English."""
    hints, notes = _form()["hint"], _form()["note"]
    words = re.sub(r"\.\d+\b|\.(ja|en)$", "", column.key.partition("@")[0]).split(".")
    part, field = words[0] if len(words) > 1 else kind, words[-1]
    texts = [hints.get(f"{part}.{field}") or hints.get(field) or notes["other"]]
    if part == "spec" and field != "at_mhz" and not column.is_text and f"spec.{words[1]}" in hints:
        texts.append(hints[f"spec.{words[1]}"])
    if is_required(column):
        texts.insert(0, notes["required"])
    japanese, english = zip(*texts, strict=True)
    return f"{''.join(japanese)}\n{' '.join(it.strip() for it in english)}"


def calculated_hint() -> str:
    return "\n".join(_form()["note"]["calculated"])


def examples() -> list[Data]:
    return list(_form()["example"])


def instructions() -> list[Label]:
    return [Label(*pair) for pair in _form()["instructions"]]


def choice_list_of(column: Column) -> str | None:
    role, field = column.key.split(".")[0], column.key.split(".")[-1]
    if role == "covering":
        return None
    if field == "material":
        return "conductor" if role in METALLIC_ROLES else "polymer"
    return {"core": "metal", "kind": "kind", "status": "status"}.get(field)


def choices(materials: Materials) -> dict[str, list[str]]:
    """Each list is in Japanese, and then in the codes of the cable file, as the headers are."""
    labels = packaged_labels()
    usual = {code: place for place, code in enumerate(_form()["usual"])}

    def of_materials(items: Sequence[Material]) -> list[str]:
        ordered = sorted(items, key=lambda it: usual.get(it.code, len(usual)))
        return [*(it.title.japanese for it in ordered), *(it.code for it in ordered)]

    lists = {
        "conductor": of_materials(materials.conductors),
        "polymer": of_materials(materials.polymers),
        "kind": [*(labels["shield"][it].ja for it in SHIELD_KINDS), *SHIELD_KINDS],
        "status": [*(labels["status"][it].ja for it in STATUSES), *STATUSES],
        "metal": of_materials(materials.metals),
    }
    return {name: list(dict.fromkeys(lists[name])) for name in CHOICE_LISTS}


def guide_digest(rows: Iterable[Iterable[object]]) -> str:
    """Of the values on the sheets of examples and choices, to tell whether anyone typed there."""
    values = [str(value) for row in rows for value in row if value is not None]
    return hashlib.sha256(ascii(values).encode()).hexdigest()[:16]
