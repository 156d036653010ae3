"""issue and deliver."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from cablespec.cli import access, output
from cablespec.cli.options import AsJson, EngineChoice, ModelChoice, Templates
from cablespec.cli.usage import Commands, WrongUsageError, wrong_value
from cablespec.physics.choices import Model
from cablespec.sheets.options import Language
from cablespec.support.messages import Message, msg, pattern
from cablespec.support.problems import quoted

if TYPE_CHECKING:
    from cablespec.operations.documents.issuing import Issued
    from cablespec.store.catalogue import Catalogue

app = Commands()

DocumentLanguage = Annotated[
    Language | None,
    typer.Option("--lang", help="Else the specification's or the customer's, or both."),
]
Preview = Annotated[
    bool, typer.Option("--preview", help="Only a draft: no number is used, nothing recorded.")
]
Strict = Annotated[
    bool, typer.Option("--strict", help="Issue nothing if the check before issue finds anything.")
]
Folder = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Where the PDF goes; else issued or preview.")
]


@app.command()
def issue(
    context: typer.Context,
    parts: Annotated[
        list[str],
        typer.Argument(metavar="PART...", help="A part number; a contract takes several."),
    ],
    customer: Annotated[str | None, typer.Option(metavar="NAME", help="The addressee.")] = None,
    note: Annotated[str | None, typer.Option(help="For this customer's revision history.")] = None,
    contract: Annotated[
        bool, typer.Option("--contract", help="A delivery specification, for both sides to sign.")
    ] = False,
    standard: Annotated[
        bool, typer.Option("--standard", help="With --contract: no customer, to deliver to many.")
    ] = False,
    revise: Annotated[
        str | None,
        typer.Option(metavar="NUMBER", help="With --contract: its next revision, with any parts."),
    ] = None,
    number: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Of a contract from before cablespec.")
    ] = None,
    revision: Annotated[
        str | None,
        typer.Option(metavar="N", help="The number or letter with which it carries on."),
    ] = None,
    established: Annotated[
        str | None, typer.Option(metavar="DATE", help="When it was first established.")
    ] = None,
    title: Annotated[
        str | None, typer.Option(metavar="TEXT", help="On the cover; later revisions keep it.")
    ] = None,
    preview: Preview = False,
    out: Folder = None,
    force: Annotated[
        bool, typer.Option("--force", help="Even a draft, or one that fails check.")
    ] = False,
    strict: Strict = False,
    language: DocumentLanguage = None,
    model: ModelChoice = Model.BROADBAND,
    templates: Templates = None,
    engine: EngineChoice = None,
    as_json: AsJson = False,
) -> None:
    """Issue a customer's specification, and keep it in the register.

    Example: cablespec issue 5D-2V --contract --customer NAME --strict
    """
    from cablespec.model.validation import validated
    from cablespec.operations.documents.issuing import Consent, issue_document
    from cablespec.operations.documents.kinds import KINDS
    from cablespec.operations.documents.request import Printing, Request

    carried_on = {"number": number, "revision": revision, "established": established}
    typed = {"customer": customer, "note": note, "revise": revise, "title": title} | carried_on
    _require_usage(parts, typed, contract=contract, standard=standard)
    kind = KINDS["standard" if standard else "contract" if contract else "specification"]
    catalogue = access.open_catalogue(context)
    request = validated(Request, typed)
    printing = Printing(language, model, templates, engine, preview, _folder(out, preview))
    with _refusal_shown(as_json=as_json and strict):
        made = issue_document(catalogue, kind, parts, request, printing, Consent(force, strict))
    report_issued(catalogue, made, as_json)


@contextmanager
def _refusal_shown(*, as_json: bool) -> Iterator[None]:
    from cablespec.operations.documents.issuing import NotIssuedError

    try:
        yield
    except NotIssuedError as refusal:
        if as_json:
            findings = [finding.to_data() for finding in refusal.findings]
            output.show_json({"recorded": False, "findings": findings})
        raise


def _require_usage(
    parts: list[str], typed: dict[str, str | None], *, contract: bool, standard: bool
) -> None:
    from cablespec.model.revisions import read_revision

    given = {name for name, text in typed.items() if text is not None}
    if not contract and (standard or given & {"revise", "established", "title"}):
        raise WrongUsageError(
            msg("--standard, --revise, --established and --title are for contracts; add --contract")
        )
    if standard and "customer" in given:
        raise WrongUsageError(
            msg("--standard takes no --customer; issue it, then send it with `cablespec deliver`")
        )
    if not (standard or given & {"customer", "revise"}):
        raise WrongUsageError(msg("{name} is missing; add it", name="--customer"))
    if not contract and (len(parts) > 1 or typed["number"] or typed["revision"]):
        raise WrongUsageError(
            msg("several parts, --number and --revision are for contracts; add --contract")
        )
    # An empty variable in a script would otherwise start a new specification.
    if "revise" in given and not (typed["revise"] or "").strip():
        raise WrongUsageError(msg("{name} needs a value; add one after it", name="--revise"))
    if "revision" in given:
        try:
            read_revision(typed["revision"])
        except ValueError as error:
            fault = pattern("{} {}", quoted(typed["revision"]), error.args[0])
            raise wrong_value("--revision", fault) from None


def _folder(out: Path | None, preview: bool) -> Path:
    return out or Path("preview" if preview else "issued")


def report_issued(catalogue: "Catalogue", made: "Issued", as_json: bool) -> None:
    from cablespec.operations.documents.register import entry_of

    output.warn(made.warnings)
    if as_json:
        findings = [finding.to_data() for finding in made.findings]
        outcome = {
            "path": made.path and str(made.path),
            "recorded": made.is_new,
            "findings": findings,
        }
        output.show_json(entry_of(catalogue, made.document).to_data() | outcome)
    else:
        output.show(_outcome(made))


def _outcome(made: "Issued") -> Message:
    document = made.document
    if made.notice and document.is_preview:
        return made.notice
    if document.is_preview:
        return msg("Wrote the preview {path}; nothing was recorded.", path=made.path)
    facts: dict[str, Any] = {
        "number": document.document_number,
        "id": document.id,
        "part": document.part_number,
        "revision": document.revision_worded,
        "path": made.path,
    }
    if not document.customer:
        if made.is_new:
            return msg("Issued {number} (id {id}): {part} {revision}, in {path}", **facts)
        return msg("Unchanged: {number} (id {id}), {part} {revision}, is in {path}", **facts)
    facts["customer"] = document.customer
    if made.is_new:
        return msg(
            "Issued {number} (id {id}): {part} {revision} to {customer}, in {path}",
            **facts,
        )
    return msg(
        "Unchanged: {number} (id {id}), {part} {revision} to {customer}, is in {path}",
        **facts,
    )


@app.command()
def deliver(
    context: typer.Context,
    number: Annotated[
        str, typer.Argument(metavar="NUMBER", help="Of a standard specification or a contract.")
    ],
    customer: Annotated[str, typer.Option(metavar="NAME", help="The addressee.")],
    preview: Preview = False,
    out: Folder = None,
    strict: Strict = False,
    language: DocumentLanguage = None,
    templates: Templates = None,
    engine: EngineChoice = None,
    as_json: AsJson = False,
) -> None:
    """Address a specification's current revision to a customer, and record it.

    Example: cablespec deliver SP-00001 --customer NAME
    """
    from cablespec.operations.documents.deliveries import deliver_specification

    catalogue = access.open_catalogue(context)
    with _refusal_shown(as_json=as_json and strict):
        made = deliver_specification(
            catalogue,
            number,
            customer,
            strict=strict,
            preview=preview,
            language=language,
            templates=templates,
            engine=engine,
            out=_folder(out, preview),
        )
    report_issued(catalogue, made, as_json)
