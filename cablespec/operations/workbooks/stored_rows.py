"""A table's row beside the stored cable: which shield or band a cell means, and what it leaves."""

import re
from collections.abc import Iterator
from dataclasses import replace

from cablespec.exchange.cable_rows import kind_of
from cablespec.exchange.flat import IN_ELEMENT, split_element
from cablespec.exchange.incoming import Incoming
from cablespec.exchange.limit_parts import WORDS_HIDE_FIGURES
from cablespec.model.fields import Data
from cablespec.model.geometry import WIRE_KINDS
from cablespec.model.layers import TOLERANCE_KEYS
from cablespec.model.spec import BOUNDS
from cablespec.support.messages import Message, about, field_of, msg
from cablespec.support.problems import Problem, quoted
from cablespec.support.text import exact, plain
from cablespec.support.typed_figures import sign_of

_OF_WIRES = ("wire_diameter_mm", "carriers", "ends", "pitch_mm", "coverage_percent")
_IN_A_BAND = re.compile(rf"({IN_ELEMENT}spec\.\w+)\.1\.(.+)@([0-9.]+)-([0-9.]+)")
_WITH_A_TOLERANCE = re.compile(r"(.+)\.(diameter_mm|nominal)(@.+|)")
_TEXT_OF_LIMIT = re.compile(r"\.text\.(?:ja|en)")
_OF_A_LIMIT = re.compile(rf"({IN_ELEMENT}spec\.\w+(?:\.[0-9]+)?)\.(nominal|text\.ja)(@.+|)")


def fitted_to(stored: Data, row: Incoming) -> tuple[Incoming, list[Message]]:
    """The row under the keys that it means, with warnings. `stored` is the cable as a row."""
    row = replace(row, data=dict(row.data), columns=dict(row.columns or {}))
    _clear_outdated_texts(stored, row)
    _number_bands(stored, row)
    if row.has_unnumbered_shield:
        _move_to_the_braid(stored, row)
    warnings, problems = list(_frequencies_left(stored, row)), list(row.problems)
    for key in [key for key, it in row.data.items() if it is not None] if stored else ():
        if not (match := _OF_A_LIMIT.fullmatch(key)):
            continue
        limit, field, at = match.groups()
        # A lone limit has its frequency in a cell.
        stored_at = "" if at == f"@{plain(stored.get(f'{limit}.at_mhz', 0))}" else at
        old = {
            name: it
            for name in (*BOUNDS, "text.ja", "condition.ja", "condition.en")
            if (it := stored.get(f"{limit}.{name}{stored_at}")) is not None
        }
        if field == "nominal":
            warnings += _beside_a_bound(row, limit, at, old, problems)
        elif row.data[key] != old.get(field):
            warnings += _clear_condition(row, limit, at, old)
            shown = {it for it in (*BOUNDS, field) if f"{limit}.{it}{at}" in (row.columns or {})}
            is_of_a_bound = field not in shown and shown & {"min", "max"}
            if is_of_a_bound and old.keys() & set(BOUNDS) - shown:
                problems.append(Problem((f"{limit}.{min(shown)}{at}",), WORDS_HIDE_FIGURES))
    return replace(row, problems=tuple(problems)), warnings


def tolerances_left(stored: Data, row: Incoming) -> Iterator[Message]:
    """Where a bare figure changes a size or a nominal value, whose tolerance or bounds stay."""
    for key, figure in row.data.items() if stored else ():
        match = _WITH_A_TOLERANCE.fullmatch(key)
        if not match or figure is None or figure == stored.get(key):
            continue
        stem, field, at = match.groups()
        others = [
            f"{stem}.{name}{at}"
            for name in (TOLERANCE_KEYS if field != "nominal" else ("min", "max"))
        ]
        left = [other for other in others if other in stored and other not in row.data]
        if len(left) > (field == "nominal"):
            yield about(
                field_of(key, kind_of(stored)),
                msg(
                    "its tolerance or its bounds stay as they were; to replace them, type them in "
                    "the cell, as in 7.5±0.3"
                ),
            )


def _move(row: Incoming, key: str, to: str) -> None:
    assert isinstance(row.columns, dict)
    row.data[to] = row.data.pop(key)
    if key in row.columns:
        row.columns[to] = row.columns.pop(key)


def _clear_outdated_texts(stored: Data, row: Incoming) -> None:
    """A figure typed beside a limit that was only words replaces them, or they hide it."""
    for key, text in stored.items():
        if "spec." in key and _TEXT_OF_LIMIT.search(key) and row.data.get(key) == text:
            figures = [_TEXT_OF_LIMIT.sub(f".{bound}", key) for bound in BOUNDS]
            is_typed = any(row.data.get(figure) is not None for figure in figures)
            if is_typed and stored.keys().isdisjoint(figures):
                row.data[key] = None


