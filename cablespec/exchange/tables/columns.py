"""The columns that a table can have, and the headers by which people name them."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import product
from typing import Literal, NamedTuple

from cablespec.model.cable import LAYER_TYPES, Cable, Calibration
from cablespec.model.changes import RECORD_TYPES
from cablespec.model.company import Company
from cablespec.model.fields import Record
from cablespec.model.materials import Polymer
from cablespec.model.spec import POINT_KEYS, SPEC_KEYS
from cablespec.model.units import parse_frequency_mhz, unit_of
from cablespec.support import ceilings
from cablespec.support.labels import Label, packaged_labels
from cablespec.support.messages import msg
from cablespec.support.problems import CablespecError
from cablespec.support.text import fold, plain

Form = Literal[
    "text", "code", "both", "number", "range", "limit", "frequencies", "coatings", "flag"
]

_BILINGUAL = {"name", "description", "notes", "colour", "address", "notice"}
_FORMS: dict[str, Form] = {
    **dict.fromkeys(("part_number", "family", "code", "construction"), "code"),
    **dict.fromkeys(("standard", "status", "material", "kind", "core", "source", "note"), "text"),
    **dict.fromkeys(Company.model_fields, "text"),
    "frequencies_mhz": "frequencies",
    "coatings": "coatings",
    **dict.fromkeys(("hollow", "tin_filled"), "flag"),
}
_SINGLE_VALUED = {"rf_permittivity", "rf_loss_tangent", "thermal_conductivity_w_per_m_k"}
_PARTS = LAYER_TYPES | {"calibration": Calibration}
_CALIBRATION_COLUMNS = ("conductor_loss_factor", "dielectric_loss_factor", "construction")
_OTHER_NAMES = {
    "code": ("symbol",),
    "jacket.colour": ("jacket.color",),
    "accent_colour": ("accent", "accent_color"),
    "document_prefix": ("prefix",),
}
REQUIRED_MARK = re.compile(r"\*(?!\d)|必須|\brequired\b")
FREQUENCY = re.compile(
    r"(?:@|\bat )? ?(\d+(?:\.\d+)?(?:e-?\d+)? ?[kmg]?hz)|@ ?(\d+(?:\.\d+)?(?:e-?\d+)?)", re.ASCII
)


@dataclass(frozen=True)
class Column:
    """`#` in the key and labels stands for a layer's number until `numbered` fills it in."""

    key: str
    label: Label
    form: Form
    unit: str = ""

    @property
    def header(self) -> str:
        unit = f" ({self.unit})" if self.unit else ""
        return f"{self.label.ja}\n{self.label.en}{unit}"

    @property
    def is_text(self) -> bool:
        return self.form in ("text", "code", "both", "flag")

    @property
    def is_ratio(self) -> bool:
        """Whether it holds a plain ratio, which may be typed in percent."""
        return not self.unit and ("velocity_factor" in self.key or "loss_tangent" in self.key)

    @property
    def is_wire(self) -> bool:
        """Whether it holds the size of a wire, which may be typed in AWG."""
        return self.key.endswith(
            ("conductor.diameter_mm", "strand_diameter_mm", "wire_diameter_mm")
        )

    def numbered(self, number: int) -> "Column":
        key, *label = (text.replace("#", str(number)) for text in (self.key, *self.label))
        return replace(self, key=key, label=Label(*label))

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


def bound_key(column: Column, bound: str) -> str:
    """The key of another bound of the same limit."""
    key, at, mhz = column.key.partition("@")
    return f"{'.'.join(key.split('.')[:2])}.{bound}{at}{mhz}"


def _joined(first: Label, second: Label) -> Label:
    english = second.en if second.en.startswith("(") else second.en.lower()
    return Label(f"{first.ja} {second.ja}".replace(" （", "（"), f"{first.en} {english}")


def _record_columns(
    model: type[Record], prefix: str = "", lead: Label | None = None
) -> Iterator[Column]:
    fields = packaged_labels()["field"]
    for name in _CALIBRATION_COLUMNS if model is Calibration else model.model_fields:
        if name == "spec":
            yield from _spec_columns()
        elif name in _PARTS:
            number = "#" if name in ("insulation", "shield") else ""
            label = Label(fields[name].ja + number, f"{fields[name].en} {number}".strip())
            yield from _record_columns(_PARTS[name], f"{name}.{number}.".replace("..", "."), label)
        else:
            label = fields[name]
            if name == "name" and model is not Cable:
                label = fields["company_name" if model is Company else "material_name"]
            label = _joined(lead, label) if lead else label
            if name in _BILINGUAL:
                yield Column(prefix + name, label, "both")
                for language in ("ja", "en"):
                    yield Column(
                        f"{prefix}{name}.{language}", _joined(label, fields[language]), "text"
                    )
            else:
                ranged = model is Polymer and name not in _SINGLE_VALUED
                form = _FORMS.get(name, "range" if ranged else "number")
                yield Column(prefix + name, label, form, unit_of(name))


