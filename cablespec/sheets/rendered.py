"""What rendering one sheet gives back."""

from dataclasses import dataclass, field

from cablespec.model.fields import Data


@dataclass
class Rendered:
    """`files` and `errors` are by format: without Pango, the HTML is made and the PDF is not."""

    files: dict[str, bytes] = field(default_factory=dict)
    errors: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    index_row: Data = field(default_factory=dict)
