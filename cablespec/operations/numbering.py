"""Document numbers that are never used twice, even after an old backup is put back.

The register forgets what was issued after a backup. The files in the output folder do not, nor
does a note of the last number that is kept beside the catalogue.
"""

import re
from contextlib import suppress
from pathlib import Path

from cablespec.support.files import safe_stem, write_whole
from cablespec.support.problems import CablespecError

DIGITS = 5


def last_in_folder(folder: Path, prefix: str) -> int:
    """The highest serial among the files whose document number starts with `prefix`."""
    pattern = re.compile(rf"{re.escape(safe_stem(prefix + '0')[:-1])}(\d{{{DIGITS},9}})_.*", re.I)
    matches = (pattern.fullmatch(path.name) for path in folder.glob("*.pdf"))
    return max((int(match[1]) for match in matches if match), default=0)


class LastNumber:
    """The note beside a catalogue. It is a safeguard, so trouble with it stops no issue."""

    def __init__(self, catalogue: Path, identity: str) -> None:
        self._path, self._identity = Path(f"{catalogue}-issued"), identity

    def read(self) -> int:
        with suppress(OSError, ValueError):
            identity, serial = self._path.read_text(encoding="ascii").split()
            if identity == self._identity:
                return int(serial)
        return 0

    def write(self, serial: int) -> None:
        with suppress(CablespecError):
            write_whole(self._path, f"{self._identity} {serial}\n".encode())
