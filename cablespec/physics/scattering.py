"""S-parameters of a length of line, and its attenuation back from them."""

import numpy as np

from cablespec.physics.line import Array, ComplexArray, Line

# The reference impedance of each port, in Ω.
Ports = tuple[float, float]


def s_parameters(line: Line, length: float, reference: float) -> ComplexArray:
    """One 2×2 matrix per frequency, for `length` m between ports of `reference` Ω."""
    reflection = (line.impedance - reference) / (line.impedance + reference)
    passage = np.exp(-(line.attenuation + 1j * line.phase) * length)
    echoes = 1 - (reflection * passage) ** 2
    s11 = reflection * (1 - passage**2) / echoes
    s21 = passage * (1 - reflection**2) / echoes
    return np.moveaxis(np.array([[s11, s21], [s21, s11]]), -1, 0)


def transmission(matrices: ComplexArray) -> ComplexArray:
    """S21 or S12, whichever was measured; their mean in dB where both were. Its sign is open."""
    forward, reverse = matrices[:, 1, 0], matrices[:, 0, 1]
    one_way = np.where(np.isnan(forward), reverse, forward)
    # NaN stands for what was not measured, and on Windows its root warns.
    with np.errstate(invalid="ignore"):
        both_ways = np.sqrt(forward * reverse)
    return np.where(np.isnan(both_ways), one_way, both_ways)


def echo(matrices: ComplexArray) -> ComplexArray:
    """S11, or S22 where only that was measured."""
    return np.where(np.isnan(matrices[:, 0, 0]), matrices[:, 1, 1], matrices[:, 0, 0])


def line_loss(
    matrices: ComplexArray, ports: Ports, impedance: ComplexArray, turn: ComplexArray | None
) -> Array:
    """Np of the line itself, free of mismatch, so that 50 Ω ports can measure a 75 Ω cable.

    Where no reflection was measured, the line's calculated `impedance` stands in for it.
    Where no phase was, so does `turn`, the calculated e^(−2jβl).
    """
    through = transmission(matrices)
    calculated = _loss_by_impedance(through, ports, impedance, turn)
    if turn is not None:
        return calculated
    measured = _loss_by_reflections(matrices[:, 0, 0], matrices[:, 1, 1], through, ports)
    # cosh cannot tell a gain from a loss.
    return np.where(np.isnan(measured) | (np.abs(through) > 1), calculated, measured)


def _loss_by_reflections(
    s11: ComplexArray, s22: ComplexArray, through: ComplexArray, ports: Ports
) -> Array:
    """cosh γl = (A + D) / 2, of the chain matrix."""
    ratio, round_trip = ports[0] / ports[1], through**2
    s22 = np.where(np.isnan(s22), _far_reflection(s11, round_trip, ratio), s22)
    s11 = np.where(np.isnan(s11), _far_reflection(s22, round_trip, 1 / ratio), s11)
    a = ((1 + s11) * (1 - s22) + round_trip) / (2 * through) * ratio**0.5
    d = ((1 - s11) * (1 + s22) + round_trip) / (2 * through) / ratio**0.5
    return np.asarray(np.arccosh((a + d) / 2).real)


def _far_reflection(near: ComplexArray, round_trip: ComplexArray, ratio: float) -> ComplexArray:
    """From A = D, as a cable is alike from both ends; `ratio` is the near port's Ω over the far."""
    up, down = ratio * (1 + near), 1 - near
    return (up - down + (ratio - 1) * round_trip) / (up + down)


def _loss_by_impedance(
    through: ComplexArray, ports: Ports, impedance: ComplexArray, turn: ComplexArray | None
) -> Array:
    """S21 = K P / (1 − Γ1 Γ2 P²), solved for P = e^(−γl)."""
    first, second = ports
    sums = (impedance + first) * (impedance + second)
    coupling = 4 * impedance * (first * second) ** 0.5 / sums
    reflections = (impedance - first) * (impedance - second) / sums
    if turn is None:
        root = np.sqrt(1 + 4 * reflections * (through / coupling) ** 2)
        return np.asarray(-np.log(np.abs(2 * through / (coupling * (1 + root)))))
    passage = direct = np.abs(through / coupling)
    for _ in range(12):
        passage = direct * np.abs(1 - reflections * passage**2 * turn)
    return np.asarray(-np.log(passage))


def echo_loss(
    matrices: ComplexArray, ports: Ports, impedance: ComplexArray, turn: ComplexArray | None
) -> Array:
    """Np there and back, with the far end open or shorted: S11 = (Γ ± P²) / (1 ± Γ P²).

    Where no phase was measured, `turn` is the calculated ±e^(−2jβl).
    """
    reference = np.where(np.isnan(matrices[:, 0, 0]), ports[1], ports[0])
    step, measured = (impedance - reference) / (impedance + reference), echo(matrices)
    if turn is None:
        return np.asarray(-np.log(np.abs((measured - step) / (1 - step * measured))))
    # |S11|² |1 + Γ x turn|² = |Γ + x turn|² is a quadratic in x = |P²|.
    power, step_power = np.abs(measured) ** 2, np.abs(step) ** 2
    square = 1 - power * step_power
    half_linear = (step.conj() * turn).real - power * (step * turn).real
    root = np.sqrt(half_linear**2 - square * (step_power - power))
    return np.asarray(-np.log((root - half_linear) / square))
