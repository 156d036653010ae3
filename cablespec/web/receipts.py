"""Recording a returned copy, and downloading its scan."""

from flask import Blueprint
from werkzeug.wrappers import Response

from cablespec.operations.documents.receipts import list_receipts, receipt_scan, record_receipt
from cablespec.support.problems import CablespecError
from cablespec.web.jobs import Download
from cablespec.web.pages import (
    catalogue,
    download,
    once,
    page,
    redirect_within,
    tell,
    typed,
    uploaded,
)
from cablespec.web.roles import needs

pages = Blueprint("receipts", __name__)


@pages.post("/register/<int:document_id>/receipt")
@needs("editor")
def record(document_id: int) -> Response:
    def act() -> str:
        day, scan = typed("date").strip() or None, uploaded("scan")
        as_first = bool(typed("as_first"))
        returned = record_receipt(
            catalogue(), document_id, returned_on=day, scan=scan, as_first=as_first
        )
        tell(returned.message)
        return typed("back") or "/register"

    try:
        return redirect_within(once(act).location or "")
    except CablespecError as error:
        with catalogue().reading() as transaction:
            document = transaction.document(document_id)
        back = redirect_within(typed("back") or "/register").location
        return page(
            "receipt_again",
            http_status=400,
            error=error.message,
            document=document,
            receipt=list_receipts(catalogue()).get(document_id),
            day=typed("date"),
            back=back,
        )


@pages.get("/register/<int:document_id>/receipt.pdf")
@needs("viewer")
def scan(document_id: int) -> Response:
    return download(Download(*receipt_scan(catalogue(), document_id)))
