"""Sheets or the book for customers, with no choice of place: made, and given as one file."""

import threading
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from shutil import rmtree
from typing import NamedTuple

from cablespec.operations.catalogue.examples import for_customers
from cablespec.operations.catalogue.listing import Listing
from cablespec.operations.documents.file_names import called, in_name, mail_name
from cablespec.operations.documents.publishing import build_series, build_sheets, series_members
from cablespec.sheets.batch.build import BuildReport, SheetReport
from cablespec.sheets.options import Language
from cablespec.store.accounts import office_folder
from cablespec.store.catalogue import Catalogue
from cablespec.store.database import Database
from cablespec.support.files import file_error
from cablespec.support.messages import Message, about, msg
from cablespec.support.problems import CablespecError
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
    hides_secrets: bool = False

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
    part_numbers: Sequence[str] = ()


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
    work = partial(_made_aside, catalogue.path, order, scratch)
    with _FULL_BUILD if order.is_full else _FAMILY_BUILD:
        progress(0, 1, "")
        from cablespec.sheets.batch.aside import run_aside

        return run_aside(work, progress, str(scratch))


def _made_aside(path: Path, order: Order, scratch: Path, progress: Progress) -> Handout:
    from cablespec.sheets.batch.aside import give_way

    # Reading every cable takes seconds, for which nobody could save. Copying takes a moment.
    database = Database(path)
    database.open_copy()
    give_way()
    # One core is left for the pages.
    fewer = order.jobs - 1 if order.jobs > 1 else order.jobs
    return _made(Catalogue(database), order._replace(jobs=fewer), scratch, progress)


def _made(whole: Catalogue, order: Order, scratch: Path, progress: Progress) -> Handout:
    from cablespec.operations.documents.datasheet_check import doubts_of_datasheets

    file, catalogue = scratch / "handout", whole.without_secrets() if order.hides_secrets else whole
    try:
        if order.what == "book":
            made = _book(catalogue, order, file, progress)
        elif order.what == "series":
            made = _series(catalogue, order, file)
        else:
            made = _sheets(catalogue, order, file, progress)
    except OSError as error:
        raise file_error(file, "write", error) from None
    doubts: list[Message] = []
    # A cable may have gone since it was built.
    with suppress(CablespecError):
        doubts = doubts_of_datasheets(
            catalogue,
            whole,
            made.part_numbers,
            order.language,
            by_family=order.what in ("book", "series"),
        )
    return made._replace(warnings=[*made.warnings, *doubts][:_MOST_WARNINGS])


def _book(catalogue: Catalogue, order: Order, file: Path, progress: Progress) -> Handout:
    from cablespec.sheets.book import make_book

    language, family = order.language, order.family
    book = make_book(
        for_customers(catalogue.snapshot()),
        family=family or None,
        appendix=order.appendix,
        language=language,
        progress=progress,
    )
    file.write_bytes(book.pdf)
    summary = msg("The book is ready: {pages} pages.", pages=book.pages)
    series = family and called("sheet.series", language, family)
    name = mail_name(series, in_name(*book.title, language), language)
    return Handout(summary, book.warnings, name, file, part_numbers=book.part_numbers)


def _series(catalogue: Catalogue, order: Order, file: Path) -> Handout:
    language, family = order.language, order.family
    folder, snapshot = _folder(catalogue, language), for_customers(catalogue.snapshot())
    report = build_series(snapshot, family, folder, language=language)
    series, what = called("sheet.series", language, family), called("book.comparison", language)
    made = _of_folder(folder, report, order, file, mail_name(series, what, language, ending="zip"))
    members = series_members(snapshot, family)
    return made._replace(part_numbers=[member.cable.part_number for member in members])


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
    made = _of_folder(folder, report, order, file, name, "index.html")
    return made._replace(part_numbers=[sheet.part_number for sheet in _sound(report)])


def _sound(report: BuildReport) -> list[SheetReport]:
    return [sheet for sheet in report.sheets if sheet.outcome in ("built", "unchanged")]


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
    return Handout(summary, troubles, file_name, file if is_zipped else None, counts["failed"] > 0)


def _zip(folder: Path, report: BuildReport, also: Sequence[str], file: Path) -> None:
    """Without what failed, whose old file would pass for today's."""
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in sorted({*also, *(name for sheet in _sound(report) for name in sheet.files)}):
            if (folder / name).is_file():
                archive.write(folder / name, name)
