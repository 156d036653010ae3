"""What one cell means in its column, and how a value is written so that it reads back the same."""

import re
from dataclasses import dataclass
from typing import Any

from cablespec.exchange.columns import Column
from cablespec.exchange.numbers import NumberStyle
from cablespec.labels import packaged_labels
from cablespec.model.fields import Data
from cablespec.model.problems import CablespecError, quoted
from cablespec.model.text import exact, fold, narrow

TEXT_CURE = "format the cell as text and retype it"

_DASH = re.compile("[-‐‑‒–—―−－ーｰ─]{1,3}")
_DITTO = ("〃", "同上", "同左")
_FORMULA_START = tuple("=+-@＝＋－＠")
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
# How Excel writes to CSV what it took for a date or a huge number.
_MANGLED = re.compile(
    rf"\d+月\d+日|\d+-{_MONTH}(?:-\d+)?|{_MONTH}-\d\d|\d{{4}}/\d\d?/\d\d?|\d\d?/\d\d?/\d{{4}}"
    r"|\d[.,]\d+e\+\d\d",
    re.IGNORECASE,
)
_RANGE = re.compile(r" ?(?:[~〜∼]|\.\.|\bto\b) ?")
_PLUS_MINUS = re.compile(r"±|\+/?-")
_BOUNDS = {
    "max": re.compile(r"(?:<=?|≤|≦|max\.?) ?(.+)|(.+?) ?(?:以下|max\.?)", re.IGNORECASE),
    "min": re.compile(r"(?:>=?|≥|≧|min\.?) ?(.+)|(.+?) ?(?:以上|min\.?)", re.IGNORECASE),
}
_RATIOS = ("velocity_factor", "loss_tangent")


@dataclass(frozen=True)
class Unreadable:
    """A workbook cell that holds no usable value; the reason is the message."""

    reason: str


@dataclass(frozen=True)
class SheetText:
    """Text from a workbook, where it is known not to have been a date."""

    text: str


@dataclass(frozen=True)
class Formatted:
    """A workbook's number that shows otherwise than it is stored, as 1.10 or 001-2345."""

    value: float
    number_format: str


Cell = str | float | SheetText | Formatted | Unreadable | None


def cell_text(cell: Cell) -> str:
    cell = cell.value if isinstance(cell, Formatted) else cell
    if isinstance(cell, float):
        return f"{cell:.15g}"
    text = cell.text if isinstance(cell, SheetText) else cell
    return text.strip().strip("\u200b\ufeff") if isinstance(text, str) else ""


def _needs_guard(text: str) -> bool:
    bare = text.lstrip("'")
    return (
        bare.startswith(_FORMULA_START)
        or bare in _DITTO
        or bool(_DASH.fullmatch(bare) or _MANGLED.fullmatch(bare))
    )


def guarded(text: str, *, in_workbook: bool = False) -> str:
    """An apostrophe, which import takes off, before text that would not stay text.

    A workbook's text cell is never run as a formula, so there only a lone dash needs one.
    """
    if in_workbook and not (text.startswith("'") or text in _DITTO or _DASH.fullmatch(text)):
        return text
    return f"'{text}" if _needs_guard(text) else text


def to_cell(column: Column, value: Any) -> str | float | None:
    if not isinstance(value, list):
        return value  # type: ignore[no-any-return]
    if column.form == "coatings":
        return ", ".join(
            f"{it['metal']} {exact(it['thickness_um'])} um"
            if "thickness_um" in it
            else f"{it['metal']} {exact(it['area_percent'])} %"
            for it in value
        )
    return ("~" if column.form == "range" else ", ").join(map(exact, value))


def cleared(column: Column) -> Data:
    """Every key that a column governs, unset."""
    if column.form == "both":
        return dict.fromkeys((f"{column.key}.ja", f"{column.key}.en"))
    if column.form == "limit":
        return dict.fromkeys(_bound_key(column, bound) for bound in ("nominal", "min", "max"))
    return {column.key: None}


def read_cell(column: Column, cell: Cell, style: NumberStyle) -> Data:
    """The values that a cell sets: `4.8±0.1` sets two, and an empty cell or a dash none."""
    if isinstance(cell, Unreadable):
        raise CablespecError(cell.reason)
    text = cell_text(cell)
    if isinstance(cell, Formatted):
        if column.form == "code" or (column.form == "frequencies" and "," in cell.number_format):
            raise CablespecError(f"is the number {text} shown as {cell.number_format}; {TEXT_CURE}")
        cell = cell.value
    if text in _DITTO:
        raise CablespecError(f"{quoted(text)} points to another row; type the value itself")
    if not text or _DASH.fullmatch(text):
        return {}
    # In a column of numbers, 1.00E+17 is simply a number.
    suspect = column.form == "code" or (column.form not in ("text", "both") and "+" not in text)
    if suspect and isinstance(cell, str) and _MANGLED.fullmatch(text):
        raise CablespecError(
            f"{quoted(text)} looks like text that Excel turned into a date or a number; "
            f"{TEXT_CURE}, or put ' before it if it is right"
        )
    if text.startswith("'") and _needs_guard(text):
        text = text[1:]
    if column.form in ("text", "code", "both"):
        return dict.fromkeys(cleared(column), _choice(column, text))
    # Excel's way to keep a number as text in a CSV file.
    text = narrow(re.sub(r'^="(.*)"$|^\'(.*)', r"\1\2", text))
    return _READERS[column.form](column, text, NumberStyle() if isinstance(cell, float) else style)


