"""What one layer is called and made of, in the trade's words."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cablespec.model.built_layers import (
    BuiltLayer,
    CoveringLayer,
    FillerLayer,
    InnerConductor,
    InsulationLayer,
    JacketLayer,
    ShieldLayer,
)
from cablespec.model.colours import in_both_languages
from cablespec.model.construction import Construction
from cablespec.model.fields import Text
from cablespec.model.geometry import WIRE_KINDS, is_fully_stated
from cablespec.model.layers import Conductor, Layer, role_of, spread_mm
from cablespec.model.materials import BuildUp, Material, Polymer
from cablespec.physics.dielectric import is_foamed
from cablespec.sheets.views.material_names import foamed_name, foil_name, metal_name, polymer_name
from cablespec.sheets.views.wording import (
    CALCULATED_MARK,
    Wording,
    Words,
    figure_text,
    with_tolerance,
)
from cablespec.support.labels import Label
from cablespec.support.text import significant
from cablespec.support.typed_figures import sign_of

_BLANK = Words("")
# The labels of what a layer's details give, in the order in which they are printed.
DETAILS = (
    KIND := "field.kind",
    AREA := "field.area_mm2",
    MAKE_UP := "contract.make_up",
    SIZES := "sheet.make_up",
    WIRE := "sheet.wire_mm",
    THICKNESS := "sheet.thickness_mm",
    LAY := "sheet.lay_mm",
    BRAID_COVERAGE := "contract.braid_coverage",
    COVERAGE := "field.coverage_percent",
    BORE := "sheet.bore_mm",
    FOAMING := "field.foaming_percent",
    COLOUR := "field.colour",
)


class Detail(NamedTuple):
    """`value` stands under `label`; `phrase` says both, in a row's make-up."""

    label: str
    value: Words
    phrase: Words = _BLANK


class Described(NamedTuple):
    """`is_exact` says how well a diameter that is not stated follows from the other sizes."""

    role: str
    material: Words
    details: Sequence[Detail]
    is_exact: bool = False


def _title(material: Material) -> Label:
    return Label(material.title.japanese, material.title.english)


def size_detail(label: str, phrase: str, mm: float | None, wording: Wording) -> Detail:
    if not mm:
        return Detail(label, _BLANK)
    value = wording.signed(sign_of(mm), Words(figure_text(mm)))
    return Detail(label, value, wording.stated(phrase, mm))


