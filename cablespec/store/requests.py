"""Requests for approval and their steps: rows are added and read, never changed."""

import hashlib
import json
from collections import defaultdict
from dataclasses import asdict, replace
from datetime import date
from typing import Any

from sqlalchemy import Connection, Row, func, select

from cablespec.model.fields import Data
from cablespec.model.findings import IssueFinding
from cablespec.model.issued import Content, IssuedDocument, Step
from cablespec.model.requests import ApprovalRequest, Earlier, Frozen
from cablespec.store.columns import insert_rows
from cablespec.store.register import part_number_today, part_rows, step_of, withdrawal_of
from cablespec.store.register_tables import (
    REQUEST_PARTS,
    REQUESTS,
    REQUESTS_ISSUED,
    STEPS,
    WITHDRAWALS,
)
from cablespec.store.tables import COMPANY
from cablespec.support.messages import Message, in_both, msg
from cablespec.support.problems import CablespecError
from cablespec.version import __version__

_REQUESTS, _STEPS, _PARTS = REQUESTS.c, STEPS.c, REQUEST_PARTS.c
_AS_THEY_ARE = (
    *("kind", "document_number", "part_number", "revision", "lettered", "title", "note"),
    *("customer", "department", "honorific", "language", "model", "forced"),
)


class Requests:
    """Within one transaction. Each list has the oldest first."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def approval(self) -> str:
        """The company's setting."""
        return self._connection.scalar(select(COMPANY.c.approval)) or "none"

    def all(self) -> list[ApprovalRequest]:
        return self._read(select(_REQUESTS.id))

    def pending(self) -> list[ApprovalRequest]:
        ended = select(_STEPS.request_id).where(_STEPS.action.not_in(["prepared", "checked"]))
        return self._read(select(_REQUESTS.id).except_(ended))

    def from_first_rejected_since(self, day: date) -> list[ApprovalRequest]:
        first = select(func.min(_STEPS.request_id)).where(
            _STEPS.action == "rejected", _STEPS.taken_on >= day
        )
        query = select(_REQUESTS.id).where(_REQUESTS.id >= first.scalar_subquery().correlate(None))
        return self._read(query.correlate(None))

    def issued_beside(self, pending: list[ApprovalRequest]) -> list[ApprovalRequest]:
        """Those that share a cable with one of these, and were issued since the first was made."""
        ids, since = [own.id for own in pending], min(own.date for own in pending)
        cables = select(_PARTS.cable_id).where(_PARTS.request_id.in_(ids)).correlate(None)
        sharing = select(_PARTS.request_id).where(_PARTS.cable_id.in_(cables))
        issued = select(_STEPS.request_id).where(
            _STEPS.action == "approved", _STEPS.taken_on >= since
        )
        return self._read(self._connection.scalars(sharing.intersect(issued)).all())

    def find(self, request_id: int) -> ApprovalRequest | None:
        is_an_id = 0 < request_id < 2**63
        return next(iter(self._read([request_id] if is_an_id else [])), None)

    def _read(self, ids: Any) -> list[ApprovalRequest]:
        """`ids` are a list, or a query for them."""
        run = self._connection.execute
        query = select(*(column for column in _REQUESTS if column.name not in ("frozen", "pdf")))
        rows = run(query.where(_REQUESTS.id.in_(ids)).order_by(_REQUESTS.id)).all()
        if not rows:
            return []
        steps, parts = defaultdict(list), defaultdict(list)
        for step in run(select(STEPS).where(_STEPS.request_id.in_(ids)).order_by(_STEPS.position)):
            steps[step.request_id].append(step_of(step))
        named = select(REQUEST_PARTS, part_number_today(REQUEST_PARTS)).order_by(_PARTS.position)
        for part in run(named.where(_PARTS.request_id.in_(ids))):
            parts[part.request_id].append((part.part_number, part.today))
        links = run(select(REQUESTS_ISSUED).where(REQUESTS_ISSUED.c.request_id.in_(ids)))
        issued = {link.request_id: link.document_id for link in links}
        void = run(select(WITHDRAWALS).where(WITHDRAWALS.c.document_id.in_(issued.values())))
        withdrawals = {row.document_id: withdrawal_of(row) for row in void}
        asks_check = self.approval() == "check-and-approve"
        return [
            ApprovalRequest(
                row.id,
                _document(row, tuple(parts[row.id])),
                typed=json.loads(row.typed),
                remarks=[in_both(*halves) for halves in json.loads(row.remarks)],
                steps=tuple(steps[row.id]),
                needs_check=row.needs_check or asks_check,
                mark=row.mark,
                page_mark=row.page_mark,
                document_id=issued.get(row.id),
                withdrawal=withdrawals.get(issued.get(row.id)),
            )
            for row in rows
        ]

    def last_id(self) -> int:
        return self._connection.scalar(select(func.max(_REQUESTS.id))) or 0

    def add(self, request: ApprovalRequest, frozen: Frozen, pdf: bytes) -> None:
        row = {name: getattr(request, name) for name in ("id", "needs_check", "mark", "page_mark")}
        row |= {
            "product_version": __version__,
            "document": _json(_document_data(request.document)),
            "typed": _json(request.typed),
            "remarks": _json(list(map(_halves, request.remarks))),
            "frozen": _json(asdict(frozen)),
            "pdf_sha256": hashlib.sha256(pdf).hexdigest(),
            "pdf": pdf,
        }
        insert_rows(self._connection, REQUESTS, [row])
        parts = part_rows(self._connection, request.document)
        insert_rows(
            self._connection, REQUEST_PARTS, (part | {"request_id": request.id} for part in parts)
        )
        self.add_step(replace(request, steps=()), request.steps[0])

    def add_step(self, request: ApprovalRequest, step: Step) -> ApprovalRequest:
        row = {"request_id": request.id, "position": len(request.steps), "action": step.action}
        row |= {"taken_by": step.by, "taken_on": step.date, "reason": step.reason}
        insert_rows(self._connection, STEPS, [row])
        return replace(request, steps=(*request.steps, step))

    def frozen(self, request: ApprovalRequest) -> Frozen:
        query = select(_REQUESTS.frozen).where(_REQUESTS.id == request.id)
        data = json.loads(self._connection.scalar(query) or "")
        earlier = [
            Earlier(its_id, tuple(map(tuple, parts)), *flags)
            for its_id, parts, *flags in data["earlier"]
        ]
        history = list(map(tuple, data["history"]))
        return Frozen(data["sources"], data["templates"], data["engine"], earlier, history)

    def pdf(self, request: ApprovalRequest) -> bytes:
        query = select(_REQUESTS.pdf, _REQUESTS.pdf_sha256).where(_REQUESTS.id == request.id)
        row = self._connection.execute(query).one()
        if hashlib.sha256(row.pdf).hexdigest() != row.pdf_sha256:
            raise CablespecError(
                msg("The PDF of request {id} is damaged. Make the request again.", id=request.id)
            )
        return bytes(row.pdf)


