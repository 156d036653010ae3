"""What a customer expects a document to promise, and it does not."""

import re
from collections.abc import Collection, Iterable, Iterator

from cablespec.engineering.printed import construction_rows
from cablespec.model.built_layers import InsulationLayer, ShieldLayer
from cablespec.model.cable import Cable
from cablespec.model.construction import Construction
from cablespec.model.findings import IssueFinding
from cablespec.model.known_diameters import promised_diameters_mm
from cablespec.model.layers import spread_mm
from cablespec.model.spec import STATED_KEYS
from cablespec.operations.catalogue.texts import keyed_limits, kind_for_fields, without_row_number
from cablespec.operations.documents.proofreading import Printed, is_hidden
from cablespec.physics.dielectric import air_share
from cablespec.support.messages import Message, field_of, joined, label, msg, pattern
from cablespec.support.problems import quoted
from cablespec.support.text import fold

_LEAST_USUAL_FOAM = 0.3
_NAMES_A_DIAMETER = re.compile("外径|diameter", re.IGNORECASE)
_NAMES_A_FLAT_CABLE = re.compile(r"平[形型]|フラット|\bflat\b|vvf\b|eef\b")


def omissions(
    construction: Construction, printed: Printed, hidden: Collection[str], *, prints_figures: bool
) -> Iterator[IssueFinding]:
    cable = construction.cable
    lone = list(_lone_tolerances(construction, printed))
    yield from lone
    yield from flat_drawn_round(printed, cable)
    if cable.kind == "coaxial" and not (cable.jacket and cable.jacket.thickness_mm):
        return
    if not (_has_characteristic(cable, hidden) or cable.kind == "coaxial"):
        yield printed.finding("incomplete", "spec", _no_characteristic(construction), "spec")
    names = (f"{row.name.japanese} {row.name.english}" for row in cable.properties)
    has_diameter = cable.printed_diameter_mm or any(map(_NAMES_A_DIAMETER.search, names))
    if construction.layers and not (has_diameter or prints_figures):
        own = [
            key
            for key, _ in cable.layers()
            if key.startswith(("insulation", "shield", "covering", "jacket"))
        ]
        key = f"{own[-1] if own else 'assembly'}.diameter_mm"
        message = msg(
            "no overall diameter is promised, since a calculated one is not printed; type it in "
            "{field}",
            field=printed.field(key),
        )
        if all(finding.key != key for finding in lone):
            yield printed.finding("incomplete", key, message, "diameter")


def flat_drawn_round(printed: Printed, cable: Cable) -> Iterator[IssueFinding]:
    names = fold(
        f"{cable.part_number} {cable.name.japanese} {cable.name.english}"
        if cable.name
        else cable.part_number
    )
    is_twin = [(element.form, element.count) for element in cable.element] == [("twin", 1)]
    if cable.element and not is_twin and (flat := _NAMES_A_FLAT_CABLE.search(names)):
        message = msg(
            "its name says {flat}, but it is drawn and calculated as a round cable; make it one "
            "{twin}, or of the kind {other}",
            flat=quoted(flat[0].upper()),
            twin=label("form", "twin"),
            other=label("kind", "other"),
        )
        yield printed.finding("incomplete", "element.1.form", message, "flat")


def _has_characteristic(cable: Cable, hidden: Collection[str]) -> bool:
    has_limit = any(not is_hidden(key, hidden) for key, _, _ in keyed_limits(cable))
    return has_limit or len(cable.properties) > len(construction_rows(cable))


def limits_left_out(construction: Construction, hidden: Collection[str]) -> Iterator[Message]:
    """A remark on its parts' limits. Where it promises nothing at all, a finding names them."""
    left_out = []
    for element in construction.elements:
        if part := element.part:
            keys = [key for key in part.spec if key not in element.stated.spec]
            if keys := [key for key in keys if not is_hidden(f"spec.{key}", hidden)]:
                left_out.append(_limits_of(part, keys))
    if left_out and _has_characteristic(construction.cable, hidden):
        yield msg(
            "the limits of its parts are not printed, as laying up changes them; type on each "
            "element those that still hold: {limits}",
            limits=joined(list(dict.fromkeys(left_out))),
        )


