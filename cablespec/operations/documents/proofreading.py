"""Words that would shame a document: an example's, or at odds with its data or each other.

Words are printed as typed, so these are findings, which their user may accept.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from typing import NamedTuple

from cablespec.engineering.condition_words import condition_in_english
from cablespec.engineering.printed import construction_rows
from cablespec.exchange.words.material_words import MaterialWords
from cablespec.model.built_layers import InsulationLayer
from cablespec.model.cable import Cable
from cablespec.model.colours import in_both_languages
from cablespec.model.construction import Construction
from cablespec.model.fields import Record
from cablespec.model.findings import FindingKind, IssueFinding, mark_for
from cablespec.model.layers import LAYER_TYPES
from cablespec.model.materials import ConductorMaterial, Material, Materials, Polymer
from cablespec.model.spec import MAX_SHARE_KEY
from cablespec.model.statements import Clause, StandardClause
from cablespec.operations.catalogue.printable import unprintable
from cablespec.operations.catalogue.texts import (
    KeyedText,
    excerpt,
    has_japanese,
    is_example,
    keyed_limits,
    kind_for_fields,
    quantity_in,
    texts_of,
    without_row_number,
    worded,
)
from cablespec.operations.documents.limit_texts import contradicts
from cablespec.physics.dielectric import is_foamed
from cablespec.sheets.options import Language
from cablespec.support.messages import (
    Message,
    about,
    field_of,
    joined,
    label,
    msg,
    pattern,
    some_of,
)
from cablespec.support.text import fold

# PVC-free and 鉛フリー name what it is not made of.
_FREE_OF = re.compile(
    r"(?i)(?<![a-z])(?!halogen)[a-z]+[- ]free\b|([a-z]+|鉛|ビニル|塩ビ) ?(フリー|不使用)"
    r"|[非無]発泡|(non-?|un)foam"
)
# A label that says only one of a pair does not fit a material that is only the other.
_OPPOSITES = (
    (r"発泡|foam|cellular|\b(fpe|pef)\b", "充実|solid"),
    (
        "ノンハロ|ハロゲンフリー|halogen|ls[z0o]h|lshf|hffr|オレフィン|olefin",
        "(?<!酢酸)ビニ|塩ビ|pvc|クロロ|chlor|hypalon|ふっ素|fluor",
    ),
    ("アルミ|alumin|鋼|steel", "銅|copper"),
    ("硬銅|hard[- ](drawn|copper)|合金|alloy", "軟銅|annealed"),
)


class Printed(NamedTuple):
    """A record, and those of its texts that a document prints. A `title` leads its findings."""

    kind: str
    name: str
    record: Record
    texts: list[KeyedText]
    title: Message | None = None

    def finding(
        self, kind: FindingKind, key: str, message: Message, *facts: object
    ) -> IssueFinding:
        """A cable's mark leaves out its name, so that it holds for a copy and after a rename."""
        mark = mark_for(kind, "" if self.kind == "cable" else self.name, *facts)
        return IssueFinding(kind, key, message, mark, self.kind, self.name)

    def in_field(self, key: str, message: Message) -> Message:
        return about(self.field(key), message)

    def field(self, key: str) -> Message:
        return field_of(key, kind_for_fields(self.record, self.kind))


def printed_fields(
    kind: str, name: str, record: Record, keys: Collection[str], title: Message | None = None
) -> Printed:
    data = record.model_dump(include=set(keys), exclude_none=True)
    lines = [
        KeyedText(key, text, text, has_halves=False)
        for key, text in data.items()
        if isinstance(text, str)
    ]
    return Printed(kind, name, record, [*lines, *texts_of(data)], title)


def is_hidden(key: str, hidden: Collection[str]) -> bool:
    quantity = quantity_in(key)
    return ("attenuation_db_per_km" if quantity == MAX_SHARE_KEY else quantity) in hidden


def is_taken_from(part: Cable, key: str, construction: Construction) -> bool:
    """Whether that key of a part is within a layer that the construction has from it."""
    role = key.partition(".")[0]
    if role == "insulation" and ".colour" in key:
        lent = (own.body for own in construction.elements if own.part == part)
        return any(
            layer.stated.colour for body in lent for layer in body.layers_of(InsulationLayer)
        )
    if role != "jacket":
        return role in LAYER_TYPES
    jackets = [
        element.body.cable.jacket
        for element in construction.elements
        if element.part == part and not element.stated.without_jacket
    ]
    if key.startswith("jacket.colour"):
        # The colours of an element replace it.
        return any(jacket and jacket.colour for jacket in jackets)
    return bool(jackets)


