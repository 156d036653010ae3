"""From an analyser's sweep of a sample to its attenuation, with every point accounted for."""

from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from cablespec.engineering.calibrate import left_out
from cablespec.engineering.lines import usual_ports_ohm
from cablespec.engineering.noise_floor import Mask, find_floor
from cablespec.model.construction import Construction
from cablespec.model.measured import Pair
from cablespec.physics import constants, scattering
from cablespec.physics.constants import DB_PER_NEPER, REFERENCE_TEMPERATURE_C
from cablespec.physics.kinds import medium_of
from cablespec.physics.line import Array, ComplexArray, Line
from cablespec.physics.models import valid_range_mhz
from cablespec.physics.scattering import Ports
from cablespec.physics.sweep import Sweep, unmeasured_matrices
from cablespec.support import ceilings
from cablespec.support.messages import Message, joined, msg
from cablespec.support.problems import CablespecError
from cablespec.support.text import plain, significant

# Under this much loss in the whole sample, an analyser shows mostly its own noise.
_LEAST_MEASURABLE_DB = 0.02
# The commonest ports are given up only where others leave under this share of the ripple.
_CLEARLY_LESS_RIPPLE = 0.7
_OPEN, _SHORT = 1, -1
# An echo this much weaker than any open or shorted end would give comes from a matched load.
_NO_ECHO_DB = 15.0
_LEAST_ECHO_OVER_STEP = 2.0
_STRONG_SPAN_DB = 20.0
# An echo has twice the loss of one pass. A trace within this factor of one pass, at this share of
# its points above any noise floor, is no echo.
_ONE_PASS_FACTOR = 2**0.5
_ONE_PASS_SHARE = 0.75
_ABOVE_ANY_FLOOR_DB = 40.0
# The share of a sample's delay that adapters and an assumed permittivity may explain.
_DELAY_SLACK = 0.1


class SampleLoss(NamedTuple):
    points: list[Pair]
    warnings: list[Message]


class _Sieve:
    """The points that are still in, by their place in the sweep, in rising frequency."""

    def __init__(self, sweep: Sweep) -> None:
        self._sweep = sweep
        self._kept = np.argsort(sweep.frequency_mhz, kind="stable")
        self.warnings: list[Message] = []

    @property
    def mhz(self) -> Array:
        return self._sweep.frequency_mhz[self._kept]

    @property
    def matrices(self) -> ComplexArray:
        return self._sweep.matrices[self._kept]

    def take_echo_as_transmission(self) -> None:
        matrices = unmeasured_matrices(len(self._sweep.matrices))
        matrices[:, 1, 0] = scattering.echo(self._sweep.matrices)
        self._sweep = replace(self._sweep, matrices=matrices)

    def keep(self, wanted: Mask, cause: Message, cure: Message) -> None:
        if not wanted.all():
            self.warnings.append(left_out(np.nan_to_num(self.mhz[~wanted]), cause))
        self._kept = self._kept[wanted]
        if len(np.unique(self.mhz)) < 2:
            reasons = joined(self.warnings, "; ", "。") or msg("there is only one frequency")
            cure = cure if self.warnings else msg("measure a sweep")
            raise CablespecError(
                msg("too few points to fit ({reasons}); {cure}", reasons=reasons, cure=cure)
            )


