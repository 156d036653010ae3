"""The register of issued documents: rows are added and read, never changed."""

import hashlib
import json
import re
from dataclasses import asdict

from sqlalchemy import Connection, func, or_, select

from cablespec.model.issued import Content, IssuedDocument
from cablespec.store.columns import insert_rows
from cablespec.store.tables import CableRow, IssuedDocumentRow as Issued
from cablespec.support.messages import msg
from cablespec.support.problems import CablespecError, quoted
from cablespec.support.text import fold, plain_kanji
from cablespec.version import __version__


def read_documents(connection: Connection, part_number: str | None) -> list[IssuedDocument]:
    """Oldest first. A cable's documents are those issued under its number or before a rename."""
    columns = [column for column in Issued.__table__.columns if column.name != "pdf"]
    by_id = select(CableRow.part_number).where(CableRow.id == Issued.cable_id)
    by_key = select(CableRow.part_number).where(CableRow.part_key == Issued.part_key)
    current = func.coalesce(by_id.scalar_subquery(), by_key.scalar_subquery()).label("current")
    query = select(*columns, current).order_by(Issued.id)
    if part_number is not None:
        key = fold(part_number)
        query = query.where(
            or_(Issued.part_key == key, Issued.cable_id == _cable_id(connection, key))
        )
    return [
        IssuedDocument(
            id=row.id,
            document_number=row.document_number,
            part_number=row.part_number,
            revision=row.revision,
            customer=row.customer,
            date=row.issued_on,
            note=row.note,
            language=row.language,
            model=row.model,
            forced=row.forced,
            content=_content(row.content),
            current_part_number=row.current,
        )
        for row in connection.execute(query)
    ]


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
    return (connection.scalar(select(func.max(Issued.id))) or 0) + 1


def add_document(connection: Connection, document: IssuedDocument, pdf: bytes, who: str) -> None:
    key = fold(document.part_number)
    row = asdict(document) | {
        "cable_id": _cable_id(connection, key),
        "part_key": key,
        "issued_on": document.date,
        "issued_by": who,
        "product_version": __version__,
        "content": json.dumps(asdict(document.content), ensure_ascii=False),
        "pdf_sha256": hashlib.sha256(pdf).hexdigest(),
        "pdf": pdf,
    }
    del row["date"], row["current_part_number"]
    insert_rows(connection, Issued, [row])


def read_pdf(connection: Connection, reference: str) -> bytes:
    """By id or by document number."""
    numbers = connection.execute(select(Issued.id, Issued.document_number)).all()
    matches = [row.id for row in numbers if fold(reference) in (str(row.id), fold(row[1]))]
    if not matches:
        raise CablespecError(
            msg(
                "no issued document {reference}; `cablespec issued` shows their ids",
                reference=quoted(reference),
            )
        )
    row = connection.execute(
        select(Issued.pdf, Issued.pdf_sha256).where(Issued.id == matches[0])
    ).one()
    if hashlib.sha256(row.pdf).hexdigest() != row.pdf_sha256:
        raise CablespecError(
            msg(
                "issued document {reference} is damaged; reprint it from a backup",
                reference=reference,
            )
        )
    return bytes(row.pdf)
