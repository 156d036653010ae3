"""The figures in one cell, in the column's own unit and with all that was typed round them."""

import math
import re
from collections.abc import Callable

from cablespec.exchange.rounding import Conversion
from cablespec.exchange.tables import conversions
from cablespec.exchange.tables.cell_words import MAKE_UP, NOMINAL, bare, bounded, has_odd_numerals
from cablespec.exchange.tables.columns import Column, Heading
from cablespec.exchange.tables.conversions import AWG
from cablespec.exchange.tables.numbers import Figure, NumberStyle, not_a_number
from cablespec.model.fields import Data
from cablespec.model.geometry import awg_diameter_mm
from cablespec.model.layers import TOLERANCE_KEYS, WIRE_ROLES
from cablespec.support.messages import field_of, label, msg
from cablespec.support.problems import CablespecError, quoted
from cablespec.support.text import exact, plain
from cablespec.support.typed_figures import ABOUT, TypedFigure, digits_of, read_figure, shifted

PLAIN = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
RANGE = re.compile(
    r" ?(?:[~〜∼]|\.\.\.?|\bto\b|から) ?|(?<=[0-9cf]) ?(?:-(?= ?\+?[0-9])|/(?= ?\+))"
)
_PLUS_MINUS = re.compile(r"±|\+ ?/? ?-")
_UNEVEN = re.compile(r"(.*[^ e(])[ (]*\+ ?([0-9][^-/]*?)[ /,]*- ?([0-9][^)]*)\)?")
# A drawing gives a tolerance of nought no sign: 7.7 +0.3/0, and 7.7 0/-0.2.
_NO_MINUS = re.compile(r"([0-9m][ (]*\+ ?[0-9.]+[ /]+)(?=0[.0]*(?![0-9.,]))")
_NO_PLUS = re.compile(r"([0-9m][ (]+)(?=0[.0]* ?/ ?-)")
_BRACKETED = re.compile(r"(.+?) ?[(\[]([^()]*[0-9][^()]*)[)\]]")
_BRACKETED_TOLERANCE = re.compile(r"\( ?([±+][^()]*)\)")
_GAUGE = re.compile(r"(?:awg ?#?|#) ?([0-9]+)(?: ?awg)?")
_STRAND_FIELDS = ("diameter_mm", "strands", "strand_diameter_mm")
_SOLID = "単線"
_SOLID_OF_SIZE = re.compile(rf"{_SOLID} ?[φø]?([0-9.][^()]*)|([0-9.][^()]*?) ?\(?{_SOLID}\)?")
# 0.18/20. Not under 7 strands, since 1.25/3 is more likely a section and its cores.
SIZE_FIRST = re.compile(r"([0-9]\.[0-9]+(?: ?mm)?) ?/ ?([7-9]|[1-9][0-9]{1,3}) ?本?")
_BRAID = re.compile(r"(?:[0-9.]{1,6} ?[/x×*] ?){2}[0-9.]{1,6}")
_BRAID_COUNTS = {"打": "carriers", "持": "ends", "carriers": "carriers", "ends": "ends"}
_FLAT = re.compile(r"[0-9.]+ ?(?:mm)? ?[x×*] ?[0-9.]+ ?(?:mm)?")
_BRAID_FIELDS = ("diameter_mm", "wire_diameter_mm")
# Two statements of one figure, as in two units, differ by their rounding.
_AGREEMENT = 0.03
_THICKEST_STRAND_MM = 10


def braid_order(words: str) -> tuple[str, ...]:
    """The two counts as a heading such as 持数/打数/素線径 orders them, if it names both."""
    found = re.findall("|".join(_BRAID_COUNTS), words.lower())
    named = tuple(_BRAID_COUNTS[word] for word in found)
    return named if sorted(named) == ["carriers", "ends"] else ()