def _number_bands(stored: Data, row: Incoming) -> None:
    """A band named by its frequencies is the stored one that has them, or else a new one."""
    bands: dict[tuple[str, float, float], dict[str, str]] = {}
    for match in filter(None, map(_IN_A_BAND.fullmatch, row.data)):
        bands.setdefault((match[1], float(match[3]), float(match[4])), {})[match[0]] = match[2]
    for (quantity, *span), fields in bands.items():
        flat, number = stored | row.data, 1
        while any(key.startswith(f"{quantity}.{number}.") and "@" not in key for key in flat):
            if span == [flat.get(f"{quantity}.{number}.{end}_mhz") for end in ("from", "to")]:
                break
            number += 1
        band = f"{quantity}.{number}."
        for key, field in fields.items():
            _move(row, key, band + field)
        row.data.update({f"{band}from_mhz": span[0], f"{band}to_mhz": span[1]})
        flat = stored | row.data
        if not any(flat.get(band + field) for field in (*BOUNDS, "text.ja")):
            row.data.update({key: None for key in flat if key.startswith(band) and "@" not in key})


def _move_to_the_braid(stored: Data, row: Incoming) -> None:
    cells = (stored | row.data).items()
    kinds = {key: it for key, it in cells if key.endswith(".kind") and not split_element(key)[0]}
    braids = [key.removesuffix("kind") for key, kind in kinds.items() if kind in WIRE_KINDS]
    for field in _OF_WIRES if len(braids) == 1 else ():
        if f"shield.1.{field}" in row.data and row.data.get(braids[0] + field) is None:
            _move(row, f"shield.1.{field}", braids[0] + field)


def _frequencies_left(stored: Data, row: Incoming) -> Iterator[Message]:
    """Where a header's frequency seems to have been retyped, the old row is still there."""
    added = [key for key, it in row.data.items() if it and "@" in key and key not in stored]
    for stem in dict.fromkeys(key.partition("@")[0] for key in added):
        old = [key for key in stored if key.startswith(f"{stem}@")]
        new = [row.data[key] for key in added if key.startswith(f"{stem}@")]
        left = [key for key in old if key not in row.data]
        for key in left:
            if stored[key] in new or (len(left) < len(old) and len(left) <= len(new)):
                warning = msg(
                    "the figure at {mhz} MHz remains beside the new frequency; to remove it, "
                    "give it a column and leave the cell empty",
                    mhz=key.partition("@")[2],
                )
                yield about(field_of(stem), warning)


def _beside_a_bound(
    row: Incoming, limit: str, at: str, old: Data, problems: list[Problem]
) -> Iterator[Message]:
    """A bare figure, under a header that names no bound, where one bound is stored."""
    key, bounds = f"{limit}.nominal{at}", [it for it in ("min", "max") if it in old]
    if len(bounds) != 1 or limit.endswith("withstand_voltage_v"):
        return
    figure, bound, bound_key = row.data[key], old[bounds[0]], f"{limit}.{bounds[0]}{at}"
    if bound_key in row.data or bound_key not in (row.columns or {}):
        return
    is_alone, is_minimum = "nominal" not in old, bounds == ["min"]
    if limit.endswith("bend_radius_mm") and is_alone and is_minimum and not sign_of(figure):
        row.data.update({key: None, bound_key: figure})
        return
    word = "以上" if is_minimum else "以下"
    remark = msg(
        "a bare figure is the nominal value, so the limit {bound} stays; to replace that, "
        "type {typed}",
        bound=exact(bound) + word,
        typed=exact(float(figure) if sign_of(figure) else figure) + word,
    )
    if figure < bound if is_minimum else figure > bound:
        problems.append(Problem((key,), remark))
        del row.data[key]
    elif is_alone:
        yield about(field_of(limit + at), remark)


def _clear_condition(row: Incoming, limit: str, at: str, old: Data) -> Iterator[Message]:
    """Words in place of a limit state their own condition, unless that has a column."""
    keys = [f"{limit}.condition.{language}{at}" for language in ("ja", "en")]
    condition = old.get("condition.ja") or old.get("condition.en")
    if condition and not any(key in (row.columns or {}) for key in keys):
        row.data.update({key: row.data.get(key) for key in keys})
        warning = msg(
            "the condition {condition} was removed, since words have replaced the limit; "
            "type it again if it is still right",
            condition=quoted(condition),
        )
        yield about(field_of(limit + at), warning)
