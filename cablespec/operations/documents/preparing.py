"""A document of any kind, prepared for issue: its content is fixed, and it has been checked."""

import json
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from cablespec.engineering.results import Results
from cablespec.model.cable import part_number_order
from cablespec.model.company import Company
from cablespec.model.construction import Construction
from cablespec.model.customers import Customer, Customers
from cablespec.model.fields import Record
from cablespec.model.findings import IssueFinding, mark_for
from cablespec.model.issued import Content, IssuedDocument
from cablespec.model.near_twins import may_be_a_person
from cablespec.model.snapshot import Snapshot
from cablespec.operations.documents.request import Printing, Request
from cablespec.sheets.options import Language
from cablespec.sheets.style import Style, load_style
from cablespec.sheets.typesetting import engines
from cablespec.sheets.typesetting.html import Page
from cablespec.store.transaction import Transaction
from cablespec.support.files import safe_stem
from cablespec.support.messages import Message, msg, on_lines
from cablespec.support.problems import CablespecError
from cablespec.version import __version__

# In both languages, since the file may be passed on.
VOID = "取消 VOID"
_MOST_PARTS_IN_A_NAME = 6
# The id of each of some documents, and whether it is withdrawn.
Standing = list[tuple[int, bool]]


class NotIssuedError(CablespecError):
    """`findings` are all those of the document that nobody has accepted."""

    def __init__(self, message: Message, findings: Sequence[IssueFinding] = ()) -> None:
        super().__init__(message)
        self.findings = findings


class Placed(NamedTuple):
    """A document with its revision, and its number if it keeps one, after those before it.

    One that `stands` is the last that was issued, as nothing in it has changed.
    """

    document: IssuedDocument
    earlier: list[IssuedDocument]
    stands: bool = False


@dataclass(frozen=True)
class Prepared:
    """`notices` are warnings that need no answer. `history` is the customer's earlier documents."""

    request: Request
    constructions: list[Construction]
    style: Style
    document: IssuedDocument
    earlier: list[IssuedDocument]
    stands: bool
    findings: list[IssueFinding]
    results: list[Results] = field(default_factory=list)
    notices: list[Message] = field(default_factory=list)
    history: list[IssuedDocument] = field(default_factory=list)

    @property
    def open_findings(self) -> list[IssueFinding]:
        return [finding for finding in self.findings if not finding.accepted]

    @property
    def fingerprint(self) -> str:
        """Of all that its pages rest on. It is the same in any process, and differs once issued."""
        records: list[Record] = [self.request, self.style.company.as_printed()]
        for construction in self.constructions:
            cables = (construction.cable, *construction.parts)
            records += (cable.model_copy(update={"memo": None}) for cable in cables)
            records += (*construction.standard_clauses, *construction.materials())
        document = self.document
        history = standing_of(self.history)
        return mark_for(
            json.dumps([record.model_dump(mode="json") for record in records], sort_keys=True),
            (document.kind, document.document_number, document.revision, document.date),
            (document.customer, document.department, document.honorific),
            (document.language, document.model, self.stands, history, __version__),
        )


