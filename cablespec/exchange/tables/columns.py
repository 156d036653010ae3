"""The columns that a table can have, and the headers by which people name them."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from itertools import product
from typing import Literal

from cablespec.exchange.flat import CALIBRATION_CELLS, split_element
from cablespec.model.cable import Cable
from cablespec.model.calibration import Calibration
from cablespec.model.changes import RECORD_TYPES
from cablespec.model.company import Company
from cablespec.model.customers import Customer
from cablespec.model.described import LANGUAGES, Described, fields_of
from cablespec.model.elements import Assembly, Element
from cablespec.model.fields import Holds, Record
from cablespec.model.layers import ASSEMBLY_LAYER_TYPES, LAYER_TYPES, role_of
from cablespec.model.spec import BAND_KEYS, BOUNDS, MAX_SHARE_KEY, SPEC_KEYS, Limit
from cablespec.model.stated import figure_keys
from cablespec.model.statements import Clause, Property
from cablespec.model.units import parse_frequency_mhz, unit_of
from cablespec.support import ceilings
from cablespec.support.labels import Label, packaged_labels
from cablespec.support.problems import CablespecError
from cablespec.support.text import fold, plain

CellKind = Literal[
    "text",
    "code",
    "both",
    "number",
    "tally",
    "range",
    "limit",
    "frequencies",
    "coatings",
    "flag",
    "words",
    "records",
]

# By what a field holds, or each entry of a list. Anything else is text, or a list of words.
_FORMS: dict[Holds, CellKind] = {
    "number": "number",
    "count": "number",
    "range": "range",
    "flag": "flag",
    "code": "code",
}
_LIST_FORMS: dict[Holds, CellKind] = {"number": "frequencies", "part": "records"}
# Exceptions, which are read in a way of their own.
_OWN_FORMS: dict[str, CellKind] = {
    "coatings": "coatings",
    **dict.fromkeys(("core", "document_prefix", "imperial", "logo"), "text"),
}
_NAME_LABELS: dict[type[Record], str] = {
    Cable: "name",
    Element: "name",
    Company: "company_name",
    Customer: "customer_name",
    Property: "row_name",
}
# The records whose fields have a column each.
_PARTS: dict[str, type[Record]] = LAYER_TYPES | ASSEMBLY_LAYER_TYPES | {"assembly": Assembly}
# No fields: a maker's list gives one of these for an element's count and form.
TALLIES = ("cores", "pairs")
# No fields either: each becomes a free row of that name, in that unit unless another is typed.
RATINGS = {"rated_voltage": "V", "allowable_current": "A"}
# How the blank form heads a conductor's size, where it is mostly typed as 30/0.18.
MAKE_UP = Label("導体構成", "Conductor make-up")
_OTHER_NAMES = {
    "conductor.diameter_mm": ("".join(MAKE_UP),),
    "code": ("symbol",),
    "jacket.colour": ("jacket.color",),
    "accent_colour": ("accent", "accent_color"),
    "document_prefix": ("prefix",),
}
REQUIRED_MARK = re.compile(r"\*(?!\d)|必須|\brequired\b")
_NUMBERED_ELEMENT = re.compile(r"(?:[線芯]心|線芯|(?<![a-z])element)[ ._]?([0-9]{1,4})(?![0-9])")
FREQUENCY = re.compile(
    r"(?:@|\bat )? ?(\d+(?:\.\d+)?(?:e-?\d+)? ?[kmg]?hz)|@ ?(\d+(?:\.\d+)?(?:e-?\d+)?)", re.ASCII
)


@dataclass(frozen=True)
class Column:
    """`#` in the key and labels stands for a layer's number until `numbered` fills it in.

    One that `is_one_line` holds a name, in which a line break only makes a cell narrower.
    """

    key: str
    label: Label
    form: CellKind
    unit: str = ""
    is_one_line: bool = False

    @property
    def header(self) -> str:
        unit = f" ({self.unit})" if self.unit else ""
        return f"{self.label.ja}\n{self.label.en}{unit}"

    @cached_property
    def own_key(self) -> str:
        """Its key within its element, if it is of one."""
        return split_element(self.key)[1]

    @property
    def is_text(self) -> bool:
        return self.form in ("text", "code", "both", "flag", "words", "records")

    @property
    def is_ratio(self) -> bool:
        """Whether it holds a plain ratio, which may be typed in percent."""
        return not self.unit and ("velocity_factor" in self.key or "loss_tangent" in self.key)

    @property
    def takes_frequency(self) -> bool:
        others = ("at_mhz", *BAND_KEYS, MAX_SHARE_KEY)
        return self.own_key.startswith("spec.") and not any(it in self.key for it in others)

    @cached_property
    def field(self) -> str:
        """Its key within its layer or limit, without a language or a frequency."""
        return re.sub(r"(\.(ja|en))?(@.*)?$", "", self.key).rpartition(".")[2]

    @cached_property
    def bound(self) -> str:
        """`nominal`, `min` or `max`, if it holds that one figure of a limit."""
        return self.field if self.own_key.startswith("spec.") and self.field in BOUNDS else ""

    @property
    def is_of_limit(self) -> bool:
        """Whether it holds part of one limit, which a cell may state whole, as in 50±2."""
        return self.form == "limit" or bool(self.bound) or self.field == "at_mhz"

    @property
    def keeps_typing(self) -> bool:
        """Whether its figure is stored with its decimals, tolerance and bound."""
        if self.own_key.startswith("spec."):
            return not self.field.endswith("_mhz")
        role = role_of(self.key.rpartition(".")[0].replace("#", "1"))
        return self.field in figure_keys(_PARTS.get(role, Element))

    @property
    def is_wire(self) -> bool:
        """Whether it holds the size of a wire, which may be typed in AWG."""
        return self.key.endswith(
            ("conductor.diameter_mm", "strand_diameter_mm", "wire_diameter_mm")
        )

    def numbered(self, number: int) -> "Column":
        key, *label = (text.replace("#", str(number)) for text in (self.key, *self.label))
        return replace(self, key=key, label=Label(*label))

    def of_element(self, number: int) -> "Column":
        japanese, english = packaged_labels()["field"]["element"]
        label = _joined(Label(f"{japanese}{number}", f"{english} {number}"), self.label)
        return replace(self, key=f"element.{number}.{self.key}", label=label)

    def at(self, frequency_mhz: float) -> "Column":
        mhz = plain(frequency_mhz)
        label = Label(f"{self.label.ja} {mhz} MHz", f"{self.label.en} at {mhz} MHz")
        return replace(self, key=f"{self.key}@{mhz}", label=label)


@dataclass(frozen=True)
class Heading:
    """A column as one table heads it: in the unit that it names, with words that no field holds."""

    column: Column
    unit: str = ""
    unstored: tuple[str, ...] = ()
    # What the header says of each figure under it: a word such as 約, and ≤ or ≥.
    about: str = ""
    sign: str = ""
    # Of a braid's make-up: its carriers and ends, in the order that the header names them.
    counts: tuple[str, ...] = ()


def bound_key(column: Column, bound: str) -> str:
    """The key of another bound of the same limit."""
    prefix, own_key = split_element(column.key)
    key, at, mhz = own_key.partition("@")
    steps = key.split(".")
    return f"{prefix}{'.'.join(steps[: 3 if steps[1] in BAND_KEYS else 2])}.{bound}{at}{mhz}"


def _joined(first: Label, second: Label) -> Label:
    english = second.en if second.en.startswith("(") else second.en.lower()
    return Label(f"{first.ja} {second.ja}".replace(" （", "（"), f"{first.en} {english}")


def _form_of(field: Described) -> CellKind:
    if field.key in _OWN_FORMS:
        return _OWN_FORMS[field.key]
    if field.is_list:
        return _LIST_FORMS.get(field.holds, "words")
    return _FORMS.get(field.holds, "text")


def _field_columns(field: Described, key: str, label: Label) -> Iterator[Column]:
    is_name = field.holds == "line" or field.key in ("family", "kind")
    is_one_line = is_name and field.key not in ("address", "contact", "accent_colour")
    if not field.is_bilingual:
        yield Column(key, label, _form_of(field), field.unit, is_one_line)
        return
    yield Column(key, label, "both", is_one_line=is_one_line)
    for language in LANGUAGES:
        half = _joined(label, packaged_labels()["field"][language])
        yield Column(f"{key}.{language}", half, "text", is_one_line=is_one_line)


def _record_columns(
    model: type[Record], words: Mapping[str, Label], prefix: str = "", lead: Label | None = None
) -> Iterator[Column]:
    """`words` stand in for some labels. A picture has no cell, and an element its own columns."""
    labels = {**packaged_labels()["field"], **words}
    for name in CALIBRATION_CELLS if model is Calibration else fields_of(model):
        field = fields_of(model)[name]
        if name == "spec":
            yield from _spec_columns(words)
        elif field.record and name in (*_PARTS, "calibration"):
            number = "#" if field.is_list else ""
            label = Label(labels[name].ja + number, f"{labels[name].en} {number}".strip())
            within = f"{prefix}{name}.{number}.".replace("..", ".")
            label = _joined(lead, label) if lead else label
            yield from _record_columns(field.record, words, within, label)
        elif name not in ("element", "picture"):
            label = labels[_NAME_LABELS.get(model, "material_name") if name == "name" else name]
            label = labels["cable_kind"] if (model, name) == (Cable, "kind") else label
            label = _joined(lead, label) if lead else label
            yield from _field_columns(field, prefix + name, label)


def _spec_columns(words: Mapping[str, Label]) -> Iterator[Column]:
    labels = packaged_labels()
    for quantity in SPEC_KEYS:
        key, unit = f"spec.{quantity}", unit_of(quantity)
        label = words.get(quantity) or labels["quantity"][quantity]
        if quantity == MAX_SHARE_KEY:
            yield Column(key, label, "number", unit)
            continue
        fields: tuple[str, ...] = ("nominal", "min", "max", "at_mhz")
        if quantity in BAND_KEYS:
            key, label = f"{key}.#", Label(f"{label.ja}#", f"{label.en} #")
            fields = ("from_mhz", "to_mhz", "nominal", "min", "max")
        else:
            yield Column(key, label, "limit", unit)
        for field in fields:
            name = _joined(label, labels["field"][field])
            yield Column(f"{key}.{field}", name, "number", unit_of(field) or unit)
        for text in fields_of(Limit).values():
            if text.is_bilingual:
                name = _joined(
                    label, labels["field"]["limit_text" if text.key == "text" else text.key]
                )
                yield from _field_columns(text, f"{key}.{text.key}", name)


@cache
def known_columns(kind: str) -> tuple[Column, ...]:
    """`kind` is that of a record, an element, a measurement, or a sheet of rows or own clauses."""
    labels = packaged_labels()
    if kind == "measurement":
        attenuation = labels["quantity"]["attenuation_db_per_km"]
        return (
            Column("frequency_mhz", labels["sheet"]["frequency"], "number", "MHz"),
            Column("attenuation_db_per_km", attenuation, "number", "dB/km"),
        )
    if kind in ("rows", "own_clauses"):
        lines = _record_columns(Property if kind == "rows" else Clause, {})
        return (known_columns("cable")[0], *lines)
    if kind == "element":
        return tuple(_record_columns(Element, labels["of_cores"]))
    tallies = (Column(key, labels["field"][key], "tally") for key in TALLIES if kind == "cable")
    ratings = (
        Column(key, labels["field"][key], "text", unit, is_one_line=True)
        for key, unit in RATINGS.items()
        if kind == "cable"
    )
    return (*_record_columns(RECORD_TYPES[kind], {}), *tallies, *ratings)


@cache
def columns_of_cores() -> tuple[Column, ...]:
    """A cable's columns as they are headed where not all is coaxial: 導体 and 遮蔽."""
    words = packaged_labels()["of_cores"].items()
    outside = {key: label for key, label in words if key not in ("name", "jacket")}
    return tuple(_record_columns(Cable, outside))


