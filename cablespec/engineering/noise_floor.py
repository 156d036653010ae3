"""Telling a cable's loss from the analyser's noise, which a long sample sinks into."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cablespec.physics.line import Array

Mask = NDArray[np.bool_]

# No analyser's floor is this high, nor a cable's own echo.
_LEAST_FLOOR_DB = 25.0
# A signal that stays this far above the scatter at the top of the sweep never met a floor.
_CLEAR_DB = 15.0
# Kept points stand this far above the floor; the later margins serve where too few would.
_MARGINS_DB = (30.0, 25.0, 20.0, 15.0, 10.0)
_ENOUGH_POINTS = 5
# Factors that differ by 1 weigh as much as this error, which steadies a fit to a few points.
_PULL_DB = 0.1
_ROUNDS = 8
_ROUGH_DB = 1.0
_LEVEL_SHARE = 0.6


class Floor(NamedTuple):
    level_db: float
    is_clear: Mask


def _amplitude(loss_db: Array) -> Array:
    return 10 ** (-np.clip(loss_db, 0, 1000) / 20)


def smooth_loss(terms_db: Array, loss_db: Array, trusted: Mask) -> Array:
    """The sum of the model's two terms, each scaled, that lies closest to the trusted points."""
    equations = np.vstack([terms_db[trusted], [_PULL_DB, -_PULL_DB]])
    factors = np.linalg.lstsq(equations, np.append(loss_db[trusted], 0))[0]
    return np.asarray(terms_db @ np.maximum(factors, 0))


def _looks_like_noise(loss_db: Array, expected_db: Array) -> bool:
    """A floor is rough or level, while a cable that departs from the model still rises smoothly."""
    is_rough = np.abs(np.diff(loss_db - expected_db)).max() > _ROUGH_DB
    is_level = loss_db[-1] - loss_db[0] < _LEVEL_SHARE * (expected_db[-1] - expected_db[0])
    return bool(is_rough or is_level)


def find_floor(terms_db: Array, loss_db: Array) -> Floor | None:
    """`terms_db` has the model's conductor and dielectric loss, in rows of rising frequency.

    A curve through the strong points says how weak the last ones should be, and what they differ
    by is the noise. Points are judged by the curve, since a noisy one may look strong by chance.
    """
    count = len(loss_db)
    top = slice(-max(3, count // 10), None)
    trusted = np.maximum.accumulate(loss_db) < np.median(loss_db[top]) - _CLEAR_DB
    for _ in range(_ROUNDS):
        trusted[0] = True
        expected_db = smooth_loss(terms_db, loss_db, trusted)
        excess = _amplitude(loss_db[top]) - _amplitude(expected_db[top])
        # The median alone misses a floor that few points have met. A notch is no excess.
        rms_excess = np.sqrt(np.mean(np.maximum(excess, 0) ** 2))
        noise = max(np.median(np.abs(excess)), rms_excess, 1e-50)
        level_db = float(-20 * np.log10(noise))
        trusted = expected_db < level_db - _CLEAR_DB
    if trusted.all() or min(level_db, expected_db[-1]) < _LEAST_FLOOR_DB:
        return None
    if not _looks_like_noise(loss_db[top], expected_db[top]):
        return None
    # Every weak point now has a say, for a steadier level than the last few give.
    scatter = (_amplitude(loss_db) - _amplitude(expected_db))[~trusted]
    level_db = min(level_db, float(-10 * np.log10(np.mean(scatter**2) + 1e-100)))
    for margin_db in _MARGINS_DB:
        is_clear = expected_db < level_db - margin_db
        if is_clear.sum() >= _ENOUGH_POINTS and margin_db <= level_db / 2:
            break
    return Floor(level_db, is_clear)
