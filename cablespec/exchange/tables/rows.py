"""The rows of one table as records."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import islice

from cablespec.engineering.condition_words import condition_over
from cablespec.exchange.cable_rows import row_key
from cablespec.exchange.incoming import Incoming, OfCores
from cablespec.exchange.limit_parts import WORDS_HIDE_FIGURES
from cablespec.exchange.rounding import Conversions
from cablespec.exchange.tables.cells import Meaning, cleared, ditto_side, read_cell
from cablespec.exchange.tables.columns import Column, Heading, bound_key
from cablespec.exchange.tables.grid import Cell, SheetText, Unreadable, cell_text, is_filled
from cablespec.exchange.tables.header_words import UNDER_DIAMETER
from cablespec.exchange.tables.headers import parts_of
from cablespec.exchange.tables.layout import Table, Title
from cablespec.exchange.tables.numbers import NumberStyle
from cablespec.exchange.tables.size_cells import SIZE_KEYS, read_size
from cablespec.exchange.tables.table_columns import Columns
from cablespec.exchange.tables.table_file import TableFile
from cablespec.exchange.words.trade_words import mentions
from cablespec.model.fields import Data
from cablespec.model.layers import TOLERANCE_KEYS
from cablespec.support.labels import packaged_labels
from cablespec.support.messages import Message, field_of, msg, some_of
from cablespec.support.problems import CablespecError, Problem, quoted
from cablespec.support.text import fold
from cablespec.support.typed_figures import TypedFigure

# One figure in two units differs by the rounding of each.
_AGREEMENT = 0.05

_USUALLY_BOUNDS = (
    "inner_dc_resistance_ohm_per_km",
    "insulation_resistance_megohm_km",
    "temperature_c",
)
_STORED_AS_NOMINAL = msg(
    "a bare figure is stored as the nominal value; for a limit, write as in 1000以上 or 80以下"
)
_NOT_A_NOMINAL = msg(
    "is a bound, and was stored as one; a nominal value that was stored before stays"
)
_HAS_NO_TOLERANCE = msg("a diameter with a bound has no tolerance, so that was cleared")
_AS_OVERALL_SHIELD = msg(
    "was read as the shield over all the cores; for that of each core, head it 線心1 遮蔽"
)


class RowReader:
    def __init__(self, table: Table, columns: Columns, style: NumberStyle) -> None:
        self._table, self._grid, self._style = table, table.grid, style
        self._headings, self._spills = columns.headings, columns.spills
        self._echoes = columns.echoes
        memos = {index for index, it in self._headings.items() if it.column.key == "memo"}
        self._memos = memos if len(memos) > 1 else set()
        self._governed = {index: list(cleared(it.column)) for index, it in self._headings.items()}
        self._blank = {key: None for keys in self._governed.values() for key in keys}
        self._own_keys = {it.column.key for it in self._headings.values()}
        outer = (i for i, title in table.titles.items() if _heads_outer_conductor(title))
        self._outer_conductor = next(outer, None)
        self._remarks: dict[tuple[int, Message], list[int]] = defaultdict(list)
        self._merged_rows = {row for row, _ in self._grid.merged}
        self._ditto_side = cache(lambda cell: ditto_side(cell_text(cell)))
        self._meaning = cache(lambda index, cell: read_cell(self._headings[index], cell, style))
        self._sizes = [i for i, it in self._headings.items() if it.column.own_key in SIZE_KEYS]
        self._size = cache(
            lambda i, cell: read_size(self._headings[i], table.titles[i].text, cell, style)
        )

    def read(self, body: Sequence[int], file: TableFile) -> None:
        grid = self._grid
        marks = {key: grid.column_mark(i) for i, keys in self._governed.items() for key in keys}
        marks = {row_key(key): mark for key, mark in marks.items()} | marks
        shields = [i for i, it in self._headings.items() if it.column.key.startswith("shield.1.")]
        is_unnumbered = not any(parts_of(self._table.titles[i].text).numbers for i in shields)
        has_overall = any(map(_heads_overall_diameter, self._table.titles.values()))
        above: Sequence[Cell] = ()
        for row in body:
            cells = self._without_dittos(self._with_spills(row), above)
            values, problems, gauged, conversions = self._values(row, cells)
            # A heading between the rows is passed over. What is hidden may not be what was meant.
            if len(list(islice(grid.filled(row), 2))) > 1:
                above = () if row in grid.hidden_rows else cells
            if problems or any(value is not None for value in values.values()):
                record = Incoming(
                    self._table.kind,
                    file.place,
                    values,
                    row + 1,
                    marks,
                    problems,
                    file.path,
                    grid.sideways,
                    gauged,
                    is_unnumbered,
                    has_overall_diameter=has_overall,
                    of_cores=self._of_cores(row, cells),
                    conversions=conversions,
                )
                file.reading.records.append(record)
        for (index, remark), rows in self._remarks.items():
            names = [grid.cell_name(row, index) for row in dict.fromkeys(rows)]
            file.warn(some_of(names, 1), remark)

    def _of_cores(self, row: int, cells: Sequence[Cell]) -> OfCores | None:
        """The row as a wire's or a multi-core cable's, if its conductor's size then differs."""
        sizes: dict[int, Meaning] = {}
        unread = []
        for index in (i for i in self._sizes if i < len(cells) and is_filled(cells[i])):
            try:
                if size := self._size(index, cells[index]):
                    sizes[index] = size
            except CablespecError as error:
                sizes[index] = Meaning({})
                unread.append(self._problem(index, error.message))
        if not sizes:
            return None
        values, problems, _, conversions = self._values(row, cells, sizes)
        marks: dict[str, str] = {}
        for index, size in sizes.items():
            marks |= dict.fromkeys(map(row_key, size.values), self._grid.column_mark(index))
            key = row_key(self._headings[index].column.key)
            is_area = [it.rpartition(".")[2] for it in size.values] == ["area_mm2"]
            # An area says nothing against the diameter that is stored.
            if is_area and len(self._sizes) == 1:
                values.pop(key, None)
        return OfCores(values, marks, (*unread, *problems), conversions)

    def _unset(self, cells: Sequence[Cell]) -> Data:
        """A row cut short says nothing of the columns that it does not reach."""
        is_whole = len(cells) > max(self._governed) and not self._grid.sideways
        if is_whole or not self._grid.ragged:
            return dict(self._blank)
        reached = (i for i in self._governed if i < len(cells) and cells[i] is not None)
        return {key: None for index in reached for key in self._governed[index]}

    def _without_dittos(self, cells: Sequence[Cell], above: Sequence[Cell]) -> Sequence[Cell]:
        """〃 stands for the cell of the record before, if there is one; else it is refused."""
        before = "left" if self._grid.sideways else "above"
        return [
            above[index]
            if self._ditto_side(cell) == before and index < len(above) and is_filled(above[index])
            else cell
            for index, cell in enumerate(cells)
        ]

    def _values(
        self, row: int, cells: Sequence[Cell], sizes: dict[int, Meaning] | None = None
    ) -> tuple[Data, tuple[Problem, ...], tuple[str, ...], Conversions]:
        values, problems, gauged = self._unset(self._grid.rows[row]), [], []
        replaced: dict[str, int] = {}
        conditions: list[tuple[str, str]] = []
        meanings: list[Meaning] = []
        has_merges = row in self._merged_rows
        # An echo comes last, as it only adds to what the other columns have said.
        for index, cell in sorted(enumerate(cells), key=lambda pair: pair[0] in self._echoes):
            if cell in ("", None) or index not in self._headings:
                continue
            column = self._headings[index].column
            try:
                meaning = self._spanning(row, index, cell) if has_merges else None
                meaning = (sizes or {}).get(index) or meaning or self._meaning(index, cell)
                if index in self._echoes:
                    meaning = _not_yet_said(meaning, values)
                elif index in self._memos:
                    meaning = self._added_to_memo(index, meaning, values.pop("memo", None))
                elif column.form == "both":
                    meaning = self._without_own_halves(meaning, cells)
                parts = {} if column.is_text else _conditions_in(meaning.values)
                _merge(values, {key: it for key, it in meaning.values.items() if key not in parts})
                conditions += parts.items()
            except CablespecError as error:
                problems.append(self._problem(index, error.message))
                continue
            meanings.append(meaning)
            replaced |= dict.fromkeys(meaning.replaces, index)
            if meaning.remark:
                self._remarks[index, meaning.remark].append(row)
            if meaning.is_gauge and column.own_key == "conductor.diameter_mm":
                gauged.append(row_key(column.key))
            is_bound = any(isinstance(it, float) for it in meaning.values.values())
            if column.bound == "nominal" and is_bound and values.get(column.key) is None:
                values.pop(column.key, None)
                self._remarks[index, _NOT_A_NOMINAL].append(row)
            if column.form == "limit" and _is_bare_nominal(column, meaning.values):
                if column.own_key.removeprefix("spec.") in _USUALLY_BOUNDS:
                    self._remarks[index, _STORED_AS_NOMINAL].append(row)
                # A bare figure is the nominal value, and must not wipe out a promised bound.
                for key in {bound_key(column, end) for end in ("min", "max")} - self._own_keys:
                    if values.get(key) is None:
                        values.pop(key, None)
        # Beside a figure, a condition is only a part of that in the condition's own column.
        for key, part in conditions:
            language = "ja" if ".condition.ja" in key else "en"
            values[key] = condition_over(values[key], part, language) if values.get(key) else part
        problems += self._replace(values, replaced, row)
        problems += self._share_first_cores(values)
        outer = self._outer_conductor
        if outer is not None and _is_laid_up(values) and is_filled(self._grid.cell(row, outer)):
            self._remarks[outer, _AS_OVERALL_SHIELD].append(row)
        return values, tuple(problems), tuple(gauged), _conversions_in(meanings)

    def _without_own_halves(self, meaning: Meaning, cells: Sequence[Cell]) -> Meaning:
        """Beside 英文品名, 品名 is the Japanese alone."""
        filled = {
            heading.column.key
            for index, heading in self._headings.items()
            if index < len(cells) and is_filled(cells[index])
        }
        others = {key: text for key, text in meaning.values.items() if key not in filled}
        return meaning._replace(values=others or meaning.values)

    def _share_first_cores(self, values: Data) -> list[Problem]:
        """線心1 導体 is the row's 導体, and says that the cable is laid up."""
        problems = []
        for key in [key for key in values if key != row_key(key)]:
            value = values.pop(key)
            if value is None:
                values.setdefault(row_key(key), None)
                continue
            values["kind"] = values.get("kind") or "multicore"
            try:
                _merge(values, {row_key(key): value})
            except CablespecError as error:
                problems.append(Problem((key,), error.message))
        return problems

    def _problem(self, index: int, message: Message) -> Problem:
        return Problem((self._headings[index].column.key,), message, self._grid.column_mark(index))

    def _added_to_memo(self, index: int, meaning: Meaning, memo: str | None) -> Meaning:
        """Of several columns for the memo, each gets a line under its own header."""
        line = meaning.values and f"{self._table.titles[index].text}: {meaning.values['memo']}"
        return Meaning({"memo": "\n".join(filter(None, (memo, line or ""))) or None})

    def _replace(self, values: Data, replaced: dict[str, int], row: int) -> list[Problem]:
        """Clear the keys that the cells in those columns replace."""
        problems = {}
        for key, index in replaced.items():
            if values.setdefault(key, None) is None:
                continue
            if key.endswith(TOLERANCE_KEYS):
                values[key] = None
                self._remarks[index, _HAS_NO_TOLERANCE].append(row)
            elif isinstance(values[key], float):
                problems[index] = self._problem(index, WORDS_HIDE_FIGURES)
        return list(problems.values())

    def _with_spills(self, row: int) -> list[Cell]:
        """Under one merged header, 7.3 and ±0.1 in two cells read as they would in one."""
        cells = list(self._grid.rows[row])
        for index in self._grid.filled(row) if self._spills else ():
            if (first := self._spills.get(index)) is None or isinstance(cells[first], Unreadable):
                continue
            if isinstance(cells[index], Unreadable) or not is_filled(cells[first]):
                cells[first] = cells[index]
            else:
                cells[first] = SheetText(f"{cell_text(cells[first])} {cell_text(cells[index])}")
        return cells

    def _spanning(self, row: int, index: int, cell: Cell) -> Meaning | None:
        """A cell merged over the columns of one limit, or of one size, is read once for all."""
        grid, heading = self._grid, self._headings[index]
        whole = _whole(heading.column)
        first = grid.first_of_merge(row, index)
        sharing = [
            other
            for other, it in self._headings.items()
            if grid.first_of_merge(row, other) == first and _whole(it.column) == whole
        ]
        if len(sharing) < 2:
            return None
        if index != sharing[0]:
            return Meaning({})
        if not heading.column.is_of_limit:
            return None
        limit = Heading(replace(heading.column, key=whole, form="limit"), heading.unit)
        meaning = read_cell(limit, cell, self._style)
        if _is_bare_nominal(limit.column, meaning.values):
            raise CablespecError(
                msg(
                    "{cell_text} is merged over several bounds; unmerge it, and type it under "
                    "the one that it is",
                    cell_text=quoted(cell_text(cell)),
                )
            )
        return meaning