def _spec_columns() -> Iterator[Column]:
    labels = packaged_labels()
    for key in SPEC_KEYS:
        label = labels["quantity"][key]
        yield Column(f"spec.{key}", label, "limit", unit_of(key))
        for bound in ("nominal", "min", "max", "at_mhz"):
            unit = unit_of(bound) or unit_of(key)
            yield Column(
                f"spec.{key}.{bound}", _joined(label, labels["field"][bound]), "number", unit
            )


@cache
def known_columns(kind: str) -> tuple[Column, ...]:
    if kind == "measurement":
        labels = packaged_labels()
        attenuation = labels["quantity"]["attenuation_db_per_km"]
        return (
            Column("frequency_mhz", labels["sheet"]["frequency"], "number", "MHz"),
            Column("attenuation_db_per_km", attenuation, "number", "dB/km"),
        )
    return tuple(_record_columns(RECORD_TYPES[kind]))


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
    return {squashed(name): column for column in known_columns(kind) for name in _names(column)}


@lru_cache(maxsize=8192)
def find_column(header: str, kind: str) -> Column | None:
    """By its key, or its Japanese or English label, with or without its own unit."""
    text = REQUIRED_MARK.sub(" ", fold(header[:300]))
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
        takes_one = column.key.startswith("spec.") and not column.key.endswith("at_mhz")
        return column.at(frequencies.pop()) if takes_one else None
    return column


def is_calculated(header: str) -> bool:
    labels = packaged_labels()
    pairs = (
        (lead, name)
        for it in labels["quantity"].values()
        for lead, name in zip(labels["sheet"]["calculated"], it, strict=True)
    )
    return squashed(header).startswith(tuple(squashed(lead + name) for lead, name in pairs))


_USUAL_LIMITS = {
    "impedance_ohm": ("nominal", "min", "max", "at_mhz"),
    "capacitance_pf_per_m": ("nominal", "min", "max", "at_mhz"),
    "velocity_factor": ("nominal",),
    "inner_dc_resistance_ohm_per_km": ("max",),
    "outer_dc_resistance_ohm_per_km": ("max",),
    "insulation_resistance_megohm_km": ("min",),
    "mass_kg_per_km": ("nominal",),
    "withstand_voltage_v": ("nominal", "min"),
    "temperature_c": ("min", "max"),
    "bend_radius_mm": ("min",),
    "standard_length_m": ("nominal",),
}
_USUAL_LAYERS = 2
_BLANK_FORM_MHZ = (10, 200, 2000)


class _Placed(NamedTuple):
    """Columns are sorted by the part of the cable, then the layer or frequency, then the field."""

    part: int
    layer_or_mhz: float
    field: int
    column: Column


def _wanted_keys(keys_in_use: Iterable[str]) -> set[str]:
    wanted = set(keys_in_use)
    wanted |= {f"spec.{key}.{bound}" for key, bounds in _USUAL_LIMITS.items() for bound in bounds}
    if not any(key.startswith("spec.attenuation_db_per_km") for key in wanted):
        bounds = product(("nominal", "max"), _BLANK_FORM_MHZ)
        wanted |= {f"spec.attenuation_db_per_km.{bound}@{mhz}" for bound, mhz in bounds}
    return wanted


def _instances(column: Column, wanted: set[str]) -> Iterator[tuple[float, Column]]:
    """The column once for each layer or frequency that needs it, with that number."""
    role, *rest = column.key.split(".")
    if "#" in column.key:
        used = [int(key.split(".")[1]) for key in wanted if key.startswith(f"{role}.")]
        for number in range(1, max([_USUAL_LAYERS, *used]) + 1):
            yield number, column.numbered(number)
    elif role != "spec" or (column.key in wanted and rest[0] not in POINT_KEYS):
        yield 0, column
    for key in wanted:
        if key.startswith(f"{column.key}@"):
            mhz = float(key.partition("@")[2])
            yield mhz, column.at(mhz)


def export_columns(kind: str, keys_in_use: Iterable[str]) -> list[Column]:
    """Every field of the construction, the usual limits, and whatever else is in use."""
    wanted = _wanted_keys(keys_in_use)
    known = [column for column in known_columns(kind) if column.form not in ("both", "limit")]
    parts: dict[str, int] = {}
    placed: list[_Placed] = []
    for order, column in enumerate(known):
        part = parts.setdefault(column.key.removeprefix("spec.").partition(".")[0], order)
        placed += (_Placed(part, number, order, it) for number, it in _instances(column, wanted))
    if len(placed) > ceilings.COLUMNS:
        raise CablespecError(
            msg(
                "these cables need {count} columns, over the limit of {columns}; export "
                "fewer at once, or export to a folder",
                count=len(placed),
                columns=ceilings.COLUMNS,
            )
        )
    return [column for *_, column in sorted(placed, key=lambda item: item[:3])]