def sample_loss(construction: Construction, sweep: Sweep, length_m: float) -> SampleLoss:
    """From the transmission; where none was measured, from the echo of the far end."""
    sieve, cutoff_mhz = _Sieve(sweep), valid_range_mhz(construction)[1]
    check_unit = msg("check the unit of the frequencies")
    sieve.keep(sieve.mhz >= ceilings.LOWEST_MHZ, msg("no frequency above 0"), check_unit)
    past_cutoff = msg("above the cut-off of {cutoff_mhz} MHz", cutoff_mhz=significant(cutoff_mhz))
    sieve.keep(sieve.mhz <= cutoff_mhz, past_cutoff, check_unit)
    by_echo = bool(np.isnan(scattering.transmission(sieve.matrices)).all())
    signal = (scattering.echo if by_echo else scattering.transmission)(sieve.matrices)
    sieve.keep(
        ~np.isnan(signal), msg("not measured (zeros, or -200 dB and lower)"), msg("measure S21")
    )

    line = medium_of(construction).broadband_line(sieve.mhz * 1e6, REFERENCE_TEMPERATURE_C)
    # A Touchstone file's ports are certain, but a trace may be titled by the analyser's mode.
    if by_echo and not sweep.references_ohm:
        by_echo = _settle_echo(sieve, line.attenuation * DB_PER_NEPER * length_m, length_m)
    # An echo has run the length twice.
    path_m = length_m * (2 if by_echo else 1)
    terms_db = np.column_stack([line.conductor_loss, line.dielectric_loss]) * DB_PER_NEPER * path_m
    usual_ohm = usual_ports_ohm(construction)
    ports, loss_db = _smoothest_reading(sieve, sweep, line, length_m, terms_db, by_echo, usual_ohm)
    expected_db = terms_db.sum(axis=1)
    if by_echo and np.nanmin(loss_db, initial=np.inf) > 2 * expected_db.min() + _NO_ECHO_DB:
        raise CablespecError(
            msg(
                "shows no echo from the far end; measure one port with that end open or "
                "shorted, or measure S21, and check the length"
            )
        )
    is_sound = np.isfinite(loss_db)
    if by_echo and not sweep.has_phase:
        step = np.abs((line.impedance - ports[0]) / (line.impedance + ports[0]))
        is_sound &= 10 ** (-expected_db / 20) > _LEAST_ECHO_OVER_STEP * step
        cause = msg("with no phase, so weak an echo cannot be told from the mismatch at the port")
        sieve.keep(is_sound, cause, msg("check the length; save the phase too, or measure S21"))
    else:
        sieve.keep(is_sound, msg("no cable has such S-parameters"), msg("calibrate the analyser"))
    loss_db = _within_reach(sieve, terms_db[is_sound], loss_db[is_sound])
    if sweep.has_phase and not by_echo and _is_delay_off(construction, sieve, length_m):
        sieve.warnings.append(
            msg(
                "the file's delay does not fit {length_m} m of this cable; check the length, and "
                "the cable's velocity factor",
                length_m=plain(length_m),
            )
        )
    points = zip(_rounded(sieve.mhz, 10), _rounded(loss_db * 1000 / path_m, 6), strict=True)
    return SampleLoss(list(points), sieve.warnings)


def _is_delay_off(construction: Construction, sieve: _Sieve, length_m: float) -> bool:
    """A coarse sweep loses whole turns between its points, so may hide a slip but invents none."""
    line = medium_of(construction).broadband_line(sieve.mhz * 1e6, REFERENCE_TEMPERATURE_C)
    turn = line.phase * length_m
    # Squared, as the transmission's sign is open.
    left_over = (scattering.transmission(sieve.matrices) * np.exp(1j * turn)) ** 2
    unwrapped = np.unwrap(np.angle(left_over)) / 2
    return bool(abs(unwrapped[-1] - unwrapped[0]) > _DELAY_SLACK * (turn[-1] - turn[0]))


def _settle_echo(sieve: _Sieve, one_pass_db: Array, length_m: float) -> bool:
    """Whether a trace titled as a reflection is one. A warning says what it was taken as."""
    loss_db = -20 * np.log10(np.abs(scattering.echo(sieve.matrices)))
    ratios = (loss_db / one_pass_db)[one_pass_db < _ABOVE_ANY_FLOOR_DB]
    is_one_pass = (ratios > 1 / _ONE_PASS_FACTOR) & (ratios < _ONE_PASS_FACTOR)
    if is_one_pass.sum() <= _ONE_PASS_SHARE * len(ratios):
        sieve.warnings.append(
            msg(
                "the trace was taken as the echo from the open or shorted far end of {length_m} m",
                length_m=plain(length_m),
            )
        )
        return True
    sieve.take_echo_as_transmission()
    sieve.warnings.append(
        msg(
            "the trace is titled as a reflection, but has the loss of one pass along {length_m} m, "
            "so it was taken as a transmission (S21); if it is an echo, check the length",
            length_m=plain(length_m),
        )
    )
    return False


