"""Part of a limit, as typed in one cell, laid over the stored limit: AC1500V keeps 1分間."""

from cablespec.engineering.condition_words import condition_over
from cablespec.model.fields import Data
from cablespec.support.messages import msg

WORDS_HIDE_FIGURES = msg(
    "these words would be printed in place of the figures in the same limit's other cells; "
    "clear those, or type a figure here"
)

WITHSTAND = "withstand_voltage_v"
LEVELS = ("nominal", "min")


def limit_over(quantity: str, stored: Data, typed: Data) -> Data:
    """The cells to set, given what a cell of figures says. Keys are as `min` or `condition.ja`."""
    cells = dict(typed)
    levels = [typed[key] for key in LEVELS if typed.get(key) is not None]
    # A withstand voltage is one level to pass, so a new one never stands beside the old.
    if quantity == WITHSTAND and len(levels) == 1:
        is_minimum = typed.get("min", stored.get("min")) is not None
        cells |= {"nominal": None, "min": levels[0]} if is_minimum else {}
    has_condition = any(stored.get(f"condition.{language}") for language in ("ja", "en"))
    for language in ("ja", "en") if has_condition and not typed.get("text.ja") else ():
        if typed.get(key := f"condition.{language}"):
            # A language that borrows the other goes on borrowing it.
            cells[key] = stored.get(key) and condition_over(stored[key], typed[key], language)
    return cells
