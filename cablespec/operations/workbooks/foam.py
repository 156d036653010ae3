"""How far an insulation is foamed, where a record says only that it is."""

from dataclasses import replace

from cablespec.exchange.cable_rows import kind_of
from cablespec.exchange.incoming import Incoming
from cablespec.model.building import construct
from cablespec.model.cable import Cable
from cablespec.model.fields import Data
from cablespec.model.materials import Materials, Polymer
from cablespec.model.rules import FOAM_KEYS
from cablespec.operations.workbooks.record_layers import (
    UnsettledError,
    cells_under,
    stated_layer,
    with_layer_changed,
)
from cablespec.physics.kinds import has_line, ideal_line
from cablespec.support.messages import Message, msg
from cablespec.support.problems import Problem, quoted
from cablespec.support.text import plain
from cablespec.support.typed_figures import ABOUT, sign_of, with_decimals

# The capacitance is all but proportional to the permittivity, so few steps are needed.
_STEPS = 3
# Less so where part of the field is in air.
_STEPS_IF_LAID_UP = 6
# A foam is faster than its solid by more than the rounding of a velocity factor.
_LEAST_FOAM_SPEED_UP = 1.02


def foam_of(record: Incoming, stored: Data, name: str, polymer: Polymer, layer: str) -> Data | None:
    """The foam is the layer's own, else the row's velocity factor, else the stored one.

    None where it is to be worked out from the capacitance. `stored` is the cable as a row.
    """
    stated = stated_layer(record, layer)
    merged = cells_under(stored, layer) | stated
    if any(stated.get(key) for key in FOAM_KEYS):
        return {}
    is_only_layer = layer.startswith("insulation") and not any(
        any((*cells_under(stored, other).values(), *stated_layer(record, other).values()))
        for other in ("insulation.2", "element.2")
    )
    # Part of a pair's field is in air, so its velocity is not its insulation's.
    is_coaxial = kind_of(stored | record.data) == "coaxial"
    factor = _nominal_velocity_factor(record) if is_only_layer and is_coaxial else None
    if factor and not _is_foams(polymer, factor):
        message = msg(
            "{name} is foamed, but a velocity factor of {factor} is not a foam's; correct "
            "one of them",
            name=quoted(name),
            factor=plain(factor),
        )
        raise UnsettledError(message)
    if factor:
        return dict.fromkeys(FOAM_KEYS) | {"velocity_factor": factor}
    # An earlier assumption gives way to one from the row's own capacitance.
    was_assumed = sign_of(merged.get("velocity_factor")) == ABOUT
    is_redone = was_assumed and any(
        value for key, value in record.data.items() if key.startswith("spec.capacitance")
    )
    if any(merged.get(key) for key in FOAM_KEYS) and not (is_redone and is_only_layer):
        return {}
    if not is_only_layer or record.columns is None:
        raise UnsettledError(_needs_a_figure(name))
    return None


def with_foam_worked_out(
    record: Incoming, cable: Cable | None, materials: Materials, name: str
) -> tuple[Incoming, list[Message]]:
    """With warnings. `cable` is what the record makes without its foam, if that can be told."""
    fault = _needs_a_figure(name)
    pf_per_m = cable.nominal("capacitance_pf_per_m") if cable else None
    if cable and pf_per_m and (factor := _velocity_factor_for(cable, materials, pf_per_m)):
        code = (cable.element[0] if cable.element else cable).insulation[0].material
        if factor < 1 and _is_foams(materials.polymer(code), factor):
            foam = dict.fromkeys(FOAM_KEYS) | {"velocity_factor": factor}
            return with_layer_changed(record, "insulation.1", foam), [
                _foam_assumed(name, pf_per_m, factor)
            ]
        fault = msg(
            "{name} is foamed, but no foam gives {pf_per_m} pF/m at these diameters; "
            "correct one of them, or give its velocity factor",
            name=quoted(name),
            pf_per_m=plain(pf_per_m),
        )
    return replace(record, problems=(Problem(("insulation", 0, "material"), fault),)), []


def _is_foams(polymer: Polymer, velocity_factor: float) -> bool:
    table = polymer.permittivity.middle if polymer.permittivity else None
    solid = polymer.rf_permittivity or table
    return not solid or velocity_factor >= _LEAST_FOAM_SPEED_UP * solid**-0.5


def _nominal_velocity_factor(record: Incoming) -> float | None:
    if record.columns is None:
        spec = record.data.get("spec")
        limit = spec.get("velocity_factor") if isinstance(spec, dict) else None
        figures = [limit.get("nominal") if isinstance(limit, dict) else limit]
    else:
        stem = "spec.velocity_factor.nominal"
        figures = [cell for key, cell in record.data.items() if key.startswith(stem)]
    return next((each for each in figures if isinstance(each, float) and 0 < each <= 1), None)


def _needs_a_figure(name: str) -> Message:
    return msg(
        "{name} is foamed; give its velocity factor (絶縁体 波長短縮率, velocity_factor), "
        "such as 0.8, or its foaming_percent",
        name=quoted(name),
    )


def _foam_assumed(name: str, pf_per_m: float, factor: float) -> Message:
    return msg(
        "{name} has no figure for its foam, so a velocity factor of about {factor:g} is assumed, "
        "from the capacitance of {pf_per_m} pF/m",
        name=quoted(name),
        factor=float(factor),
        pf_per_m=plain(pf_per_m),
    )


def _velocity_factor_for(cable: Cable, materials: Materials, pf_per_m: float) -> float | None:
    """At which a cable of one insulation has that capacitance. Its 約 marks it as assumed."""
    if not has_line(construct(cable, materials)):
        return None
    factor = 1.0
    for _ in range(_STEPS_IF_LAID_UP if cable.element else _STEPS):
        farad_per_m = ideal_line(construct(_foamed(cable, factor), materials)).capacitance
        factor *= (farad_per_m * 1e12 / pf_per_m) ** 0.5
        if factor > 1:
            break
    return with_decimals(round(factor, 3), 0, ABOUT)


def _foamed(cable: Cable, velocity_factor: float) -> Cable:
    foam = dict.fromkeys(FOAM_KEYS) | {"velocity_factor": velocity_factor}
    if not cable.element:
        return cable.model_copy(
            update={"insulation": (cable.insulation[0].model_copy(update=foam),)}
        )
    [element] = cable.element
    insulation = (element.insulation[0].model_copy(update=foam),)
    return cable.model_copy(
        update={"element": (element.model_copy(update={"insulation": insulation}),)}
    )
