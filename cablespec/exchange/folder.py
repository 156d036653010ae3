"""A whole catalogue as a folder of TOML files, stable from one export to the next."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from cablespec.exchange.documents import cable_toml, company_toml, materials_toml
from cablespec.files import file_error, file_stems, write_whole
from cablespec.model.cable import Cable
from cablespec.model.company import Company
from cablespec.model.materials import MATERIAL_TYPES
from cablespec.model.problems import CablespecError
from cablespec.model.snapshot import Snapshot

# The first line of every file written here: only such a file is ever replaced or removed.
_MARK = b"# Exported by cablespec."


def write_folder(snapshot: Snapshot, cables: Sequence[Cable], folder: Path) -> None:
    """An export of every cable also removes the files of cables that are gone."""
    stems = file_stems(cable.part_number for cable in snapshot.cables.values())
    texts = {folder / f"{stems[it.part_number]}.toml": cable_toml(it.to_data()) for it in cables}
    for kind in MATERIAL_TYPES:
        records = (item.to_data() for item in snapshot.materials if item.kind == kind)
        texts[folder / "materials" / f"{kind}s.toml"] = materials_toml(kind, records)
    company_file = folder / "company" / "company.toml"
    if snapshot.company != Company():
        texts[company_file] = company_toml(snapshot.company.to_data())
    if foreign := [path for path in texts if path.exists() and not _is_ours(path)]:
        raise CablespecError(
            f"{foreign[0]} was not written by an export, and would be lost; "
            "move it, or export to another folder. Nothing was written."
        )
    if len(cables) == len(snapshot.cables):
        for path in {*folder.glob("*.toml"), company_file} - texts.keys():
            try:
                if _is_ours(path):
                    path.unlink()
            except OSError as error:
                raise file_error(path, "remove", error) from None
    for path, text in texts.items():
        write_whole(path, _MARK + b"\n" + text.encode())


def _is_ours(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        return _MARK in file.read(len(_MARK) + 3)
    return False
