"""An entry in the register of specifications issued to customers."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from cablespec.model.fields import Data
from cablespec.model.findings import IssueFinding
from cablespec.model.revisions import Revision
from cablespec.support.messages import Message, label, msg
from cablespec.support.text import fold, plain, significant
from cablespec.support.typed_figures import read_figure, sign_of

# A figure has moved when it differs in this many significant digits, however a sheet prints it.
_DIGITS = 3
TITLES = ("御中", "様", "殿")
# As in 田中様（至急） or 御中 鈴木, but not 御殿場 or 仕様.
_TITLE_WORD = re.compile(r"(?:御中|各位|(?<![仕模多同])様|(?<![御宮神])殿)(?:$|[\s(（])")
# What Unicode says to draw as nothing: joiners, direction marks, fillers, variation selectors.
_INVISIBLE = re.compile(
    "[\xad\u034f\u061c\u115f\u1160\u180b-\u180f\u200b-\u200f\u202a-\u202e\u2060-\u206f\u3164"
    "\ufe00-\ufe0f\ufeff\uffa0\U000e0000-\U000e0fff]"
)


@dataclass(frozen=True)
class Content:
    """What a document rests on and what it states, as data under dotted keys.

    `inputs` is the cable and the names of its materials, and `materials` their properties.
    `values` has the model's name and each calculated figure: a number, or a range's two ends.
    `unprinted` has the keys of those that its pages leave out.
    A contract's `made_of` has the code of each layer's material, which a label may hide.
    A document from before figures kept their typing cannot tell 1.40 from 1.4, or 10³ from 1000.
    """

    inputs: Data
    materials: Data
    values: Data
    loss_model: int = 1
    made_of: Data = field(default_factory=dict)
    keeps_typing: bool = True
    unprinted: Sequence[str] = ()

    @property
    def figures(self) -> dict[str, str]:
        """`values` to the digits that count, as `diff` shows them."""
        return {key: _rounded(key, value) for key, value in self.values.items()}

    def figures_beside(self, other: "Content") -> dict[str, str]:
        """Those that either of the two prints."""
        printed = {key for side in (self, other) for key in side.values.keys() - side.unprinted}
        return {key: figure for key, figure in self.figures.items() if key in printed}

    def prints_as(self, other: "Content") -> bool:
        """A material's property or a calibration counts only through the figures that it moves."""
        is_same = self._stated(other) == other._stated(self)
        is_same = is_same and self.figures_beside(other) == other.figures_beside(self)
        return is_same and not self.materials_swapped_in(other)

    def materials_swapped_in(self, other: "Content") -> list[str]:
        """The keys of those layers. An older contract may not know all that it was made of."""
        return [key for key, code in self.made_of.items() if other.made_of.get(key, code) != code]

    def inputs_beside(self, other: "Content") -> Data:
        """Without the typing, unless both kept it."""
        if self.keeps_typing and other.keeps_typing:
            return self.inputs
        return {key: _untyped(value) for key, value in self.inputs.items()}

    def _stated(self, other: "Content") -> Data:
        inputs = self.inputs_beside(other)
        stated = {key: it for key, it in inputs.items() if not key.startswith("calibration.")}
        basis = self.inputs.get("calibration.basis")
        return stated | {"calibrated": basis or len(stated) < len(self.inputs)}


def _untyped(value: object) -> object:
    if isinstance(value, list):
        return list(map(_untyped, value))
    figure = read_figure(value) if isinstance(value, str) else None
    return value if figure is None or sign_of(figure) or getattr(figure, "plus", "") else figure


def _rounded(key: str, value: str | float | list[float]) -> str:
    if isinstance(value, str):
        return value
    ends = value if isinstance(value, list) else [value]
    texts = [plain(it) if key == "temperature_c" else significant(it, _DIGITS) for it in ends]
    return (" to " if ends[0] < 0 else "–").join(texts)


@dataclass(frozen=True)
class Withdrawal:
    date: date
    by: str
    reason: str

    @property
    def worded(self) -> Message:
        return msg("withdrawn by {by} on {date}: {reason}", **vars(self))


