"""The rows that differ between two revisions of a contract, each with its old and new value."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from cablespec.engineering.condition_words import condition_in_english
from cablespec.engineering.conditions import USUAL_CONDITIONS, printed_condition
from cablespec.model.colours import colours_in, in_both_languages
from cablespec.model.fields import Data
from cablespec.model.issued import IssuedDocument, addressee_in_a_line, addressee_of
from cablespec.model.layers import role_of
from cablespec.model.spec import BOUNDS, Limit
from cablespec.model.statements import GROUPS
from cablespec.model.units import unit_of
from cablespec.sheets.options import Language
from cablespec.sheets.views.compared_layers import element_heading
from cablespec.sheets.views.elements import quantity_in_form
from cablespec.sheets.views.excerpts import excerpts
from cablespec.sheets.views.material_names import foamed_name, foil_name, metal_name, polymer_name
from cablespec.sheets.views.properties import limit_condition
from cablespec.sheets.views.stated_rows import ELEMENT, FREQUENCIES, Row, Stated, as_figure
from cablespec.sheets.views.translations import have_same_figures
from cablespec.sheets.views.wording import (
    Wording,
    Words,
    figure_text,
    typed_spread,
    with_tolerance,
    with_unit,
)
from cablespec.support.labels import Label
from cablespec.support.typed_figures import sign_of

# Between the two languages of a text, in a contract's content.
_HALVES = " / "
_TEXT_FIELDS = {
    *("name", "description", "notes", "material", "colour", "address", "change_clause"),
    *("title", "text", "group", "value", "unit", "condition", "method"),
}
_JAPANESE = re.compile("[ぁ-ヺ一-鿿]")
_NAMES_A_FOIL = re.compile("テープ|箔|はく|フィルム|tape|foil|film|PET", re.IGNORECASE)
_BARE_ALUMINIUM = re.compile("アルミニウム線?|Aluminium")
_CORE_COLOUR = re.compile("[^×, ][^×,]*")
_MOST_COLOURS_LISTED = 4
_OF_MAKE_UP = ("strands", "strand_diameter_mm", "strand_awg", "bunches")


class Change(NamedTuple):
    """`verb` is added, removed or changed."""

    verb: str
    text: str


def _by_number(old: str, new: str) -> tuple[str, str]:
    """Of many cores, those whose colours differ, each after its number."""
    was, now = old.split(", "), new.split(", ")
    if len(was) != len(now) or len(was) <= _MOST_COLOURS_LISTED:
        return old, new
    places = [place for place in range(len(was)) if was[place] != now[place]]
    first, second = (
        " ".join(f"{place + 1}:{own[place]}" for place in places) for own in (was, now)
    )
    return first, second


def _is_titled(row: Row) -> bool:
    return row.section in ("property", "clause")


@dataclass(frozen=True)
class RowChanges:
    """`wording` is of one language. Which changes are found does not depend on it.

    `sides` are the two revisions of one part, the later first, by which its rows are named.
    """

    wording: Wording
    old_language: str
    new_language: str
    sides: tuple[Stated, ...] = ()

    def renamed(self, old: str, new: str) -> Change:
        return self._changed(self._label("field.part_number"), old, new)

    def of_cover(self, before: IssuedDocument, after: IssuedDocument) -> Iterator[Change]:
        is_own = (
            before.customer and after.customer and not (before.hides_changes or after.hides_changes)
        )
        if is_own and addressee_of(before) != addressee_of(after):
            old, new = map(addressee_in_a_line, (before, after))
            yield self._changed(self._label("contract.addressee"), old, new)
        if before.title != after.title:
            yield self._changed(self._label("contract.subject"), before.title, after.title)
        if before.established != after.established:
            days = (own.established for own in (before, after))
            was, now = (self.wording.date(day) if day else None for day in days)
            yield self._changed(self._label("contract.established"), was, now)
        if before.language != after.language:
            old, new = (self._label(f"contract.language_{it.language}") for it in (before, after))
            if self._is_translated:
                new += self._label("sheet.bracketed", self._label("contract.reworded"))
            yield self._changed(self._label("contract.language"), old, new)

    def between(self, old: Stated, new: Stated) -> Iterator[Change]:
        renumbered = old.numbered_as(new)
        for was, now in zip(old.elements, renumbered.elements, strict=True):
            if now not in (was, -was):
                names = (element_heading(number, Words(""), self.wording) for number in (was, now))
                yield Change("changed", " → ".join(name.main for name in names))
        yield from replace(self, sides=(new, renumbered))._between(renumbered, new)

    def _between(self, old: Stated, new: Stated) -> Iterator[Change]:
        was, now = self._under_new_titles(old.rows, new.rows), new.rows
        for row in now | was:
            if row in was and row in now:
                yield from self._within(row, was[row], now[row])
            else:
                fields = now.get(row) or was[row]
                text = f"{self._name(row, fields)} {self._summary(row, fields)}"
                yield Change("added" if row in now else "removed", text.strip())
        kept = [row for row in was if _is_titled(row) and row in now]
        # A clause that changes its place has said so.
        kept = [row for row in kept if was[row].get("place") == now[row].get("place")]
        if kept != [row for row in now if row in kept]:
            yield Change("changed", self._label("contract.order"))

    @property
    def _is_translated(self) -> bool:
        """The two have no language in common, so only the figures of a text can be compared."""
        return {self.old_language, self.new_language} == {Language.JAPANESE, Language.ENGLISH}

    def _is_same_text(self, old: str, new: str) -> bool:
        if self._is_translated and not (old + new).isascii():
            return have_same_figures(old, new)
        sides = {self.old_language: old, self.new_language: new}
        if old == new or len(sides) == 1 or Language.BOTH not in sides:
            return old == new
        if Language.JAPANESE in sides:
            return sides[Language.BOTH].startswith(sides[Language.JAPANESE] + _HALVES)
        return sides[Language.BOTH].endswith(_HALVES + sides[Language.ENGLISH])

    def _under_new_titles(self, old: dict[Row, Data], new: dict[Row, Data]) -> dict[Row, Data]:
        """In another language, a row has another title. A translation is found by its place."""
        if self.old_language == self.new_language:
            return old
        renamed: dict[Row, Row] = {}
        for section in ("property", "clause"):
            gone, come = (
                [row for row in own if row.section == section and row not in other]
                for own, other in ((old, new), (new, old))
            )
            if self._is_translated and len(gone) != len(come):
                continue
            for row in gone:
                if twin := next((it for it in come if self._is_same_text(row.name, it.name)), None):
                    renamed[row] = twin
                    come.remove(twin)
        return {renamed.get(row, row): fields for row, fields in old.items()}

    def _differs(self, field: str, old: Any, new: Any) -> bool:
        if field == "colour" and self._is_translated and old and new:
            return colours_in(old) != colours_in(new)
        if field in _TEXT_FIELDS and isinstance(old, str) and isinstance(new, str):
            return not self._is_same_text(old, new)
        return bool(old != new)

    def _within(self, row: Row, old: Data, new: Data) -> Iterator[Change]:
        if row.section == "spec" and (usual := USUAL_CONDITIONS.get(row.name)):
            old, new = (own | {"condition": own.get("condition", usual)} for own in (old, new))
        if row.section == "spec" and ("max" in old) != ("max" in new):
            new, old = (
                side.with_maximum(row, own)
                for side, own in zip(self.sides, (new, old), strict=True)
            )
        if row.section == "company":
            old = {"change_clause": self._usual_change_clause(self.old_language)} | old
            new = {"change_clause": self._usual_change_clause(self.new_language)} | new
        fields = [it for it in new | old if self._differs(it, old.get(it), new.get(it))]
        if "material_code" in fields:
            fields.remove("material_code")
            # An older contract may not know all that it was made of.
            if "material_code" in old and "material" not in fields:
                fields.append("material")
        name = self._name(row, new)
        for field in dict.fromkeys(_main_field(row, field) for field in fields):
            what = f"{name} {self._field_name(row, field, new)}".strip()
            was, now = self._value(row, field, old), self._value(row, field, new)
            if (row.section, field) == ("spec", "value"):
                was, now = self._as_bound(was, old, new), self._as_bound(now, new, old)
            if field == "colours":
                was, now = _by_number(was, now)
            is_reworded = field in _TEXT_FIELDS and old.get(field) != new.get(field)
            if is_reworded and (was == now or self._lack_english(row, was, now)):
                is_english = self.wording.style.language == Language.ENGLISH
                other = self._label(f"contract.wording_{'ja' if is_english else 'en'}")
                yield Change("changed", what + self._label("sheet.bracketed", other))
            elif (row.section, field) == ("cable", "name") and not (was and now):
                # With no name of its own, it was called by its kind.
                yield Change("changed", f"{what} {now}".strip())
            elif was != now and field not in ("logo", "picture"):
                yield self._changed(what, was, now)
            else:
                yield Change("changed", what)

    def _as_bound(self, printed: str, own: Data, other: Data) -> str:
        """After "max. 657.8 →", a bare 572 would read as the new maximum."""
        is_bare = own.keys() & {*BOUNDS, "text"} == {"nominal"}
        is_beside_bound = is_bare and other.keys() & {"min", "max"}
        return self._label("sheet.with_nominal", printed) if is_beside_bound else printed

    def _usual_change_clause(self, language: str) -> str:
        """What is printed where the company has typed none, as a content would have it."""
        label = self.wording.style.labels["contract"]["change_text"]
        return _HALVES.join(getattr(label, half) for half in language.split("-"))

    def _lack_english(self, row: Row, *texts: str) -> bool:
        """So that the English line would only repeat a Japanese one, above or sent before."""
        languages = [Language.BOTH, *[Language.JAPANESE] * (row.section in ("clause", "company"))]
        return (
            self.wording.style.language == Language.ENGLISH
            and self.old_language == self.new_language in languages
            and all(_JAPANESE.search(text) and _HALVES not in text for text in texts)
        )

    def _changed(self, what: str, old: str | None, new: str | None) -> Change:
        nothing = self._label("contract.unstated")
        old, new = excerpts(" ".join((old or nothing).split()), " ".join((new or nothing).split()))
        return Change("changed", f"{what} {old} → {new}")

    def _label(self, name: str, filling: str = "") -> str:
        return self.wording.label(name, filling).main

    def _text(self, text: str) -> str:
        halves = text.split(_HALVES)
        is_both = Language.BOTH in (self.old_language, self.new_language)
        # A slash of the user's own has no Japanese on one side only.
        if is_both and [bool(_JAPANESE.search(half)) for half in halves] == [True, False]:
            return self.wording.pair(*halves).main
        return text

    def _name(self, row: Row, fields: Data) -> str:
        is_untranslated = self.new_language == self.old_language == Language.JAPANESE
        if row.section == "clause" and is_untranslated and self._lack_english(row, row.name):
            return self._label("contract.a_clause")
        if _is_titled(row):
            return self._text(fields.get("title") or fields.get("name") or row.name)
        side = next(side for side in self.sides if row in side.rows)
        name = self._name_within(row, fields, side)
        if row.element and any(len(own.elements) > 1 for own in self.sides):
            own_name = self._text(side.elements[row.element].get("name", ""))
            heading = element_heading(abs(row.element), Words(own_name), self.wording)
            return f"{heading.main} {name}".strip()
        return name

    def _name_within(self, row: Row, fields: Data, side: Stated) -> str:
        if row.section == "spec":
            where = Limit.model_construct(**dict(zip(FREQUENCIES, row.frequencies, strict=True)))
            at = limit_condition("", where, self.wording).main
            unit = self.wording.unit(row.name)
            unit = unit and self._label("sheet.bracketed", unit)
            quantity = quantity_in_form(row.name, side.form_of(row.element or 1), self.wording)
            return f"{quantity.main}{unit} {at}".strip()
        if row.section != "layer" or row.name == ELEMENT:
            return ""
        role, number = role_of(row.name), re.sub(r"\D", "", row.name)
        if role == "covering":
            return self._label(f"covering.{fields['kind']}")
        of_cores = ["jacket"] if row.element else []
        of_cores += ["conductor", "shield"] if side.form_of(row.element) != "coaxial" else []
        name = self._label(f"{'of_cores' if role in of_cores else 'layer'}.{role}")
        name += f" {number}" if number not in ("", "1") else ""
        if role == "shield":
            name += self._label("sheet.bracketed", self._label(f"shield.{fields['kind']}").lower())
        return name

    def _field_name(self, row: Row, field: str, fields: Data) -> str:
        if field in ("value", "text"):
            return ""
        own_labels = {
            ("company", "name"): "contract.company_name",
            ("company", "change_clause"): "contract.change_clause",
            ("cable", "kind"): "field.cable_kind",
            ("layer", "make_up"): "contract.make_up",
            ("layer", "name"): "of_cores.name",
            ("layer", "colours"): "layer.identification",
            ("layer", "count"): f"contract.count_{fields.get('form')}",
        }
        if fields.get("kind") == "braid":
            own_labels["layer", "coverage_percent"] = "contract.braid_coverage"
        if row == Row("layer", "jacket") and self.sides[0].kind != "coaxial":
            own_labels["layer", "diameter_mm"] = "sheet.overall_diameter"
        name = self._label(own_labels.get((row.section, field), f"field.{field}"))
        follows_a_name = _is_titled(row) or bool(self._name(row, fields))
        return name.lower() if follows_a_name and name[1:].islower() else name

    def _summary(self, row: Row, fields: Data) -> str:
        """Of a row that has come or gone. A clause is named, and a layer's material given."""
        if row.section != "layer":
            return "" if row.section == "clause" else self._value(row, "value", fields)
        has_wall = role_of(row.name) in ("insulation", "jacket", "binder")
        named = ["part", "count", "lay_mm", "wire_diameter_mm", "coverage_percent"]
        named += ["thickness_mm"] if has_wall else []
        texts = [self._value(row, "material", fields), self._diameter(fields)]
        texts += [self._make_up(fields)] if "strands" in fields else []
        for field in (field for field in named if field in fields):
            texts += self._field_name(row, field, fields), self._value(row, field, fields)
        return " ".join(filter(None, texts))

    def _value(self, row: Row, field: str, fields: Data) -> str:
        """As the contract prints it; empty where nothing is stated."""
        value = fields.get(field)
        if row.section == "spec" and field == "value":
            return self._limit(row.name, fields)
        if field == "diameter_mm":
            return self._diameter(fields)
        if field == "make_up":
            return self._make_up(fields)
        if (row.section, field) == ("cable", "kind"):
            return self._label(f"kind.{value or 'coaxial'}")
        if value is None or value is False:
            return ""
        if value is True:
            return self._label("contract.stated")
        if field in ("status", "place", "form"):
            return self._label(f"{field}.{value}")
        if (row.section, field) == ("spec", "condition"):
            typed = self._text(value)
            return printed_condition(
                row.name, self.wording.pair(typed, condition_in_english(typed)).main
            )
        if (row.section, field) == ("layer", "material"):
            return self._material(row, fields).main
        if field == "part":
            return str(value)
        if field == "colours":
            colours = _CORE_COLOUR.sub(
                lambda found: self.wording.pair(*in_both_languages(found[0])).main, value
            )
            # As the table has them, unless a stripe has the stroke already.
            return colours if "/" in colours else colours.replace("×", "/")
        if field == "colour" and _HALVES not in value:
            return self.wording.pair(*in_both_languages(value)).main
        if field == "kind":
            return self._label(f"{row.name.partition('.')[0]}.{value}")
        if field == "group" and value in GROUPS:
            return self._label(f"sheet.{value}")
        if field == "value":
            return with_unit(self._text(value), self._text(fields.get("unit", "")))
        figure = as_figure(value) if row.section == "layer" and field not in _TEXT_FIELDS else value
        if isinstance(figure, str):
            return self._text(figure)
        return self._signed(figure, f"{figure_text(figure)} {unit_of(field)}".strip())

    def _material(self, row: Row, fields: Data) -> Words:
        """As its table has it. The content does not say whether this is a label, which stays."""
        japanese, _, english = fields["material"].partition(_HALVES)
        if not (_JAPANESE.search(japanese) and english and not _JAPANESE.search(english)):
            japanese = english = fields["material"]
        title, role, kind = Label(japanese, english), role_of(row.name), fields.get("kind")
        is_coaxial = (
            self.sides[0].kind == "coaxial" or self.sides[0].form_of(row.element) == "coaxial"
        )
        if fields.get("foamed"):
            return foamed_name(title, self.wording)
        if kind == "foil" and not _NAMES_A_FOIL.search(fields["material"]):
            is_aluminium = bool(_BARE_ALUMINIUM.fullmatch(japanese))
            return foil_name(title, self.wording, is_aluminium=is_aluminium, is_coaxial=is_coaxial)
        if kind in ("tube", "corrugated") or "wall_mm" in fields:
            return metal_name(title, self.wording, is_wire=False)
        return polymer_name(title, self.wording, is_sheath=role != "insulation" or not is_coaxial)

    def _make_up(self, fields: Data) -> str:
        """7/0.6, or 1/1.6 for a solid wire."""
        strands, bunches = fields.get("strands", 1), fields.get("bunches")
        count = f"{bunches}/{strands // bunches}" if bunches else str(strands)
        mm = as_figure(fields.get("strand_diameter_mm" if strands > 1 else "diameter_mm"))
        if mm:
            return f"{count}/{self._signed(mm, figure_text(mm))}"
        if gauge := fields.get("strand_awg"):
            return f"{count}/{gauge} AWG"
        return self._label("sheet.strands", count.replace("/", "×"))

    def _signed(self, figure: float, text: str) -> str:
        return self.wording.signed(sign_of(figure), self.wording.pair(text, text)).main

    def _diameter(self, fields: Data) -> str:
        mm = as_figure(fields.get("diameter_mm"))
        under, over = map(as_figure, fields.get("tolerance_mm", typed_spread(mm)))
        text = with_tolerance(mm or 0, under, over, least_decimals=1)
        if mm:
            return self._signed(mm, f"{text} mm")
        return f"{text.partition(' ')[2]} mm" if under or over else ""

    def _limit(self, quantity: str, fields: Data) -> str:
        if "text" in fields:
            return self._text(fields["text"])
        limit = Limit.model_construct(
            **{it: as_figure(fields[it]) for it in BOUNDS if it in fields}
        )
        return self.wording.limit(quantity, limit).main


def _main_field(row: Row, field: str) -> str:
    """Fields that are printed in one cell change as one."""
    if row.section == "spec" and field in (*BOUNDS, "text"):
        return "value"
    if row.section == "layer" and field in _OF_MAKE_UP:
        return "make_up"
    return {"tolerance_mm": "diameter_mm", "foamed": "material"}.get(field, field)
