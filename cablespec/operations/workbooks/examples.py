"""A maker's own row that has the part number of an example."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from cablespec.exchange.flat import LISTED
from cablespec.exchange.incoming import Incoming, Reading
from cablespec.exchange.tables.word_map import WordMap
from cablespec.model.cable import Cable
from cablespec.model.snapshot import Snapshot
from cablespec.operations.catalogue.typed_cells import cell_marks
from cablespec.operations.merging.merge import Merge, Source
from cablespec.operations.workbooks.trade_wording import translate
from cablespec.operations.workbooks.workbook_edits import Workbook
from cablespec.store.transaction import Transaction
from cablespec.support.decoding import InputFile
from cablespec.support.messages import about, msg
from cablespec.support.text import fold

Workbooks = Mapping[InputFile | None, Source]

_KEEPS_THE_EXAMPLES = msg(
    "an example has this part number, and its sizes and limits stay where the row has none; to "
    "take none of them, remove the examples and import again"
)


def _is_filled_in(row: Incoming, workbooks: Workbooks) -> bool:
    """Whether a person filled the row in. Of tables, only an export has a column for `hide`."""
    if row.kind != "cable" or row.columns is None:
        return False
    workbook = workbooks.get(row.source)
    if isinstance(workbook, Workbook):
        return not workbook.has_exported(row)
    return "hide" not in row.columns


def mark_whole_rows(
    reading: Reading, snapshot: Snapshot, word_map: WordMap, workbooks: Workbooks, *, coax_too: bool
) -> None:
    """A row that would do for a new cable replaces an untouched example, and inherits nothing."""
    for index, row in enumerate(reading.records):
        key = fold(row.name)
        if key in snapshot.examples and _is_filled_in(row, workbooks):
            example = snapshot.cables[key]
            # A list of wires seldom says that they are.
            kind = {"kind": "wire"} if example.kind == "wire" and not row.data.get("kind") else {}
            whole = replace(row, data=row.data | kind, is_whole=True)
            others = (record for record in reading.records if record.kind != "cable")
            trial = Reading([*others, whole])
            translate(trial, snapshot, word_map)
            stands = not any(own.is_whole for own in Merge(snapshot, trial.records).refused)
            if stands and (coax_too or example.kind != "coaxial"):
                reading.records[index] = whole
            elif stands or {"conductor.material", "insulation.1.material"} <= row.typed_keys:
                reading.warnings.append(about(row.place, _KEEPS_THE_EXAMPLES))


def note_typed_values(
    transaction: Transaction, rows: Iterable[Incoming], merge: Merge, workbooks: Workbooks
) -> None:
    """A value that was typed is the user's own, even where the example had the same."""
    cables = {
        new.key: new
        for old, new in merge.edits
        if isinstance(old, Cable) and isinstance(new, Cable)
    }
    for row in rows:
        cable = cables.get(fold(row.name))
        if not (cable and _is_filled_in(row, workbooks)):
            continue
        if cable.kind == "coaxial" and not row.is_whole:
            continue
        if transaction.cable_lineage(cable.part_number).starts_as_example:
            marks = cell_marks(cable)
            # One rating adds a free row, and does not vouch for the others.
            typed = marks.keys() if row.is_whole else marks.keys() & row.typed_keys - set(LISTED)
            transaction.accept(cable.part_number, [marks[key] for key in typed])
