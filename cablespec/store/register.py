"""The register of issued documents: rows are added and read, never changed."""

import hashlib
import json
import re
from collections import defaultdict
from collections.abc import Collection
from dataclasses import asdict, replace
from typing import Any

from sqlalchemy import Connection, Row, Table, func, or_, select

from cablespec.first_release.documents import with_figures_as_numbers
from cablespec.model.fields import Data
from cablespec.model.findings import IssueFinding
from cablespec.model.issued import Content, IssuedDocument, Step, Withdrawal
from cablespec.model.sources import Sources
from cablespec.store.columns import insert_rows
from cablespec.store.register_tables import (
    COVERS,
    DOCUMENTS,
    FINDINGS,
    MADE_OF,
    PARTS,
    REQUEST_PARTS,
    REQUESTS_ISSUED,
    SOURCES,
    STEPS,
    WITHDRAWALS,
)
from cablespec.store.tables import CABLES
from cablespec.support.cures import cure_of
from cablespec.support.messages import in_both, msg
from cablespec.support.problems import CablespecError, quoted
from cablespec.support.text import fold, plain_kanji
from cablespec.version import __version__

_DOCUMENTS, _PARTS, _CABLES = DOCUMENTS.c, PARTS.c, CABLES.c
_OF_DOCUMENT = (
    *("kind", "document_number", "revision", "attempt"),
    *("customer", "note", "language", "model"),
)
_OF_COVER = ("lettered", "established", "title", "department", "honorific")
_OF_FINDING = ("kind", "record", "name", "key", "mark", "accepted")
_OF_PART = ("position", "cable_id", "part_number", "part_key")


def part_number_today(parts: Table) -> Any:
    return func.coalesce(
        select(_CABLES.part_number).where(_CABLES.id == parts.c.cable_id).scalar_subquery(),
        select(_CABLES.part_number).where(_CABLES.part_key == parts.c.part_key).scalar_subquery(),
    ).label("today")


def read_documents(connection: Connection, part_number: str | None) -> list[IssuedDocument]:
    """Oldest first. A cable's documents are those issued under its number or before a rename."""
    if part_number is None:
        return _read(connection, select(_DOCUMENTS.id))
    key = fold(part_number)
    is_of_cable = or_(_PARTS.part_key == key, _PARTS.cable_id == _cable_id(connection, key))
    return _read(connection, select(_PARTS.document_id).where(is_of_cable).correlate(None))


def read_numbered(connection: Connection, numbers: Collection[str]) -> list[IssuedDocument]:
    """Every revision and delivery under these numbers since they were last begun, oldest first."""
    keys = set(map(fold, numbers))
    used = connection.scalars(select(_DOCUMENTS.document_number).distinct())
    is_meant = _DOCUMENTS.document_number.in_([number for number in used if fold(number) in keys])
    documents = _read(connection, select(_DOCUMENTS.id).where(is_meant).correlate(None))
    last = {fold(document.document_number): document.attempt for document in documents}
    return [own for own in documents if own.attempt == last[fold(own.document_number)]]


def read_document(connection: Connection, reference: str) -> IssuedDocument:
    return _read(connection, [find_id(connection, reference)])[0]


def _read(connection: Connection, ids: Any) -> list[IssuedDocument]:
    """`ids` are a list, or a query for them."""

    def details(table: Table, *more: Any) -> dict[int, list[Row[Any]]]:
        by_document = defaultdict(list)
        query = select(table, *more).where(table.c.document_id.in_(ids))
        for row in connection.execute(query.order_by(*table.primary_key)):
            by_document[row.document_id].append(row)
        return by_document

    parts, made_of = details(PARTS, part_number_today(PARTS)), details(MADE_OF)
    findings, withdrawals, covers = details(FINDINGS), details(WITHDRAWALS), details(COVERS)
    steps = defaultdict(list)
    approved = select(REQUESTS_ISSUED.c.document_id, STEPS).order_by(STEPS.c.position)
    approved = approved.join(STEPS, STEPS.c.request_id == REQUESTS_ISSUED.c.request_id)
    for step in connection.execute(approved.where(REQUESTS_ISSUED.c.document_id.in_(ids))):
        steps[step.document_id].append(step)
    query = select(*(column for column in _DOCUMENTS if column.name != "pdf"))
    documents = []
    for row in connection.execute(query.where(_DOCUMENTS.id.in_(ids)).order_by(_DOCUMENTS.id)):
        issued, today = zip(
            *((part.part_number, part.today) for part in parts[row.id]), strict=True
        )
        codes = {layer.key: layer.code for layer in made_of[row.id]}
        documents.append(
            IssuedDocument(
                **{name: getattr(row, name) for name in _OF_DOCUMENT},
                **{name: getattr(cover, name) for cover in covers[row.id] for name in _OF_COVER},
                id=row.id,
                forced=row.forced,
                part_number=", ".join(issued),
                date=row.issued_on,
                content=replace(_content(row.content), made_of=codes),
                current_part_number=None if None in today else ", ".join(today),
                parts=tuple(zip(issued, today, strict=True)),
                withdrawal=next(map(withdrawal_of, withdrawals[row.id]), None),
                findings=tuple(map(_finding, findings[row.id])),
                issued_by=row.issued_by,
                request_id=next((step.request_id for step in steps[row.id]), None),
                steps=tuple(map(step_of, steps[row.id])),
            )
        )
    return documents


def step_of(row: Row[Any]) -> Step:
    return Step(row.action, row.taken_by, row.taken_on, row.reason)


def withdrawal_of(row: Row[Any]) -> Withdrawal:
    return Withdrawal(row.withdrawn_on, row.withdrawn_by, row.reason)