def without_element(folded: str) -> tuple[int | None, str]:
    """The number of the one element that a header names, and its other words."""
    numbers = set(map(int, _NUMBERED_ELEMENT.findall(folded)))
    if len(numbers) != 1 or not 1 <= min(numbers) <= ceilings.ELEMENTS:
        return None, folded
    return min(numbers), _NUMBERED_ELEMENT.sub(" ", folded).strip(" .")


def squashed(text: str) -> str:
    """Letters and signs only, so that spacing, punctuation and a layer's number do not matter."""
    return re.sub(r"[^\w±≦≧≤≥<>]|[\d_]", "", fold(text).replace("%", "percent"))


def _names(column: Column) -> Iterator[str]:
    japanese, english = column.label
    words = [japanese, english, japanese + english, english + japanese]
    words += _OTHER_NAMES.get(column.key, ())
    if column.key.startswith("spec."):
        yield column.key.removeprefix("spec.")
        # 最大減衰量 and "Nominal attenuation" put the bound first.
        words += ["".join(reversed(text.rsplit(" ", 1))) for text in (japanese, english)]
    units = {"", column.unit, column.unit.replace("Ω", "ohm").replace("μ", "u")}
    yield from (word + unit for word, unit in product(words, units))
    yield column.key


@cache
def _by_name(kind: str) -> dict[str, Column]:
    named = {squashed(name): column for column in known_columns(kind) for name in _names(column)}
    # Only as an export heads them. By itself, 遮蔽 is the trade's word, and is read as such.
    for column in columns_of_cores() if kind == "cable" else ():
        named.setdefault(squashed(column.header), column)
    return named


