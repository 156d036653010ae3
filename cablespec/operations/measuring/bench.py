"""Between a cable and the test bench: calibration in, Touchstone out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

import numpy as np

from cablespec.engineering.calibrate import Fit, fit_calibration, fit_to_spec
from cablespec.engineering.check import check
from cablespec.engineering.lines import is_coaxial, require_line, usual_ports_ohm
from cablespec.engineering.sample_loss import sample_loss
from cablespec.exchange.analyser.touchstone_writing import touchstone_bytes
from cablespec.exchange.measurements import read_measurements, stated_length_m
from cablespec.model.actions import Action
from cablespec.model.construction import Construction
from cablespec.model.measured import Pair
from cablespec.physics.choices import Model, model_name
from cablespec.physics.constants import REFERENCE_TEMPERATURE_C
from cablespec.physics.kinds import medium_of
from cablespec.physics.models import line_at, valid_range_mhz
from cablespec.physics.scattering import s_parameters
from cablespec.physics.sweep import Sweep
from cablespec.store.catalogue import Catalogue
from cablespec.support.decoding import Given, InputFile, Upload, input_file
from cablespec.support.files import require_suffix
from cablespec.support.messages import Message, about, msg, pattern
from cablespec.support.problems import CablespecError
from cablespec.support.sealing import BLANK_SEAL, write_sealed
from cablespec.support.text import plain, significant

_DEFAULT_SWEEP = (1.0, 3000.0, 601)


@dataclass(frozen=True)
class Calibrated:
    part_number: str
    fit: Fit
    warnings: list[Message]


def calibrate_cable(
    catalogue: Catalogue,
    part_number: str,
    measurements: Given,
    *,
    length_m: float | None = None,
    dry_run: bool = False,
    encoding: str | None = None,
) -> Calibrated:
    """Fit the loss factors to measurements, and store both.

    The file is a table of attenuation, or an analyser's sweep of a sample `length_m` long.
    """
    path = input_file(measurements)
    warnings: list[Message] = []
    measured = read_measurements(path, encoding, warnings, has_length=length_m is not None)
    if length_m and isinstance(measured, Sweep):
        warnings += _other_length(path, encoding, length_m)
    if isinstance(measured, Sweep):
        if not (length_m and 0 < length_m < np.inf):
            raise CablespecError(
                msg("{path}: give the length that was measured, as in --length 10m", path=path)
            )
    elif length_m is not None:
        raise CablespecError(
            msg("{path}: this table is per length already; leave --length out", path=path)
        )
    with catalogue.change(
        Action("calibrate", {"name": part_number}), dry_run=dry_run
    ) as transaction:
        construction = transaction.snapshot([part_number]).construction(part_number)
        cable = construction.cable
        fit, notes = _fit_measured(construction, path, measured, length_m)
        transaction.replace(cable, cable.model_copy(update={"calibration": fit.calibration}))
    return Calibrated(cable.part_number, fit, [*warnings, *notes, *fit.warnings])


def calibrate_to_spec(
    catalogue: Catalogue, part_number: str, *, dry_run: bool = False
) -> Calibrated:
    """Fit the loss factors to the cable's own nominal attenuation, and store them."""
    action = Action("calibrate", {"name": part_number})
    with catalogue.change(action, dry_run=dry_run) as transaction:
        construction = transaction.snapshot([part_number]).construction(part_number)
        cable = construction.cable
        require_line(construction)
        try:
            fit = fit_to_spec(construction)
        except CablespecError as error:
            raise CablespecError(about(cable.part_number, error.message)) from None
        transaction.replace(cable, cable.model_copy(update={"calibration": fit.calibration}))
    # A fit would hide a wrong construction, which the other limits can still show.
    warnings = [finding.message for finding in check(construction) if finding.likely_input]
    if cable.calibration and not cable.calibration.basis:
        warnings.append(
            msg("this replaces its earlier calibration; `cablespec undo` brings that back")
        )
    return Calibrated(cable.part_number, fit, [*warnings, *fit.warnings])


def fit_upload(construction: Construction, upload: Upload, length_m: float | None) -> Calibrated:
    """Fit a cable that may not be stored yet. Only an analyser's sweep takes the length."""
    warnings: list[Message] = []
    measured = read_measurements(upload, None, warnings, has_length=bool(length_m))
    if isinstance(measured, Sweep) and not length_m:
        raise CablespecError(
            msg("{path}: give the length of the sample that was measured", path=upload)
        )
    if length_m and isinstance(measured, Sweep):
        warnings += _other_length(upload, None, length_m)
    fit, notes = _fit_measured(construction, upload, measured, length_m)
    return Calibrated(construction.cable.part_number, fit, [*warnings, *notes, *fit.warnings])


