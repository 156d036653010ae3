"""The content of a cable's sheet as data. No view, label or way of printing plays a part in it.

An issued document is outdated when its content differs from today's, so a key added here, or
taken away, outdates every document.
"""

import hashlib
from collections.abc import Iterator

from cablespec.engineering.printed import (
    Section,
    calculated_mode,
    loss_frequencies,
    prints_calculated,
    sections,
)
from cablespec.engineering.results import Results, sheet_frequencies
from cablespec.first_release.loss_model import FIRST_LOSS_MODEL, is_of_first_model
from cablespec.model.calibration import LOSS_MODEL
from cablespec.model.changes import flatten
from cablespec.model.company import Company
from cablespec.model.construction import Construction
from cablespec.model.elements import keyed_layers
from cablespec.model.fields import Data
from cablespec.model.issued import Content
from cablespec.model.known_diameters import OVERALL, known_diameters_mm
from cablespec.model.materials import Span
from cablespec.model.spec import CABLE_KEYS, POINT_KEYS
from cablespec.physics.choices import Model
from cablespec.support.text import plain
from cablespec.support.typed_figures import comparable

_LOSS, _POWER = "attenuation_db_per_km", "average_power_w"
_DIAMETER = "diameter_mm"
_WORST_CASE = " worst case"
_ONLY_WHERE_SPECIFIED = ("permittivity", "loss_tangent", "external_inductance_mh_per_km")
# These are stated whenever they can be calculated.
ALWAYS_STATED = (*(it for it in CABLE_KEYS if it not in _ONLY_WHERE_SPECIFIED), "temperature_c")

_Figure = tuple[str, float | Span | None]


def sheet_content(
    construction: Construction, results: Results, company: Company | None = None
) -> Content:
    """`results` come from `calculate_for_check`."""
    company = company or Company()
    values: Data = {}
    unprinted: list[str] = []
    for section in sections(construction):
        prefix = "" if section.element is None else f"element.{section.element + 1}."
        own = _values(section, results)
        values |= {prefix + name: value for name, value in own.items()}
        unprinted += (prefix + name for name in _unprinted(own, section, results.model, company))
    if construction.elements and (overall_mm := known_diameters_mm(construction).get(OVERALL)):
        values[_DIAMETER] = overall_mm
        if not prints_calculated(construction.cable, company, _DIAMETER):
            unprinted.append(_DIAMETER)
    named = [
        *(build_up.material for build_up in construction.all_build_ups),
        *construction.polymers,
    ]
    names = {f"{it.kind}.{it.code}.name": it.title.model_dump() for it in named}
    for clause in construction.standard_clauses:
        unstated = {"code"} if clause.place else {"code", "place"}
        names[f"clauses.{clause.code}"] = clause.model_dump(exclude=unstated)
    properties = {f"{it.kind}.{it.code}": it.to_data() for it in construction.materials()}
    # Wherever it was set. Documents from before there was a choice printed all.
    mode = calculated_mode(construction.cable, company)
    as_printed = {"memo": None, "calculated": None if mode == "all" else mode}
    if mode == "none":
        as_printed["calibration"] = None
    stated = construction.cable.model_copy(update=as_printed).to_data()
    if picture := construction.cable.picture:
        stated["picture"] = hashlib.sha256(picture.content).hexdigest()[:12]
    is_kept = results.model == Model.HANDBOOK or is_of_first_model(construction.cable.calibration)
    return Content(
        inputs=comparable(flatten(stated | _layers_of_parts(construction) | names)),
        materials={key: value for key, value in flatten(properties).items() if ".name" not in key},
        values={"model": str(results.model)} | values,
        loss_model=FIRST_LOSS_MODEL if is_kept else LOSS_MODEL,
        unprinted=unprinted,
    )


def _layers_of_parts(construction: Construction) -> Data:
    """As they lie in the cable. Nothing else of a part is printed, but for its number."""
    return {
        key: layer.to_data()
        for element in construction.elements
        if element.part
        for key, layer in keyed_layers(element.body.cable, f"{element.key}.")
    }


def _values(section: Section, whole: Results) -> Data:
    construction, results = section.construction, section.results(whole)
    figures = list(_row_figures(construction, results))
    if section.points(whole):
        figures += _loss_figures(construction, results)
    return {
        key: list(value) if isinstance(value, Span) else value
        for key, value in figures
        if value is not None and section.is_about(key.replace(_WORST_CASE, "").partition("@")[0])
    }


def _unprinted(names: Data, section: Section, model: Model, company: Company) -> list[str]:
    """Their values are kept all the same, to compare with a document that did print them."""
    construction, cable = section.construction, section.construction.cable
    hidden = {*company.hide, *cable.hide}
    rows = {plain(mhz) for mhz in loss_frequencies(construction, model)}
    if not prints_calculated(cable, company, _LOSS):
        rows &= {plain(limit.at_mhz or 0) for limit in cable.spec.get(_LOSS, ())}

    def is_printed(name: str) -> bool:
        key, _, mhz = name.replace(_WORST_CASE, "").partition("@")
        if key in hidden or (_WORST_CASE in name and "worst_case" in hidden):
            return False
        if not section.prints_calculated(company, key):
            return False
        if key in (_LOSS, _POWER) and mhz in rows:
            return True
        limits = [it for it in cable.spec.get(key, ()) if mhz in ("", plain(it.at_mhz or 0))]
        return any(it.is_as_calculated for it in limits) if limits else key not in (_LOSS, _POWER)

    return [name for name in names if not is_printed(name)]


def _row_figures(construction: Construction, results: Results) -> Iterator[_Figure]:
    """The figure beside each limit, and those that need none."""
    spec = construction.cable.spec
    for key in (*CABLE_KEYS, *POINT_KEYS, "temperature_c"):
        frequencies = [limit.at_mhz for limit in spec.get(key, ())]
        if not frequencies and key in ALWAYS_STATED:
            frequencies = [None]
        for at_mhz in frequencies:
            if key == _LOSS or results.is_above_cutoff(at_mhz):
                continue
            name = f"{key}@{plain(at_mhz)}" if at_mhz else key
            if key == "temperature_c":
                span = results.temperature_range_c
                yield name, span if span and span.low <= span.high else None
            elif (figure := results.figure(key, at_mhz)) is not None:
                yield name, figure
                yield name + _WORST_CASE, results.worst_case(key, at_mhz)


def _loss_figures(construction: Construction, results: Results) -> Iterator[_Figure]:
    for point in map(results.point_at, sheet_frequencies(construction, results.model)):
        if point.in_range:
            mhz = plain(point.frequency_mhz)
            yield f"{_LOSS}@{mhz}", point.attenuation_db_per_km
            yield f"{_LOSS}{_WORST_CASE}@{mhz}", point.attenuation_range_db_per_km
            yield f"{_POWER}@{mhz}", point.average_power_w
