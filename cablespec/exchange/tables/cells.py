"""What one cell means in its column, and how a value is written so that it reads back the same."""

import json
import re
from dataclasses import replace
from itertools import filterfalse
from types import MappingProxyType
from typing import Any, NamedTuple

from cablespec.exchange.flat import prefixed, split_element
from cablespec.exchange.rounding import Conversions, all_rounded
from cablespec.exchange.tables.cell_words import is_unbounded_quantity
from cablespec.exchange.tables.columns import RATINGS, TALLIES, Column, Heading, bound_key
from cablespec.exchange.tables.figures import FigureReader
from cablespec.exchange.tables.grid import (
    TEXT_CURE,
    Cell,
    Formatted,
    SheetText,
    Unreadable,
    cell_text,
)
from cablespec.exchange.tables.limits import LimitReader
from cablespec.exchange.tables.numbers import NumberStyle, not_a_number
from cablespec.exchange.tables.rating_cells import read_rating
from cablespec.exchange.words.choices import choice_code, form_named, hideable_labels
from cablespec.exchange.words.trade_words import (
    is_one_of,
    without_conditions,
)
from cablespec.model.fields import Data
from cablespec.model.layers import TOLERANCE_KEYS
from cablespec.model.spec import BOUNDS
from cablespec.support.messages import Message, joined, msg
from cablespec.support.problems import CablespecError, quoted
from cablespec.support.text import exact, fold, narrow
from cablespec.support.typed_figures import ABOUT, sign_of

DASH = re.compile("[-‐‑‒–—―−－ーｰ─]{1,3}")

_FORMULA_START = tuple("=+-@＝＋－＠")
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
# How Excel writes to CSV what it took for a date or a huge number.
_MANGLED = re.compile(
    rf"\d+月\d+日|\d+-{_MONTH}(?:-\d+)?|{_MONTH}-\d\d|\d{{4}}/\d\d?/\d\d?|\d\d?/\d\d?/\d{{4}}"
    r"|\d[.,]\d+e\+\d\d",
    re.IGNORECASE,
)
_LONGEST_DITTO = 20
_DITTO_LISTS = ("cell.above", "cell.left", "cell.elsewhere")
_KEPT_AS_WORDS = msg("is no single figure, so it is printed as typed, and is not checked")


class Meaning(NamedTuple):
    """What a cell sets, and the keys that it `replaces`: those are cleared, unless typed as well.

    `unstored` are words that no field can hold, and `remark` is for a warning. `is_gauge` is true
    of a diameter that was typed in AWG.
    """

    values: Data
    remark: Message | None = None
    is_gauge: bool = False
    replaces: tuple[str, ...] = ()
    unstored: tuple[str, ...] = ()
    conversions: Conversions = MappingProxyType({})


def ditto_side(text: str) -> str:
    """Where a mark such as 〃 points: `above`, `left` or `elsewhere`. Nothing for other text."""
    if len(text) >= _LONGEST_DITTO or not is_one_of(text, *_DITTO_LISTS):
        return ""
    return next(name for name in _DITTO_LISTS if is_one_of(text, name)).removeprefix("cell.")


def _needs_guard(text: str) -> bool:
    bare = text.lstrip("'")
    return (
        bare.startswith(_FORMULA_START)
        or bool(ditto_side(bare or text[:2]))
        or bool(DASH.fullmatch(bare) or _MANGLED.fullmatch(bare))
    )


def guarded(text: str, *, in_workbook: bool = False) -> str:
    """An apostrophe, which import takes off, before text that would not stay text.

    A workbook's text cell is never run as a formula, so there only a lone dash needs one.
    """
    if in_workbook and not (text.startswith("'") or ditto_side(text) or DASH.fullmatch(text)):
        return text
    return f"'{text}" if _needs_guard(text) else text


def to_cell(column: Column, value: Any) -> str | float | None:
    if value is True:
        return "yes"
    if not isinstance(value, list):
        return value  # type: ignore[no-any-return]
    if column.form == "records":
        return json.dumps(value, ensure_ascii=False)
    if column.form == "words":
        return ", ".join(value)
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
        key, at, mhz = column.key.partition("@")
        return dict.fromkeys(f"{key}.{language}{at}{mhz}" for language in ("ja", "en"))
    if column.form == "limit":
        return dict.fromkeys((*_figure_keys(column), *_text_keys(column, "text")))
    return {column.key: None}


def unstored_remark(words: tuple[str, ...]) -> Message:
    return msg("{words} cannot be stored; the figure alone was", words=joined(map(quoted, words)))


