"""Labels, users' text and figures in a document's languages and units."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from cablespec.engineering.condition_words import condition_in_english
from cablespec.model.cable import Cable
from cablespec.model.fields import Text
from cablespec.model.revisions import edition_key
from cablespec.model.spec import BOUNDS, Limit
from cablespec.model.units import unit_of
from cablespec.sheets.options import Language
from cablespec.sheets.style import Style
from cablespec.sheets.views.phrases import phrases
from cablespec.sheets.views.rounding import USUAL_DIGITS, digits_within
from cablespec.support.text import plain, significant
from cablespec.support.typed_figures import (
    ABOUT,
    AT_LEAST,
    AT_MOST,
    OVER,
    UNDER,
    TypedFigure,
    decimals_of,
    digits_of,
    power_of_ten,
    read_figure,
    shifted,
    sign_of,
)

NONE = "–"
# Where nominal and calculated figures share a column.
CALCULATED_MARK = "*"
MM_PER_INCH = 25.4
METRES_PER_FOOT = 0.3048
_KG_PER_POUND = 0.45359237
_BOUND_LABELS = {
    AT_LEAST: "sheet.at_least",
    AT_MOST: "sheet.at_most",
    OVER: "sheet.over",
    UNDER: "sheet.under",
}
_BOUND_AT_END = re.compile(r"(.*\d) ?(以上|以下|未満|超)")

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

    @property
    def phrases(self) -> list[tuple[str, str]]:
        return phrases(self.main)

    @property
    def sub_phrases(self) -> list[tuple[str, str]]:
        return phrases(self.sub)


def with_tolerance(value: float, under: float, over: float, *, least_decimals: int = 0) -> str:
    """7.7 ± 0.5, 1.40 ± 0.02 or 4.80 +0.10/−0.05: as many decimals as were typed in any."""
    places = max(least_decimals, *map(decimals_of, (value, under, over)))
    figure, minus, plus = (f"{it:.{places}f}" for it in (value, under, over))
    if under == over:
        return f"{figure} ± {plus}" if over else figure
    return f"{figure} +{plus if over else 0}/−{minus if under else 0}"


def before_and_from_unit(value: str, unit: str) -> tuple[str, str]:
    """A Japanese bound follows the unit: 36.7, and Ω/km 以下."""
    bounded = _BOUND_AT_END.fullmatch(value) if unit else None
    return (bounded[1], f"{unit} {bounded[2]}") if bounded else (value, unit)


def with_unit(value: str, unit: str) -> str:
    return " ".join(before_and_from_unit(value, unit)).strip()


def figure_text(figure: float) -> str:
    """Its digits and its tolerance as they were typed, without any bound."""
    if not (isinstance(figure, TypedFigure) and figure.plus):
        return digits_of(figure)
    if figure.plus == figure.minus:
        return f"{figure.digits} ± {figure.plus}"
    return f"{figure.digits} +{figure.plus}/−{figure.minus}"


def typed_spread(figure: float | None) -> tuple[float, float]:
    """Under and over, for one with no fields for its tolerance, such as a lay-up's diameter."""
    if isinstance(figure, TypedFigure) and figure.plus:
        return read_figure(figure.minus) or 0, read_figure(figure.plus) or 0
    return 0, 0


def diameter_text(mm: float) -> str:
    """The trade writes 5.0, never 5."""
    return with_tolerance(mm, 0, 0, least_decimals=1)


def within(value: float, uncertainty_percent: float | None) -> str:
    return significant(value, digits_within(value, uncertainty_percent))