def _json(data: object) -> str:
    return json.dumps(data, ensure_ascii=False)


def _halves(message: Message) -> list[str]:
    return [message.in_language(half) for half in ("ja", "en")]


def _document_data(document: IssuedDocument) -> Data:
    findings = [vars(own) | {"message": _halves(own.message)} for own in document.findings]
    return {name: getattr(document, name) for name in _AS_THEY_ARE} | {
        "date": document.date.isoformat(),
        "established": document.established and document.established.isoformat(),
        "content": asdict(document.content),
        "findings": findings,
        "attempt": document.attempt,
    }


def _document(row: Row[Any], parts: tuple[tuple[str, str | None], ...]) -> IssuedDocument:
    data = json.loads(row.document)
    today = [name for _, name in parts if name]
    return IssuedDocument(
        **{name: data[name] for name in _AS_THEY_ARE},
        id=0,
        attempt=data.get("attempt", 0),
        date=date.fromisoformat(data["date"]),
        established=data["established"] and date.fromisoformat(data["established"]),
        content=Content(**data["content"]),
        parts=parts,
        current_part_number=", ".join(today) if len(today) == len(parts) else None,
        findings=tuple(
            IssueFinding(**own | {"message": in_both(*own["message"]), "choices": ()})
            for own in data["findings"]
        ),
        request_id=row.id,
    )