def _choice(column: Column, text: str) -> str:
    """編組 as `braid`, 暫定 as `draft`."""
    group = {"kind": "shield", "status": "status"}.get(column.key.rpartition(".")[2])
    if group:
        for key, label in packaged_labels()[group].items():
            if fold(text) in map(fold, label):
                return key
    return text


def _bound_key(column: Column, bound: str) -> str:
    key, at, mhz = column.key.partition("@")
    return f"{'.'.join(key.split('.')[:2])}.{bound}{at}{mhz}"


def _number(column: Column, text: str, style: NumberStyle) -> float:
    ratio = not column.unit and any(name in column.key for name in _RATIOS)
    return style.number(text, column.unit, ratio=ratio)


def _read_number(column: Column, text: str, style: NumberStyle) -> Data:
    layer, _, field = column.key.partition("@")[0].rpartition(".")
    if layer.startswith("spec.") and field != "at_mhz":
        limit = _read_limit(column, text, style)
        if limit.keys() == {_bound_key(column, "nominal")}:
            return {column.key: limit.popitem()[1]}
        if field != "nominal" and column.key not in limit:
            raise CablespecError(f"{quoted(text)} is not a {field}; move it to its own column")
        return limit
    if field == "tolerance_mm":
        text = _PLUS_MINUS.sub("", text, count=1)
    values: Data = {}
    if field == "diameter_mm" and len(parts := _PLUS_MINUS.split(text)) == 2:
        text, values[f"{layer}.tolerance_mm"] = parts[0], style.number(parts[1], "mm")
    of_strands = layer == "conductor" and field in ("diameter_mm", "strands", "strand_diameter_mm")
    if of_strands and (make_up := re.fullmatch(r"([0-9]{1,5})本? ?[/x×] ?(.+)", text)):
        strands, strand_mm = int(make_up[1]), style.number(make_up[2], "mm")
        if strands == 1:
            solid = dict.fromkeys(("conductor.strands", "conductor.strand_diameter_mm"))
            return values | solid | {"conductor.diameter_mm": strand_mm}
        return values | {"conductor.strands": strands, "conductor.strand_diameter_mm": strand_mm}
    return values | {column.key: _number(column, text.removesuffix("本"), style)}


def _read_limit(column: Column, text: str, style: NumberStyle) -> Data:
    """`50`, `50±2`, `-40～+75`, `11.7以下` or `≥1000`."""
    for bound, pattern in _BOUNDS.items():
        if match := pattern.fullmatch(text):
            return {_bound_key(column, bound): _number(column, match[1] or match[2], style)}
    if len(ends := _RANGE.split(text)) == 2:
        figures = dict(
            zip(("min", "max"), (_number(column, it, style) for it in ends), strict=True)
        )
    elif len(parts := _PLUS_MINUS.split(text)) == 2:
        if ("%" in parts[0]) != ("%" in parts[1]):
            raise CablespecError(f"{quoted(text)} is ambiguous; write both figures in one unit")
        nominal, spread = (_number(column, part, style) for part in parts)
        low, high = (float(f"{nominal + sign * spread:.14g}") for sign in (-1, 1))
        figures = {"nominal": nominal, "min": low, "max": high}
    else:
        figures = {"nominal": _number(column, text, style)}
    return {_bound_key(column, bound): figure for bound, figure in figures.items()}


def _read_range(column: Column, text: str, style: NumberStyle) -> Data:
    ends = [_number(column, end, style) for end in _RANGE.split(text)]
    return {column.key: ends[0] if len(ends) == 1 else ends}


def _read_frequencies(column: Column, text: str, style: NumberStyle) -> Data:
    text = re.sub(r" +(?=[kmg]?hz)", "", text.strip("[]"), flags=re.IGNORECASE)
    items = [item for item in re.split(r"[;、/|\s]+|,\s+", text) if item]
    if len(items) == 1 and text.count(",") > 1:
        items = text.split(",")
    # 1,500,2,400 is no list: one would rise.
    packed = (
        [float(it) for it in items if it.isdecimal()] if " " not in text and "," in text else []
    )
    for item in items:
        if (
            packed != sorted(packed)
            or re.match("0[0-9]", item)
            or ("," in item and not style.decimal_comma)
        ):
            raise CablespecError(
                f"{quoted(text)} is ambiguous; put a comma and a space between frequencies, "
                "and no comma inside one"
            )
    return {column.key: [style.number(item, "MHz") for item in items]}


def _read_coatings(column: Column, text: str, style: NumberStyle) -> Data:
    coatings = []
    for item in re.split(r" ?[;、] ?|, ", text):
        match = re.fullmatch(r"(.+?)[ :]+([0-9][^ ]*? ?(%|[uμµ]m))", item)
        if not match:
            raise CablespecError(f'{quoted(item)} is not a coating; write "Cu 30%; Ag 1um"')
        key, unit = ("area_percent", "%") if match[3] == "%" else ("thickness_um", "μm")
        coatings.append({"metal": match[1], key: style.number(match[2], unit)})
    return {column.key: coatings}


_READERS = {
    "number": _read_number,
    "limit": _read_limit,
    "range": _read_range,
    "frequencies": _read_frequencies,
    "coatings": _read_coatings,
}