def printed_of(construction: Construction, hidden: Collection[str] = ()) -> list[Printed]:
    """The cable, then its parts, its standard clauses and the materials that no label hides."""
    cable = construction.cable
    keys = type(cable).model_fields.keys() - {"kind", "family", "status", "memo", "calibration"}
    own = printed_fields("cable", cable.part_number, cable, keys)
    used = {material.code: material for material in construction.materials()}
    layers = (layer.stated for layer in construction.layers)
    named = {layer.material: used[layer.material] for layer in layers if not layer.label}
    rows, built_in = enumerate(cable.properties, 1), construction_rows(cable)
    groups = {
        f"property.{number}.group" for number, row in rows if row in built_in or row.usual_group
    }
    texts = [text for text in own.texts if not (is_hidden(text.key, hidden) or text.key in groups)]
    printed = [
        own._replace(texts=[*_with_usual_words_translated(texts), *_colours_as_typed(cable)])
    ]
    for part in construction.parts:
        whole = printed_fields("cable", part.part_number, part, LAYER_TYPES)
        taken = [text for text in whole.texts if is_taken_from(part, text.key, construction)]
        printed.append(whole._replace(texts=list(_with_usual_words_translated(taken))))
    for clause in construction.standard_clauses:
        title = pattern("{} ({})", label("field", "clauses"), worded(clause.title))
        printed.append(printed_fields("clause", clause.code, clause, ["title", "text"], title))
    for code, material in named.items():
        title = worded(material.title)
        printed.append(printed_fields(material.kind, code, material, ["name"], title))
    return printed


def _with_usual_words_translated(texts: list[KeyedText]) -> Iterator[KeyedText]:
    """As they are printed: a colour, or a condition in the usual words, needs no English."""
    for text in texts:
        english = text.ja
        if text.key.endswith(".colour"):
            english = in_both_languages(text.ja)[1]
        elif text.key.endswith(".condition"):
            english = condition_in_english(text.ja)
        is_translated = text.en in ("", text.ja) and english != text.ja
        yield text._replace(en=english) if is_translated else text


def _colours_as_typed(cable: Cable) -> Iterator[KeyedText]:
    """Those of the cores that cannot be translated, so are printed as they are in any language."""
    for number, element in enumerate(cable.element, 1):
        colours = dict.fromkeys(colour for cores in element.core_colours() for colour in cores)
        if typed := ", ".join(ja for ja, en in map(in_both_languages, colours) if ja == en):
            yield KeyedText(f"element.{number}.colours", typed, typed, has_halves=False)


def proofread(construction: Construction, materials: Materials) -> list[Message]:
    """What contradicts itself in a cable, whatever document is made of it."""
    cable = printed_of(construction)[0]
    found = [
        *labels_of_other_materials(construction, cable, materials, Language.BOTH),
        *texts_against_figures(construction, cable, Language.BOTH),
        *halves_that_disagree(cable, Language.BOTH),
        *repeated_clauses(construction, cable, Language.BOTH),
    ]
    return [finding.message for finding in found]


def example_texts(construction: Construction) -> list[Message]:
    return [
        finding.message
        for printed in printed_of(construction)
        for finding in examples_left(printed, Language.BOTH)
    ]


def examples_left(printed: Printed, language: str) -> Iterator[IssueFinding]:
    titles = {text.key: text for text in printed.texts}
    for text in printed.texts:
        halves = [half for half, words in text.printed_in(language).items() if is_example(words)]
        if halves:
            is_body = text.slot in ("text", "clause.text")
            title = titles.get(text.key.removesuffix("text") + "title") if is_body else None
            place = title.worded if title else printed.field(text.key)
            message = msg(
                "example text is left in {places}; rewrite it or delete it", places=joined([place])
            )
            yield printed.finding("example_text", text.key_of(halves[0]), message, *text.facts)


def unprintable_characters(printed: Printed, language: str) -> Iterator[IssueFinding]:
    for text in printed.texts:
        for half, warning in dict(unprintable(text.printed_in(language))).items():
            if half == "ja" or text.en != text.ja or language == Language.ENGLISH:
                message = printed.in_field(text.key, warning)
                yield printed.finding("unprintable", text.key_of(half), message, half, *text.facts)


def japanese_as_english(printed: Printed, language: str) -> Iterator[IssueFinding]:
    """In both languages, a text with no English of its own is printed once, and misleads nobody."""
    for text in printed.texts:
        english = text.en or text.ja
        is_printed = language == Language.ENGLISH or (
            language == Language.BOTH and english != (text.ja or text.en)
        )
        if is_printed and has_japanese(english):
            message = msg(
                "{text} is Japanese, and is printed as the English", text=excerpt(english)
            )
            message = printed.in_field(text.key, message)
            yield printed.finding("japanese", text.key_of("en"), message, text.slot, english)


