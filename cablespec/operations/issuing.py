"""Issuing a 製品仕様書 to a customer, and the steps that it shares with a contract."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator

from cablespec.engineering.check import calculate_for_check, check, sheet_warnings
from cablespec.engineering.content import sheet_content
from cablespec.engineering.results import Results
from cablespec.model.actions import Action
from cablespec.model.construction import Construction
from cablespec.model.fields import BlankAsNone, Line, Paragraph, Record
from cablespec.model.issued import IssuedDocument
from cablespec.model.validation import validated
from cablespec.operations.numbering import Numbering
from cablespec.operations.proofreading import proofread
from cablespec.physics.choices import Model
from cablespec.sheets.options import Language
from cablespec.sheets.specification import render_specification
from cablespec.sheets.style import load_style
from cablespec.store.catalogue import Catalogue
from cablespec.support.files import require_writable, safe_stem, write_new, write_whole
from cablespec.support.messages import Message, about, msg, on_lines
from cablespec.support.problems import CablespecError
from cablespec.support.text import fold

_DRAFT = msg("it is a draft")


class Request(Record):
    # The document adds 御中 itself.
    customer: Annotated[Line, AfterValidator(lambda it: it.removesuffix("御中").strip() or it)]
    note: Annotated[Paragraph | None, BlankAsNone] = None


@dataclass(frozen=True)
class Issued:
    """A preview has the id 0. `is_new` is false of it, and of a contract that had not changed."""

    document: IssuedDocument
    pdf: bytes
    warnings: list[Message]
    path: Path | None = None
    is_new: bool = True


def issue_specification(
    catalogue: Catalogue,
    part_number: str,
    customer: str,
    *,
    note: str | None = None,
    force: bool = False,
    preview: bool = False,
    language: str = Language.BOTH,
    model: str = Model.BROADBAND,
    templates: str | PathLike[str] | None = None,
    engine: str | None = None,
    out: str | PathLike[str] | None = None,
) -> Issued:
    """Number, render and record a specification, and with `out` write it into that folder.

    The first three happen under the catalogue's write lock, so two issues never share a number
    and a failed render uses none up. A `preview` is only rendered.
    """
    request = validated(Request, {"customer": customer, "note": note})
    folder = writable_folder(out)
    with catalogue.change(Action("issue"), dry_run=preview) as transaction:
        snapshot = transaction.snapshot([part_number])
        construction = snapshot.construction(part_number)
        name = construction.cable.part_number
        style = load_style(
            snapshot.company, Path(templates) if templates else None, language, model, engine
        )
        results = calculate_for_check(construction, style.model)
        objections = objections_to([(construction, results)], overruled=force or preview)
        content = sheet_content(construction, results)
        # Not those of another cable that had this number before it was renamed.
        earlier = [
            it
            for it in transaction.issued_documents(name)
            if it.kind == "specification" and it.part_keys == {fold(name)}
        ]
        revision = max((it.revision for it in earlier), default=0)
        if not (earlier and earlier[-1].content.prints_as(content)):
            revision += 1
        numbering = Numbering(catalogue, transaction, snapshot.company, folder)
        serial, number = (0, "") if preview else numbering.next()
        document = IssuedDocument(
            id=serial,
            document_number=number,
            part_number=name,
            revision=revision,
            customer=request.customer,
            date=date.today(),
            note=request.note,
            language=style.language.value,
            model=style.model.value,
            forced=bool(objections),
            content=content,
            current_part_number=name,
            parts=((name, name),),
        )
        pdf = render_specification(construction, results, document, earlier, style, preview=preview)
        if not preview:
            numbering.record(document, pdf)
    remarks = [*sheet_warnings(construction, results), *proofread(construction, snapshot.materials)]
    warnings = [about(name, it) for it in remarks]
    path = write_document(document, pdf, folder)
    return Issued(document, pdf, list(dict.fromkeys(objections + warnings)), path, not preview)


def writable_folder(out: str | PathLike[str] | None) -> Path | None:
    """Found out before a number is used."""
    if out is not None:
        require_writable(Path(out))
    return None if out is None else Path(out)


def objections_to(
    cables: Sequence[tuple[Construction, Results]], *, overruled: bool
) -> list[Message]:
    """A draft, and each limit that is missed, stop the issue unless they are overruled."""
    found = []
    for construction, results in cables:
        own = [_DRAFT] if construction.cable.status == "draft" else []
        own += (it.message for it in check(construction, results) if it.verdict == "miss")
        found += [about(construction.cable.part_number, it) for it in own]
    if found and not overruled:
        raise CablespecError(on_lines(*found, msg("Not issued; mend that, or use --force.")))
    return found


def document_file_name(document: IssuedDocument) -> str:
    parts = safe_stem("+".join(issued for issued, _ in document.parts))
    if not document.id:
        return f"PREVIEW_{parts}.pdf"
    return f"{safe_stem(document.document_number)}_{parts}_rev{document.revision}.pdf"


def write_document(document: IssuedDocument, pdf: bytes, folder: Path | None) -> Path | None:
    if folder is None:
        return None
    path = folder / document_file_name(document)
    if not document.id:
        write_whole(path, pdf)
        return path
    try:
        write_new(path, pdf)
    except CablespecError as error:
        cure = msg("`cablespec reprint {id} --out FILE` writes it", id=document.id)
        raise CablespecError(
            msg("{error}. The document is issued: {cure}.", error=error, cure=cure)
        ) from None
    return path
