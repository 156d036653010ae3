"""The names of the backups that an export makes. They keep their ending, so they still open."""

import re
from datetime import datetime
from itertools import chain, count
from pathlib import Path

from cablespec.support.decoding import InputFile

_BACKUP_STEM = re.compile(r".*\.backup-\d{8}-\d{6}(-\d+)?")


def free_backup_name(path: Path) -> Path:
    stem = f"{path.stem}.backup-{datetime.now():%Y%m%d-%H%M%S}"
    stems = chain([stem], (f"{stem}-{number}" for number in count(2)))
    return next(name for name in map(path.with_stem, stems) if not name.exists())


def is_backup(path: InputFile) -> bool:
    return bool(_BACKUP_STEM.fullmatch(Path(path.name).stem))
