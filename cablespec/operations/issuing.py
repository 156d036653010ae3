"""Issuing specifications to customers, and knowing whose copy is out of date."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Annotated

from cablespec.engineering.check import calculate_for_check, check, sheet_warnings
from cablespec.engineering.content import sheet_content
from cablespec.engineering.results import Results
from cablespec.model.actions import Action
from cablespec.model.changes import FieldChange, differences
from cablespec.model.construction import Construction
from cablespec.model.fields import BlankAsNone, Data, Line, Paragraph, Record
from cablespec.model.issued import Content, IssuedDocument
from cablespec.model.snapshot import Snapshot
from cablespec.model.validation import validated
from cablespec.operations.numbering import DIGITS, LastNumber, last_in_folder
from cablespec.physics.choices import Model
from cablespec.sheets.options import Language
from cablespec.sheets.specification import render_specification
from cablespec.sheets.style import load_style
from cablespec.sheets.views.sheet import document_number
from cablespec.store.catalogue import Catalogue
from cablespec.support.files import require_writable, safe_stem, write_new
from cablespec.support.messages import Message, about, msg, on_lines
from cablespec.support.problems import CablespecError
from cablespec.support.text import fold

_DRAFT = msg("it is a draft")


class _Request(Record):
    customer: Line
    note: Annotated[Paragraph | None, BlankAsNone] = None


@dataclass(frozen=True)
class Issued:
    document: IssuedDocument
    pdf: bytes
    warnings: list[Message]
    path: Path | None = None


@dataclass(frozen=True)
class RegisterEntry:
    """`superseded` means that the customer has since been sent a later revision."""

    document: IssuedDocument
    outdated: bool
    superseded: bool

    def to_data(self) -> Data:
        data = {key: value for key, value in vars(self.document).items() if key != "content"}
        flags = {"outdated": self.outdated, "superseded": self.superseded}
        return data | {"date": self.document.date.isoformat()} | flags


@dataclass(frozen=True)
class Difference:
    """What has changed since a cable's last issued document.

    `model_changed` says that figures have moved, and that cablespec calculates them differently.
    """

    document: IssuedDocument
    outdated: bool
    inputs: list[FieldChange]
    figures: list[FieldChange]
    model_changed: bool = False

    @property
    def cause(self) -> Message | None:
        if not self.model_changed:
            return None
        if self.inputs:
            return msg(
                "cablespec's loss model has changed too, which may move the figures as well."
            )
        return msg(
            "The cause is cablespec's new loss model; the cable and its materials are the same."
        )


def issue_specification(
    catalogue: Catalogue,
    part_number: str,
    customer: str,
    *,
    note: str | None = None,
    force: bool = False,
    language: str = Language.BOTH,
    model: str = Model.BROADBAND,
    templates: str | PathLike[str] | None = None,
    engine: str | None = None,
    out: str | PathLike[str] | None = None,
) -> Issued:
    """Number, render and record a specification, and with `out` write it into that folder.

    The first three happen under the catalogue's write lock, so two issues never share a number
    and a failed render uses none up.
    """
    request = validated(_Request, {"customer": customer, "note": note})
    # The sheet adds 御中 itself.
    customer = request.customer.removesuffix("御中").strip() or request.customer
    folder = None if out is None else Path(out)
    if folder:
        require_writable(folder)
    with catalogue.change(Action("issue")) as transaction:
        snapshot = transaction.snapshot([part_number])
        construction = snapshot.construction(part_number)
        name = construction.cable.part_number
        style = load_style(
            snapshot.company, Path(templates) if templates else None, language, model, engine
        )
        results = calculate_for_check(construction, style.model)
        objections = _objections(construction, results)
        if objections and not force:
            lines = [about(name, objection) for objection in objections]
            raise CablespecError(on_lines(*lines, msg("Not issued; mend that, or use --force.")))
        content = sheet_content(construction, results)
        earlier = _of_cable(transaction.issued_documents(name), name)
        revision = max((it.revision for it in earlier), default=0)
        if not (earlier and earlier[-1].content.prints_as(content)):
            revision += 1
        prefix = document_number(snapshot.company, "SP", "")
        last_number = LastNumber(catalogue.path, transaction.identity)
        used = max(last_number.read(), last_in_folder(folder, prefix) if folder else 0)
        number = max(transaction.next_document_id(), used + 1)
        document = IssuedDocument(
            id=number,
            document_number=f"{prefix}{number:0{DIGITS}d}",
            part_number=name,
            revision=revision,
            customer=customer,
            date=date.today(),
            note=request.note,
            language=style.language.value,
            model=style.model.value,
            forced=bool(objections),
            content=content,
            current_part_number=name,
        )
        pdf = render_specification(construction, results, document, earlier, style)
        transaction.add_document(document, pdf)
        last_number.write(number)
    warnings = [
        *(it for it in objections if it == _DRAFT),
        *sheet_warnings(construction, results),
    ]
    path = _write(document, pdf, folder) if folder else None
    return Issued(document, pdf, [about(name, warning) for warning in warnings], path)


def _write(document: IssuedDocument, pdf: bytes, folder: Path) -> Path:
    name = f"{safe_stem(document.document_number)}_{safe_stem(document.part_number)}"
    path = folder / f"{name}_rev{document.revision}.pdf"
    try:
        write_new(path, pdf)
    except CablespecError as error:
        cure = msg("`cablespec reprint {id} --out FILE` writes it", id=document.id)
        raise CablespecError(
            msg("{error}. The document is issued: {cure}.", error=error, cure=cure)
        ) from None
    return path


def _of_cable(documents: list[IssuedDocument], part_number: str) -> list[IssuedDocument]:
    """Without those of another cable that had this number before it was renamed."""
    return [it for it in documents if fold(it.current_part_number or "") == fold(part_number)]


def _objections(construction: Construction, results: Results) -> list[Message]:
    draft = [_DRAFT] if construction.cable.status == "draft" else []
    return draft + [it.message for it in check(construction, results) if it.verdict == "miss"]


def _content_today(snapshot: Snapshot, part_number: str, model: str) -> Content:
    construction = snapshot.construction(part_number)
    return sheet_content(construction, calculate_for_check(construction, Model(model)))


def list_issued(
    catalogue: Catalogue,
    part_number: str | None = None,
    *,
    customer: str | None = None,
    outdated_only: bool = False,
) -> list[RegisterEntry]:
    """The register, oldest first. The document of a cable that is gone counts as outdated."""
    documents = catalogue.issued_documents(part_number)
    if part_number is not None and not documents:
        catalogue.snapshot([part_number])
    documents = [it for it in documents if fold(customer or "") in fold(it.customer)]
    wanted = {(it.current_part_number, it.model) for it in documents if it.current_part_number}
    snapshot = catalogue.snapshot([part for part, _ in wanted])
    today: dict[tuple[str | None, str], Content] = {}
    for part, model in wanted:
        # A cable that can no longer be printed is certainly not what was issued.
        with suppress(CablespecError):
            today[part, model] = _content_today(snapshot, part, model)
    latest = {_holding(it): it.revision for it in documents}
    entries = []
    for document in documents:
        content = today.get((document.current_part_number, document.model))
        outdated = content is None or not content.prints_as(document.content)
        if outdated or not outdated_only:
            superseded = latest[_holding(document)] > document.revision
            entries.append(RegisterEntry(document, outdated, superseded))
    return entries


def _holding(document: IssuedDocument) -> tuple[str, str]:
    return fold(document.current_part_number or document.part_number), fold(document.customer)


def diff_since_issue(catalogue: Catalogue, part_number: str) -> Difference:
    documents = catalogue.issued_documents(part_number)
    documents = _of_cable(documents, part_number) or documents
    name = documents[-1].current_part_number if documents else part_number
    if name is None:
        raise CablespecError(
            msg(
                "{part_number} has been removed since it was issued; `cablespec history "
                "{part_number}` shows when",
                part_number=part_number,
            )
        )
    snapshot = catalogue.snapshot([name])
    if not documents:
        raise CablespecError(
            msg(
                "{part_number} has not been issued yet, so there is nothing to compare",
                part_number=part_number,
            )
        )
    then, now = documents[-1].content, _content_today(snapshot, name, documents[-1].model)
    # A material that was swapped shows as one change of the cable, not as all its properties.
    kept = {key.rpartition(".")[0] for key in then.materials}
    kept &= {key.rpartition(".")[0] for key in now.materials}
    properties = differences(then.materials, now.materials)
    inputs = differences(then.inputs, now.inputs)
    inputs += [it for it in properties if it.field.rpartition(".")[0] in kept]
    figures = differences(then.figures, now.figures)
    model_changed = bool(figures) and then.loss_model != now.loss_model
    return Difference(documents[-1], not now.prints_as(then), inputs, figures, model_changed)
