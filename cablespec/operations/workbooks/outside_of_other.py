"""The overall diameter, colour and material of a product that has no layers."""

from dataclasses import replace

from cablespec.exchange.incoming import Incoming
from cablespec.model.colours import in_both_languages
from cablespec.model.fields import Data
from cablespec.model.layers import TOLERANCE_KEYS
from cablespec.operations.workbooks.ratings import with_free_row
from cablespec.operations.workbooks.wire_sizes import in_one_figure
from cablespec.support.labels import Label, packaged_labels
from cablespec.support.typed_figures import readable


def with_jacket_as_rows(stored: Data, row: Incoming) -> Incoming:
    """A list has one column for 仕上外径 or 色, whatever kind each of its rows is."""
    if row.data.get("kind", stored.get("kind")) != "other" or stored.get("jacket.material"):
        return row
    keys = [key for key in row.data if key.startswith("jacket.")]
    data, labels = dict(row.data), packaged_labels()
    jacket = {key.removeprefix("jacket."): data.pop(key) for key in keys}
    found: dict[Label, Data] = {}
    if material := jacket.pop("material", None):
        found[labels["field"]["material"]] = {"value": material}
    if mm := jacket.pop("thickness_mm", None):
        found[labels["field"]["thickness_mm"]] = {"value": readable(mm), "unit": "mm"}
    if jacket.get("diameter_mm"):
        sizes = {key: jacket.pop(key, None) for key in ("diameter_mm", *TOLERANCE_KEYS)}
        mm = in_one_figure(sizes)["diameter_mm"]
        found[labels["sheet"]["overall_diameter"]] = {"value": readable(mm), "unit": "mm"}
    japanese, english = (jacket.pop(f"colour.{half}", None) for half in ("ja", "en"))
    if typed := japanese or english:
        halves = (
            (japanese, english)
            if japanese and english not in (None, japanese)
            else in_both_languages(typed)
        )
        found[labels["field"]["colour"]] = {"value": dict(zip(("ja", "en"), halves, strict=True))}
    for name, fields in found.items():
        data = with_free_row(stored, data, "construction", name, fields)
    return replace(row, data=data | {f"jacket.{key}": cell for key, cell in jacket.items()})
