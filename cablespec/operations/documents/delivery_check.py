"""What is checked of a delivery, whose texts were written before its customer was known."""

from collections.abc import Iterator, Sequence

from cablespec.model.customers import Customers
from cablespec.model.issued import IssuedDocument
from cablespec.model.near_twins import is_named_in
from cablespec.model.sources import Sources
from cablespec.operations.catalogue.texts import excerpt
from cablespec.operations.documents.proofreading import (
    Printed,
    japanese_as_english,
    printed_fields,
    printed_of,
)
from cablespec.operations.documents.request import Request
from cablespec.sheets.options import Language
from cablespec.support.messages import Message, about, msg

_NOT_IN_PRINT = ("inherited", "near_twin", "addressee")


def printed_in_delivery(sources: Sources, revisions: Sequence[IssuedDocument]) -> list[Printed]:
    company = sources.company
    cover = Request.model_construct(title=revisions[-1].title)
    notes = (Request.model_construct(note=document.note) for document in revisions)
    letterhead = ["name", "address", "contact", "change_clause"]
    printed = [printed_fields("request", "", typed, ["title", "note"]) for typed in (cover, *notes)]
    printed.append(printed_fields("company", "", company, letterhead, msg("Company")))
    for construction in sources.constructions():
        printed += printed_of(construction, {*company.hide, *construction.cable.hide})
    return printed


def _placed(record: Printed, message: Message) -> Message:
    place = record.title or record.name
    return about(place, message) if place else message


def texts_without_english(printed: Sequence[Printed]) -> list[Message]:
    found = (
        _placed(record, finding.message)
        for record in printed
        for finding in japanese_as_english(record, Language.ENGLISH)
        if (record.kind, finding.key) != ("request", "note")
    )
    return list(dict.fromkeys(found))


def carried_over(revision: IssuedDocument, reader: str, customers: Customers) -> Iterator[Message]:
    """What was let pass at its issue, by somebody who may not have had this reader in mind."""
    for finding in revision.findings:
        if finding.kind not in _NOT_IN_PRINT:
            yield msg(
                "{revision} was issued with this finding: {finding}",
                revision=revision.revision_worded,
                finding=finding.full_message,
            )
    is_anothers = customers.holder_key(revision.customer) not in ("", customers.holder_key(reader))
    if is_anothers:
        yield msg(
            "{number} is the contract with {customer}; be sure that another may have it",
            number=revision.document_number,
            customer=revision.customer,
        )
    if revision.title and is_anothers:
        yield msg(
            "the cover has the title {title}, which was written for {customer}",
            title=excerpt(revision.title),
            customer=revision.customer,
        )


def other_customers_named(
    printed: Sequence[Printed], copy: IssuedDocument, customers: Customers
) -> Iterator[Message]:
    reader = customers.find(copy.customer)
    letterhead = (text for record in printed if record.kind == "company" for text in record.texts)
    maker = [name for text in letterhead if text.key == "name" for name in (text.ja, text.en)]
    rightful = [*(reader.names if reader else [copy.customer]), *maker]
    texts = [
        (record, text.key, words)
        for record in printed
        if record.kind != "company"
        for text in record.texts
        for words in dict.fromkeys(text.printed_in(copy.language).values())
    ]
    whole = "\n".join(words for _, _, words in texts)
    names = [
        (other.name, name)
        for other in customers
        for name in other.names
        if other != reader and is_named_in(name, whole, rightful)
    ]
    for record, key, words in texts:
        for other in dict.fromkeys(
            own for own, name in names if is_named_in(name, words, rightful)
        ):
            message = msg(
                "{text} names another customer, {name}; revise it before it is sent",
                text=excerpt(words),
                name=other,
            )
            yield _placed(record, record.in_field(key, message))
