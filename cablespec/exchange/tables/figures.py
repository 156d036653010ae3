"""The figures in one cell: sizes, limits and ranges, in the column's own unit."""

import math
import re
import unicodedata
from collections.abc import Callable
from functools import cache

from cablespec.exchange.tables import conversions
from cablespec.exchange.tables.columns import FREQUENCY, Column, Heading, bound_key
from cablespec.exchange.tables.conversions import AWG
from cablespec.exchange.tables.numbers import Figure, NumberStyle, not_a_number
from cablespec.exchange.tables.trade_words import any_of, trade_words, without_conditions
from cablespec.model.fields import Data
from cablespec.model.geometry import awg_diameter_mm
from cablespec.model.layers import TOLERANCE_KEYS, WIRE_ROLES
from cablespec.model.spec import SIGNED
from cablespec.model.units import parse_frequency_mhz
from cablespec.support.messages import field_of, msg
from cablespec.support.problems import CablespecError, quoted
from cablespec.support.text import fold, narrow, plain

_PLAIN = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
_POWER_OF_TEN = re.compile(r" ?[×xX*] ?10(?:\^(-?[0-9]+)|(⁻?[⁰¹²³⁴-⁹]+))")
_RANGE = re.compile(
    r" ?(?:[~〜∼]|\.\.\.?|\bto\b|から) ?|(?<=[0-9cf]) ?(?:-(?= ?\+?[0-9])|/(?= ?\+))"
)
_PLUS_MINUS = re.compile(r"±|\+ ?/? ?-")
_UNEVEN = re.compile(r"(.*[^ e])? ?\+ ?([0-9][^-/]*?)[ /,]*- ?([0-9].*)")
_BRACKETED = re.compile(r"(.+?) ?[(\[]([^()]*[0-9][^()]*)[)\]]")
_MAKE_UP = re.compile(r"([0-9]{1,5}) ?本? ?[/x×*] ?(.+)")
_GAUGE = re.compile(r"(?:awg ?#?|#) ?([0-9]+)(?: ?awg)?")
_DIAMETER_SIGNS = re.compile("[φø⌀∅]")
_STRAND_FIELDS = ("diameter_mm", "strands", "strand_diameter_mm")
# Two statements of one figure, as in two units, differ by their rounding.
_AGREEMENT = 0.03
_THICKEST_STRAND_MM = 10


@cache
def _bound_patterns() -> list[tuple[str, re.Pattern[str]]]:
    words = trade_words()["cell"]
    before = [(bound, rf"{any_of(it)}[ :]*(.+)") for bound, it in words["before"].items()]
    after = [(bound, rf"(.+?)[ (]*{any_of(it)}\)?") for bound, it in words["after"].items()]
    return [(bound, re.compile(pattern)) for bound, pattern in before + after]


@cache
def _two_bounds() -> tuple[re.Pattern[str], ...]:
    """最小48 最大52, and 48以上52以下."""
    words = trade_words()["cell"]
    before, after = (
        any_of(word for it in words[side].values() for word in it) for side in ("before", "after")
    )
    return (
        re.compile(rf"({before}.*?[0-9].*?)[ ,、/;]*({before}.+)"),
        re.compile(rf"(.*?[0-9].*?{after})[ ,、/;~]*(.*[0-9].*{after})"),
    )


@cache
def _about() -> re.Pattern[str]:
    return re.compile(any_of(trade_words()["cell"]["about"]))


