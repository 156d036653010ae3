"""The few figures under a sheet's title."""

import math
from dataclasses import dataclass

from rich.cells import cell_len

from cablespec.engineering.printed import (
    as_listed,
    has_nominal_table,
    printed_results,
    prints_calculated,
)
from cablespec.engineering.results import Results
from cablespec.model.construction import Construction
from cablespec.model.units import unit_of
from cablespec.sheets.views.attenuation import printed_points
from cablespec.sheets.views.diameters import diameter_cell, inch_cell
from cablespec.sheets.views.elements import is_balanced, make_up, nominal_area, quantity_name
from cablespec.sheets.views.layers import overall_size
from cablespec.sheets.views.properties import bounds_text, frequency_text
from cablespec.sheets.views.rounding import printed_digits
from cablespec.sheets.views.wording import (
    Wording,
    Words,
    before_and_from_unit,
    diameter_text,
    in_printed_unit,
)
from cablespec.support.text import significant
from cablespec.support.typed_figures import ABOUT, digits_of, sign_of

_LOSS, _DIAMETER = "attenuation_db_per_km", "diameter_mm"
_IMPEDANCE, _CAPACITANCE = "impedance_ohm", "capacitance_pf_per_m"
_RESISTANCE, _VOLTAGE = "inner_dc_resistance_ohm_per_km", "withstand_voltage_v"
# These fill the places that the figures of a line leave.
_GENERAL_KEYS = (_VOLTAGE, "mass_kg_per_km", "standard_length_m")
_HEADLINE_MHZ = 100
_MOST_FIGURES = 4
_VALUE_CELLS = 16


@dataclass(frozen=True)
class KeyFigure:
    """`basis` says whether the value is the specified nominal one, or calculated."""

    name: Words
    value: str
    unit: str
    condition: str
    imperial: str
    basis: Words
    is_calculated: bool = False

    @property
    def is_long(self) -> bool:
        """Whether the value is too wide for its place in the usual type."""
        return cell_len(self.value + self.unit) > _VALUE_CELLS


def key_figures(construction: Construction, results: Results, wording: Wording) -> list[KeyFigure]:
    listed = construction._replace(cable=as_listed(construction.cable))
    headline = _Headline(listed, printed_results(listed, results), wording)
    hidden = wording.hidden(construction.cable)
    figures = headline.of_coax() if construction.cable.kind == "coaxial" else headline.of_any()
    shown = [figure for key, figure in figures.items() if figure and key not in hidden]
    return shown[:_MOST_FIGURES]


