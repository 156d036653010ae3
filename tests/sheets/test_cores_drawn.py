import math

import pytest

from cablespec.model.colours import in_both_languages
from cablespec.model.company import Company
from cablespec.sheets.style import load_style
from cablespec.sheets.views.cross_section import cross_section
from cablespec.sheets.views.identification import identification
from cablespec.sheets.views.laid_circles import LaidUp
from cablespec.sheets.views.wording import Wording
from tests.kinds import EVERY_KIND, built_of, element, multicore

RED, BLUE, BLACK = "#c23b32", "#3568b0", "#35373b"
JACKET = {"material": "PVC", "thickness_mm": 1}
FOIL = [{"kind": "foil", "material": "aluminium"}]
DRAIN = {"material": "copper", "diameter_mm": 0.3}


def circles_of(drawing, colour):
    return [circle for circle in drawing.circles if circle.colour == colour and not circle.path]


def test_each_core_is_drawn_to_scale_in_its_colour():
    drawing = cross_section(multicore(element(count=7, colours=["赤"] + ["青"] * 6), jacket=JACKET))
    # Seven cores of 1 mm in a wall of 1 mm make 5 mm.
    mm = 2 * drawing.circles[0].r / 5
    (red,), blue = circles_of(drawing, RED), circles_of(drawing, BLUE)
    assert (red.x, red.y, 2 * red.r) == pytest.approx((0, 0, mm), abs=0.02)
    assert [math.hypot(core.x, core.y) for core in blue] == pytest.approx([mm] * 6, abs=0.02)
    assert (drawing.scale_label, drawing.scale_bar) == ("1 mm", pytest.approx(mm, abs=0.02))


def test_a_second_colour_is_a_stripe():
    drawing = cross_section(multicore(element(colours=["赤/青"])))
    assert len(circles_of(drawing, RED)) == 1
    assert [bool(circle.path) for circle in drawing.circles if circle.colour == BLUE] == [True]


def test_a_coaxial_core_shows_its_colour_on_its_jacket():
    drawing = cross_section(multicore({"part": "3C-2V", "colours": ["赤"]}))
    assert (drawing.circles[0].colour, circles_of(drawing, BLACK)) == (RED, [])


@pytest.mark.parametrize("colours", ["赤/赤/青/青", "赤/青/赤/青"])
def test_a_quads_like_colours_lie_opposite(colours):
    drawing = cross_section(multicore(element(form="quad", colours=[colours])))
    one, other = circles_of(drawing, RED)
    assert (one.x + other.x, one.y + other.y) == pytest.approx((0, 0), abs=0.02)


def test_a_drain_touches_its_shield_across_the_binder():
    binder = {"binder": {"material": "PET", "thickness_mm": 0.1}}
    built = multicore(element(form="pair", count=2), assembly=binder, shield=FOIL, drain=DRAIN)
    drawn = LaidUp(built, 50, 100)
    reach_mm = abs(drawn.drain_middle()) / drawn.scale + DRAIN["diameter_mm"]
    assert reach_mm == pytest.approx(built.shields[0].inner_mm)


def test_every_layer_has_a_number_of_its_own_place():
    built = multicore(
        {"part": "1.5D-2V", "count": 2},
        element(form="pair", count=2, shield=FOIL, drain=DRAIN),
        shield=FOIL,
        drain=DRAIN,
        jacket=JACKET,
        messenger=DRAIN,
        assembly={"filler": "PP"},
    )
    callouts = cross_section(built).callouts
    assert sorted(number for number, _, _ in callouts) == list(range(1, len(built.layers) + 1))
    gaps = (math.dist(a[1:], b[1:]) for a in callouts for b in callouts if a != b)
    assert min(gaps) > 10


def test_numbers_that_find_no_room_are_left_out():
    built = multicore(*[element(form="pair", shield=FOIL)] * 12, jacket=JACKET)
    numbers = [number for number, _, _ in cross_section(built).callouts]
    assert len(built.layers) in numbers
    assert len(numbers) < len(built.layers)


def test_a_product_without_layers_has_no_drawing():
    assert cross_section(built_of({"part_number": "X", "kind": "other"})).circles == []


def test_the_table_names_each_pair_in_both_languages():
    wording = Wording(load_style(Company()))
    (strip,) = identification(EVERY_KIND.construction("LAN-4P"), wording).strips
    assert [entry.number for entry in strip.entries] == [1, 2, 3, 4]
    assert strip.entries[1].colours == ("橙 / 白橙", "Orange / White-Orange")
    assert identification(multicore(), wording) is None


@pytest.mark.parametrize(
    ("typed", "japanese", "english"),
    [
        ("白/黒", "白/黒", "White/Black"),
        ("黄緑色", "黄緑色", "Light green"),
        ("黒1", "黒1", "Black 1"),
        ("Sky blue", "水色", "Sky blue"),
        ("赤 短点2", "赤 短点2", "赤 短点2"),
        ("Slate", "Slate", "Slate"),
    ],
)
def test_a_colour_is_translated_whole_or_not_at_all(typed, japanese, english):
    assert in_both_languages(typed) == (japanese, english)
