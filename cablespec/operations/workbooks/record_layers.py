"""The layers of an incoming record, be it a row or a cable file."""

from collections.abc import Iterable
from copy import deepcopy
from dataclasses import replace

from cablespec.exchange.flat import prefixed
from cablespec.exchange.incoming import Incoming
from cablespec.model.changes import flatten
from cablespec.model.fields import Data
from cablespec.model.layers import (
    ASSEMBLY_LAYER_TYPES,
    LAYER_TYPES,
    role_of,
)
from cablespec.support.problems import CablespecError

_HOLDERS = {"element": LAYER_TYPES, "assembly": ASSEMBLY_LAYER_TYPES}


class UnsettledError(CablespecError):
    """A word that is known, but that leaves its layer in doubt."""


def _nested_layers(data: Data, roles: Iterable[str] = (*_HOLDERS, *LAYER_TYPES)) -> dict[str, Data]:
    """The layers of a cable file, by the prefix that they have in a row."""
    found: Data = {}
    for role in roles:
        if isinstance(value := data.get(role), list):
            found |= {f"{role}.{number}": it for number, it in enumerate(value, 1)}
        else:
            found[role] = value
    layers = {layer: it for layer, it in found.items() if isinstance(it, dict)}
    for holder in [layer for layer in layers if role_of(layer) in _HOLDERS]:
        within = _nested_layers(layers.pop(holder), _HOLDERS[role_of(holder)])
        layers |= prefixed(f"{holder}.", within)
    return layers


def material_names(record: Incoming) -> list[tuple[str, str]]:
    if record.columns is None:
        names = [(layer, it.get("material")) for layer, it in _nested_layers(record.data).items()]
    else:
        keys = (key for key in record.data if key.endswith(".material"))
        names = [(key.removesuffix(".material"), record.data[key]) for key in keys]
    return [(layer, name) for layer, name in names if isinstance(name, str) and name.strip()]


def cells_under(flat: Data, layer: str) -> Data:
    prefix = f"{layer}."
    return {key.removeprefix(prefix): it for key, it in flat.items() if key.startswith(prefix)}


def stated_layer(record: Incoming, layer: str) -> Data:
    is_row = record.columns is not None
    return cells_under(record.data, layer) if is_row else _nested_layers(record.data).get(layer, {})


def with_layer_changed(record: Incoming, layer: str, changes: Data) -> Incoming:
    if record.columns is not None:
        return replace(record, data=record.data | flatten(changes, f"{layer}."))
    data = deepcopy(record.data)
    _nested_layers(data)[layer].update(changes)
    return replace(record, data=data)
