"""Touchstone .s2p files, through scikit-rf."""

import io
import warnings
from pathlib import Path
from typing import Any

from cablespec.decoding import read_text
from cablespec.model.problems import CablespecError
from cablespec.physics.line import Array, ComplexArray


def _scikit_rf() -> Any:
    try:
        import skrf
    except ImportError:
        raise CablespecError(
            "Touchstone files need scikit-rf, the extra `rf`; "
            'run `pip install ".[rf]"` in the cablespec folder, or `pip install scikit-rf`'
        ) from None
    return skrf


def read_touchstone(path: Path, encoding: str | None = None) -> tuple[Array, ComplexArray]:
    """Frequencies in Hz, and a 2×2 matrix for each."""
    skrf = _scikit_rf()
    # Handed over as text: given a path, scikit-rf first tries to unpickle the file.
    stream = io.StringIO(read_text(path, encoding))
    stream.name = "measurement.s2p"
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            parsed = skrf.io.Touchstone(stream)
            frequency, matrices = parsed.get_sparameter_arrays()
    # scikit-rf has no error class of its own for a malformed file.
    except Exception as error:
        raise CablespecError(
            f"{path}: not a readable two-port Touchstone file ({str(error).strip()}); "
            "save it again from the analyser as .s2p"
        ) from None
    if len(frequency) == 0 or matrices.shape[1:] != (2, 2):
        raise CablespecError(f"{path}: holds no two-port data; save all of S11 to S22 as .s2p")
    return frequency, matrices


def touchstone_bytes(
    frequency: Array, matrices: ComplexArray, reference: float, comment: str
) -> bytes:
    skrf = _scikit_rf()
    axis = skrf.Frequency.from_f(frequency, unit="Hz")
    network = skrf.Network(frequency=axis, s=matrices, z0=reference, name="cable")
    # Instruments expect ASCII.
    network.comments = " " + comment.encode("ascii", errors="backslashreplace").decode()
    text: str = network.write_touchstone(return_string=True, skrf_comment=False)
    return text.encode()
