"""Two long texts, cut down to the phrases in which they differ."""

import re
from itertools import takewhile

_LONG_TEXT_CHARACTERS = 40
# A comma within a figure ends no phrase.
_AFTER_A_PHRASE = re.compile(r"(?<=[。、])(?! )|(?<=[。、,.;] )")


def _shared_count(old: list[str], new: list[str]) -> int:
    return len(list(takewhile(bool, map(str.__eq__, old, new))))


def excerpts(old: str, new: str) -> tuple[str, str]:
    if max(len(old), len(new)) <= _LONG_TEXT_CHARACTERS:
        return old, new
    was, now = (list(filter(None, _AFTER_A_PHRASE.split(text))) for text in (old, new))
    # Each keeps a phrase, even where the other has only gained some.
    most = min(len(was), len(now)) - 1
    start = min(_shared_count(was, now), most)
    end = min(_shared_count(was[::-1], now[::-1]), most - start)
    lead, tail = "…" if start else "", "…" if end else ""
    first, second = (
        lead + "".join(own[start : len(own) - end]).strip() + tail for own in (was, now)
    )
    return first, second