@dataclass(frozen=True)
class Step:
    """Of a request: prepared, checked, approved, rejected or taken_back."""

    action: str
    by: str
    date: date
    reason: str | None = None

    @property
    def worded(self) -> Message:
        endings = {"rejected": msg("sent back"), "taken_back": msg("taken back")}
        return endings.get(self.action) or label("issue", self.action)

    def to_data(self) -> Data:
        return vars(self) | {"date": self.date.isoformat()}


@dataclass(frozen=True)
class IssuedDocument:
    """`current_part_number` is the cable's name today, or None once it is removed.

    A contract may be of several cables. Both part numbers then list them with commas, and
    `parts` has each one's number as issued and today. A standard specification's `customer` is
    empty. `department` and `honorific` are the addressee's, as they were printed.
    `hides_changes` is never stored: it marks a revision for a reader whose it is not. One who had
    an earlier revision, `compared_with`, is still told what differs from that.
    Only one that went through approval has `steps` and a `request_id`.
    `attempt` counts the times that its number was wholly withdrawn and begun anew before it.
    """

    id: int
    document_number: str
    part_number: str
    revision: int
    customer: str
    date: date
    note: str | None
    language: str
    model: str
    forced: bool
    content: Content
    current_part_number: str | None
    kind: str = "specification"
    parts: tuple[tuple[str, str | None], ...] = ()
    withdrawal: Withdrawal | None = None
    findings: tuple[IssueFinding, ...] = ()
    lettered: bool = False
    established: datetime.date | None = None
    title: str | None = None
    department: str | None = None
    honorific: str | None = None
    hides_changes: bool = False
    issued_by: str = ""
    request_id: int | None = None
    steps: tuple[Step, ...] = ()
    compared_with: int | None = None
    attempt: int = 0

    @property
    def revision_label(self) -> str:
        """As it is printed: 3, or C."""
        return Revision(self.revision, self.lettered).label

    @property
    def revision_worded(self) -> Message:
        return Revision(self.revision, self.lettered).worded

    @property
    def is_preview(self) -> bool:
        return self.id == 0

    @property
    def part_keys(self) -> frozenset[str]:
        """The cables that it is of, by their folded names today where they still have one."""
        return frozenset(fold(current or issued) for issued, current in self.parts)

    def beside(self, later: "IssuedDocument") -> "IssuedDocument":
        """A number that both print is one product to the customer, though it is another cable."""
        newcomers = {
            fold(issued): today
            for issued, today in later.parts
            if fold(today or issued) not in self.part_keys
        }
        parts = (
            (
                issued,
                today
                if fold(today or issued) in later.part_keys
                else newcomers.get(fold(issued), today),
            )
            for issued, today in self.parts
        )
        return replace(self, parts=tuple(parts))

    def findings_data(self) -> Data:
        return {
            "accepted": [finding.to_data() for finding in self.findings if finding.accepted],
            "findings": [finding.to_data() for finding in self.findings if not finding.accepted],
        }


def visible(name: str) -> str:
    return _INVISIBLE.sub("", name).strip()


def titles_in(name: str) -> int:
    return len(_TITLE_WORD.findall(visible(name)))


def customer_key(name: str) -> str:
    """One key is one customer: case, width, spaces, a title and what is unseen do not matter."""
    key = _squeezed(visible(name))
    return re.sub(f"({'|'.join(TITLES)})+$", "", key) or key


def addressee_of(document: IssuedDocument) -> tuple[str, str | None, str | None]:
    """What differs between two covers that are addressed differently."""
    own_title = next(filter(visible(document.customer).endswith, TITLES), None)
    return customer_key(document.customer), document.department, own_title or document.honorific


def addressee_in_a_line(document: IssuedDocument) -> str:
    """A name that was typed with its honorific gets no second one."""
    honorific = None if visible(document.customer).endswith(TITLES) else document.honorific
    return " ".join(filter(None, (document.customer, document.department, honorific)))


def _squeezed(name: str) -> str:
    return fold(name).replace(" ", "")


def spelt_as(name: str, documents: Sequence[IssuedDocument]) -> list[IssuedDocument]:
    """Of one customer's, those of a number with this spelling: 0.2.0 gave each spelling its own."""
    spelt = {doc.document_number for doc in documents if _squeezed(doc.customer) == _squeezed(name)}
    return [document for document in documents if document.document_number in spelt]
