"""From the tables of a grid, of any file format, to records. No row is left out in silence."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

from cablespec.exchange.incoming import Unmatched
from cablespec.exchange.tables import notes
from cablespec.exchange.tables.cells import cleared, read_cell
from cablespec.exchange.tables.columns import known_columns
from cablespec.exchange.tables.grid import Grid, Unreadable, cell_text
from cablespec.exchange.tables.header_guesses import guess, may_head_names
from cablespec.exchange.tables.headers import NUMBER, naming_key, qualifies_figures, read_header
from cablespec.exchange.tables.layout import Table, find_tables, most_recognised
from cablespec.exchange.tables.numbers import NumberStyle
from cablespec.exchange.tables.rows import RowReader
from cablespec.exchange.tables.table_columns import Columns
from cablespec.exchange.tables.table_file import TableFile
from cablespec.exchange.words.trade_words import mentions
from cablespec.model.fields import Data
from cablespec.support.messages import Message, about, field_of, joined, msg, some_of
from cablespec.support.problems import CablespecError, InputError, Problem, quoted, suggest

ROWS_SEARCHED_FOR_HEADER = 50

_MOST_ROWS_NAMED = 10
_MOST_TRIALS = 5


@dataclass
class _Rows:
    """The rows that belong to one table, by what they are."""

    titles: list[int] = field(default_factory=list)
    body: list[int] = field(default_factory=list)
    notes: list[int] = field(default_factory=list)


def read_tables(tables: Sequence[Table], file: TableFile) -> None:
    """Add the records of one grid's tables, and their problems and warnings, to the reading."""
    grid = tables[0].grid
    sorted_rows = _sorted_rows(tables)
    style = _number_style(tables, sorted_rows)
    for table, rows in zip(tables, sorted_rows, strict=True):
        columns = Columns(table, rows.body, file)
        skipped = _skipped(table, rows, columns)
        file.reading.warnings.extend(joined([file.place, warning]) for warning in skipped)
        for row, is_ours in _notes_for(rows, sorted_rows, grid):
            columns.apply_note(_line(grid, row), grid.row_name(row), is_ours=is_ours)
        for row, column in columns.side_notes:
            columns.apply_note(grid.text(row, column), grid.cell_name(row, column))
        if columns.headings:
            RowReader(table, columns, style).read(rows.body, file)


def _notes_for(rows: _Rows, sheet: list[_Rows], grid: Grid) -> list[tuple[int, bool]]:
    """Titles and notes that may bear on a table, nearest first, and whether each surely does."""
    last = max(rows.body, default=0)
    # Between two rows of data, a note may be meant for those above it or for those below.
    found = dict.fromkeys(rows.titles, True) | {row: row > last for row in rows.notes}
    others = [row for it in sheet for row in (*it.titles, *it.notes) if row not in found]
    with_units = [row for row in (*found, *others) if notes.states_units(_line(grid, row))]
    # The sheet's title and its last notes speak for every table, unless tables have their own.
    for row in (*sheet[0].titles, *sheet[-1].notes):
        found.setdefault(row, row in sheet[0].titles or with_units == [row])
    return [*found.items(), *((row, False) for row in with_units if row not in found)]


def _line(grid: Grid, row: int) -> str:
    return " ".join(filter(None, grid.texts(row)))


def _sorted_rows(tables: Sequence[Table]) -> list[_Rows]:
    grid = tables[0].grid
    found = [_Rows() for _ in tables]
    found[0].titles = [row for row in range(tables[0].header.start) if not grid.is_empty(row)]
    for index, table in enumerate(tables):
        end = table.end
        if index + 1 < len(tables):
            end = _start_of_titles(table)
            found[index + 1].titles = [it for it in range(end, table.end) if not grid.is_empty(it)]
        for row in range(table.header.stop, end):
            if filled := list(islice(grid.filled(row), 3)):
                is_note = len(filled) < 3 and _is_note(table, row, filled)
                (found[index].notes if is_note else found[index].body).append(row)
    return found


def _start_of_titles(table: Table) -> int:
    """Where the lone cells start that head the next table."""
    grid, start = table.grid, table.end
    for row in reversed(range(table.header.stop, table.end)):
        texts = grid.texts(row)
        is_title = all(
            it and not notes.looks_like_code(it) and not notes.is_note(it) for it in texts
        )
        if not (len(texts) < 2 and is_title) and not any(map(notes.states_units, texts)):
            break
        # With no gap before it, the cell may as well be the table's last record. A unit with a
        # gap after it, and none before, closes this table.
        if not texts or (any(map(notes.states_units, texts)) and not grid.is_empty(row + 1)):
            start = row
    return start


def _is_note(table: Table, row: int, filled: list[int]) -> bool:
    grid = table.grid
    first, *others = (grid.text(row, column) for column in filled)
    if others:
        return notes.is_mark(first) and not NUMBER.fullmatch(others[0])
    if isinstance(grid.cell(row, filled[0]), Unreadable):
        return False
    own_title = table.titles[table.naming].text
    spanned = (at for at in table.titles if grid.merged.get((row, at)) == (row, filled[0]))
    is_wide = any(table.titles[column].text != own_title for column in spanned)
    is_banner = filled[0] <= table.naming and is_wide
    is_word = table.kind == "measurement" and not re.match(r"[-+.\d]", first)
    is_outside = filled[0] not in table.titles
    return is_banner or is_word or is_outside or notes.is_note(first)


