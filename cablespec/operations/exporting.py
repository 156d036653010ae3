"""The catalogue into a file or a folder."""

from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from cablespec.exchange.delimited import delimited_bytes
from cablespec.exchange.documents import cables_toml, to_json
from cablespec.exchange.folder import write_folder
from cablespec.files import write_whole
from cablespec.model.cable import Cable
from cablespec.model.construction import Construction, construct
from cablespec.model.problems import CablespecError
from cablespec.model.snapshot import Snapshot

_WORKBOOK_MHZ = (10, 100, 1000)


@dataclass(frozen=True)
class ExportReport:
    cables: list[Cable]
    warnings: list[str]


def export_files(
    snapshot: Snapshot, out: str | PathLike[str], part_numbers: Sequence[str] = ()
) -> ExportReport:
    """The name's ending picks the format; with none it is a folder."""
    path, cables = Path(out), snapshot.select(part_numbers)
    ending = path.suffix.lower()
    if path.is_dir() or not ending or str(out).endswith(("/", "\\")):
        return ExportReport(cables, write_folder(snapshot, cables, path))
    if ending == ".toml":
        write_whole(path, cables_toml([cable.to_data() for cable in cables]).encode())
    elif ending == ".json":
        data = [cable.to_data() for cable in cables]
        write_whole(path, to_json(data[0] if len(part_numbers) == 1 else data).encode())
    elif ending in (".csv", ".tsv"):
        write_whole(path, delimited_bytes(cables, "," if ending == ".csv" else "\t"))
    elif ending == ".xlsx":
        from cablespec.exchange.workbook_writing import workbook_bytes

        figures = [_figures(construct(cable, snapshot.materials)) for cable in cables]
        write_whole(path, workbook_bytes(cables, snapshot.materials, figures))
    else:
        raise CablespecError(
            f"{path}: no format ends in {ending}; use .xlsx, .csv, .tsv, .toml or .json, "
            "or end a folder's name with /"
        )
    return ExportReport(cables, [])


def _figures(construction: Construction) -> dict[str, float | None]:
    from cablespec.physics.models import DB_PER_KM, is_single_mode, line_at

    line = line_at(construction, _WORKBOOK_MHZ)
    losses = zip(_WORKBOOK_MHZ, (line.attenuation * DB_PER_KM).tolist(), strict=True)
    return {
        "impedance_ohm": line.ideal.impedance,
        "capacitance_pf_per_m": line.ideal.capacitance * 1e12,
        "velocity_factor": line.ideal.permittivity**-0.5,
        **{
            f"attenuation_db_per_km@{mhz}": loss if is_single_mode(line.ideal, mhz) else None
            for mhz, loss in losses
        },
    }