def in_printed_unit(key: str, value: float) -> float:
    return shifted(value, 2) if key == "velocity_factor" else value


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

    def condition(self, text: Text | None) -> Words | None:
        """One that is typed in the usual words needs no English of its own."""
        if text and text.english == text.japanese:
            return self.pair(text.japanese, condition_in_english(text.japanese))
        return self.text(text)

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

    def edition(self, revision_label: str) -> Words:
        """第3版, but C版."""
        return self.label(f"sheet.{edition_key(revision_label)}", revision_label)

    def extended(self, words: Words, japanese: str, english: str) -> Words:
        """With an ending in each language."""
        if self.style.language == Language.ENGLISH:
            return Words(words.main + english)
        return self.pair(words.main + japanese, (words.sub or words.main) + english)

    def bracketed(self, words: Words, aside: Words) -> Words:
        """ビニル（灰）, or PVC (Grey)."""
        japanese, english = self.style.labels["sheet"]["bracketed"]
        both = self.extended(
            words,
            japanese.replace("{}", aside.main),
            english.replace("{}", aside.sub or aside.main),
        )
        return both._replace(main=both.main.replace("）（", "、"))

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

    def imperial(self, key: str, value: float, uncertainty_percent: float | None = None) -> str:
        converted = _IMPERIAL[unit_of(key)][1](value)
        if key == "temperature_c":
            return plain(round(converted))
        return within(converted, uncertainty_percent)

    def imperial_with_unit(
        self, key: str, value: float, uncertainty_percent: float | None = None
    ) -> str:
        """Empty unless the company prints imperial units and the quantity has one."""
        if not self._is_converted(key):
            return ""
        text = f"{self.imperial(key, value, uncertainty_percent)} {_IMPERIAL[unit_of(key)][0]}"
        return self.signed(sign_of(value), Words(text)).main

    def calculated(self, key: str, value: float | None, digits: int = USUAL_DIGITS) -> str:
        """Its imperial twin has the digits of a limit's, so that it crosses none."""
        if value is None:
            return NONE
        if key == "insulation_resistance_megohm_km":
            # Tables give a polymer's resistivity only to a power of ten.
            return self.label("sheet.about", power_of_ten(math.floor(math.log10(value)))).main
        metric = significant(in_printed_unit(key, value), digits)
        if not self._is_converted(key):
            return metric
        return f"{metric} ({self.imperial(key, value)})"

    def signed(self, sign: str, words: Words) -> Words:
        """Under the bound or the 約 that was typed with its figure."""
        if not sign:
            return words
        name = "sheet.about" if sign == ABOUT else _BOUND_LABELS[sign]
        if words.sub or sign == ABOUT:
            return Words(
                self.label(name, words.main).main, words.sub and self.label(name, words.sub).sub
            )
        # Beside Japanese, the English needs only its word, not the figure again.
        return Words(self.label(name, words.main).main, self.label(name).sub.strip())

    def figure(self, figure: float) -> Words:
        return self.signed(sign_of(figure), Words(digits_of(figure)))

    def stated(self, label: str, figure: float | None) -> Words:
        """A label filled with a figure as it was typed: 編組密度60% 以上. Nothing for None."""
        if not figure:
            return Words("")
        text, sign = figure_text(figure), sign_of(figure)
        if sign == ABOUT:
            about = self.style.labels["sheet"]["about"]
            return self.label(label, *(it.replace("{}", text) for it in about))
        return self.signed(sign, self.label(label, text))

    def limit(self, key: str, limit: Limit) -> Words:
        if limit.text:
            return self.words(limit.text)
        stated = {it: value for it in BOUNDS if (value := limit.stated(it)) is not None}
        words = self._limit({it: in_printed_unit(key, v) for it, v in stated.items()}, digits_of)
        if not self._is_converted(key):
            return words
        converted = self._limit(stated, lambda value: self.imperial(key, value), plus_minus=False)
        # A simple bound fits beside its metric twin; anything longer goes below it.
        between = " " if len(limit.values) == 1 or limit.nominal is None else "\n"
        return Words(f"{words.main}{between}({converted.main})", words.sub)

    def _limit(
        self, stated: dict[str, float], figure: Callable[[float], str], *, plus_minus: bool = True
    ) -> Words:
        nominal, low, high = map(stated.get, BOUNDS)
        typical = (
            "" if nominal is None else self.signed(sign_of(nominal), Words(figure(nominal))).main
        )
        if low is not None and high is not None and not (sign_of(low) or sign_of(high)):
            even = nominal is not None and abs(high + low - 2 * nominal) <= 1e-9 * abs(high)
            if plus_minus and even and nominal is not None:
                spread, places = round(high - nominal, 10), max(map(decimals_of, (low, high)))
                text = with_tolerance(nominal, spread, spread, least_decimals=places)
                return self.signed(sign_of(nominal), Words(text))
            bounds = Words(self.span(figure(low), figure(high)))
        else:
            ends = ((low, AT_LEAST), (high, AT_MOST))
            # Of two bounds, the English must say which figure is which.
            has_both = self.style.language == Language.BOTH and None not in (low, high)
            bounds = self.joined(
                self.signed(
                    sign_of(end) or usual, Words(figure(end), figure(end) if has_both else "")
                )
                for end, usual in ends
                if end is not None
            )
        if not bounds.main:
            return Words(typical)
        if nominal is None or list(stated.values()) == [nominal, nominal]:
            return bounds
        aside = self.label("sheet.with_nominal", typical).main
        # Two figures round a comma would read as one. An imperial twin is in brackets already.
        in_brackets = self.label("sheet.bracketed", aside).main if plus_minus else f"; {aside}"
        main = bounds.main + in_brackets
        if self.style.language != Language.BOTH:
            return Words(main)
        # Beside a nominal value, a bare "max." would seem to be said of that.
        english = Wording(replace(self.style, language=Language.ENGLISH))
        return Words(main, english._limit(stated, figure, plus_minus=plus_minus).main)
