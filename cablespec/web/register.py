"""Previewing and issuing documents, and the register of them."""

import math
from typing import Any

from flask import Blueprint, request, url_for
from werkzeug.wrappers import Response

from cablespec.operations.contracts import issue_contract
from cablespec.operations.issuing import Issued, document_file_name, issue_specification
from cablespec.operations.register import (
    Difference,
    RegisterEntry,
    difference_of,
    list_issued,
    withdraw_document,
)
from cablespec.operations.reprinting import reprint_bytes
from cablespec.sheets.options import Language
from cablespec.support.decoding import Upload
from cablespec.support.messages import Message, msg
from cablespec.support.problems import CablespecError
from cablespec.support.text import narrow
from cablespec.web.pages import (
    catalogue,
    download,
    once,
    page,
    tell,
    typed,
    typed_language,
    workspace,
)

pages = Blueprint("register", __name__)

_FIELDS = ("customer", "kind", "language", "note", "number", "revision", "force")
_PER_PAGE = 30


def _issue_page(error: Message | None = None, preview: Issued | None = None) -> Response:
    sent = request.form if request.method == "POST" else request.args
    form = {name: sent.get(name, "") for name in _FIELDS}
    ticket = preview and workspace().files.put(Upload("preview.pdf", preview.pdf))
    return page(
        "issue",
        http_status=400 if error else 200,
        error=error,
        form=form
        | {"kind": form["kind"] or "contract", "language": form["language"] or Language.BOTH},
        parts=[it for it in sent.getlist("part") if it.strip()],
        customers=sorted({it.customer for it in catalogue().issued_documents()}),
        cables=workspace().listing.all()[:2000],
        preview=preview,
        ticket=ticket,
    )


@pages.get("/issue")
def prepare() -> Response:
    return _issue_page()


def _issued(*, preview: bool) -> Issued:
    parts, revision = (
        [it for it in request.form.getlist("part") if it.strip()],
        narrow(typed("revision")).strip(),
    )
    options: dict[str, Any] = {
        "note": typed("note"),
        "force": bool(typed("force")),
        "preview": preview,
        "language": typed_language("language"),
    }
    if typed("kind") == "contract":
        # Text that is no number is handed on, to be refused with its cure.
        options["revision"] = (
            int(revision) if revision.isdecimal() and len(revision) < 9 else revision or None
        )
        return issue_contract(
            catalogue(), parts, typed("customer"), number=typed("number"), **options
        )
    if len(parts) != 1:
        raise CablespecError(msg("A product specification is of one cable. Name just one."))
    return issue_specification(catalogue(), parts[0], typed("customer"), **options)


@pages.post("/issue")
def issue() -> Response:
    def act() -> str:
        made = _issued(preview=False)
        facts = {"number": made.document.document_number, "revision": made.document.revision}
        if made.is_new:
            tell(msg("Issued {number}, revision {revision}.", **facts), made.warnings)
        else:
            tell(
                msg(
                    "Nothing has changed since {number}, revision {revision}, so that stands.",
                    **facts,
                ),
                made.warnings,
            )
        return url_for("register.listing", issued=made.document.id)

    try:
        return once(act) if "issue" in request.form else _issue_page(preview=_issued(preview=True))
    except CablespecError as error:
        return _issue_page(error.message)


def _why(entry: RegisterEntry) -> Difference | Message | None:
    if not entry.outdated or entry.superseded or entry.document.withdrawal:
        return None
    try:
        return difference_of(catalogue(), entry.document)
    except CablespecError as error:
        return error.message


@pages.get("/register")
def listing() -> Response:
    asked = {name: request.args.get(name, "") for name in ("customer", "part", "outdated")}
    entries = list_issued(
        catalogue(),
        asked["part"] or None,
        customer=asked["customer"],
        outdated_only=bool(asked["outdated"]),
    )
    entries = [it for it in reversed(entries) if not (asked["outdated"] and it.superseded)]
    last = max(1, math.ceil(len(entries) / _PER_PAGE))
    number = min(max(1, request.args.get("page", 1, int)), last)
    shown = entries[(number - 1) * _PER_PAGE : number * _PER_PAGE]
    return page(
        "register",
        asked=asked,
        entries=[(it, _why(it)) for it in shown],
        issued=request.args.get("issued", 0, int),
        number=number,
        last=last,
    )


@pages.get("/register/<int:document_id>.pdf")
def reprint(document_id: int) -> Response:
    """A document of 0.1.0 comes with its fonts mended, as its customer needs it."""
    pdf, _ = reprint_bytes(catalogue(), document_id, repair=True)
    document = next(it for it in catalogue().issued_documents() if it.id == document_id)
    return download(Upload(document_file_name(document), pdf))


@pages.post("/register/<int:document_id>/withdraw")
def withdraw(document_id: int) -> Response:
    def act() -> str:
        document = withdraw_document(catalogue(), document_id, typed("reason"))
        tell(
            msg(
                "Withdrew {number}, revision {revision}.",
                number=document.document_number,
                revision=document.revision,
            )
        )
        return url_for("register.listing")

    return once(act)
