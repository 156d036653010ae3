"""The record, kept in the output folder, of each file that a build wrote and what it rests on.

One JSON object a line. A line is added before its file is put in place, so a build that is
killed never loses track of a file; the last line for a name is the one that counts.
"""

import hashlib
import json
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from cablespec.model.fields import Data
from cablespec.support.files import file_error, move_aside, write_whole
from cablespec.support.messages import Message

MANIFEST_NAME = ".cablespec-build"


@dataclass(frozen=True)
class BuiltFile:
    """`depends` holds a digest of each thing that the file rests on.

    `catalogue` is the identity of the one that it came from; 0.1.0 left none.
    """

    file: str
    part_number: str
    sha256: str
    depends: dict[str, str]
    warnings: list[Message] = field(default_factory=list)
    index_row: Data = field(default_factory=dict)
    of_starter: bool = False
    catalogue: str = ""

    def rests_on(self, depends: dict[str, str]) -> bool:
        return depends.items() <= self.depends.items()

    def line(self) -> bytes:
        stored = vars(self) | {"warnings": [it.to_data() for it in self.warnings]}
        # Led by a line break, so that a line cut short by a full disk spoils only itself.
        return b"\n" + json.dumps(stored, ensure_ascii=False).encode()

    @classmethod
    def of_line(cls, line: bytes) -> "BuiltFile":
        stored = dict(json.loads(line))
        # 0.1.0 kept its warnings as English text. Its files are made again, and warn anew.
        warnings = [
            Message.from_data(it) for it in stored.pop("warnings", ()) if isinstance(it, dict)
        ]
        return cls(**stored, warnings=warnings)


def digest_of_file(path: Path) -> str | None:
    """None where the file is missing or cannot be read."""
    try:
        return hashlib.sha256(path.read_bytes()).hexdigest()
    except OSError:
        return None


class Manifest:
    def __init__(self, folder: Path, *, for_starter: bool, catalogue: str) -> None:
        self.folder, self._for_starter, self._catalogue = folder, for_starter, catalogue
        self.entries: dict[str, BuiltFile] = {}
        self._path = folder / MANIFEST_NAME
        self._changed = False
        # A killed build may have added a file's line, and left the file of the line before.
        self._written: set[tuple[str, str | None]] = set()
        with suppress(OSError):
            for line in self._path.read_bytes().split(b"\n"):
                with suppress(ValueError, TypeError, LookupError):
                    entry = BuiltFile.of_line(line)
                    if Path(entry.file).name == entry.file:
                        self.entries[entry.file] = entry
                        self._written.add((entry.file, entry.sha256))

    def adopt(self) -> None:
        """Make every file this catalogue's."""
        adopted = {name: self._stamped(entry) for name, entry in self.entries.items()}
        self._changed |= adopted != self.entries
        self.entries = adopted

    def _stamped(self, entry: BuiltFile) -> BuiltFile:
        return replace(entry, of_starter=self._for_starter, catalogue=self._catalogue)

    def is_intact(self, name: str) -> bool:
        return digest_of_file(self.folder / name) == self.entries[name].sha256

    def write(self, entry: BuiltFile, content: bytes) -> Path | None:
        """Put a file in place. One not as a build wrote it is moved aside; returns where to."""
        entry = self._stamped(entry)
        self._written.add((entry.file, entry.sha256))
        path, kept = self.folder / entry.file, None
        self._changed = True
        try:
            if path.is_file() and (entry.file, digest_of_file(path)) not in self._written:
                kept = move_aside(path)
            with self._path.open("ab") as journal:
                journal.write(entry.line())
        except OSError as error:
            raise file_error(path, "write", error) from None
        write_whole(path, content)
        self.entries[entry.file] = entry
        return kept

    def forget(self, name: str) -> None:
        del self.entries[name]
        self._changed = True

    def compact(self) -> None:
        """One line a file, in the order of their names, however the build went."""
        if self._changed:
            write_whole(
                self._path, b"".join(self.entries[it].line() for it in sorted(self.entries))
            )
