"""The trade's own wording, from data/trade_words.toml."""

import re
import tomllib
from collections.abc import Iterable
from functools import cache
from typing import Any

from cablespec.support.resources import DATA
from cablespec.support.text import fold


@cache
def trade_words() -> dict[str, Any]:
    return tomllib.loads((DATA / "trade_words.toml").read_text(encoding="utf-8"))


@cache
def folded_words(group: str, key: str) -> frozenset[str]:
    return frozenset(map(fold, trade_words()[group][key]))


def any_of(words: Iterable[str]) -> str:
    """A pattern for folded text that finds any of the words, but not inside a Latin word."""

    def whole(word: str) -> str:
        start = "(?<![a-z])" if re.match("[a-z]", word) else ""
        end = "(?![a-z])" if re.match("[a-z]", word[-1]) else ""
        return start + re.escape(word) + end

    longest_first = sorted(set(map(fold, words)), key=lambda word: (-len(word), word))
    return f"(?:{'|'.join(map(whole, longest_first))})"


@cache
def _conditions(groups: tuple[str, ...]) -> re.Pattern[str]:
    patterns = (pattern for group in groups for pattern in trade_words()["conditions"][group])
    return re.compile("|".join(patterns), re.IGNORECASE)


def without_conditions(text: str, *groups: str) -> tuple[str, tuple[str, ...]]:
    """The text without such words as AC, 1分間 or 20 °C, and those words."""
    pattern = _conditions(groups)
    return pattern.sub(" ", text), tuple(dict.fromkeys(pattern.findall(text)))
