"""The record of every change, and undo and redo through it."""

import getpass
import json
import os
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import Connection, Select, func, or_, select

from cablespec.model.changes import ENTRY_TYPES, Change, Entry
from cablespec.store.columns import insert_rows
from cablespec.store.steps import Step, take_steps
from cablespec.store.tables import ChangedRecordRow, ChangeRow
from cablespec.support.problems import CablespecError
from cablespec.support.text import fold

# The summary of the making of a catalogue, which cannot be undone.
CREATION = "init"


def current_user() -> str:
    try:
        return os.environ.get("CABLESPEC_USER") or getpass.getuser()
    except (KeyError, OSError, ImportError):
        return "unknown"


def _as_json(entry: Entry | None) -> str | None:
    return None if entry is None else entry.model_dump_json(exclude_none=True)


def record(
    connection: Connection, summary: str, steps: Sequence[Step], reverses: int | None = None
) -> int:
    """Take the steps and note them as one change, whose number is returned."""
    take_steps(connection, steps)
    change_id = (connection.scalar(select(func.max(ChangeRow.id))) or 0) + 1
    change = {
        "id": change_id,
        "made_by": current_user(),
        "made_at": datetime.now().astimezone().isoformat(timespec="seconds"),
        # A file's name may hold bytes that are no text.
        "summary": summary.encode(errors="replace").decode(),
        "reverses": reverses,
    }
    insert_rows(connection, ChangeRow, [change])
    rows = (
        {
            "change_id": change_id,
            "position": position,
            "kind": step.kind,
            "name": step.name,
            "name_key": fold(step.name),
            "cable_id": step.cable_id,
            "data_before": _as_json(step.old),
            "data_after": _as_json(step.new),
            "changed_on_before": step.old_date,
            "changed_on_after": step.new_date,
        }
        for position, step in enumerate(steps)
    )
    insert_rows(connection, ChangedRecordRow, rows)
    return change_id


def read_changes(connection: Connection, name: str | None, most: int | None) -> list[Change]:
    """Newest first. With a name, only that material or cable, under any name that it has had."""
    records = select(ChangedRecordRow)
    changes = select(ChangeRow).order_by(ChangeRow.id.desc()).limit(most)
    if name is not None:
        named = ChangedRecordRow.name_key == fold(name)
        cable_ids = connection.scalars(select(ChangedRecordRow.cable_id).where(named)).all()
        concerned = or_(named, ChangedRecordRow.cable_id.in_(set(cable_ids) - {None}))
        records = records.where(concerned)
        changes = changes.where(
            ChangeRow.id.in_(select(ChangedRecordRow.change_id).where(concerned))
        )
    return [
        Change(
            change.id,
            change.made_by,
            datetime.fromisoformat(change.made_at),
            change.summary,
            tuple(_steps(connection, records, change.id)),
        )
        for change in connection.execute(changes).all()
    ]


def recorded_keys(connection: Connection) -> frozenset[str]:
    """Every folded name on record. Materials' codes are among them, so that the index suffices."""
    return frozenset(connection.scalars(select(ChangedRecordRow.name_key).distinct()))


def reverse_last(connection: Connection, verb: str) -> Change:
    """Undo walks back through the changes; redo walks forward until something new is changed."""
    done: list[int] = []
    undone: list[int] = []
    summaries: dict[int, str] = {}
    query = select(ChangeRow).where(ChangeRow.summary != CREATION).order_by(ChangeRow.id)
    for change in connection.execute(query):
        summaries[change.id] = summaries.get(change.reverses, change.summary)
        if change.reverses is None:
            done.append(change.id)
            undone.clear()
        else:
            source, target = (done, undone) if change.reverses in done[-1:] else (undone, done)
            source.pop()
            target.append(change.id)
    stack = done if verb == "undo" else undone
    if not stack:
        raise CablespecError(f"there is nothing to {verb}")
    steps = [
        step.reversed()
        for step in reversed(_steps(connection, select(ChangedRecordRow), stack[-1]))
    ]
    record(connection, f"{verb} {summaries[stack[-1]]}", steps, reverses=stack[-1])
    return read_changes(connection, None, 1)[0]


def _steps(connection: Connection, records: Select[Any], change_id: int) -> list[Step]:
    def entry(kind: str, text: str | None) -> Entry | None:
        return None if text is None else ENTRY_TYPES[kind].model_validate(json.loads(text))

    query = records.where(ChangedRecordRow.change_id == change_id)
    return [
        Step(
            entry(row.kind, row.data_before),
            entry(row.kind, row.data_after),
            row.changed_on_before,
            row.changed_on_after,
            row.cable_id,
        )
        for row in connection.execute(query.order_by(ChangedRecordRow.position))
    ]
