"""The Japanese and English labels of templates/labels.toml."""

import tomllib
from functools import cache
from typing import NamedTuple

from cablespec.support.problems import CablespecError, suggest
from cablespec.support.resources import TEMPLATES

LABELS_FILE = "labels.toml"


class Label(NamedTuple):
    ja: str
    en: str


Labels = dict[str, dict[str, Label]]


@cache
def packaged_labels() -> Labels:
    groups = tomllib.loads((TEMPLATES / LABELS_FILE).read_text(encoding="utf-8"))
    return {group: {key: Label(*it) for key, it in keys.items()} for group, keys in groups.items()}


def overridden_labels(text: str, place: str) -> Labels:
    """The packaged labels, with those that a user's labels.toml names replaced."""
    labels = {group: dict(keys) for group, keys in packaged_labels().items()}
    try:
        groups = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise CablespecError(f"{place}: not valid TOML: {error}") from None
    for group, keys in groups.items():
        if group not in labels or not isinstance(keys, dict):
            cure = suggest(group, labels, "see the packaged labels.toml")
            raise CablespecError(f"{place}: no group of labels [{group}]; {cure}")
        for key, pair in keys.items():
            if not (isinstance(pair, list) and [type(text) for text in pair] == [str, str]):
                raise CablespecError(f'{place}, {group}.{key}: write ["日本語", "English"]')
            if key not in labels[group]:
                cure = suggest(key, labels[group], "see the packaged labels.toml")
                raise CablespecError(f"{place}: no label {group}.{key}; {cure}")
            labels[group][key] = Label(*pair)
    return labels
