"""The register: whose copy is out of date and why."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

from cablespec.model.customers import Customers
from cablespec.model.fields import Data
from cablespec.model.issued import Content, IssuedDocument, customer_key
from cablespec.model.materials import Material
from cablespec.model.receipts import Receipt
from cablespec.model.statements import StandardClause
from cablespec.operations.catalogue.customers import customers_matching
from cablespec.operations.documents.contracts import revisions_of
from cablespec.operations.documents.differences import (
    Difference,
    content_today,
    difference_of,
    snapshot_for,
)
from cablespec.operations.documents.kinds import KINDS
from cablespec.operations.documents.preparing import DocumentKind
from cablespec.store.catalogue import Catalogue
from cablespec.support.messages import Message, msg
from cablespec.support.problems import CablespecError
from cablespec.support.text import fold


@dataclass(frozen=True)
class RegisterEntry:
    """`superseded` means that the customer has since been sent a later revision.

    `holder` is that customer's name today, and `latest` the revision that stands under its number.
    """

    document: IssuedDocument
    outdated: bool
    superseded: bool
    receipt: Receipt | None = None
    holder: str = ""
    latest: IssuedDocument | None = None

    @property
    def kind(self) -> DocumentKind:
        return KINDS[self.document.kind]

    @property
    def can_be_revised(self) -> bool:
        """By its number, which may also be delivered."""
        return self.kind.keeps_number and not self.kind.is_copy

    @property
    def is_awaited(self) -> bool:
        """Its signed copy has yet to come back."""
        return self.kind.is_signed and self.is_held and self.receipt is None

    @property
    def is_held(self) -> bool:
        """It is what binds its customer today."""
        return not (self.superseded or self.document.withdrawal)

    @property
    def needs_revising(self) -> bool:
        return self.outdated and self.is_held

    def to_data(self) -> Data:
        document, withdrawal = self.document, self.document.withdrawal
        others: tuple[str, ...] = ("content", "parts", "withdrawal", "findings", "lettered")
        others += ("hides_changes", "compared_with", "attempt")
        return {key: value for key, value in vars(document).items() if key not in others} | {
            "date": document.date.isoformat(),
            "established": document.established and document.established.isoformat(),
            "revision_label": document.revision_label,
            "part_numbers": [issued for issued, _ in document.parts],
            "outdated": self.outdated,
            "superseded": self.superseded,
            "receipt": self.receipt and self.receipt.to_data(),
            "awaiting": self.is_awaited,
            "withdrawn": withdrawal is not None,
            "withdrawal_reason": withdrawal and withdrawal.reason,
            "withdrawn_by": withdrawal and withdrawal.by,
            "withdrawn_on": withdrawal and withdrawal.date.isoformat(),
            "steps": [step.to_data() for step in document.steps],
            **document.findings_data(),
        }


def list_issued(
    catalogue: Catalogue,
    part_number: str | None = None,
    *,
    customer: str | None = None,
    outdated_only: bool = False,
    awaiting_only: bool = False,
) -> list[RegisterEntry]:
    """The register, oldest first. The document of a cable that is gone counts as outdated.

    A withdrawn document binds nobody, so `outdated_only` leaves it out. `awaiting_only` gives
    those in customers' hands whose signed copy has not come back.
    """
    with catalogue.reading() as transaction:
        related = documents = transaction.issued_documents(part_number)
        if part_number is not None:
            if not documents:
                if not transaction.has_cable(part_number):
                    # It refuses, and suggests the nearest.
                    transaction.snapshot([part_number])
                return []
            # A later revision may no longer have this cable.
            related = transaction.documents_numbered({doc.document_number for doc in documents})
        customers, receipts = transaction.customers(), transaction.receipts()
    if customer_key(customer or ""):
        holders = {found.key for found in customers_matching(customers, customer or "")}
        documents = [doc for doc in documents if customers.holder_key(doc.customer) in holders]
    latest = _latest(related, customers)
    has_changed = _change_test(catalogue, documents)
    entries = []
    for document in documents:
        kind, holder = KINDS[document.kind], customers.find(document.customer)
        current = latest.get(document.document_number, document)
        is_behind = _place(current) > _place(document)
        has_other_parts = is_behind and current.part_keys != document.part_keys
        in_hand = latest.get(kind.holding(document, customers), document)
        entry = RegisterEntry(
            document,
            outdated=is_behind if kind.is_copy else has_other_parts or has_changed(document),
            superseded=_place(in_hand) > _place(document),
            receipt=receipts.get(document.id),
            holder=holder.name if holder else document.customer,
            latest=current,
        )
        entries.append(entry)
    if outdated_only:
        entries = [entry for entry in entries if entry.outdated and not entry.document.withdrawal]
    return [entry for entry in entries if entry.is_awaited or not awaiting_only]


def _place(document: IssuedDocument) -> tuple[int, int]:
    return document.attempt, document.revision


def _latest(documents: list[IssuedDocument], customers: Customers) -> dict[object, IssuedDocument]:
    """The last revision that stands: by number, by number and holder, and by holding."""
    latest: dict[object, IssuedDocument] = {}
    for document in sorted(documents, key=lambda document: -document.revision):
        number, holder = document.document_number, customers.holder_key(document.customer)
        if not document.withdrawal:
            for key in (
                number,
                (number, holder),
                KINDS[document.kind].holding(document, customers),
            ):
                latest.setdefault(key, document)
    return latest


def _change_test(
    catalogue: Catalogue, documents: list[IssuedDocument]
) -> Callable[[IssuedDocument], bool]:
    """Whether one of these would print differently today. Like documents share the work."""
    snapshot = snapshot_for(catalogue, documents)
    today: dict[object, Content | None] = {}

    def has_changed(document: IssuedDocument) -> bool:
        basis = document.kind, document.current_part_number, document.language, document.model
        if document.current_part_number and basis not in today:
            today[basis] = None
            # A cable that can no longer be printed is certainly not what was issued.
            with suppress(CablespecError):
                today[basis] = content_today(snapshot, document)
        content = today.get(basis)
        return content is None or not content.prints_as(document.content)

    return has_changed


def entry_of(catalogue: Catalogue, document: IssuedDocument) -> RegisterEntry:
    """Of one that has just been issued or previewed, or that stands."""
    with catalogue.reading() as transaction:
        receipt = transaction.receipts().get(document.id)
    return RegisterEntry(document, outdated=False, superseded=False, receipt=receipt)


def list_by_specification(
    catalogue: Catalogue, part_number: str | None, customer: str, *, to_revise: bool, awaiting: bool
) -> list[list[RegisterEntry]]:
    """The entries of each number, the last used first: its revision, its holders, then the past.

    A `part_number` that is no cable's may be any piece of one.
    """
    groups: dict[str, list[RegisterEntry]] = {}
    whole = part_number if part_number and _is_known(catalogue, part_number) else None
    entries = list_issued(catalogue, whole, customer=customer, awaiting_only=awaiting)
    if part_number and not whole:
        entries = [entry for entry in entries if _has_part_like(entry.document, part_number)]
    for entry in reversed(entries):
        if entry.needs_revising or not to_revise:
            groups.setdefault(entry.document.document_number, []).append(entry)
    return [sorted(group, key=_place_in_group) for group in groups.values()]


def _is_known(catalogue: Catalogue, part_number: str) -> bool:
    with catalogue.reading() as transaction:
        return transaction.has_cable(part_number) or bool(transaction.issued_documents(part_number))


def _has_part_like(document: IssuedDocument, piece: str) -> bool:
    return any(fold(piece) in fold(name) for names in document.parts for name in names if name)


def _place_in_group(entry: RegisterEntry) -> tuple[bool, int, int, bool]:
    return not entry.is_held, -entry.document.attempt, -entry.document.revision, entry.kind.is_copy


def last_revision(catalogue: Catalogue, number: str) -> IssuedDocument:
    """The last that stands, or if all are withdrawn the last of those."""
    with catalogue.reading() as transaction:
        revisions = revisions_of(transaction, number)
    return max(revisions, key=lambda document: (not document.withdrawal, document.revision))


def holders_of(catalogue: Catalogue, part_number: str) -> list[RegisterEntry]:
    """The documents of this cable that are in customers' hands today, newest first."""
    return [
        entry
        for entry in reversed(list_issued(catalogue, part_number))
        if entry.is_held and entry.document.customer
        # Not those of another cable that had this number before it was renamed.
        if fold(part_number) in entry.document.part_keys
    ]


