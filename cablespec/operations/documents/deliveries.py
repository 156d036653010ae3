"""A delivery: a specification's current revision, as it was issued, addressed to one customer."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from os import PathLike

from cablespec.model.company import Company
from cablespec.model.construction import Construction
from cablespec.model.customers import Customers
from cablespec.model.findings import IssueFinding
from cablespec.model.issued import Content, IssuedDocument, addressee_of
from cablespec.model.sources import Sources
from cablespec.model.validation import validated
from cablespec.operations.documents.addressee_check import addressee_findings, spelling_remarks
from cablespec.operations.documents.contracts import Contract, revisions_of
from cablespec.operations.documents.delivery_check import (
    carried_over,
    other_customers_named,
    printed_in_delivery,
    texts_without_english,
)
from cablespec.operations.documents.issue_check import check_before_issue
from cablespec.operations.documents.issuing import Consent, Issued, issue_document
from cablespec.operations.documents.omissions import discontinued
from cablespec.operations.documents.preparing import (
    DocumentKind,
    Prepared,
    Standing,
    addressed,
    as_told_to,
    constructions_today,
    named,
    overtaken_by,
    style_of,
)
from cablespec.operations.documents.proofreading import (
    Printed,
    printed_fields,
)
from cablespec.operations.documents.request import Printing, Request
from cablespec.sheets.contract import contract_page
from cablespec.sheets.options import Engine, Language
from cablespec.sheets.typesetting.html import Page
from cablespec.sheets.views.revisions import is_note_left_out
from cablespec.store.catalogue import Catalogue
from cablespec.store.transaction import Transaction
from cablespec.support.cures import cure_of
from cablespec.support.files import safe_stem
from cablespec.support.messages import Message, msg, on_lines
from cablespec.support.problems import CablespecError

_LANGUAGE_NAMES = {
    "ja-en": msg("Japanese and English"),
    "ja": msg("Japanese"),
    "en": msg("English"),
}


def deliver_specification(
    catalogue: Catalogue,
    number: str,
    customer: str,
    *,
    strict: bool = False,
    preview: bool = False,
    language: str | None = None,
    templates: str | PathLike[str] | None = None,
    engine: str | None = None,
    out: str | PathLike[str] | None = None,
) -> Issued:
    """Address the current revision of a standard specification or a contract, and record that.

    A customer who has that revision already gets the same PDF, and nothing is recorded.
    With `strict`, any finding stops it.
    """
    request = validated(Request, {"customer": customer, "number": number})
    printing = Printing(language, templates=templates, engine=engine, preview=preview, out=out)
    return issue_document(catalogue, Delivery(), [], request, printing, Consent(strict=strict))


class Delivery(DocumentKind):
    name = "delivery"
    title, short_title = msg("Delivered copy"), msg("delivery")
    keeps_number = is_signed = is_copy = True

    def content(
        self, constructions: Sequence[Construction], company: Company, language: str, model: str
    ) -> Content:
        return Contract().content(constructions, company, language, model)

    def holding(self, document: IssuedDocument, customers: Customers) -> object:
        return document.document_number, customers.holder_key(document.customer)

    def file_stem(self, document: IssuedDocument) -> str:
        """The id tells it from one that was withdrawn, and from that of a like name."""
        if document.kind != self.name:
            # The contract's own customer holds the contract itself.
            return super().file_stem(document)
        number, customer = safe_stem(document.document_number), safe_stem(document.customer)
        return f"{number}_rev{document.revision_label}_{customer}_{document.id}"

    def issued_notice(self, document: IssuedDocument) -> Message:
        return msg(
            "Issued {number}, {revision}, to {customer}.",
            customer=document.customer,
            **named(document),
        )

    def standing_notice(self, document: IssuedDocument) -> Message:
        return msg(
            "{customer} already holds {number}, {revision}, so that copy stands.",
            customer=document.customer,
            **named(document),
        )

    def prepare(
        self, transaction: Transaction, parts: Sequence[str], request: Request, printing: Printing
    ) -> Prepared:
        self.require_addressee(request)
        customers = transaction.customers()
        customer = customers.addressee(request.customer or "")
        revisions = _up_to_current(revisions_of(transaction, request.number or ""))
        current = revisions[-1]
        today = _sources_today(transaction, revisions)
        held = self._held_by(transaction, customer.name, current, customers)
        theirs = _copies_of(transaction, customer.name, current, customers)
        sources = transaction.sources_of(current) or today
        if sources is None or not _prints(sources, current):
            raise CablespecError(cure_of("revise_first", **named(current)))
        revisions = as_told_to(list(map(sources.as_it_stood, revisions)), customer.name, customers)
        revisions = list(_compared_with_theirs(revisions, theirs))
        had = [copy.language for copy in theirs if not copy.withdrawal]
        usual = had[-1] if had and current.language == Language.BOTH else current.language
        wanted = printing.language or customer.language or usual
        printed = printed_in_delivery(sources, revisions)
        refusal = _language_refusal(wanted, current, printed)
        if refusal and printing.language:
            raise CablespecError(refusal)
        language, remarks = (current.language, [refusal]) if refusal else (wanted, [])
        copy = replace(
            revisions[-1],
            id=0,
            kind=self.name,
            date=date.today(),
            note=None,
            language=language,
            forced=False,
            parts=current.parts,
            findings=(),
            issued_by="",
            request_id=None,
            steps=(),
            compared_with=None,
        )
        copy = addressed(copy, customer)
        if held and _presentation(held) != _presentation(copy):
            remarks.append(
                msg(
                    "The copy that they hold has another name, language, department or honorific. "
                    "To replace it, withdraw that copy first, or revise the specification."
                )
            )
        remarks += carried_over(current, customer.name, customers)
        remarks += [] if held else spelling_remarks(customers, copy)
        if is_note_left_out(revisions[-1], language):
            remarks.append(msg("its note is in Japanese, so is left out of the English copy"))
        document = held or copy
        # The engine is a matter of this computer, and not of what was issued.
        shared = transaction.without_cables()
        engine = printing.engine or shared.company.pdf_engine or Engine.AUTO
        style = style_of(
            sources.company, printing._replace(language=document.language, engine=engine)
        )
        typed = printed_fields("request", "", request, ["customer"])
        findings = check_before_issue(transaction, [], shared.materials, [typed], style)
        for message in other_customers_named(printed, document, customers):
            findings.append(typed.finding("other_customer", "customer", message, str(message)))
        findings += _discontinued_today(transaction, current)
        if not today:
            findings.append(typed.finding("changed_since", "number", _changed_since(current)))
        return Prepared(
            request,
            sources.constructions(),
            style,
            document,
            earlier=revisions,
            stands=held is not None,
            findings=[*findings, *addressee_findings(customers, typed, request)],
            notices=remarks,
            history=revisions,
        )

    def _held_by(
        self, transaction: Transaction, name: str, current: IssuedDocument, customers: Customers
    ) -> IssuedDocument | None:
        """The customer's copy of that revision, which may be the contract itself."""
        for document in _copies_of(transaction, name, current, customers):
            if document.revision == current.revision and not document.withdrawal:
                return document
        return None

    def placed_today(
        self, transaction: Transaction, kept: Prepared, part_keys: frozenset[str], history: Standing
    ) -> IssuedDocument:
        copy, revision = kept.document, kept.earlier[-1]
        current = _up_to_current(revisions_of(transaction, copy.document_number))[-1]
        if current.id != revision.id:
            requested = transaction.document(revision.id)
            raise overtaken_by(max(current, requested, key=lambda document: document.revision))
        if held := self._held_by(transaction, copy.customer, current, transaction.customers()):
            raise CablespecError(self.standing_notice(held))
        return replace(copy, date=date.today())

    def page(self, prepared: Prepared, document: IssuedDocument) -> Page:
        """`earlier` ends with the revision itself, whose kind and date are printed."""
        *earlier, revision = prepared.earlier
        copy = replace(
            revision,
            id=document.id,
            customer=document.customer,
            department=document.department,
            honorific=document.honorific,
            steps=document.steps,
        )
        return contract_page(prepared.constructions, [*earlier, copy], prepared.style)

    def keep(self, transaction: Transaction, prepared: Prepared, document: IssuedDocument) -> None:
        """A revision from 0.2.0 can then be delivered again after its cables have changed."""
        sources = Sources.of(prepared.constructions, prepared.style.company, prepared.earlier)
        transaction.add_sources(prepared.earlier[-1], sources)


