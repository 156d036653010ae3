"""Files into the catalogue, all or nothing."""

from collections.abc import Iterable
from dataclasses import dataclass

from cablespec.exchange.sources import read_sources
from cablespec.exchange.tables.word_map import WordMap, offered_map, read_word_map
from cablespec.model.actions import Action
from cablespec.model.changes import RecordChange
from cablespec.operations.calibrations import spoilt_calibrations, store_edits
from cablespec.operations.map_offer import NOTHING_IMPORTED, UnmatchedWordsError
from cablespec.operations.merging.merge import Merge
from cablespec.operations.merging.trade_wording import translate
from cablespec.operations.merging.workbook_edits import Workbooks
from cablespec.store.catalogue import Catalogue
from cablespec.support.decoding import Given, input_file
from cablespec.support.messages import Message, msg
from cablespec.support.problems import InputError, quoted
from cablespec.support.progress import Progress, no_progress

_MOST_NAMED = 5


@dataclass(frozen=True)
class ImportReport:
    records: list[RecordChange]
    warnings: list[Message]

    def count(self, action: str) -> int:
        """How many cables were `added`, `changed` or `unchanged`."""
        return sum(it.kind == "cable" and it.action == action for it in self.records)


def import_files(
    catalogue: Catalogue,
    paths: Iterable[Given],
    *,
    dry_run: bool = False,
    encoding: str | None = None,
    ignore_unknown: bool = False,
    overwrite: bool = False,
    map_file: Given | None = None,
    progress: Progress = no_progress,
) -> ImportReport:
    """Add and update cables and materials from files and folders. Nothing is ever removed.

    Of an exported workbook only the edited cells apply, unless `overwrite`.
    `map_file` matches a stranger's headers and material names to ours.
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
            theirs=quoted(it.theirs),
            ours=quoted(it.ours),
        )
        for it in word_map.guesses()
    )
    names = [path.name or str(path) for path in sources]
    named = ", ".join(names[:_MOST_NAMED] + ["..."] * (len(names) > _MOST_NAMED))
    workbooks = Workbooks(reading.records, catalogue.history, catalogue.user)
    action = Action("import", {"name": named, "workbooks": workbooks.marks()})
    with catalogue.change(action, dry_run=dry_run) as transaction:
        snapshot = transaction.snapshot()
        translate(reading, snapshot, word_map)
        merge = Merge(
            snapshot, reading.records, overwrite=overwrite, workbooks=workbooks, progress=progress
        )
        if problems := [*reading.problems, *merge.problems]:
            if reading.unmatched:
                offer = offered_map(word_map, reading.unmatched)
                raise UnmatchedWordsError(problems, offer, sources[0], reading.unmatched)
            raise InputError(problems, NOTHING_IMPORTED)
        records = store_edits(transaction, snapshot, merge.materials, merge.edits)
    spoilt = spoilt_calibrations(snapshot, merge.materials, merge.edits)
    return ImportReport(records, [*reading.warnings, *merge.warnings, *spoilt])
