"""Saving a form, and what to show when someone else has changed its record meanwhile."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from cablespec.exchange.flat import to_flat
from cablespec.exchange.tables.cells import to_cell
from cablespec.exchange.tables.columns import Column, known_columns
from cablespec.model.cable import Cable
from cablespec.model.fields import Record
from cablespec.operations.cables import save_cable
from cablespec.operations.editing.cable_form import Form, as_text, form_of, row_keys
from cablespec.store.catalogue import Catalogue
from cablespec.support.messages import msg
from cablespec.support.problems import CablespecError


class Clash(NamedTuple):
    """A field that someone else changed, with their text and mine; None where theirs is taken."""

    name: str
    theirs: str
    mine: str | None


@dataclass(frozen=True)
class Conflict:
    """`form` has all my typing, with their changes in the fields that I left alone."""

    clashes: list[Clash]
    form: Form


class ChangedMeanwhileError(CablespecError):
    def __init__(self, conflict: Conflict, stored: Cable | None = None) -> None:
        super().__init__(
            msg(
                "Not saved: someone else has changed this meanwhile. Your typing is kept below. "
                "Compare the values, then save again."
            )
        )
        self.conflict, self.stored = conflict, stored


def conflict_of(base: Form, mine: Form, theirs: Form, *, can_mix: bool = True) -> Conflict:
    changed = [name for name in base | theirs if base.get(name, "") != theirs.get(name, "")]
    untouched = [name for name in changed if can_mix and mine.get(name, "") == base.get(name, "")]
    return Conflict(
        [
            Clash(name, theirs.get(name, ""), None if name in untouched else mine.get(name, ""))
            for name in sorted(changed, key=untouched.__contains__)
        ],
        mine | {name: theirs.get(name, "") for name in untouched},
    )


def save_typed_cable(catalogue: Catalogue, form: Form, cable: Cable, base: Cable | None) -> None:
    """`cable` is what `form` says, and `base` what the catalogue had when the form was opened."""
    try:
        save_cable(catalogue, cable.to_data(), replacing=base)
    except CablespecError:
        stored, saved = (_stored(catalogue, it) for it in (base or cable, cable))
        # A second click finds its own first save.
        if saved == cable:
            return
        if base is None or stored == base:
            raise
        was, theirs = form_of(base), form_of(stored) if stored else {}
        # Once I have added or moved a row, a field's number may mean another row than theirs.
        can_mix = bool(stored) and row_keys(form) == row_keys(was)
        conflict = conflict_of(was, form, theirs, can_mix=can_mix) if stored else Conflict([], form)
        raise ChangedMeanwhileError(conflict, stored) from None


def _stored(catalogue: Catalogue, cable: Cable) -> Cable | None:
    try:
        return catalogue.snapshot([cable.part_number]).cable(cable.part_number)
    except CablespecError:
        return None


def setting_columns(kind: str) -> list[Column]:
    """The fields of a material, a clause or the company. The logo is a file, and never typed."""
    return [
        it for it in known_columns(kind) if it.form != "both" and it.key not in ("code", "logo")
    ]


def settings_form(kind: str, record: Record | None) -> Form:
    flat = to_flat(record) if record else {}
    cells = {it.key: to_cell(it, flat.get(it.key)) for it in setting_columns(kind)}
    return {key: "" if it is None or it is False else as_text(it) for key, it in cells.items()}


def save_settings(base: Form, mine: Form, stored: Form, save: Callable[[Form], object]) -> None:
    """Save the fields that differ from `base`, if the record is still as it was then."""
    if mine == stored:
        return
    if base != stored:
        raise ChangedMeanwhileError(conflict_of(base, mine, stored))
    save({name: text for name, text in mine.items() if text != base[name]})