def read_cell(heading: Heading, cell: Cell, style: NumberStyle) -> Meaning:
    """The values that a cell sets: `4.8±0.1` sets two, and an empty cell or a dash none."""
    column = heading.column
    element, own_key = split_element(column.key)
    if element:
        own = read_cell(replace(heading, column=replace(column, key=own_key)), cell, style)
        replaces = tuple(element + key for key in own.replaces)
        return own._replace(values=prefixed(element, own.values), replaces=replaces)
    text = _checked_text(column, cell)
    if not text:
        return Meaning({})
    if column.form == "tally":
        return Meaning(_read_tally(column, text))
    if column.key in RATINGS:
        return _read_rating(heading, text)
    if column.key == "kind" and (form := form_named(text)):
        return Meaning({"kind": "multicore", "element.1.form": form})
    if column.form == "flag":
        return Meaning({column.key: _read_flag(text)})
    if column.form == "words":
        return Meaning({column.key: _read_words(column, text)})
    if column.form == "records":
        return Meaning({column.key: _read_records(text)})
    if column.is_text:
        text = _on_one_line(text) if column.is_one_line else text
        return Meaning(dict.fromkeys(cleared(column), choice_code(column.key, text)))
    return _read_figures(heading, cell, text, style)


def read_field(column: Column, text: str, *, rounds: bool = False) -> Meaning:
    """What text typed into a field of a form sets: all of it, or it is refused.

    With `rounds`, a converted figure has no more digits than were typed.
    """
    meaning = read_cell(Heading(column), SheetText(text), NumberStyle("."))
    if meaning.unstored:
        words = joined(map(quoted, meaning.unstored))
        raise CablespecError(msg("{words} cannot be stored here; leave it out", words=words))
    gone = {key: None for key in meaning.replaces if key.endswith((*TOLERANCE_KEYS, "bunches"))}
    conversions = meaning.conversions if rounds else {}
    values = all_rounded(meaning.values, conversions)
    return meaning._replace(values=gone | values)


def _read_figures(heading: Heading, cell: Cell, typed: str, style: NumberStyle) -> Meaning:
    column = heading.column
    # Excel's way to keep a number as text in a CSV file.
    typed = re.sub(r'^="(.*)"$|^\'(.*)', r"\1\2", typed)
    is_limit = column.is_of_limit and column.field != "at_mhz"
    reader = (LimitReader if is_limit else FigureReader)(
        heading, narrow(typed), NumberStyle() if isinstance(cell, float | Formatted) else style
    )
    if column.form in ("frequencies", "coatings"):
        read_list = _read_frequencies if column.form == "frequencies" else _read_coatings
        return Meaning({column.key: read_list(reader)})
    values, replaces = reader.values(), tuple[str, ...]()
    unstored, remark = (*reader.conditions, *reader.lost), None
    if is_limit:
        words = (*heading.unstored, *reader.conditions)
        if condition := " ".join(dict.fromkeys(filterfalse(_is_footnote_mark, words))):
            values |= dict.fromkeys(_text_keys(column, "condition"), condition)
        unstored = (*filter(_is_footnote_mark, reader.conditions), *reader.lost)
        replaces = _text_keys(column, "text")
        if text := values.pop(bound_key(column, "text"), None):
            # The reader had it with its full-width letters narrowed.
            text = _on_one_line(typed if text == reader.typed else text)
            values |= zip(replaces, _with_bound(text, column.bound), strict=True)
            replaces, remark = _figure_keys(column), _KEPT_AS_WORDS
        elif reader.is_in_two_units:
            remark = msg(
                "gives one figure in two units; only that in {unit} is kept", unit=column.unit
            )
    elif column.field == "diameter_mm" and sign_of(values.get(column.key)) not in ("", ABOUT):
        replaces = tuple(column.key.replace("diameter_mm", key) for key in TOLERANCE_KEYS)
    bunches_key = column.key.rpartition(".")[0] + ".bunches"
    if reader.is_make_up and bunches_key not in values:
        replaces += (bunches_key,)
    if unstored:
        remark = unstored_remark(unstored)
    elif isinstance(cell, Formatted) and cell.is_rounded:
        remark = msg(
            "the number format {number_format} hides digits, which were stored too",
            number_format=cell.number_format,
        )
    return Meaning(values, remark, reader.is_gauge, replaces, unstored, reader.conversions)


def _with_bound(words: str, bound: str) -> tuple[str, str]:
    """In Japanese and in English. 外径の4倍 under 最小 is printed with no header to say so."""
    if bound not in ("min", "max") or not is_unbounded_quantity(fold(words)):
        return words, words
    japanese = words + ("以上" if bound == "min" else "以下")
    # Japanese words stay the same in both, so that they still count as untranslated.
    return japanese, japanese if re.search("[ぁ-ヿ一-鿿]", words) else f"{words} {bound}."


def _figure_keys(column: Column) -> tuple[str, ...]:
    return tuple(bound_key(column, bound) for bound in BOUNDS)


def _text_keys(column: Column, field: str) -> tuple[str, ...]:
    return tuple(bound_key(column, f"{field}.{language}") for language in ("ja", "en"))


def _on_one_line(text: str) -> str:
    """Japanese has no spaces between its words, so none is put where a line was broken."""
    text = re.sub(r"(?<![!-~\s])[ \t]*[\r\n]\s*(?![!-~\s])", "", text)
    return re.sub(r"[ \t]*[\r\n\t]\s*", " ", text)


