"""An entry in the register of specifications issued to customers."""

from dataclasses import dataclass
from datetime import date

from cablespec.model.fields import Data


@dataclass(frozen=True)
class Content:
    """What a sheet rests on and what it prints, under dotted keys and in no one language.

    `inputs` is the cable and the names of its materials, `materials` their properties, and
    `figures` the calculated values as printed.
    """

    inputs: Data
    materials: Data
    figures: Data

    def prints_as(self, other: "Content") -> bool:
        """A material's property counts only through the figures that it moves."""
        return (self.inputs, self.figures) == (other.inputs, other.figures)


@dataclass(frozen=True)
class IssuedDocument:
    """`current_part_number` is the cable's name today, or None once it is removed."""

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
