"""The rows of the construction table. Only what the user stated is printed as fact."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from cablespec.engineering.printed import construction_rows
from cablespec.model.built_layers import BuiltLayer
from cablespec.model.construction import BuiltElement, Construction
from cablespec.model.known_diameters import (
    ASSEMBLY,
    OVERALL,
    known_diameters_mm,
    promised_diameters_mm,
)
from cablespec.model.layers import TOLERANCE_KEYS, role_of
from cablespec.model.stated import Stated
from cablespec.sheets.views.diameters import Size, diameter_cell, inch_cell
from cablespec.sheets.views.elements import element_titles, make_up
from cablespec.sheets.views.identification import colours_in_words
from cablespec.sheets.views.layer_details import (
    COLOUR,
    DETAILS,
    KIND,
    LAY,
    MAKE_UP,
    Described,
    Describer,
    Detail,
    size_detail,
)
from cablespec.sheets.views.wording import NONE, Wording, Words, typed_spread, with_unit

__all__ = [
    "DETAILS",
    "KIND",
    "LayerRow",
    "layer_names",
    "layer_rows",
    "overall_size",
    "with_colours_named",
]

_BLANK = Words("")
_COLOURS = "identification"
_INSIDE_A_TWIST = ("conductor", "insulation")


@dataclass(frozen=True)
class LayerRow:
    """`role`, `substance` and `details` hold the same apart, for a table with a line for each.

    `number` is that in the drawing, and empty for a row that is no layer.
    `group` is the title of the row's element, where the elements need telling apart.
    `is_overall` marks the finished diameter of a cable that is no coax.
    """

    number: int | str
    name: Words
    material: Words
    make_up: Words
    diameter: str
    diameter_inch: str
    key: str
    role: Words
    substance: Words
    details: Mapping[str, Words]
    group: Words | None = None
    is_overall: bool = False


def layer_rows(
    construction: Construction,
    wording: Wording,
    *,
    stated_only: bool = False,
    is_marked: bool = False,
) -> list[LayerRow]:
    """With `stated_only`, not even a size that follows from the stated ones is given.
    `is_marked` is that of `diameter_cell`.

    A row's key is its layer's, or `element.1` for a twist, `identification`, `assembly`, or
    `property:NAME`.
    """
    numbers = {layer.key: number for number, layer in enumerate(construction.layers, 1)}
    rows = []
    table = _Table(construction, wording, stated_only, is_marked)
    for _, run in groupby(table.rows(), _element_key):
        own = list(run)
        names = layer_names([(row.role, row.details.get(KIND)) for row in own], wording)
        for row, name in zip(own, names, strict=True):
            rows.append(replace(row, name=name, number=numbers.get(row.key, "")))
    return rows


def with_colours_named(
    rows: Sequence[LayerRow], construction: Construction, wording: Wording
) -> list[LayerRow]:
    """For a template that prints no table of colours for their row to refer to."""
    colours = colours_in_words(construction, wording)
    return [
        replace(row, make_up=colours, details={MAKE_UP: colours}) if row.key == _COLOURS else row
        for row in rows
    ]


def overall_size(construction: Construction, *, stated_only: bool) -> Size:
    """Without its tolerance."""
    stated_mm = construction.cable.printed_diameter_mm
    derived_mm = None if stated_only else _derived_overall_mm(construction)
    return Size(
        stated_mm or derived_mm,
        is_stated=bool(stated_mm),
        flat_mm=construction.flat_mm,
        derives_height=not stated_only,
    )


def _derived_overall_mm(construction: Construction) -> float | None:
    """A lay-up's is rough anyway, so may rest on an assumed size, as its mass does."""
    if construction.layup:
        return round(construction.overall_mm, 9)
    return known_diameters_mm(construction).get(OVERALL)


def _element_key(row: LayerRow) -> list[str] | None:
    return row.key.split(".")[:2] if row.key.startswith("element.") else None


def layer_names(layers: Sequence[tuple[Words, Words | None]], wording: Wording) -> Iterator[Words]:
    """From each one's role and kind: 外部導体（箔）, with a number where that leaves two alike."""
    roles = [role for role, _ in layers]
    numbered = {role for role, kind in layers if roles.count(role) > 1 and not kind}
    numbered |= {role for role, kind in layers if layers.count((role, kind)) > 1}
    for index, (role, kind) in enumerate(layers):
        number = roles[: index + 1].count(role)
        name = wording.extended(role, str(number), f" {number}") if role in numbered else role
        yield wording.bracketed(name, Words(*map(str.lower, kind))) if kind else name


