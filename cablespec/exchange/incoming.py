"""Records as they arrive from files, before they are checked against a catalogue."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from cablespec.exchange.flat import from_flat, to_flat
from cablespec.model.fields import Data, Record
from cablespec.model.problems import Problem, field_name, quoted


@dataclass(frozen=True)
class Incoming:
    """A whole record from TOML or JSON, or one row of a table.

    A row has `columns`, the letter of each dotted key's column, and holds only those keys.
    `problems` are its unreadable cells, each with its column's letter as its place.
    `file` is how messages name where it stands, and `source` is the file itself.
    """

    kind: str
    file: str
    data: Data
    row: int | None = None
    columns: Mapping[str, str] | None = None
    problems: tuple[Problem, ...] = ()
    source: Path | None = None

    @property
    def name(self) -> str:
        name = self.data.get("part_number" if self.kind == "cable" else "code")
        return name.strip() if isinstance(name, str) else ""

    @property
    def place(self) -> str:
        place = f"{self.file}, row {self.row}" if self.row else self.file
        return f"{place} ({quoted(self.name)[1:-1]})" if self.name else place

    def over(self, stored: Record | None) -> Data:
        """The record that results: a row changes only its own columns of what is stored."""
        if self.columns is None:
            return self.data
        return from_flat((to_flat(stored) if stored else {}) | self.data)

    def located(self, problem: Problem) -> Problem:
        letter = problem.place or (self.columns or {}).get(field_name(problem.path))
        return problem.at(f"{self.place}, cell {letter}{self.row}" if letter else self.place)


@dataclass
class Reading:
    """All that some files hold, with what is wrong with the files themselves."""

    records: list[Incoming] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
