"""The tables of issued documents. A change here needs a migration.

Triggers refuse any update or delete of a document or its details, and so a restore keeps them.
"""

from typing import Any

from sqlalchemy import Boolean, Column, Date, ForeignKey, Index, Integer, LargeBinary, String, Table
from sqlalchemy.sql import text

from cablespec.store.tables import METADATA


def _required(holds: Any, *names: str) -> list[Column[Any]]:
    return [Column(name, holds, nullable=False) for name in names]


def _unique_among(kind: str, *columns: str) -> Index:
    where = text(f"kind = '{kind}'")
    return Index(f"uq_issued_documents_{kind}", *columns, unique=True, sqlite_where=where)


def _of_document(name: str, *columns: Column[Any]) -> Table:
    document = Column("document_id", Integer, ForeignKey("issued_documents.id"), primary_key=True)
    return Table(name, METADATA, document, *columns)


DOCUMENTS = Table(
    "issued_documents",
    METADATA,
    Column("id", Integer, primary_key=True),
    Column("document_number", String, nullable=False, index=True),
    Column("note", String),
    *_required(Integer, "revision"),
    *_required(Date, "issued_on"),
    *_required(Boolean, "forced"),
    *_required(String, "kind", "customer", "issued_by", "language", "model", "product_version"),
    *_required(String, "content", "pdf_sha256"),
    *_required(LargeBinary, "pdf"),
    Column("attempt", Integer, nullable=False, server_default="0"),
    _unique_among("specification", "document_number"),
    _unique_among("contract", "document_number", "revision", "attempt"),
    _unique_among("standard", "document_number", "revision", "attempt"),
)
# Documents of 0.2.0 and before have neither of these two.
COVERS = _of_document(
    "document_covers",
    *_required(Boolean, "lettered"),
    Column("established", Date),
    *(Column(name, String) for name in ("title", "department", "honorific")),
)
# The company, cables, materials and clauses of a revision, as JSON, to print its deliveries from.
SOURCES = _of_document("document_sources", *_required(String, "records"))
# `cable_id` outlives the cable, so has no key.
PARTS = _of_document(
    "document_parts",
    Column("position", Integer, primary_key=True),
    *_required(Integer, "cable_id"),
    *_required(String, "part_number", "part_key"),
)
# The material of a layer, whatever its label printed. `key` is the content's.
MADE_OF = _of_document(
    "document_materials", Column("key", String, primary_key=True), *_required(String, "code")
)
# Those that stood when the document was issued.
FINDINGS = _of_document(
    "document_findings",
    Column("position", Integer, primary_key=True),
    *_required(String, "kind", "record", "name", "key", "mark", "message_ja", "message_en"),
    *_required(Boolean, "accepted"),
)
WITHDRAWALS = _of_document(
    "withdrawals", *_required(Date, "withdrawn_on"), *_required(String, "withdrawn_by", "reason")
)

# A document that awaits approval, or once did. What its pages rest on is JSON.
REQUESTS = Table(
    "requests",
    METADATA,
    Column("id", Integer, primary_key=True),
    *_required(Boolean, "needs_check"),
    *_required(String, "mark", "page_mark", "product_version", "pdf_sha256"),
    *_required(String, "document", "typed", "remarks", "frozen"),
    *_required(LargeBinary, "pdf"),
)


def _of_request(name: str, *columns: Column[Any]) -> Table:
    request = Column("request_id", Integer, ForeignKey("requests.id"), primary_key=True)
    return Table(name, METADATA, request, *columns)


REQUEST_PARTS = _of_request(
    "request_parts",
    Column("position", Integer, primary_key=True),
    *_required(Integer, "cable_id"),
    *_required(String, "part_number", "part_key"),
)
# These alone say that a request is closed, so it stays so even if its document is lost.
STEPS = _of_request(
    "request_steps",
    Column("action", String, primary_key=True),
    *_required(Integer, "position"),
    *_required(String, "taken_by"),
    *_required(Date, "taken_on"),
    Column("reason", String),
)
REQUESTS_ISSUED = _of_document(
    "document_requests", Column("request_id", Integer, ForeignKey("requests.id"), nullable=False)
)
# A value that its user has said is meant: of a cable, or with no id of a shared record.
# A copy made later than the change `after_change` takes it along.
ACCEPTANCES = Table(
    "acceptances",
    METADATA,
    Column("id", Integer, primary_key=True),
    Column("cable_id", Integer, index=True),
    *_required(Integer, "after_change"),
    *_required(String, "mark", "accepted_by"),
    *_required(Date, "accepted_on"),
)