def _within_reach(sieve: _Sieve, terms_db: Array, loss_db: Array) -> Array:
    """The losses that are neither too large nor too small for the analyser."""
    if floor := find_floor(terms_db, loss_db):
        cause = msg(
            "too near the noise floor, at about -{level_db:.0f} dB", level_db=floor.level_db
        )
        sieve.keep(floor.is_clear, cause, msg("measure a shorter sample, or lower frequencies"))
        loss_db = loss_db[floor.is_clear]
    is_measurable = loss_db >= _LEAST_MEASURABLE_DB
    cause = msg(
        "too little loss, under {least_measurable_db} dB", least_measurable_db=_LEAST_MEASURABLE_DB
    )
    sieve.keep(is_measurable, cause, msg("measure a longer sample"))
    return loss_db[is_measurable]


def _rounded(values: Array, figures: int) -> list[float]:
    """The points are kept in the cable's file, where further digits would be clutter."""
    return [float(f"{value:.{figures}g}") for value in values]


def _smoothest_reading(
    sieve: _Sieve,
    sweep: Sweep,
    line: Line,
    length_m: float,
    terms_db: Array,
    by_echo: bool,
    usual_ohm: tuple[float, ...],
) -> tuple[Ports, Array]:
    """The ports, and the loss in dB. What a file leaves unsaid is taken for the least ripple."""
    is_matched = abs(line.ideal.impedance / usual_ohm[0] - 1) < constants.IMPEDANCE_CLASS_SHARE
    # Nobody takes rarer ports to a cable that suits the commonest.
    port_choices = [(ohm, ohm) for ohm in (usual_ohm[:1] if is_matched else usual_ohm)]
    if sweep.references_ohm:
        port_choices = [sweep.references_ohm]
    far_ends = (_OPEN, _SHORT) if by_echo and not sweep.has_phase else (_OPEN,)
    turn = None if sweep.has_phase else np.exp(-2j * line.phase * length_m)

    def loss_db(ports: Ports, far_end: int) -> Array:
        with np.errstate(all="ignore"):
            if by_echo:
                echo_turn = None if turn is None else far_end * turn
                nepers = scattering.echo_loss(sieve.matrices, ports, line.impedance, echo_turn)
            else:
                nepers = scattering.line_loss(sieve.matrices, ports, line.impedance, turn)
        return nepers * DB_PER_NEPER

    tried = [(ports, loss_db(ports, end)) for ports, end in product(port_choices, far_ends)]
    ports, best = tried[0]
    for other_ports, other in tried[1:]:
        share = 1 if other_ports == ports else _CLEARLY_LESS_RIPPLE
        if _ripple(terms_db, other) < share * _ripple(terms_db, best):
            ports, best = other_ports, other
    matters = not np.allclose(tried[0][1], tried[-1][1], equal_nan=True)
    if not sweep.references_ohm and matters and not is_matched:
        sieve.warnings.append(
            msg(
                "the file does not state the ports' impedance, which was taken as {ports} "
                "Ω; if that is wrong, save a Touchstone file",
                ports=plain(ports[0]),
            )
        )
    return ports, best


def _ripple(terms_db: Array, loss_db: Array) -> float:
    """The mean distance in dB from a smooth curve, among points that no floor has reached."""
    is_strong = np.isfinite(loss_db)
    if not is_strong.any():
        return np.inf
    is_strong &= loss_db < loss_db[is_strong].min() + _STRONG_SPAN_DB
    # Unlike the model's own, this curve is free, lest a cable that departs from that seem rippled.
    shapes = np.column_stack([terms_db, np.ones(len(terms_db))])[is_strong]
    weights = np.linalg.lstsq(shapes, loss_db[is_strong])[0]
    return float(np.abs(shapes @ weights - loss_db[is_strong]).mean())
