"""The clauses and notes of one cable, or of several in one document."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from cablespec.model.construction import Construction
from cablespec.sheets.views.wording import Wording, Words


@dataclass(frozen=True)
class Passage:
    """`parts` names the cables that it is for, and is empty if it is for all."""

    title: Words
    text: Words
    parts: str = ""


def shared(passages: Sequence[tuple[str, Iterable[tuple[Words, Words]]]]) -> list[Passage]:
    """From each part number's titles and texts, each different passage once."""
    users: dict[tuple[Words, Words], dict[str, None]] = {}
    for part_number, own in passages:
        for passage in own:
            users.setdefault(passage, {})[part_number] = None
    return [
        Passage(*passage, ", ".join(parts) if len(parts) < len(passages) else "")
        for passage, parts in users.items()
    ]


def clause_passages(constructions: Sequence[Construction], wording: Wording) -> list[Passage]:
    """The cables' own clauses, then the standard ones."""

    def passages(*, standard: bool) -> list[Passage]:
        found = []
        for it in constructions:
            clauses = it.standard_clauses if standard else it.cable.clause
            texts = [(wording.words(c.title), wording.words(c.text)) for c in clauses]
            found.append((it.cable.part_number, texts))
        return shared(found)

    return [*passages(standard=False), *passages(standard=True)]


def text_passages(
    constructions: Sequence[Construction], field: str, wording: Wording
) -> list[Passage]:
    """The cables' `description` or `notes`."""
    title = wording.label(f"field.{field}")
    texts = [(it.cable.part_number, getattr(it.cable, field)) for it in constructions]
    return shared([(part, [(title, wording.words(it))] if it else []) for part, it in texts])
