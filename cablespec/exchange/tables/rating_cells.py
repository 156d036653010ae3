"""A rated voltage or an allowable current, as the value, unit and condition of a free row."""

import re

from cablespec.exchange.tables.columns import Heading
from cablespec.exchange.tables.header_guesses import as_printed
from cablespec.model.fields import Data
from cablespec.support.text import fold, narrow

_WITH_TEMPERATURE = re.compile(r"([^()]*[0-9][^()]*?) ?\(([^()]*(?:℃|°C)[^()]*)\)([^()0-9]*)")
_FIGURE_AND_UNIT = re.compile(r"(.*[0-9]) ?(k?V|m?A)")
_OWN_UNIT = re.compile(r"[0-9][ (]*(?:k?v|m?a(?![ct])|(?:キロ)?ボルト|(?:ミリ)?アンペア)")


def read_rating(typed: str, heading: Heading) -> Data:
    """A figure that names no unit, as in AC300, 600以下 or 88(30℃), takes its header's."""
    value, condition = typed, " ".join(heading.unstored)
    if match := _WITH_TEMPERATURE.fullmatch(narrow(typed)):
        value, condition = match[1] + match[3], match[2]
    rating: Data = {"value": value, "unit": None}
    if match := _FIGURE_AND_UNIT.fullmatch(narrow(value)):
        rating = {"value": match[1], "unit": match[2]}
    elif any(map(str.isdecimal, value)) and not _OWN_UNIT.search(fold(value)):
        is_other = heading.unit and fold(heading.unit) != fold(heading.column.unit)
        unit = as_printed(heading.unit) if is_other else heading.column.unit
        rating = {"value": narrow(value), "unit": unit}
    if condition:
        rating["condition"] = condition
    return rating
