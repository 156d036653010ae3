"""What can be compared between a text and its translation."""

import re
from collections import Counter

from cablespec.support.text import fold

_SPELT = ("two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")


def have_same_figures(first: str, second: str) -> bool:
    """But for those that English spells out, and 1, as 1条ごと becomes "each length"."""
    one, other = (
        Counter(re.findall(r"\d+", re.sub(r"(?<=\d),(?=\d{3})", "", fold(text))))
        for text in (first, second)
    )
    words = re.findall("[a-z]+", fold(f"{first} {second}"))
    spelt = {str(figure) for figure, word in enumerate(_SPELT, 2) if word in words}
    unmatched = set((one - other) + (other - one))
    # A 1 may have become a spelt count that nothing else accounts for.
    return unmatched <= (spelt | {"1"} if spelt <= unmatched else spelt)
