"""Records as they arrive from files, before they are checked against a catalogue."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from cablespec.exchange.cable_rows import from_row, full_key, kind_of, row_key, to_row
from cablespec.exchange.flat import IN_ELEMENT
from cablespec.exchange.limit_parts import limit_over
from cablespec.exchange.rounding import Conversions
from cablespec.model.fields import Data, Record
from cablespec.model.layers import LAYER_TYPES, role_of
from cablespec.model.rules import or_of_another_kind
from cablespec.support.decoding import InputFile
from cablespec.support.messages import Message, joined, msg, pattern, verbatim
from cablespec.support.problems import Problem, field_name, quoted
from cablespec.support.text import plain

_OF_A_LIMIT = re.compile(rf"({IN_ELEMENT}spec\.\w+)\.([^@]+)(@.+)?")
_NEEDED_TO_CALCULATE = re.compile(
    rf"element|{IN_ELEMENT}(conductor|insulation|shield)((\.[0-9]+)?\.diameter_mm)?"
)
# The usual strandings of one gauge differ this much in the diameter of equal area.
_GAUGE_SLACK = 0.12


class OfCores(NamedTuple):
    """A row as it reads unless its cable is coaxial: 2sq is then an area, and AWG22 a gauge."""

    data: Data
    columns: Mapping[str, str]
    problems: tuple[Problem, ...]
    conversions: Conversions


@dataclass(frozen=True)
class Incoming:
    """A whole record from TOML or JSON, or one row of a table.

    A row has `columns`, the letter of each dotted key's column, and holds only those keys.
    `problems` are its unreadable cells, each with its column's letter as its place.
    `file` is how messages name where it stands, and `source` is the file itself.
    In a `sideways` table, `row` counts the file's columns, and `columns` holds row numbers.
    `gauged` has the keys of the conductors' diameters that were converted from AWG.
    `says_foamed` is set where a material's name, such as 発泡PE, asks for the foam to stay.
    A row that `is_whole` takes nothing from the stored cable.
    With `has_overall_diameter`, the header of the jacket's diameter names no layer.
    """

    kind: str
    file: str
    data: Data
    row: int | None = None
    columns: Mapping[str, str] | None = None
    problems: tuple[Problem, ...] = ()
    source: InputFile | None = None
    sideways: bool = False
    gauged: tuple[str, ...] = ()
    has_unnumbered_shield: bool = False
    says_foamed: bool = False
    is_whole: bool = False
    has_overall_diameter: bool = False
    of_cores: OfCores | None = None
    conversions: Conversions = field(default_factory=dict)

    def as_of_cores(self) -> "Incoming":
        if self.of_cores is None:
            return self
        data, columns, problems, conversions = self.of_cores
        columns = {**(self.columns or {}), **columns}
        return replace(
            self, data=data, columns=columns, problems=problems, gauged=(), conversions=conversions
        )

    @property
    def name(self) -> str:
        name = self.data.get("part_number" if self.kind == "cable" else "code")
        return name.strip() if isinstance(name, str) else ""

    @property
    def place(self) -> Message:
        place = verbatim(self.file)
        if self.row:
            place = joined([place, line_name(self.row - 1, is_column=self.sideways)])
        return pattern("{} ({})", place, quoted(self.name)[1:-1]) if self.name else place

    @property
    def typed_keys(self) -> set[str]:
        """Of a row's filled cells, whether its cores prove to be its own or its first element's."""
        keys = {key for key, value in self.data.items() if value is not None}
        return keys | set(map(full_key, keys))

    def over(self, stored: Record | None) -> Data:
        """The record that results: a row changes only its own columns of what is stored."""
        if self.columns is None:
            return self.data
        under = to_row(stored) if stored and not self.is_whole else {}
        row = under | self.data | self._limits_over(under)
        for key in self.gauged:
            row |= self._gauge_as_strands(key, row)
        return from_row(row)

    def _limits_over(self, under: Data) -> Data:
        """A condition with a column of its own is whole; beside a figure, it is only a part."""
        if not under:
            return {}
        columns = self.columns or {}
        of_figures = (key for key in self.data if not (".condition." in key and key in columns))
        stored = _limits(under)
        cells: Data = {}
        for (stem, at), typed in _limits({key: self.data[key] for key in of_figures}).items():
            # A lone limit has its frequency in a cell, and a header may name it all the same.
            lone = stored.get((stem, ""), {})
            is_lone = at == f"@{plain(lone.get('at_mhz', 0))}"
            old = lone if is_lone else stored.get((stem, at), {})
            limit = limit_over(stem.rpartition(".")[2], old, typed)
            cells |= {f"{stem}.{name}{at}": it for name, it in limit.items()}
            if is_lone:
                cells |= {f"{stem}.{name}": None for name in limit}
        return cells

    def _gauge_as_strands(self, key: str, row: Data) -> Data:
        """The AWG size of a stranded conductor is that of a solid wire of the same area."""
        layer = key.rpartition(".")[0]
        strand_key = f"{layer}.strand_diameter_mm"
        strands, strand_mm = row.get(f"{layer}.strands") or 1, row.get(strand_key)
        if strands <= 1 or not row.get(key):
            return {}
        equal_mm = float(f"{row[key] / strands**0.5:.3g}")
        if strand_mm and abs(strand_mm / equal_mm - 1) < _GAUGE_SLACK:
            return {key: None}
        # Strands that the row itself contradicts are left for the cable's rules to refuse.
        return {} if self.data.get(strand_key) else {key: None, strand_key: equal_mm}

    def located(self, problem: Problem) -> Problem:
        # Outside a coax, the trade has other words for a conductor and a shield.
        kind = kind_of(self.data) if self.kind == "cable" else self.kind
        problem = replace(problem, kind=kind if kind in ("wire", "multicore") else self.kind)
        key, columns = field_name(problem.path), self.columns or {}
        if problem.is_of_absence and _NEEDED_TO_CALCULATE.fullmatch(key):
            problem = replace(problem, message=or_of_another_kind(problem.message, key))
        mark = problem.place or columns.get(row_key(key)) or self._first_filled(key)
        if not mark and problem.is_of_absence and (cause := self._calling_for(row_key(key))):
            message = msg("is missing, and this cell needs it; add it, or clear this cell")
            problem, mark = replace(problem, message=message), cause
        if not mark or not self.row:
            return problem.at(self.place)
        cell = f"{column_letter(self.row - 1)}{mark}" if self.sideways else f"{mark}{self.row}"
        return problem.at(joined([self.place, msg("cell {cell}", cell=cell)]))

    def _calling_for(self, key: str) -> str | None:
        """The column that brought in a layer which a cable need not have, and has no material."""
        layer, _, field = key.rpartition(".")
        if field != "material" or role_of(layer) in ("conductor", "insulation"):
            return None
        columns = self.columns or {}
        filled = (key for key in columns if self.data.get(key) is not None)
        return next((columns[key] for key in filled if key.startswith(f"{layer}.")), None)

    def _first_filled(self, part: str) -> str | None:
        """The column at which to name a whole part, such as one that its kind cannot have."""
        columns = (self.columns or {}) if part in (*LAYER_TYPES, "element", "assembly") else {}
        filled = (key for key in columns if self.data.get(key) is not None)
        return next((columns[key] for key in filled if key.startswith(f"{part}.")), None)


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


def line_name(index: int, *, is_column: bool) -> Message:
    if is_column:
        return msg("column {letter}", letter=column_letter(index))
    return msg("row {number}", number=index + 1)


def _limits(flat: Data) -> dict[tuple[str, str], Data]:
    """The cells of each limit, by the start of its keys and their end, such as `@10`."""
    limits: dict[tuple[str, str], Data] = {}
    for key, value in flat.items():
        if match := _OF_A_LIMIT.fullmatch(key):
            limits.setdefault((match[1], match[3] or ""), {})[match[2]] = value
    return limits


class Unmatched(NamedTuple):
    """A header or a material's name that a map could match, with a guess or some choices."""

    section: Literal["headers", "materials"]
    word: str
    guess: str = ""
    choices: tuple[str, ...] = ()


class FoundColumn(NamedTuple):
    """A column of a table of cables, and the key that it is read as; no key if it is skipped."""

    title: str
    key: str
    unit: str
    sample: str


@dataclass
class Reading:
    """All that some files hold, with what is wrong with the files themselves."""

    records: list[Incoming] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)
    unmatched: list[Unmatched] = field(default_factory=list)
    columns: list[FoundColumn] = field(default_factory=list)
    # For each name of a material, the roles of the layers that have it.
    material_roles: dict[str, set[str]] = field(default_factory=dict)
