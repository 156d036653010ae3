"""Writing files whole, and naming them safely."""

import errno
import hashlib
import os
import re
import secrets
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from cablespec.support.messages import detail_of, msg
from cablespec.support.problems import CablespecError
from cablespec.support.text import fold

TEMPORARY_PREFIX = ".cablespec-tmp-"

_LONGEST_STEM_BYTES = 100
_WINDOWS_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?")
_FORBIDDEN = (errno.EACCES, errno.EPERM, errno.EROFS)
_NO_SPACE = msg("free some disk space and try again")
_NO_ACCESS = msg("close any program that has it open, and check your permissions")
_CURES = {
    errno.ENOSPC: _NO_SPACE,
    errno.EFBIG: _NO_SPACE,
    errno.EACCES: _NO_ACCESS,
    errno.EPERM: _NO_ACCESS,
    errno.EISDIR: msg("a folder has that name; move it or choose another name"),
    errno.ENOENT: msg("it is not there; check the name and the folder"),
}
_FAILURES = {
    "read": msg("cannot read it"),
    "write": msg("cannot write it"),
    "move": msg("cannot move it"),
    "remove": msg("cannot remove it"),
    "use": msg("cannot use it"),
}


class NoAccessError(CablespecError):
    """The system's permissions forbid it."""


def file_error(path: object, verb: str, error: OSError) -> CablespecError:
    cure = _CURES.get(error.errno or 0, msg("check the name and the folder"))
    kind = NoAccessError if error.errno in _FORBIDDEN else CablespecError
    return kind(
        msg(
            "{path}: {failure}{detail}; {cure}",
            path=path,
            failure=_FAILURES[verb],
            detail=detail_of(error.strerror or error),
            cure=cure,
        )
    )


def _temporary_name() -> str:
    return f"{TEMPORARY_PREFIX}{secrets.token_hex(8)}"


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary name that takes the place of `path` only once the block has filled it."""
    temporary = path.parent / _temporary_name()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield temporary
        temporary.replace(path)
    except OSError as error:
        raise file_error(path, "write", error) from None
    finally:
        with suppress(OSError):
            temporary.unlink()


def write_whole(path: Path, content: bytes) -> None:
    with replacing(path) as temporary, temporary.open("xb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def write_new(path: Path, content: bytes) -> None:
    """Never in place of a file that holds something else."""
    try:
        is_taken = path.is_file() and path.read_bytes() not in (content, b"")
    except OSError as error:
        raise file_error(path, "read", error) from None
    if is_taken:
        raise CablespecError(
            msg(
                "{path} already holds another document, and was left as it is; choose another name",
                path=path,
            )
        )
    write_whole(path, content)


def move_aside(path: Path) -> Path:
    """Keep a file that is in the way as NAME.1.bak, and return that name."""
    names = (Path(f"{path}.{number}.bak") for number in count(1))
    return path.rename(next(name for name in names if not name.exists()))


def require_writable(folder: Path) -> None:
    """Fail before the work is done rather than after. Makes nothing."""
    existing = next(it for it in (folder, *folder.absolute().parents) if it.exists())
    # Only trying tells: os.access knows nothing of Windows' permissions.
    probe = existing / _temporary_name()
    try:
        probe.touch()
        probe.unlink()
    except OSError:
        raise CablespecError(
            msg("{folder}: not a folder that can be written to; choose another", folder=folder)
        ) from None


def require_suffix(path: Path, suffix: str) -> None:
    """Keeps a slip of the hand from writing over the catalogue or a workbook."""
    if path.suffix.lower() != suffix:
        raise CablespecError(msg("{path}: the name must end in {suffix}", path=path, suffix=suffix))


def safe_stem(text: str) -> str:
    """A file name without its ending, good on Windows, macOS and Linux."""
    stem = re.sub(r"[^\w.+()-]", "_", unicodedata.normalize("NFC", text))
    stem = stem.encode()[:_LONGEST_STEM_BYTES].decode(errors="ignore")
    stem = re.sub(r"^[.-]+|\.+$|\.\.+", "_", stem)
    reserved = _WINDOWS_DEVICES.fullmatch(fold(stem)) or fold(stem) == "index"
    return f"_{stem}" if reserved else stem


def file_stems(part_numbers: Iterable[str]) -> dict[str, str]:
    """A distinct stem for each part number, even where case is ignored.

    A part number that is already safe keeps its name. One that had to be changed, and so met
    another, gains `~` and a digest; no unchanged name holds a `~`.
    """
    stems = {part: safe_stem(part) for part in part_numbers}
    uses = Counter(fold(stem.upper()) for stem in stems.values())
    for part, stem in stems.items():
        if uses[fold(stem.upper())] > 1 and not (stem == part and part.isascii()):
            stems[part] = f"{stem}~{hashlib.sha256(part.encode()).hexdigest()[:8]}"
    return stems
