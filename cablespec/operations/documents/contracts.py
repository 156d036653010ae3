"""Specifications that keep one number for good: one customer's 納入仕様書, or a 標準仕様書."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from os import PathLike

from cablespec.engineering.doubts import doubts_of
from cablespec.engineering.promises import contract_content
from cablespec.model.company import Company
from cablespec.model.construction import Construction
from cablespec.model.customers import Customers
from cablespec.model.issued import Content, IssuedDocument, addressee_of, customer_key, spelt_as
from cablespec.model.revisions import Revision
from cablespec.model.sources import Sources
from cablespec.model.validation import validated
from cablespec.operations.catalogue.texts import in_words
from cablespec.operations.documents.condition_check import conditions_assumed
from cablespec.operations.documents.issuing import Consent, Issued, issue_document
from cablespec.operations.documents.omissions import limits_left_out, names_assumed
from cablespec.operations.documents.preparing import Placed, Prepared, addressed
from cablespec.operations.documents.request import Printing, Request
from cablespec.operations.documents.revised_kind import RevisedKind
from cablespec.operations.documents.succession import (
    begins_anew,
    is_given_up,
    refusal_of,
    require_order,
    reuse_remarks,
)
from cablespec.physics.choices import Model
from cablespec.sheets.contract import contract_page
from cablespec.sheets.typesetting.html import Page
from cablespec.sheets.views.revisions import is_note_left_out
from cablespec.store.catalogue import Catalogue
from cablespec.store.transaction import Transaction
from cablespec.support import ceilings
from cablespec.support.cures import cure_of
from cablespec.support.messages import Message, about, both, label, msg
from cablespec.support.problems import CablespecError, quoted
from cablespec.support.text import fold


def issue_contract(
    catalogue: Catalogue,
    part_numbers: Sequence[str],
    customer: str | None = None,
    *,
    standard: bool = False,
    revise: str | None = None,
    note: str | None = None,
    number: str | None = None,
    revision: int | str | None = None,
    established: date | str | None = None,
    title: str | None = None,
    force: bool = False,
    strict: bool = False,
    preview: bool = False,
    language: str | None = None,
    model: str = Model.BROADBAND,
    templates: str | PathLike[str] | None = None,
    engine: str | None = None,
    out: str | PathLike[str] | None = None,
) -> Issued:
    """Issue the next revision, or give the last one again if it would print the same.

    A `standard` one has no customer. `revise` names the specification that is to have these parts.
    `number`, `revision` and `established` carry on a document from before cablespec. `model` is
    only for checking the limits. With `strict`, any finding stops it.
    """
    typed = {"customer": customer, "revise": revise, "note": note, "title": title}
    carried_on = {"number": number, "revision": revision, "established": established}
    request = validated(Request, typed | carried_on)
    names = [part_numbers] if isinstance(part_numbers, str) else part_numbers
    printing = Printing(language, model, templates, engine, preview, out)
    kind = Standard() if standard else Contract()
    return issue_document(catalogue, kind, names, request, printing, Consent(force, strict))


class Contract(RevisedKind):
    name, company_key = "contract", "change_clause"
    title, short_title = label("contract", "title"), msg("contract")
    purpose = msg("Signed by both sides. It holds only what you promise.")
    keeps_number = is_signed = True
    own_number_cure = "keep_own_number"

    def prepare(
        self, transaction: Transaction, parts: Sequence[str], request: Request, printing: Printing
    ) -> Prepared:
        """One that is revised by its number keeps its kind, its customer and its language."""
        if request.revise is None:
            prepared = super().prepare(transaction, parts, request, printing)
            notices = [*prepared.notices, *_already_delivered(transaction, prepared.document)]
            notices += _replaces_another_subject(prepared)
            today = transaction.customers().addressee(request.customer or "")
            if addressee_of(addressed(prepared.document, today)) != addressee_of(prepared.document):
                notices.append(
                    msg("It bears their former name or department. To change that, revise it.")
                )
            return _told_of_reuse(transaction, replace(prepared, notices=notices))
        last = revisions_of(transaction, request.revise)[-1]
        self._require_addressee_of(last, request, transaction.customers())
        request = request.model_copy(update={"customer": request.customer or last.customer or None})
        printing = printing._replace(language=printing.language or last.language)
        prepared = RevisedKind.prepare(_KEPT[last.kind], transaction, parts, request, printing)
        return _told_of_reuse(transaction, prepared)

    def _require_addressee_of(
        self, last: IssuedDocument, request: Request, customers: Customers
    ) -> None:
        holder = customers.holder_key(last.customer)
        is_for_another = request.customer and customers.holder_key(request.customer) != holder
        if last.customer and (is_for_another or not self.is_addressed):
            raise CablespecError(
                msg(
                    "{number} is the contract with {customer}; revise it for them, and then "
                    "deliver it to any other customer",
                    number=last.document_number,
                    customer=last.customer,
                )
            )

    def require_fitting(self, part_numbers: Sequence[str], request: Request) -> None:
        if not 1 <= len(set(map(fold, part_numbers))) <= ceilings.PARTS_IN_A_SPECIFICATION:
            raise CablespecError(
                msg(
                    "a contract holds 1 to {most} parts; issue more as another document",
                    most=ceilings.PARTS_IN_A_SPECIFICATION,
                )
            )

    def content(
        self, constructions: Sequence[Construction], company: Company, language: str, model: str
    ) -> Content:
        return contract_content(constructions, company, language)

    def holding(self, document: IssuedDocument, customers: Customers) -> object:
        return document.document_number

    def revisions_for(
        self, transaction: Transaction, request: Request, part_keys: frozenset[str]
    ) -> list[IssuedDocument]:
        revisions = self._revisions_meant(transaction, request, part_keys)
        return [] if begins_anew(request, revisions) else revisions

    def _revisions_meant(
        self, transaction: Transaction, request: Request, part_keys: frozenset[str]
    ) -> list[IssuedDocument]:
        """Of the customer's specification of these parts; of several, the one that is meant."""
        if request.revise:
            return revisions_of(transaction, request.revise)
        customers, typed = transaction.customers(), request.customer or ""
        numbers = {doc.document_number for doc in self.of_parts(transaction, part_keys)}
        held = []
        for number in numbers:
            revisions = revisions_of(transaction, number)
            is_theirs = customers.holder_key(revisions[-1].customer) == customers.holder_key(typed)
            # Its parts are those of the last revision, and of the one that stands if that is void.
            recent = [revisions[-1], *_standing(revisions)[-1:]]
            if is_theirs and any(doc.part_keys == part_keys for doc in recent):
                held += revisions
        held.sort(key=lambda doc: doc.id)
        asked = fold(request.number or "")
        of_that_number = [doc for doc in held if fold(doc.document_number) == asked]
        today = customers.addressee(typed).key
        is_misnamed = not asked and all(customer_key(doc.customer) != today for doc in held)
        if (is_misnamed or (asked and not of_that_number)) and not _standing(held):
            # A mistyped number or name, once withdrawn, is left behind with its history.
            return []
        held = of_that_number or held
        meant = spelt_as(typed, held) or _standing(held) or held
        return [doc for doc in held if doc.document_number == meant[-1].document_number]

    def placed(
        self,
        transaction: Transaction,
        request: Request,
        draft: IssuedDocument,
        earlier: list[IssuedDocument],
    ) -> Placed:
        number, attempt = self._number(transaction, request.number or request.revise, earlier)
        draft = replace(draft, document_number=number, attempt=attempt)
        if not earlier:
            return Placed(_as_first(transaction, request, draft), [])
        first, last = earlier[0], earlier[-1]
        known = last.established or (first.date if first.revision == 1 else None)
        cover = request.established or known, request.title or last.title
        is_same = cover == (known, last.title) and last.content.prints_as(draft.content)
        # A new name outdates nothing, but is a reason to revise for one who asks to.
        is_readdressed = request.revise and addressee_of(draft) != addressee_of(last)
        stands = is_same and not (last.withdrawal or is_readdressed)
        if stands and request.revision in (None, (last.revision, last.lettered)):
            return Placed(last, earlier[:-1], stands=True)
        revision = request.revision or Revision(last.revision + 1, last.lettered)
        require_order(revision, earlier)
        if stands or revision.number == last.revision:
            raise refusal_of(cure_of("leave_revision_out", last=last.revision_worded), earlier)
        return Placed(_with_cover(draft, revision, *cover), earlier)

    def _number(
        self, transaction: Transaction, asked: str | None, earlier: list[IssuedDocument]
    ) -> tuple[str, int]:
        """The document's own, or the one asked for, with its attempt; empty for a new number."""
        own, attempt = (earlier[-1].document_number, earlier[-1].attempt) if earlier else ("", 0)
        if asked is None or fold(asked) == fold(own):
            return own, attempt
        others = transaction.documents_numbered([asked])
        revisions = [other for other in others if other.kind in _KEPT]
        if others and not is_given_up(revisions):
            other = max(others, key=lambda document: document.revision)
            facts = {"number": other.document_number, "part_number": other.part_number}
            if other.customer:
                raise refusal_of(
                    cure_of("choose_number", **facts, customer=other.customer), revisions
                )
            raise refusal_of(cure_of("revise_standard", **facts), revisions)
        if own:
            raise CablespecError(cure_of(self.own_number_cure, number=own))
        return (others[0].document_number, others[0].attempt + 1) if others else (asked, 0)

    def page(self, prepared: Prepared, document: IssuedDocument) -> Page:
        return contract_page(prepared.constructions, [*prepared.earlier, document], prepared.style)

    def keep(self, transaction: Transaction, prepared: Prepared, document: IssuedDocument) -> None:
        revisions = [*prepared.earlier, document]
        sources = Sources.of(prepared.constructions, prepared.style.company, revisions)
        transaction.add_sources(document, sources)

    def remarks(self, prepared: Prepared) -> list[Message]:
        remarks = super().remarks(prepared)
        for built in prepared.constructions:
            own = [doubt.message for doubt in doubts_of(built)]
            hidden = {*prepared.style.company.hide, *built.cable.hide}
            own += limits_left_out(built, hidden)
            if not prepared.earlier:
                own += [*names_assumed(built), *conditions_assumed(built, hidden)]
            remarks += (about(built.cable.part_number, in_words(remark)) for remark in own)
        if not prepared.stands:
            remarks += _against_earlier(prepared.document, prepared.earlier)
        language = prepared.document.language
        if silent := [
            it.revision_worded for it in prepared.earlier if is_note_left_out(it, language)
        ]:
            remarks.append(
                msg(
                    "the English history leaves out the Japanese note of {which}",
                    which=both(silent),
                )
            )
        if prepared.request.note not in (None, prepared.document.note):
            remarks.append(msg("nothing that it prints has changed, so the note was not recorded"))
        return remarks