def _finding(row: Row[Any]) -> IssueFinding:
    facts = {name: getattr(row, name) for name in _OF_FINDING}
    return IssueFinding(**facts, message=in_both(row.message_ja, row.message_en))


def _content(text: str) -> Content:
    stored = with_figures_as_numbers(json.loads(plain_kanji(text)))
    stored.setdefault("keeps_typing", False)
    return Content(**stored)


def _cable_id(connection: Connection, key: str) -> int | None:
    return connection.scalar(select(_CABLES.id).where(_CABLES.part_key == key))


def next_id(connection: Connection) -> int:
    return (connection.scalar(select(func.max(_DOCUMENTS.id))) or 0) + 1


def used_numbers(connection: Connection) -> dict[str, int]:
    """Each folded, with the id of its first revision."""
    query = select(_DOCUMENTS.document_number, _DOCUMENTS.id).order_by(_DOCUMENTS.id.desc())
    return {fold(number): first for number, first in connection.execute(query)}


def add_document(connection: Connection, document: IssuedDocument, pdf: bytes, who: str) -> None:
    content = asdict(document.content)
    layers = [{"key": key, "code": code} for key, code in content.pop("made_of").items()]
    row = {name: getattr(document, name) for name in ("id", "forced", *_OF_DOCUMENT)} | {
        "issued_on": document.date,
        "issued_by": document.issued_by or who,
        "product_version": __version__,
        "content": json.dumps(content, ensure_ascii=False),
        "pdf_sha256": hashlib.sha256(pdf).hexdigest(),
        "pdf": pdf,
    }
    parts = part_rows(connection, document)
    findings = [
        {name: getattr(finding, name) for name in _OF_FINDING}
        | {f"message_{half}": finding.message.in_language(half) for half in ("ja", "en")}
        | {"position": position}
        for position, finding in enumerate(document.findings)
    ]
    cover = [{name: getattr(document, name) for name in _OF_COVER}]
    insert_rows(connection, DOCUMENTS, [row])
    for table, details in (
        (PARTS, parts),
        (MADE_OF, layers),
        (FINDINGS, findings),
        (COVERS, cover),
        (REQUESTS_ISSUED, [{"request_id": document.request_id}] if document.request_id else []),
    ):
        insert_rows(connection, table, (own | {"document_id": document.id} for own in details))


def part_rows(connection: Connection, document: IssuedDocument) -> list[Data]:
    """Those of its request, or of the revision that it delivers, if it has one.

    Their cables may since have been renamed or removed.
    """
    if document.request_id:
        requested = select(*REQUEST_PARTS.c[_OF_PART])
        requested = requested.where(REQUEST_PARTS.c.request_id == document.request_id)
        return [row._asdict() for row in connection.execute(requested)]
    of_revision = select(func.min(_DOCUMENTS.id)).where(
        _DOCUMENTS.document_number == document.document_number,
        _DOCUMENTS.revision == document.revision,
        _DOCUMENTS.attempt == document.attempt,
    )
    query = select(*_PARTS[_OF_PART]).where(_PARTS.document_id == of_revision.scalar_subquery())
    return [row._asdict() for row in connection.execute(query)] or [
        {"position": position, "part_number": name, "part_key": fold(name)}
        | {"cable_id": _cable_id(connection, fold(name))}
        for position, (name, _) in enumerate(document.parts)
    ]


def add_sources(connection: Connection, document_id: int, sources: Sources) -> None:
    """Those that it has already stay."""
    row = {"document_id": document_id, "records": sources.model_dump_json(exclude_none=True)}
    connection.execute(SOURCES.insert().prefix_with("OR IGNORE"), row)


def read_sources(connection: Connection, document_id: int) -> Sources | None:
    """None where they were not kept, or can no longer be read."""
    query = select(SOURCES.c.records).where(SOURCES.c.document_id == document_id)
    try:
        return Sources.model_validate(json.loads(connection.scalar(query) or ""))
    except ValueError:
        return None


def add_withdrawal(connection: Connection, document_id: int, withdrawal: Withdrawal) -> None:
    made = {"withdrawn_on": withdrawal.date, "withdrawn_by": withdrawal.by}
    row = made | {"document_id": document_id, "reason": withdrawal.reason}
    insert_rows(connection, WITHDRAWALS, [row])


def find_id(connection: Connection, reference: str) -> int:
    """By id, or by document number, which means its last revision and no delivery of that."""
    key = fold(reference)
    is_an_id = re.fullmatch("[1-9][0-9]{0,17}", key)
    if is_an_id and connection.scalar(select(_DOCUMENTS.id).where(_DOCUMENTS.id == int(key))):
        return int(key)
    query = select(_DOCUMENTS.id, _DOCUMENTS.document_number)
    last_first = _DOCUMENTS.attempt.desc(), _DOCUMENTS.revision.desc(), _DOCUMENTS.id
    for row in connection.execute(query.order_by(*last_first)).all():
        if fold(row.document_number) == key:
            return int(row.id)
    raise CablespecError(cure_of("list_issued", reference=quoted(reference)))


def read_pdf(connection: Connection, reference: str) -> bytes:
    query = select(_DOCUMENTS.pdf, _DOCUMENTS.pdf_sha256)
    row = connection.execute(query.where(_DOCUMENTS.id == find_id(connection, reference))).one()
    if hashlib.sha256(row.pdf).hexdigest() != row.pdf_sha256:
        raise CablespecError(
            msg(
                "issued document {reference} is damaged; reprint it from a backup",
                reference=reference,
            )
        )
    return bytes(row.pdf)
