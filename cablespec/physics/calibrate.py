"""Fit a cable's two loss factors to measured attenuation."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares

from cablespec.model.cable import Calibration
from cablespec.model.construction import Construction
from cablespec.model.problems import CablespecError
from cablespec.model.text import plain, significant
from cablespec.physics.line import Array
from cablespec.physics.models import Frequencies, attenuation_db_per_km, valid_range_mhz

# Measured over calculated: no real cable is outside this, but the usual wrong units are.
_PLAUSIBLE_RATIO = (0.5, 2.5)
_WRONG_UNITS = {
    "dB/m": 1000.0,
    "dB/100 ft": 32.8,
    "dB/100 m": 10.0,
    "dB/1000 ft": 3.28,
}
_FACTOR_BOUNDS = ((0.5, 0.01), (5.0, 50.0))
# A weak pull towards 1 settles what close-spaced points cannot tell apart.
_PULL = np.array([0.002, 0.001])
_POOR_FIT_PERCENT = 25
_DOUBTFUL_RESIDUAL_PERCENT = 10
_USUAL_CONDUCTOR_FACTORS = (0.75, 1.4)
# The dielectric's share of the loss must differ this much between points to be told apart.
_LEAST_DIELECTRIC_SPREAD = 0.025
_INSEPARABLE = (
    "these frequencies cannot tell the dielectric's loss apart, so its factor stays 1; "
    "measure higher ones too"
)


@dataclass(frozen=True)
class Residual:
    frequency_mhz: float
    measured_db_per_km: float
    uncalibrated_db_per_km: float
    calibrated_db_per_km: float
    residual_percent: float


@dataclass(frozen=True)
class Fit:
    calibration: Calibration
    residuals: list[Residual]
    warnings: list[str]


def _loss(construction: Construction, mhz: Array, conductor: float, dielectric: float) -> Array:
    calibration = Calibration(conductor_loss_factor=conductor, dielectric_loss_factor=dielectric)
    cable = construction.cable.model_copy(update={"calibration": calibration})
    return attenuation_db_per_km(construction._replace(cable=cable), mhz)


def _refuse_implausible(ratio: float) -> None:
    if _PLAUSIBLE_RATIO[0] <= ratio <= _PLAUSIBLE_RATIO[1]:
        return
    hint = "check the unit, the length and that frequencies are in MHz"
    for unit, factor in _WRONG_UNITS.items():
        if 0.6 < ratio * factor < 1.7:
            hint = f"they look like {unit}, or the length is wrong; attenuation must be in dB/km"
    raise CablespecError(
        f"the measurements are {significant(ratio)} times the calculated loss, "
        f"which is not plausible; {hint}"
    )


def fit_calibration(
    construction: Construction, frequencies_mhz: Frequencies, measured_db_per_km: Frequencies
) -> Fit:
    """Least squares on the relative error, starting from the uncalibrated model at 20 °C."""
    mhz, measured = np.asarray(frequencies_mhz, float), np.asarray(measured_db_per_km, float)
    if len(set(mhz)) < 2:
        raise CablespecError("two factors need measurements at two frequencies or more; add some")
    if not (np.isfinite(measured) & (measured > 0)).all():
        raise CablespecError("attenuation must be above 0; give loss as a positive number")
    highest = valid_range_mhz(construction)[1]
    if mhz.max() > highest:
        raise CablespecError(
            f"{plain(mhz.max())} MHz is above the cut-off of {significant(highest)} MHz; "
            "check that the unit is MHz, and leave out such points"
        )
    before = _loss(construction, mhz, 1, 1)
    _refuse_implausible(float(np.median(measured / before)))

    separable = np.ptp(_loss(construction, mhz, 1, 2) / before) >= _LEAST_DIELECTRIC_SPREAD

    def errors(factors: Array) -> Array:
        conductor, dielectric = factors.tolist()
        relative = (
            _loss(construction, mhz, conductor, dielectric if separable else 1) / measured - 1
        )
        return np.concatenate([relative / np.sqrt(len(mhz)), _PULL * (factors - 1)])

    solution = least_squares(errors, np.ones(2), bounds=_FACTOR_BOUNDS)
    conductor, dielectric = (round(factor, 4) for factor in solution.x.tolist())
    after = _loss(construction, mhz, conductor, dielectric)
    percent = 100 * (after / measured - 1)
    if np.abs(percent).mean() > _POOR_FIT_PERCENT:
        worst = int(np.abs(percent).argmax())
        raise CablespecError(
            f"no factors fit these measurements: {plain(mhz[worst])} MHz stays "
            f"{percent[worst]:+.0f} % off; check the figures and their unit"
        )
    calibration = Calibration(
        conductor_loss_factor=conductor,
        dielectric_loss_factor=dielectric,
        construction=construction.cable.construction_mark(),
    )
    rows = np.column_stack([mhz, measured, before, after, percent]).tolist()
    warnings = [] if separable else [_INSEPARABLE]
    if (largest := np.abs(percent).max()) > _DOUBTFUL_RESIDUAL_PERCENT:
        warnings.append(f"a point stays {largest:.0f} % off; check it for a typing mistake")
    if not _USUAL_CONDUCTOR_FACTORS[0] <= conductor <= _USUAL_CONDUCTOR_FACTORS[1]:
        warnings.append(
            f"a conductor factor of {conductor:.2f} is unusual; check the unit and length"
        )
    return Fit(calibration, [Residual(*row) for row in rows], warnings)
