"""What a maker promises: the quantities that can be specified, and their limits."""

import re
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from cablespec.model.fields import (
    DETAIL,
    Data,
    Frequency,
    MaybeName,
    Number,
    NumberAsText,
    or_in_japanese,
)
from cablespec.model.stated import Stated
from cablespec.support import ceilings
from cablespec.support.cures import cure_of
from cablespec.support.messages import msg
from cablespec.support.problems import quoted, suggest
from cablespec.support.text import fold, narrow, plain, significant
from cablespec.support.typed_figures import (
    ABOUT,
    AT_LEAST,
    AT_MOST,
    OVER,
    UNDER,
    TypedFigure,
    decimals_of,
    number_in_file,
    read_figure,
    with_decimals,
)

# Calculated once for the cable; calculated at each frequency; only ever stated.
CABLE_KEYS = (
    "impedance_ohm",
    "capacitance_pf_per_m",
    "velocity_factor",
    "delay_ns_per_m",
    "permittivity",
    "loss_tangent",
    "external_inductance_mh_per_km",
    "inner_dc_resistance_ohm_per_km",
    "outer_dc_resistance_ohm_per_km",
    "insulation_resistance_megohm_km",
    "cutoff_ghz",
    "mass_kg_per_km",
)
POINT_KEYS = (
    "resistance_ohm_per_km",
    "inductance_mh_per_km",
    "conductance_us_per_km",
    "conductor_loss_db_per_km",
    "dielectric_loss_db_per_km",
    "attenuation_db_per_km",
    "phase_rad_per_km",
    "impedance_real_ohm",
    "impedance_imag_ohm",
    "wavelength_m",
    "skin_depth_mm",
    "average_power_w",
)
STATED_KEYS = (
    "withstand_voltage_v",
    "temperature_c",
    "bend_radius_mm",
    "standard_length_m",
    "crosstalk_db",
)
# Stated for bands of frequency.
BAND_KEYS = ("return_loss_db", "vswr", "screening_db")
# No row of its own: it sets each maximum attenuation that is not stated.
MAX_SHARE_KEY = "attenuation_max_percent"
SPEC_KEYS = (*CABLE_KEYS, *POINT_KEYS, *STATED_KEYS, *BAND_KEYS, MAX_SHARE_KEY)
# Any row, and these other parts of a document.
HIDEABLE = (*SPEC_KEYS[:-1], "worst_case", "foaming_percent", "per_100_m", "chart", "fit")
_ORDER = {key: place for place, key in enumerate(SPEC_KEYS)}
BOUNDS = ("nominal", "min", "max")
SIGNED = {"temperature_c", "impedance_imag_ohm"}
_BOUND_OF = {AT_LEAST: "min", OVER: "min", AT_MOST: "max", UNDER: "max", ABOUT: "nominal"}
_CELSIUS = re.compile(r"([-+]?[0-9]+(?:\.[0-9]+)?) ?(?:± ?[0-9.]+ ?)?(?:°|deg ?)c")


class Limit(Stated):
    """Any of a nominal value, a minimum and a maximum, perhaps at one frequency or in a band.

    Its `text` is printed in place of the figures, and needs none.
    """

    at_mhz: Frequency | None = None
    from_mhz: Frequency | None = None
    to_mhz: Frequency | None = None
    nominal: Number | None = None
    min: Number | None = None
    max: Number | None = None
    text: Annotated[MaybeName, NumberAsText, DETAIL] = None
    condition: Annotated[MaybeName, DETAIL] = None
    method: Annotated[MaybeName, DETAIL] = None

    @classmethod
    def figures_meant(cls, key: str, figure: TypedFigure) -> Data:
        """Under `nominal`, 50±2 and ≥1000 set the bounds that they state."""
        bound = _BOUND_OF.get(figure.sign, key)
        if key != "nominal" and (bound != key or figure.plus):
            return {key: figure.text}
        sign = "" if figure.sign in (AT_LEAST, AT_MOST) else figure.sign
        meant = {bound: read_figure(sign + figure.digits)}
        spreads = {"min": f"-{figure.minus}", "max": figure.plus} if figure.plus else {}
        for end, spread in spreads.items():
            places = max(decimals_of(figure), len(spread.partition(".")[2]))
            meant[end] = with_decimals(float(f"{figure + float(spread):.14g}"), places)
        return meant

    @property
    def is_at_20_c(self) -> bool:
        """Unless its condition names another temperature, at which nothing is calculated."""
        text = f"{self.condition.japanese} {self.condition.english}" if self.condition else ""
        return all(abs(float(it) - 20) <= 5 for it in _CELSIUS.findall(fold(text)))

    @property
    def is_as_calculated(self) -> bool:
        """Nor is a resistance calculated there and back."""
        text = f"{self.condition.japanese} {self.condition.english}" if self.condition else ""
        return self.is_at_20_c and not re.search("往復|ループ|loop", fold(text))

    @property
    def values(self) -> list[float]:
        return [value for value in (self.min, self.nominal, self.max) if value is not None]

    @model_validator(mode="after")
    def _in_order(self) -> "Limit":
        values = self.values
        if not values and not self.text:
            raise ValueError(msg("has no figure; give nominal, min or max"))
        if values != sorted(values):
            raise ValueError(msg("is out of order; make min ≤ nominal ≤ max"))
        if self.from_mhz and self.to_mhz and self.from_mhz >= self.to_mhz:
            raise ValueError(msg("runs backwards; make from_mhz lower than to_mhz"))
        return self


