"""Labels, users' text and figures in a document's languages and units."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from cablespec.model.fields import Text
from cablespec.model.spec import Limit
from cablespec.model.units import unit_of
from cablespec.sheets.options import Language
from cablespec.sheets.style import Style
from cablespec.support.text import as_typed, plain, significant

NONE = "–"
MM_PER_INCH = 25.4
METRES_PER_FOOT = 0.3048
_KG_PER_POUND = 0.45359237

# Round figures that are set, not measured: -20, not -20.0.
_PLAIN_KEYS = ("temperature_c", "withstand_voltage_v", "standard_length_m", "bend_radius_mm")
_IMPERIAL: dict[str, tuple[str, Callable[[float], float]]] = {
    "mm": ("in", lambda mm: mm / MM_PER_INCH),
    "m": ("ft", lambda metres: metres / METRES_PER_FOOT),
    "pF/m": ("pF/ft", lambda per_m: per_m * METRES_PER_FOOT),
    "ns/m": ("ns/ft", lambda per_m: per_m * METRES_PER_FOOT),
    "Ω/km": ("Ω/kft", lambda per_km: per_km * METRES_PER_FOOT),
    "dB/km": ("dB/100 ft", lambda per_km: per_km * METRES_PER_FOOT / 10),
    "MΩ·km": ("MΩ·kft", lambda km: km / METRES_PER_FOOT),
    "kg/km": ("lb/kft", lambda per_km: per_km * METRES_PER_FOOT / _KG_PER_POUND),
    "°C": ("°F", lambda celsius: celsius * 1.8 + 32),
}


class Words(NamedTuple):
    """`main` is in the document's first language; `sub` is the smaller English, or empty."""

    main: str
    sub: str = ""

    def __str__(self) -> str:
        return f"{self.main} {self.sub}".strip()


def with_tolerance(figure: str, tolerance: float) -> str:
    """4.80 ± 0.10: the tolerance has at least the figure's decimals."""
    decimals = max(
        len(text.partition(".")[2]) for text in (figure, f"{tolerance:.10f}".rstrip("0"))
    )
    return f"{figure} ± {tolerance:.{decimals}f}"


@dataclass(frozen=True)
class Wording:
    style: Style

    def pair(self, japanese: str, english: str) -> Words:
        if self.style.language == Language.ENGLISH:
            return Words(english)
        both = self.style.language == Language.BOTH and english != japanese
        return Words(japanese, english if both else "")

    def label(self, name: str, japanese: str = "", english: str | None = None) -> Words:
        """The label `group.key`, its braces filled in each language."""
        group, key = name.split(".")
        label = self.style.labels[group][key]
        english = japanese if english is None else english
        return self.pair(label.ja.replace("{}", japanese), label.en.replace("{}", english))

    def text(self, text: Text | None) -> Words | None:
        return self.pair(text.japanese, text.english) if text else None

    def status(self, status: str) -> Words | None:
        """The mark of a draft or discontinued cable."""
        return None if status == "active" else self.label(f"status.{status}")

    def all_labels(self) -> dict[str, dict[str, Words]]:
        return {
            group: {key: self.pair(*label) for key, label in labels.items()}
            for group, labels in self.style.labels.items()
        }

    def span(self, low: str, high: str) -> str:
        if self.style.language != Language.ENGLISH:
            return f"{low}～{high}"
        return f"{low} to {high}" if low.startswith("-") else f"{low}–{high}"

    def unit(self, key: str) -> str:
        unit = unit_of(key)
        return f"{unit} ({_IMPERIAL[unit][0]})" if self._is_converted(key) else unit

    def _is_converted(self, key: str) -> bool:
        return self.style.company.imperial and unit_of(key) in _IMPERIAL

    def imperial(self, key: str, value: float) -> str:
        converted = _IMPERIAL[unit_of(key)][1](value)
        return plain(round(converted)) if key == "temperature_c" else significant(converted)

    def imperial_with_unit(self, key: str, value: float) -> str:
        """Empty unless the company prints imperial units and the quantity has one."""
        if not self._is_converted(key):
            return ""
        return f"{self.imperial(key, value)} {_IMPERIAL[unit_of(key)][0]}"

    def calculated(self, key: str, value: float | None) -> str:
        if value is None:
            return NONE
        metric = significant(value)
        return f"{metric} ({self.imperial(key, value)})" if self._is_converted(key) else metric

    def limit(self, key: str, limit: Limit) -> Words:
        words = self._limit(limit, plain if key in _PLAIN_KEYS else as_typed)
        if not self._is_converted(key):
            return words
        converted = self._limit(limit, lambda value: self.imperial(key, value), plus_minus=False)
        # A simple bound fits beside its metric twin; anything longer goes below it.
        between = " " if len(limit.values) == 1 or limit.nominal is None else "\n"
        return Words(f"{words.main}{between}({converted.main})", words.sub)

    def _limit(
        self, limit: Limit, figure: Callable[[float], str], *, plus_minus: bool = True
    ) -> Words:
        nominal, low, high = limit.nominal, limit.min, limit.max
        if low is not None and high is not None:
            even = nominal is not None and abs(high + low - 2 * nominal) <= 1e-9 * abs(high)
            if plus_minus and even and nominal is not None:
                return Words(with_tolerance(figure(nominal), round(high - nominal, 10)))
            bounds = Words(self.span(figure(low), figure(high)))
        elif (bound := low if high is None else high) is not None:
            name = "sheet.at_least" if high is None else "sheet.at_most"
            # Beside Japanese, the English needs only its word, not the figure again.
            words = self.label(name, figure(bound))
            bounds = Words(words.main, self.label(name).sub.strip())
        else:
            return Words(figure(nominal or 0))
        if nominal is None or limit.values == [nominal, nominal]:
            return bounds
        lead = self.label("sheet.with_nominal", figure(nominal)).main
        return Words(f"{lead}, {bounds.main}", bounds.sub)
