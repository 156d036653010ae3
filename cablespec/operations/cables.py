"""Changing single cables: save, copy, rename, remove."""

from collections.abc import Sequence

from cablespec.model.actions import Action
from cablespec.model.cable import Cable
from cablespec.model.changes import RecordChange
from cablespec.model.fields import Data
from cablespec.model.parsing import parse_cable, with_stored_clauses
from cablespec.operations.calibrations import with_latest_factors
from cablespec.store.catalogue import Catalogue, Transaction
from cablespec.support.messages import msg
from cablespec.support.problems import CablespecError, InputError, Problem
from cablespec.support.text import fold


def _require_free(transaction: Transaction, part_number: str) -> None:
    if transaction.has_cable(part_number):
        message = msg(
            '"{part_number}" is already in the catalogue; choose another', part_number=part_number
        )
        raise InputError([Problem(("part_number",), message)])


def save_cable(catalogue: Catalogue, data: Data, *, replacing: Cable | None = None) -> RecordChange:
    """Add a cable, or replace the one that was read as `replacing` unless it has changed since."""
    name = replacing.part_number if replacing else str(data.get("part_number"))
    with catalogue.change(Action("edit" if replacing else "add", {"name": name})) as transaction:
        still_there = replacing and transaction.has_cable(replacing.part_number)
        snapshot = transaction.snapshot(
            [replacing.part_number] if replacing and still_there else []
        )
        if replacing and snapshot.cables.get(replacing.key) != replacing:
            raise CablespecError(
                msg(
                    "someone else changed {part_number} meanwhile, and their change stands; "
                    "`cablespec history {part_number}` shows it",
                    part_number=replacing.part_number,
                )
            )
        cable = with_stored_clauses(parse_cable(data, snapshot.materials), snapshot.clauses)
        if not replacing or cable.key != replacing.key:
            _require_free(transaction, cable.part_number)
        if replacing:
            cable = with_latest_factors(replacing, cable, snapshot.materials)
        return transaction.replace(replacing, cable)


def _under_new_number(catalogue: Catalogue, verb: str, part_number: str, new: str) -> RecordChange:
    with catalogue.change(Action(verb, {"name": part_number, "new": new})) as transaction:
        snapshot = transaction.snapshot([part_number])
        old = snapshot.cable(part_number)
        cable = parse_cable(old.to_data() | {"part_number": new}, snapshot.materials)
        if verb == "copy" or fold(new) != old.key:
            _require_free(transaction, cable.part_number)
        return transaction.replace(old if verb == "rename" else None, cable)


def copy_cable(catalogue: Catalogue, part_number: str, new: str) -> RecordChange:
    return _under_new_number(catalogue, "copy", part_number, new)


def rename_cable(catalogue: Catalogue, part_number: str, new: str) -> RecordChange:
    """Its history and issued documents follow it."""
    return _under_new_number(catalogue, "rename", part_number, new)


def remove_cables(catalogue: Catalogue, part_numbers: Sequence[str]) -> list[RecordChange]:
    """All of them, or none if one is unknown. Their issued documents stay."""
    with catalogue.change(Action("remove", {"name": ", ".join(part_numbers)})) as transaction:
        cables = transaction.snapshot(part_numbers).select(part_numbers) if part_numbers else []
        return [transaction.replace(cable, None) for cable in cables]
