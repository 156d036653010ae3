"""The limit that one cell states: its bounds, frequency and condition, or its words."""

import re

from cablespec.exchange.tables.cell_words import (
    NOMINAL,
    bare,
    bounded,
    is_multiple,
    is_wording,
    trimmed,
    two_bounds,
)
from cablespec.exchange.tables.columns import FREQUENCY, bound_key
from cablespec.exchange.tables.conversions import (
    is_convertible,
    is_same_unit,
    is_size_beside_length,
    without_units,
)
from cablespec.exchange.tables.figures import PLAIN, RANGE, FigureReader
from cablespec.exchange.tables.numbers import not_a_number
from cablespec.model.fields import Data
from cablespec.model.units import parse_frequency_mhz
from cablespec.support.messages import field_of, msg
from cablespec.support.problems import CablespecError, quoted
from cablespec.support.text import fold, plain
from cablespec.support.typed_figures import AT_LEAST, OVER, UNDER, decimals_of, with_decimals

_WITH_REMARK = re.compile(r"(.*[0-9].*?) ?[(\[]([^()\[\]]+)[)\]]")
_BETWEEN_CHOICES = re.compile(r" ?(?:[/、・;]|, |\bor\b) ?")
_PER_PIECE = re.compile(r"約? ?[0-9.,]+ ?(?:k?g|[a-z]+ ?/ ?(?:個|本|枚|組|台|pcs?|ea))")
# Where makers offer a choice of figures. Elsewhere 11/7 is more likely a slip for 11.7.
_MAY_BE_SEVERAL = ("standard_length_m", "bend_radius_mm", "withstand_voltage_v")


class LimitReader(FigureReader):
    """Words that are no figure come back under the key of the limit's `text`."""

    def values(self) -> Data:
        try:
            return self._figures_of(self.typed)
        except CablespecError:
            if self.column.unit and _PER_PIECE.fullmatch(fold(self.typed)):
                raise CablespecError(
                    msg(
                        "{typed} is not in {unit}; clear it, and type it as a free row",
                        typed=quoted(self.typed),
                        unit=self.column.unit,
                    )
                ) from None
            if (values := self._with_remark()) is not None:
                return values
            if not (words := self._as_words()):
                raise
        self.conditions = self.lost = ()
        return {bound_key(self.column, "text"): words}

    def _as_words(self) -> str:
        """They are printed beside the limit's own unit, so may hold no figure in another."""
        text, unit = bare(self.typed, self.column).text, self.heading.unit
        choices = self._choices(text)
        if not unit or is_same_unit(unit, self.column.unit) or self.column.is_ratio:
            return self.typed if choices or is_wording(text) else ""
        if choices and not any(map(str.isalpha, self.typed)):
            return ", ".join(map(plain, choices))
        has_figure = re.search("[0-9]", text) and not is_multiple(text)
        return self.typed if is_wording(text) and not has_figure else ""

    def _with_remark(self) -> Data | None:
        """1000以上 (DC 500 V): what is in the brackets is a condition, unless it is a figure."""
        if not (match := _WITH_REMARK.fullmatch(self.typed)):
            return None
        remark = fold(match[2])
        if FREQUENCY.fullmatch(remark) or not any(map(str.isalpha, remark)):
            return None
        has_own_unit = any(
            is_convertible(unit, self.column.unit)
            and not is_size_beside_length(unit, self.column.unit)
            for unit in without_units(remark)[1]
        )
        try:
            values = None if has_own_unit else self._figures_of(match[1])
        except CablespecError:
            return None
        self.conditions += (match[2].strip(),)
        return values

    def _choices(self, text: str) -> list[float]:
        """The figures of 100/500, or of 100 m, 500 m."""
        items = _BETWEEN_CHOICES.split(text)
        are_two_lengths = self.column.unit == "m" and re.fullmatch("[0-9]{2,},[0-9]{3,}", text)
        if len(items) == 1 and (text.count(",") > 1 or are_two_lengths):
            items = text.split(",")
        if len(items) < 2 or self.column.key.split(".")[1] not in _MAY_BE_SEVERAL:
            return []
        try:
            figures = self.numbers(*(bounded(item.strip())[1] for item in items))
        except CablespecError:
            return []
        is_slip = min(figures) <= 0 or any(re.match(" *0[0-9]", item) for item in items)
        return [] if is_slip else figures

    def _figures_of(self, typed: str) -> Data:
        text, values = self._without_frequency(self._bare(typed))
        limit = self._stated_twice(text, self._limit)
        own_bound = self.column.bound
        if own_bound and limit.keys() == {NOMINAL} and bounded(text)[0] != NOMINAL:
            limit = {own_bound: limit[NOMINAL]}
        if own_bound in ("min", "max") and own_bound not in limit:
            raise CablespecError(
                msg(
                    "{typed} is not a {own_bound}; move it to its own column",
                    typed=quoted(self.typed),
                    own_bound=field_of(own_bound),
                )
            )
        limit = self._with_about(limit, NOMINAL)
        return values | {bound_key(self.column, bound): it for bound, it in limit.items()}

    def _without_frequency(self, text: str) -> tuple[str, Data]:
        is_apart = self.column.takes_frequency and self.column.unit != "GHz"
        if not (is_apart and (match := FREQUENCY.search(text))):
            return text, {}
        mhz, own_mhz = parse_frequency_mhz(match[1] or match[2]), self.column.key.partition("@")[2]
        if own_mhz and plain(mhz) != own_mhz:
            raise CablespecError(
                msg(
                    "{typed} is not at {own_mhz} MHz; move it to its own column",
                    typed=quoted(self.typed),
                    own_mhz=own_mhz,
                )
            )
        values = {} if own_mhz else {bound_key(self.column, "at_mhz"): mhz}
        return trimmed(text.replace(match[0], " ")), values

    def _limit(self, text: str) -> Data:
        """`50`, `50±2`, `50 +3/-2`, `-40～+75`, `11.7以下`, `>10⁴` or `48以上 52未満`."""
        if PLAIN.fullmatch(text):
            return {NOMINAL: self.numbers(text)[0]}
        if halves := two_bounds(text):
            first, second = map(self._limit, halves)
            if first.keys() & second.keys():
                raise not_a_number(self.typed)
            return first | second
        sign, text = bounded(text)
        if sign not in ("", NOMINAL):
            figure = self._signed(sign if sign in (OVER, UNDER) else "", self.numbers(text)[0])
            return {"min" if sign in (AT_LEAST, OVER) else "max": figure}
        if figures := self._with_spreads(text):
            nominal, above, below = figures[0], figures[1], figures[-1]
            lowest, highest = _end(nominal, below, -1), _end(nominal, above)
            if conversion := self.conversions.get(nominal):
                for end in (lowest, highest):
                    self.conversions.setdefault(end, conversion._replace(result=end))
            return {NOMINAL: nominal, "min": lowest, "max": highest}
        if len(ends := RANGE.split(text)) == 2:
            return dict(zip(("min", "max"), self.numbers(*ends), strict=True))
        return {NOMINAL: self.numbers(text)[0]}


def _end(nominal: float, spread: float, direction: int = 1) -> float:
    """With as many decimals as were typed in either figure."""
    end = float(f"{nominal + direction * spread:.14g}")
    return with_decimals(end, max(decimals_of(nominal), decimals_of(spread)))
