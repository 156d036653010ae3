"""Labels, users' text and figures in a document's languages and units."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from cablespec.model.cable import Cable
from cablespec.model.fields import Text
from cablespec.model.spec import Limit
from cablespec.model.units import unit_of
from cablespec.sheets.options import Language
from cablespec.sheets.style import Style
from cablespec.support.text import plain, significant

NONE = "–"
# Where nominal and calculated figures share a column.
CALCULATED_MARK = "*"
MM_PER_INCH = 25.4
METRES_PER_FOOT = 0.3048
_KG_PER_POUND = 0.45359237
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")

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


def decimals_of(number: float) -> int:
    return len(f"{number:.10f}".rstrip("0").partition(".")[2])


def with_tolerance(value: float, under: float, over: float, *, least_decimals: int = 0) -> str:
    """7.7 ± 0.5, 1.40 ± 0.02 or 4.80 +0.10/−0.05: as many decimals as were typed in any."""
    places = max(least_decimals, *map(decimals_of, (value, under, over)))
    figure, minus, plus = (f"{it:.{places}f}" for it in (value, under, over))
    if under == over:
        return f"{figure} ± {plus}" if over else figure
    return f"{figure} +{plus if over else 0}/−{minus if under else 0}"


def diameter_text(mm: float) -> str:
    """The trade writes 5.0, never 5."""
    return with_tolerance(mm, 0, 0, least_decimals=1)


def in_printed_unit(key: str, value: float) -> float:
    return round(100 * value, 10) if key == "velocity_factor" else value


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

    def words(self, text: Text) -> Words:
        return self.pair(text.japanese, text.english)

    def text(self, text: Text | None) -> Words | None:
        return self.words(text) if text else None

    def todays(self, words: Words, japanese: str) -> Words:
        """Today's term in place of the old catalogue's, where `japanese` is one of those."""
        term = self.style.labels["term"].get(japanese)
        return self.pair(*term) if term else words

    def with_todays(self, words: Words) -> Words:
        """The old catalogue's term, with today's beside it."""
        term = self.style.labels["term"].get(words.main)
        return words._replace(main=f"{words.main}（{term.ja}）") if term else words

    def quantity(self, key: str) -> Words:
        return self.todays(self.label(f"quantity.{key}"), self.style.labels["quantity"][key].ja)

    def material(self, title: Text) -> Words:
        return self.todays(self.words(title), title.japanese)

    def joined(self, parts: Iterable[Words], between: str = " ") -> Words:
        """`between` is for Japanese; English takes a comma."""
        parts = [it for it in parts if it.main]
        between = ", " if self.style.language == Language.ENGLISH else between
        return Words(
            between.join(it.main for it in parts), ", ".join(it.sub for it in parts if it.sub)
        )

    def date(self, day: date) -> str:
        if self.style.language == Language.ENGLISH:
            return day.isoformat()
        return f"{day.year}年{day.month}月{day.day}日"

    def edition(self, revision: int) -> Words:
        return self.label("sheet.edition", str(revision))

    def hidden(self, cable: Cable) -> set[str]:
        return {*self.style.company.hide, *cable.hide}

    def status(self, status: str) -> Words | None:
        """The mark of a draft or discontinued cable."""
        return None if status == "active" else self.label(f"status.{status}")

    def all_labels(self) -> dict[str, dict[str, Words]]:
        return {
            group: {key: self.with_todays(self.pair(*label)) for key, label in labels.items()}
            for group, labels in self.style.labels.items()
        }

    def span(self, low: str, high: str) -> str:
        if self.style.language != Language.ENGLISH:
            return f"{low}～{high}"
        return f"{low} to {high}" if low.startswith("-") else f"{low}–{high}"

    def unit(self, key: str) -> str:
        unit = "%" if key == "velocity_factor" else unit_of(key)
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
        if key == "insulation_resistance_megohm_km":
            # Tables give a polymer's resistivity only to a power of ten.
            exponent = str(math.floor(math.log10(value))).translate(_RAISED)
            return self.label("sheet.about", f"10{exponent}").main
        metric = significant(in_printed_unit(key, value))
        return f"{metric} ({self.imperial(key, value)})" if self._is_converted(key) else metric

    def limit(self, key: str, limit: Limit) -> Words:
        bounds = limit.model_dump(include={"nominal", "min", "max"}, exclude_none=True)
        printed = limit.model_copy(
            update={bound: in_printed_unit(key, it) for bound, it in bounds.items()}
        )
        words = self._limit(printed, plain)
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
                spread = round(high - nominal, 10)
                return Words(with_tolerance(nominal, spread, spread))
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
