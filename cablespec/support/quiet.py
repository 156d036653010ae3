"""Silencing a library's warnings, from any number of threads."""

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

# Python's warning filters belong to the process. Two threads that each saved and restored them
# would leave them changed for good, so threads take turns.
_TURN = threading.RLock()


@contextmanager
def quietly() -> Iterator[None]:
    with _TURN, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        yield
