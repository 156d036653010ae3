"""A family's pages in the book: its comparison table and attenuation charts."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from cablespec.engineering.printed import (
    as_listed,
    has_nominal_table,
    printed_results,
    prints_calculated,
)
from cablespec.engineering.results import Results, sheet_frequencies
from cablespec.model.cable import Cable
from cablespec.model.construction import Construction
from cablespec.physics.models import attenuation_db_per_km, valid_range_mhz
from cablespec.sheets.views.attenuation import (
    loss_curve,
    printed_points,
    rounding_percent,
    specified_curve,
)
from cablespec.sheets.views.chart import MOST_CURVES, Chart, Curve, log_chart
from cablespec.sheets.views.diameters import diameter_cell
from cablespec.sheets.views.elements import is_balanced, make_up
from cablespec.sheets.views.layers import overall_size
from cablespec.sheets.views.properties import bounds_text
from cablespec.sheets.views.rounding import printed_digits
from cablespec.sheets.views.wording import (
    CALCULATED_MARK,
    NONE,
    Wording,
    Words,
    diameter_text,
)
from cablespec.support.rough_sizes import rough_mm
from cablespec.support.text import significant
from cablespec.support.typed_figures import sign_of

COMPARED_MHZ = (10, 100, 1000)

_OF_PAIRS_MHZ = (1, 10, 100)
_RESISTANCE = "inner_dc_resistance_ohm_per_km"
_LOSS = "attenuation_db_per_km"
_CHART_WIDTH = 510
_BLANK = Words("")


@dataclass(frozen=True)
class ComparisonRow:
    """`curve_caption` names a curve of specified values, and is None for a calculated one.

    `notes` say what its figures are of, where it is no coax.
    """

    anchor: str
    part_number: str
    name: Words
    status: Words | None
    cells: list[str]
    curve: Curve
    curve_caption: Words | None = None
    make_up: Words = _BLANK
    resistance: str = NONE
    is_line: bool = True
    notes: Sequence[str] = ()

    @property
    def has_calculated_cell(self) -> bool:
        return any(cell.endswith(CALCULATED_MARK) for cell in (*self.cells, self.resistance))

    @property
    def has_calculated(self) -> bool:
        return self.has_calculated_cell or bool(self.curve and not self.curve_caption)


def compared_frequencies(cables: Sequence[Cable], wording: Wording) -> list[float]:
    """Those that most of the printed tables share, as near to the usual three as they come."""
    tabled = Counter(
        limit.at_mhz
        for cable in map(as_listed, cables)
        if not _calculates_loss(cable, wording) and _LOSS not in wording.hidden(cable)
        for limit in cable.spec.get(_LOSS, ())
        if limit.at_mhz and not limit.text
    )
    usual_mhz = COMPARED_MHZ if any(it.kind == "coaxial" for it in cables) else _OF_PAIRS_MHZ
    chosen: list[float] = []
    for usual in usual_mhz:
        free = [mhz for mhz in (*tabled, *usual_mhz) if mhz not in chosen]
        chosen.append(min(free, key=lambda mhz: (-tabled[mhz], abs(math.log(mhz / usual)))))
    return sorted(chosen)


def _calculates_loss(cable: Cable, wording: Wording) -> bool:
    """Among nominal values, calculated ones could fall as frequency rises."""
    return prints_calculated(cable, wording.style.company, _LOSS) and not has_nominal_table(cable)


def overall_diameter_mm(construction: Construction, wording: Wording) -> float:
    """As typed, or as it follows from what was; else 0. Of a flat cable, the width."""
    cable = construction.cable
    is_derived = prints_calculated(cable, wording.style.company, "diameter_mm")
    size = overall_size(construction, stated_only=not is_derived)
    mm = size.mm or 0
    return cable.printed_diameter_mm or (round(mm, 3) if cable.kind == "coaxial" else rough_mm(mm))


def figure_notes(construction: Construction, results: Results) -> list[str]:
    """The labels of what a list must say of its figures."""
    notes = {
        "pair_note": is_balanced(construction),
        "composite_note": len(construction.elements) > 1,
    }
    return [label for label, applies in notes.items() if applies and results.points]


def comparison_row(
    construction: Construction,
    results: Results,
    anchor: str,
    wording: Wording,
    compared_mhz: Sequence[float] = COMPARED_MHZ,
) -> ComparisonRow:
    construction = construction._replace(cable=as_listed(construction.cable))
    cable, results = construction.cable, printed_results(construction, results)
    is_calculated = _calculates_loss(cable, wording)
    losses = _losses(construction, results, compared_mhz) if is_calculated else {}
    doubts = (rounding_percent(construction, point) or 0 for point in results.points)
    doubt = {_LOSS: max(doubts, default=0)}

    def cell(key: str, calculated: float | None, at_mhz: float | None = None) -> str:
        if key in wording.hidden(cable):
            return NONE
        if nominal := cable.printed_nominal(key, at_mhz):
            return wording.figure(nominal).main
        if calculated and prints_calculated(cable, wording.style.company, key):
            percent = doubt.get(key) or results.uncertainty(key)
            digits = printed_digits(cable, key, calculated, percent, at_mhz)
            return significant(calculated, digits) + CALCULATED_MARK
        return bounds_text(cable, key, at_mhz, wording) or NONE

    impedance = cell("impedance_ohm", results.impedance_ohm)
    loss_cells = [cell(_LOSS, losses.get(mhz), mhz) for mhz in compared_mhz]
    is_line = bool(results.points) or {impedance, *loss_cells} != {NONE}
    has_resistance = not is_line and len(construction.elements) <= 1
    resistance = None if _RESISTANCE in cable.spec else results.figure(_RESISTANCE)
    return ComparisonRow(
        anchor,
        cable.part_number,
        wording.text(cable.name) or _BLANK,
        wording.status(cable.status),
        [
            impedance,
            _diameter(construction, wording),
            cell("mass_kg_per_km", results.mass_kg_per_km),
            *loss_cells,
        ],
        *_curve(construction, results, wording),
        make_up=make_up(construction, wording),
        resistance=cell(_RESISTANCE, resistance) if has_resistance else NONE,
        is_line=is_line,
        notes=figure_notes(construction, results),
    )


def _diameter(construction: Construction, wording: Wording) -> str:
    if construction.cable.kind == "coaxial":
        mm = overall_diameter_mm(construction, wording)
        return wording.signed(sign_of(mm), Words(diameter_text(mm))).main if mm else NONE
    is_derived = prints_calculated(construction.cable, wording.style.company, "diameter_mm")
    size = overall_size(construction, stated_only=not is_derived)
    return diameter_cell(size, wording, is_marked=True)


def calculated_range_mhz(construction: Construction, results: Results) -> tuple[float, float]:
    """Of a line. A pair has no cut-off to end it, so goes no further than its own sheet."""
    lowest, highest = valid_range_mhz(construction, results.model)
    if results.cutoff_ghz is None:
        highest = min(highest, max(sheet_frequencies(construction, results.model)))
    return lowest, highest


def _losses(
    construction: Construction, results: Results, compared_mhz: Sequence[float]
) -> dict[float, float]:
    if not results.points:
        return {}
    lowest, highest = calculated_range_mhz(construction, results)
    losses = attenuation_db_per_km(construction, compared_mhz, results.model).tolist()
    both = zip(compared_mhz, losses, strict=True)
    return {mhz: loss for mhz, loss in both if lowest <= mhz <= highest}


def _curve(
    construction: Construction, results: Results, wording: Wording
) -> tuple[Curve, Words | None]:
    """That of the cable's own sheet."""
    cable, points = construction.cable, printed_points(construction, results)
    if {"chart", _LOSS} & wording.hidden(cable):
        return [], None
    if points and prints_calculated(cable, wording.style.company, _LOSS):
        return loss_curve(construction, points, results.model), None
    return specified_curve(cable, wording)


def family_charts(rows: Sequence[ComparisonRow], height: float = 300) -> list[Chart]:
    """No chart mixes specified and calculated curves, or has more than can be told apart."""
    charts = []
    for caption in dict.fromkeys(row.curve_caption for row in rows):
        # Cables that differ only in colour would be drawn over each other, in a blend of inks.
        alike: dict[Curve, list[str]] = {}
        for row in rows:
            if row.curve and row.curve_caption == caption:
                alike.setdefault(tuple(row.curve), []).append(row.part_number)
        curves = [(", ".join(parts), curve) for curve, parts in alike.items()]
        charts += [
            log_chart(curves[at : at + MOST_CURVES], _CHART_WIDTH, height, caption=caption)
            for at in range(0, len(curves), MOST_CURVES)
        ]
    return charts
