"""A whole catalogue as a folder of TOML files, stable from one export to the next."""

import hashlib
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from cablespec.exchange.cable_files import cable_toml, company_toml, materials_toml, parse_toml
from cablespec.model.cable import Cable
from cablespec.model.company import Company
from cablespec.model.materials import MATERIAL_TYPES
from cablespec.model.snapshot import Snapshot
from cablespec.support.decoding import read_text
from cablespec.support.files import file_error, file_stems, move_aside, write_whole
from cablespec.support.messages import Message, msg
from cablespec.support.problems import CablespecError

_MARK = re.compile(r"\A# Exported by cablespec \(\w+\)\.\n")


def write_folder(snapshot: Snapshot, cables: Sequence[Cable], folder: Path) -> list[Message]:
    """An export of every cable also removes the files of those that are gone. Returns notices."""
    stems = file_stems(cable.part_number for cable in snapshot.cables.values())
    texts = {folder / f"{stems[it.part_number]}.toml": cable_toml(it.to_data()) for it in cables}
    for kind in MATERIAL_TYPES:
        records = (item.to_data() for item in snapshot.materials if item.kind == kind)
        texts[folder / "materials" / f"{kind}s.toml"] = materials_toml(kind, records)
    company_file = folder / "company" / "company.toml"
    if snapshot.company != Company():
        texts[company_file] = company_toml(snapshot.company.to_data())
    clauses_file = folder / "clauses" / "clauses.toml"
    if snapshot.clauses:
        texts[clauses_file] = materials_toml(
            "clause", (it.to_data() for it in snapshot.clauses.values())
        )
    gone = {*folder.glob("*.toml"), company_file, clauses_file} - texts.keys()
    notices = []
    try:
        for path in sorted(gone) if len(cables) == len(snapshot.cables) else ():
            if _is_as_exported(path):
                path.unlink()
                notices.append(
                    msg("{path} was removed: it is no longer in the catalogue", path=path)
                )
        for path, text in texts.items():
            if path.is_file() and not (_is_as_exported(path) or _says_the_same(path, text)):
                notices.append(
                    msg(
                        "{path} held edits of its own, and is kept as {kept}",
                        path=path,
                        kept=move_aside(path),
                    )
                )
            write_whole(path, f"{_mark(path, text)}\n{text}".encode())
    except OSError as error:
        raise file_error(path, "write", error) from None
    return notices


def _mark(path: Path, text: str) -> str:
    """The first line of a file, by which an edited or copied one is told from an exported one."""
    digest = hashlib.sha256(f"{path.name}\n{text}".encode()).hexdigest()
    return f"# Exported by cablespec ({digest[:8]})."


def _is_as_exported(path: Path) -> bool:
    with suppress(CablespecError):
        first, _, text = read_text(path).partition("\n")
        return first == _mark(path, text)
    return False


def _says_the_same(path: Path, text: str) -> bool:
    """In another layout perhaps, but with no comment of the user's."""
    with suppress(CablespecError):
        found = _MARK.sub("", read_text(path))
        return found.count("#") <= text.count("#") and parse_toml(found, "") == parse_toml(text, "")
    return False
