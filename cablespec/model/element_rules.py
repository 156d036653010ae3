"""Whether the elements of a cable are whole, and whether they fit in it."""

from collections.abc import Iterator
from dataclasses import replace

from cablespec.model import voids
from cablespec.model.cable import Cable
from cablespec.model.construction import Construction
from cablespec.model.elements import UNTWISTED, Element
from cablespec.model.geometry import ROUNDING, Bore
from cablespec.model.materials import Materials
from cablespec.support import ceilings
from cablespec.support.messages import Message, about, field_of, msg, pattern
from cablespec.support.problems import CablespecError, FieldPath, Problem
from cablespec.support.text import fold, plain

# In diameters of what is twisted. No machine twists tighter.
_SHORTEST_LAY = 2


def element_problems(element: Element, cable_key: str, materials: Materials) -> Iterator[Problem]:
    """With paths from the element. Its layers are checked as a cable's are."""
    if element.part:
        yield from _part_problems(element, element.part, cable_key, materials)
    else:
        for key in ("conductor", "insulation"):
            if not getattr(element, key):
                message = msg("is missing; add it, or name a cable of the catalogue as the part")
                yield Problem((key,), message, is_of_absence=True)
        if element.without_jacket:
            yield Problem(("without_jacket",), msg("is set, but no part is named; delete it"))
    if element.lay_mm and element.form in UNTWISTED:
        message = msg("is set on cores that are not twisted; delete it, or change the form")
        yield Problem(("lay_mm",), message)
    for index, layer in enumerate(element.insulation):
        if layer.colour:
            message = msg(
                "is only for a wire; give the cores' colours in the element's {colours}",
                colours=field_of("colours"),
            )
            yield Problem(("insulation", index, "colour"), message)
    yield from _colour_problems(element)


def _colour_problems(element: Element) -> Iterator[Problem]:
    colours = element.core_colours()
    named = sum(map(len, colours))
    if too_many := next((names for names in colours if len(names) > element.cores), None):
        message = msg(
            '"{colours}" names {named} colours for {cores} cores; give one for each, or change '
            "the form",
            colours="/".join(too_many),
            named=len(too_many),
            cores=element.cores,
        )
        yield Problem(("colours",), message)
    elif element.colours and named < element.count * element.cores:
        message = msg(
            "names {named} of {cores} cores; give each its colour, as in 黒, 白 or for a pair "
            "青/白, or give none",
            named=named,
            cores=element.count * element.cores,
        )
        yield Problem(("colours",), message)


def _part_problems(
    element: Element, name: str, cable_key: str, materials: Materials
) -> Iterator[Problem]:
    if fold(name) == cable_key:
        yield Problem(("part",), msg("leads back to this cable itself; name another"))
        return
    try:
        part = materials.part(name)
    except CablespecError as error:
        yield Problem(("part",), error.message)
        return
    if fault := _unfit_as_part(part, cable_key):
        yield Problem(("part",), fault)
        return
    if part.kind == "coaxial" and element.form != "single":
        message = msg("must be single, since {part} is coaxial", part=part.part_number)
        yield Problem(("form",), message)
    for key in given_by(part, without_jacket=bool(element.without_jacket)):
        if getattr(element, key):
            message = msg("comes from {part}; delete it, or the part", part=part.part_number)
            yield Problem((key,), message)


def given_by(part: Cable, *, without_jacket: bool) -> list[str]:
    """The layers that an element takes from that part, so may not state."""
    given = ["conductor", "insulation"]
    if part.kind == "coaxial":
        given += ["shield", "drain"]
        given += ["covering", "jacket"] if part.jacket and not without_jacket else []
    return given


def _unfit_as_part(part: Cable, cable_key: str) -> Message | None:
    name = part.part_number
    if cable_key in part.part_keys:
        return msg("{part} is made of this cable, so leads back to it; name another", part=name)
    if part.kind == "multicore":
        return msg("{part} is itself laid up; name a coaxial cable or a wire", part=name)
    if part.kind == "other" or part.messenger:
        return msg(
            "{part} has no round section of known sizes; name a coaxial cable or a wire", part=name
        )
    return None


def count_problems(cable: Cable) -> Iterator[Problem]:
    conductors = sum(element.count * element.cores for element in cable.element)
    if conductors > ceilings.CONDUCTORS:
        message = msg(
            "makes {conductors} conductors in all; keep to at most {most}",
            conductors=conductors,
            most=ceilings.CONDUCTORS,
        )
        yield Problem(("element", len(cable.element) - 1, "count"), message)


def bore_problems(built: Construction) -> Iterator[Problem]:
    """Of a cable or of an element's body: a stated size may squeeze its cores a little."""
    bore, assembly = voids.bore_of(built), built.cable.assembly
    if bore is None:
        return
    bores = [bore]
    if assembly and assembly.diameter_mm:
        bores.append(Bore(assembly.diameter_mm, ("assembly", "diameter_mm")))
    least_mm = round(voids.least_bore_mm(built), 9)
    tight = [one for one in dict.fromkeys(bores) if one.diameter_mm < least_mm]
    for bore_mm, path in tight:
        message = msg(
            "leaves {bore_mm:.3g} mm for cores that need {needed_mm:.3g} mm; make it larger, or "
            "correct the {element}",
            bore_mm=round(bore_mm, 2),
            needed_mm=built.needed_mm,
            element=field_of("element"),
        )
        yield Problem(path, message)
    if not tight and bores[-1].diameter_mm > ROUNDING * bore.diameter_mm:
        message = msg(
            "{bore_mm} mm is less than the laid-up diameter of {laid_mm} mm; correct one, or "
            "leave one out",
            bore_mm=plain(bore.diameter_mm),
            laid_mm=plain(bores[-1].diameter_mm),
        )
        yield Problem(bore.path, message)


def lay_problems(lay_mm: float | None, diameter_mm: float, path: FieldPath) -> Iterator[Problem]:
    if lay_mm and lay_mm < _SHORTEST_LAY * diameter_mm:
        message = msg(
            "{lay_mm} mm is too short a lay for cores {diameter_mm:.3g} mm across; give the "
            "length of one turn in mm",
            lay_mm=plain(lay_mm),
            diameter_mm=diameter_mm,
        )
        yield Problem(path, message)


def placed_at_part(problem: Problem, element: Element, part: Cable) -> Problem:
    """A problem of the layers that `as_cable` gives: where the element has it, or at its part."""
    role, *rest = problem.path
    inherited = len(part.covering) if part.kind == "coaxial" else 0
    if role == "covering" and int(rest[0]) >= inherited:
        return replace(problem, path=(role, int(rest[0]) - inherited, *rest[1:]))
    if role != "covering" and getattr(element, str(role)):
        return problem
    if role == "insulation" and int(rest[0]) == len(part.insulation):
        role, rest = "jacket", rest[1:]
    key = ".".join(str(step + 1 if isinstance(step, int) else step) for step in (role, *rest))
    place = pattern("{} {}", part.part_number, field_of(key, part.kind))
    return Problem(("part",), about(place, problem.message))
