"""Bring a folder of sheets up to date."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Literal, get_args

from filelock import FileLock, Timeout

from cablespec.model.cable import Cable
from cablespec.model.fields import Data
from cablespec.model.snapshot import Snapshot
from cablespec.physics.choices import Model
from cablespec.sheets.manifest import MANIFEST_NAME, Entry, Manifest
from cablespec.sheets.options import FORMATS, Language
from cablespec.sheets.plan import (
    INDEX_NAME,
    PlannedFile,
    PlannedSheet,
    data_depends,
    digest,
    plan_file,
    plan_sheets,
    product_version,
    style_depends,
)
from cablespec.sheets.rendered import Rendered
from cablespec.sheets.style import Style, load_style
from cablespec.support.files import TEMPORARY_PREFIX, file_error, file_stems
from cablespec.support.problems import CablespecError, quoted
from cablespec.support.text import fold

Outcome = Literal["built", "unchanged", "removed", "failed"]
# Called with the number done, the total, and the name of the last one done.
Progress = Callable[[int, int, str], None]


@dataclass
class SheetReport:
    part_number: str
    outcome: Outcome
    files: list[str]
    reasons: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


@dataclass
class BuildReport:
    """A sheet is one cable, in however many formats. A dry run reports what would be built."""

    sheets: list[SheetReport]

    def count(self, outcome: Outcome) -> int:
        return sum(sheet.outcome == outcome for sheet in self.sheets)

    def counts(self) -> dict[str, int]:
        return {outcome: self.count(outcome) for outcome in get_args(Outcome)}

    def to_data(self) -> Data:
        return {**self.counts(), "sheets": [vars(sheet) for sheet in self.sheets]}


def build_sheets(
    snapshot: Snapshot | Callable[[], Snapshot],
    out: str | PathLike[str] = "sheets",
    part_numbers: Sequence[str] = (),
    *,
    formats: Sequence[str] = FORMATS,
    language: str = Language.BOTH,
    model: str = Model.BROADBAND,
    templates: str | PathLike[str] | None = None,
    jobs: int = 0,
    force: bool = False,
    dry_run: bool = False,
    progress: Progress = lambda done, total, name: None,
    on_wait: Callable[[], None] = lambda: None,
) -> BuildReport:
    """Make the sheets that are out of date, and the index. `snapshot` is the whole catalogue.

    Give a function that reads it, such as `catalogue.snapshot`, where it may change while this
    build waits for another.
    `jobs` is the number of processes to spawn; with 0 the work is done in this one.
    `on_wait` is called if another build holds the folder.
    """
    if not formats or set(formats) - set(FORMATS):
        raise CablespecError(f"no format {quoted(','.join(formats))}; use pdf, html or pdf,html")
    folder = Path(out)
    source = snapshot

    def prepare() -> tuple[Snapshot, list[Cable], Style]:
        reading = source() if callable(source) else source
        own_templates = Path(templates) if templates else None
        style = load_style(reading.company, own_templates, language, model)
        return reading, reading.select(part_numbers), style

    if not folder.exists():
        # A mistake must not leave an empty folder behind.
        prepare()
    with _holding(folder, on_wait, dry_run=dry_run):
        snapshot, cables, style = prepare()
        stems = file_stems(cable.part_number for cable in snapshot.cables.values())
        manifest = Manifest(folder, for_starter=snapshot.is_starter, catalogue=snapshot.identity)
        if not force:
            _refuse_anothers_folder(manifest, snapshot)
        manifest.adopt()
        data = data_depends(snapshot)
        planned = plan_sheets(cables, data, stems, formats, style, manifest, force=force)
        reports = {sheet.cable.key: _report(sheet, manifest) for sheet in planned}
        others = [] if part_numbers else _remove_gone(manifest, set(stems.values()), dry_run)
        if not dry_run:
            try:
                due = [sheet for sheet in planned if sheet.due]
                _build(due, reports, snapshot, style, manifest, jobs, progress)
                others += _write_index(style, manifest, stems, data, force=force)
            finally:
                # The lines added on the way already hold it all.
                with suppress(CablespecError):
                    manifest.compact()
    return BuildReport([*reports.values(), *others])


def _refuse_anothers_folder(manifest: Manifest, snapshot: Snapshot) -> None:
    entries = [it for it in manifest.entries.values() if not it.of_starter]
    if entries and snapshot.is_starter:
        raise CablespecError(
            f"{manifest.folder} holds the sheets of a catalogue, which the starter examples would "
            "replace; name that catalogue with --db, choose another --out, or use --force"
        )
    # The names also tell apart two catalogues that began as copies, and those of 0.1.0's folders.
    known = snapshot.cables.keys() | snapshot.former_keys
    for entry in entries:
        is_unknown = entry.file != INDEX_NAME and fold(entry.part_number) not in known
        if is_unknown or entry.catalogue not in ("", snapshot.identity):
            raise CablespecError(
                f"{manifest.folder} holds the sheets of another catalogue, such as {entry.file}, "
                "which this build would remove or replace; name that catalogue with --db, "
                "choose another --out, or use --force"
            )


@contextmanager
def _holding(folder: Path, on_wait: Callable[[], None], *, dry_run: bool) -> Iterator[None]:
    """One build at a time. The system lifts the lock of a process that dies."""
    if dry_run:
        yield
        return
    lock = FileLock(folder / f"{MANIFEST_NAME}.lock")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        try:
            lock.acquire(timeout=0)
        except Timeout:
            on_wait()
            lock.acquire()
    except OSError as error:
        raise file_error(folder, "write", error) from None
    try:
        for leftover in folder.glob(f"{TEMPORARY_PREFIX}*"):
            with suppress(OSError):
                leftover.unlink()
        yield
    finally:
        lock.release()


def _report(sheet: PlannedSheet, manifest: Manifest) -> SheetReport:
    names = [file.name for file in sheet.files.values()]
    reasons = list(dict.fromkeys(it for file in sheet.files.values() for it in file.reasons))
    warnings = [] if reasons else list(manifest.entries[names[0]].warnings)
    warnings += (
        f"{it} is out of date; build that format too" for it in sheet.stale_in_other_formats
    )
    outcome: Outcome = "built" if reasons else "unchanged"
    return SheetReport(sheet.cable.part_number, outcome, names, reasons, warnings=warnings)


def _remove_gone(manifest: Manifest, stems: set[str], dry_run: bool) -> list[SheetReport]:
    """A file that differs from what a build wrote is someone's work now, and stays."""
    reports: dict[str, SheetReport] = {}
    for name, entry in list(manifest.entries.items()):
        if name == INDEX_NAME or name.rpartition(".")[0] in stems:
            continue
        part, path = entry.part_number, manifest.folder / name
        report = reports.setdefault(part, SheetReport(part, "removed", [], ["cable is gone"]))
        try:
            if manifest.is_intact(name):
                report.files.append(name)
                if not dry_run:
                    path.unlink()
            elif path.exists():
                report.warnings.append(f"{path} was altered after it was built, and is left")
            manifest.forget(name)
        except OSError as error:
            report.outcome = "failed"
            report.errors.append(str(file_error(path, "remove", error)))
    return list(reports.values())