class FigureReader:
    """Reads one cell. `unstored` collects the words that no field can hold."""

    def __init__(self, heading: Heading, typed: str, style: NumberStyle) -> None:
        self.heading, self.column = heading, heading.column
        self.typed, self.style = typed, style
        self.unstored: tuple[str, ...] = ()
        self.is_gauge = False
        self._converted = False

    def values(self) -> Data:
        """Of a column of numbers, limits or ranges."""
        key = self.column.key
        text = self.typed if _PLAIN.fullmatch(self.typed) else self._bare()
        if self.column.form == "range":
            ends = self.numbers(*_RANGE.split(text))
            return {key: ends[0] if len(ends) == 1 else ends}
        if self.column.takes_frequency:
            return self._specified(text)
        return self._stated_twice(text, self._size) if "(" in text else self._size(text)

    def _bare(self) -> str:
        """The folded text without conditions, 約 and φ."""
        text = _POWER_OF_TEN.sub(_as_exponent, narrow(self.typed))
        text = re.sub(r"(?<=[0-9])万(?![0-9千百])", "e4", text)
        # Folding would make 104 of 10⁴, and 1.41 of 1.4①.
        if any(unicodedata.category(it) == "No" for it in text):
            raise self._wrong_unit()
        groups = ["footnote"]
        groups += ["temperature"] if self.column.unit != "°C" else []
        groups += ["voltage"] if self.column.unit == "V" else []
        text = " ".join(unicodedata.normalize("NFKC", text).split())
        if not _MAKE_UP.fullmatch(text):
            text, self.unstored = without_conditions(text, *groups)
        text = _trimmed(_about().sub(" ", fold(text)))
        # Brackets mark a figure as being for reference, but to an accountant they are a minus.
        if not any(key in self.column.key for key in SIGNED):
            text = re.sub(r"^\(([^()]*)\)$", r"\1", text)
        return _trimmed(_DIAMETER_SIGNS.sub(" ", text) if self.column.unit == "mm" else text)

    def numbers(self, *texts: str) -> list[float]:
        figures = self._figures(*texts)
        return [self._in_own_unit(figure) for figure in figures]

    def _figures(self, *texts: str) -> list[Figure]:
        """A unit typed once serves them all."""
        may_be_list = self.column.unit == "m"
        figures = [
            self.style.figure(_GAUGE.sub(rf"\1 {AWG}", text), self.typed, may_be_list=may_be_list)
            for text in texts
        ]
        shared = next((it.unit for it in reversed(figures) if it.unit), "")
        return [Figure(it.value, it.unit or shared) for it in figures]

    def _in_own_unit(self, figure: Figure, *, is_difference: bool = False) -> float:
        key, own_unit = self.column.key, self.column.unit
        value, unit = figure.value, figure.unit or self.heading.unit
        if "velocity_factor" in key and not figure.unit:
            # No wave is faster than light, so 67 is in percent whatever the header says.
            unit = "%" if 10 <= value <= 100 else ""
        if not unit or (unit == "本" and not own_unit):
            return value
        if unit == "%" and self.column.is_ratio:
            return float(f"{value / 100:.15g}")
        if unit == AWG and self.column.is_wire and value in range(1, 61) and not is_difference:
            self.is_gauge = self._converted = True
            return awg_diameter_mm(value)
        if not conversions.is_convertible(unit, own_unit):
            raise self._wrong_unit(unit)
        result = conversions.converted(value, unit, own_unit, is_difference=is_difference)
        if result == value:
            return value
        self._converted = True
        is_measured = key == "attenuation_db_per_km"
        return result if is_measured else conversions.shortened(result, value)

    def _wrong_unit(self, unit: str = "") -> CablespecError:
        wanted = (
            msg("a number in {unit}", unit=self.column.unit)
            if self.column.unit
            else msg("a plain number")
        )
        wanted = msg("a wire's AWG size") if unit == AWG and self.column.is_wire else wanted
        return CablespecError(
            msg(
                "{typed} is not {wanted}; retype it as one", typed=quoted(self.typed), wanted=wanted
            )
        )

    def _with_spreads(self, middle: str, *spreads: str) -> list[float]:
        """The figures of 50±2 or 50 +3/-2."""
        typed = [self._figures(text)[0] for text in (middle, *spreads)]
        in_percent = ["%" in it.unit for it in typed]
        if self.column.unit == "%" or ("velocity_factor" in self.column.key and typed[0].value > 1):
            return [self._in_own_unit(Figure(it.value, it.unit or "%")) for it in typed]
        if len(set(in_percent)) > 1:
            raise CablespecError(
                msg(
                    "{typed} is ambiguous; write both figures in one unit", typed=quoted(self.typed)
                )
            )
        first, *others = self._figures(middle, *spreads)
        return [
            self._in_own_unit(first),
            *(self._in_own_unit(it, is_difference=True) for it in others),
        ]

    def _stated_twice(self, text: str, read: Callable[[str], Data]) -> Data:
        """0.285 in (7.24 mm), 7/0.32 (0.96) or 50 (48~52). The unconverted figure is kept."""
        if not (match := _BRACKETED.fullmatch(text)):
            return read(text)
        first = read(match[1])
        first_was_converted = self._converted
        inner = match[2]
        # In 20 AWG (19/32), the strands are in AWG too.
        if self.is_gauge and re.fullmatch("[0-9]+ ?[/x×] ?[0-9]+", inner):
            inner += AWG
        was_gauge, self.is_gauge = self.is_gauge, False
        second = read(inner)
        if was_gauge and second.get("conductor.strands"):
            return second
        for key in first.keys() & second.keys():
            if not math.isclose(first[key] or 0, second[key] or 0, rel_tol=_AGREEMENT):
                raise CablespecError(
                    msg("{typed} holds two figures; keep one", typed=quoted(self.typed))
                )
        return first | second if first_was_converted else second | first

    def _size(self, text: str) -> Data:
        key = self.column.key
        layer, _, field = key.rpartition(".")
        if field == "tolerance_mm":
            text = _PLUS_MINUS.sub("", text, count=1)
        if field == "coverage_percent":
            return {key: self._coverage(text)}
        parts = _PLUS_MINUS.split(text)
        is_of_wire = layer in ("conductor", *WIRE_ROLES) and field in _STRAND_FIELDS
        if is_of_wire and (make_up := _MAKE_UP.fullmatch(parts[0].strip())):
            values = self._make_up(int(make_up[1]), make_up[2])
            if len(parts) == 1:
                return values
            if len(parts) == 2 and field == "diameter_mm":
                return values | _tolerances(layer, self.numbers(parts[1])[0])
        if len(parts) == 1 and (uneven := _UNEVEN.fullmatch(text)) and uneven[1]:
            parts = list(uneven.groups())
        if field == "diameter_mm" and len(parts) > 1 and len(_PLUS_MINUS.findall(text)) < 2:
            size, *spreads = self._with_spreads(*parts)
            return {key: size} | _tolerances(layer, *spreads)
        bound = field if field in ("min", "max") else "nominal"
        return {key: self.numbers(self._bound(text, bound) or text)[0]}

    def _coverage(self, text: str) -> float:
        """Makers state it as 90以上 or 88±5, but a shield holds one figure."""
        figure = self._bound(text, "min") or _PLUS_MINUS.split(text)[0]
        if figure != text:
            self.unstored += (text.replace(figure, "", 1).strip(),)
        return self.numbers(figure)[0]

    def _make_up(self, strands: int, size: str) -> Data:
        wire = Column("conductor.strand_diameter_mm", self.column.label, "number", "mm")
        unit = self.heading.unit if self.column.unit else ""
        reader = FigureReader(Heading(wire, unit), self.typed, self.style)
        [strand_mm] = reader.numbers(size)
        if strands > 1 and strand_mm > _THICKEST_STRAND_MM:
            raise CablespecError(
                msg(
                    "{typed} would be strands of {strand_mm} mm; write their size in mm as in "
                    "7/0.32, or as in 7/30 AWG",
                    typed=quoted(self.typed),
                    strand_mm=plain(strand_mm),
                )
            )
        sizes = (strand_mm, None, None) if strands == 1 else (None, strands, strand_mm)
        layer = self.column.key.partition(".")[0]
        values = {f"{layer}.{field}": it for field, it in zip(_STRAND_FIELDS, sizes, strict=True)}
        return {key: it for key, it in values.items() if it is not None or strands == 1}

    def _specified(self, text: str) -> Data:
        quantity, _, own_mhz = self.column.key.partition("@")
        values: Data = {}
        if self.column.unit != "GHz" and (match := FREQUENCY.search(text)):
            mhz = parse_frequency_mhz(match[1] or match[2])
            text = _trimmed(text.replace(match[0], " "))
            if not own_mhz:
                values[bound_key(self.column, "at_mhz")] = mhz
            elif plain(mhz) != own_mhz:
                raise CablespecError(
                    msg(
                        "{typed} is not at {own_mhz} MHz; move it to its own column",
                        typed=quoted(self.typed),
                        own_mhz=own_mhz,
                    )
                )
        limit = self._stated_twice(text, self._limit)
        own_bound = "".join(quantity.split(".")[2:])
        if own_bound and limit.keys() == {"nominal"} and not self._bound(text, "nominal"):
            return values | {self.column.key: limit["nominal"]}
        if own_bound in ("min", "max") and own_bound not in limit:
            raise CablespecError(
                msg(
                    "{typed} is not a {own_bound}; move it to its own column",
                    typed=quoted(self.typed),
                    own_bound=field_of(own_bound),
                )
            )
        return values | {bound_key(self.column, bound): it for bound, it in limit.items()}

    def _bound(self, text: str, wanted: str) -> str | None:
        """The figure of 11.7以下, if `wanted` is max."""
        if _PLAIN.fullmatch(text):
            return None
        matches = (it.fullmatch(text) for bound, it in _bound_patterns() if bound == wanted)
        return next((match[1] for match in matches if match), None)

    def _limit(self, text: str) -> Data:
        """`50`, `50±2`, `50 +3/-2`, `-40～+75`, `11.7以下`, `≥1000` or `48以上 52以下`."""
        if _PLAIN.fullmatch(text):
            return {"nominal": self.numbers(text)[0]}
        for pattern in _two_bounds():
            if match := pattern.fullmatch(text):
                first, second = self._limit(match[1]), self._limit(match[2])
                if first.keys() & second.keys():
                    raise not_a_number(self.typed)
                return first | second
        for bound in ("min", "max"):
            if figure := self._bound(text, bound):
                return {bound: self.numbers(figure)[0]}
        text = self._bound(text, "nominal") or text
        if len(parts := _PLUS_MINUS.split(text)) == 2:
            nominal, above = self._with_spreads(*parts)
            below = above
        elif (uneven := _UNEVEN.fullmatch(text)) and uneven[1]:
            nominal, above, below = self._with_spreads(*uneven.groups())
        elif len(ends := _RANGE.split(text)) == 2:
            return dict(zip(("min", "max"), self.numbers(*ends), strict=True))
        else:
            return {"nominal": self.numbers(text)[0]}
        low, high = (float(f"{end:.14g}") for end in (nominal - below, nominal + above))
        return {"nominal": nominal, "min": low, "max": high}


def _tolerances(layer: str, *spreads: float) -> Data:
    """One figure is a ±, and two are plus and minus. Either replaces the other."""
    figures = (spreads[0], None, None) if len(spreads) == 1 else (None, *spreads)
    return {f"{layer}.{key}": it for key, it in zip(TOLERANCE_KEYS, figures, strict=True)}


def _as_exponent(power: re.Match[str]) -> str:
    return "e" + narrow(unicodedata.normalize("NFKC", power[1] or power[2]))


def _trimmed(text: str) -> str:
    """Without the brackets and commas that stood around words that were taken out."""
    text = re.sub(r"[(\[][ ,、/・]*[)\]]", " ", text)
    return " ".join(text.split()).rstrip(" ,、/・×;:").lstrip(" 、・;:")
