"""Which columns of a table are read, in what unit, and what is wrong with the others."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from cablespec.exchange.flat import split_element
from cablespec.exchange.incoming import FoundColumn, Unmatched
from cablespec.exchange.tables import notes
from cablespec.exchange.tables.cells import DASH, ditto_side, unstored_remark
from cablespec.exchange.tables.columns import RATINGS, Heading, find_column, is_calculated
from cablespec.exchange.tables.conversions import (
    is_convertible,
    is_metric,
    is_same_unit,
    is_size_beside_length,
    spelling,
)
from cablespec.exchange.tables.figures import braid_order
from cablespec.exchange.tables.grid import Unreadable, is_filled
from cablespec.exchange.tables.header_guesses import as_printed, did_you_mean, guess
from cablespec.exchange.tables.headers import NUMBER, is_header_wording, read_header
from cablespec.exchange.tables.layout import Table, Title
from cablespec.exchange.tables.table_file import TableFile
from cablespec.exchange.tables.word_map import by_place
from cablespec.exchange.words.choices import names_a_cable_kind
from cablespec.exchange.words.shield_words import names_a_kind, names_only_kinds
from cablespec.exchange.words.trade_words import is_one_of, pattern_of
from cablespec.model.layers import role_of
from cablespec.support.cures import cure_of
from cablespec.support.labels import packaged_labels
from cablespec.support.messages import Message, field_of, msg
from cablespec.support.problems import quoted
from cablespec.support.text import fold, narrow

_SIZE = re.compile(r"単線.*|[φø]?[0-9][0-9./x×±本 ]*(?:mm)?")
_LOSS = "attenuation_db_per_km"
_OF_WIRES = re.compile(r"(conductor|shield\.[0-9]+)\.diameter_mm")
_OR_SKIP = cure_of("match_header")


def _quantity_of(heading: Heading) -> str:
    """What two columns share if they are bounds or frequencies of one limit."""
    element, key = split_element(heading.column.key.partition("@")[0])
    return element + (".".join(key.split(".")[:2]) if key.startswith("spec.") else key)


def _meaning(heading: Heading) -> tuple[str, str]:
    return heading.column.key, spelling(heading.unit or heading.column.unit)


class Columns:
    """`headings` are the columns to read. Those in `spills` continue the one that they lead to.

    `echoes` say another column's figure again, as in inches beside millimetres.
    """

    def __init__(self, table: Table, body: Sequence[int], file: TableFile) -> None:
        self.headings: dict[int, Heading] = {}
        self.spills: dict[int, int] = {}
        self.echoes: set[int] = set()
        self.side_notes: list[tuple[int, int]] = []
        self._table, self._grid, self._body = table, table.grid, body
        self._file, self._map, self._unmatched = file, file.word_map, file.reading.unmatched
        width = max(len(table.grid.rows[row]) for row in (*table.header, *body))
        self._measured = self._measured_losses() if table.kind == "measurement" else {}
        for index in range(width):
            self._take(index)
        self._share_units()
        if table.kind == "cable":
            file.reading.columns.extend(self._found(width))

    def _measured_losses(self) -> dict[int, Heading]:
        """A test report has the limit beside what was measured, and may head both 減衰量."""
        found = {}
        for index, title in self._table.titles.items():
            rest, count = pattern_of("header.measured").subn("", fold(title.text))
            headings = (read_header(text, "measurement") for text in (rest, f"減衰量 {rest}"))
            heading = next(filter(None, headings), None) if count and "db" in rest else None
            if heading and heading.column.key == _LOSS:
                found[index] = heading
        return found if len(found) == 1 else {}

    def _found(self, width: int) -> Iterator[FoundColumn]:
        for index in (index for index in range(width) if index not in self.spills):
            filled = (row for row in self._body if self._grid.cell(row, index) is not None)
            texts = (self._grid.text(row, index) for row in filled)
            sample, heading = next(filter(None, texts), ""), self.headings.get(index)
            if sample or index in self._table.titles:
                key, unit = (heading.column.key, heading.unit) if heading else ("", "")
                yield FoundColumn(self._name_in_map(index), key, as_printed(unit), sample)

    def _name_in_map(self, index: int) -> str:
        titles, mark = self._table.titles, self._grid.column_mark(index)
        if index not in titles:
            return by_place("", mark)
        text = titles[index].text
        earlier = (title.text for other, title in titles.items() if other < index)
        return by_place(text, mark) if text in earlier else text

    def _warn(self, index: int, message: Message) -> None:
        self._file.warn(self._grid.column_name(index), message)

    def _refuse(self, index: int, message: Message) -> None:
        self._file.refuse(self._grid.column_name(index), message)

    def _texts(self, index: int) -> dict[int, str]:
        """By their rows, the cells that were typed in this column."""
        grid = self._grid
        own = (row for row in self._body if grid.merged_from_left(row, index) is None)
        return {row: grid.text(row, index) for row in own if is_filled(grid.cell(row, index))}

    def _take(self, index: int) -> None:
        titles, grid = self._table.titles, self._grid
        title = titles.get(index)
        cells = [grid.cell(row, index) for row in self._table.header]
        first = grid.merged_from_left(self._table.header[-1], index)
        if unreadable := next((cell for cell in cells if isinstance(cell, Unreadable)), None):
            message = msg("the header cannot be read: {reason}", reason=unreadable.reason)
            self._file.refuse_unless_ignored(grid.column_name(index), message)
        elif title is None:
            self._take_headless(index)
        elif first is not None and first in titles and titles[first].text == title.text:
            self.spills[index] = first
        elif index in self._measured:
            self._take_known(index, title, self._measured[index])
        elif self._measured and title.heading and title.heading.column.key == _LOSS:
            self._warn(
                index, msg("{title} was ignored, for the measured one", title=quoted(title.text))
            )
        elif title.heading and self._is_skipped_rating(title, title.heading):
            skipped = msg(
                "{title} was skipped with the unknown columns; to read it, head it or match it "
                "as {label}",
                title=quoted(title.text),
                label=quoted(" ".join(title.heading.column.label)),
            )
            self._warn(index, skipped)
        elif title.heading and not self._is_something_else(index, title, title.heading):
            self._take_known(index, title, self._by_its_cells(index, title, title.heading))
        elif self._map.header(title.text) != "" and not is_calculated(title.text):
            self._take_unknown(index, title.text)

    def _is_our_own(self, title: Title) -> bool:
        """Whether it is one of our labels or is mapped to one, and is not the trade's word."""
        return bool(find_column(title.text, self._table.kind) or self._map.header(title.text))

    def _by_its_cells(self, index: int, title: Title, heading: Heading) -> Heading:
        """シールド heads materials and 構成 sizes, unless the cells are all 編組 and the like.

        内部導体 heads materials, unless they are all as 7/0.17.
        """
        layer, _, field = heading.column.key.rpartition(".")
        if heading.column.own_key == "conductor.material" and not self._is_our_own(title):
            words = self._words(index)
            size = find_column(f"{layer}.diameter_mm", "cable")
            is_of_sizes = words and all(_SIZE.fullmatch(narrow(word)) for word in words)
            return Heading(size) if size and is_of_sizes else heading
        is_of_shield = role_of(layer) == "shield" and field in ("material", "diameter_mm")
        if not is_of_shield or self._is_our_own(title):
            return heading
        texts = self._words(index)
        is_kind = names_only_kinds if field == "material" else names_a_kind
        kind = find_column(f"{layer}.kind", "cable")
        return Heading(kind) if kind and texts and all(map(is_kind, texts)) else heading

    def _words(self, index: int) -> set[str]:
        texts = set(self._texts(index).values())
        return {text for text in texts if not (ditto_side(text) or DASH.fullmatch(text))}

    def _is_something_else(self, index: int, title: Title, heading: Heading) -> bool:
        """種別 may head any grouping of a maker's, so it is the kind only if its cells say so."""
        may_skip = self._file.ignore_unknown
        if heading.column.key == "kind" and (may_skip or not self._is_our_own(title)):
            are_kinds = list(map(names_a_cable_kind, self._words(index)))
            is_strict = may_skip and not self._is_our_own(title)
            if not self._map.header(title.text) and not (all if is_strict else any)(are_kinds):
                return bool(are_kinds)
        return self._yields_to_our_own(title, heading)

    def _is_skipped_rating(self, title: Title, heading: Heading) -> bool:
        """Told to skip unknown columns, an import has always left a maker's ratings out."""
        if heading.column.key not in RATINGS or self._map.header(title.text) is not None:
            return False
        is_labelled = all(name in title.text for name in heading.column.label)
        return self._file.ignore_unknown and not is_labelled

    def _yields_to_our_own(self, title: Title, heading: Heading) -> bool:
        """Beside 品番, a column headed Model is something else."""
        if not self._file.ignore_unknown or self._is_our_own(title):
            return False
        texts = (other.text for other in self._table.titles.values())
        unmapped = (text for text in texts if self._map.header(text) is None)
        return heading.column in (find_column(text, self._table.kind) for text in unmapped)

    def _take_known(self, index: int, title: Title, heading: Heading) -> None:
        for other, taken in self.headings.items():
            if taken.column.key != heading.column.key or other in self.echoes:
                continue
            if heading.column.key == "memo":
                break
            if not _may_echo(title, self._table.titles[other]):
                also = self._grid.column_name(other)
                twice = msg(
                    "{text} stands twice, also in {also}; keep one",
                    text=quoted(title.text),
                    also=also,
                )
                self._refuse(index, twice)
                # One of the two was read wrongly, and a map can say which.
                both = (other, index)
                vague = [one for one in both if not self._is_our_own(self._table.titles[one])]
                doubted, key = (vague, "") if len(vague) == 1 else (both, taken.column.key)
                for name in map(self._name_in_map, doubted):
                    self._unmatched.append(Unmatched("headers", name, key))
                return
            self.echoes.add(index if is_metric(taken.unit, taken.column.unit) else other)
            break
        self.headings[index] = replace(heading, counts=braid_order(title.text))
        for doubt in self._doubts(index, title, heading):
            self._warn(index, doubt)

    def _doubts(self, index: int, title: Title, heading: Heading) -> Iterator[Message]:
        """What a person should know of a column that is read."""
        key, kind = heading.column.key, self._table.kind
        is_unasked = key == "notes" and self._map.header(title.text) is None
        if is_unasked and kind == "cable" and self._texts(index):
            yield msg(
                "{title} is printed in documents, so customers will see it; if it is for "
                "the office alone, head it or match it as {memo}",
                title=quoted(title.text),
                memo=field_of("memo"),
            )
        unstored = tuple(words for words in heading.unstored if not braid_order(words))
        if unstored and not heading.column.is_of_limit and key not in RATINGS:
            yield unstored_remark(unstored)
        for band in map(quoted, title.passed_over):
            yield msg("read as {key}, without the band {band}", key=field_of(key, kind), band=band)
        if index in self._grid.hidden_columns:
            yield msg("{text} is hidden, and was read all the same", text=quoted(title.text))

    def _take_headless(self, index: int) -> None:
        """Text beside the table is a note; anything else may be a value pushed out of place."""
        texts, titles = self._texts(index), self._table.titles
        is_apart = not min(titles) - 1 <= index <= max(titles) + 1
        if index < min(titles) and _counts_up(texts.values()):
            return
        for row, text in texts.items():
            if not (notes.is_note(text) or (is_apart and text and not NUMBER.fullmatch(text))):
                self._refuse(
                    index,
                    msg(
                        "{row_name} has a value here, but it has no header; name it or clear it. "
                        "In CSV, a value that holds a comma needs quotes",
                        row_name=self._grid.row_name(row),
                    ),
                )
                return
        self.side_notes += [(row, index) for row in texts]

    def _take_unknown(self, index: int, title: str) -> None:
        grid, kind, texts = self._grid, self._table.kind, self._texts(index)
        if is_one_of(title, "header.row_number") and _counts_up(texts.values()):
            return
        if notes.is_note(title) and all(map(notes.is_note, texts.values())):
            header = [row for row in self._table.header if index in grid.filled(row)]
            self.side_notes += [(row, index) for row in (*header, *texts)]
        elif grid.sideways and all(
            is_header_wording(text, kind) for text in (title, *texts.values())
        ):
            # A heading between the rows, or 項目 | 単位 | 規格値 over them.
            return
        elif grid.sideways and not texts:
            self._warn(index, msg("{title} has no values, and was ignored", title=quoted(title)))
        elif packaged_labels()["sheet"]["calculated"].ja in title.split():
            self._warn(index, msg("{title} is calculated, and was ignored", title=quoted(title)))
        elif self._file.ignore_unknown:
            self._warn(index, msg("unknown column {title} was ignored", title=quoted(title)))
        else:
            cure = did_you_mean(title, kind) or msg("an exported file shows the headers.")
            self._refuse(
                index,
                msg(
                    "unknown column {title}; {cure} {or_skip}",
                    title=quoted(title),
                    cure=cure,
                    or_skip=_OR_SKIP,
                ),
            )
            self._unmatched.append(Unmatched("headers", title, self._free_guess(index, title)))

    def _free_guess(self, index: int, title: str) -> str:
        """None that would displace a column that is read by its own header."""
        guessed = guess(title, self._table.kind) or ""
        words = self._words(index) if self._table.kind == "cable" else set()
        # Under 種類, or any other header, most cells may be 同軸, 多心 and the like.
        if 2 * sum(map(names_a_cable_kind, words)) > len(words) > 1:
            label = packaged_labels()["field"]["cable_kind"]
            guessed = label.en if title.isascii() else label.ja
        heading = read_header(guessed, self._table.kind) if guessed else None
        if heading is None or heading.column.own_key in ("memo", "conductor.diameter_mm"):
            return guessed
        others = (other.heading for other in self._table.titles.values())
        return "" if _meaning(heading) in map(_meaning, filter(None, others)) else guessed

    def _share_units(self) -> None:
        """A unit over the first frequency only, as CSV keeps a merged cell, serves the next."""
        for index, heading in self.headings.items():
            left = self.headings.get(index - 1)
            if not left or heading.unit or _quantity_of(left) != _quantity_of(heading):
                continue
            own_unit = heading.column.unit
            if is_convertible(left.unit, own_unit) and not is_same_unit(left.unit, own_unit):
                self.headings[index] = replace(heading, unit=left.unit)
                if len(self._table.header) == 1:
                    self._warn(
                        index, msg("names no unit, and was read in that of the one before it")
                    )

    def apply_note(self, text: str, where: str, *, is_ours: bool = True) -> None:
        """単位：inch serves each column that names no unit. A vaguer note must not be missed.

        Nor must one that is perhaps meant for another table, or for some rows alone.
        """
        for unit in notes.units_in(text):
            for index, heading in self.headings.items():
                own_unit = heading.column.unit
                # Plating is in μm even where a drawing's sizes are in mm.
                if heading.unit or own_unit == "μm" or not is_convertible(unit, own_unit):
                    continue
                if is_size_beside_length(unit, own_unit):
                    continue
                if is_ours and notes.states_units(text):
                    self.headings[index] = replace(heading, unit=unit)
                elif not is_same_unit(unit, own_unit):
                    title = quoted(self._table.titles[index].text)
                    message = msg(
                        "{text} may give the unit of {title}; put it in that header",
                        text=quoted(text),
                        title=title,
                    )
                    self._file.refuse(where, message)
                    break


def _may_echo(title: Title, other: Title) -> bool:
    """In two units, or as the make-up of a conductor or a braid, and its diameter."""
    if not title.heading or not other.heading or title.text == other.text:
        return False
    column = title.heading.column
    units = {spelling(it.unit or column.unit) for it in (title.heading, other.heading)}
    return len(units) > 1 or bool(_OF_WIRES.fullmatch(column.own_key))


def _counts_up(texts: Collection[str]) -> bool:
    """Whether a column only numbers the rows."""
    numbers = [int(text) for text in texts if text.isdecimal() and len(text) < 7]
    if len(numbers) != len(texts) or (len(numbers) == 1 and numbers != [1]):
        return False
    return all(later == earlier + 1 for earlier, later in pairwise(numbers))
