"""The loss curve on a logarithmic grid, and its fit a√f + b·f."""

import math
from typing import NamedTuple

import numpy as np

from cablespec.physics.line import Array

_NEGLIGIBLE = 0.001


class LossFit(NamedTuple):
    """dB/km = a √f + b f, with f in MHz; `worst_error` is a ratio."""

    a: float
    b: float
    worst_error: float


def log_grid(lowest: float, highest: float, per_decade: int) -> Array:
    count = max(2, math.ceil(per_decade * math.log10(highest / lowest)) + 1)
    return np.geomspace(lowest, highest, count)


def fit_loss(frequencies_mhz: Array, db_per_km: Array) -> LossFit:
    """Least squares on the relative error, with b dropped where it is negative or negligible."""
    terms = np.column_stack([np.sqrt(frequencies_mhz), frequencies_mhz]) / db_per_km[:, None]
    a, b = np.linalg.lstsq(terms, np.ones(len(terms)))[0]
    if b * terms[:, 1].max() < _NEGLIGIBLE:
        a, b = terms[:, 0].sum() / (terms[:, 0] ** 2).sum(), 0.0
    # Rounded as printed, so that the stated error is that of the printed formula.
    a, b = float(f"{a:.3g}"), float(f"{b:.3g}")
    return LossFit(a, b, float(np.abs(terms @ (a, b) - 1).max()))
