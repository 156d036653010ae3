"""Copies of the catalogue, in a folder `backups` beside it."""

import re
from datetime import date, datetime
from pathlib import Path

from cablespec.store.catalogue import Catalogue
from cablespec.support.files import file_error

DAILY_COPIES_KEPT = 10


def backups_folder(catalogue: Catalogue) -> Path:
    return catalogue.path.absolute().parent / "backups"


def copy_now(catalogue: Catalogue) -> Path:
    """One that is never removed."""
    path = backups_folder(catalogue) / f"{catalogue.path.stem}-{datetime.now():%Y-%m-%d-%H%M%S}.db"
    catalogue.backup(path, overwrite=True)
    return path


def keep_daily_copy(catalogue: Catalogue, today: date) -> None:
    """Today's, unless there is one. The oldest go only once it is made, and found sound."""
    folder, stem = backups_folder(catalogue), f"{catalogue.path.stem}-daily-"
    todays = folder / f"{stem}{today}.db"
    if todays.exists():
        return
    catalogue.backup(todays)
    is_daily = re.compile(re.escape(stem) + r"\d{4}-\d\d-\d\d\.db").fullmatch
    earlier = sorted(it for it in folder.iterdir() if is_daily(it.name) and it != todays)
    for path in earlier[: 1 - DAILY_COPIES_KEPT]:
        try:
            path.unlink()
        except OSError as error:
            raise file_error(path, "remove", error) from None
