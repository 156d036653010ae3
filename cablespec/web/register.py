"""Previewing and issuing documents, and the register of them.

Operations are imported where they are used, as they load NumPy, which the app starts without.
"""

import math
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from flask import Blueprint, request, url_for
from werkzeug.datastructures import MultiDict
from werkzeug.wrappers import Response

from cablespec.model.findings import IssueFinding
from cablespec.model.issued import IssuedDocument
from cablespec.model.requests import ApprovalRequest
from cablespec.operations.documents.requests import find_request, needs_approval
from cablespec.support import ceilings
from cablespec.support.messages import Message, msg
from cablespec.support.problems import CablespecError
from cablespec.web.jobs import Download
from cablespec.web.pages import (
    catalogue,
    download,
    listing,
    once,
    page,
    person,
    tell,
    typed,
    typed_language,
)
from cablespec.web.roles import needs

if TYPE_CHECKING:
    from cablespec.operations.documents.issuing import Issued

pages = Blueprint("register", __name__)

_PER_PAGE = 30


def _issue_page(
    error: Message | None = None,
    preview: "Issued | None" = None,
    findings: Sequence[IssueFinding] = (),
) -> Response:
    from cablespec.operations.documents.kinds import OFFERED, kind_named
    from cablespec.operations.documents.register import last_revision
    from cablespec.operations.documents.request import Request

    sent: MultiDict[str, str] = request.form if request.method == "POST" else request.args
    again = sent.get("again", 0, int)
    earlier = find_request(catalogue(), again) if again else None
    if earlier and request.method != "POST":
        sent = _as_requested(earlier)
    form = {name: sent.get(name, "") for name in ("kind", "language", *Request.model_fields)}
    form["customer"] = sent.get("instead") or form["customer"]
    chosen = kind_named(form["kind"] or OFFERED[0].name)
    parts = [part for part in sent.getlist("part") if part.strip()]
    specification = None
    if number := form["number"] if chosen.is_copy else form["revise"]:
        specification = last_revision(catalogue(), number)
        parts = parts or [today for _, today in specification.parts if today]
    opened_on = sent.get("opened_on") or str(specification.id if specification else "")
    with catalogue().reading() as transaction:
        customers = list(transaction.customers())
    ticket = preview and person().downloads.put(Download("preview.pdf", preview.pdf))
    return page(
        "issue",
        http_status=400 if error else 200,
        error=error,
        form=form,
        kinds=OFFERED,
        chosen=chosen,
        specification=specification,
        opened_on=opened_on,
        parts=parts,
        most_parts=ceilings.PARTS_IN_A_SPECIFICATION,
        customers=customers,
        cables=listing().all()[:2000],
        preview=preview,
        ticket=ticket,
        findings=findings,
        address_of=lambda finding: _address_of(finding, specification),
        accepted=request.form.getlist("accept"),
        needs_approval=needs_approval(catalogue()),
        earlier=earlier,
    )


def _as_requested(earlier: ApprovalRequest) -> MultiDict[str, str]:
    document = earlier.document
    form = MultiDict({"kind": document.kind, "language": document.language, **earlier.typed})
    form.setlist("part", [today or requested for requested, today in document.parts])
    return form


def _address_of(finding: IssueFinding, specification: IssuedDocument | None) -> str:
    """Of the field in which it is mended. What a delivery repeats is mended by a revision."""
    if specification and finding.kind in ("other_customer", "changed_since"):
        number = specification.document_number
        return url_for("register.prepare", kind=specification.kind, revise=number)
    if finding.record == "request":
        return f"#{finding.key}"
    if finding.record == "cable":
        return url_for("editor.open_cable", part=finding.name, focus=finding.key)
    return url_for(
        "records.edit", kind=finding.record, code=finding.name or None, focus=finding.key
    )


@pages.get("/issue")
@needs("editor")
def prepare() -> Response:
    return _issue_page()


