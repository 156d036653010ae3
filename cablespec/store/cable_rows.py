"""Cables to and from their four tables."""

from collections.abc import Collection, Iterator, Sequence
from datetime import date
from typing import Any, NamedTuple

from sqlalchemy import Connection, Select, bindparam, delete, select

from cablespec.model.cable import Cable
from cablespec.model.fields import Data
from cablespec.model.messages import validated
from cablespec.model.problems import InputError
from cablespec.store.columns import insert_rows, join_texts, read_rows, split_texts
from cablespec.store.tables import CableRow, FrequencyRow, LayerRow, LimitRow, MetalRow

_TEXTS = ("name", "description", "notes")
_CALIBRATION_COLUMNS = {
    "conductor_loss_factor": "conductor_loss_factor",
    "dielectric_loss_factor": "dielectric_loss_factor",
    "construction": "calibrated_construction",
}
# Beyond this many, reading every cable is quicker than naming them, and within SQLite's limits.
_MOST_NAMED = 500


class StoredCable(NamedTuple):
    id: int
    cable: Cable
    changed_on: date


def read_cables(connection: Connection, keys: Collection[str] | None) -> list[StoredCable]:
    """At least the cables with those keys; all of them for None."""

    def rows(query: Select[Any], cable_id: Any) -> Select[Any]:
        if keys is None or len(keys) > _MOST_NAMED:
            return query
        return query.where(cable_id.in_(select(CableRow.id).where(CableRow.part_key.in_(keys))))

    cables: dict[int, Data] = {}
    for row in read_rows(connection, rows(select(CableRow), CableRow.id)):
        cable_id = row.pop("id")
        del row["part_key"]
        calibration = {key: row.pop(col) for key, col in _CALIBRATION_COLUMNS.items() if col in row}
        row |= {"insulation": [], "shield": [], "frequencies_mhz": [], "spec": {}}
        cables[cable_id] = join_texts(row, *_TEXTS) | {"calibration": calibration or None}
    layers = select(LayerRow).order_by(LayerRow.cable_id, LayerRow.position)
    for row in read_rows(connection, rows(layers, LayerRow.cable_id)):
        _add_layer(cables.get(row.pop("cable_id")), row)
    frequencies = rows(select(FrequencyRow), FrequencyRow.cable_id)
    for cable_id, frequency_mhz in connection.execute(frequencies).all():
        if cable_id in cables:
            cables[cable_id]["frequencies_mhz"].append(frequency_mhz)
    limits = connection.execute(rows(select(LimitRow), LimitRow.cable_id)).all()
    for cable_id, _, quantity, at_mhz, nominal, minimum, maximum in limits:
        if cable_id in cables:
            limit = {"at_mhz": at_mhz, "nominal": nominal, "min": minimum, "max": maximum}
            cables[cable_id]["spec"].setdefault(quantity, []).append(limit)
    return [_stored(cable_id, cables.pop(cable_id)) for cable_id in list(cables)]


def _add_layer(cable: Data | None, row: Data) -> None:
    # An SQLite browser, with foreign keys off, leaves the layers of a deleted cable behind.
    if cable is None:
        return
    del row["position"]
    role = row.pop("role")
    row["material"] = (
        row.pop("polymer", None) or row.pop("conductor_material", None) or row.pop("metal")
    )
    if role in ("insulation", "shield"):
        cable[role].append(row)
    else:
        cable[role] = join_texts(row, "colour")


def _stored(cable_id: int, data: Data) -> StoredCable:
    changed_on = data.pop("changed_on")
    try:
        return StoredCable(cable_id, validated(Cable, data), changed_on)
    except InputError as error:
        raise error.at(f"the catalogue's own rows ({data['part_number']})") from None


def delete_cables(connection: Connection, ids: Sequence[int]) -> None:
    if ids:
        statement = delete(CableRow).where(CableRow.id == bindparam("cable_id"))
        connection.execute(statement, [{"cable_id": cable_id} for cable_id in ids])


def insert_cables(connection: Connection, cables: Sequence[StoredCable]) -> None:
    metals = set(connection.scalars(select(MetalRow.code)))
    # In batches, so that memory does not grow with the size of an import.
    for start in range(0, len(cables), 1000):
        batch = cables[start : start + 1000]
        insert_rows(connection, CableRow, map(_cable_row, batch))
        insert_rows(connection, LayerRow, (row for it in batch for row in _layer_rows(it, metals)))
        insert_rows(connection, LimitRow, (row for it in batch for row in _limit_rows(it)))
        insert_rows(
            connection,
            FrequencyRow,
            (
                {"cable_id": it.id, "frequency_mhz": f}
                for it in batch
                for f in it.cable.frequencies_mhz
            ),
        )


def _cable_row(stored: StoredCable) -> Data:
    elsewhere = {"conductor", "insulation", "shield", "jacket", "spec", "frequencies_mhz"}
    row = split_texts(stored.cable.model_dump(exclude=elsewhere), *_TEXTS)
    calibration = row.pop("calibration") or {}
    row |= {_CALIBRATION_COLUMNS[key]: value for key, value in calibration.items()}
    return row | {"id": stored.id, "part_key": stored.cable.key, "changed_on": stored.changed_on}


def _layer_rows(stored: StoredCable, metals: set[str]) -> Iterator[Data]:
    cable = stored.cable
    layers = [cable.conductor, *cable.insulation, *cable.shield, cable.jacket]
    for position, layer in enumerate(filter(None, layers)):
        role, row = type(layer).__name__.lower(), split_texts(layer.model_dump(), "colour")
        material = row.pop("material")
        if role in ("insulation", "jacket"):
            row["polymer"] = material
        else:
            row["metal" if material in metals else "conductor_material"] = material
        yield row | {"cable_id": stored.id, "position": position, "role": role}


def _limit_rows(stored: StoredCable) -> Iterator[Data]:
    entries = [(key, limit) for key, limits in stored.cable.spec.items() for limit in limits]
    for position, (key, limit) in enumerate(entries):
        yield {
            "cable_id": stored.id,
            "position": position,
            "quantity": key,
            "at_mhz": limit.at_mhz,
            "nominal": limit.nominal,
            "minimum": limit.min,
            "maximum": limit.max,
        }
