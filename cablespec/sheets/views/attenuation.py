"""The attenuation table, its chart and its fitted formula."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from cablespec.engineering.conditions import USUAL_CONDITIONS, names_temperature
from cablespec.engineering.printed import loss_frequencies, prints_calculated, sections
from cablespec.engineering.results import Point, Results
from cablespec.model.cable import Cable
from cablespec.model.construction import Construction
from cablespec.model.fields import Text
from cablespec.model.spec import BOUNDS, MAX_SHARE_KEY, Limit
from cablespec.physics.choices import Model
from cablespec.physics.curve import LossFit, fit_loss, log_grid
from cablespec.physics.models import attenuation_db_per_km, valid_range_mhz
from cablespec.sheets.views.chart import Chart, Curve, log_chart
from cablespec.sheets.views.clauses import Passage, shared
from cablespec.sheets.views.elements import is_balanced, section_title
from cablespec.sheets.views.rounding import printed_digits
from cablespec.sheets.views.wording import NONE, Wording, Words
from cablespec.support.text import fold, plain, significant

_KEY = "attenuation_db_per_km"
_SAID = {"max": r"以下|未満|最大|[<≤≦]|\bmax", "min": r"以上|最小|[>≥≧]|\bmin"}
_USUAL_CONDITION = USUAL_CONDITIONS[_KEY]
_BLANK = Words("")
_CLOSE_FIT = 0.03
_CHART_POINTS = (184, 136)


@dataclass(frozen=True)
class AttenuationColumn:
    """`group` is `specified` or `calculated`; there is one cell for each frequency."""

    key: str
    group: str
    name: Words
    unit: str
    cells: list[str]


@dataclass(frozen=True)
class Attenuation:
    """`condition` is 20 °C, unless each specified value names a temperature of its own."""

    frequencies: list[str]
    columns: list[AttenuationColumn]
    chart: Chart | None
    remarks: list[Words]
    condition: str
    fit: str = ""
    fit_range: str = ""
    fit_error: Words = _BLANK
    fit_agrees: bool = False
    title: Words = _BLANK
    shows_chart: bool = False
    shows_fit: bool = False


def printed_points(construction: Construction, results: Results) -> list[Point]:
    """The rows that can get calculated figures: none outside the model's range."""
    rows = loss_frequencies(construction, results.model) if results.points else []
    return [point for point in map(results.point_at, rows) if point.in_range]


def attenuations(
    construction: Construction, results: Results, wording: Wording
) -> list[Attenuation]:
    """One for each of its `sections`, with no columns where there is nothing to print."""
    hidden, tables = wording.hidden(construction.cable), []
    heading = wording.label(f"quantity.{'average_power_w' if _KEY in hidden else _KEY}")
    for section in sections(construction):
        seen, own = section.construction, section.results(results)
        points = printed_points(seen, own) if section.points(results) else []
        table = attenuation(seen, points, wording)
        tables.append(
            replace(
                table,
                title=section_title(heading, section, wording),
                shows_chart=bool(table.chart) and not hidden & {_KEY, "chart"},
                shows_fit=table.fit_agrees and not hidden & {_KEY, "fit"},
            )
        )
    return tables


def attenuation(construction: Construction, points: list[Point], wording: Wording) -> Attenuation:
    cable = construction.cable
    limits = cable.limits.get(_KEY, ())
    # A promise is printed even where the model has no figure to set beside it.
    frequencies = {it.at_mhz for it in limits if it.at_mhz}
    is_calculated = bool(points) and prints_calculated(cable, wording.style.company, _KEY)
    if is_calculated:
        frequencies |= {point.frequency_mhz for point in points}
    rows = sorted(frequencies)
    is_at_own_temperature = limits and all(_has_own_temperature(it, wording) for it in limits)
    table = Attenuation(
        frequencies=[plain(mhz) for mhz in rows],
        columns=_columns(
            construction, rows, [it for it in points if it.frequency_mhz in frequencies], wording
        ),
        chart=None if is_calculated else _specified_chart(cable, wording),
        remarks=_remarks(cable, wording),
        condition="" if is_at_own_temperature else _USUAL_CONDITION,
    )
    return _with_curve(table, construction, points, wording) if is_calculated else table


