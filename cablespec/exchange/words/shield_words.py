"""Several shields in the cells of one: 二重編組, or アルミ箔+すずめっき軟銅線 beside 編組."""

import re
from collections import defaultdict
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from cablespec.exchange.words.choices import shield_kind
from cablespec.exchange.words.material_words import MaterialWord
from cablespec.exchange.words.trade_words import any_of, mentions, trade_words
from cablespec.model.fields import Data
from cablespec.model.geometry import WIRE_KINDS
from cablespec.model.layers import SHIELD_KINDS, TOLERANCE_KEYS
from cablespec.support.text import narrow
from cablespec.support.typed_figures import read_figure

Meaning = Callable[[str], MaterialWord | None]

_SHIELD_KEY = re.compile(r"shield\.([0-9]+)\.(.+)")
_PLUS = re.compile(r" ?(?:[+&]|及び|および|\band\b) ?")
# These also stand inside the name of one material, as in Cu/Ni.
_WEAKER_PLUS = re.compile(r" ?[/・、,] ?")
_WITH_COVERAGE = re.compile(r"(.*[^ (0-9.])[ (]+(?:密度)?([0-9.]+) ?%(以上)?\)?")
_OF_THE_OUTERMOST = ("diameter_mm", *TOLERANCE_KEYS)


class _Shield(NamedTuple):
    material: str | None
    kind: str | None


@cache
def _counts() -> list[tuple[re.Pattern[str], int]]:
    words = trade_words("cell.layers").items()
    return [(re.compile(rf"\(?{any_of(names)}\)?", re.I), int(count)) for count, names in words]


def names_only_kinds(text: str) -> bool:
    """As 編組 and 箔+二重編組 do, with no material."""
    return all(shield.kind for shield in _named_in(text, lambda name: None))


def names_a_kind(text: str) -> bool:
    """Whether a cell says how a shield is made, as アルミ箔+編組 does."""
    forms = (f"materials.forms.{kind}" for kind in SHIELD_KINDS)
    return names_only_kinds(text) or mentions(text, *forms)


def with_shields_apart(row: Data, meaning: Meaning, stored: Callable[[], Data]) -> Data:
    """The row with keys for each shield that it names. `meaning` knows the names of materials.

    Where a table's one shield says how many there are, any more that are `stored` are cleared.
    """
    typed: dict[int, Data] = defaultdict(dict)
    for key, value in row.items():
        if match := _SHIELD_KEY.fullmatch(key):
            typed[int(match[1])][match[2]] = value
    filled = {number: typed[number] for number in sorted(typed) if any(typed[number].values())}
    shields = [shield for cells in filled.values() for shield in _apart(cells, meaning)]
    if shields == list(filled.values()):
        return row
    gone = [key for key in row if _SHIELD_KEY.fullmatch(key)]
    is_counted = any(pattern.search(typed[1].get("kind") or "") for pattern, _ in _counts())
    if typed.keys() == {1} and (is_counted or len(shields) > 1):
        matches = filter(None, map(_SHIELD_KEY.fullmatch, stored()))
        gone += (match[0] for match in matches if int(match[1]) > len(shields))
    numbered = enumerate(shields, min(filled))
    apart = {
        f"shield.{number}.{key}": it for number, cells in numbered for key, it in cells.items()
    }
    return row | dict.fromkeys(gone) | apart


def _with_coverage_apart(cells: Data) -> Data:
    """軟銅線編組 85%以上."""
    match = _WITH_COVERAGE.fullmatch(narrow(cells.get("material") or ""))
    figure = read_figure(match[2] + (match[3] or "")) if match else None
    if not (match and figure) or cells.get("coverage_percent"):
        return cells
    return cells | {"material": match[1], "coverage_percent": figure}


