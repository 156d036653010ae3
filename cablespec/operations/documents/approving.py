"""Looking a request over, and taking its next step. The last one issues it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

from cablespec.model.actions import Action
from cablespec.model.issued import IssuedDocument, addressee_of
from cablespec.model.requests import ApprovalRequest
from cablespec.operations.documents.differences import Difference, difference_of, difference_to
from cablespec.operations.documents.freezing import page_mark, step_now, thawed
from cablespec.operations.documents.issuing import Issued, enter_in_register, write_document
from cablespec.operations.documents.kinds import KINDS
from cablespec.operations.documents.preparing import Prepared, addressed
from cablespec.operations.documents.requests import (
    approver_of,
    request_in,
    rival_warnings,
    stalling_warnings,
    with_losers_marked,
)
from cablespec.sheets.options import Engine
from cablespec.store.catalogue import Catalogue
from cablespec.store.transaction import Transaction
from cablespec.support.files import require_writable
from cablespec.support.messages import Message, msg, on_lines
from cablespec.support.problems import CablespecError


@dataclass(frozen=True)
class Review:
    """`since_last` leads from the last revision to the request, and `later_edits` on to today.

    `later_notes` tell what has happened since it was made. With an `obstacle` it cannot be issued.
    """

    request: ApprovalRequest
    since_last: Difference | None
    later_edits: Difference | None
    later_notes: list[Message]
    obstacle: Message | None


@dataclass(frozen=True)
class Approved:
    """After a check, nothing is `issued` yet."""

    request: ApprovalRequest
    issued: Issued | None
    notice: Message
    warnings: list[Message]


def review_request(catalogue: Catalogue, request_id: int) -> Review:
    obstacle, kinds = None, {}
    with catalogue.reading() as transaction:
        (request,) = with_losers_marked(transaction, [request_in(transaction, request_id)])
        last, shared = _last_revision(transaction, request), transaction.without_cables()
        try:
            kept = _thawed(transaction, request)
            kinds = {built.cable.part_number: built.cable.kind for built in kept.constructions}
            if request.is_pending:
                _to_issue(transaction, request, kept)
        except CablespecError as error:
            obstacle = _not_to_be_issued(request, error) if request.is_pending else None
    since_last = difference_to(last, request.document, kinds, shared) if last else None
    edits, notes = _since_made(catalogue, request) if request.is_pending else (None, [])
    return Review(request, since_last, edits, notes, obstacle)


def approve_request(
    catalogue: Catalogue,
    request_id: int,
    *,
    step: str | None = None,
    out: str | PathLike[str] | None = None,
    engine: str | None = None,
) -> Approved:
    """Check it, or approve and issue it, and then with `out` write it into that folder.

    `step` is the `next_step` that the person saw, so that a check never turns into the approval.
    The step and the issue are one transaction, under the write lock.
    """
    folder = None if out is None else Path(out)
    if folder:
        require_writable(folder)
    with catalogue.change(Action("issue")) as transaction:
        request = request_in(transaction, request_id)
        taken = step_now(request.next_step or "", approver_of(catalogue, request))
        if step not in (None, taken.action):
            facts = {"id": request.id, "state": request.state_worded}
            raise CablespecError(msg("Request {id} now {state}. Look at it again.", **facts))
        kind = KINDS[request.document.kind]
        try:
            kept = _thawed(transaction, request)
            document = _to_issue(transaction, request, kept)
        except CablespecError as error:
            raise CablespecError(_not_to_be_issued(request, error)) from None
        request = transaction.requests.add_step(request, taken)
        if not request.is_pending:
            style = replace(kept.style, engine=Engine(engine or kept.style.engine))
            document = replace(document, steps=request.steps)
            document, pdf = enter_in_register(
                catalogue, transaction, kind, replace(kept, style=style), document, folder
            )
            document = transaction.document(document.id)
            request = replace(request, document_id=document.id)
    warnings = _since_made(catalogue, request)[1]
    if request.is_pending:
        notice = msg("Checked request {id}. It now awaits approval.", id=request.id)
        return Approved(request, None, notice, warnings)
    path = write_document(document, pdf, folder / kind.file_name(document)) if folder else None
    notice = kind.issued_notice(document)
    issued = Issued(document, pdf, warnings, path, request_id=request.id, notice=notice)
    return Approved(request, issued, notice, warnings)


def _other_version() -> CablespecError:
    return CablespecError(msg("This version of cablespec would not print it as it was requested."))


def _thawed(transaction: Transaction, request: ApprovalRequest) -> Prepared:
    try:
        frozen = transaction.requests.frozen(request)
        return thawed(transaction, KINDS[request.document.kind], request, frozen)
    except (ValueError, KeyError):
        raise _other_version() from None


def _to_issue(transaction: Transaction, request: ApprovalRequest, kept: Prepared) -> IssuedDocument:
    """Its document, dated today, if that still is what the frozen PDF shows."""
    kind, frozen = KINDS[request.document.kind], transaction.requests.frozen(request)
    document = kind.placed_today(transaction, kept, request.document.part_keys, frozen.history)
    transaction.requests.pdf(request)
    if page_mark(kind, kept) != request.page_mark:
        raise _other_version()
    return document


def _not_to_be_issued(request: ApprovalRequest, cause: CablespecError) -> Message:
    cure = msg(
        "Request {id} can no longer be issued. Send it back or take it back, and make a new one.",
        id=request.id,
    )
    return on_lines(cause.message, cure)


def _last_revision(transaction: Transaction, request: ApprovalRequest) -> IssuedDocument | None:
    """What its reader held before it, or else the last that anyone was given of that revision."""
    document, customers = request.document, transaction.customers()
    if document.document_number:
        related = transaction.documents_numbered([document.document_number])
    else:
        related = transaction.issued_documents(min(document.part_keys))
        related = [other for other in related if other.part_keys == document.part_keys]
    related = [
        other
        for other in related
        if other.revision <= document.revision
        if request.document_id is None or other.id < request.document_id
    ]
    kind = KINDS[document.kind]
    # Where none stands, a contract's history goes on from its first revision.
    standing = [other for other in related if not other.withdrawal]
    related = standing or (related[:1] if kind.keeps_number and not kind.is_copy else [])
    if not kind.is_copy:
        # Not a rival that has been issued since.
        known = {earlier.id for earlier in transaction.requests.frozen(request).earlier}
        related = [other for other in related if other.id in known]
    holding = kind.holding(document, customers)
    held = [other for other in related if KINDS[other.kind].holding(other, customers) == holding]
    of_kind = [] if kind.keeps_number else [other for other in related if other.kind == kind.name]
    return next(reversed(held or of_kind), None)


def _since_made(
    catalogue: Catalogue, request: ApprovalRequest
) -> tuple[Difference | None, list[Message]]:
    document, edits = request.document, None
    with catalogue.reading() as transaction:
        notes = [*_renamings(transaction, document), *rival_warnings(transaction, request)]
    if document.current_part_number and not KINDS[document.kind].is_copy:
        try:
            difference = difference_of(catalogue, document)
            edits = difference if difference.outdated else None
        except CablespecError as error:
            notes.append(error.message)
    if edits:
        edited = msg(
            "What {part} prints has changed since the request. The document is as it was "
            "requested, and so will need revising.",
            part=document.part_number,
        )
        notes.insert(0, edited)
    return edits, [*notes, *stalling_warnings(catalogue, request)]


def _renamings(transaction: Transaction, document: IssuedDocument) -> Iterator[Message]:
    for then, today in document.parts:
        if today is None:
            yield msg("{part} has been removed from the catalogue.", part=then)
        elif today != then:
            yield msg(
                "{old} is now called {new}; the document has the old name.", old=then, new=today
            )
    if not document.customer:
        return
    customer = transaction.customers().addressee(document.customer)
    if customer.name != document.customer:
        yield msg(
            "{old} is now called {new}; the document has the old name.",
            old=document.customer,
            new=customer.name,
        )
    elif addressee_of(addressed(document, customer)) != addressee_of(document):
        yield msg(
            "The department or honorific of {name} has changed; the document has the old one.",
            name=customer.name,
        )
