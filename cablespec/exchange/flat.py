"""A record as one row: values under dotted keys, and back."""

import re
from functools import lru_cache

from cablespec.model.changes import flatten
from cablespec.model.fields import Data, Record
from cablespec.model.layers import NUMBERED_ROLES
from cablespec.model.spec import BAND_KEYS

# Each of these lists counts as one value. A workbook has them on sheets of their own.
LISTED = ("property", "clause")
CALIBRATION_CELLS = ("conductor_loss_factor", "dielectric_loss_factor", "construction")
_WITH_THE_MARK = ("loss_model", "basis", "correction")
# A calibration that holds more than its cells, such as measured points, rides whole under this key.
FITTED = "calibration.fitted"
# What a key of an element starts with, or nothing.
IN_ELEMENT = r"(?:element\.[0-9]+\.)?"
_ELEMENT_AND_REST = re.compile(f"({IN_ELEMENT})(.*)", re.DOTALL)


# Each row of a table asks about the same keys.
@lru_cache(maxsize=4096)
def split_element(key: str) -> tuple[str, str]:
    """`element.2.` and `shield.1.kind`. A key of the cable itself has an empty prefix."""
    match = _ELEMENT_AND_REST.fullmatch(key) if key.startswith("element.") else None
    return (match[1], match[2]) if match else ("", key)


def by_element(flat: Data) -> dict[str, Data]:
    """The values of the cable itself and of each element, by the prefix taken off their keys."""
    groups: dict[str, Data] = {"": {}}
    for key, value in flat.items():
        prefix, rest = split_element(key)
        groups.setdefault(prefix, {})[rest] = value
    return groups


def prefixed(prefix: str, flat: Data) -> Data:
    return {prefix + key: value for key, value in flat.items()}


def to_flat(record: Record) -> Data:
    data = record.to_bilingual_data()
    unsplit = ("coatings", "logo", "picture", *LISTED)
    whole: Data = {key: data.pop(key) for key in unsplit if key in data}
    if (calibration := data.get("calibration", {})).keys() - {*CALIBRATION_CELLS, *_WITH_THE_MARK}:
        whole[FITTED] = calibration
    if calibration:
        data["calibration"] = _cells_of(calibration)
    return flatten(data) | whole


def without_points(flat: Data) -> Data:
    """For a file that cannot hold them. Their materials' mark shows if the factors still hold."""
    fitted = flat.get(FITTED, {})
    if not {"points", "materials", "loss_model"} <= fitted.keys():
        return flat
    key = "calibration.construction"
    return flat | {key: f"{flat[key]}/{fitted['materials']}"}


def from_flat(flat: Data) -> Data:
    """A key whose value is None is left out, and so is an empty element, layer or limit."""
    groups = {prefix: _nested(values) for prefix, values in by_element(flat).items()}
    data = groups.pop("")
    in_order = sorted(groups, key=lambda prefix: int(prefix.split(".")[1]))
    elements = [groups[prefix] for prefix in in_order if groups[prefix]]
    return data | {"element": elements} if elements else data


def _nested(flat: Data) -> Data:
    data: Data = {}
    limits: dict[tuple[str, str], Data] = {}
    for key, value in flat.items():
        if value is None or key == FITTED:
            continue
        *parents, last = key.split("@")[0].split(".")
        holder = data
        if len(parents) > 1 and parents[0] == "spec" and parents[1] not in BAND_KEYS:
            at_mhz = key.partition("@")[2]
            holder = limits.setdefault((parents[1], at_mhz), {})
            holder |= {"at_mhz": float(at_mhz)} if at_mhz else {}
            parents = parents[2:]
        for parent in parents:
            holder = holder.setdefault(parent, {})
        holder[last] = value
    for holder, keys in ((data, NUMBERED_ROLES), (data.get("spec", {}), BAND_KEYS)):
        for key in holder.keys() & keys:
            holder[key] = [holder[key][number] for number in sorted(holder[key], key=int)]
    # A frequency may stand in the key or in at_mhz; either way it is the same limit.
    merged: dict[tuple[str, float | None], Data] = {}
    for (quantity, _), limit in limits.items():
        merged.setdefault((quantity, limit.get("at_mhz")), {}).update(limit)
    for (quantity, _), limit in merged.items():
        # A condition says nothing once its figures are deleted.
        if limit.keys() - {"at_mhz", "condition", "method"}:
            data.setdefault("spec", {}).setdefault(quantity, []).append(limit)
    if data.get("calibration", {}).keys() == {"construction"}:
        del data["calibration"]
    elif "calibration" in data:
        data["calibration"] = _from_cells(data["calibration"])
    return with_fitted(data, flat.get(FITTED))


def with_fitted(data: Data, fitted: Data | None) -> Data:
    """Measured points belong to the factors fitted to them, and go when a cell is retyped."""
    if fitted and _cells_of(data.get("calibration", {})) == _cells_of(fitted):
        return data | {"calibration": fitted}
    return data


def _cells_of(calibration: Data) -> Data:
    """Factors mean nothing without their model and basis, so those share the mark's cell."""
    cells = {key: calibration[key] for key in CALIBRATION_CELLS if key in calibration}
    if "construction" in cells and "loss_model" in calibration:
        rest = (calibration.get(key) for key in ("construction", *_WITH_THE_MARK))
        cells["construction"] = "/".join(str(it) for it in rest if it)
    return cells


def _from_cells(cells: Data) -> Data:
    match = re.fullmatch(
        r"(\w+)/([0-9]{1,3})(?:/(spec))?(?:/(none|[0-9][^/]*))?(?:/(m\w+))?",
        str(cells.get("construction")),
    )
    if not match:
        return cells
    marks = {
        "construction": match[1],
        "loss_model": int(match[2]),
        "basis": match[3],
        "correction": match[4],
        "materials": match[5],
    }
    return cells | {key: value for key, value in marks.items() if value}
