"""S-parameters of a length of line, and its attenuation back from them."""

import numpy as np

from cablespec.physics.line import Array, ComplexArray, Line


def s_parameters(line: Line, length: float, reference: float) -> ComplexArray:
    """One 2×2 matrix per frequency, for `length` m between ports of `reference` Ω."""
    reflection = (line.impedance - reference) / (line.impedance + reference)
    passage = np.exp(-(line.attenuation + 1j * line.phase) * length)
    echoes = 1 - (reflection * passage) ** 2
    s11 = reflection * (1 - passage**2) / echoes
    s21 = passage * (1 - reflection**2) / echoes
    return np.moveaxis(np.array([[s11, s21], [s21, s11]]), -1, 0)


def line_loss(matrices: ComplexArray) -> Array:
    """Np of the line itself, free of mismatch: cosh γl = (1 − S11 S22 + S12 S21) / (2 S21).

    So a 75 Ω cable measured on a 50 Ω analyser gives its true loss.
    """
    s11, s12, s21, s22 = matrices.reshape(-1, 4).T
    # An analyser that measures one direction only leaves the other as zeros.
    if not s12.any():
        s12, s22 = s21, s11
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.asarray(np.arccosh((1 - s11 * s22 + s12 * s21) / (2 * s21)).real)
