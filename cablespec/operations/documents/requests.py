"""Requests for approval: who may do what with them, and those steps that issue nothing.

The person is the catalogue's `user`. This loads no NumPy, as every page of the app counts them.
"""

from dataclasses import replace
from datetime import date, timedelta
from os import PathLike
from pathlib import Path

from cablespec.model.actions import Action
from cablespec.model.fields import Paragraph, Record
from cablespec.model.issued import Step, customer_key
from cablespec.model.people import Account, Role, includes
from cablespec.model.requests import ApprovalRequest
from cablespec.model.validation import validated
from cablespec.operations.catalogue.staffing import approvers_needed
from cablespec.store.accounts import accounts_of
from cablespec.store.catalogue import Catalogue
from cablespec.store.transaction import Transaction
from cablespec.support.cures import cure_of
from cablespec.support.files import require_suffix, safe_stem, write_new
from cablespec.support.messages import Message, msg
from cablespec.support.problems import CablespecError, quoted

_SENT_BACK_SHOWN = timedelta(days=30)


class Reason(Record):
    reason: Paragraph


def needs_approval(catalogue: Catalogue) -> bool:
    with catalogue.reading() as transaction:
        return transaction.requests.approval() != "none"


def list_requests(catalogue: Catalogue, *, pending_only: bool = False) -> list[ApprovalRequest]:
    """Oldest first."""
    with catalogue.reading() as transaction:
        found = transaction.requests.pending() if pending_only else transaction.requests.all()
        return with_losers_marked(transaction, found)


def with_losers_marked(
    transaction: Transaction, requests: list[ApprovalRequest]
) -> list[ApprovalRequest]:
    """It is cheap enough for every page. Only a review finds every obstacle."""
    pending = [request for request in requests if request.is_pending]
    issued = transaction.requests.issued_beside(pending) if pending else []
    winners = {
        request.id: rival.id
        for request in pending
        for rival in issued
        if _has_lost(transaction, request, rival)
    }
    return [replace(request, lost_to=winners.get(request.id)) for request in requests]


def _has_lost(transaction: Transaction, request: ApprovalRequest, rival: ApprovalRequest) -> bool:
    document, theirs = request.document, rival.document
    if theirs.attempt < document.attempt:
        return False
    is_of_its_number = (
        document.document_number and theirs.document_number == document.document_number
    )
    if is_of_its_number and theirs.revision > document.revision:
        return not rival.withdrawal
    is_alike = (subject_of(rival), theirs.revision) == (subject_of(request), document.revision)
    if not (is_alike and rival.document_id):
        return False
    history = dict(transaction.requests.frozen(request).history)
    if rival.document_id in history:
        return False
    # A withdrawn revision is used up, but a delivery, which repeats one, can be made again.
    known_revisions = (transaction.document(known).revision for known in history)
    if rival.withdrawal and document.revision in known_revisions:
        return False
    # A contract that has gone on to other parts leaves these free for a new one.
    number = transaction.document(rival.document_id).document_number
    last = max(transaction.documents_numbered([number]), key=lambda issued: issued.revision)
    return bool(document.document_number) or last.part_keys == document.part_keys


def find_request(catalogue: Catalogue, request_id: int) -> ApprovalRequest:
    with catalogue.reading() as transaction:
        return request_in(transaction, request_id)


def request_in(transaction: Transaction, request_id: int) -> ApprovalRequest:
    if request := transaction.requests.find(request_id):
        return request
    raise CablespecError(cure_of("list_requests", id=request_id))


def waiting_for(catalogue: Catalogue) -> list[ApprovalRequest]:
    """Those whose next step this person may take."""
    pending = list_requests(catalogue, pending_only=True)
    open_to_them = [request for request in pending if not request.has_step_by(catalogue.user)]
    account = _account(catalogue) if open_to_them else None
    return open_to_them if account and includes(account.role, "approver") else []


def sent_back_to(catalogue: Catalogue) -> list[ApprovalRequest]:
    """This person's that were rejected of late, and that nobody has made again."""
    since = date.today() - _SENT_BACK_SHOWN
    with catalogue.reading() as transaction:
        requests = transaction.requests.from_first_rejected_since(since)
    last_of_each = {subject_of(request): request for request in requests}
    return [
        request
        for request in last_of_each.values()
        if request.state == "rejected" and request.steps[-1].date >= since
        if request.is_by(catalogue.user)
    ]


def subject_of(request: ApprovalRequest) -> object:
    """Alike for requests of one specification for one customer."""
    document = request.document
    named = document.document_number or document.part_keys
    return document.kind, named, customer_key(document.customer)


