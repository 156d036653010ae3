"""What a layer's material is called where no label is typed, in tables and in histories alike."""

import re

from cablespec.sheets.views.wording import Wording, Words
from cablespec.support.labels import Label

# It tells two rows of the table of polymers apart, and a layer says it already.
_USE = re.compile(r"（(シース|絶縁)用）$| \((jacket|insulation)\)$")


def foamed_name(title: Label, wording: Wording) -> Words:
    japanese, english = wording.style.labels["term"].get(title.ja, title)
    lowered = english[0].lower() + english[1:] if english[1:2].islower() else english
    return wording.label("sheet.foamed", japanese, lowered)


def polymer_name(title: Label, wording: Wording, *, is_sheath: bool) -> Words:
    if is_sheath and title.ja == "ポリ塩化ビニル":
        return wording.label("sheet.vinyl")
    return wording.todays(wording.pair(*(_USE.sub("", name) for name in title)), title.ja)


def metal_name(title: Label, wording: Wording, *, is_wire: bool) -> Words:
    """軟銅線 is a wire; as a tube it is 軟銅."""
    return wording.pair(title.ja if is_wire else title.ja.removesuffix("線"), title.en)


def foil_name(title: Label, wording: Wording, *, is_aluminium: bool, is_coaxial: bool) -> Words:
    if is_aluminium:
        return wording.label("sheet.laminate" if is_coaxial else "sheet.aluminium_foil")
    return wording.label("sheet.metal_tape", title.ja.removesuffix("線"), title.en)
