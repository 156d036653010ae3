"""How far a cable's figures move when something under them changes."""

import math
from dataclasses import dataclass

from cablespec.engineering.results import Results, calculate
from cablespec.model.construction import Construction
from cablespec.model.spec import CABLE_KEYS
from cablespec.physics.choices import Model

_FREQUENCIES_MHZ = (10, 1000)


@dataclass(frozen=True)
class Move:
    figure: str
    before: float | None
    after: float | None
    percent: float | None


def _figures(results: Results) -> dict[str, float | None]:
    figures = {key: results.figure(key) for key in CABLE_KEYS}
    for key in ("attenuation_db_per_km", "average_power_w"):
        figures |= {f"{key}@{mhz}": results.figure(key, mhz) for mhz in _FREQUENCIES_MHZ}
    low, high = results.temperature_range_c or (None, None)
    return figures | {"temperature_c.min": low, "temperature_c.max": high}


def figure_moves(before: Construction, after: Construction, model: Model) -> list[Move]:
    old, new = (_figures(calculate(it, _FREQUENCIES_MHZ, model)) for it in (before, after))
    moves = []
    for key, was in old.items():
        now = new[key]
        if was is None or now is None:
            moves += [Move(key, was, now, None)] if was != now else []
        elif not math.isclose(was, now, rel_tol=1e-9):
            is_ratio = was and not key.startswith("temperature")
            moves.append(Move(key, was, now, 100 * (now / was - 1) if is_ratio else None))
    return moves
