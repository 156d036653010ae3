"""Keeping a file that an export replaces, unless all that it holds can be made again.

The files bear no mark, so this goes by their content: each record must be one that the catalogue
has or has had, and there must be nothing around the records that an export does not write.
"""

import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from cablespec.decoding import read_text
from cablespec.exchange.backup_names import free_backup_name
from cablespec.exchange.incoming import Incoming
from cablespec.exchange.sources import read_sources
from cablespec.exchange.workbook_memory import DamagedMemoryError, identity, read_memory
from cablespec.files import replacing, write_whole
from cablespec.model.cable import Cable
from cablespec.model.changes import Entry
from cablespec.model.parsing import parse_cable, parse_material
from cablespec.model.problems import CablespecError
from cablespec.model.snapshot import Snapshot
from cablespec.model.text import fold
from cablespec.operations.lineage import History, Lineage

# Each file that an export of these cables could have written.
Renderings = Callable[[Sequence[Cable]], list[bytes]]


class Replacer:
    """With no history, only the present state of the catalogue counts as known."""

    def __init__(self, snapshot: Snapshot, history: History | None) -> None:
        self._snapshot = snapshot
        self._lineage = Lineage(history) if history else None

    def write_text(self, path: Path, content: bytes, renderings: Renderings) -> list[str]:
        """Returns the notice of a backup, if one was made."""
        return _write(path, content, lambda: self._is_plain_text(path, renderings))

    def write_workbook(self, path: Path, content: bytes) -> list[str]:
        return _write(path, content, lambda: self._is_plain_workbook(path))

    def _is_plain_text(self, path: Path, renderings: Renderings) -> bool:
        known = self._known_records(path)
        if known is None:
            return False
        cables = [it for it in known if isinstance(it, Cable)]
        # Excel and editors change the encoding and the line ends, which loses nothing.
        texts = (it.decode("utf-8-sig").replace("\r\n", "\n") for it in renderings(cables))
        return read_text(path) in texts

    def _is_plain_workbook(self, path: Path) -> bool:
        from cablespec.exchange.workbook_additions import has_additions, is_sealed

        memory, _ = read_memory(path)
        if memory is None:
            return False
        if is_sealed(path):
            # Another catalogue's export may be all that is left of that catalogue.
            records = memory.records.values()
            return not self._lineage or all(it in self._states(*identity(it)) for it in records)
        return not has_additions(path, memory) and self._known_records(path) is not None

    def _known_records(self, path: Path) -> list[Entry] | None:
        """The file's records as the catalogue has had them, or None if it holds anything else."""
        reading = read_sources([path])
        if reading.problems or reading.warnings:
            return None
        known = []
        for record in reading.records:
            states = self._states(record.kind, fold(record.name))
            state = next((it for it in states if self._says_the_same(record, it)), None)
            if state is None:
                return None
            known.append(state)
        return known

    def _states(self, kind: str, key: str) -> Iterator[Entry]:
        materials, cables = self._snapshot.materials, self._snapshot.cables
        if present := cables.get(key) if kind == "cable" else materials.get(kind, key):
            yield present
        if self._lineage:
            yield from self._lineage.states(kind, key)

    def _says_the_same(self, record: Incoming, state: Entry) -> bool:
        if record.problems:
            return False
        data, materials = record.over(state), self._snapshot.materials
        # An old state may name a material that is gone, so it is first compared as it stands.
        with suppress(ValueError):
            if type(state).model_validate(data) == state:
                return True
        with suppress(CablespecError):
            if record.kind == "cable":
                return parse_cable(data, materials) == state
            return parse_material(record.kind, data, materials) == state
        return False


def _write(path: Path, content: bytes, is_plain: Callable[[], bool]) -> list[str]:
    backup = None
    if path.is_file() and not _loses_nothing(path, content, is_plain):
        backup = free_backup_name(path)
        with replacing(backup) as temporary:
            shutil.copy2(path, temporary)
    try:
        write_whole(path, content)
    except CablespecError:
        # The file still stands, perhaps open in Excel, and each new try would leave a copy.
        if backup:
            with suppress(OSError):
                backup.unlink()
        raise
    return [f"{path} held things of its own, and is kept as {backup}"] if backup else []


def _loses_nothing(path: Path, content: bytes, is_plain: Callable[[], bool]) -> bool:
    with suppress(CablespecError, DamagedMemoryError, OSError):
        size = path.stat().st_size
        return size == 0 or (size == len(content) and path.read_bytes() == content) or is_plain()
    return False
