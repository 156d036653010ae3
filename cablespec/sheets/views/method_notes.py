"""How a sheet's figures and drawing came about, of those that it prints."""

from collections.abc import Iterator, Sequence

from cablespec.engineering.printed import Section, sections
from cablespec.engineering.results import Results
from cablespec.model.built_layers import ShieldLayer
from cablespec.model.construction import Construction
from cablespec.model.known_diameters import known_diameters_mm
from cablespec.physics.mechanical import conductor_limit_c
from cablespec.sheets.views.attenuation import Attenuation, printed_points
from cablespec.sheets.views.elements import form_in_focus, is_balanced
from cablespec.sheets.views.properties import PropertyTable
from cablespec.sheets.views.wording import NONE, Wording, Words
from cablespec.support.text import plain

_OF_THE_FIELD = ("impedance_ohm", "capacitance_pf_per_m")


def method_notes(
    construction: Construction,
    results: Results,
    tables: Sequence[PropertyTable],
    losses: Sequence[Attenuation],
    wording: Wording,
) -> list[Words]:
    """`losses` has one for each section."""
    sentences: list[Words] = []
    columns = [{it.key for it in loss.columns if it.group == "calculated"} for loss in losses]
    printed = list(zip(sections(construction), columns, strict=True))
    for section, own in printed:
        if own - {"average_power_w"}:
            sentences += _on_calibration(section.construction, section.results(results), wording)
    sentences += _on_pairs(printed, results, tables, wording)
    if any("worst_case" in own for own in columns) or any("spread" in it.columns for it in tables):
        sentences.append(wording.label("footnote.worst_case"))
    sentences += (
        wording.label("footnote.power", plain(conductor_limit_c(section.construction)))
        for section, own in printed
        if "average_power_w" in own
    )
    shields = construction.layers_of(ShieldLayer)
    if shields and shields[-1].key not in known_diameters_mm(construction):
        sentences.append(wording.label("footnote.schematic"))
    return list(dict.fromkeys(sentences))


def _on_calibration(
    construction: Construction, results: Results, wording: Wording
) -> Iterator[Words]:
    if not results.calibrated:
        return
    cable = construction.cable
    is_rebuilt = cable.calibration and cable.calibration.construction != cable.construction_mark()
    if not results.calibration_is_stale:
        basis = "fitted_to_nominal" if results.calibrated_to_spec else "calibrated"
        yield wording.label(f"footnote.{basis}")
        if ends := _range_exceeded(construction, results):
            yield wording.label("footnote.measured_range", "～".join(ends), "–".join(ends))
    elif is_rebuilt and not results.calibrated_to_spec:
        yield wording.label("footnote.calibrated_earlier")


def _range_exceeded(construction: Construction, results: Results) -> tuple[str, str] | None:
    """The ends of the measured range, where a printed row lies outside it."""
    calibration = construction.cable.calibration
    points = calibration.points if calibration and not results.calibrated_to_spec else None
    measured = [mhz for mhz, _ in points or ()]
    rows = (point.frequency_mhz for point in printed_points(construction, results))
    if measured and any(not measured[0] <= mhz <= measured[-1] for mhz in rows):
        return plain(measured[0]), plain(measured[-1])
    return None


def _on_pairs(
    printed: Sequence[tuple[Section, set[str]]],
    whole: Results,
    tables: Sequence[PropertyTable],
    wording: Wording,
) -> Iterator[Words]:
    """The largest uncertainty that each quantity has in any of them."""
    of_figures: dict[str, float] = {}
    of_losses: list[float] = []
    beyond_measured: list[float] = []
    has_quad = False
    for section, columns in printed:
        seen, results = section.construction, section.results(whole)
        if not (section.points(whole) and is_balanced(seen)):
            continue
        number = None if section.element is None else section.element + 1
        rows = (row for table in tables if table.element == number for row in table.rows)
        keys = {row.key.partition("@")[0] for row in rows if row.calculated != NONE}
        own = [key for key in _OF_THE_FIELD if key in keys]
        for key in own:
            of_figures[key] = max(of_figures.get(key, 0), results.uncertainty(key) or 0)
        is_fitted = results.calibrated and not results.calibration_is_stale
        if columns and (not is_fitted or _range_exceeded(seen, results)):
            points = printed_points(seen, results)
            (beyond_measured if is_fitted else of_losses).extend(
                point.attenuation_uncertainty_percent for point in points
            )
        has_quad |= form_in_focus(seen) == "quad" and bool(own or columns)
    if has_quad:
        yield wording.label("footnote.quad")
    if of_figures:
        each = (
            wording.label(f"uncertainty.{key}", f"{percent:.0f}")
            for key, percent in of_figures.items()
        )
        listed = wording.joined(each, "、")
        yield wording.label("footnote.pair_figures", listed.main, listed.sub or listed.main)
    if of_losses:
        yield wording.label("footnote.pair_loss", f"{max(of_losses):.0f}")
    if beyond_measured:
        yield wording.label("footnote.pair_loss_beyond", f"{max(beyond_measured):.0f}")