def request_pdf(catalogue: Catalogue, request_id: int) -> tuple[str, bytes]:
    """A name for the frozen PDF, and the PDF, which says on every page that it is not issued."""
    with catalogue.reading() as transaction:
        request = request_in(transaction, request_id)
        first_part = request.document.part_number.partition(", ")[0]
        return f"REQUEST-{request.id}_{safe_stem(first_part)}.pdf", transaction.requests.pdf(
            request
        )


def write_request_pdf(catalogue: Catalogue, request_id: int, out: str | PathLike[str]) -> Path:
    """To the file that is named, or into a folder; never over another PDF."""
    name, pdf = request_pdf(catalogue, request_id)
    path = Path(out, name) if Path(out).is_dir() else Path(out)
    require_suffix(path, ".pdf")
    write_new(path, pdf)
    return path


def _account(catalogue: Catalogue) -> Account | None:
    with accounts_of(catalogue.path) as accounts:
        return accounts.find(catalogue.user)


def person_with_role(catalogue: Catalogue, role: Role) -> str:
    """The name as their account spells it."""
    account = _account(catalogue)
    if account is None:
        raise CablespecError(cure_of("add_account", name=quoted(catalogue.user)))
    if not includes(account.role, role):
        if role == "approver":
            raise CablespecError(cure_of("make_approver", name=account.name))
        raise CablespecError(cure_of("make_editor", name=account.name))
    return account.name


def require_pending(request: ApprovalRequest) -> None:
    if not request.is_pending:
        raise CablespecError(
            msg(
                "Request {id} is closed: {state} by {name} on {date}.",
                id=request.id,
                state=request.state_worded,
                name=request.steps[-1].by,
                date=request.steps[-1].date,
            )
        )


def approver_of(catalogue: Catalogue, request: ApprovalRequest) -> str:
    """This person's name, if they may check, approve or reject it."""
    require_pending(request)
    if request.has_step_by(catalogue.user):
        raise CablespecError(
            msg(
                "{name} has already taken a step of request {id}. Another approver must take "
                "the next.",
                name=catalogue.user,
                id=request.id,
            )
        )
    return person_with_role(catalogue, "approver")


def why_not_theirs(catalogue: Catalogue, request: ApprovalRequest) -> Message | None:
    try:
        approver_of(catalogue, request)
    except CablespecError as error:
        return error.message
    return None


def reject_request(catalogue: Catalogue, request_id: int, reason: str) -> ApprovalRequest:
    """Send it back, for good. What is mended is requested anew."""
    reason = validated(Reason, {"reason": reason}).reason
    with catalogue.change(Action("issue")) as transaction:
        request = request_in(transaction, request_id)
        step = Step("rejected", approver_of(catalogue, request), date.today(), reason)
        return transaction.requests.add_step(request, step)


def take_back_request(catalogue: Catalogue, request_id: int) -> ApprovalRequest:
    """Only its requester can, who needs no role for it. One that was sent back is so given up."""
    with catalogue.change(Action("issue")) as transaction:
        request = request_in(transaction, request_id)
        if request.state != "rejected":
            require_pending(request)
        if not request.is_by(catalogue.user):
            raise CablespecError(
                msg(
                    "Only {name} can take back request {id}. An approver can send it back.",
                    name=request.requester,
                    id=request.id,
                )
            )
        step = Step("taken_back", request.requester, date.today())
        return transaction.requests.add_step(request, step)


def rival_warnings(transaction: Transaction, request: ApprovalRequest) -> list[Message]:
    return [
        msg(
            "Request {id}, by {name}, is of the same specification. Only one of the two can be "
            "issued.",
            id=other.id,
            name=other.requester,
        )
        for other in with_losers_marked(transaction, transaction.requests.pending())
        if other.id != request.id and subject_of(other) == subject_of(request)
        if not (other.lost_to or request.lost_to)
    ]


def stalling_warnings(catalogue: Catalogue, request: ApprovalRequest) -> list[Message]:
    """Where too few approvers are left who have taken no step of it."""
    with accounts_of(catalogue.path) as accounts:
        free = [account for account in accounts.all() if not request.has_step_by(account.name)]
    approvers = sum(includes(account.role, "approver") for account in free)
    if not request.is_pending or approvers >= approvers_needed(request.next_step == "checked"):
        return []
    return [
        msg(
            "Too few other approvers have an account to complete request {id}. Ask an admin to "
            "add one.",
            id=request.id,
        )
    ]