class _Table:
    def __init__(
        self, construction: Construction, wording: Wording, stated_only: bool, is_marked: bool
    ) -> None:
        self.construction, self.wording, self.stated_only = construction, wording, stated_only
        self.is_marked = is_marked
        self.known_mm = (promised_diameters_mm if stated_only else known_diameters_mm)(construction)
        if not stated_only and (overall_mm := _derived_overall_mm(construction)):
            self.known_mm.setdefault("jacket", overall_mm)
        self.hidden = wording.hidden(construction.cable)

    def rows(self) -> Iterator[LayerRow]:
        construction, elements = self.construction, self.construction.elements
        titles = element_titles(construction, self.wording)
        for element, title in zip(elements, titles, strict=True):
            is_titled = len(elements) > 1 or element.part or element.stated.name
            group = title if is_titled else None
            yield from (replace(row, group=group) for row in self._element(element))
        if elements:
            yield from self._assembly()
        own = [layer for layer in construction.layers if not layer.key.startswith("element.")]
        for layer, row in zip(own, self._layers(construction, own), strict=True):
            is_overall = layer.key == "jacket" and construction.cable.kind != "coaxial"
            yield replace(row, is_overall=True) if is_overall else row
        yield from self._free_rows()

    def _element(self, element: BuiltElement) -> Iterator[LayerRow]:
        body, stated, layers = element.body, element.stated, element.body.layers
        inside = [layer for layer in layers if role_of(layer.key) in _INSIDE_A_TWIST]
        yield from self._layers(body, inside)
        if stated.cores > 1:
            how = Detail(MAKE_UP, self.wording.label(f"twist.{stated.form}"))
            twist = Described(f"form.{stated.form}", _BLANK, [how, self._lay(stated)])
            yield self._row(element.key, twist, self._size(element.key, None, body))
        yield from self._layers(body, layers[len(inside) :])

    def _assembly(self) -> Iterator[LayerRow]:
        construction, assembly = self.construction, self.construction.cable.assembly
        if any(element.stated.colours for element in construction.elements):
            see = self.wording.label("sheet.see_identification")
            colours = Described("layer.identification", _BLANK, [Detail(MAKE_UP, see, see)])
            yield self._row(_COLOURS, colours)
        # Its diameter is that over the binder, and stands in the binder's row if there is one.
        size = self._size(ASSEMBLY, None if construction.binder else assembly, construction)
        lay = self._lay(assembly)
        count = sum(element.stated.count for element in construction.elements)
        if count > 1 or size.is_stated or lay.value.main:
            counts = make_up(construction, self.wording)
            details = [Detail(MAKE_UP, counts, counts), lay]
            yield self._row(ASSEMBLY, Described("layer.assembly", _BLANK, details), size)

    def _lay(self, twisted: Stated | None) -> Detail:
        lay_mm = twisted.stated("lay_mm") if twisted else None
        return size_detail(LAY, "sheet.lay", lay_mm, self.wording)

    def _layers(self, holder: Construction, layers: Sequence[BuiltLayer]) -> Iterator[LayerRow]:
        describer = Describer(holder, self.wording, self.hidden, self.stated_only)
        for layer in layers:
            described = describer.describe(layer)
            if label := self.wording.text(layer.stated.label):
                described = described._replace(material=label)
            sized = holder.cable.assembly if layer is holder.binder else layer.stated
            size = self._size(layer.key, sized, holder)._replace(is_exact=described.is_exact)
            yield self._row(layer.key, described, size)

    def _size(self, key: str, stated: Stated | None, holder: Construction) -> Size:
        stated_mm = stated.stated("diameter_mm") if stated else None
        even, plus, minus = ((stated and stated.stated(name)) or 0 for name in TOLERANCE_KEYS)
        if any(spread := typed_spread(stated_mm)):
            minus, plus = spread
        is_round = role_of(key) in (*_INSIDE_A_TWIST, "drain", "messenger")
        mm = stated_mm or self.known_mm.get(key)
        flat_mm = 0.0 if is_round else holder.flat_mm
        size = Size(mm, bool(stated_mm), minus or even, plus or even, flat_mm, not self.stated_only)
        return size._replace(is_of_coax=self.construction.cable.kind == "coaxial")

    def _row(self, key: str, described: Described, size: Size | None = None) -> LayerRow:
        wording, substance = self.wording, described.material
        details = {detail.label: detail.value for detail in described.details if detail.value.main}
        role, colour = wording.label(described.role), details.get(COLOUR)
        phrases = wording.joined(detail.phrase for detail in described.details)
        material = wording.bracketed(substance, colour) if colour else substance
        return LayerRow(
            number="",
            name=role,
            material=material if material.main else Words(NONE),
            make_up=phrases if phrases.main else Words(NONE),
            diameter=diameter_cell(size, wording, is_marked=self.is_marked) if size else NONE,
            diameter_inch=inch_cell(size, wording) if size else "",
            key=key,
            role=role,
            substance=substance if substance.main else Words(NONE),
            details=details,
        )

    def _free_rows(self) -> Iterator[LayerRow]:
        wording = self.wording
        seen: Counter[str] = Counter()
        for row in construction_rows(self.construction.cable):
            value = wording.words(row.value)
            if unit := wording.text(row.unit):
                english = with_unit(value.sub or value.main, unit.sub or unit.main)
                main = with_unit(value.main, unit.main)
                value = Words(main, english if value.sub or unit.sub else "")
            for aside in filter(None, (wording.condition(row.condition), wording.text(row.method))):
                value = wording.bracketed(value, aside)
            key = f"property:{row.name.english}"
            seen[key] += 1
            described = Described("sheet.item", _BLANK, [Detail(MAKE_UP, value, value)])
            built = self._row(key + "+" * (seen[key] - 1), described)
            yield replace(built, role=wording.words(row.name))