def _as_list(value: object) -> object:
    if isinstance(value, int | float) or (isinstance(value, str) and read_figure(narrow(value))):
        return [{"nominal": value}]
    return value if isinstance(value, list | tuple) else [value]


def _by_frequency(entries: tuple[Limit, ...]) -> tuple[Limit, ...]:
    if len(entries) < 2:
        return entries
    if any(entry.from_mhz or entry.to_mhz for entry in entries):
        return tuple(sorted(entries, key=lambda entry: (entry.from_mhz or 0, entry.to_mhz or 0)))
    frequencies = [entry.at_mhz for entry in entries]
    if None in frequencies:
        raise ValueError(cure_of("give_frequencies"))
    ordered = tuple(sorted(entries, key=lambda entry: entry.at_mhz or 0))
    for entry in ordered:
        if frequencies.count(entry.at_mhz) > 1:
            raise ValueError(
                msg("has {at_mhz} MHz twice; keep one", at_mhz=plain(entry.at_mhz or 0))
            )
    return ordered


def _in_sheet_order(spec: dict[str, tuple[Limit, ...]]) -> dict[str, tuple[Limit, ...]]:
    return {key: spec[key] for key in sorted(spec, key=lambda it: _ORDER.get(it, 0)) if spec[key]}


def with_maxima(spec: dict[str, tuple[Limit, ...]]) -> dict[str, tuple[Limit, ...]]:
    """The limits as they are promised, with the maxima that a share of nominal gives."""
    if MAX_SHARE_KEY not in spec:
        return spec
    share = (spec[MAX_SHARE_KEY][0].nominal or 100) / 100

    def filled(limit: Limit) -> Limit:
        if limit.nominal is None or limit.max is not None:
            return limit
        # What is printed is the promise, and that is three digits.
        rounded = number_in_file(significant(float(f"{limit.nominal * share:.12g}")))
        data = limit.model_dump(exclude_none=True)
        return Limit.model_validate(data | {"max": max(rounded, limit.nominal)})

    return {
        key: tuple(map(filled, limits)) if key == "attenuation_db_per_km" else limits
        for key, limits in spec.items()
        if key != MAX_SHARE_KEY
    }


def _hideable(keys: tuple[str, ...]) -> tuple[str, ...]:
    for key in keys:
        if key not in HIDEABLE:
            cure = suggest(key, HIDEABLE, msg("see docs/cable-file.md"))
            raise ValueError(
                msg("names no row or column {key}; {cure}", key=quoted(key), cure=cure)
            )
    return tuple(dict.fromkeys(keys))


# Which calculated figures a datasheet prints. With `gaps`, those of which nothing is specified.
Calculated = Annotated[
    Literal["all", "gaps", "none"],
    or_in_japanese(all="すべて載せる", gaps="規格値のない項目だけ載せる", none="載せない"),
]
Hidden = Annotated[tuple[str, ...], AfterValidator(_hideable)]
Limits = Annotated[
    tuple[Limit, ...],
    Field(max_length=ceilings.FREQUENCIES),
    BeforeValidator(_as_list),
    AfterValidator(_by_frequency),
]
Spec = Annotated[dict[str, Limits], AfterValidator(_in_sheet_order)]
