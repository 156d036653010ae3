"""Files into the catalogue, all or nothing."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from cablespec.exchange.incoming import Reading
from cablespec.exchange.sources import read_sources
from cablespec.exchange.tables.word_map import WordMap, offered_map, read_word_map
from cablespec.model.actions import Action
from cablespec.model.building import construct
from cablespec.model.cable import Cable
from cablespec.model.changes import RecordChange
from cablespec.model.construction import Construction
from cablespec.model.materials import Materials
from cablespec.model.snapshot import Snapshot
from cablespec.operations.catalogue.calibrations import spoilt_calibrations, store_edits
from cablespec.operations.catalogue.printable import unprintable_fields
from cablespec.operations.catalogue.staffing import staffing_warnings
from cablespec.operations.merging.merge import Merge
from cablespec.operations.workbooks.edited_halves import follow_copies
from cablespec.operations.workbooks.examples import mark_whole_rows, note_typed_values
from cablespec.operations.workbooks.map_offer import NOTHING_IMPORTED, UnmatchedWordsError
from cablespec.operations.workbooks.record_history import RecordHistory
from cablespec.operations.workbooks.trade_wording import translate
from cablespec.operations.workbooks.workbook_edits import Workbook, exported_workbooks
from cablespec.store.catalogue import COMPANY_IS_FOR_ADMINS, Catalogue
from cablespec.support.decoding import Given, InputFile, input_file
from cablespec.support.messages import Message, msg, plural
from cablespec.support.problems import CablespecError, InputError, Problem, quoted
from cablespec.support.progress import Progress, no_progress
from cablespec.support.text import fold

_MOST_NAMED = 5


@dataclass(frozen=True)
class ImportReport:
    """`left_out` is what is wrong with the rows that were not imported."""

    records: list[RecordChange]
    warnings: list[Message]
    left_out: tuple[Problem, ...] = ()

    @property
    def changes(self) -> list[RecordChange]:
        return [record for record in self.records if record.action != "unchanged"]

    def count(self, action: str) -> int:
        """How many cables were `added`, `changed` or `unchanged`."""
        return sum(record.kind == "cable" and record.action == action for record in self.records)


def import_files(
    catalogue: Catalogue,
    paths: Iterable[Given],
    *,
    dry_run: bool = False,
    encoding: str | None = None,
    ignore_unknown: bool = False,
    overwrite: bool = False,
    map_file: Given | None = None,
    good_rows: bool = False,
    progress: Progress = no_progress,
) -> ImportReport:
    """Add and update cables and materials from files and folders. Nothing is ever removed.

    Of an exported workbook only the edited cells apply, unless `overwrite`.
    `map_file` matches a stranger's headers and material names to ours.
    With `good_rows`, a faulty row is left out and stops no other.
    """
    sources = [input_file(path) for path in paths]
    word_map = read_word_map(input_file(map_file)) if map_file else WordMap()
    reading = read_sources(
        sources,
        encoding=encoding,
        ignore_unknown=ignore_unknown,
        word_map=word_map,
        progress=progress,
    )
    reading.warnings += (
        msg(
            "{map_file}: {theirs} = {ours} is still marked as a guess",
            map_file=map_file,
            theirs=quoted(guess.theirs),
            ours=quoted(guess.ours),
        )
        for guess in word_map.guesses()
    )
    return import_reading(
        catalogue,
        reading,
        sources,
        word_map,
        dry_run=dry_run,
        overwrite=overwrite,
        good_rows=good_rows,
        progress=progress,
    )


def import_reading(
    catalogue: Catalogue,
    reading: Reading,
    sources: Sequence[InputFile],
    word_map: WordMap,
    *,
    dry_run: bool = False,
    overwrite: bool,
    good_rows: bool,
    as_in_app: bool = False,
    progress: Progress = no_progress,
    guard: Callable[[list[RecordChange]], None] = lambda _: None,
) -> ImportReport:
    """The second half of `import_files`. Unknown materials are added to the reading.

    `guard` may refuse its records. It is called once nobody else can change the catalogue.
    With `as_in_app`, a coaxial row too has its converted figures rounded, and replaces an
    example, and a list of wires need not say that it is one. The command keeps to 0.2.0's ways.
    """
    names = [path.name or str(path) for path in sources]
    named = ", ".join(names[:_MOST_NAMED] + ["..."] * (len(names) > _MOST_NAMED))
    workbooks = exported_workbooks(reading.records, catalogue, overwrite=overwrite)
    marks = [workbook.mark for workbook in workbooks.values() if isinstance(workbook, Workbook)]
    action = Action("import", {"name": named, "workbooks": marks})
    with catalogue.change(action, dry_run=dry_run) as transaction:
        snapshot = transaction.snapshot()
        mark_whole_rows(reading, snapshot, word_map, workbooks, coax_too=as_in_app)
        translate(reading, snapshot, word_map, as_in_app=as_in_app)
        rows, left_out = reading.records, list[Problem]()
        while True:
            merge = Merge(snapshot, rows, workbooks, progress)
            if not catalogue.may_change_company:
                merge.refuse_company(rows, COMPANY_IS_FOR_ADMINS)
            if reading.problems or not (good_rows and merge.refused):
                break
            # A cable that stands twice is left out both times. One may need a row left out before.
            refused = {(row.kind, fold(row.name)) for row in merge.refused}
            rows = [row for row in rows if (row.kind, fold(row.name)) not in refused]
            left_out += merge.problems
            workbooks = exported_workbooks(rows, catalogue, overwrite=overwrite)
        if reading.problems or merge.problems:
            problems = list(dict.fromkeys([*reading.problems, *left_out, *merge.problems]))
            if reading.unmatched:
                offer = offered_map(word_map, reading.unmatched)
                raise UnmatchedWordsError(problems, offer, sources[0], reading.unmatched)
            raise InputError(problems, NOTHING_IMPORTED)
        follow_copies(merge, rows, RecordHistory(catalogue))
        guard([RecordChange(old, new) for old, new in merge.edits])
        note_typed_values(transaction, rows, merge, workbooks)
        records = store_edits(transaction, snapshot, merge.materials, merge.edits)
    spoilt = spoilt_calibrations(snapshot, merge.materials, merge.edits)
    report = ImportReport(records, [*reading.warnings, *merge.warnings, *spoilt], tuple(left_out))
    for change in report.changes:
        report.warnings.extend(unprintable_fields(change, change.name))
        report.warnings.extend(staffing_warnings(catalogue, change))
    return report


def load_cable(path: Given, snapshot: Snapshot) -> Construction:
    """The one cable of a file, checked against a catalogue's materials and not stored."""
    return construct(*cable_of_file(path, snapshot))


def cable_of_file(path: Given, snapshot: Snapshot) -> tuple[Cable, Materials]:
    """The cable, and the catalogue's materials with any that the file brings."""
    reading = read_sources([input_file(path)])
    materials_only = Snapshot(snapshot.materials, {}, clauses=snapshot.clauses)
    translate(reading, materials_only)
    merge = Merge(materials_only, reading.records)
    if problems := [*reading.problems, *merge.problems]:
        raise InputError(problems)
    cables = [cable for _, cable in merge.edits if isinstance(cable, Cable)]
    if len(cables) != 1:
        raise CablespecError(
            plural(
                "{path} holds {count} cable; give a file with one, or import it",
                "{path} holds {count} cables; give a file with one, or import it",
                len(cables),
                path=path,
            )
        )
    return cables[0], merge.materials