class Standard(Contract):
    name = "standard"
    title, short_title = label("contract", "standard_title"), msg("standard specification")
    purpose = msg("One number for many customers. Issue it, then deliver it to each.")
    is_addressed = is_signed = False
    own_number_cure = "keep_standard_number"

    def usual_language(self, earlier: list[IssuedDocument]) -> str | None:
        return earlier[-1].language if earlier else None


_KEPT: dict[str, Contract] = {kind.name: kind for kind in (Contract(), Standard())}


def revisions_of(transaction: Transaction, number: str) -> list[IssuedDocument]:
    """Of the contract or the standard specification with that number, oldest first."""
    documents = transaction.documents_numbered([number])
    if revisions := [document for document in documents if document.kind in _KEPT]:
        return revisions
    if documents:
        raise CablespecError(
            msg(
                "{number} is a product specification, which gets a new number each time; "
                "issue a new one",
                number=documents[0].document_number,
            )
        )
    raise CablespecError(cure_of("list_numbers", number=quoted(number)))


def _replaces_another_subject(prepared: Prepared) -> Iterator[Message]:
    """Under another subject it may be meant for a second job, but the parts have one number."""
    for last in _standing(prepared.earlier)[-1:]:
        if not prepared.stands and last.title and last.title != prepared.document.title:
            yield msg(
                "This is a revision of {number}, whose subject is {subject}, and takes its place. "
                "For a second job with the same parts, send that one again, or revise it with a "
                "subject that covers both.",
                number=last.document_number,
                subject=quoted(last.title),
            )


