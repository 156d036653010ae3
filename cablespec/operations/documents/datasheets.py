"""Datasheets as one PDF, made while their user waits. Nothing is written to disk."""

import io
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from cablespec.model.cable import Cable
from cablespec.model.snapshot import Snapshot
from cablespec.operations.catalogue.listing import Listing
from cablespec.operations.documents.file_names import called, mail_name, parts_named
from cablespec.operations.documents.publishing import series_members, sheet_renderer
from cablespec.sheets.options import Language
from cablespec.sheets.style import load_style
from cablespec.store.catalogue import Catalogue
from cablespec.store.starter import starter_snapshot
from cablespec.support.messages import about, msg
from cablespec.support.problems import CablespecError, quoted
from cablespec.support.text import fold

if TYPE_CHECKING:
    from cablespec.sheets.batch.standby import Standby
    from cablespec.sheets.batch.workers import Task

# More would keep the browser waiting for minutes. The book has a progress bar.
MOST_CABLES = 100
# So that one person's hundred sheets keep nobody else from their one.
_WORKERS = 2
# Empty unless this process serves an office.
_STANDING_BY: "list[Standby]" = []


class NamedPdf(NamedTuple):
    name: str
    content: bytes


def datasheets_of(catalogue: Catalogue, part_numbers: Sequence[str], language: str) -> NamedPdf:
    """In the order given. Unlike the book it has no cover, and drafts are in, marked as such."""
    if not 1 <= len(part_numbers) <= MOST_CABLES:
        raise CablespecError(msg("Tick 1 to {most} cables in the list first.", most=MOST_CABLES))
    sheets = _sheets(catalogue.snapshot(part_numbers), part_numbers, language)
    what = called("sheet.datasheet", language)
    name = mail_name(parts_named(list(sheets), language), what, language)
    return NamedPdf(name, _joined(sheets, name))


def series_datasheets(
    catalogue: Catalogue, listing: Listing, family: str, language: str
) -> NamedPdf:
    """That of each cable of a family."""
    family, part_numbers = family_members(listing, family)
    sheets = _sheets(catalogue.snapshot(part_numbers), part_numbers, language)
    series, what = called("sheet.series", language, family), called("sheet.datasheet", language)
    name = mail_name(series, what, language)
    return NamedPdf(name, _joined(sheets, name))


def series_sheet(catalogue: Catalogue, listing: Listing, family: str, language: str) -> NamedPdf:
    """The sizes of a family side by side. Drafts stay out."""
    from cablespec.sheets.series import render_series

    family, part_numbers = family_members(listing, family)
    snapshot = catalogue.snapshot(part_numbers)
    members = series_members(snapshot, family)
    style = load_style(snapshot.company, language=language)
    rendered = render_series(members, max(map(snapshot.last_change, members)), ["pdf"], style)
    series, what = called("sheet.series", language, family), called("book.comparison", language)
    return NamedPdf(mail_name(series, what, language), rendered.files["pdf"])


def warm_up(catalogue: Catalogue, listing: Listing) -> None:
    """Make a datasheet and drop it: the first one loads the fonts, the physics and the engine."""
    # A fault shows again when a datasheet is asked for.
    with suppress(CablespecError):
        snapshot = _sample(catalogue, listing)
        _sheets(snapshot, list(snapshot.cables)[:1], Language.BOTH)


def typeset_in_workers(catalogue: Catalogue, listing: Listing) -> None:
    """From now on, for a server whose other pages must not wait for a datasheet."""
    from cablespec.sheets.batch.standby import Standby

    snapshot = _sample(catalogue, listing)
    sample, style = _task(snapshot, snapshot.select()[0]), load_style(snapshot.company)
    _STANDING_BY.append(Standby(_WORKERS, sheet_renderer, style, sample))


def _sample(catalogue: Catalogue, listing: Listing) -> Snapshot:
    first = [cable.part_number for cable in listing.all()[:1]]
    snapshot = catalogue.snapshot(first)
    return snapshot if first else replace(starter_snapshot(), company=snapshot.company)


def _task(snapshot: Snapshot, cable: Cable) -> "Task":
    from cablespec.sheets.batch.workers import Task

    construction = snapshot.construction(cable)
    return Task(construction, snapshot.last_change(construction), ["pdf"])


def family_members(listing: Listing, family: str) -> tuple[str, list[str]]:
    """Its name as stored, and its part numbers: no example, once it has a cable of one's own."""
    members = [
        cable for cable in listing.all() if cable.family and fold(cable.family) == fold(family)
    ]
    members = [cable for cable in members if not cable.is_example] or members
    if not members:
        raise CablespecError(
            msg(
                "No cable is of the family {family}. Choose one in the list.", family=quoted(family)
            )
        )
    if len(members) > MOST_CABLES:
        raise CablespecError(
            msg(
                "The family {family} has more than {most} cables. Build it on the page Sheets and "
                "book.",
                family=quoted(family),
                most=MOST_CABLES,
            )
        )
    return members[0].family, [cable.part_number for cable in members]


def _sheets(snapshot: Snapshot, part_numbers: Sequence[str], language: str) -> dict[str, bytes]:
    """By part number, each as a build makes it."""
    style, sheets = load_style(snapshot.company, language=language), {}
    render = partial(_STANDING_BY[0].render, style) if _STANDING_BY else sheet_renderer(style)
    for cable in snapshot.select(part_numbers):
        task = _task(snapshot, cable)
        try:
            sheet = render(task)
        except CablespecError as error:
            raise CablespecError(about(cable.part_number, error.message)) from None
        if "pdf" in sheet.errors:
            raise CablespecError(about(cable.part_number, sheet.errors["pdf"]))
        sheets[cable.part_number] = sheet.files["pdf"]
    return sheets


def _joined(sheets: dict[str, bytes], file_name: str) -> bytes:
    """Each keeps its own page numbers, and has a bookmark."""
    from pypdf import PdfWriter

    if len(sheets) == 1:
        return next(iter(sheets.values()))
    writer, output = PdfWriter(), io.BytesIO()
    for part_number, pdf in sheets.items():
        writer.append(io.BytesIO(pdf), outline_item=part_number, import_outline=False)
    writer.add_metadata({"/Title": file_name.removesuffix(".pdf"), "/Creator": "cablespec"})
    # Every sheet embeds the same logo.
    writer.compress_identical_objects()
    writer.write(output)
    return output.getvalue()