def _checked_text(column: Column, cell: Cell) -> str:
    """What was typed, or nothing where the cell says that there is no value."""
    if isinstance(cell, Unreadable):
        raise CablespecError(cell.reason)
    text = cell_text(cell)
    if isinstance(cell, Formatted):
        is_bare = not re.search("[^-0-9.,E+]", cell.shown)
        if (column.form == "code" and is_bare) or (
            column.form == "frequencies" and "," in cell.shown
        ):
            raise CablespecError(
                msg(
                    "is the number {text} shown as {number_format}; {text_cure}",
                    text=text,
                    number_format=cell.number_format,
                    text_cure=TEXT_CURE,
                )
            )
        text = cell.shown if column.is_text else text
    if ditto_side(text):
        raise CablespecError(
            msg("{text} points to another cell; type the value itself", text=quoted(text))
        )
    takes_words = column.is_text and not column.key.endswith((".material", ".kind"))
    if DASH.fullmatch(text) or (not takes_words and is_one_of(text, "cell.nothing")):
        return ""
    # In a column of numbers, 1.00E+17 is simply a number.
    suspect = column.form == "code" or (not column.is_text and "+" not in text)
    if suspect and isinstance(cell, str) and _MANGLED.fullmatch(text):
        raise CablespecError(
            msg(
                "{text} looks like text that Excel turned into a date or a number; "
                "{text_cure}, or put ' before it if it is right",
                text=quoted(text),
                text_cure=TEXT_CURE,
            )
        )
    return text[1:] if text.startswith("'") and _needs_guard(text) else text


def _read_words(column: Column, text: str) -> list[str]:
    if is_one_of(text, "cell.nothing"):
        return []
    labels = hideable_labels() if column.key == "hide" else {}
    keys = {fold(name): key for key, label in labels.items() for name in label}
    words = filter(None, map(str.strip, re.split("[,;、]", narrow(text))))
    return [keys.get(fold(word), word) for word in words]


def _read_tally(column: Column, text: str) -> Data:
    """4, 4C or 4心. In either column, 2P and 2対 are pairs, and 5Q is quads."""
    if match := re.fullmatch(r"([1-9][0-9]{0,3})(?:\.0)? ?(\D*)", fold(text)):
        if is_one_of(match[2], "cell.tally.quads"):
            return {"element.1.form": "quad", "cores": 4 * int(match[1])}
        named = (key for key in TALLIES if is_one_of(match[2], f"cell.tally.{key}"))
        if key := next(named, None) if match[2] else column.key:
            return {key: int(match[1])}
    raise CablespecError(
        msg("{text} is not a count; type a whole number, as in 4, 4C or 2P", text=quoted(text))
    )


def _read_rating(heading: Heading, text: str) -> Meaning:
    text, marks = without_conditions(_on_one_line(text), "footnote")
    values = {heading.column.key: read_rating(text.strip(), heading)} if text.strip() else {}
    return Meaning(values, unstored_remark(marks) if marks else None, unstored=marks)


def _is_footnote_mark(word: str) -> bool:
    return not without_conditions(word, "footnote")[0].strip()


def _read_records(text: str) -> object:
    """A CSV file has no other sheets, so holds rows and clauses as JSON."""
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        raise CablespecError(
            msg("is not the list that an export wrote; edit rows and clauses in a workbook")
        ) from None


def _read_flag(text: str) -> bool | None:
    if is_one_of(text, "cell.yes"):
        return True
    if is_one_of(text, "cell.no", "cell.nothing"):
        return None
    raise CablespecError(msg("{text} is not yes or no; type one of them", text=quoted(text)))


def _read_frequencies(reader: FigureReader) -> list[Any]:
    text = re.sub(r" +(?=[kmg]?hz)", "", reader.typed.strip("[]"), flags=re.IGNORECASE)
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
            or ("," in item and reader.style.decimal_mark != ",")
        ):
            raise CablespecError(
                msg(
                    "{text} is ambiguous; put a comma and a space between frequencies, and no "
                    "comma inside one",
                    text=quoted(text),
                )
            )
    return [float(reader.numbers(item.lower())[0]) for item in items]


def _read_coatings(reader: FigureReader) -> list[Any]:
    coatings = []
    for item in re.split(r" ?[;、] ?|, ", reader.typed):
        match = re.fullmatch(r"(.+?)[ :]+([0-9][^ ]*? ?(%|[uμµ]m))", item)
        if not match:
            raise CablespecError(
                msg('{item} is not a coating; write "Cu 30%; Ag 1um"', item=quoted(item))
            )
        figure = reader.style.figure(match[2], item)
        if figure.unit != match[3]:
            raise not_a_number(match[2])
        key = "area_percent" if figure.unit == "%" else "thickness_um"
        coatings.append({"metal": match[1], key: float(figure.value)})
    return coatings