def _with_curve(
    table: Attenuation, construction: Construction, points: list[Point], wording: Wording
) -> Attenuation:
    """With the calculated chart and formula."""
    model = wording.style.model
    lowest, highest = _curve_range(construction, points, model)
    printed = {point.frequency_mhz for point in points}
    maxima = [it for it in _specified_points(construction.cable, "max") if it[0] in printed]
    curve = loss_curve(construction, points, model)
    table = replace(table, chart=log_chart([("", curve)], *_CHART_POINTS, marked=maxima))
    # A formula of three digits would claim more than is known of a pair.
    if is_balanced(construction):
        return table
    fit_from, fit = _close_fit(
        construction, [lowest, *(it.frequency_mhz for it in points[1:-1])], highest, model
    )
    limits = construction.cable.limits.get(_KEY, ())
    return replace(
        table,
        fit=f"{significant(fit.a)} √f" + (f" + {significant(fit.b)} f" if fit.b else ""),
        fit_range=wording.span(plain(fit_from), plain(highest)),
        fit_error=wording.label("sheet.fit_error", str(int(100 * fit.worst_error) + 1)),
        fit_agrees=all(
            _agrees(fit, it) for it in limits if fit_from <= (it.at_mhz or 0) <= highest
        ),
    )


def _specified_points(cable: Cable, bound: str) -> Curve:
    drawn = (it for it in cable.limits.get(_KEY, ()) if not it.text)
    return [(it.at_mhz, getattr(it, bound)) for it in drawn if it.at_mhz and getattr(it, bound)]


def specified_curve(cable: Cable, wording: Wording) -> tuple[Curve, Words | None]:
    """The nominal table, or else that of maxima, with its name. One point makes no curve."""
    for bound, name in (("nominal", "sheet.nominal_value"), ("max", "sheet.specified_maximum")):
        if len(curve := _specified_points(cable, bound)) > 1:
            return curve, wording.label(name)
    return [], None


def _specified_chart(cable: Cable, wording: Wording) -> Chart | None:
    curve, caption = specified_curve(cable, wording)
    maxima = _specified_points(cable, "max")
    # A curve of maxima is named so by its caption, which leaves no room for the marks' legend.
    marked = [] if maxima == curve else maxima
    return log_chart([("", curve)], *_CHART_POINTS, marked, caption) if curve else None


def _is_usual(condition: Words) -> bool:
    """Whether it says just what the heading does."""
    return fold(condition.main).replace(" ", "") == "20°c"


def _has_own_temperature(limit: Limit, wording: Wording) -> bool:
    condition = wording.text(limit.condition) or _BLANK
    return names_temperature(condition.main) and not _is_usual(condition)


def _agrees(fit: LossFit, limit: Limit) -> bool:
    """Whether a customer who works the formula out gets what the table promises."""
    mhz = limit.at_mhz or 0
    loss = fit.a * math.sqrt(mhz) + fit.b * mhz
    is_near = not limit.nominal or abs(loss / limit.nominal - 1) <= _CLOSE_FIT
    return is_near and (limit.min or 0) <= loss <= (limit.max or loss)


def specified_losses(cable: Cable) -> Iterator[tuple[str, Limit]]:
    """Each bound that is printed, with its limit. A text stands wherever a figure would."""
    for bound in BOUNDS:
        for limit in cable.limits.get(_KEY, ()):
            if getattr(limit, bound) is not None or bound == _bound_in_words(limit):
                yield bound, limit


def _bound_in_words(limit: Limit) -> str | None:
    """Of a text with no figures behind it: 150以下 is a maximum."""
    if not limit.text or limit.values:
        return None
    words = fold(f"{limit.text.japanese} {limit.text.english}")
    return next((bound for bound, said in _SAID.items() if re.search(said, words)), "nominal")


def share_remarks(cables: Sequence[Cable], wording: Wording) -> list[Passage]:
    """What share of nominal the maxima are, for the cables that have any so."""
    found = []
    for cable in cables:
        is_used = _KEY not in wording.hidden(cable) and cable.limits.get(_KEY) != cable.spec.get(
            _KEY
        )
        text = wording.label("sheet.max_share", plain(cable.printed_nominal(MAX_SHARE_KEY) or 0))
        found.append((cable.part_number, [(Words(""), text)] if is_used else []))
    return shared(found)


def _text_marks(cable: Cable) -> dict[Text, str]:
    """A text is too wide for the sheet's table, so stands under it."""
    texts = dict.fromkeys(limit.text for limit in cable.spec.get(_KEY, ()) if limit.text)
    return {text: f"※{number}" for number, text in enumerate(texts, 1)}


def _remarks(cable: Cable, wording: Wording) -> list[Words]:
    """The conditions and methods of the specified values, each once."""
    limits = cable.spec.get(_KEY, ())
    remarks = [
        wording.pair(f"{mark} {text.japanese}", f"{mark} {text.english}")
        for text, mark in _text_marks(cable).items()
    ]
    for field, worded in (("condition", wording.condition), ("method", wording.text)):
        texts = [worded(getattr(limit, field)) for limit in limits]
        name = wording.label(f"sheet.{field}")
        different = list(filter(None, dict.fromkeys(texts)))
        # A method is typed once, at any frequency, for the whole table.
        is_for_all = field == "method" and len(different) == 1
        for text in different:
            if _is_usual(text):
                continue
            mhz = [
                plain(it.at_mhz or 0) for it, own in zip(limits, texts, strict=True) if own == text
            ]
            where = f" ({', '.join(mhz)} MHz)" if len(mhz) < len(limits) and not is_for_all else ""
            remarks.append(
                Words(
                    f"{name.main}{where}: {text.main}",
                    f"{name.sub}: {text.sub}" if text.sub else name.sub,
                )
            )
    return [*remarks, *(it.text for it in share_remarks([cable], wording))]