def _heads_outer_conductor(title: Title) -> bool:
    is_shield = title.heading is not None and title.heading.column.key.startswith("shield.")
    return is_shield and mentions(title.text, "header.outer_conductor")


def _heads_overall_diameter(title: Title) -> bool:
    """仕上外径, but not シース 外径."""
    if title.heading is None or title.heading.column.key != "jacket.diameter_mm":
        return False
    is_labelled = any(fold(it) in fold(title.text) for it in packaged_labels()["field"]["jacket"])
    return not (is_labelled or mentions(title.text, "header.layers.jacket"))


def _is_laid_up(values: Data) -> bool:
    counts = (values.get(key) or 0 for key in ("cores", "element.1.count"))
    return max(counts) > 1


def _conversions_in(meanings: Sequence[Meaning]) -> Conversions:
    """Without any number that another cell states in its column's own unit."""
    conversions = {number: how for cell in meanings for number, how in cell.conversions.items()}
    for meaning in meanings if conversions else ():
        for value in meaning.values.values():
            if isinstance(value, float) and value not in meaning.conversions:
                conversions.pop(value, None)
    return conversions


def _conditions_in(values: Data) -> Data:
    return {key: text for key, text in values.items() if ".condition." in key}


def _whole(column: Column) -> str:
    """The key of the limit or the diameter of which this column is a part."""
    if column.is_of_limit:
        return bound_key(column, "").replace(".@", "@").rstrip(".")
    layer, _, field = column.key.rpartition(".")
    return f"{layer}.diameter_mm" if field in UNDER_DIAMETER else column.key


