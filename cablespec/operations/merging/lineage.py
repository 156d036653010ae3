"""What the history says of single records: the states that they have had, and who made them."""

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from cablespec.exchange.tables.xlsx.memory import identity
from cablespec.model.changes import CatalogueRecord, Change

# `Catalogue.history`: the changes, newest first, of one name or of all.
History = Callable[[str | None], list[Change]]

# Beyond this, one reading of the whole history is quicker than a query for each name.
_MOST_QUERIES = 200


class Event(NamedTuple):
    change: Change
    old: CatalogueRecord | None
    new: CatalogueRecord | None


class Lineage:
    """Reads the history only as far as it is asked."""

    def __init__(self, history: History) -> None:
        self._history = history
        self._queries = 0
        self._whole: dict[tuple[str, str], list[Event]] | None = None

    def events(self, kind: str, key: str) -> list[Event]:
        """Oldest first, all that happened under this folded name, renaming from and to included."""
        self._queries += 1
        if self._queries <= _MOST_QUERIES:
            return _by_identity(self._history(key))[kind, key]
        if self._whole is None:
            self._whole = _by_identity(self._history(None))
        return self._whole[kind, key]

    def states(self, kind: str, key: str) -> list[CatalogueRecord]:
        """Every state that the record has had, newest first."""
        states = (it for event in self.events(kind, key)[::-1] for it in (event.new, event.old))
        return [it for it in states if it and identity(it) == (kind, key)]


def _by_identity(changes: list[Change]) -> dict[tuple[str, str], list[Event]]:
    events = defaultdict(list)
    for change in reversed(changes):
        for record in change.records:
            for name in {identity(it) for it in (record.old, record.new) if it}:
                events[name].append(Event(change, record.old, record.new))
    return events
