"""Issuing a 納入仕様書: one number for one customer and one set of parts, for good."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Annotated

from cablespec.engineering.check import calculate_for_check
from cablespec.engineering.promises import contract_content
from cablespec.model.actions import Action
from cablespec.model.cable import part_number_order
from cablespec.model.fields import BlankAsNone, Code, Count
from cablespec.model.issued import IssuedDocument
from cablespec.model.validation import validated
from cablespec.operations.issuing import (
    Issued,
    Request,
    objections_to,
    writable_folder,
    write_document,
)
from cablespec.operations.numbering import Numbering
from cablespec.operations.proofreading import example_texts, proofread
from cablespec.physics.choices import Model
from cablespec.sheets.contract import render_contract
from cablespec.sheets.options import Language
from cablespec.sheets.style import load_style
from cablespec.store.catalogue import Catalogue, Transaction
from cablespec.support import ceilings
from cablespec.support.messages import about, msg
from cablespec.support.problems import CablespecError
from cablespec.support.text import fold


class _Request(Request):
    number: Annotated[Code | None, BlankAsNone] = None
    revision: Count | None = None


def issue_contract(
    catalogue: Catalogue,
    part_numbers: Sequence[str],
    customer: str,
    *,
    note: str | None = None,
    number: str | None = None,
    revision: int | None = None,
    force: bool = False,
    preview: bool = False,
    language: str = Language.BOTH,
    model: str = Model.BROADBAND,
    templates: str | PathLike[str] | None = None,
    engine: str | None = None,
    out: str | PathLike[str] | None = None,
) -> Issued:
    """Issue the next revision, or give the last one again if it would print the same.

    `number` and `revision` carry on a document from before cablespec. `model` is only for
    checking the limits.
    """
    request = validated(
        _Request, {"customer": customer, "note": note, "number": number, "revision": revision}
    )
    names = [part_numbers] if isinstance(part_numbers, str) else part_numbers
    if not 1 <= len(set(map(fold, names))) <= ceilings.PARTS_SIDE_BY_SIDE:
        raise CablespecError(
            msg(
                "a contract holds 1 to {most} parts; issue more as another document",
                most=ceilings.PARTS_SIDE_BY_SIDE,
            )
        )
    folder = writable_folder(out)
    with catalogue.change(Action("issue"), dry_run=preview) as transaction:
        snapshot = transaction.snapshot(names)
        cables = sorted(snapshot.select(names), key=lambda it: part_number_order(it.part_number))
        constructions = list(map(snapshot.construction, cables))
        style = load_style(
            snapshot.company, Path(templates) if templates else None, language, model, engine
        )
        listed = ", ".join(it.part_number for it in cables)
        document = IssuedDocument(
            id=0,
            document_number="",
            part_number=listed,
            revision=1,
            customer=request.customer,
            date=date.today(),
            note=request.note,
            language=style.language.value,
            model=style.model.value,
            forced=False,
            content=contract_content(constructions, snapshot.company, style.language.value),
            current_part_number=listed,
            kind="contract",
            parts=tuple((it.part_number, it.part_number) for it in cables),
        )
        earlier = _earlier_revisions(transaction, document)
        number = _kept_number(transaction, request.number, earlier)
        if _is_unchanged(document, earlier) and request.revision in (None, earlier[-1].revision):
            last = replace(earlier[-1], id=0) if preview else earlier[-1]
            revisions = [*earlier[:-1], last]
            pdf = (
                render_contract(constructions, revisions, style, preview=True)
                if preview
                else transaction.pdf_of(last)
            )
            unused = msg("nothing that it prints has changed, so the note was not recorded")
            warnings = [unused] if request.note not in (None, last.note) else []
            return Issued(last, pdf, warnings, write_document(last, pdf, folder), is_new=False)
        checked = [(it, calculate_for_check(it, style.model)) for it in constructions]
        objections = objections_to(checked, overruled=force or preview)
        numbering = Numbering(catalogue, transaction, snapshot.company, folder)
        serial, new_number = (0, "") if preview else numbering.next()
        document = replace(
            document,
            id=serial,
            document_number=number or new_number,
            revision=_next_revision(request.revision, document, earlier),
            forced=bool(objections),
        )
        pdf = render_contract(constructions, [*earlier, document], style, preview=preview)
        if not preview:
            numbering.record(document, pdf)
    warnings = objections + [
        about(it.cable.part_number, remark)
        for it in constructions
        for remark in (*proofread(it, snapshot.materials), *example_texts(it))
    ]
    return Issued(document, pdf, warnings, write_document(document, pdf, folder), not preview)


def _earlier_revisions(transaction: Transaction, document: IssuedDocument) -> list[IssuedDocument]:
    def whose(it: IssuedDocument) -> object:
        # 見本 商事 and 見本商事 are one customer.
        return it.kind, it.part_keys, fold(it.customer).replace(" ", "")

    candidates = transaction.issued_documents(document.parts[0][0])
    return [it for it in candidates if whose(it) == whose(document)]


def _is_unchanged(document: IssuedDocument, earlier: list[IssuedDocument]) -> bool:
    return (
        bool(earlier)
        and not earlier[-1].withdrawal
        and earlier[-1].content.prints_as(document.content)
    )


def _kept_number(
    transaction: Transaction, asked: str | None, earlier: list[IssuedDocument]
) -> str | None:
    """The document's own number, or the one asked for; None where it needs a new one."""
    own = earlier[-1].document_number if earlier else None
    if asked is None or fold(asked) == fold(own or ""):
        return own
    for other in transaction.issued_documents(None):
        if fold(other.document_number) == fold(asked):
            raise CablespecError(
                msg(
                    "the number {number} is already used, for {part_number} to {customer}; "
                    "choose another, or leave --number out",
                    number=other.document_number,
                    part_number=other.part_number,
                    customer=other.customer,
                )
            )
    if own:
        raise CablespecError(
            msg(
                "this customer's contract for these parts keeps its number, {number}; leave "
                "--number out",
                number=own,
            )
        )
    return asked


def _next_revision(
    asked: int | None, document: IssuedDocument, earlier: list[IssuedDocument]
) -> int:
    last = earlier[-1].revision if earlier else 0
    if asked and (asked <= last or _is_unchanged(document, earlier)):
        raise CablespecError(
            msg(
                "revision {last} has been issued, and the next follows a change; leave "
                "--revision out",
                last=last,
            )
        )
    return asked or last + 1
