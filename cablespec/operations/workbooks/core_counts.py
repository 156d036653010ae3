"""What 心数, 対数 and 識別色 say of a row's cable: its kind, and its first element."""

import re
from dataclasses import replace

from cablespec.exchange.cable_rows import FIRST_ELEMENT, kind_of
from cablespec.exchange.flat import by_element
from cablespec.exchange.incoming import Incoming
from cablespec.exchange.tables.columns import TALLIES
from cablespec.model.elements import CORES_IN
from cablespec.model.fields import Data
from cablespec.support.messages import Message, about, field_of, msg
from cablespec.support.problems import CablespecError, Problem
from cablespec.support.text import narrow

_FORM, _COUNT, _COLOURS, _LAY = (
    FIRST_ELEMENT + key for key in ("form", "count", "colours", "lay_mm")
)
_WIRE_COLOUR, _JACKET_COLOUR = "insulation.1.colour", "jacket.colour"
# A maker's list may fill these for a wire or a coax too, so they do not decide the kind.
_ONLY_IF_LAID_UP = (_COLOURS, _LAY, "assembly.")


def with_cores_counted(stored: Data, row: Incoming) -> tuple[Incoming, list[Message]]:
    """The row under keys that a cable has, with warnings. `stored` is the cable as a row."""
    keys = (*TALLIES, "element.", "assembly.", _WIRE_COLOUR, _JACKET_COLOUR)
    if not any(key.startswith(keys) for key in row.data):
        return row, []
    data, marks, problems = dict(row.data), dict(row.columns or {}), row.problems
    tallies = {key: count for key in TALLIES if (count := data.pop(key, None))}
    unsure = {key: data.pop(key) for key in list(data) if key.startswith(_ONLY_IF_LAID_UP)}
    if tallies:
        source = "pairs" if "pairs" in tallies and "pairs" in marks else "cores"
        marks = dict.fromkeys((_COUNT, "element"), marks.get(source, "")) | marks
        try:
            data |= _counted(tallies, stored, data)
        except CablespecError as error:
            problems += (Problem((source,), error.message),)
            data["kind"] = data.get("kind") or "multicore"
    kind, warnings = kind_of(stored | dict.fromkeys(unsure) | data), []
    if kind == "wire":
        data |= _colour_of_wire(stored, data, unsure)
    elif typed := _taken(data, _WIRE_COLOUR):
        unsure[_COLOURS] = unsure.get(_COLOURS) or re.split(" ?[,;、] ?", narrow(typed))
    if kind == "multicore":
        data |= unsure
        if data.get(_COLOURS) and data[_COLOURS] != stored.get(_COLOURS):
            data[_COLOURS] = _colours_apart(data[_COLOURS], stored | data)
    else:
        data |= dict.fromkeys(unsure)
        unread = msg("was not read, since a cable of the kind {kind} has none", kind=field_of(kind))
        warnings = [about(field_of(key), unread) for key in unsure if unsure[key] is not None]
    return replace(row, data=data, columns=marks, problems=problems), warnings


def _taken(data: Data, key: str) -> str | None:
    """A text, in whichever language it has, taken out of the row."""
    japanese, english = (data.pop(f"{key}.{half}", None) for half in ("ja", "en"))
    text: str | None = japanese or english
    return text


def _colour_of_wire(stored: Data, data: Data, unsure: Data) -> Data:
    """識別色 is its insulation's, and so is a jacket's colour where there is no jacket."""
    has_jacket = (stored | data).get("jacket.material")
    of_jacket = None if has_jacket else _taken(data, _JACKET_COLOUR)
    listed = ", ".join(unsure.pop(_COLOURS, None) or ())
    keys = [f"{_WIRE_COLOUR}.{half}" for half in ("ja", "en")]
    japanese, english = map(data.get, keys)
    if japanese and (english != japanese or english == stored.get(keys[1])):
        # Each language has a column of its own, as in an export.
        return {}
    if not (typed := japanese or listed or of_jacket):
        return {}
    layers = (key for key, cell in (stored | data).items() if cell and key.startswith("insulation"))
    outermost = max((int(key.split(".")[1]) for key in layers), default=1)
    colour = {f"insulation.{outermost}.colour.{half}": typed for half in ("ja", "en")}
    return dict.fromkeys(keys) | colour


def _counted(tallies: dict[str, int], stored: Data, typed: Data) -> Data:
    row = stored | typed
    if tallies == {"cores": 1} and kind_of(row) != "multicore":
        is_shielded = any(key.startswith("shield.") and row[key] for key in row)
        # A blank cell under 種別 hides the kind that is stored.
        may_be_wire = not stored or kind_of(stored) == "wire"
        return {"kind": "wire"} if may_be_wire and not (row.get("kind") or is_shielded) else {}
    if row.get("kind") == "other":
        raise CablespecError(
            msg(
                "a cable of the kind {kind} has no count; clear it, and use a free row",
                kind=field_of("other"),
            )
        )
    form = row.get(_FORM) or "single"
    if "pairs" in tallies and not typed.get(_FORM) and form != "twin":
        form = "pair"
    if form not in CORES_IN:
        return {}
    cores = tallies.get("cores") or 2 * tallies["pairs"]
    if "pairs" in tallies and cores != 2 * tallies["pairs"]:
        raise CablespecError(
            msg("{pairs} pairs are not {cores} cores; correct one of them", **tallies)
        )
    if by_element(stored).keys() - by_element(typed).keys() - {FIRST_ELEMENT}:
        return _unchanged_composite(cores, stored)
    count, rest = divmod(cores, CORES_IN[form])
    if rest or typed.get(_COUNT) not in (None, count) or ("pairs" in tallies and form == "single"):
        raise CablespecError(
            msg(
                "{cores} cores do not fit the form {form} and its count; correct one of them",
                cores=cores,
                form=field_of(form),
            )
        )
    return {_FORM: form, _COUNT: count}


def _unchanged_composite(cores: int, stored: Data) -> Data:
    """A count of all the cores cannot say which of several elements has changed."""
    elements = (values for prefix, values in by_element(stored).items() if prefix)
    if cores != sum(values["count"] * CORES_IN[values["form"]] for values in elements):
        raise CablespecError(
            msg("the cable has several elements; change their counts in an exported workbook")
        )
    return {}


def _colours_apart(colours: list[str], row: Data) -> list[str]:
    """Besides commas, makers part colours as in 黒・白・赤, and a pair's as in 青×白."""
    count, cores = row.get(_COUNT) or 1, CORES_IN.get(row.get(_FORM) or "single", 1)
    if len(colours) == 1 and count > 1:
        splits = (re.split(mark, colours[0]) for mark in (r" ?・ ?", r"\s+", " ?/ ?"))
        colours = next((names for names in splits if len(names) in (count, count * cores)), colours)
    if len(colours) < count * cores and cores > 1 and not any("/" in name for name in colours):
        return [re.sub(" ?[・×-] ?", "/", name) for name in colours]
    return colours
