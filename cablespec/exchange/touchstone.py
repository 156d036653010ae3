"""Writing Touchstone .s2p files, through scikit-rf."""

from typing import Any

from cablespec.physics.line import Array, ComplexArray
from cablespec.support.messages import msg
from cablespec.support.problems import CablespecError


def _scikit_rf() -> Any:
    try:
        import skrf
    except ImportError:
        raise CablespecError(
            msg(
                "writing Touchstone files needs scikit-rf, the extra `rf`; run `pip "
                'install ".[rf]"` in the cablespec folder, or `pip install scikit-rf`'
            )
        ) from None
    return skrf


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
