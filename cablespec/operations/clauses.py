"""Changing the catalogue's standard clauses."""

from collections.abc import Mapping

from cablespec.exchange.incoming import Incoming
from cablespec.exchange.tables.records import read_settings
from cablespec.model.actions import Action
from cablespec.model.changes import RecordChange
from cablespec.operations.merging.merge import Merge
from cablespec.store.catalogue import Catalogue
from cablespec.support.messages import msg, some_of
from cablespec.support.problems import CablespecError, InputError


def set_clause(catalogue: Catalogue, code: str, settings: Mapping[str, str]) -> RecordChange:
    """Add a clause or change it. The keys are `title` and `text`, each with `.ja` or `.en`."""
    values = read_settings("clause", settings.items())
    if "code" in values:
        raise CablespecError(msg("a clause keeps its code; add a new one, and remove this"))
    record = Incoming("clause", "clause", values | {"code": code}, columns={})
    with catalogue.change(Action("clause set", {"name": code})) as transaction:
        merge = Merge(transaction.snapshot([]), [record])
        if merge.problems:
            raise InputError(merge.problems, msg("Nothing was changed."))
        return transaction.replace(*merge.edits[0])


def remove_clause(catalogue: Catalogue, code: str) -> RecordChange:
    with catalogue.change(Action("clause remove", {"name": code})) as transaction:
        snapshot = transaction.snapshot()
        clause = snapshot.clause(code)
        if users := [cable.part_number for cable in snapshot.users_of_clause(clause)]:
            raise CablespecError(
                msg(
                    "{code} is in use by {users}; take it out of their clauses first",
                    code=clause.code,
                    users=some_of(users, 10),
                )
            )
        return transaction.replace(clause, None)