def lacking_english(printed: Printed) -> list[Message]:
    """For a document in both languages: a remark, as nothing that it prints is wrong."""
    alone = (text for text in printed.texts if text.has_halves and text.en in ("", text.ja))
    texts = list(dict.fromkeys(excerpt(text.ja) for text in alone if has_japanese(text.ja)))
    if not texts:
        return []
    message = msg(
        "no English is typed for {texts}, so only the Japanese is printed", texts=some_of(texts, 5)
    )
    return [about(printed.title or printed.name, message)]


def halves_that_disagree(printed: Printed, language: str) -> Iterator[IssueFinding]:
    """The English is the translation, so a document without it is not in doubt."""
    for text in printed.texts:
        if language != Language.JAPANESE and text.disagrees:
            message = msg(
                "the Japanese {japanese} and the English {english} disagree; correct one",
                japanese=excerpt(text.ja),
                english=excerpt(text.en),
            )
            message = printed.in_field(text.key, message)
            yield printed.finding("halves_disagree", text.key, message, *text.facts)


def labels_of_other_materials(
    construction: Construction, cable: Printed, materials: Materials, language: str
) -> Iterator[IssueFinding]:
    used = {material.code: material for material in construction.materials()}
    texts = {text.key: text for text in cable.texts}
    forms = {
        layer.key: msg("foamed") if is_foamed(layer) else msg("solid")
        for layer in construction.layers_of(InsulationLayer)
    }
    for key, layer in construction.cable.layers():
        if not (text := texts.get(f"{key}.label")):
            continue
        material = used[layer.material]
        names = MaterialWords(materials, metallic=not isinstance(material, Polymer))
        title = worded(material.title)
        title = pattern("{} ({})", title, forms[key]) if key in forms else title
        known_as = f"{material.code} {material.title.japanese} {title}"
        for half, words in text.printed_in(language).items():
            codes = _materials_named(words, names)
            is_another = codes and not any(_fits(code, material, materials) for code in codes)
            if is_another or _are_opposed(words, known_as):
                message = msg(
                    "{label} is printed, but the material is {material}; correct one",
                    label=excerpt(words),
                    material=title,
                )
                message = cable.in_field(text.key, message)
                yield cable.finding("label", text.key_of(half), message, words, material.code)
                break


def _are_opposed(*names: str) -> bool:
    texts = [_FREE_OF.sub(" ", fold(name)) for name in names]
    return any(
        {tuple(bool(re.search(side, text)) for side in pair) for text in texts}
        == {(True, False), (False, True)}
        for pair in _OPPOSITES
    )


def texts_against_figures(
    construction: Construction, cable: Printed, language: str
) -> Iterator[IssueFinding]:
    """A limit's text is what is printed, while its figures are what is checked."""
    texts = {text.key: text for text in cable.texts}
    for key, quantity, limit in keyed_limits(construction.cable):
        text = texts.get(f"{key}.text")
        for half, words in text.printed_in(language).items() if text else ():
            if text and contradicts(words, quantity, limit):
                message = msg(
                    "{text} is printed, but the row's figures differ; correct one",
                    text=excerpt(words),
                )
                message = cable.in_field(without_row_number(key), message)
                facts = quantity, words, limit.values
                yield cable.finding("limit_text", text.key_of(half), message, *facts)
                break


def _materials_named(words: str, names: MaterialWords) -> tuple[str, ...]:
    """By the whole label, or inside it, as in JIS C 3102 電気用軟銅線."""
    if meaning := names.meaning(words):
        return meaning.codes
    return tuple(names.guess(_FREE_OF.sub(" ", words)).split()[-1:])


def _fits(named: str, material: Material, materials: Materials) -> bool:
    """軟銅線 also fits the metal that such wire is made of, and 銅 any bare 軟銅."""
    wire, metal = materials.get("conductor", named), materials.get("metal", named)
    if isinstance(wire, ConductorMaterial) and not wire.coatings and wire.core == material.code:
        return True
    is_coated = isinstance(material, ConductorMaterial) and material.coatings
    is_a_grade = metal and metal.title.japanese in material.title.japanese and not is_coated
    return named == material.code or bool(is_a_grade)


def repeated_clauses(
    construction: Construction, cable: Printed, language: str
) -> Iterator[IssueFinding]:
    clauses: dict[str, Clause | StandardClause] = {
        f"clauses.{number}": clause for number, clause in enumerate(construction.standard_clauses)
    }
    clauses |= {
        f"clause.{number}": clause for number, clause in enumerate(construction.cable.clause, 1)
    }
    seen: Counter[str] = Counter()
    for key, clause in clauses.items():
        title = fold(
            clause.title.english if language == Language.ENGLISH else clause.title.japanese
        )
        seen[title] += 1
        if seen[title] == 2:
            message = msg(
                "two clauses are headed {title}; keep one, or rename one",
                title=worded(clause.title),
            )
            field = "clauses" if isinstance(clause, StandardClause) else key
            yield cable.finding("repeated_clause", field, message, title)
