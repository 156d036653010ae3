"""The cable file: exactly what the user stated, and nothing assumed or calculated."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Annotated, Any, Literal, get_args

from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field, ValidationInfo
from pydantic_core import PydanticCustomError, PydanticKnownError

from cablespec.model.calibration import Calibration, mark_of
from cablespec.model.company import Logo
from cablespec.model.described import fields_of
from cablespec.model.elements import (
    Assembly,
    Coverings,
    Element,
    Insulations,
    Shields,
    keyed_layers,
)
from cablespec.model.fields import (
    DETAIL,
    BlankAsNone,
    Code,
    Data,
    Frequency,
    Line,
    Name,
    Paragraph,
    Record,
    Text,
    Use,
    or_in_japanese,
)
from cablespec.model.layers import (
    ASSEMBLY_LAYER_TYPES,
    LAYER_TYPES,
    TOLERANCE_KEYS,
    Conductor,
    Jacket,
    Layer,
)
from cablespec.model.measured import Pair
from cablespec.model.spec import (
    BAND_KEYS,
    MAX_SHARE_KEY,
    POINT_KEYS,
    Calculated,
    Hidden,
    Limit,
    Spec,
    with_maxima,
)
from cablespec.model.stated import AS_TYPED, with_typed_figures
from cablespec.model.statements import ClauseCodes, OwnClauses, Properties
from cablespec.support import ceilings
from cablespec.support.cures import cure_of
from cablespec.support.messages import Message, msg
from cablespec.support.problems import CablespecError, quoted, suggest
from cablespec.support.text import fold

Status = Literal["active", "draft", "discontinued"]
STATUSES: tuple[str, ...] = get_args(Status)
_STATUS_WORDS = or_in_japanese(active="現行品", draft="暫定", discontinued="生産終了")

Kind = Literal["coaxial", "wire", "multicore", "other"]
KINDS: tuple[str, ...] = get_args(Kind)
_KIND_WORDS = or_in_japanese(
    coaxial="同軸ケーブル", wire="絶縁電線", multicore="多心ケーブル", other="その他"
)
# The keys that each kind cannot do without.
REQUIRED_KEYS = {
    "coaxial": ("conductor", "insulation", "shield"),
    "wire": ("conductor", "insulation"),
    "multicore": ("element",),
    "other": (),
}

_NUMBER = re.compile(r"([0-9]+(?:\.[0-9]+)?)")


def _suited_to_kind(value: object, fields: ValidationInfo) -> object:
    kind, key = fields.data.get("kind"), fields.field_name or ""
    if kind and key in REQUIRED_KEYS[kind] and value in (None, ()):
        raise PydanticKnownError("missing")
    if kind and key in REQUIRED_KEYS[kind] and value == [] and fields_of(Cable)[key].is_list:
        raise PydanticCustomError("too_short", "is empty")
    if kind and value and kind not in fields_of(Cable)[key].cable_kinds:
        raise PydanticCustomError("other_kind", "does not apply to {kind}", {"kind": kind})
    return value


_SUITED = BeforeValidator(_suited_to_kind)
_EVEN_IF_ABSENT = Field(validate_default=True)
_OF_CORES = Use(cable_kinds=("coaxial", "wire"))
_OF_LINES = Use(cable_kinds=("coaxial", "multicore"))
_LAID_UP = Use(cable_kinds=("multicore",))


def _in_short(data: Data) -> Data:
    """A lone limit is no list, a share is a bare number, and coaxial goes without saying."""
    if data.get("kind") == "coaxial":
        del data["kind"]
    for element in data.get("element", ()):
        _in_short(element)
    spec = data.get("spec", {})
    for key, entries in spec.items():
        if len(entries) == 1 and key not in POINT_KEYS + BAND_KEYS:
            is_bare = key == MAX_SHARE_KEY
            spec[key] = with_typed_figures(entries[0]).get("nominal") if is_bare else entries[0]
    return data


class Nameplate(Record):
    """What a cable is called and found by. It is quick to read, as it has no layers."""

    part_number: Code
    kind: Annotated[Kind, _KIND_WORDS] = "coaxial"
    name: Annotated[Name | None, BlankAsNone] = None
    family: Annotated[Code | None, BlankAsNone] = None
    standard: Annotated[Line | None, BlankAsNone, DETAIL] = None
    status: Annotated[Status, _STATUS_WORDS] = "active"
    description: Annotated[Text | None, BlankAsNone, DETAIL] = None
    notes: Annotated[Text | None, BlankAsNone, DETAIL] = None
    # For the office alone: nothing that is made for a customer may read it.
    memo: Annotated[Paragraph | None, BlankAsNone] = None

    @property
    def key(self) -> str:
        return fold(self.part_number)

    def search_text(self) -> str:
        """All the words by which the office can find the cable."""
        return " ".join(filter(None, [self.public_search_text(), self.memo]))

    def public_search_text(self) -> str:
        texts = [text for text in (self.name, self.description, self.notes) if text]
        words = [self.part_number, self.part_number.replace("-", ""), self.family, self.standard]
        words += [language for text in texts for language in (text.ja, text.en)]
        return " ".join(dict.fromkeys(filter(None, words)))


class Cable(Nameplate):
    """One cable of the catalogue. Make one with `parse_cable`, which also checks that it fits."""

    frequencies_mhz: Annotated[
        tuple[Frequency, ...],
        Field(max_length=ceilings.FREQUENCIES),
        AfterValidator(lambda frequencies: tuple(sorted(set(frequencies)))),
        _SUITED,
        DETAIL,
        _OF_LINES,
    ] = ()
    hide: Hidden = ()
    calculated: Annotated[Calculated | None, BlankAsNone, DETAIL] = None
    clauses: ClauseCodes = ()
    element: Annotated[
        tuple[Element, ...], Field(max_length=ceilings.ELEMENTS), _EVEN_IF_ABSENT, _SUITED, _LAID_UP
    ] = ()
    assembly: Annotated[Assembly | None, _SUITED, BlankAsNone, _LAID_UP] = None
    conductor: Annotated[Conductor | None, _EVEN_IF_ABSENT, _SUITED, _OF_CORES] = None
    insulation: Annotated[Insulations, _EVEN_IF_ABSENT, _SUITED, _OF_CORES] = ()
    shield: Annotated[Shields, _EVEN_IF_ABSENT, _SUITED, _OF_LINES] = ()
    covering: Annotated[Coverings, _SUITED, _OF_LINES] = ()
    jacket: Annotated[Jacket | None, _SUITED, _OF_CORES, _LAID_UP] = None
    drain: Annotated[Conductor | None, _SUITED, _OF_LINES] = None
    messenger: Annotated[Conductor | None, _SUITED, _OF_LINES] = None
    picture: Annotated[Logo | None, _SUITED, Use(cable_kinds=("other",))] = None
    spec: Spec = Field(default_factory=dict)
    properties: Properties = Field(default=(), alias="property")
    clause: OwnClauses = ()
    calibration: Annotated[Calibration | None, _SUITED, _OF_LINES] = None

    model_config = ConfigDict(serialize_by_alias=True)

    @property
    def limits(self) -> dict[str, tuple[Limit, ...]]:
        """`spec` as it is promised, with the maxima that follow from a share of nominal."""
        return with_maxima(self.spec)

    def layers(self) -> list[tuple[str, Layer]]:
        """Each layer under its key, as `shield.2`, in the order of the construction table."""
        found = [
            layer
            for number, element in enumerate(self.element, 1)
            for layer in keyed_layers(element, f"element.{number}.")
        ]
        found += self.assembly.layers() if self.assembly else []
        found += keyed_layers(self)
        return [*found, ("messenger", self.messenger)] if self.messenger else found

    @property
    def part_keys(self) -> set[str]:
        """Of the cables that its elements follow."""
        return {fold(element.part) for element in self.element if element.part}

    def to_data(self) -> Data:
        data = _in_short(super().to_data())
        if (filler := data.get("assembly", {}).get("filler", {})).keys() == {"material"}:
            data["assembly"]["filler"] = filler["material"]
        return data

    def to_bilingual_data(self) -> Data:
        return _in_short(super().to_bilingual_data())

    def nominal(self, key: str, at_mhz: float | None = None) -> float | None:
        """The specified nominal value of a quantity: at that frequency, or the first there is."""
        entries = (it for it in self.spec.get(key, ()) if at_mhz in (None, it.at_mhz))
        return next((it.nominal for it in entries if it.nominal is not None), None)

    def printed_nominal(self, key: str, at_mhz: float | None = None) -> float | None:
        """As it was typed, and none where a text is printed in its place."""
        entries = (it for it in self.spec.get(key, ()) if at_mhz in (None, it.at_mhz))
        figures = (it.stated("nominal") for it in entries if not it.text)
        return next((it for it in figures if it is not None), None)

    @property
    def printed_diameter_mm(self) -> float | None:
        """That of the outermost layer, as it was typed."""
        layers = (self.assembly, *self.insulation, *self.shield, *self.covering, self.jacket)
        outermost = next(filter(None, reversed(layers)), None)
        return outermost.stated("diameter_mm") if outermost else None

    def nominal_losses(self) -> list[Pair]:
        """The nominal attenuation, its own or its first element's, as pairs of MHz and dB/km."""
        for spec in (self.spec, *(element.spec for element in self.element[:1])):
            limits = spec.get("attenuation_db_per_km", ())
            if losses := [(it.at_mhz, it.nominal) for it in limits if it.at_mhz and it.nominal]:
                return losses
        return []

    def construction_mark(self) -> str:
        """A short digest of the layers that decide the loss."""
        deciding: list[Record | None] = [self.conductor, *self.insulation, *self.shield]
        idle = {*TOLERANCE_KEYS, "label", "area_mm2", AS_TYPED}
        if self.element:
            # The neighbours and the jacket lie in a pair's field.
            deciding = [*self.element, self.assembly, *(layer for _, layer in self.layers())]
            idle |= {
                *LAYER_TYPES,
                *ASSEMBLY_LAYER_TYPES,
                "name",
                "colour",
                "colours",
                "spec",
                "part",
            }
        layers = [record.to_data() for record in deciding if record]
        return mark_of("c", [{k: v for k, v in it.items() if k not in idle} for it in layers])

    @property
    def calibration_warning(self) -> Message | None:
        """What the cable alone shows to be wrong; `Results.warnings` also knows the materials."""
        if self.calibration and self.calibration.construction != self.construction_mark():
            return msg(
                "the construction has changed since it was calibrated; calibrate again, or "
                "delete the calibration"
            )
        if self.calibration and self.calibration.is_overtyped:
            return cure_of("refit_factors")
        fitted = self.calibration.points if self.calibration and self.calibration.basis else None
        if fitted and fitted.pairs != self.nominal_losses():
            return cure_of("refit_to_nominal")
        return None


@lru_cache(maxsize=65_536)
def part_number_order(part_number: str) -> tuple[str | float, ...]:
    """Sort key that puts 1.5D before 3D before 10D. Text and numbers alternate in it."""
    pieces: list[Any] = _NUMBER.split(fold(part_number))
    pieces[1::2] = map(float, pieces[1::2])
    return tuple(pieces)


def no_such_cable(part_number: str, known: Iterable[str]) -> CablespecError:
    cure = suggest(part_number, known, cure_of("list_cables"))
    return CablespecError(
        msg("no cable {part_number}; {cure}", part_number=quoted(part_number), cure=cure)
    )
