"""Looking at cables, with the warnings that go with each answer. Nothing is changed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from cablespec.model.building import construct
from cablespec.model.cable import Cable
from cablespec.model.construction import Construction
from cablespec.model.materials import Materials
from cablespec.model.snapshot import Snapshot
from cablespec.physics.choices import Model, Unknown
from cablespec.physics.refit import refitted_calibration, standing
from cablespec.support.messages import Message, about, msg
from cablespec.support.progress import Progress, no_progress
from cablespec.support.text import plain

if TYPE_CHECKING:
    from cablespec.engineering.check import Finding


@dataclass(frozen=True)
class CheckReport:
    cables: int
    findings: list["Finding"]
    warnings: list[Message]

    @property
    def misses(self) -> int:
        return sum(it.verdict == "miss" for it in self.findings)


def calibration_warnings(construction: Construction) -> list[Message]:
    warning = standing(construction).warning
    return [about(construction.cable.part_number, warning)] if warning else []


def current_cable(snapshot: Snapshot, part_number: str) -> tuple[Cable, list[Message]]:
    """The cable with the loss factors that its figures use today."""
    cable = snapshot.cable(part_number)
    if cable.calibration is None:
        return cable, []
    construction = construct(cable, snapshot.materials)
    refitted = cable.model_copy(update={"calibration": refitted_calibration(construction)})
    return refitted, calibration_warnings(construction)


def check_cables(
    snapshot: Snapshot,
    part_numbers: Sequence[str] = (),
    *,
    model: Model = Model.BROADBAND,
    worst_case: bool = False,
    progress: Progress = no_progress,
) -> CheckReport:
    """The named cables, or all of them, against their limits."""
    constructions = [snapshot.construction(cable) for cable in snapshot.select(part_numbers)]
    return _checked(constructions, model, progress, worst_case=worst_case)


def design_cable(
    cable: Cable,
    materials: Materials,
    impedance_ohm: float,
    unknown: Unknown,
    model: Model,
    **rounding: int,
) -> tuple[Cable, list[Message]]:
    """The cable solved for an impedance, and the limits that it then misses."""
    from cablespec.engineering.design import design

    solved = design(cable, materials, impedance_ohm, unknown, model, **rounding)
    warnings = _checked([construct(solved, materials)], model, no_progress).warnings
    if not rounding:
        warnings.append(
            msg(
                "the new size is exact for {ohm} Ω at high frequency, and is printed as it stands; "
                "round it to one that you can make before you import it",
                ohm=plain(impedance_ohm),
            )
        )
    return solved, warnings


def _checked(
    constructions: list[Construction], model: Model, progress: Progress, *, worst_case: bool = False
) -> CheckReport:
    # NumPy and SciPy load only when something is calculated.
    from cablespec.engineering.check import check
    from cablespec.engineering.doubts import doubts_of

    findings, warnings = [], []
    for done, construction in enumerate(constructions, 1):
        own = check(construction, model=model, worst_case=worst_case)
        findings += own
        warnings += [about(it.part_number, it.message) for it in own if it.deserves_warning]
        name = construction.cable.part_number
        warnings += [about(name, doubt.message) for doubt in doubts_of(construction)]
        warnings += calibration_warnings(construction)
        progress(done, len(constructions), name)
    return CheckReport(len(constructions), findings, warnings)
