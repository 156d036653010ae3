"""The register of issued documents: rows are added and read, never changed."""

import hashlib
import json
import re
from collections import defaultdict
from dataclasses import asdict
from typing import Any, Literal

from sqlalchemy import Connection, func, or_, select

from cablespec.model.issued import Content, IssuedDocument, Withdrawal
from cablespec.store.columns import columns_of, insert_rows
from cablespec.store.tables import (
    CableRow,
    ContractPartRow,
    ContractRow,
    IssuedDocumentRow,
    WithdrawalRow,
)
from cablespec.support.messages import msg
from cablespec.support.problems import CablespecError, quoted
from cablespec.support.text import fold, plain_kanji
from cablespec.version import __version__

Kind = Literal["specification", "contract"]

_TABLES: dict[Kind, type[IssuedDocumentRow | ContractRow]] = {
    "specification": IssuedDocumentRow,
    "contract": ContractRow,
}
_SHARED = ("id", "document_number", "revision", "customer", "note", "language", "model", "forced")


def read_documents(connection: Connection, part_number: str | None) -> list[IssuedDocument]:
    """Oldest first. A cable's documents are those issued under its number or before a rename."""
    withdrawals = {
        row.document_id: Withdrawal(row.withdrawn_on, row.withdrawn_by, row.reason)
        for row in connection.execute(select(WithdrawalRow))
    }
    documents = []
    for kind, table in _TABLES.items():
        parts = _parts(connection, kind)
        query = select(*(it for it in columns_of(table) if it.name != "pdf"))
        if part_number is not None:
            named, document_id = _where_parts_are(kind)
            key = fold(part_number)
            is_of_it = or_(named.part_key == key, named.cable_id == _cable_id(connection, key))
            query = query.where(table.id.in_(select(document_id).where(is_of_it).correlate(None)))
        for row in connection.execute(query):
            issued, current = zip(*parts[row.id], strict=True)
            documents.append(
                IssuedDocument(
                    **{name: getattr(row, name) for name in _SHARED},
                    part_number=", ".join(issued),
                    date=row.issued_on,
                    content=_content(row.content),
                    current_part_number=None if None in current else ", ".join(current),
                    kind=kind,
                    parts=tuple(parts[row.id]),
                    withdrawal=withdrawals.get(row.id),
                )
            )
    return sorted(documents, key=lambda it: it.id)


def _where_parts_are(kind: Kind) -> tuple[Any, Any]:
    """The table that names a document's cables, and its column of the document's id."""
    if kind == "contract":
        return ContractPartRow, ContractPartRow.contract_id
    return IssuedDocumentRow, IssuedDocumentRow.id


def _parts(connection: Connection, kind: Kind) -> dict[int, list[tuple[str, Any]]]:
    named, document_id = _where_parts_are(kind)
    by_id = select(CableRow.part_number).where(CableRow.id == named.cable_id)
    by_key = select(CableRow.part_number).where(CableRow.part_key == named.part_key)
    current = func.coalesce(by_id.scalar_subquery(), by_key.scalar_subquery())
    query = select(document_id, named.part_number, current).order_by(*named.__table__.primary_key)
    parts = defaultdict(list)
    for number, issued, today in connection.execute(query):
        parts[number].append((issued, today))
    return parts


def _content(text: str) -> Content:
    stored = json.loads(plain_kanji(text))
    # 0.1.0 kept each figure as its English sheet printed it, and the fitted formula with them.
    if printed := stored.pop("figures", None):
        del printed["fit"]
        stored["values"] = {"model": printed.pop("model")}
        for key, figure in printed.items():
            ends = [float(end) for end in re.split("–| to ", figure)]
            stored["values"][key] = ends if len(ends) > 1 else ends[0]
    return Content(**stored)


def _cable_id(connection: Connection, key: str) -> int | None:
    return connection.scalar(select(CableRow.id).where(CableRow.part_key == key))


def next_id(connection: Connection) -> int:
    return max(connection.scalar(select(func.max(it.id))) or 0 for it in _TABLES.values()) + 1


def used_numbers(connection: Connection) -> dict[str, int]:
    """Each folded, with the id of its first revision."""
    queries = (select(it.document_number, it.id).order_by(it.id.desc()) for it in _TABLES.values())
    return {fold(number): first for query in queries for number, first in connection.execute(query)}


def add_document(connection: Connection, document: IssuedDocument, pdf: bytes, who: str) -> None:
    row = {name: getattr(document, name) for name in _SHARED} | {
        "issued_on": document.date,
        "issued_by": who,
        "product_version": __version__,
        "content": json.dumps(asdict(document.content), ensure_ascii=False),
        "pdf_sha256": hashlib.sha256(pdf).hexdigest(),
        "pdf": pdf,
    }
    parts = [
        {"cable_id": _cable_id(connection, fold(it)), "part_number": it, "part_key": fold(it)}
        for it, _ in document.parts
    ]
    if document.kind == "specification":
        insert_rows(connection, IssuedDocumentRow, [row | parts[0]])
        return
    insert_rows(connection, ContractRow, [row])
    rows = (it | {"contract_id": document.id, "position": n} for n, it in enumerate(parts))
    insert_rows(connection, ContractPartRow, rows)


def add_withdrawal(connection: Connection, document_id: int, withdrawal: Withdrawal) -> None:
    row = {"withdrawn_on": withdrawal.date, "withdrawn_by": withdrawal.by}
    insert_rows(
        connection, WithdrawalRow, [row | {"document_id": document_id, "reason": withdrawal.reason}]
    )


def find_id(connection: Connection, reference: str) -> int:
    """By id, or by document number, which for a contract means its last revision."""
    queries = (select(table.id, table.document_number) for table in _TABLES.values())
    numbers = {row.id: row.document_number for it in queries for row in connection.execute(it)}
    by_id = [it for it in numbers if str(it) == fold(reference)]
    if matches := by_id or [it for it in numbers if fold(numbers[it]) == fold(reference)]:
        return int(max(matches))
    raise CablespecError(
        msg(
            "no issued document {reference}; `cablespec issued` shows their ids",
            reference=quoted(reference),
        )
    )


def read_withdrawal_reason(connection: Connection, reference: str) -> str | None:
    is_it = WithdrawalRow.document_id == find_id(connection, reference)
    return connection.scalar(select(WithdrawalRow.reason).where(is_it))


def read_pdf(connection: Connection, reference: str) -> bytes:
    document_id = find_id(connection, reference)
    queries = (select(it.pdf, it.pdf_sha256).where(it.id == document_id) for it in _TABLES.values())
    (row,) = (row for query in queries for row in connection.execute(query))
    if hashlib.sha256(row.pdf).hexdigest() != row.pdf_sha256:
        raise CablespecError(
            msg(
                "issued document {reference} is damaged; reprint it from a backup",
                reference=reference,
            )
        )
    return bytes(row.pdf)
