"""A prepared document is frozen into a request, and thawed to be issued just as it was."""

import hashlib
import json
import re
from dataclasses import replace
from datetime import date

from cablespec.engineering.check import calculate_for_check
from cablespec.model.findings import mark_for
from cablespec.model.issued import IssuedDocument, Step
from cablespec.model.requests import ApprovalRequest, Earlier, Frozen
from cablespec.model.sources import Sources
from cablespec.model.validation import validated
from cablespec.operations.catalogue.printable import unprintable
from cablespec.operations.documents.numbering import next_request_id
from cablespec.operations.documents.preparing import DocumentKind, Prepared, standing_of
from cablespec.operations.documents.request import Request
from cablespec.operations.documents.requests import person_with_role
from cablespec.sheets.style import Source, style_with
from cablespec.store.catalogue import Catalogue
from cablespec.store.transaction import Transaction
from cablespec.support.messages import Message, about, msg
from cablespec.support.problems import CablespecError
from cablespec.version import __version__

# The logo is frozen as it was given, but each computer packs the picture in its own way.
_PACKED_PICTURE = re.compile(r"data:image/(?:png|jpeg);base64,[A-Za-z0-9+/=]*")


def make_request(
    catalogue: Catalogue,
    transaction: Transaction,
    kind: DocumentKind,
    prepared: Prepared,
    document: IssuedDocument,
) -> tuple[ApprovalRequest, bool]:
    """With whether it is new: the same one is not made again while it is pending."""
    step = step_now("prepared", person_with_role(catalogue, "editor"))
    frozen, typed = _frozen(prepared), prepared.request.as_typed()
    mark = mark_for(
        (frozen, typed, document.kind, document.revision, document.language, document.model),
        (document.customer, document.department, document.honorific, __version__),
    )
    for pending in transaction.requests.pending():
        if pending.mark == mark:
            return pending, False
    needs_check = transaction.requests.approval() == "check-and-approve"
    request = ApprovalRequest(0, document, typed, [], (step,), needs_check, mark)
    # The approver's PDF is made from what is kept, as the issued one will be.
    kept = thawed(transaction, kind, request, frozen)
    shown = replace(kept.document, steps=request.steps)
    pdf = kind.render(replace(kept, findings=prepared.findings), shown)
    request = replace(
        request,
        id=next_request_id(catalogue, transaction),
        page_mark=page_mark(kind, kept),
        remarks=[*dict.fromkeys(kind.remarks(prepared)), *_unprinted_steps(kind, kept, shown)],
    )
    transaction.requests.add(request, frozen, pdf)
    return request, True


def step_now(action: str, name: str) -> Step:
    """A name that cannot be printed is refused at once, and does not stop the last step."""
    for _, warning in unprintable({"ja": name}):
        raise CablespecError(about(name, warning))
    return Step(action, name, date.today())


def _unprinted_steps(kind: DocumentKind, kept: Prepared, shown: IssuedDocument) -> list[Message]:
    if kind.page(kept, shown) != kind.page(kept, kept.document):
        return []
    return [
        msg(
            "Your own template prints no names in its boxes. Have it include seals.html, and "
            "make the request again."
        )
    ]


def _frozen(prepared: Prepared) -> Frozen:
    style = prepared.style
    sources = Sources.of(prepared.constructions, style.company, [], with_calibrations=True)
    return Frozen(
        sources.model_dump_json(exclude_none=True),
        {name: (source.path, source.text) for name, source in style.own.items()},
        style.engine.value,
        [
            Earlier(own.id, own.parts, bool(own.withdrawal), own.hides_changes, own.compared_with)
            for own in prepared.earlier
        ],
        standing_of(prepared.history),
    )


def thawed(
    transaction: Transaction, kind: DocumentKind, request: ApprovalRequest, frozen: Frozen
) -> Prepared:
    """Of today's catalogue it reads only issued documents, which never change."""
    sources, document = Sources.model_validate(json.loads(frozen.sources)), request.document
    own = {name: Source(*source) for name, source in frozen.templates.items()}
    style = style_with(sources.company, own, document.language, document.model, frozen.engine)
    constructions = sources.constructions()
    calculated = constructions if kind.prints_figures else []
    return Prepared(
        validated(Request, request.typed),
        constructions,
        style,
        replace(document, parts=tuple((name, name) for name, _ in document.parts)),
        [_as_it_stood(transaction.document(then.id), then) for then in frozen.earlier],
        stands=False,
        findings=list(document.findings),
        results=[calculate_for_check(built, style.model) for built in calculated],
    )


def _as_it_stood(document: IssuedDocument, then: Earlier) -> IssuedDocument:
    return replace(
        document,
        parts=then.parts,
        withdrawal=document.withdrawal if then.is_withdrawn else None,
        note=None if then.hides_changes else document.note,
        hides_changes=then.hides_changes,
        compared_with=then.compared_with,
    )


def page_mark(kind: DocumentKind, kept: Prepared) -> str:
    """Of its text, drawings and styles. It moves if a later cablespec would print it otherwise."""
    page = kind.page(kept, kept.document)
    styles = [page.house_style, *(source.text for source in page.stylesheets)]
    whole = "\n".join([_PACKED_PICTURE.sub("", page.markup), *styles])
    return hashlib.sha256(" ".join(whole.split()).encode()).hexdigest()
