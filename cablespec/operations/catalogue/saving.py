"""The one way in which a record is saved, and its refusal if someone else has changed it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from pydantic import ValidationError

from cablespec.exchange.incoming import Incoming
from cablespec.model.actions import Action
from cablespec.model.cable import Cable
from cablespec.model.changes import CatalogueRecord, RecordChange
from cablespec.model.company import Company
from cablespec.model.customers import Customer
from cablespec.model.materials import MATERIAL_TYPES
from cablespec.model.parsing import parse_cable, with_stored_clauses
from cablespec.model.snapshot import Snapshot
from cablespec.operations.catalogue.calibrations import store_edits, with_latest_factors
from cablespec.operations.catalogue.printable import unprintable_fields
from cablespec.operations.catalogue.staffing import staffing_warnings
from cablespec.operations.merging.labels import without_stale_labels
from cablespec.operations.merging.merge import Merge, stored_record, with_vetted_picture
from cablespec.operations.merging.three_way import ThreeWay
from cablespec.store.catalogue import Catalogue
from cablespec.store.transaction import Transaction
from cablespec.support.messages import Message, field_of, joined, msg, sentences
from cablespec.support.problems import CablespecError, InputError, Problem
from cablespec.support.text import exact


@dataclass(frozen=True)
class Saved(RecordChange):
    """`warnings` tell of a label that went with its material, and of text that cannot print."""

    warnings: list[Message]


class Clash(NamedTuple):
    """A field that someone else changed, with their value and mine; None where theirs is taken.

    It may also be a whole list, with a title for each of its rows.
    """

    name: str
    theirs: Any
    mine: Any


class ChangedMeanwhileError(CablespecError):
    """`merged` is my record with their changes taken in, and can be saved with `stored` as base.

    `clashes` has all that this would replace, then all that it keeps. `stored` is None if gone.
    """

    def __init__(
        self,
        stored: CatalogueRecord | None,
        merged: CatalogueRecord,
        clashes: list[Clash],
        warning: Message | None = None,
        others: Sequence[str] = (),
    ) -> None:
        refusal = msg(
            "Not saved: someone else has changed this meanwhile. Your typing is kept below. "
            "Compare the values, then save again."
        )
        if others:
            refusal = msg(
                "Not saved: {names} changed this meanwhile. Your typing is kept below. "
                "Compare the values, then save again.",
                names=joined(others),
            )
        super().__init__(sentences(refusal, warning) if warning else refusal)
        # Both are of the type that was being saved, which an `except` cannot state.
        self.stored: Any = stored
        self.merged: Any = merged
        self.clashes = clashes


def save_record(
    catalogue: Catalogue,
    base: CatalogueRecord | None,
    mine: CatalogueRecord,
    *,
    like: str | None = None,
) -> Saved:
    """Store `mine` in place of `base`, which is what the catalogue had when the typing began.

    A new record has no base. A new cable may have been made from another, `like`.
    """
    edit = RecordChange(base, mine)
    with catalogue.change(_action(edit, like)) as transaction:
        if isinstance(mine, Cable):
            assert base is None or isinstance(base, Cable)
            return _save_cable(transaction, base, mine, like)
        if isinstance(mine, Customer):
            assert base is None or isinstance(base, Customer)
            return _save_customer(transaction, base, mine)
        snapshot = transaction.snapshot(None if edit.kind in MATERIAL_TYPES else [])
        stored = stored_record(snapshot, edit.kind, edit.name)
        if stored and not base:
            raise CablespecError(msg("The code {code} is taken; choose another.", code=edit.name))
        if base and stored not in (base, mine):
            raise _refusal(transaction, base, mine, stored)
        saved = store_record(transaction, snapshot, Incoming(edit.kind, edit.kind, mine.to_data()))
        saved.warnings.extend(staffing_warnings(catalogue, saved))
    return saved


def changed_meanwhile(
    catalogue: Catalogue, base: Cable, mine: Cable
) -> ChangedMeanwhileError | None:
    """The refusal that saving would meet now, if any. Nothing is stored."""
    with catalogue.reading() as transaction:
        try:
            stored = transaction.snapshot([base.part_number]).cable(base.part_number)
        except CablespecError:
            return _refusal(transaction, base, mine, None)
        if stored == base:
            return None
        return _refusal(transaction, base, without_stale_labels(base, mine)[0], stored)


def store_record(transaction: Transaction, snapshot: Snapshot, record: Incoming) -> Saved:
    """A material, a clause or the company, checked against the transaction's snapshot."""
    merge = Merge(snapshot, [record])
    if merge.problems:
        raise InputError(merge.problems, msg("Nothing was changed."))
    (change,) = store_edits(transaction, snapshot, merge.materials, merge.edits)
    return Saved(change.old, change.new, unprintable_fields(change))


