"""Stored values as a list of changes shows them: words for codes, and nothing internal."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

from cablespec.model.changes import FieldChange
from cablespec.model.materials import Materials
from cablespec.support.field_names import label_of_code
from cablespec.support.messages import Message, in_both, joined, msg, verbatim
from cablespec.support.typed_figures import readable

_INTERNAL = re.compile(
    r"(logo|picture)\.media_type"
    r"|calibration\.(construction|materials|loss_model|fit|residual_percent|basis|correction)"
)
_PICTURE = re.compile(r"(?:company\.)?(logo|picture)(?:\.base64)?")
_POLYMER_LAYER = re.compile("insulation|covering|jacket|filler|binder")
_LONGEST = 300


def worth_showing(changes: Iterable[FieldChange]) -> list[FieldChange]:
    return [
        replace(change, field=match[1]) if (match := _PICTURE.fullmatch(change.field)) else change
        for change in changes
        if not _INTERNAL.fullmatch(change.field)
    ]


def shown_value(key: str, value: object, materials: Materials) -> Message:
    if value is None:
        return verbatim("–")
    if _PICTURE.fullmatch(key):
        return msg("(a picture)")
    if _INTERNAL.fullmatch(key):
        return msg("(a calibration)")
    if isinstance(value, list | Mapping):
        items = value.values() if isinstance(value, Mapping) else value
        return joined((shown_value(key, item, materials) for item in items), ", ", ", ")
    if isinstance(value, bool):
        return msg("Yes") if value else msg("No")
    if not isinstance(value, str) or isinstance(value, Message):
        return verbatim(readable(value) if isinstance(value, float) else value)
    return _words_for(key, value, materials) or verbatim(
        value if len(value) < _LONGEST else f"{value[:_LONGEST]}…"
    )


def _words_for(key: str, code: str, materials: Materials) -> Message | None:
    if key.endswith(".material"):
        kinds = ["polymer"] if _POLYMER_LAYER.search(key) else []
        named = (materials.get(kind, code) for kind in (*kinds, "conductor", "metal"))
        found = next(filter(None, named), None)
        return in_both(found.title.japanese, found.title.english) if found else None
    label = label_of_code(key, code)
    return label and in_both(*label)