def _is_bare_nominal(column: Column, values: Data) -> bool:
    beside = {bound_key(column, it) for it in ("at_mhz", "condition.ja", "condition.en")}
    return values.keys() - beside == {bound_key(column, "nominal")}


def _not_yet_said(echo: Meaning, values: Data) -> Meaning:
    """What an echo adds to the row. A figure that disagrees stays, and is then refused."""

    def is_said(key: str, value: object) -> bool:
        said = values.get(key)
        if not isinstance(said, float) or not isinstance(value, float):
            return said is not None and value is None
        is_nominal_size = echo.is_gauge and bool(values.get(f"{key.rpartition('.')[0]}.strands"))
        return is_nominal_size or math.isclose(said, value, rel_tol=_AGREEMENT)

    added = {key: value for key, value in echo.values.items() if not is_said(key, value)}
    return echo._replace(values=added, is_gauge=echo.is_gauge and bool(added))


def _merge(values: Data, more: Data) -> None:
    for key, value in more.items():
        if values.get(key) not in (None, value):
            raise CablespecError(
                msg(
                    "sets {key} to {value}, but another cell has {other}; keep one",
                    key=field_of(key),
                    value=quoted(value),
                    other=quoted(values[key]),
                )
            )
        # Of 72 and 72.0, the one that says more.
        if not isinstance(values.get(key), TypedFigure):
            values[key] = value