class FigureReader:
    """Reads one cell. It sets `conditions` apart, and a 約 that no figure can carry is `lost`."""

    def __init__(self, heading: Heading, typed: str, style: NumberStyle) -> None:
        self.heading, self.column = heading, heading.column
        self.typed, self.style = typed, style
        self.conditions: tuple[str, ...] = ()
        self.lost: tuple[str, ...] = ()
        self.is_gauge = self.is_in_two_units = False
        self.is_make_up = False
        self.conversions: dict[float, Conversion] = {}
        self._about = heading.about
        self._converted = False
        self._is_velocity_factor = self.column.is_ratio and "velocity_factor" in self.column.key

    def values(self) -> Data:
        """Of a column of numbers or ranges."""
        key, text = self.column.key, self._bare(self.typed)
        if self.column.form == "range":
            ends = list(map(float, self.numbers(*RANGE.split(text))))
            return self._with_about({key: ends[0] if len(ends) == 1 else ends})
        values = self._stated_twice(text, self._size)
        if key.endswith(TOLERANCE_KEYS):
            return self._with_about(values)
        if self.column.keeps_typing:
            strand_key = key.rpartition(".")[0] + ".strand_diameter_mm"
            return self._with_about(values, key if key in values else strand_key)
        if isinstance(values.get(key), TypedFigure):
            values[key] = float(values[key])
        return self._with_about(values)

    def _bare(self, typed: str) -> str:
        if PLAIN.fullmatch(typed):
            return typed
        if has_odd_numerals(typed):
            raise self._wrong_unit()
        text, self.conditions, about = bare(typed, self.column)
        self._about = about or self._about
        text = _NO_PLUS.sub(r"\1+", _NO_MINUS.sub(r"\1-", text))
        return _BRACKETED_TOLERANCE.sub(r"\1", text)

    def _with_about(self, values: Data, key: str = "") -> Data:
        """約 goes with the figure under that key, if there is one that can carry it."""
        if not self._about:
            return values
        figure = values.get(key)
        if isinstance(figure, float) and (marked := read_figure(ABOUT + exact(figure))):
            return values | {key: marked}
        self.lost = (self._about,)
        return values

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
        if self._is_velocity_factor and not figure.unit:
            # No wave is faster than light, so 67 is in percent whatever the header says.
            unit = "%" if 10 <= value <= 100 else ""
        if not unit or (unit == "本" and not own_unit):
            return value
        if unit == "%" and self.column.is_ratio:
            return shifted(value, -2)
        if unit == AWG and key.endswith(AWG):
            return value
        if unit == AWG and self.column.is_wire and value in range(1, 61) and not is_difference:
            self.is_gauge = self._converted = True
            wire_mm = awg_diameter_mm(value)
            self.conversions[wire_mm] = Conversion(wire_mm, digits=0)
            return wire_mm
        if not conversions.is_convertible(unit, own_unit):
            raise self._wrong_unit(unit)
        result = conversions.converted(value, unit, own_unit, is_difference=is_difference)
        if result == value:
            return value
        self._converted = True
        if isinstance(value, TypedFigure) and value and conversions.is_metric(unit, own_unit):
            return shifted(value, round(math.log10(result / value)))
        if key == "attenuation_db_per_km":
            # A measurement is never printed as it stands.
            return result
        shortened = conversions.shortened(result, value)
        if not conversions.is_metric(unit, own_unit):
            digits = re.sub("[^0-9]", "", digits_of(value)).lstrip("0")
            self.conversions[shortened] = Conversion(result, len(digits))
        return shortened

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

    def _signed(self, sign: str, figure: float, tolerance: str = "") -> float:
        typed = read_figure(f"{sign}{exact(figure)}{tolerance}") if sign or tolerance else figure
        if typed is None:
            raise not_a_number(self.typed)
        return typed

    def _with_spreads(self, text: str) -> list[float]:
        """The figures of 50±2 or of 50 +3/-2; none where there is no tolerance."""
        parts = _PLUS_MINUS.split(text)
        if len(parts) == 1 and (uneven := _UNEVEN.fullmatch(text)):
            parts = list(uneven.groups())
        elif len(parts) != 2:
            return []
        typed = [self._figures(part)[0] for part in parts]
        if any(spread.value < 0 for spread in typed[1:]):
            raise not_a_number(self.typed)
        if self.column.unit == "%" or (self._is_velocity_factor and typed[0].value > 1):
            return [self._in_own_unit(Figure(it.value, it.unit or "%")) for it in typed]
        if len({"%" in figure.unit for figure in typed}) > 1:
            raise CablespecError(
                msg(
                    "{typed} is ambiguous; write both figures in one unit, as 110±11 for 110±10 %",
                    typed=quoted(self.typed),
                )
            )
        first, *others = self._figures(*parts)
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
        self.is_in_two_units = self._converted
        slack = _AGREEMENT if self._converted else 0
        for key in first.keys() & second.keys():
            if not math.isclose(first[key] or 0, second[key] or 0, rel_tol=slack):
                raise CablespecError(
                    msg("{typed} holds two figures; keep one", typed=quoted(self.typed))
                )
        return first | second if first_was_converted else second | first

    def _size(self, text: str) -> Data:
        key = self.column.key
        layer, _, field = key.rpartition(".")
        if field == "tolerance_mm":
            text = _PLUS_MINUS.sub("", text, count=1)
        is_of_wire = layer in ("conductor", *WIRE_ROLES) and field in _STRAND_FIELDS
        if is_of_wire and text in (_SOLID, "solid"):
            self.is_make_up = True
            return {f"{layer}.strands": None, f"{layer}.strand_diameter_mm": None}
        if is_of_wire and (solid := _SOLID_OF_SIZE.fullmatch(text)):
            return self._make_up(1, solid[1] or solid[2])
        if is_of_wire and (size_first := SIZE_FIRST.fullmatch(text)):
            return self._make_up(int(size_first[2]), size_first[1])
        if is_of_wire and (make_up := MAKE_UP.fullmatch(text)):
            return self._make_up(int(make_up[1]), make_up[2])
        if layer.startswith("shield") and field in _BRAID_FIELDS and _BRAID.fullmatch(text):
            return self._braid(layer, text)
        if key == "jacket.diameter_mm" and _FLAT.fullmatch(text):
            raise CablespecError(
                msg(
                    "{typed} is a flat size, so clear it. For two cores side by side, set the "
                    "{kind} to {twin}. For any other flat cable set it to {other}, leave the "
                    "layers empty, and type the sizes in the editor as rows of its construction",
                    kind=field_of("kind"),
                    twin=label("form", "twin"),
                    other=field_of("other"),
                    typed=quoted(self.typed),
                )
            )
        sign, figure = bounded(text)
        if not self.column.keeps_typing or field in TOLERANCE_KEYS:
            return {key: self.numbers(figure if sign == NOMINAL else text)[0]}
        if (sign := sign or self.heading.sign) not in ("", NOMINAL):
            return {key: self._signed(sign, self.numbers(figure)[0])}
        size, *spreads = self._with_spreads(figure) or self.numbers(figure)
        if not spreads:
            return {key: size}
        if field == "diameter_mm" and layer != "assembly":
            return {key: size} | _tolerances(layer, *spreads)
        tolerance = ("±{}" if len(spreads) == 1 else "+{}/-{}").format(*map(exact, spreads))
        return {key: self._signed("", size, tolerance)}

    def _braid(self, layer: str, text: str) -> Data:
        """24/5/0.14, in the heading's order; without one, the carriers are the larger count."""
        figures = re.split(" ?[/x×*] ?", text)
        counts = [int(figure) for figure in figures if figure.isdecimal()]
        if len(counts) != 2:
            raise not_a_number(self.typed)
        [wire_mm] = self.numbers(*(figure for figure in figures if not figure.isdecimal()))
        if not (order := self.heading.counts):
            order, counts = ("ends", "carriers"), sorted(counts)
        fields = zip((*order, "wire_diameter_mm"), (*counts, wire_mm), strict=True)
        return {f"{layer}.{field}": figure for field, figure in fields}

    def _make_up(self, strands: int, size: str) -> Data:
        """7/0.32 or 7/34/0.45. In the column of the diameter, a ± is the whole conductor's."""
        layer, _, field = self.column.key.partition(".")
        diameter_key, strands_key, strand_key = (f"{layer}.{name}" for name in _STRAND_FIELDS)
        size, *spread = _PLUS_MINUS.split(size, 1) if field == "diameter_mm" else [size]
        wire = Column("conductor.strand_diameter_mm", self.column.label, "number", "mm")
        unit = self.heading.unit if self.column.unit else ""
        reader = FigureReader(Heading(wire, unit), self.typed, self.style)
        self.is_make_up, rope = True, {}
        if bunch := MAKE_UP.fullmatch(size):
            rope = {f"{layer}.bunches": strands} if min(strands, int(bunch[1])) > 1 else {}
            strands, size = strands * int(bunch[1]), bunch[2]
        if MAKE_UP.fullmatch(size):
            raise not_a_number(self.typed)
        strand_mm = reader._size(size.strip())[wire.key]
        self._converted |= reader._converted
        self.conversions |= reader.conversions
        if strands > 1 and strand_mm > _THICKEST_STRAND_MM:
            raise CablespecError(
                msg(
                    "{typed} would be strands of {strand_mm} mm; write their size in mm as in "
                    "7/0.32, or as in 7/30 AWG",
                    typed=quoted(self.typed),
                    strand_mm=plain(strand_mm),
                )
            )
        values: Data = {strands_key: strands, strand_key: strand_mm, **rope}
        if strands == 1:
            values = {diameter_key: strand_mm, strands_key: None, strand_key: None}
        return values | (_tolerances(layer, *self.numbers(*spread)) if spread else {})


def _tolerances(layer: str, *spreads: float) -> Data:
    """One figure is a ±, and two are plus and minus. Either replaces the other."""
    figures = (spreads[0], None, None) if len(spreads) == 1 else (None, *spreads)
    return {f"{layer}.{key}": it for key, it in zip(TOLERANCE_KEYS, figures, strict=True)}