def _copies_of(
    transaction: Transaction, name: str, revision: IssuedDocument, customers: Customers
) -> list[IssuedDocument]:
    """That customer's, of every revision under its number."""
    documents = transaction.documents_numbered([revision.document_number])
    holder = customers.holder_key(name)
    return [document for document in documents if customers.holder_key(document.customer) == holder]


def _compared_with_theirs(
    revisions: Sequence[IssuedDocument], copies: Sequence[IssuedDocument]
) -> Iterator[IssuedDocument]:
    """Of another's contract, a reader is told only what differs between the revisions sent them."""
    sent: list[IssuedDocument] = []
    for revision in revisions:
        # A copy that was withdrawn by itself may never have gone out.
        was_sent = any(
            copy.revision == revision.revision and (revision.withdrawal or not copy.withdrawal)
            for copy in copies
        )
        is_theirs = was_sent or revision is revisions[-1]
        before = [own for own in sent if not own.withdrawal] or sent
        is_compared = is_theirs and before and revision.hides_changes
        yield replace(revision, compared_with=before[-1].revision) if is_compared else revision
        if is_theirs:
            sent.append(revision)


def _up_to_current(revisions: list[IssuedDocument]) -> list[IssuedDocument]:
    standing = [document.revision for document in revisions if not document.withdrawal]
    if not standing:
        raise CablespecError(
            msg(
                "every revision of {number} has been withdrawn; revise it, and deliver that",
                number=revisions[-1].document_number,
            )
        )
    return [document for document in revisions if document.revision <= standing[-1]]


