"""The cross-section of a multi-core cable: every core in its place and its colour."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from cablespec.model.built_layers import (
    BuiltLayer,
    CoveringLayer,
    InnerConductor,
    InsulationLayer,
    JacketLayer,
    ShieldLayer,
)
from cablespec.model.construction import BuiltElement, Construction
from cablespec.model.geometry import strand_ratio
from cablespec.model.layup import Place, core_centres_mm
from cablespec.model.voids import groove_filling_layer
from cablespec.sheets.views.layer_circles import (
    Circle,
    covering_circles,
    insulation_circles,
    insulation_paint,
    metal_colour,
    shield_circles,
    strand_centres,
    stripe,
    xy,
)
from cablespec.sheets.views.paints import UNKNOWN_JACKET, Paint, paint_of

_VOID, _FILLER, _FIBRE = "#fff", "#f0e8d2", "#cbbd98"
_BETWEEN_STRANDS, _TWIST, _BAND = "#55504c", "#666", "#c5c9ce"
_FIBRE_SPACING = 3.2
# Finer strands print as a blur, and more of them make a slow sheet.
_FINEST_STRAND, _MOST_STRANDS = 0.55, 900
_OUTERMOST_SHARE = 0.9


class Laid(NamedTuple):
    """One element and the middles of its cores, as x + jy in drawing units."""

    element: BuiltElement
    middle: complex
    along: complex
    cores: list[complex]
    paints: list[Paint | None]


def _dots(points: Iterable[complex], size: float, colour: str) -> Circle:
    path = "".join(f"M{xy(point)}h.01" for point in points)
    return Circle(0, colour, dot=round(size, 2), path=path)


def _moved(circle: Circle, middle: complex, stretch: complex = 0) -> Circle:
    """With a stretch it is flat: two half circles, so far to either side, and straight sides."""
    if not (stretch or (circle.dashes and middle)):
        return replace(circle, x=round(middle.real, 2), y=round(middle.imag, 2))
    radius = max(circle.r - abs(stretch), 0.01)
    side = 1j * radius * (stretch / abs(stretch) if stretch else 1)
    left, right, arc = middle - stretch, middle + stretch, f"A{radius:.2f} {radius:.2f} 0 0 0 "
    path = f"M{xy(left + side)}L{xy(right + side)}{arc}{xy(right - side)}"
    return replace(circle, r=0, path=f"{path}L{xy(left - side)}{arc}{xy(left + side)}Z")


class LaidUp:
    """A diameter in mm times `scale` is a radius in the drawing; inside the bore, `core_scale`."""

    def __init__(self, construction: Construction, radius: float, farthest: float) -> None:
        assert construction.layup
        self.construction, overall_mm = construction, construction.overall_mm
        cover_mm = overall_mm - construction.under_jacket_mm
        wire_mm = construction.messenger.diameter_mm if construction.messenger else 0
        height_mm = messenger_height_mm(construction)
        reach_mm = height_mm + wire_mm + cover_mm if wire_mm else overall_mm
        self.scale = min(radius / overall_mm, farthest / reach_mm)
        self.messenger = -1j * height_mm * self.scale
        bore_mm = construction.binder.inner_mm if construction.binder else construction.laid_mm
        self.bore = bore_mm * self.scale
        # Cores that a stated bore squeezes are drawn round, and so a little small.
        self.core_scale = self.scale * min(1, bore_mm / construction.layup.diameter_mm)
        colours = [element.stated.core_colours() for element in construction.elements]
        self.laid = [self._laid(at, colours[at.element]) for at in construction.layup.places]
        self._strands: dict[tuple[float, str], list[complex]] = defaultdict(list)

    def _laid(self, place: Place, colours: list[tuple[str, ...]]) -> Laid:
        element = self.construction.elements[place.element]
        centres = core_centres_mm(element.stated.form, element.body.core_mm, place)
        names = colours[place.number] if colours else [""] * len(centres)
        if len(names) == 4 and names[:2] == names[2:]:
            # 青/白/青/白 goes round the quad, whose circuits are of one colour each.
            names = sorted(names, key=names.index)
        return Laid(
            element,
            2 * self.core_scale * complex(place.x_mm, place.y_mm),
            1j ** (2 * place.turn_rad / math.pi),
            [2 * self.core_scale * complex(*centre) for centre in centres],
            list(map(paint_of, names)),
        )

    def clearance(self, point: complex) -> float:
        """From a point to the nearest core, covered element or wall."""
        gaps = [self.bore - abs(point)]
        for laid in self.laid:
            body = laid.element.body
            if laid.element.is_covered:
                gaps.append(abs(point - laid.middle) - body.overall_mm * self.core_scale)
            else:
                gaps += (abs(point - core) - body.core_mm * self.core_scale for core in laid.cores)
        return min(gaps)

    def drain_middle(self, laid: Laid | None = None) -> complex:
        """In a groove under the shield where one is wide enough, and else on the shield."""
        built = laid.element.body if laid else self.construction
        assert built.drain
        scale = self.core_scale if laid else self.scale
        radius, bore = built.drain.diameter_mm * scale, built.inside_mm * scale
        over = built.shields[-1].outer_mm * scale if built.shields else bore
        beside = min(over + radius, built.overall_mm * scale - radius) - built.flat_mm * scale
        if laid:
            is_grooved = len(laid.cores) == 2 and not built.flat_mm
            return laid.middle + 1j * laid.along * (bore - radius if is_grooved else beside)
        rim = ((self.bore - radius) * 1j ** (1 + step / 18) for step in range(72))
        groove = max(rim, key=lambda point: round(self.clearance(point), 2))
        fits = self.clearance(groove) > 0.7 * radius and not built.flat_mm
        if fits and built.binder and built.shields:
            # Across the binder, as a drain must touch its shield.
            return groove / abs(groove) * (built.binder.outer_mm * scale - radius)
        return groove if fits else 1j * beside

    def circles(self) -> list[Circle]:
        """From the outside in, each over the last."""
        built = self.construction
        found = [*self._messenger(), *self._coats(built, 0, 1, self.scale)]
        stretch = built.flat_mm * self.scale
        if groove_filling_layer(built):
            found.append(self._hollow())
        elif built.binder or built.filler or built.overall_mm > built.laid_mm:
            inside = Circle(round(self.bore, 2), _FILLER if built.filler else _VOID)
            found.append(_moved(inside, 0, stretch))
        if built.filler:
            found.append(_dots(self._fibres(), 0.7, _FIBRE))
        found += filter(None, map(self._twist, self.laid))
        for laid in self.laid:
            found += self._element(laid)
        if built.drain:
            found += self._wire(built.drain, self.drain_middle(), self.scale)
        if built.messenger:
            found += self._wire(built.messenger, self.messenger, self.scale)
        return found + [_dots(points, *look) for look, points in self._strands.items()]

    def _hollow(self) -> Circle:
        """What the outermost cores keep the sheath out of."""
        reaches: dict[complex, float] = {}
        for laid in self.laid:
            body, is_covered = laid.element.body, laid.element.is_covered
            radius = (body.overall_mm if is_covered else body.core_mm) * self.core_scale
            reaches |= {
                at: abs(at) + radius for at in ([laid.middle] if is_covered else laid.cores)
            }
        nearest = _OUTERMOST_SHARE * max(reaches.values())
        corners = sorted((at for at, reach in reaches.items() if reach > nearest), key=cmath.phase)
        return Circle(0, _VOID, path=f"M{'L'.join(map(xy, corners))}Z")

    def _fibres(self) -> Iterator[complex]:
        steps = range(-int(self.bore / _FIBRE_SPACING) - 2, int(self.bore / _FIBRE_SPACING) + 3)
        grid = (complex(x + y % 2 / 2, 0.87 * y) * _FIBRE_SPACING for x in steps for y in steps)
        # Among many cores there is no room to show any.
        is_open = len(self.laid) <= 40
        return (point for point in grid if is_open and self.clearance(point) > 0.3)

    def _messenger(self) -> Iterator[Circle]:
        built = self.construction
        if built.messenger and (jacket := built.jacket_layer):
            size_mm = built.messenger.diameter_mm + jacket.outer_mm - jacket.inner_mm
            cover = Circle(round(size_mm * self.scale, 2), _jacket_paint(jacket).fill)
            yield _moved(cover, self.messenger)

    def _coats(
        self,
        built: Construction,
        middle: complex,
        along: complex,
        scale: float,
        paint: Paint | None = None,
    ) -> Iterator[Circle]:
        """The layers that lie over its cores. `paint` is that of a single's own jacket."""
        stretch = along * built.flat_mm * scale
        for layer in reversed(own_layers(built)):
            circles: Iterable[Circle] = ()
            match layer:
                case JacketLayer():
                    paint = paint or _jacket_paint(layer)
                    circles = [Circle(round(layer.outer_mm * scale, 2), paint.fill)]
                case CoveringLayer():
                    circles = covering_circles(layer, scale)
                case ShieldLayer():
                    circles = shield_circles(layer, scale)
            yield from (_moved(circle, middle, stretch) for circle in circles)
            if isinstance(layer, JacketLayer) and paint and paint.stripe and not stretch:
                yield stripe(middle, layer.inner_mm * scale, layer.outer_mm * scale, paint.stripe)

    def _twist(self, laid: Laid) -> Circle | None:
        """The trade's dashed circle round twisted cores; pairs nest, so are joined by a band."""
        body = laid.element.body
        if len(laid.cores) == 1 or body.flat_mm or laid.element.is_covered:
            return None
        if len(self.laid) == 1:
            return None
        radius = round(body.inside_mm * self.core_scale, 2)
        if len(laid.cores) == 2:
            return _moved(Circle(radius, _BAND), laid.middle, laid.cores[0] - laid.middle)
        return _moved(Circle(radius, _TWIST, 0.3, "1 1.2"), laid.middle)

    def _element(self, laid: Laid) -> Iterator[Circle]:
        body, scale = laid.element.body, self.core_scale
        # A single is known by what shows of it.
        is_by_jacket = len(laid.cores) == 1 and body.jacket is not None
        outer_paint = laid.paints[0] if is_by_jacket else None
        yield from self._coats(body, laid.middle, laid.along, scale, outer_paint)
        if len(laid.cores) > 1 and laid.element.is_covered and not groove_filling_layer(body):
            inside = Circle(round(body.inside_mm * scale, 2), _VOID)
            yield _moved(inside, laid.middle, laid.along * body.flat_mm * scale)
        *inner, outermost = body.layers_of(InsulationLayer)
        for core, given in zip(laid.cores, laid.paints, strict=True):
            circles = list(insulation_circles(outermost, scale))
            paint = (None if is_by_jacket else given) or insulation_paint(outermost)
            if paint:
                circles[0] = replace(circles[0], colour=paint.fill)
            yield from (_moved(circle, core) for circle in circles)
            if paint and paint.stripe:
                sizes = (outermost.inner_mm * scale, outermost.outer_mm * scale)
                yield stripe(core, *sizes, paint.stripe)
            for layer in reversed(inner):
                yield from (_moved(circle, core) for circle in insulation_circles(layer, scale))
            yield from self._wire(body.conductor, core, scale)
        if body.drain:
            yield from self._wire(body.drain, self.drain_middle(laid), scale)

    def _wire(self, wire: InnerConductor, middle: complex, scale: float) -> Iterator[Circle]:
        radius, colour = wire.diameter_mm * scale, metal_colour(wire.metal_layers()[0][0])
        strand = 2 * radius / strand_ratio(wire.strands)
        is_few = wire.strands * len(self.laid) * len(self.laid[0].cores) <= _MOST_STRANDS
        if wire.strands > 1 and strand >= _FINEST_STRAND and is_few:
            centres = (middle + strand * complex(*at) for at in strand_centres(wire.strands))
            self._strands[0.88 * strand, colour] += centres
            colour = _BETWEEN_STRANDS
        yield _moved(Circle(round(radius, 2), colour), middle)
        if wire.wall_mm:
            yield _moved(Circle(round(wire.inner_mm * scale, 2), _VOID), middle)


def messenger_height_mm(built: Construction) -> float:
    """Twice its distance above the axis, like a diameter."""
    wire_mm = built.messenger.diameter_mm if built.messenger else 0
    return built.overall_mm + wire_mm + 0.8 * (built.overall_mm - built.under_jacket_mm)


def own_layers(built: Construction) -> list[BuiltLayer]:
    """Without those of its elements."""
    return built._replace(elements=()).layers


def _jacket_paint(jacket: JacketLayer) -> Paint:
    """Of several colours, the first that is named."""
    colour = jacket.stated.colour
    paint = paint_of(f"{colour.japanese} {colour.english}") if colour else None
    return Paint(paint.fill if paint else UNKNOWN_JACKET)
