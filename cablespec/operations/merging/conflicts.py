"""What an import says when a workbook and the catalogue have gone different ways."""

from dataclasses import dataclass, field

from cablespec.exchange.incoming import Incoming
from cablespec.model.cable import Cable
from cablespec.model.fields import Data
from cablespec.operations.merging.lineage import Event
from cablespec.operations.merging.three_way import Clash, changed_keys
from cablespec.support.problems import InputError, Problem, field_name, quoted
from cablespec.support.text import fold

NO_MEMORY = (
    "this workbook does not remember what it was exported from (those of cablespec 0.1.0 do "
    "not), so all its cells apply, old ones too. Check the changes; `cablespec undo` reverses "
    "them. Export a new workbook for further edits"
)
DAMAGED_MEMORY = (
    "its memory of what it was exported from is damaged, or is of a newer cablespec, so edited "
    "cells cannot be told from old ones; copy your edits into a new export, or let all its "
    "cells apply with --overwrite, after a --dry-run"
)

_OR_OVERWRITE = "or let the whole workbook win with --overwrite"
_AFRESH = "make the edit in a new export"
_MOST_NAMED = 8


def of_cells(clashes: list[Clash], mine: Data, theirs: Data, last: Event | None) -> InputError:
    problems = []
    for clash in clashes:
        cause, cure = "this cell", f"type the catalogue's value, {_AFRESH}"
        if clash.part:
            cause, cure = _upheaval(clash.part), _AFRESH
        message = (
            f"conflict: {_values(clash.key, mine, theirs)}; both have changed {cause} "
            f"since the export{_by(last)}; {cure}, {_OR_OVERWRITE}"
        )
        problems.append(Problem((clash.key,), message))
    return InputError(problems)


def added_by_both(mine: Data, theirs: Data) -> InputError:
    cause = "this row was not exported, and the catalogue has one of its name"
    cure = f"give it another name, {_AFRESH}, {_OR_OVERWRITE}"
    return InputError(
        Problem((key,), f"conflict: {_values(key, mine, theirs)}; {cause}; {cure}")
        for key in changed_keys(mine, theirs)
    )


def gone(kind: str, base: Data, mine: Data, last: Event | None) -> InputError:
    noun = "cable" if kind == "cable" else "material"
    cause = f"the {noun} was {fate(last)} since the export{_by(last)}"
    cure = f"delete the row, {_AFRESH}, {_OR_OVERWRITE}"
    return InputError(
        Problem((key,), f"conflict: the workbook has {_shown(mine.get(key))}, but {cause}; {cure}")
        for key in changed_keys(base, mine)
    )


def fate(last: Event | None) -> str:
    """What became of a record that the catalogue no longer has under its name."""
    renamed = last.new if last else None
    return f"renamed to {renamed.part_number}" if isinstance(renamed, Cable) else "removed"


def _upheaval(part: str) -> str:
    if part == "calibration":
        return "the calibration"
    if part.startswith("spec."):
        return "this limit, one of them its frequency,"
    return f"the {part.split('.')[0]}, one of them by adding, removing or moving a layer,"


def _values(key: str, mine: Data, theirs: Data) -> str:
    return f"the workbook has {_shown(mine.get(key))}, the catalogue {_shown(theirs.get(key))}"


def _shown(value: object) -> str:
    return "nothing" if value is None else quoted(value)


def _by(last: Event | None) -> str:
    if last is None:
        return ""
    return f" (last changed by {last.change.who}, {last.change.when:%Y-%m-%d %H:%M})"


@dataclass
class Notes:
    """What was not simply applied. Dicts are by kind and name, which in `gone` is folded."""

    newer: dict[tuple[str, str], list[str]] = field(default_factory=dict)
    gone: dict[tuple[str, str], str] = field(default_factory=dict)
    taken_back: dict[tuple[str, str], list[str]] = field(default_factory=dict)
    replaced: list[str] = field(default_factory=list)

    def warnings(self) -> list[str]:
        found = []
        if left := [*_with_fields(self.newer), *self.gone.values()]:
            found.append(
                f"newer in the catalogue, and left alone: {_some(left)}. "
                "Export again to get these, or put the old values back with --overwrite"
            )
        if self.taken_back:
            found.append(
                "back at their exported values, which reverses an earlier import of this file: "
                + _some(_with_fields(self.taken_back))
            )
        if self.replaced:
            found.append(
                "exported from another catalogue, or from a later state of this one, so all its "
                f"cells apply to {_some(self.replaced)}"
            )
        return found

    def cause_of(self, row: Incoming, problem: Problem) -> str:
        """Why a row that is sound in its workbook is not so in the catalogue."""
        value = row.data.get(field_name(problem.path))
        if any(kind != "cable" and name == fold(str(value)) for kind, name in self.gone):
            return "it was removed from the catalogue since the export"
        if newer := self.newer.get((row.kind, row.name)):
            return f"the catalogue has newer values of {_some(newer, 3)}"
        return ""


def _with_fields(records: dict[tuple[str, str], list[str]]) -> list[str]:
    return [f"{name} ({_some(keys, 3)})" for (_, name), keys in records.items()]


def _some(items: list[str], most: int = _MOST_NAMED) -> str:
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(items[:most]) + more
