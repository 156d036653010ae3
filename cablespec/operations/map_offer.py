"""Offering a map when an import stops at headers or materials that it does not know."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import count
from pathlib import Path

from cablespec.support.problems import InputError, Problem

NOTHING_IMPORTED = "Nothing was imported."


class UnmatchedWordsError(InputError):
    """`map_text` is a map for the words that were not known; `source` is the first file read."""

    def __init__(self, problems: Iterable[Problem], map_text: str, source: Path) -> None:
        super().__init__(problems, NOTHING_IMPORTED)
        self.map_text, self.source = map_text, source


def with_offer(error: UnmatchedWordsError) -> InputError:
    """Save the map beside its source, else here, and say so. Failing that, show it."""
    return InputError(error.problems, f"{_offer(error)}\n{NOTHING_IMPORTED}")


def _offer(error: UnmatchedWordsError) -> str:
    source = error.source.resolve()
    folder = source.parent if error.source.name in ("", "..") else error.source.parent
    for place in (folder, Path()):
        with suppress(OSError):
            path = _save_as_new(place, source.stem, error.map_text.encode())
            return (
                f"{path} matches the unknown words to cablespec's, with guesses where there are "
                f'any. Check it, then import again with --map "{path}"'
            )
    return f"Save this as a .toml file, check it, and import again with --map:\n\n{error.map_text}"


def _save_as_new(folder: Path, stem: str, content: bytes) -> Path:
    """No file is replaced, and asking twice leaves one copy."""
    names = (f"{stem}.map{f'-{number}' if number > 1 else ''}.toml" for number in count(1))
    for path in (folder / name for name in names):
        try:
            with path.open("xb") as file:
                file.write(content)
        except FileExistsError:
            if not path.is_file() or path.read_bytes() != content:
                continue
        break
    return path