def _build(
    due: list[PlannedSheet],
    reports: dict[str, SheetReport],
    snapshot: Snapshot,
    style: Style,
    manifest: Manifest,
    jobs: int,
    progress: Progress,
) -> None:
    if not due:
        return
    from cablespec.sheets.workers import Task, render_all

    tasks, sheets = [], []
    for sheet in due:
        try:
            tasks.append(Task(snapshot.construction(sheet.cable), sheet.changed_on, sheet.due))
            sheets.append(sheet)
        except CablespecError as error:
            _store(sheet, Rendered(errors={"": str(error)}), reports[sheet.cable.key], manifest)
    progress(0, len(tasks), "")
    with closing(render_all(tasks, style, jobs)) as results:
        for done, (index, rendered) in enumerate(results, 1):
            sheet = sheets[index]
            _store(sheet, rendered, reports[sheet.cable.key], manifest)
            progress(done, len(tasks), sheet.cable.part_number)


def _store(
    sheet: PlannedSheet, rendered: Rendered, report: SheetReport, manifest: Manifest
) -> None:
    report.warnings += rendered.warnings
    report.errors += dict.fromkeys(rendered.errors.values())
    for kind, content in rendered.files.items():
        _put(sheet.files[kind], content, rendered, report, manifest)
    if report.errors:
        report.outcome = "failed"


def _put(
    file: PlannedFile, content: bytes, rendered: Rendered, report: SheetReport, manifest: Manifest
) -> None:
    sha256 = hashlib.sha256(content).hexdigest()
    entry = Entry(
        file.name, report.part_number, sha256, file.depends, rendered.warnings, rendered.index_row
    )
    try:
        if kept := manifest.write(entry, content):
            report.warnings.append(
                f"the old {file.name} is not as a build wrote it, so is kept as {kept}"
            )
    except CablespecError as error:
        report.errors.append(str(error))


def _write_index(
    style: Style,
    manifest: Manifest,
    stems: dict[str, str],
    data: dict[str, dict[str, str]],
    *,
    force: bool,
) -> list[SheetReport]:
    """The index lists the sheets that the folder holds. It is reported only if there is trouble."""
    listed = []
    present = {path.name for path in manifest.folder.iterdir()} & manifest.entries.keys()
    for part_number, stem in stems.items():
        names = {kind: f"{stem}.{kind}" for kind in FORMATS if f"{stem}.{kind}" in present}
        held = {kind: manifest.entries[name] for kind, name in names.items()}
        # Where one format has fallen behind, only the other is linked.
        linked = {kind: it for kind, it in held.items() if it.rests_on(data[part_number])} or held
        rows = [
            it.index_row for it in linked.values() if it.rests_on({"version": product_version()})
        ]
        if rows:
            listed.append((rows[0], {kind: it.file for kind, it in linked.items()}))
    depends = style_depends(style, "index") | {"sheets": digest(listed)}
    file = plan_file(INDEX_NAME, depends, manifest, force=force)
    if not file.reasons:
        return []
    from cablespec.sheets.html import Templates
    from cablespec.sheets.index_page import render_index

    report = SheetReport(INDEX_NAME, "unchanged", [INDEX_NAME], file.reasons)
    try:
        _put(file, render_index(listed, Templates(style)), Rendered(), report, manifest)
    except CablespecError as error:
        report.errors.append(str(error))
    if report.errors:
        report.outcome = "failed"
    return [report] if report.errors or report.warnings else []
