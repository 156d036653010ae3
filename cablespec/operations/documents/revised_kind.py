"""Preparing a document from today's cables: its draft, its place among revisions, its check."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from cablespec.engineering.check import calculate_for_check, check
from cablespec.model.cable import part_number_order
from cablespec.model.construction import Construction
from cablespec.model.customers import Customers
from cablespec.model.issued import IssuedDocument, customer_key
from cablespec.operations.catalogue.texts import in_words
from cablespec.operations.documents.addressee_check import addressee_findings, spelling_remarks
from cablespec.operations.documents.issue_check import check_before_issue
from cablespec.operations.documents.omissions import limits_not_compared
from cablespec.operations.documents.preparing import (
    DocumentKind,
    Placed,
    Prepared,
    Standing,
    addressed,
    as_told_to,
    named,
    overtaken_by,
    standing_of,
    style_of,
)
from cablespec.operations.documents.proofreading import lacking_english, printed_fields, printed_of
from cablespec.operations.documents.request import Printing, Request
from cablespec.sheets.options import Language
from cablespec.sheets.style import Style
from cablespec.store.transaction import Transaction
from cablespec.support.messages import Message, about, msg, some_of
from cablespec.support.problems import CablespecError
from cablespec.support.text import fold


class RevisedKind(DocumentKind):
    """One that is made from today's cables, and gets a new revision when they change."""

    # A line that helps to choose it.
    purpose: Message
    # What it prints of the company, besides the letterhead.
    company_key: str

    @abstractmethod
    def require_fitting(self, part_numbers: Sequence[str], request: Request) -> None: ...

    @abstractmethod
    def placed(
        self,
        transaction: Transaction,
        request: Request,
        draft: IssuedDocument,
        earlier: list[IssuedDocument],
    ) -> Placed: ...

    def revisions_for(
        self, transaction: Transaction, request: Request, part_keys: frozenset[str]
    ) -> list[IssuedDocument]:
        """Those that this one follows."""
        return self.of_parts(transaction, part_keys)

    def of_parts(self, transaction: Transaction, part_keys: frozenset[str]) -> list[IssuedDocument]:
        """Of its kind; not of another cable that had one of these numbers before a rename."""
        return [
            document
            for document in transaction.issued_documents(min(part_keys))
            if (document.kind, document.part_keys) == (self.name, part_keys)
        ]

    def usual_language(self, earlier: list[IssuedDocument]) -> str | None:
        return None

    def prepare(
        self, transaction: Transaction, parts: Sequence[str], request: Request, printing: Printing
    ) -> Prepared:
        self.require_addressee(request)
        self.require_fitting(parts, request)
        snapshot, customers = transaction.snapshot(parts), transaction.customers()
        names = sorted(
            (cable.part_number for cable in snapshot.select(parts)), key=part_number_order
        )
        customer = customers.addressee(request.customer or "")
        earlier = self.revisions_for(transaction, request, frozenset(map(fold, names)))
        language = printing.language or customer.language or self.usual_language(earlier)
        style = style_of(snapshot.company, printing._replace(language=language))
        constructions = list(map(snapshot.construction, names))
        results = [calculate_for_check(built, style.model) for built in constructions]
        draft = addressed(self._draft(constructions, request, style), customer)
        document, earlier, stands = self.placed(transaction, request, draft, earlier)
        letterhead = ["name", "address", "contact", self.company_key]
        typed = printed_fields("request", "", request, ["customer", "note", "number", "title"])
        cover = [printed_fields("company", "", snapshot.company, letterhead, msg("Company")), typed]
        cables = list(zip(constructions, results, strict=True))
        findings = check_before_issue(
            transaction,
            cables,
            snapshot.materials,
            cover,
            style,
            prints_figures=self.prints_figures,
        )
        findings += addressee_findings(customers, typed, request)
        return Prepared(
            request,
            constructions,
            style,
            document,
            as_told_to(earlier, customer.name, customers),
            stands,
            findings,
            results,
            notices=[] if stands else spelling_remarks(customers, document),
            history=_held_by(customer.name, earlier, customers),
        )

    def placed_today(
        self, transaction: Transaction, kept: Prepared, part_keys: frozenset[str], history: Standing
    ) -> IssuedDocument:
        requested = kept.document
        earlier = self.revisions_for(transaction, kept.request, part_keys)
        theirs = _held_by(requested.customer, earlier, transaction.customers())
        if changed := set(standing_of(theirs)) ^ set(history):
            other = transaction.document(max(changed)[0])
            if other.withdrawal or customer_key(other.customer) == customer_key(requested.customer):
                raise overtaken_by(other)
            raise CablespecError(
                msg(
                    "Since the request, {number}, {revision}, has become one of this customer's "
                    "documents.",
                    **named(other),
                )
            )
        draft = replace(requested, date=date.today())
        document, _, stands = self.placed(transaction, kept.request, draft, earlier)
        if stands or document.revision != requested.revision:
            raise overtaken_by((earlier or kept.earlier)[-1])
        if document.attempt != requested.attempt:
            raise overtaken_by(transaction.document(document.document_number))
        return document

    def _draft(
        self, constructions: list[Construction], request: Request, style: Style
    ) -> IssuedDocument:
        names = [construction.cable.part_number for construction in constructions]
        return IssuedDocument(
            id=0,
            document_number="",
            part_number=", ".join(names),
            revision=1,
            customer="",
            date=date.today(),
            note=request.note,
            language=style.language.value,
            model=style.model.value,
            forced=False,
            content=self.content(constructions, style.company, style.language.value, style.model),
            current_part_number=", ".join(names),
            kind=self.name,
            parts=tuple(zip(names, names, strict=True)),
        )

    def remarks(self, prepared: Prepared) -> list[Message]:
        found = {finding.full_message for finding in prepared.findings}
        doubts = (
            about(results.part_number, in_words(doubt.message))
            for construction, results in zip(prepared.constructions, prepared.results, strict=True)
            for doubt in check(construction, results)
            if doubt.deserves_warning
            and doubt.verdict != "miss"
            and doubt.quantity not in (*prepared.style.company.hide, *construction.cable.hide)
        )
        remarks = super().remarks(prepared) + [doubt for doubt in doubts if doubt not in found]
        # A value of an example's that was kept is meant. These may have been let pass in haste.
        if passed := [
            own.full_message
            for own in prepared.findings
            if own.accepted and own.kind != "inherited"
        ]:
            remarks.append(
                msg("accepted earlier, and still so: {findings}", findings=some_of(passed, 5))
            )
        for built in prepared.constructions:
            hidden = {*prepared.style.company.hide, *built.cable.hide}
            unchecked = limits_not_compared(built, hidden)
            remarks += (about(built.cable.part_number, in_words(remark)) for remark in unchecked)
            if prepared.style.language == Language.BOTH:
                remarks += lacking_english(printed_of(built, hidden)[0])
        if prepared.style.language == Language.BOTH:
            company = prepared.style.company
            remarks += lacking_english(
                printed_fields("company", "", company, [self.company_key], msg("Company"))
            )
        return remarks


def _held_by(
    name: str, documents: list[IssuedDocument], customers: Customers
) -> list[IssuedDocument]:
    holder = customers.holder_key(name)
    return [document for document in documents if customers.holder_key(document.customer) == holder]
