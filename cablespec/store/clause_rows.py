"""Standard clauses to and from their table."""

from collections.abc import Iterator
from datetime import date

from sqlalchemy import Connection, delete, select

from cablespec.model.statements import StandardClause
from cablespec.model.validation import validated
from cablespec.store.columns import columns_of, insert_rows, join_texts, read_rows, split_texts
from cablespec.store.tables import StandardClauseRow

_TEXTS = ("title", "text")


def read_clauses(connection: Connection) -> Iterator[tuple[StandardClause, date]]:
    for row in read_rows(connection, select(columns_of(StandardClauseRow)).order_by("code")):
        changed_on = row.pop("changed_on")
        yield validated(StandardClause, join_texts(row, *_TEXTS)), changed_on


def delete_clause(connection: Connection, clause: StandardClause) -> None:
    connection.execute(delete(StandardClauseRow).where(StandardClauseRow.code == clause.code))


def insert_clause(connection: Connection, clause: StandardClause, changed_on: date) -> None:
    row = split_texts(clause.model_dump(), *_TEXTS)
    insert_rows(connection, StandardClauseRow, [row | {"changed_on": changed_on}])
