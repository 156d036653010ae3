"""What rendering one sheet gives back."""

from dataclasses import dataclass, field

from cablespec.model.fields import Data
from cablespec.support.messages import Message


@dataclass
class Rendered:
    """`files` and `errors` are by format: without Pango, the HTML is made and the PDF is not."""

    files: dict[str, bytes] = field(default_factory=dict)
    errors: dict[str, Message] = field(default_factory=dict)
    warnings: list[Message] = field(default_factory=list)
    index_row: Data = field(default_factory=dict)