class _Headline:
    def __init__(self, construction: Construction, results: Results, wording: Wording) -> None:
        self.construction, self.cable = construction, construction.cable
        self.results, self.wording = results, wording

    def of_coax(self) -> dict[str, KeyFigure | None]:
        return {
            _IMPEDANCE: self.figure(_IMPEDANCE, self.results.impedance_ohm),
            _DIAMETER: self.figure(
                _DIAMETER, overall_size(self.construction, stated_only=False).mm
            ),
            # A maker who states no velocity mostly states the capacitance.
            **self.first_of(("velocity_factor", _CAPACITANCE)),
            _LOSS: self.loss(),
        }

    def of_any(self) -> dict[str, KeyFigure | None]:
        """In the order of their claim to a place. No one element speaks for a composite cable."""
        keys = [_IMPEDANCE, *([_CAPACITANCE] if is_balanced(self.construction) else [])]
        is_composite = len(self.construction.elements) > 1
        figures = {"make_up": self.make_up(), _DIAMETER: self.diameter()}
        if not is_composite:
            figures |= {key: self.figure(key, self.results.figure(key)) for key in keys}
            figures[_LOSS] = None if is_balanced(self.construction) else self.loss()
        for key in _GENERAL_KEYS if is_composite else (_RESISTANCE, *_GENERAL_KEYS):
            # A wire is bought by its limits, so those come before a calculation.
            calculated = None if key in self.cable.spec else self.results.figure(key)
            figures[key] = self.figure(key, calculated)
        return figures

    def make_up(self) -> KeyFigure | None:
        """12心 × 0.5 mm², or a wire's section alone."""
        wording, area = self.wording, nominal_area(self.construction)
        counts = make_up(self.construction, wording)
        value = " × ".join(filter(None, [counts.main, area]))
        name = wording.label("sheet.make_up_of_cable" if counts.main else "sheet.nominal_area")
        unit = "mm²" if area else ""
        return KeyFigure(name, value, unit, "", "", Words(counts.sub)) if value else None

    def diameter(self) -> KeyFigure | None:
        wording = self.wording
        derives = prints_calculated(self.cable, wording.style.company, _DIAMETER)
        size = overall_size(self.construction, stated_only=not derives)
        if not size.mm or (size.is_stated and not size.flat_mm):
            return self.figure(_DIAMETER, None)
        return KeyFigure(
            name=wording.label("sheet.overall_diameter"),
            value=diameter_cell(size, wording),
            unit="mm",
            condition="",
            imperial=inch_cell(size, wording),
            basis=wording.label("sheet.calculated" if derives else "sheet.nominal_value"),
            is_calculated=derives,
        )

    def _may_calculate(self, key: str) -> bool:
        """A cable with a nominal table is described by its maker's own figures."""
        company = self.wording.style.company
        return prints_calculated(self.cable, company, key) and not has_nominal_table(self.cable)

    def first_of(self, keys: tuple[str, ...]) -> dict[str, KeyFigure]:
        for key in keys:
            if figure := self.figure(key, self.results.figure(key)):
                return {key: figure}
        return {}

    def loss(self) -> KeyFigure | None:
        points = printed_points(self.construction, self.results)
        calculated = {it.frequency_mhz: it.attenuation_db_per_km for it in points}
        limits = self.cable.spec.get(_LOSS, ())
        specified = [it.at_mhz for it in limits if it.at_mhz and not it.text]
        nominal = [mhz for mhz in specified if self.cable.printed_nominal(_LOSS, mhz)]
        choices = nominal or (list(calculated) if self._may_calculate(_LOSS) else specified)
        if not choices:
            return None
        at_mhz = min(choices, key=lambda mhz: abs(math.log(mhz / _HEADLINE_MHZ)))
        return self.figure(_LOSS, calculated.get(at_mhz), at_mhz)

    def figure(
        self, key: str, calculated: float | None, at_mhz: float | None = None
    ) -> KeyFigure | None:
        """The nominal value, or else the calculated one, or else the bounds."""
        cable, wording, is_diameter = self.cable, self.wording, key == _DIAMETER
        stated = cable.printed_diameter_mm if is_diameter else cable.printed_nominal(key, at_mhz)
        if stated:
            typed = (
                diameter_text(stated) if is_diameter else digits_of(in_printed_unit(key, stated))
            )
            text = wording.signed(sign_of(stated), Words(typed)).main
            is_typical = sign_of(stated) in ("", ABOUT) and key != _VOLTAGE
            basis = "nominal_value" if is_typical else "specified"
            imperial = wording.imperial_with_unit(key, stated)
        elif calculated and self._may_calculate(key):
            doubt = self.results.uncertainty(key, at_mhz)
            digits = printed_digits(cable, key, calculated, doubt, at_mhz)
            text, basis = significant(in_printed_unit(key, calculated), digits), "calculated"
            imperial = wording.imperial_with_unit(key, calculated, doubt)
        else:
            text, basis, imperial = bounds_text(cable, key, at_mhz, wording), "specified", ""
        if not text:
            return None
        text, unit = before_and_from_unit(text, "%" if key == "velocity_factor" else unit_of(key))
        return KeyFigure(
            name=wording.label("sheet.overall_diameter")
            if is_diameter
            else quantity_name(key, self.construction, wording),
            value=text,
            unit=unit,
            condition=self._condition(key, at_mhz, is_stated=basis != "calculated"),
            imperial=imperial,
            basis=wording.label(f"sheet.{basis}"),
            is_calculated=basis == "calculated",
        )

    def _condition(self, key: str, at_mhz: float | None, *, is_stated: bool) -> str:
        """A test voltage, or a limit of a loop or at another temperature, needs its words."""
        limits = (own for own in self.cable.spec.get(key, ()) if at_mhz in (None, own.at_mhz))
        limit = next(limits, None) if is_stated else None
        is_told = limit and (key == _VOLTAGE or not limit.is_as_calculated)
        words = self.wording.condition(limit.condition) if limit and is_told else None
        parts = frequency_text(at_mhz) if at_mhz else "", words.main if words else ""
        return ", ".join(filter(None, parts))
