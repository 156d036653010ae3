"""issue, issued, reprint and diff."""

from pathlib import Path
from typing import Annotated

import typer

from cablespec.cli import access, output
from cablespec.cli.options import AsJson, EngineChoice, LanguageChoice, ModelChoice, Part, Templates
from cablespec.cli.usage import Commands
from cablespec.physics.choices import Model
from cablespec.sheets.options import Language
from cablespec.support.messages import joined, msg

app = Commands()


@app.command()
def issue(
    context: typer.Context,
    part: Part,
    customer: Annotated[str, typer.Option(metavar="NAME", help="The addressee.")],
    note: Annotated[str | None, typer.Option(help="For this customer's revision history.")] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the PDF goes.")] = Path("issued"),
    force: Annotated[
        bool, typer.Option("--force", help="Even a draft, or one that fails check.")
    ] = False,
    language: LanguageChoice = Language.BOTH,
    model: ModelChoice = Model.BROADBAND,
    templates: Templates = None,
    engine: EngineChoice = None,
    as_json: AsJson = False,
) -> None:
    """Issue a customer's specification, and keep it in the register.

    Example: cablespec issue 5D-2V --customer NAME --note "Jacket colour changed"
    """
    from cablespec.operations.issuing import RegisterEntry, issue_specification

    catalogue = access.open_catalogue(context)
    made = issue_specification(
        catalogue,
        part,
        customer,
        note=note,
        force=force,
        language=language,
        model=model,
        templates=templates,
        engine=engine,
        out=out,
    )
    document, path = made.document, made.path
    output.warn(made.warnings)
    if as_json:
        entry = RegisterEntry(document, outdated=False, superseded=False)
        output.show_json(entry.to_data() | {"path": str(path)})
    else:
        output.show(
            msg(
                "Issued {number} (id {id}): {part} revision {revision} to {customer}, in {path}",
                number=document.document_number,
                id=document.id,
                part=document.part_number,
                revision=document.revision,
                customer=document.customer,
                path=path,
            )
        )


@app.command()
def issued(
    context: typer.Context,
    part: Annotated[str | None, typer.Argument(metavar="[PART]", help="A part number.")] = None,
    customer: Annotated[str | None, typer.Option(metavar="TEXT", help="Part of a name.")] = None,
    outdated: Annotated[
        bool, typer.Option("--outdated", help="Only those whose content has changed since.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """List the issued specifications.

    Example: cablespec issued --outdated
    """
    from cablespec.operations.issuing import list_issued

    entries = []
    if not access.uses_starter(context):
        catalogue = access.open_catalogue(context)
        entries = list_issued(catalogue, part, customer=customer, outdated_only=outdated)
    if as_json:
        output.show_json([entry.to_data() for entry in entries])
        return
    rows = (
        [
            str(it.document.id),
            it.document.document_number,
            it.document.part_number,
            str(it.document.revision),
            it.document.date.isoformat(),
            joined(
                [
                    msg("outdated") if it.outdated else msg("current"),
                    *[msg("superseded")] * it.superseded,
                ]
            ),
            it.document.customer,
        ]
        for it in entries
    )
    output.show_table(
        [
            "Id",
            msg("Number"),
            msg("Part number"),
            msg("Rev."),
            msg("Date"),
            msg("State"),
            msg("Customer"),
        ],
        rows,
        ">  >",
    )


@app.command()
def reprint(
    context: typer.Context,
    reference: Annotated[str, typer.Argument(metavar="ID", help="An id or a document number.")],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The PDF to write.")],
    repair: Annotated[
        bool, typer.Option("--repair", help="Mend the fonts of a document made by 0.1.0.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Write an issued specification again, byte for byte.

    Example: cablespec reprint 1 --out copy.pdf
    """
    from cablespec.operations.reprinting import reprint_document

    output.warn(reprint_document(access.open_catalogue(context), reference, out, repair=repair))
    output.show_json({"path": str(out)}) if as_json else output.show(msg("Wrote {path}.", path=out))


@app.command()
def diff(context: typer.Context, part: Part, as_json: AsJson = False) -> None:
    """Show what has changed since a cable was last issued.

    Example: cablespec diff 5D-2V
    """
    from cablespec.operations.issuing import diff_since_issue

    found = diff_since_issue(access.open_catalogue(context), part)
    document, groups = found.document, {"inputs": found.inputs, "figures": found.figures}
    if as_json:
        last = {key: getattr(document, key) for key in ("id", "part_number", "revision")}
        changes = {name: [vars(it) for it in group] for name, group in groups.items()}
        flags = {"outdated": found.outdated, "model_changed": found.model_changed}
        output.show_json(last | flags | changes)
        return
    since = msg(
        "revision {revision} ({number}, {date})",
        revision=document.revision,
        number=document.document_number,
        date=document.date,
    )
    if found.outdated:
        output.show(
            msg("{part} has changed since {since}.", part=document.part_number, since=since)
        )
    else:
        output.show(
            msg("{part} prints the same since {since}.", part=document.part_number, since=since)
        )
    if found.cause:
        output.show(found.cause)
    for title, group in ((msg("Inputs:"), found.inputs), (msg("Figures:"), found.figures)):
        if group:
            output.show(title)
            output.show_fields(group)