@lru_cache(maxsize=8192)
def find_column(header: str, kind: str) -> Column | None:
    """By its key, or its Japanese or English label, with or without its own unit."""
    text = REQUIRED_MARK.sub(" ", fold(header[:300]))
    element, rest = without_element(text)
    if element and kind == "cable":
        own = find_column(rest, "element")
        return own.of_element(element) if own else None
    try:
        frequencies = {parse_frequency_mhz(a or b) for a, b in FREQUENCY.findall(text)}
    except CablespecError:
        return None
    text = FREQUENCY.sub(" ", text)
    column = _by_name(kind).get(squashed(text))
    if column is None or len(frequencies) > 1:
        return None
    numbers = {int(digits) for digits in re.findall(r"\d+", text.replace(fold(column.unit), ""))}
    if "#" in column.key:
        number = numbers.pop() if numbers else 1
        column = column.numbered(number) if 1 <= number <= ceilings.LAYERS else None
    if column is None or numbers:
        return None
    if frequencies:
        return column.at(frequencies.pop()) if column.takes_frequency else None
    return column


def column_of_cores(label: str) -> Column | None:
    """By one language of the header that an export of other kinds gives it."""
    return _by_label_of_cores().get(fold(label).replace(" ", ""))


@cache
def _by_label_of_cores() -> dict[str, Column]:
    numbers = range(1, ceilings.LAYERS + 1)
    columns = (column.numbered(number) for column in columns_of_cores() for number in numbers)
    return {fold(text).replace(" ", ""): column for column in columns for text in column.label}


def is_calculated(header: str) -> bool:
    labels = packaged_labels()
    pairs = (
        (lead, name)
        for it in labels["quantity"].values()
        for lead, name in zip(labels["sheet"]["calculated"], it, strict=True)
    )
    return squashed(header).startswith(tuple(squashed(lead + name) for lead, name in pairs))