def _issued(*, preview: bool) -> "Issued":
    from cablespec.model.validation import validated
    from cablespec.operations.documents.issuing import Consent, issue_document
    from cablespec.operations.documents.kinds import kind_named
    from cablespec.operations.documents.request import Printing, Request

    form = request.form
    given = Consent(bool(typed("force")), shown=form.get("shown"), accepted=form.getlist("accept"))
    fields = {name: typed(name) for name in Request.model_fields}
    # Two cells that are pasted from Excel come with a tab between them.
    fields["customer"] = (typed("instead") or fields["customer"]).replace("\t", " ")
    return issue_document(
        catalogue(),
        kind_named(typed("kind")),
        [part for part in form.getlist("part") if part.strip()],
        validated(Request, fields),
        Printing(typed_language("language") if typed("language") else None, preview=preview),
        Consent() if preview else given,
    )


def _previewed(refusal: Message | None = None) -> Response:
    from cablespec.operations.documents.issuing import NotIssuedError

    try:
        preview = _issued(preview=True)
    except CablespecError as error:
        findings = error.findings if isinstance(error, NotIssuedError) else ()
        return _issue_page(error.message, findings=findings)
    return _issue_page(refusal, preview, preview.findings)


@pages.post("/issue")
@needs("editor")
def issue() -> Response:
    def act() -> str:
        made = _issued(preview=False)
        if made.notice:
            # A request's page shows its warnings itself.
            tell(made.notice, [] if made.request_id else made.warnings)
        if made.request_id:
            return url_for("approvals.show", request_id=made.request_id)
        return url_for("register.listing", issued=made.document.id)

    try:
        return once(act) if "issue" in request.form else _previewed()
    except CablespecError as error:
        return _previewed(error.message)


@pages.get("/register", endpoint="listing")
@needs("viewer")
def documents() -> Response:
    from cablespec.operations.documents.register import list_by_specification, why_revise

    filters = ("customer", "part", "outdated", "awaiting")
    asked = {name: request.args.get(name, "") for name in filters}
    groups = list_by_specification(
        catalogue(),
        asked["part"] or None,
        asked["customer"],
        to_revise=bool(asked["outdated"]),
        awaiting=bool(asked["awaiting"]),
    )
    last = max(1, math.ceil(len(groups) / _PER_PAGE))
    number = min(max(1, request.args.get("page", 1, int)), last)
    shown = groups[(number - 1) * _PER_PAGE : number * _PER_PAGE]
    # What has changed may be in a part that is a draft.
    why = partial(why_revise, catalogue()) if person().may("editor") else lambda _: None
    return page(
        "register",
        asked=asked,
        groups=[[(entry, why(entry)) for entry in group] for group in shown],
        needs_approval=needs_approval(catalogue()),
        issued=request.args.get("issued", 0, int),
        number=number,
        last=last,
    )


@pages.get("/register/<int:document_id>.pdf")
@needs("viewer")
def reprint(document_id: int) -> Response:
    """A document of 0.1.0 comes with its fonts mended, as its customer needs it."""
    from cablespec.operations.documents.reprinting import reprint_bytes, reprint_name

    pdf, _ = reprint_bytes(catalogue(), document_id, repair=True)
    return download(Download(reprint_name(catalogue(), document_id), pdf))


@pages.get("/register/<int:document_id>/void.pdf")
@needs("viewer")
def void_pdf(document_id: int) -> Response:
    from cablespec.operations.documents.reprinting import stamped_bytes, stamped_name

    pdf = stamped_bytes(catalogue(), document_id)
    return download(Download(stamped_name(catalogue(), document_id), pdf))


@pages.post("/register/<int:document_id>/withdraw")
@needs("approver")
def withdraw(document_id: int) -> Response:
    from cablespec.operations.documents.withdrawing import withdraw_with_deliveries

    def act() -> str:
        document, warnings = withdraw_with_deliveries(catalogue(), document_id, typed("reason"))
        facts = {"number": document.document_number, "revision": document.revision_worded}
        told = msg("Withdrew {number}, {revision}.", **facts)
        if document.customer:
            told = msg(
                "Withdrew {number}, {revision}, to {customer}.", **facts, customer=document.customer
            )
        tell(told, warnings)
        return url_for("register.listing")

    return once(act)