def _close_fit(
    construction: Construction, starts: list[float], highest: float, model: Model
) -> tuple[float, LossFit]:
    """The formula starts at the lowest row from which it fits: clad wire and foil stray from √f."""
    for start in (*starts, max(starts[-1], float(f"{highest / 3:.1g}"))):
        grid = log_grid(start, highest, per_decade=8)
        fit = fit_loss(grid, attenuation_db_per_km(construction, grid, model))
        if fit.worst_error < _CLOSE_FIT:
            break
    return start, fit


def loss_curve(construction: Construction, points: list[Point], model: Model) -> Curve:
    """Pairs of MHz and dB/km over the sheet's rows, for a chart."""
    grid = log_grid(*_curve_range(construction, points, model), per_decade=8)
    losses = attenuation_db_per_km(construction, grid, model)
    return list(zip(grid.tolist(), losses.tolist(), strict=True))


def _curve_range(
    construction: Construction, points: list[Point], model: Model
) -> tuple[float, float]:
    """From the first row to the last; a single row gets a decade, as far as the model holds."""
    lowest, highest = points[0].frequency_mhz, points[-1].frequency_mhz
    if lowest < highest:
        return lowest, highest
    if highest / 10 >= valid_range_mhz(construction, model)[0]:
        return highest / 10, highest
    return lowest, lowest * 10


def rounding_percent(construction: Construction, point: Point) -> float | None:
    """The uncertainty that a pair's loss is rounded to. That of a coax keeps three digits."""
    return point.attenuation_uncertainty_percent if is_balanced(construction) else None


def loss_text(construction: Construction, point: Point, db_per_km: float, parts: int = 1) -> str:
    """A loss at that point, or an end of its spread, over one of so many parts of a km."""
    doubt = rounding_percent(construction, point)
    digits = printed_digits(construction.cable, _KEY, db_per_km, doubt, point.frequency_mhz)
    return significant(db_per_km / parts, digits)


def _columns(
    construction: Construction, frequencies: list[float], points: list[Point], wording: Wording
) -> list[AttenuationColumn]:
    cable, company = construction.cable, wording.style.company
    hidden, marks, columns = wording.hidden(cable), _text_marks(cable), []

    def add(key: str, group: str, label: str, unit: str, cells: dict[float | None, str]) -> None:
        if cells and key not in hidden and (_KEY not in hidden or key == "average_power_w"):
            filled = [cells.get(mhz, NONE) for mhz in frequencies]
            columns.append(AttenuationColumn(key, group, wording.label(label), unit, filled))

    def add_calculated(
        key: str, label: str, unit: str, field: str, text: Callable[[Point, Any], str]
    ) -> None:
        if not prints_calculated(cable, company, key if key == field else _KEY):
            return
        cells: dict[float | None, str] = {
            point.frequency_mhz: text(point, value)
            for point in points
            if (value := getattr(point, field))
        }
        add(key, "calculated", label, unit, cells)

    for bound in ("nominal", "min", "max"):
        specified = (limit for own, limit in specified_losses(cable) if own == bound)
        cells = {
            it.at_mhz: marks[it.text] if it.text else plain(it.stated(bound) or 0)
            for it in specified
        }
        add(bound, "specified", f"sheet.{bound}_attenuation", "dB/km", cells)
    name, power = f"quantity.{_KEY}", "average_power_w"
    loss = partial(loss_text, construction)

    def per_100_ft(point: Point, db_per_km: float) -> str:
        return wording.imperial(_KEY, db_per_km, rounding_percent(construction, point))

    def watts(point: Point, value: float) -> str:
        return significant(value, printed_digits(cable, power, value, None, point.frequency_mhz))

    add_calculated(_KEY, name, "dB/km", _KEY, loss)
    add_calculated("per_100_m", name, "dB/100 m", _KEY, partial(loss, parts=10))
    if company.imperial:
        add_calculated("per_100_ft", name, "dB/100 ft", _KEY, per_100_ft)
    add_calculated(
        "worst_case",
        "sheet.worst_case",
        "dB/km",
        "attenuation_range_db_per_km",
        lambda point, span: wording.span(*(loss(point, end) for end in span)),
    )
    add_calculated(power, f"quantity.{power}", "W", power, watts)
    return columns
