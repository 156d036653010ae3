"""The size and the overall diameter in a row of a wire or a multi-core cable."""

import math
from dataclasses import replace

from cablespec.exchange.cable_rows import kind_of
from cablespec.exchange.incoming import Incoming
from cablespec.exchange.tables.columns import TALLIES
from cablespec.exchange.tables.size_cells import BARE_SIZE
from cablespec.exchange.words.trade_words import mentions
from cablespec.model.fields import Data
from cablespec.model.geometry import awg_diameter_mm, strand_ratio
from cablespec.model.layers import TOLERANCE_KEYS
from cablespec.model.rules import AREA_SLACK, GAUGE_SLACK
from cablespec.support.messages import Message, field_of, msg
from cablespec.support.problems import Problem
from cablespec.support.text import exact, plain
from cablespec.support.typed_figures import read_figure

_DIAMETER_SLACK = 0.05
_GAUGES = range(1, 61)
_OVERALL_FIELDS = ("diameter_mm", *TOLERANCE_KEYS)


def is_of_coax(row: Data) -> bool:
    """A row with no kind and no shield is a wire's, which will be told to say so."""
    return kind_of(row) == "coaxial" and bool(_numbers_of("shield", row))


def is_in_list_of_wires(row: Incoming) -> bool:
    """Its table says nothing of a kind, a count, a shield or an impedance."""
    of_others = ("kind", *TALLIES, "element", "assembly", "shield", "spec.impedance", "spec.atten")
    has_core = row.data.get("conductor.material") and row.data.get("insulation.1.material")
    return bool(has_core) and not any(key.startswith(of_others) for key in row.columns or ())


def with_sizes_settled(stored: Data, row: Incoming) -> Incoming:
    """A bare figure under サイズ is what the stranding shows it to be, or else is asked about."""
    data, marks, problems = dict(row.data), dict(row.columns or {}), row.problems
    for key in [key for key in data if key.endswith(f"conductor.{BARE_SIZE}")]:
        size, layer = data.pop(key), key.removesuffix(BARE_SIZE)
        fields = _fields_that_fit(size, layer, stored | data)
        if size == stored.get(f"{layer}diameter_mm") and not fields:
            fields = ["diameter_mm"]
        if len(fields) == 1 and data.get(layer + fields[0]) is None:
            data[layer + fields[0]], marks[layer + fields[0]] = size, marks[key]
        elif fields != ["diameter_mm"] and [data.get(layer + field) for field in fields] != [size]:
            message = msg(
                "the stranding does not show what the size {size} is; type it with its unit, as "
                "in {size}sq, {size}mm or AWG22",
                size=plain(size),
            )
            problems += (Problem((layer.rstrip("."),), message, marks[key]),)
    return replace(row, data=data, columns=marks, problems=problems)


def _fields_that_fit(size: float, layer: str, row: Data) -> list[str]:
    strands = max(int(row.get(f"{layer}strands") or 1), 1)
    overall_mm, ratio = row.get(f"{layer}diameter_mm") or 0, strand_ratio(strands)
    strand_mm = row.get(f"{layer}strand_diameter_mm") or overall_mm / ratio
    if min(strand_mm, size) <= 0:
        return []
    if strands == 1 and size == overall_mm:
        return ["diameter_mm"]
    solid_mm = strand_mm * math.sqrt(strands)
    fits = {
        "diameter_mm": math.isclose(size, overall_mm or ratio * strand_mm, rel_tol=_DIAMETER_SLACK),
        "area_mm2": abs(math.log(math.pi / 4 / size) + 2 * math.log(solid_mm)) <= AREA_SLACK,
        "awg": size in _GAUGES
        and abs(2 * math.log(solid_mm / awg_diameter_mm(size))) <= GAUGE_SLACK,
    }
    return [field for field in fits if fits[field]]


def with_overall_diameter_placed(stored: Data, row: Incoming) -> tuple[Incoming, list[Message]]:
    """Where there is no jacket, 仕上外径 is that of the outermost layer that there is."""
    if not row.has_overall_diameter or not row.data.get("jacket.diameter_mm"):
        return row, []
    whole, data, marks = stored | row.data, dict(row.data), dict(row.columns or {})
    sizes = {key: data.pop(f"jacket.{key}") for key in _OVERALL_FIELDS if f"jacket.{key}" in data}
    has_jacket = any(whole.get(f"jacket.{key}") for key in ("material", "thickness_mm"))
    # A semi-rigid coax ends in its tube. On any other, a jacket has been left out.
    is_semi_rigid = is_of_coax(whole) and _ends_in_tube(whole)
    if has_jacket or (is_of_coax(whole) and not is_semi_rigid) or kind_of(whole) == "other":
        return row, []
    if kind_of(whole) != "multicore" and not _numbers_of("insulation", whole):
        return row, []
    layer = f"shield.{max(_numbers_of('shield', whole))}" if is_semi_rigid else _outermost(whole)
    # A larger figure than the layer's own speaks of a jacket that the row has left out.
    if data.get(f"{layer}.diameter_mm") not in (None, sizes["diameter_mm"]):
        return row, []
    data |= {f"jacket.{key}": None for key in _OVERALL_FIELDS}
    for key, figure in (in_one_figure(sizes) if layer == "assembly" else sizes).items():
        if figure is not None or f"{layer}.{key}" not in data:
            data[f"{layer}.{key}"] = figure
            marks[f"{layer}.{key}"] = marks.get(f"jacket.{key}") or marks["jacket.diameter_mm"]
    warning = msg(
        "there is no jacket, so the overall diameter was read as {field}",
        field=field_of(f"{layer}.diameter_mm", kind_of(whole)),
    )
    is_told = is_semi_rigid or kind_of(whole) == "multicore"
    return replace(row, data=data, columns=marks), [warning] if is_told else []


def _ends_in_tube(row: Data) -> bool:
    shield = f"shield.{max(_numbers_of('shield', row))}"
    kind, material = row.get(f"{shield}.kind"), str(row.get(f"{shield}.material") or "")
    is_smooth = not mentions(material, "materials.forms.corrugated")
    return kind == "tube" if kind else is_smooth and mentions(material, "materials.forms.tube")


def _numbers_of(role: str, row: Data) -> list[int]:
    keys = (key for key in row if key.startswith(f"{role}.") and row[key] is not None)
    return [int(key.split(".")[1]) for key in keys]


def _outermost(row: Data) -> str:
    if kind_of(row) != "multicore":
        return f"insulation.{max(_numbers_of('insulation', row), default=1)}"
    for role in ("covering", "shield"):
        if numbers := _numbers_of(role, row):
            return f"{role}.{max(numbers)}"
    return "assembly"


def in_one_figure(sizes: Data) -> Data:
    """An assembly has no fields for a tolerance, which its diameter carries as typed."""
    even, plus, minus = map(sizes.get, TOLERANCE_KEYS)
    tolerance = f"+{exact(plus or 0)}/-{exact(minus or 0)}" if plus or minus else ""
    tolerance = f"±{exact(even)}" if even else tolerance
    diameter = sizes["diameter_mm"]
    return {"diameter_mm": read_figure(exact(diameter) + tolerance) or diameter}
