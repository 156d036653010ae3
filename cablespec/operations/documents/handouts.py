"""Sheets or the book for customers, with no choice of place: made, and given as one file."""

import threading
import zipfile
from collections.abc import Sequence
from functools import cache, partial
from itertools import chain, islice
from pathlib import Path
from shutil import rmtree
from typing import NamedTuple

from cablespec.operations.catalogue.examples import for_customers
from cablespec.operations.catalogue.listing import Listing
from cablespec.operations.documents.file_names import called, in_name, mail_name
from cablespec.operations.documents.publishing import build_series, build_sheets
from cablespec.sheets.batch.build import BuildReport
from cablespec.sheets.options import Language
from cablespec.store.accounts import office_folder
from cablespec.store.catalogue import Catalogue
from cablespec.store.database import Database
from cablespec.support.files import file_error
from cablespec.support.messages import Message, about, msg
from cablespec.support.progress import Progress

# More than this is left in its folder, and not also offered as one file, unless in an office.
_MOST_SHEETS_ZIPPED = 1000
_MOST_WARNINGS = 30
# One family is soon done, so does not wait behind the whole catalogue.
_FULL_BUILD, _FAMILY_BUILD = threading.Lock(), threading.Lock()


class Order(NamedTuple):
    """`what` is `book`, `series` or else the sheets. `names_folder` tells where they are kept."""

    what: str
    language: str
    family: str = ""
    appendix: bool = False
    jobs: int = 0
    for_office: bool = False
    names_folder: bool = True

    @property
    def is_full(self) -> bool:
        return not (self.family and self.what in ("book", "series"))


class Handout(NamedTuple):
    """`file` is the one to take, under `file_name`."""

    summary: Message
    warnings: Sequence[Message] = ()
    file_name: str = ""
    file: Path | None = None
    failed: bool = False


def on_offer(listing: Listing) -> tuple[list[str], int]:
    """The families that can be chosen, and how many examples are left out."""
    cables = listing.all()
    built = [cable for cable in cables if not cable.is_example] or cables
    return sorted({cable.family for cable in built} - {""}), len(cables) - len(built)


@cache
def results_folder(catalogue: Path) -> Path:
    """Where an office's builds wait to be fetched. What an earlier run left there is cleared."""
    folder = office_folder(catalogue) / "builds"
    rmtree(folder, ignore_errors=True)
    return folder


def make_handout(catalogue: Catalogue, order: Order, scratch: Path, progress: Progress) -> Handout:
    """Its file is put in `scratch`. In an office it waits for its turn, and gives way to pages."""
    if not order.for_office:
        return _made(catalogue, order, scratch, progress)
    work = partial(_made_aside, catalogue.path, catalogue.hides_secrets, order, scratch)
    with _FULL_BUILD if order.is_full else _FAMILY_BUILD:
        progress(0, 1, "")
        from cablespec.sheets.batch.aside import run_aside

        return run_aside(work, progress, str(scratch))


def _made_aside(
    path: Path, hides_secrets: bool, order: Order, scratch: Path, progress: Progress
) -> Handout:
    from cablespec.sheets.batch.aside import give_way

    # Reading every cable takes seconds, for which nobody could save. Copying takes a moment.
    database = Database(path)
    database.open_copy()
    give_way()
    whole = Catalogue(database)
    catalogue = whole.without_secrets() if hides_secrets else whole
    # One core is left for the pages.
    fewer = order.jobs - 1 if order.jobs > 1 else order.jobs
    return _made(catalogue, order._replace(jobs=fewer), scratch, progress)


def _made(catalogue: Catalogue, order: Order, scratch: Path, progress: Progress) -> Handout:
    file = scratch / "handout"
    try:
        if order.what == "book":
            return _book(catalogue, order, file, progress)
        if order.what == "series":
            return _series(catalogue, order, file)
        return _sheets(catalogue, order, file, progress)
    except OSError as error:
        raise file_error(file, "write", error) from None


def _book(catalogue: Catalogue, order: Order, file: Path, progress: Progress) -> Handout:
    from cablespec.operations.documents.datasheet_check import japanese_left
    from cablespec.sheets.book import make_book

    language, family = order.language, order.family
    snapshot = for_customers(catalogue.snapshot())
    book = make_book(
        snapshot,
        family=family or None,
        appendix=order.appendix,
        language=language,
        progress=progress,
    )
    file.write_bytes(book.pdf)
    summary = msg("The book is ready: {pages} pages.", pages=book.pages)
    series = family and called("sheet.series", language, family)
    name = mail_name(series, in_name(*book.title, language), language)
    untranslated = (
        about(part, warning)
        for part in (book.part_numbers if language == Language.ENGLISH else ())
        for warning in japanese_left(snapshot.construction(part), snapshot.company, language)
    )
    warnings = islice(chain(book.warnings, untranslated), _MOST_WARNINGS)
    return Handout(summary, list(warnings), name, file)


def _series(catalogue: Catalogue, order: Order, file: Path) -> Handout:
    language, family = order.language, order.family
    folder, snapshot = _folder(catalogue, language), for_customers(catalogue.snapshot())
    report = build_series(snapshot, family, folder, language=language)
    series, what = called("sheet.series", language, family), called("book.comparison", language)
    return _of_folder(folder, report, order, file, mail_name(series, what, language, ending="zip"))


def _sheets(catalogue: Catalogue, order: Order, file: Path, progress: Progress) -> Handout:
    language = order.language
    folder = _folder(catalogue, language)
    report = build_sheets(
        lambda: for_customers(catalogue.snapshot()),
        folder,
        language=language,
        jobs=order.jobs,
        progress=progress,
    )
    name = mail_name("", called("sheet.datasheet", language), language, ending="zip")
    return _of_folder(folder, report, order, file, name, "index.html")


def _folder(catalogue: Catalogue, language: str) -> Path:
    """Beside the catalogue, one for each language. Viewers have their own, with no draft."""
    name = "sheets-viewers" if catalogue.hides_secrets else "sheets"
    ending = "" if language == Language.BOTH else f"-{language}"
    return catalogue.path.absolute().parent / f"{name}{ending}"


def _of_folder(
    folder: Path, report: BuildReport, order: Order, file: Path, file_name: str, *also: str
) -> Handout:
    troubles = [
        about(sheet.part_number, line)
        for sheet in report.sheets
        for line in (*sheet.errors, *sheet.warnings)
    ]
    counts = report.counts()
    del counts["removed"]
    if order.names_folder:
        summary = msg(
            "The sheets are in {folder}: {built} built, {unchanged} unchanged, {failed} failed.",
            folder=folder,
            **counts,
        )
    else:
        summary = msg("Sheets: {built} built, {unchanged} unchanged, {failed} failed.", **counts)
    is_zipped = order.for_office or len(report.sheets) <= _MOST_SHEETS_ZIPPED
    if is_zipped:
        _zip(folder, report, also, file)
    shown = troubles[:_MOST_WARNINGS]
    return Handout(summary, shown, file_name, file if is_zipped else None, counts["failed"] > 0)


def _zip(folder: Path, report: BuildReport, also: Sequence[str], file: Path) -> None:
    """Without what failed, whose old file would pass for today's."""
    sound = [sheet for sheet in report.sheets if sheet.outcome in ("built", "unchanged")]
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in sorted({*also, *(name for sheet in sound for name in sheet.files)}):
            if (folder / name).is_file():
                archive.write(folder / name, name)