def why_revise(catalogue: Catalogue, entry: RegisterEntry) -> Difference | Message | None:
    """What has changed, or why that cannot be told; None where it needs no revising."""
    if not entry.needs_revising or entry.kind.is_copy:
        return None
    try:
        return difference_of(catalogue, entry.document)
    except CablespecError as error:
        return error.message


def documents_to_revise(catalogue: Catalogue, part_number: str) -> list[Message]:
    """For each standing document of this cable, or of one made of it, that is no longer true."""
    entries = {
        entry.document.id: entry
        for name in (part_number, *catalogue.users_of_part(part_number))
        for entry in list_issued(catalogue, name)
        if entry.needs_revising and not entry.kind.is_copy
        # Not those of another cable that had this number before it was renamed.
        if fold(name) in entry.document.part_keys
    }
    return list(map(_needs_revising, entries.values()))


def _needs_revising(entry: RegisterEntry) -> Message:
    document = entry.document
    facts = {
        "title": entry.kind.title,
        "number": document.document_number,
        "revision": document.revision_worded,
    }
    if not document.customer:
        return msg("{title} {number}, {revision}, now needs revising", **facts)
    return msg(
        "{title} {number}, {revision}, to {customer} now needs revising",
        customer=document.customer,
        **facts,
    )


def documents_moved_by(
    catalogue: Catalogue, record: Material | StandardClause
) -> list[IssuedDocument]:
    """Those in customers' hands that would print differently with this record for today's."""
    entries = list_issued(catalogue)
    held = [entry.document for entry in entries if entry.is_held and not entry.kind.is_copy]
    before = snapshot_for(catalogue, held)
    if isinstance(record, StandardClause):
        after = replace(before, clauses={**before.clauses, fold(record.code): record})
    else:
        after = replace(before, materials=before.materials.replacing([record]))
    moved = []
    for document in held:
        with suppress(CablespecError):
            if not content_today(before, document).prints_as(content_today(after, document)):
                moved.append(document)
    return moved
