"""Incoming records laid over a catalogue: what would change, and all that is wrong."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path

from cablespec.exchange.incoming import Incoming
from cablespec.exchange.sources import read_sources
from cablespec.model.cable import Cable
from cablespec.model.changes import Entry
from cablespec.model.company import Company
from cablespec.model.construction import Construction, construct
from cablespec.model.materials import Material, Materials
from cablespec.model.messages import validated
from cablespec.model.parsing import cable_problems, parse_cable, parse_material
from cablespec.model.problems import CablespecError, InputError, Problem, suggest
from cablespec.model.snapshot import Snapshot
from cablespec.model.text import counted, fold

# Each kind may use those before it.
_ORDER = ("metal", "conductor", "polymer", "company", "cable")


class Merge:
    """`edits` pairs each stored record, or None, with the record that would replace it."""

    def __init__(self, snapshot: Snapshot, records: Iterable[Incoming]) -> None:
        self.materials = snapshot.materials
        self.edits: list[tuple[Entry | None, Entry]] = []
        self.problems: list[Problem] = []
        self.warnings: list[str] = []
        self._snapshot = snapshot
        self._seen: dict[tuple[str, str], Incoming] = {}
        for record in sorted(records, key=lambda record: _ORDER.index(record.kind)):
            self._take(record)
        if self.materials is not snapshot.materials:
            self._recheck_other_cables()

    def _take(self, record: Incoming) -> None:
        problems = list(record.problems)
        first = self._seen.setdefault((record.kind, fold(record.name)), record)
        if first is not record and (record.name or record.kind == "company"):
            # Two exported workbooks carry the same material sheets, which is no conflict.
            if record.kind != "cable" and record.data == first.data:
                return
            key = "part_number" if record.kind == "cable" else "code"
            problems.append(Problem((key,), f"stands twice, also in {first.place}; keep one"))
        try:
            edit = self._edit(record)
        except InputError as error:
            # An unreadable cell has been named already, and is not missing as well.
            unreadable = bool(record.problems)
            problems += (it for it in error.problems if not (unreadable and it.is_of_absence))
        else:
            self.edits.append(edit)
        self.problems += map(record.located, problems)

    def _edit(self, record: Incoming) -> tuple[Entry | None, Entry]:
        if record.kind == "cable":
            return self._cable(record)
        if record.kind == "company":
            return self._snapshot.company, _company(record, self._snapshot.company)
        stored: Material | None = self.materials.get(record.kind, record.name)
        material = parse_material(record.kind, record.over(stored), self.materials)
        if material != stored:
            self.materials = self.materials.replacing([material])
        return stored, material

    def _cable(self, record: Incoming) -> tuple[Cable | None, Cable]:
        stored = self._snapshot.cables.get(fold(record.name))
        data = record.over(stored)
        if record.row and record.name and not data.keys() & {"conductor", "insulation", "shield"}:
            # Looking for a near name is slow, and a file that is all wrong needs none.
            cables = self._snapshot.cables.values() if len(self.problems) < 20 else ()
            known = (it.part_number for it in cables)
            cure = suggest(
                record.name, known, "give its conductor, insulation and shield to add it"
            )
            raise InputError([Problem(("part_number",), f"no such cable to update; {cure}")])
        cable = parse_cable(data, self.materials)
        if stored and stored.part_number != cable.part_number:
            cable = cable.model_copy(update={"part_number": stored.part_number})
        if cable.calibration_warning and cable != stored:
            self.warnings.append(f"{cable.part_number}: {cable.calibration_warning}")
        return stored, cable

    def _recheck_other_cables(self) -> None:
        for key, cable in self._snapshot.cables.items():
            if ("cable", key) not in self._seen:
                place = f"the change of material would break {cable.part_number}"
                self.problems += (it.at(place) for it in cable_problems(cable, self.materials))


def _company(record: Incoming, stored: Company) -> Company:
    company = validated(Company, record.over(stored))
    if company.logo and company.logo != stored.logo:
        from cablespec.exchange.logo import vetted_logo

        try:
            return company.model_copy(update={"logo": vetted_logo(company.logo.content)})
        except (CablespecError, ValueError) as error:
            raise InputError([Problem(("logo",), str(error))]) from None
    return company


def load_cable(path: str | PathLike[str], snapshot: Snapshot) -> Construction:
    """The one cable of a file, checked against a catalogue's materials and not stored."""
    return construct(*cable_of_file(path, snapshot))


def cable_of_file(path: str | PathLike[str], snapshot: Snapshot) -> tuple[Cable, Materials]:
    """The cable, and the catalogue's materials with any that the file brings."""
    reading = read_sources([Path(path)])
    merge = Merge(Snapshot(snapshot.materials, {}), reading.records)
    if problems := [*reading.problems, *merge.problems]:
        raise InputError(problems)
    cables = [cable for _, cable in merge.edits if isinstance(cable, Cable)]
    if len(cables) != 1:
        raise CablespecError(
            f"{path} holds {counted(len(cables), 'cable')}; give a file with one, or import it"
        )
    return cables[0], merge.materials
