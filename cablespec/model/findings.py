"""What the check before issue finds, to be mended or accepted."""

import hashlib
from dataclasses import dataclass
from typing import Literal

from cablespec.model.fields import Data
from cablespec.support.messages import Message, about

FindingKind = Literal[
    "draft",
    "missed_limit",
    "discontinued",
    "assumed_size",
    "far_nominal",
    "incomplete",
    "unprintable",
    "example_text",
    "label",
    "limit_text",
    "left_behind",
    "halves_disagree",
    "japanese",
    "repeated_clause",
    "inherited",
    "near_twin",
    "addressee",
    "other_customer",
    "changed_since",
]


@dataclass(frozen=True)
class IssueFinding:
    """`key` is a field or a row of the record with that `name`, as its form has it.

    `record` is cable, clause, company, a kind of material, or request for what was typed to issue
    the document. `mark` stands for the value, so an acceptance holds until that changes.
    `choices` are values that would mend it.
    """

    kind: FindingKind
    key: str
    message: Message
    mark: str
    record: str = "cable"
    name: str = ""
    accepted: bool = False
    choices: tuple[str, ...] = ()

    @property
    def reference(self) -> str:
        """Tells it from the like finding of another cable in the document."""
        return mark_for(self.record, self.name, self.mark)

    @property
    def is_objection(self) -> bool:
        """It stops an issue unless it is overruled, each time anew."""
        return self.kind in ("draft", "missed_limit")

    @property
    def can_be_remembered(self) -> bool:
        return not (self.is_objection or self.kind == "discontinued" or self.record == "request")

    @property
    def full_message(self) -> Message:
        """Led by its cable's part number. Any other record is named in the message."""
        return about(self.name, self.message) if self.record == "cable" else self.message

    def to_data(self) -> Data:
        keys = ("kind", "record", "name", "key")
        return {key: getattr(self, key) for key in keys} | {"message": self.full_message}


def mark_for(*facts: object) -> str:
    """Catalogues store these, so the facts of a kind of finding must stay as they are."""
    return hashlib.sha256(ascii(facts).encode()).hexdigest()[:16]