def _other_length(path: InputFile, encoding: str | None, length_m: float) -> list[Message]:
    stated_m = stated_length_m(path, encoding)
    if stated_m is None or np.isclose(stated_m, length_m):
        return []
    return [
        msg(
            "{path} says that the sample was {stated:g} m long, but {given:g} m was used; "
            "if the file is right, calibrate again",
            path=path,
            stated=stated_m,
            given=length_m,
        )
    ]


def _fit_measured(
    construction: Construction,
    path: InputFile,
    measured: Sweep | list[Pair],
    length_m: float | None,
) -> tuple[Fit, list[Message]]:
    require_line(construction)
    notes: list[Message] = []
    assumed_unit = measured.assumed_unit if isinstance(measured, Sweep) else ""
    try:
        if isinstance(measured, Sweep):
            assert length_m
            measured, notes = sample_loss(construction, measured, length_m)
        else:
            length_m = None
        fit = _fit_within_bounds(construction, measured, length_m)
        return fit, [about(path, note) for note in notes]
    except CablespecError as error:
        name = construction.cable.part_number
        reason = error.message
        if assumed_unit:
            reason = msg(
                "the frequencies have no unit, and were taken as {unit}; if that is wrong, add a "
                'first line such as "Frequency (GHz),S21 (dB)". If it is right: {reason}',
                unit=assumed_unit,
                reason=reason,
            )
        raise CablespecError(pattern("{} ({}): {}", path, name, reason)) from None


def _fit_within_bounds(
    construction: Construction, points: list[Pair], length_m: float | None
) -> Fit:
    mhz, db_per_km = [mhz for mhz, _ in points], [loss for _, loss in points]
    fit = fit_calibration(construction, mhz, db_per_km, length_m)
    if fault := fit.on_bound:
        raise CablespecError(
            msg(
                "{fault}; check the figures, the length and the cable's construction, and "
                "measure from low frequencies to high",
                fault=fault,
            )
        )
    return fit


def write_touchstone(
    construction: Construction,
    out: str | PathLike[str],
    length_m: float,
    frequencies_mhz: Sequence[float] | None = None,
    *,
    reference_ohm: float | None = None,
    model: Model = Model.BROADBAND,
    temperature_c: float = REFERENCE_TEMPERATURE_C,
    on_warnings: Callable[[list[Message]], None] = lambda warnings: None,
) -> list[float]:
    """Write the S-parameters of a length of cable. Returns the frequencies written.

    Those of a pair or a quad are differential, and by default for 100 Ω ports, not 50 Ω.
    A measurement of that name is kept as a backup, and `on_warnings` is told.
    """
    path, name = Path(out), construction.cable.part_number
    require_line(construction)
    require_suffix(path, ".s2p")
    if reference_ohm is None:
        reference_ohm = usual_ports_ohm(construction)[0]
    if not (0 < reference_ohm < np.inf and 0 < length_m < np.inf):
        raise CablespecError(msg("the length and the reference impedance must be numbers above 0"))
    lowest, highest = valid_range_mhz(construction, model)
    start, stop, count = _DEFAULT_SWEEP
    is_differential = not is_coaxial(construction)
    if is_differential:
        rows_mhz = medium_of(construction).usual_frequencies_mhz()
        start, stop = rows_mhz[0], rows_mhz[-1]
    usual = np.linspace(max(start, lowest), min(stop, highest), count).tolist()
    mhz = sorted(set(frequencies_mhz or usual))
    if is_differential and model == Model.HANDBOOK and mhz[0] < lowest:
        raise CablespecError(
            msg(
                "{name}: the handbook model holds from {lowest} MHz; keep the frequencies above "
                "that, or use the broadband model",
                name=name,
                lowest=significant(lowest),
            )
        )
    if not is_differential and not lowest <= mhz[0] <= mhz[-1] <= highest:
        raise CablespecError(
            msg(
                "{name}: the {model} model holds from {lowest} MHz to the cut-off at "
                "{highest} MHz; keep the frequencies within that",
                name=name,
                model=model_name(model),
                lowest=significant(lowest),
                highest=significant(highest),
            )
        )
    line = line_at(construction, mhz, model, temperature_c)
    comment = f"{name}, {plain(length_m)} m, {model} model, {plain(temperature_c)} degC"
    if is_differential:
        comment += f", differential mode (Sdd), {plain(reference_ohm)} ohm across the pair"
    matrices = s_parameters(line, length_m, reference_ohm)
    content = touchstone_bytes(line.frequency, matrices, reference_ohm, f"{comment}; {BLANK_SEAL}")
    on_warnings(write_sealed(path, content))
    return mhz