def _apart(cells: Data, meaning: Meaning) -> list[Data]:
    cells = _with_coverage_apart(cells)
    materials, kinds = (_named_in(cells.get(key) or "", meaning) for key in ("material", "kind"))
    if not all(shield.kind for shield in kinds):
        return [cells]
    if len(materials) < 2 and len(kinds) < 2:
        material = cells.get("material") or next((shield.material for shield in kinds), None)
        return [cells | _stated(_Shield(material, kinds[0].kind if kinds else None))]
    shields = _paired(materials, kinds)
    return [
        {key: it if _serves(key, shield, place, shields) else None for key, it in cells.items()}
        | _stated(shield)
        for place, shield in enumerate(shields)
    ]


def _stated(shield: _Shield) -> Data:
    return {key: value for key, value in shield._asdict().items() if value}


def _serves(key: str, shield: _Shield, place: int, shields: list[_Shield]) -> bool:
    """A coverage is the braid's, a thickness the foil's, and a diameter the outermost's."""
    if key in ("material", "kind"):
        return False
    if key in _OF_THE_OUTERMOST:
        return place == len(shields) - 1
    is_of_wires = key != "thickness_mm"
    has_owner = any((other.kind in WIRE_KINDS) == is_of_wires for other in shields)
    return not has_owner or (shield.kind in WIRE_KINDS) == is_of_wires


def _named_in(text: str, meaning: Meaning) -> list[_Shield]:
    if not text or shield_kind(text) or _is_one_shield(meaning(text)):
        return [_read(text, meaning)] if text else []
    shields = []
    for piece in _PLUS.split(narrow(text)):
        parts = [_counted(part, meaning) for part in _WEAKER_PLUS.split(piece)]
        is_one = _is_one_shield(meaning(piece)) or not any(part[0].kind for part in parts)
        shields += _counted(piece, meaning) if is_one else [it for part in parts for it in part]
    return shields


def _is_one_shield(word: MaterialWord | None) -> bool:
    """A name is read without its signs, so アルミ箔+編組 is one too, of two kinds."""
    return word is not None and not ("foil" in word.forms and word.forms & set(WIRE_KINDS))


def _counted(text: str, meaning: Meaning) -> list[_Shield]:
    for pattern, count in _counts():
        if pattern.search(text) and (shield := _read(pattern.sub("", text).strip(), meaning)).kind:
            return [shield] * count
    return [_read(text, meaning)]


def _read(text: str, meaning: Meaning) -> _Shield:
    if kind := shield_kind(text):
        return _Shield(None, kind)
    word = meaning(text)
    kinds = [kind for kind in SHIELD_KINDS if word and kind in word.forms]
    return _Shield(text, kinds[-1] if kinds else None)


def _paired(materials: list[_Shield], kinds: list[_Shield]) -> list[_Shield]:
    """Each kind with a material that says so, or else with the next that names no kind."""
    if len(materials) == len(kinds) and all(
        material.kind in (None, kind.kind) for material, kind in zip(materials, kinds, strict=True)
    ):
        pairs = zip(materials, kinds, strict=True)
        return [_Shield(own.material or kind.material, kind.kind) for own, kind in pairs]
    unused = dict(enumerate(materials))
    placed: list[tuple[int, _Shield]] = []
    for shield in kinds:
        fitting = [at for at, it in unused.items() if it.kind == shield.kind]
        # A material that names no kind is the braid's sooner than the foil's.
        if not shield.material and (shield.kind != "foil" or len(kinds) == 1):
            fitting += [at for at, it in unused.items() if not it.kind]
        if fitting:
            placed.append((fitting[0], shield._replace(material=unused.pop(fitting[0]).material)))
        elif placed and placed[-1][1].kind == shield.kind and not shield.material:
            placed.append(placed[-1])
        else:
            placed.append((placed[-1][0] if placed else -1, shield))
    last_kind = kinds[-1].kind if kinds else None
    placed += [(at, it._replace(kind=it.kind or last_kind)) for at, it in unused.items()]
    return [shield for _, shield in sorted(placed, key=lambda pair: pair[0])]
