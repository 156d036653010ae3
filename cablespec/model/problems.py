"""Errors that a user can mend. Each says where, what, and the cure."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from difflib import get_close_matches
from itertools import islice

from cablespec.model.text import fold

FieldPath = tuple[str | int, ...]

MOST_PROBLEMS_SHOWN = 200


class CablespecError(Exception):
    """A failure whose message is written for the user, and is shown with no traceback."""


@dataclass(frozen=True)
class Problem:
    """One thing wrong with the input: `place` is the file and row, `path` the field."""

    path: FieldPath
    message: str
    place: str = ""

    @property
    def is_of_absence(self) -> bool:
        return self.message.startswith("is missing")

    def at(self, place: str) -> "Problem":
        return replace(self, place=place)

    def __str__(self) -> str:
        where = ", ".join(part for part in (self.place, field_name(self.path)) if part)
        return f"{where}: {self.message}" if where else self.message


class InputError(CablespecError):
    """Every problem found in some input, at once."""

    def __init__(self, problems: Iterable[Problem], outcome: str = "") -> None:
        self.problems = tuple(problems)
        lines = [str(problem) for problem in self.problems[:MOST_PROBLEMS_SHOWN]]
        if len(self.problems) > MOST_PROBLEMS_SHOWN:
            lines.append(f"... and {len(self.problems) - MOST_PROBLEMS_SHOWN} more problems.")
        super().__init__("\n".join([*lines, outcome] if outcome else lines))

    def at(self, place: str) -> "InputError":
        return InputError(problem.at(place) for problem in self.problems)


def field_name(path: FieldPath) -> str:
    """`("shield", 0, "kind")` as users write it: `shield.1.kind`."""
    return ".".join(str(step + 1) if isinstance(step, int) else step for step in path)


def suggest(word: str, known: Iterable[str], otherwise: str) -> str:
    """A cure that names the nearest known word, or `otherwise` where none is near."""
    spellings = {fold(name): name for name in known}
    near = get_close_matches(fold(word)[:100], spellings, n=1, cutoff=0.6)
    return f'did you mean "{spellings[near[0]]}"?' if near else otherwise


def quoted(value: object) -> str:
    """A user's value, short enough for a message."""
    if isinstance(value, list | tuple):
        items = [quoted(it) for it in value[:3] if not isinstance(it, list)]
        return f"[{', '.join(items)}{', ...' if len(value) > 3 else ''}]"
    if isinstance(value, dict):
        pairs = (f"{key} = {str(it)[:20].removesuffix('.0')}" for key, it in value.items())
        return f"{{ {', '.join(islice(pairs, 4))} }}"
    text = str(value).replace("\n", "\\n")
    text = text if len(text) <= 60 else text[:57] + "..."
    return f'"{text}"' if isinstance(value, str) else text
