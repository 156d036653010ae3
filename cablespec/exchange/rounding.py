"""A converted figure with no more digits than its cell had: 0.274 in as 6.96 mm."""

from collections.abc import Mapping
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal
from typing import Any, NamedTuple

from cablespec.model.fields import Data
from cablespec.model.layers import TOLERANCE_KEYS
from cablespec.support.typed_figures import (
    AT_LEAST,
    AT_MOST,
    OVER,
    UNDER,
    TypedFigure,
    decimals_of,
    read_figure,
    readable,
    sign_of,
)

_FEWEST_DIGITS = 3
_BOUND_OF_SIGN = {AT_LEAST: "min", OVER: "min", AT_MOST: "max", UNDER: "max"}
# Outwards, so that no limit promises more than its cell did.
_DIRECTIONS = {"min": ROUND_FLOOR, "max": ROUND_CEILING}


class Conversion(NamedTuple):
    """The result in full, and how many significant digits were typed."""

    result: float
    digits: int

    def rounded(self, direction: str = ROUND_HALF_UP, least_decimals: int = 0) -> str:
        result = Decimal(repr(float(self.result)))
        exponent = result.adjusted() + 1 - max(self.digits, _FEWEST_DIGITS)
        exponent = min(exponent, -least_decimals) if least_decimals else exponent
        rounded = result.quantize(Decimal(1).scaleb(exponent), direction)
        return f"{result.normalize() if rounded == result else rounded:f}"


# By the number that each was read as.
Conversions = Mapping[float, Conversion]


def all_rounded(values: Data, conversions: Conversions) -> Data:
    """A size is printed to the decimals of its tolerance, so it keeps as many."""
    shorter = {key: _rounded(key, value, conversions) for key, value in values.items()}
    for key in (key for key in values if key.rpartition(".")[2] == "diameter_mm"):
        spreads = (shorter.get(key.replace("diameter_mm", name)) for name in TOLERANCE_KEYS)
        decimals = max((decimals_of(spread) for spread in spreads if spread), default=0)
        shorter[key] = _rounded(key, values[key], conversions, decimals)
    return shorter


def _rounded(key: str, value: Any, conversions: Conversions, least_decimals: int = 0) -> Any:
    """The value of a field, with its sign and tolerance. As it is, unless it was converted."""
    if not isinstance(value, float) or value not in conversions:
        return value
    tolerance = ""
    if isinstance(value, TypedFigure) and value.plus:
        plus, minus = (
            conversions[float(spread)].rounded() if float(spread) in conversions else spread
            for spread in (value.plus, value.minus)
        )
        tolerance = f"±{plus}" if "±" in value.text else f"+{plus}/-{minus}"
        least_decimals = max(len(spread.partition(".")[2]) for spread in (plus, minus))
    bound = _BOUND_OF_SIGN.get(sign_of(value)) or key.partition("@")[0].rpartition(".")[2]
    digits = conversions[value].rounded(_DIRECTIONS.get(bound, ROUND_HALF_UP), least_decimals)
    figure = read_figure(sign_of(value) + digits + tolerance)
    if figure is None or readable(figure) == readable(value):
        return value
    return figure if isinstance(value, TypedFigure) else float(figure)
