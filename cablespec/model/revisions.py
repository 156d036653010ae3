"""A revision is a number, which some makers write as letters: A is 1, Z is 26 and AA is 27."""

import re
from string import ascii_uppercase
from typing import NamedTuple

from cablespec.support.messages import Message, in_both, label, msg
from cablespec.support.text import narrow

_HIGHEST = 10_000
# Read as letters, II would be followed by IJ.
_ROMAN = ("II", "IV", "VI", "IX", "XI")


class Revision(NamedTuple):
    number: int
    lettered: bool = False

    @property
    def label(self) -> str:
        return _letters_of(self.number) if self.lettered else str(self.number)

    @property
    def worded(self) -> Message:
        """For a message, with the Japanese of the cover: 第3版, but C版."""
        japanese = label("sheet", edition_key(self.label)).in_language("ja")
        return in_both(japanese.replace("{}", self.label), f"revision {self.label}")


def edition_key(revision_label: str) -> str:
    """Of the sheet's label that words it."""
    return "edition" if revision_label.isdigit() else "lettered_edition"


def read_revision(typed: object) -> Revision:
    # Also as a cover prints it.
    text = re.sub(r"^(第|REV\.? ?)| ?版$", "", narrow(str(typed)).strip().upper())
    if text == "初":
        return Revision(1)
    if re.fullmatch("[A-Z]{1,2}", text) and text not in _ROMAN:
        return Revision(_number_of(text), lettered=True)
    if re.fullmatch("[0-9]{1,8}", text) and 1 <= int(text) <= _HIGHEST:
        return Revision(int(text))
    raise ValueError(
        msg(
            "is not a revision; type a number from 1 to {most}, or a letter such as C",
            most=_HIGHEST,
        )
    )


def _letters_of(number: int) -> str:
    before, last = divmod(number - 1, len(ascii_uppercase))
    return (_letters_of(before) if before else "") + ascii_uppercase[last]


def _number_of(letters: str) -> int:
    before = _number_of(letters[:-1]) if letters[:-1] else 0
    return before * len(ascii_uppercase) + ascii_uppercase.index(letters[-1]) + 1