def _told_of_reuse(transaction: Transaction, prepared: Prepared) -> Prepared:
    new = prepared.document
    if prepared.stands or not new.attempt:
        return prepared
    remarks = reuse_remarks(new, transaction.issued_documents(None), is_first=not prepared.earlier)
    return replace(prepared, notices=[*prepared.notices, *remarks])


def _as_first(transaction: Transaction, request: Request, draft: IssuedDocument) -> IssuedDocument:
    revision = request.revision or Revision(1)
    established, title = request.established, request.title
    if request.revise:
        # Begun anew from a withdrawn one, it keeps what was typed on that cover.
        void = revisions_of(transaction, request.revise)
        on_paper = void[-1].established if void[-1].established != void[0].date else None
        established, title = established or on_paper, title or void[-1].title
    established = established or (draft.date if revision.number == 1 else None)
    return _with_cover(draft, revision, established, title)


def _against_earlier(new: IssuedDocument, earlier: list[IssuedDocument]) -> Iterator[Message]:
    for last in earlier[-1:]:
        if new.revision > last.revision + 1:
            yield msg(
                "it goes from {last} straight to {revision}, which cannot be lowered later",
                last=last.revision_worded,
                revision=new.revision_worded,
            )
    for last in _standing(earlier)[-1:]:
        parts = last.beside(new).parts
        if gone := [
            issued for issued, today in parts if fold(today or issued) not in new.part_keys
        ]:
            yield msg(
                "it no longer has {parts}, which {revision} has",
                parts=both(gone),
                revision=last.revision_worded,
            )
        had = {fold(today or issued) for issued, today in parts}
        if added := [issued for issued, _ in new.parts if fold(issued) not in had]:
            yield msg(
                "it adds {parts} to {revision}", parts=both(added), revision=last.revision_worded
            )
    for void in earlier[-1:]:
        if void.withdrawal and void.content.prints_as(new.content):
            yield msg(
                "its cables are as in {revision}, which was withdrawn: {reason}",
                revision=void.revision_worded,
                reason=void.withdrawal.reason,
            )


def _already_delivered(transaction: Transaction, new: IssuedDocument) -> list[Message]:
    """A customer who has another's specification of these parts would now hold two."""
    customers, documents = transaction.customers(), transaction.issued_documents(min(new.part_keys))
    kept = {document.document_number for document in documents if document.kind in _KEPT}
    copies = (doc for doc in documents if doc.document_number in kept and doc.kind not in _KEPT)
    numbers = dict.fromkeys(
        copy.document_number
        for copy in copies
        if not copy.withdrawal and copy.part_keys == new.part_keys
        if customers.holder_key(copy.customer) == customers.holder_key(new.customer)
    )
    return [
        msg(
            "{customer} already holds {number} for these parts. To keep to that number, revise it "
            "and deliver it again.",
            customer=new.customer,
            number=number,
        )
        for number in numbers
    ]


def _standing(documents: list[IssuedDocument]) -> list[IssuedDocument]:
    return [document for document in documents if not document.withdrawal]


def _with_cover(
    draft: IssuedDocument, revision: Revision, established: date | None, title: str | None
) -> IssuedDocument:
    return replace(
        draft,
        revision=revision.number,
        lettered=revision.lettered,
        established=established,
        title=title,
    )