def _is_plain_title(table: Table, row: int) -> bool:
    """Whether a row above the header neither holds data nor bears on the figures under it."""
    line, texts = _line(table.grid, row), table.grid.texts(row)
    if table.kind == "measurement":
        return len(texts) < 2 or not any(map(NUMBER.fullmatch, texts))
    return notes.states_units(line) or (len(texts) < 2 and not qualifies_figures(line))


def _doubt_raised_by(line: str, kind: str) -> Message | None:
    """What a title or note says of the figures, and was not taken from it."""
    if kind != "measurement" and mentions(line, "notes.bounds"):
        return msg(
            "speaks of maxima or minima, but a bare figure is stored as a nominal value unless "
            "its own header says 最大 or 最小; check what is imported"
        )
    return None


def _skipped(table: Table, rows: _Rows, columns: Columns) -> Iterator[Message]:
    """What a person should know was left out, or was read though it cannot be seen."""
    grid = table.grid
    if doubtful := [row for row in rows.titles if not _is_plain_title(table, row)]:
        yield msg(
            "{named}: taken for titles above the header, and not read: {line}",
            named=_named(grid, doubtful),
            line=quoted(_line(grid, doubtful[0])),
        )
    for row in (*rows.titles, *rows.notes):
        if doubt := _doubt_raised_by(_line(grid, row), table.kind):
            yield about(grid.row_name(row), doubt)
    for row in (note for note in rows.notes if not notes.states_units(_line(grid, note))):
        yield msg(
            "{row_name}: taken for a note, and not read: {line}",
            row_name=grid.row_name(row),
            line=quoted(_line(grid, row)),
        )
    for row, column in columns.side_notes:
        yield msg(
            "{cell_name}: taken for a note, and not read: {text}",
            cell_name=grid.cell_name(row, column),
            text=quoted(grid.text(row, column)),
        )
    if hidden := [row for row in rows.body if row in grid.hidden_rows]:
        yield msg(
            "{named}: hidden or filtered out, and read all the same", named=_named(grid, hidden)
        )


def _named(grid: Grid, rows: list[int]) -> Message:
    return some_of([grid.row_name(row) for row in rows], _MOST_ROWS_NAMED)


def _number_style(tables: Sequence[Table], sorted_rows: Sequence[_Rows]) -> NumberStyle:
    cells = set()
    for table, rows in zip(tables, sorted_rows, strict=True):
        for index, title in table.titles.items():
            if title.heading and title.heading.column.form in ("number", "limit", "range"):
                cells |= {table.grid.cell(row, index) for row in rows.body}
    # Japanese has no decimal comma. The product's own headers, in both languages, show nothing.
    is_japanese = not re.search("[a-zA-Z]", tables[0].titles[tables[0].naming].text)
    return NumberStyle.shown_by(map(cell_text, cells), "." if is_japanese else "")


def no_header_error(file: TableFile, grids: Iterable[Grid]) -> CablespecError:
    """Also notes, for a map, the headers of what looks most like a table of cables."""
    path, word_map, unmatched = file.path, file.word_map, file.reading.unmatched
    if "cable" not in file.kinds:
        return CablespecError(
            msg(
                "{path}: no header row; one column must be headed {naming_key}",
                path=path,
                naming_key=field_of(naming_key(file.kinds[0])),
            )
        )
    trials = [
        (find_tables(grid, ("cable",), word_map.with_header(title, "part_number")), title)
        for grid in (Grid(it.rows[:ROWS_SEARCHED_FOR_HEADER], it.merged) for it in grids)
        for title in _likely_naming_headers(grid)
    ]
    tables, naming = max(trials, key=lambda trial: most_recognised(trial[0]), default=([], ""))
    if tables:
        unmatched.append(Unmatched("headers", naming, "part_number"))
        unknown = (it.text for table in tables for it in table.titles.values() if not it.heading)
        lacking = (title for title in unknown if word_map.header(title) is None)
        unmatched += (Unmatched("headers", text, guess(text, "cable") or "") for text in lacking)
    return CablespecError(
        msg("{path}: no header row; one column must be headed part_number or 品番", path=path)
    )


def _likely_naming_headers(grid: Grid) -> list[str]:
    """Words that often head part numbers; else the first cell of the first full row of words."""
    lines = [grid.texts(row) for row in range(len(grid.rows))]
    wordy = [line for line in lines if len(line) > 1 and not any(map(NUMBER.fullmatch, line))]
    likely = [text for line in lines for text in line if may_head_names(text)]
    first = [it for it in max(wordy, key=len, default=[])[:1] if _could_head_names(it)]
    return list(dict.fromkeys(likely))[:_MOST_TRIALS] or first


def _could_head_names(title: str) -> bool:
    return any(map(str.isalpha, title)) and not read_header(title, "cable")


def read_settings(kind: str, settings: Iterable[tuple[str, str]]) -> Data:
    """KEY=VALUE pairs from the command line, read as a header and a cell are."""
    values: Data = {}
    problems = []
    for key, text in settings:
        try:
            heading = read_header(key, kind)
            if heading is None:
                keys = [column.numbered(1).key for column in known_columns(kind)]
                cure = suggest(key, keys, msg("the keys are {keys}", keys=joined(keys)))
                raise CablespecError(msg("unknown key; {cure}", cure=cure))
            meaning = read_cell(heading, text, NumberStyle())
            if meaning.unstored or heading.unstored:
                raise CablespecError(msg("holds a condition, which cannot be stored; leave it out"))
            values |= cleared(heading.column) | meaning.values
        except CablespecError as error:
            problems.append(Problem((key,), error.message, kind=kind))
    if problems:
        raise InputError(problems, msg("Nothing was changed."))
    return values