def require_free(transaction: Transaction, part_number: str) -> None:
    if transaction.has_cable(part_number):
        raise part_number_taken(part_number)


def part_number_taken(part_number: str) -> InputError:
    message = msg(
        '"{part_number}" is already in the catalogue; choose another', part_number=part_number
    )
    return InputError([Problem(("part_number",), message)])


def _action(edit: RecordChange, like: str | None) -> Action:
    if isinstance(edit.new, Company):
        return Action("company set")
    details = {"name": RecordChange(None, edit.old or edit.new).name}
    if edit.kind == "cable":
        return Action("edit" if edit.old else "add", details | ({"like": like} if like else {}))
    if edit.kind in ("clause", "customer"):
        return Action(f"{edit.kind} set", details)
    return Action("material set" if edit.old else "material add", details)


def _save_cable(
    transaction: Transaction, base: Cable | None, mine: Cable, like: str | None
) -> Saved:
    names = (base and base.part_number, mine.part_number, like)
    snapshot = transaction.with_parts_for(
        mine.to_data(), [name for name in names if name and transaction.has_cable(name)]
    )
    stored = snapshot.cables.get(base.key) if base else None
    warnings: list[Message] = []
    if origin := base or snapshot.record("cable", like or ""):
        assert isinstance(origin, Cable)
        mine, warnings = without_stale_labels(origin, mine)
    if stored != base or base is None:
        # A second click finds its own first save.
        if snapshot.cables.get(mine.key) == mine:
            return Saved(mine, mine, warnings)
        if base:
            raise _refusal(transaction, base, mine, stored)
    cable = with_stored_clauses(parse_cable(mine.to_data(), snapshot.materials), snapshot.clauses)
    cable = with_vetted_picture(cable, "picture", base)
    if not base or cable.key != base.key:
        require_free(transaction, cable.part_number)
    if base:
        cable = with_latest_factors(base, cable, snapshot.materials)
    return Saved(base, cable, warnings + unprintable_fields(transaction.replace(base, cable)))


def _save_customer(transaction: Transaction, base: Customer | None, mine: Customer) -> Saved:
    customers = transaction.customers()
    stored = customers.find(base.name) if base else None
    if base and stored != base:
        raise _refusal(transaction, base, mine, stored)
    holder = customers.find(mine.name)
    if holder and not base:
        raise CablespecError(
            msg("{holder} is a customer already; open it to change it.", holder=holder.name)
        )
    if holder and holder != stored:
        raise CablespecError(
            msg(
                "The name {name} belongs to the customer {holder}; choose another, or merge them.",
                name=mine.name,
                holder=holder.name,
            )
        )
    customer = customers.renamed(base, mine) if base else mine
    return Saved(base, customer, unprintable_fields(transaction.replace(base, customer)))


def _refusal(
    transaction: Transaction,
    base: CatalogueRecord,
    mine: CatalogueRecord,
    stored: CatalogueRecord | None,
) -> ChangedMeanwhileError:
    others = transaction.others_who_changed(base, stored)
    if stored is None:
        return ChangedMeanwhileError(None, mine, [], others=others)
    merged, merge = _mixed(base, mine, stored)
    clashes = [Clash(cell.key, _shown(cell.theirs), _shown(cell.mine)) for cell in merge.clashes]
    clashes += [Clash(cell.key, _shown(cell.theirs), None) for cell in merge.taken]
    undone = [field_of(cell.key) for cell in merge.clashes if not cell.is_my_edit]
    warning = msg(
        "That would also undo their changes to these, which you did not touch: {fields}.",
        fields=joined(undone),
    )
    return ChangedMeanwhileError(stored, merged, clashes, warning if undone else None, others)


def _mixed(
    base: CatalogueRecord, mine: CatalogueRecord, stored: CatalogueRecord
) -> tuple[CatalogueRecord, ThreeWay]:
    """Edits that cannot stand together, as my maximum under their nominal value, clash too."""
    merge = ThreeWay(base, mine, stored)
    try:
        return type(mine).model_validate(merge.data), merge
    except ValidationError as error:
        places = [detail["loc"] for detail in error.errors()]
    stems = {".".join(map(str, place[:depth])) for place in places for depth in (1, 2)}
    merge = ThreeWay(base, mine, stored, unmixed=stems if isinstance(mine, Cable) else {""})
    return type(mine).model_validate(merge.data), merge


def _shown(value: Any) -> Any:
    """A figure as its text, since 0 is a value and 76.0 is not 76. Nothing is an empty text."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return exact(value)
    return "" if value is None else value