def limits_not_compared(construction: Construction, hidden: Collection[str]) -> Iterator[Message]:
    """A remark, lest a check with no finding be taken for their having passed."""
    cable = construction.cable
    names = [
        field_of(without_row_number(key), kind_for_fields(cable))
        for key, quantity, limit in keyed_limits(cable)
        if limit.values and not limit.is_at_20_c
        if quantity not in STATED_KEYS and not is_hidden(key, hidden)
    ]
    if names and construction.layers:
        yield msg(
            "figures are calculated at 20 °C, so these limits at another temperature were not "
            "checked: {limits}",
            limits=joined(list(dict.fromkeys(names))),
        )


def names_assumed(construction: Construction) -> Iterator[Message]:
    """Remarks on the names that say more than their layers do."""
    for layer in construction.layers_of(InsulationLayer):
        is_slight = 0 < air_share(layer) < _LEAST_USUAL_FOAM
        if is_slight and not (layer.stated.label or layer.stated.foaming_percent):
            yield msg(
                "its insulation is printed as foamed, for its velocity factor or permittivity; "
                "for another name, type {field}",
                field=field_of(f"{layer.key}.label"),
            )
    for shield in (
        construction.layers_of(ShieldLayer) if construction.cable.kind == "coaxial" else ()
    ):
        is_aluminium = shield.build_up.core.code == "Al" and not shield.build_up.coatings
        if shield.stated.kind == "foil" and is_aluminium and not shield.stated.label:
            yield msg(
                "its aluminium foil is printed as {name}; for another name, type {field}",
                name=label("sheet", "laminate"),
                field=field_of(f"{shield.key}.label"),
            )


def _limits_of(part: Cable, keys: Iterable[str]) -> Message:
    names = [field_of(f"spec.{key}", kind_for_fields(part)) for key in keys]
    return pattern("{} ({})", part.part_number, joined(names))


def _lone_tolerances(construction: Construction, printed: Printed) -> Iterator[IssueFinding]:
    promised = promised_diameters_mm(construction)
    lent = {
        layer.key: f"{element.key}.part"
        for element in construction.elements
        if element.part
        for layer in element.body.layers
    }
    for layer in construction.layers:
        spread = spread_mm(layer.stated)
        if not any(spread) or layer.stated.stated("diameter_mm") or layer.key in promised:
            continue
        key = f"{layer.key}.diameter_mm"
        if layer.stated.stated("thickness_mm"):
            message = msg(
                "only its tolerance is typed, so no diameter is promised; type the diameter. If "
                "the tolerance is of the thickness, move it there, as in 0.50±0.10"
            )
        else:
            message = msg(
                "only its tolerance is typed, so no diameter is promised; type the diameter"
            )
        message = printed.in_field(key, message)
        yield printed.finding("incomplete", lent.get(layer.key, key), message, key, spread)


def discontinued(construction: Construction) -> Iterator[IssueFinding]:
    """A signed document promises a supply."""
    for own in (construction.cable, *construction.parts):
        if own.status == "discontinued":
            printed = Printed("cable", own.part_number, own, [])
            yield printed.finding("discontinued", "status", msg("it is discontinued"))


def _no_characteristic(construction: Construction) -> Message:
    of_parts = [_limits_of(part, part.spec) for part in construction.parts if part.spec]
    if not of_parts:
        return msg("no characteristic is promised; type a limit or a free row")
    return msg(
        "no characteristic is promised. Laying up changes a part's limits, so they are not taken "
        "over; type on each element those that still hold: {limits}",
        limits=joined(of_parts),
    )
