"""Putting a backup in a catalogue's place, and losing neither."""

import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from cablespec.store.database import DamagedError, Database
from cablespec.support.files import file_error
from cablespec.support.messages import msg
from cablespec.support.problems import CablespecError


def restore(backup: Path, path: Path) -> Path | None:
    """Returns where the catalogue that stood there is kept. The backup is only read."""
    source, target = Database(backup), Database(path)
    source.require_ours()
    if path.exists() and path.samefile(backup):
        raise CablespecError(msg("{backup} is the catalogue itself; name a backup", backup=backup))
    source.verify()
    with tempfile.TemporaryDirectory(prefix="cablespec-") as folder:
        staged = Database(Path(folder, "staged.db"))
        source.back_up(staged.path)
        staged.open()
        if not path.exists():
            staged.back_up(path)
            return None
        kept = target.backup_name("replaced")
        try:
            target.open()
            target.verify()
        except DamagedError:
            _move_with_journal(path, kept)
            staged.back_up(path)
        else:
            _replace_in_place(staged, target, kept)
    return kept


def _move_with_journal(path: Path, kept: Path) -> None:
    try:
        path.rename(kept)
        if (journal := Path(f"{path}-journal")).exists():
            journal.rename(f"{kept}-journal")
    except OSError as error:
        raise file_error(path, "move", error) from None


def _replace_in_place(staged: Database, target: Database, kept: Path) -> None:
    """Through SQLite, so that others who use the file wait, and then see all of the new one."""
    with target.plain_errors(), closing(target.connect()) as live:
        # In this mode the lock outlasts its transaction, so no change slips in between the copies.
        live.executescript("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT")
        with closing(sqlite3.connect(kept)) as copy:
            live.backup(copy)
        with closing(staged.connect()) as restored:
            _carry_register(restored, kept)
            restored.backup(live)


def _carry_register(restored: sqlite3.Connection, replaced: Path) -> None:
    """What was issued after the backup is still in customers' hands, so it stays on record."""
    restored.execute("ATTACH ? AS later", (str(replaced),))
    if restored.execute("SELECT 1 FROM identity JOIN later.identity USING (mark)").fetchall():
        restored.executescript(
            """
            INSERT OR IGNORE INTO issued_documents SELECT * FROM later.issued_documents;
            INSERT OR IGNORE INTO contracts SELECT * FROM later.contracts;
            INSERT OR IGNORE INTO contract_parts SELECT * FROM later.contract_parts;
            INSERT OR IGNORE INTO withdrawals SELECT * FROM later.withdrawals;
            -- Those documents may name cables that the backup lacks, whose ids stay taken.
            INSERT INTO sqlite_sequence SELECT * FROM later.sqlite_sequence;
            DELETE FROM sqlite_sequence WHERE rowid NOT IN (
                SELECT rowid FROM (SELECT rowid, max(seq) FROM sqlite_sequence GROUP BY name)
            );
            """
        )
    restored.execute("DETACH later")
