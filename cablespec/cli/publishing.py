"""build and book."""

from collections import defaultdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cablespec.cli import access, output
from cablespec.cli.options import AsJson, DryRun, LanguageChoice, ModelChoice, Parts, Templates
from cablespec.cli.progress import showing_progress
from cablespec.physics.choices import Model
from cablespec.sheets.options import FORMATS, Language, available_cores
from cablespec.support.text import counted

if TYPE_CHECKING:
    from cablespec.sheets.batch.build import BuildReport

app = typer.Typer()


@app.command()
def build(
    context: typer.Context,
    parts: Parts = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder of sheets.")] = Path(
        "sheets"
    ),
    formats: Annotated[str, typer.Option("--format", help="pdf, html or both.")] = "pdf,html",
    language: LanguageChoice = Language.BOTH,
    model: ModelChoice = Model.BROADBAND,
    templates: Templates = None,
    jobs: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, max=256, help="Processes; one a core if unset."),
    ] = None,
    force: Annotated[
        bool, typer.Option("--force", help="Rebuild unchanged sheets, and another catalogue's.")
    ] = False,
    dry_run: DryRun = False,
    as_json: AsJson = False,
) -> None:
    """Bring a folder of datasheets and its index.html up to date.

    Example: cablespec build 5D-2V --lang en --format pdf
    """
    from cablespec.operations.publishing import build_sheets

    chosen = {name.strip().lower() for name in formats.split(",")}
    if chosen - set(FORMATS):
        raise typer.BadParameter("use pdf, html or pdf,html", param_hint="--format")
    read_snapshot = access.snapshot_reader(context)
    with showing_progress("Sheets") as progress:
        report = build_sheets(
            read_snapshot,
            out,
            parts or (),
            formats=[name for name in FORMATS if name in chosen],
            language=language,
            model=model,
            templates=templates,
            jobs=jobs or available_cores(),
            force=force,
            dry_run=dry_run,
            progress=progress,
            on_wait=lambda: output.tell(f"Waiting for another build into {out} to end..."),
        )
    _tell_troubles(report)
    if as_json:
        output.show_json({"out": str(out), "dry_run": dry_run} | report.to_data())
    else:
        _show_summary(report, out, dry_run)
    if report.count("failed"):
        raise typer.Exit(1)


def _tell_troubles(report: "BuildReport") -> None:
    """A cause that many sheets share, such as a missing Pango, is said once."""
    failed: dict[str, list[str]] = defaultdict(list)
    for sheet in report.sheets:
        output.warn(sheet.warnings, sheet.part_number)
        for error in sheet.errors:
            failed[error].append(sheet.part_number)
    for error, parts in failed.items():
        more = f" and {len(parts) - 10} more" if len(parts) > 10 else ""
        output.tell(f"Failed: {', '.join(parts[:10])}{more}: {error}")


def _show_summary(report: "BuildReport", out: Path, dry_run: bool) -> None:
    verbs = {"built": "build", "removed": "remove"}
    for sheet in report.sheets:
        if dry_run and sheet.outcome in verbs:
            output.show(
                f"would {verbs[sheet.outcome]} {sheet.part_number}: {', '.join(sheet.reasons)}"
            )
    counts = ", ".join(f"{count} {outcome}" for outcome, count in report.counts().items())
    output.show(f"{'Dry run for' if dry_run else 'Sheets in'} {out}: {counts}.")


@app.command()
def book(
    context: typer.Context,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The PDF to write.")],
    parts: Parts = None,
    family: Annotated[str | None, typer.Option(metavar="NAME", help="Only this family.")] = None,
    appendix_only: Annotated[
        bool, typer.Option("--appendix-only", help="Only the technical appendix.")
    ] = False,
    language: LanguageChoice = Language.BOTH,
    model: ModelChoice = Model.BROADBAND,
    templates: Templates = None,
    as_json: AsJson = False,
) -> None:
    """Make the catalogue, or a selection, as one PDF. Drafts stay out.

    Example: cablespec book --out catalogue.pdf
    """
    from cablespec.sheets.book import make_book
    from cablespec.support.files import require_suffix
    from cablespec.support.sealing import write_sealed

    require_suffix(out, ".pdf")
    snapshot = access.read_snapshot(context)
    with showing_progress("Book") as progress:
        made = make_book(
            snapshot,
            parts or (),
            family=family,
            appendix_only=appendix_only,
            language=language,
            model=model,
            templates=templates,
            progress=progress,
        )
    output.warn([*made.warnings, *write_sealed(out, made.pdf)])
    if as_json:
        output.show_json({"path": str(out), "pages": made.pages, "cables": made.part_numbers})
    else:
        cables = counted(len(made.part_numbers), "cable")
        output.show(f"Wrote {out}: {counted(made.pages, 'page')}, {cables}.")