class Describer:
    """Of the layers of a cable, or of the body of one of its elements."""

    def __init__(
        self, construction: Construction, wording: Wording, hidden: set[str], stated_only: bool
    ) -> None:
        self.construction, self.wording = construction, wording
        self.hidden, self.stated_only = hidden, stated_only
        self.is_coaxial = construction.cable.kind == "coaxial"

    def describe(self, layer: BuiltLayer) -> Described:
        match layer:
            case InnerConductor():
                return self._wire(layer)
            case InsulationLayer():
                return self._insulation(layer)
            case ShieldLayer():
                return self._shield(layer)
            case CoveringLayer():
                return self._covering(layer)
            case JacketLayer():
                role = "of_cores.jacket" if self.construction.prefix else "layer.jacket"
                details = [self._wall(layer.stated), self._colour(layer.stated.colour)]
                return Described(role, self._sheath_name(layer.material), details)
            case FillerLayer():
                return Described("layer.filler", self.wording.material(layer.material.title), [])

    def _role(self, key: str) -> str:
        """Only a coax has an inner and an outer conductor."""
        role = role_of(key)
        is_of_cores = role in ("conductor", "shield") and not self.is_coaxial
        return f"of_cores.{role}" if is_of_cores else f"layer.{role}"

    def _metal_name(self, build_up: BuildUp, *, is_wire: bool) -> Words:
        return metal_name(_title(build_up.material), self.wording, is_wire=is_wire)

    def _sheath_name(self, polymer: Polymer) -> Words:
        return polymer_name(_title(polymer), self.wording, is_sheath=True)

    def _percent(self, label: str, phrase: str, figure: float | None) -> Detail:
        if not figure:
            return Detail(label, _BLANK)
        value = self.wording.signed(sign_of(figure), Words(f"{figure_text(figure)}%"))
        return Detail(label, value, self.wording.stated(phrase, figure))

    def _colour(self, colour: Text | None) -> Detail:
        """Typed in one language, it is translated as the cores' are."""
        if colour and colour.japanese == colour.english:
            return Detail(COLOUR, self.wording.pair(*in_both_languages(colour.japanese)))
        return Detail(COLOUR, self.wording.text(colour) or _BLANK)

    def _sizes(self, *parts: Words) -> Detail:
        sizes = self.wording.joined(parts)
        return Detail(SIZES, sizes, sizes)

    def _thickness(self, layer: Layer) -> Detail:
        return self._sizes(self.wording.stated("sheet.thickness", layer.stated("thickness_mm")))

    def _wall(self, layer: Layer) -> Detail:
        return size_detail(THICKNESS, "sheet.thickness", layer.stated("thickness_mm"), self.wording)

    def _size_after(self, lead: str, mm: float) -> Words:
        """7/0.32 or 16×6/0.14."""
        size = self.wording.signed(sign_of(mm), Words(figure_text(mm)))
        return size._replace(main=lead + size.main)

    def _wire(self, wire: InnerConductor) -> Described:
        stated = wire.stated
        wall = self.wording.stated("sheet.thickness", stated.stated("wall_mm"))
        make_up = wall if wire.wall_mm else self._strands(stated, wire)
        # Unbracketed, 7/0.2 24 AWG could be read as strands of that gauge.
        if stated.awg:
            gauge = f" ({stated.awg} AWG)" if make_up.main else f"{stated.awg} AWG"
            make_up = make_up._replace(main=make_up.main + gauge)
        sizes = self._sizes(make_up)
        kind = self.wording.label("sheet.hollow") if wire.wall_mm else _BLANK
        area = self.wording.stated("sheet.area", area_mm2 := stated.stated("area_mm2"))
        nominal_area = Words(f"{figure_text(area_mm2)} mm²") if area_mm2 else _BLANK
        return Described(
            self._role(wire.key),
            self._metal_name(wire.build_up, is_wire=not wire.wall_mm),
            [Detail(KIND, kind), Detail(AREA, nominal_area, area), sizes],
            is_exact=self.is_coaxial or not (stated.strands or stated.awg),
        )

    def _strands(self, stated: Conductor, wire: InnerConductor) -> Words:
        solid_mm = stated.stated("diameter_mm") if wire.strands == 1 else None
        if solid_mm and not sign_of(solid_mm):
            # To the decimals of the diameter that it stands beside.
            diameter = with_tolerance(solid_mm, *spread_mm(stated), least_decimals=1)
            return Words(f"1/{diameter.partition(' ')[0]}")
        bunches = stated.bunches
        count = f"{bunches}/{wire.strands // bunches}" if bunches else str(wire.strands)
        if size_mm := stated.stated("strand_diameter_mm") or solid_mm:
            return self._size_after(f"{count}/", size_mm)
        if stated.strand_awg:
            return Words(f"{count}/{stated.strand_awg} AWG")
        if wire.strands == 1:
            return Words("")
        if self.stated_only:
            return self.wording.label("sheet.strands", count.replace("/", "×"))
        rough = self.wording.label("sheet.about", significant(wire.strand_mm)).main
        return Words(f"{count}/{rough}")

    def _insulation(self, layer: InsulationLayer) -> Described:
        title, foaming = _title(layer.polymer), layer.stated.stated("foaming_percent")
        # Makers of wire say ビニル for an insulation too.
        name = polymer_name(title, self.wording, is_sheath=not self.is_coaxial)
        if is_foamed(layer):
            name = foamed_name(title, self.wording)
        is_shown = "foaming_percent" not in self.hidden
        detail = self._percent(FOAMING, "sheet.foaming", foaming if is_shown else None)
        colour = self._colour(layer.stated.colour)
        return Described("layer.insulation", name, [self._wall(layer.stated), detail, colour])

    def _shield(self, shield: ShieldLayer) -> Described:
        shields = self.construction.layers_of(ShieldLayer)
        index = shields.index(shield)
        kind, build_up = shield.shape.kind, shield.build_up
        material = self._metal_name(build_up, is_wire=kind in WIRE_KINDS)
        if kind == "foil":
            is_aluminium = build_up.core.code == "Al" and not build_up.coatings
            material = foil_name(
                _title(build_up.material),
                self.wording,
                is_aluminium=is_aluminium,
                is_coaxial=self.is_coaxial,
            )
        kind_words = self.wording.label(f"shield.{kind}")
        if kind in WIRE_KINDS and shield.stated.tin_filled:
            kind_words = self.wording.joined(
                [kind_words, self.wording.label("sheet.tin_filled")], "・"
            )
        sizes = self._weave(shield) if kind in WIRE_KINDS else [self._thickness(shield.stated)]
        bore_mm = shield.stated.stated("inner_diameter_mm")
        are_tubes = all(under.shape.kind == "tube" for under in shields[: index + 1])
        return Described(
            self._role(shield.key),
            material,
            [
                Detail(KIND, kind_words),
                *sizes,
                size_detail(BORE, "sheet.bore", bore_mm, self.wording),
            ],
            is_exact=self.is_coaxial and are_tubes,
        )

    def _weave(self, shield: ShieldLayer) -> Iterator[Detail]:
        stated = shield.stated
        counts = "×".join(str(count) for count in (stated.carriers, stated.ends) if count)
        size_mm = stated.stated("wire_diameter_mm")
        sizes = self._size_after(f"{counts}/", size_mm) if counts and size_mm else Words(counts)
        yield size_detail(WIRE, "sheet.wire", None if counts else size_mm, self.wording)
        yield self._sizes(sizes, self.wording.stated("sheet.pitch", stated.stated("pitch_mm")))
        label, phrase = COVERAGE, "sheet.coverage"
        if stated.kind == "braid":
            label, phrase = BRAID_COVERAGE, "sheet.braid_coverage"
        if stated.coverage_percent:
            yield self._percent(label, phrase, stated.stated("coverage_percent"))
        elif is_fully_stated(stated) and not self.stated_only:
            percent = significant(100 * shield.shape.coverage)
            marked = Words(f"{percent}%{CALCULATED_MARK}")
            yield Detail(label, marked, self.wording.label(phrase, percent))

    def _covering(self, layer: CoveringLayer) -> Described:
        kind, material = layer.stated.kind, layer.material
        if isinstance(material, Polymer):
            name = self._sheath_name(material)
        else:
            name = self._metal_name(material, is_wire=kind == "armour")
        if layer is self.construction.binder:
            return Described("layer.binder", name, [self._wall(layer.stated)])
        return Described(f"covering.{kind}", name, [self._thickness(layer.stated)])
