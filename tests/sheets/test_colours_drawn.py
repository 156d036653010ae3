"""A wire's colour, and whatever an element may give as its colours."""

import random

import pytest

from cablespec import construct, parse_cable
from cablespec.model.colours import colour_of
from cablespec.operations.editing.previews import wording_in
from cablespec.operations.editing.suiting import Suiting
from cablespec.sheets.views.cross_section import cross_section
from cablespec.sheets.views.identification import identification
from cablespec.sheets.views.paints import paint_of
from cablespec.support.problems import InputError
from tests.kinds import CORE, WITH_PARTS, built_of, element, multicore, multicore_data

RED, GREEN, YELLOW, BLUE = (paint_of(name).fill for name in ("red", "green", "yellow", "blue"))


def wire(colour, **changes):
    coloured = {"insulation": [CORE["insulation"][0] | {"colour": colour}]}
    return {"part_number": "W", "kind": "wire"} | CORE | coloured | changes


def paints(construction):
    return {circle.colour for circle in cross_section(construction).circles}


def refused_at(data):
    with pytest.raises(InputError) as error:
        built_of(data)
    return [problem.path for problem in error.value.problems]


def test_a_wire_is_drawn_and_listed_in_its_colour():
    red = built_of(wire({"ja": "赤", "en": "Red"}))
    assert RED in paints(red) and colour_of(red.cable) == ("赤", "Red")
    assert {GREEN, YELLOW} <= paints(built_of(wire("緑/黄")))
    for choice in ("赤、青", "赤、青、緑/黄"):
        assert paints(built_of(wire(choice))) & {RED, BLUE} == {RED}


@pytest.mark.parametrize("has_jacket", [False, True])
def test_a_parts_colour_shows_where_the_element_gives_none(has_jacket):
    jacket = {"material": "PVC", "thickness_mm": 0.3, "colour": "赤"}
    part = built_of(wire(None, jacket=jacket) if has_jacket else wire("赤")).cable
    materials = WITH_PARTS.with_parts([part])
    for colours, shown in (([], {RED}), (["青"], {BLUE}), (["1"], set())):
        data = multicore_data({"part": "W", "colours": colours})
        assert paints(construct(parse_cable(data, materials), materials)) & {RED, BLUE} == shown


def test_only_a_wires_insulation_takes_a_colour():
    coax = wire("赤", kind="coaxial", shield=[{"kind": "braid", "material": "copper"}])
    assert refused_at(coax) == [("insulation", 0, "colour")]
    laid = multicore_data(element(insulation=coax["insulation"]))
    assert refused_at(laid) == [("element", 0, "insulation", 0, "colour")]
    for kind, layer in (("wire", ""), ("coaxial", ""), ("multicore", "element.1.")):
        suits = Suiting({"kind": kind}, WITH_PARTS).suits
        assert suits(f"{layer}insulation.1.colour.ja") == (kind == "wire")
        assert suits(f"{layer}jacket.colour.ja")


def test_a_pair_of_three_colours_is_refused():
    data = multicore_data(element(form="pair", colours=["黒/白/赤"]))
    assert refused_at(data) == [("element", 0, "colours")]


def test_any_colours_that_are_accepted_can_be_drawn_and_tabled():
    chance, accepted = random.Random(1), 0
    for _ in range(300):
        form, cores = chance.choice([("single", 1), ("pair", 2), ("triple", 3), ("quad", 4)])
        count = chance.randint(1, 3)
        colours = [
            "/".join(chance.choices(["黒", "白", "Red", "1", ""], k=chance.randint(1, 5)))
            for _ in range(chance.choice([1, count, count + 1, count * cores]))
        ]
        try:
            built = multicore(element(form=form, count=count, colours=colours))
        except InputError:
            continue
        accepted += 1
        assert cross_section(built).circles
        strips = identification(built, wording_in("ja")).strips
        assert sum(len(strip.entries) for strip in strips) == count
        assert list(map(len, built.cable.element[0].core_colours())) == [cores] * count
    assert accepted > 50
