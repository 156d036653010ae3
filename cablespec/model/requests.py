"""A document that awaits approval, and the steps that people have taken with it."""

from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple

from cablespec.model.fields import Data
from cablespec.model.issued import IssuedDocument, Step, Withdrawal
from cablespec.model.people import person_key
from cablespec.support.messages import Message, msg

State = Literal["pending", "issued", "rejected", "taken_back"]
_ENDINGS: dict[str, State] = {
    "approved": "issued",
    "taken_back": "taken_back",
    "rejected": "rejected",
}
_STATE_WORDS = {
    "checked": msg("awaits checking"),
    "approved": msg("awaits approval"),
    "issued": msg("approved and issued"),
    "rejected": msg("sent back"),
    "taken_back": msg("taken back"),
}


class Earlier(NamedTuple):
    """A document of the register, as the revision history of a request has it."""

    id: int
    parts: tuple[tuple[str, str | None], ...]
    is_withdrawn: bool
    hides_changes: bool
    compared_with: int | None = None


@dataclass(frozen=True)
class Frozen:
    """All that a request's pages are printed from, besides its document.

    `sources` is JSON, and `templates` has the path and the text of each of the user's own.
    `history` has the id of each of the customer's documents, and whether it was withdrawn.
    """

    sources: str
    templates: dict[str, tuple[str, str]]
    engine: str
    earlier: list[Earlier]
    history: list[tuple[int, bool]]


@dataclass(frozen=True)
class ApprovalRequest:
    """`document` has the id 0, and a number only if it keeps one; `typed` is what asked for it.

    `mark` is alike for the same request made twice, and `page_mark` stands for what its PDF shows.
    It `needs_check` if the company asked for one then, or does now. `withdrawal` is of the
    document that it became. In a list or a review, `lost_to` is the rival that was issued first.
    """

    id: int
    document: IssuedDocument
    typed: dict[str, str]
    remarks: list[Message]
    steps: tuple[Step, ...]
    needs_check: bool
    mark: str
    page_mark: str = ""
    document_id: int | None = None
    withdrawal: Withdrawal | None = None
    lost_to: int | None = None

    @property
    def requester(self) -> str:
        return self.steps[0].by if self.steps else ""

    @property
    def date(self) -> date:
        return self.document.date

    @property
    def state(self) -> State:
        taken = {step.action for step in self.steps}
        return next((state for action, state in _ENDINGS.items() if action in taken), "pending")

    @property
    def is_pending(self) -> bool:
        return self.state == "pending"

    @property
    def next_step(self) -> Literal["checked", "approved"] | None:
        if not self.is_pending:
            return None
        is_checked = any(step.action == "checked" for step in self.steps)
        return "checked" if self.needs_check and not is_checked else "approved"

    @property
    def state_worded(self) -> Message:
        if self.withdrawal:
            return msg("withdrawn")
        if self.lost_to:
            return msg("cannot be issued")
        return _STATE_WORDS[self.next_step or self.state]

    @property
    def reason(self) -> str | None:
        """Why it was sent back."""
        return next((step.reason for step in self.steps if step.reason), None)

    def is_by(self, name: str) -> bool:
        return person_key(name) == person_key(self.requester)

    def has_step_by(self, name: str) -> bool:
        return any(person_key(step.by) == person_key(name) for step in self.steps)

    def to_data(self) -> Data:
        document = self.document
        keys = ("kind", "part_number", "revision", "revision_label", "customer", "note", "language")
        return {"id": self.id, "request_id": self.id, "state": self.state} | {
            "next_step": self.next_step,
            "requested_by": self.requester,
            "date": self.date.isoformat(),
            "reason": self.reason,
            "steps": [step.to_data() for step in self.steps],
            "document_id": self.document_id,
            "withdrawn": self.withdrawal is not None,
            "document_number": document.document_number or None,
            **{key: getattr(document, key) for key in keys},
            "part_numbers": [issued for issued, _ in document.parts],
            **document.findings_data(),
        }