class DocumentKind(ABC):
    """All that one kind of document does differently. `kinds.py` lists them."""

    name: str
    title: Message
    # Its name in a narrow column.
    short_title: Message
    # One number through all its revisions, which may be carried on from before cablespec.
    keeps_number = False
    prints_figures = False
    is_addressed = True
    # Its customer is to sign a copy, and return it.
    is_signed = False
    # It repeats a revision, and so is outdated by the next one and not by its cables.
    is_copy = False

    @abstractmethod
    def prepare(
        self, transaction: Transaction, parts: Sequence[str], request: Request, printing: Printing
    ) -> Prepared: ...

    @abstractmethod
    def content(
        self, constructions: Sequence[Construction], company: Company, language: str, model: str
    ) -> Content:
        """A document is outdated once this no longer prints as it did."""

    @abstractmethod
    def holding(self, document: IssuedDocument, customers: Customers) -> object:
        """What stands in one revision at a time."""

    @abstractmethod
    def placed_today(
        self, transaction: Transaction, kept: Prepared, part_keys: frozenset[str], history: Standing
    ) -> IssuedDocument:
        """The document of a request, dated today. It raises if the register has left that behind.

        `part_keys` are its cables' today, and `history` is the customer's when it was requested.
        """

    @abstractmethod
    def page(self, prepared: Prepared, document: IssuedDocument) -> Page: ...

    def render(self, prepared: Prepared, document: IssuedDocument) -> bytes:
        try:
            return engines.archival_pdf(prepared.style, self.page(prepared, document))
        except CablespecError:
            # These say where the characters are, which the typesetter cannot.
            causes = [own.full_message for own in prepared.findings if own.kind == "unprintable"]
            if not causes:
                raise
            raise NotIssuedError(on_lines(*causes), prepared.open_findings) from None

    def keep(self, transaction: Transaction, prepared: Prepared, document: IssuedDocument) -> None:
        """Record what it needs besides its entry in the register."""
        return

    def remarks(self, prepared: Prepared) -> list[Message]:
        """Warnings that are no findings."""
        name, remarks = prepared.document.customer, list(prepared.notices)
        is_given_onchu = (
            prepared.style.language != Language.ENGLISH and not prepared.document.honorific
        )
        if is_given_onchu and may_be_a_person(name):
            remarks.append(
                msg("{name} is addressed as 御中; for a person, type 様 after the name", name=name)
            )
        return remarks

    def issued_notice(self, document: IssuedDocument) -> Message:
        return msg("Issued {number}, {revision}.", **named(document))

    def standing_notice(self, document: IssuedDocument) -> Message:
        return msg(
            "Nothing has changed since {number}, {revision}, so that stands.",
            **named(document),
        )

    def require_addressee(self, request: Request) -> None:
        if self.is_addressed and not request.customer:
            raise CablespecError(msg("The customer is empty. Name who it is addressed to."))
        if request.customer and not self.is_addressed:
            raise CablespecError(
                msg(
                    "A standard specification has no customer. Issue it with none, and then "
                    "deliver it to each."
                )
            )

    def file_stem(self, document: IssuedDocument) -> str:
        number = safe_stem(document.document_number)
        stem = f"{number}_{_parts_stem(document)}_rev{document.revision_label}"
        # The file of the withdrawn one is never overwritten.
        return f"{stem}_{document.id}" if document.attempt else stem

    def file_name(self, document: IssuedDocument) -> str:
        if document.is_preview:
            return f"PREVIEW_{_parts_stem(document)}.pdf"
        name = f"{self.file_stem(document)}.pdf"
        return f"{VOID}_{name}" if document.withdrawal else name


def standing_of(documents: Sequence[IssuedDocument]) -> Standing:
    return [(document.id, bool(document.withdrawal)) for document in documents]


def overtaken_by(document: IssuedDocument) -> CablespecError:
    facts = named(document)
    if document.withdrawal:
        cause = msg("{number}, {revision}, has been withdrawn.", **facts)
    elif document.request_id:
        cause = msg(
            "Request {id} has been issued first, as {number}, {revision}.",
            id=document.request_id,
            **facts,
        )
    else:
        cause = msg("{number}, {revision}, has been issued first.", **facts)
    return CablespecError(cause)


def named(document: IssuedDocument) -> dict[str, str]:
    """For a message."""
    return {"number": document.document_number, "revision": document.revision_worded}


def style_of(company: Company, printing: Printing) -> Style:
    templates = Path(printing.templates) if printing.templates else None
    language = printing.language or Language.BOTH
    return load_style(company, templates, language, printing.model, printing.engine)


def constructions_today(snapshot: Snapshot, document: IssuedDocument) -> list[Construction]:
    names = sorted((current or issued for issued, current in document.parts), key=part_number_order)
    return list(map(snapshot.construction, names))


def addressed(document: IssuedDocument, customer: Customer) -> IssuedDocument:
    return replace(
        document,
        customer=customer.name,
        department=customer.department,
        honorific=customer.honorific,
    )


def as_told_to(
    documents: list[IssuedDocument], reader: str, customers: Customers
) -> list[IssuedDocument]:
    """One customer's notes and changes reach no other. A standard one's are for all."""
    allowed = ("", customers.holder_key(reader))
    return [
        document
        if customers.holder_key(document.customer) in allowed
        else replace(document, note=None, hides_changes=True)
        for document in documents
    ]


def _parts_stem(document: IssuedDocument) -> str:
    names = [issued for issued, _ in document.parts]
    if len(names) > _MOST_PARTS_IN_A_NAME:
        return safe_stem(f"{names[0]}(+{len(names) - 1})")
    return safe_stem("+".join(names))
