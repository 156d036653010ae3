"""The catalogue as a folder of sheets, and as a book."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cablespec.model.cable import Cable
from cablespec.model.construction import Construction
from cablespec.model.snapshot import Snapshot
from cablespec.physics.choices import Model
from cablespec.sheets.batch.build import (
    Build,
    BuildReport,
    IndexEntries,
    SheetReport,
    holding,
    update_folder,
)
from cablespec.sheets.options import FORMATS, Engine, Language
from cablespec.sheets.rendered import Rendered
from cablespec.sheets.style import Style, load_style
from cablespec.support.cures import cure_of
from cablespec.support.files import require_suffix, safe_stem
from cablespec.support.messages import msg
from cablespec.support.problems import CablespecError, quoted, suggest
from cablespec.support.progress import Progress, no_progress
from cablespec.support.sealing import write_sealed
from cablespec.support.text import fold

if TYPE_CHECKING:
    from cablespec.sheets.batch.workers import Task
    from cablespec.sheets.book import Book


def build_sheets(
    snapshot: Snapshot | Callable[[], Snapshot],
    out: str | PathLike[str] = "sheets",
    part_numbers: Sequence[str] = (),
    *,
    formats: Sequence[str] = FORMATS,
    language: str = Language.BOTH,
    model: str = Model.BROADBAND,
    templates: str | PathLike[str] | None = None,
    engine: str | None = None,
    jobs: int = 0,
    force: bool = False,
    dry_run: bool = False,
    progress: Progress = no_progress,
    on_wait: Callable[[], None] = lambda: None,
) -> BuildReport:
    """Make the sheets that are out of date, and the index. `snapshot` is the whole catalogue.

    Give a function that reads it, such as `catalogue.snapshot`, where it may change while this
    build waits for another.
    `jobs` is the number of processes to spawn; with 0 the work is done in this one.
    `on_wait` is called if another build holds the folder.
    """
    if not formats or set(formats) - set(FORMATS):
        raise CablespecError(
            msg("no format {formats}; use pdf, html or pdf,html", formats=quoted(",".join(formats)))
        )
    build = Build(
        folder=Path(out),
        formats=formats,
        is_full=not part_numbers,
        jobs=jobs,
        force=force,
        dry_run=dry_run,
        progress=progress,
        renderer_of=sheet_renderer,
        render_index=_index_bytes,
        resolve_engine=_resolved_engine,
    )

    def read() -> tuple[Snapshot, list[Cable], Style]:
        reading = snapshot() if callable(snapshot) else snapshot
        style = load_style(
            reading.company, Path(templates) if templates else None, language, model, engine
        )
        return reading, reading.select(part_numbers), style

    if not build.folder.exists():
        # A mistake must not leave an empty folder behind.
        read()
    with holding(build.folder, on_wait, dry_run=dry_run):
        reading, cables, style = read()
        report = update_folder(build, reading, cables, style)
    if "pdf" in formats and not dry_run and report.count("built"):
        from cablespec.sheets.typesetting.engines import speed_advice

        report.notices += speed_advice(style.engine, report.count("built"))
    return report


def build_series(
    snapshot: Snapshot,
    family: str,
    out: str | PathLike[str] = "sheets",
    *,
    formats: Sequence[str] = FORMATS,
    language: str = Language.BOTH,
    model: str = Model.BROADBAND,
    templates: str | PathLike[str] | None = None,
    engine: str | None = None,
    dry_run: bool = False,
) -> BuildReport:
    """One sheet, `series-FAMILY`, with a family's sizes side by side. Drafts stay out."""
    from cablespec.sheets.series import render_series

    members = series_members(snapshot, family)
    style = load_style(
        snapshot.company, Path(templates) if templates else None, language, model, engine
    )
    name = f"series-{members[0].cable.family}"
    files = {kind: f"{safe_stem(name)}.{kind}" for kind in formats}
    report = SheetReport(name, "built", list(files.values()), [msg("forced")])
    if not dry_run:
        rendered = render_series(members, max(map(snapshot.last_change, members)), formats, style)
        report.warnings += rendered.warnings
        for kind, content in rendered.files.items():
            report.warnings += write_sealed(Path(out, files[kind]), content)
    return BuildReport([report])


def series_members(snapshot: Snapshot, family: str) -> list[Construction]:
    listed = [it for it in snapshot.cables.values() if it.family and it.status != "draft"]
    members = [snapshot.construction(it) for it in listed if fold(it.family or "") == fold(family)]
    if not members:
        cure = suggest(
            family,
            (it.family or "" for it in listed),
            cure_of("list_cables"),
        )
        raise CablespecError(
            msg(
                "no family {family} with a cable that is no draft; {cure}",
                family=quoted(family),
                cure=cure,
            )
        )
    return members


# These load Jinja, NumPy and the engines, which a build with nothing to do has no need of.
def _resolved_engine(engine: Engine) -> Engine:
    from cablespec.sheets.typesetting.engines import resolved

    return resolved(engine)


def sheet_renderer(style: Style) -> Callable[["Task"], Rendered]:
    from cablespec.operations.documents.datasheet_check import japanese_left
    from cablespec.sheets.sheet import render_sheet
    from cablespec.sheets.typesetting.html import Templates

    templates = Templates(style)

    def render(task: "Task") -> Rendered:
        rendered = render_sheet(*task, templates)
        rendered.warnings += japanese_left(task.construction, style.company, style.language)
        return rendered

    return render


def _index_bytes(entries: IndexEntries, style: Style) -> bytes:
    from cablespec.sheets.index import render_index
    from cablespec.sheets.typesetting.html import Templates

    return render_index(entries, Templates(style))


def write_book(
    snapshot: Snapshot, out: str | PathLike[str], part_numbers: Sequence[str] = (), **options: Any
) -> "Book":
    """`make_book`, with its options, into a file. A file in the way that is no book is kept."""
    from cablespec.sheets.book import make_book

    path = Path(out)
    require_suffix(path, ".pdf")
    book = make_book(snapshot, part_numbers, **options)
    return replace(book, warnings=[*book.warnings, *write_sealed(path, book.pdf)])