def _prints(sources: Sources, revision: IssuedDocument) -> bool:
    built = sources.constructions()
    content = Contract().content(built, sources.company, revision.language, revision.model)
    return content.prints_as(revision.content)


def _sources_today(transaction: Transaction, revisions: list[IssuedDocument]) -> Sources | None:
    """None unless today's cables print as the last of these did."""
    current = revisions[-1]
    with suppress(CablespecError):
        snapshot = transaction.snapshot([today or issued for issued, today in current.parts])
        sources = Sources.of(constructions_today(snapshot, current), snapshot.company, revisions)
        if _prints(sources, current):
            return sources
    return None


def _discontinued_today(transaction: Transaction, revision: IssuedDocument) -> list[IssueFinding]:
    found: list[IssueFinding] = []
    for name in (today for _, today in revision.parts if today):
        # One that can no longer be built is told of as changed.
        with suppress(CablespecError):
            found += discontinued(transaction.snapshot([name]).construction(name))
    return list(dict.fromkeys(found))


def _language_refusal(
    wanted: str, current: IssuedDocument, printed: Sequence[Printed]
) -> Message | None:
    """Only what was issued is printed: either half of a revision in both, if that half is whole."""
    if wanted == current.language:
        return None
    if current.language != Language.BOTH:
        return _not_in_language(current, wanted)
    lacking = texts_without_english(printed) if wanted == Language.ENGLISH else []
    return on_lines(_not_in_language(current, wanted), *lacking) if lacking else None


def _presentation(document: IssuedDocument) -> tuple[str | None, ...]:
    return document.language, *addressee_of(document)


def _changed_since(revision: IssuedDocument) -> Message:
    return msg(
        "The cables or the company's details have changed since {revision} of {number}. "
        "It is delivered as it was issued; revise it to deliver today's.",
        **named(revision),
    )


def _not_in_language(revision: IssuedDocument, wanted: str) -> Message:
    return msg(
        "{number}, {revision}, was issued in {issued}, and cannot be printed wholly in "
        "{wanted}. For that, revise it with every text in both languages.",
        issued=_LANGUAGE_NAMES[revision.language],
        wanted=_LANGUAGE_NAMES[wanted],
        **named(revision),
    )
