"""Words of a cable that would shame a document: they contradict its data, or each other.

Words are printed as typed, so these are warnings. They arise when a cable is made from another,
and one half of something is changed.
"""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from cablespec.exchange.material_words import MaterialWords
from cablespec.model.construction import Construction
from cablespec.model.fields import Text
from cablespec.model.materials import ConductorMaterial, Materials, Polymer
from cablespec.model.statements import Clause, StandardClause
from cablespec.sheets.views.cross_section import named_colours
from cablespec.support.messages import Message, about, field_of, in_both, joined, msg
from cablespec.support.problems import quoted
from cablespec.support.text import fold, narrow

# How the starter catalogue marks its own texts.
_EXAMPLE = re.compile(r"記載例|構造例|^\(Example\)|^Example (construction|specification)")
_FIGURE = re.compile(r"[0-9]+(?:\.[0-9]+)?")


def is_example(text: str) -> bool:
    return bool(_EXAMPLE.search(text))


def proofread(construction: Construction, materials: Materials) -> list[Message]:
    return [
        *_labels_of_other_materials(construction, materials),
        *_halves_that_disagree(construction),
        *_repeated_clauses(construction),
    ]


def example_texts(construction: Construction) -> list[Message]:
    cable, clauses = construction.cable, _clauses(construction)
    texts = {_worded(it.title): it.text for it in clauses} | {field_of("notes"): cable.notes}
    places = [place for place, text in texts.items() if text and is_example(text.japanese)]
    if not places:
        return []
    return [msg("example text is left in {places}; rewrite or delete it", places=joined(places))]


def _clauses(construction: Construction) -> list[Clause | StandardClause]:
    return [*construction.standard_clauses, *construction.cable.clause]


def _worded(text: Text) -> Message:
    return in_both(text.japanese, text.english)


def _labels_of_other_materials(
    construction: Construction, materials: Materials
) -> Iterator[Message]:
    used = {it.code: it for it in construction.materials()}
    for key, layer in construction.cable.layers():
        if not layer.label:
            continue
        material = used[layer.material]
        words = MaterialWords(materials, metallic=not isinstance(material, Polymer))
        for text in (layer.label.japanese, layer.label.english):
            meaning = words.meaning(text)
            if meaning and material.code not in _with_bare_cores(meaning.codes, materials):
                yield about(
                    field_of(f"{key}.label"),
                    msg(
                        "{label} is printed, but the material is {material}; correct one",
                        label=quoted(text),
                        material=_worded(material.title),
                    ),
                )
                break


def _with_bare_cores(codes: tuple[str, ...], materials: Materials) -> set[str]:
    """軟銅線 also fits the metal that such wire is made of."""
    wires = (materials.get("conductor", code) for code in codes)
    bare = (it.core for it in wires if isinstance(it, ConductorMaterial) and not it.coatings)
    return {*codes, *bare}


def _pairs(data: Any, key: str) -> Iterator[tuple[str, str, str]]:
    """Each text that is in both languages, with its key."""
    if isinstance(data, list):
        data = dict(enumerate(data, 1))
    if not isinstance(data, dict):
        return
    if data.keys() == {"ja", "en"}:
        yield key, data["ja"], data["en"]
    for name, value in data.items():
        yield from _pairs(value, f"{key}.{name}".lstrip("."))


def _figures(text: str) -> set[float]:
    return set(map(float, _FIGURE.findall(re.sub(r",(?=[0-9]{3})", "", narrow(text)))))


def _halves_that_disagree(construction: Construction) -> Iterator[Message]:
    cable = construction.cable.model_copy(update={"calibration": None})
    for key, japanese, english in _pairs(cable.to_bilingual_data(), ""):
        facts_of = named_colours if key == "jacket.colour" else _figures
        ours, theirs = set(facts_of(japanese)), set(facts_of(english))
        # One language may spell out a figure, so each must have one that the other lacks.
        if ours - theirs and theirs - ours:
            yield about(
                field_of(key),
                msg(
                    "the Japanese {japanese} and the English {english} disagree; correct one",
                    japanese=quoted(japanese),
                    english=quoted(english),
                ),
            )


def _repeated_clauses(construction: Construction) -> Iterator[Message]:
    clauses = _clauses(construction)
    counts = Counter(fold(it.title.japanese) for it in clauses)
    titles = {_worded(it.title): None for it in clauses if counts[fold(it.title.japanese)] > 1}
    for title in titles:
        yield msg("two clauses are headed {title}; keep one, or rename one", title=title)
