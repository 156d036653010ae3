"""Numbers as people type them: full width, with units, with a decimal comma."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from cablespec.model.problems import CablespecError, quoted
from cablespec.model.text import fold, narrow
from cablespec.model.units import parse_frequency_mhz

_NUMBER_AND_UNIT = re.compile(r"([-+]?) ?([0-9.,' ]*[0-9][.]?)(e[-+]?[0-9]+)? ?(.*)", re.IGNORECASE)
_DIGITS = re.compile(r"[0-9]*(?:[.,][0-9]+)+")
_ONE_GROUP = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]+))?")
_MAYBE_A_LIST = re.compile(r"[0-9]{2,}(,[0-9]{2,})+")
_DECIMAL = re.compile(r"[0-9]*[.,]?[0-9]*")
_DIAMETER_SIGNS = "φΦϕøØ⌀∅ "


def _unit_spelling(unit: str) -> str:
    return re.sub("[ ·・.°º()]", "", re.sub("ohms?", "ω", fold(unit))).replace("μ", "u")


@dataclass(frozen=True)
class NumberStyle:
    """`decimal_comma` is true where a table's other cells show that 3,023 is about three."""

    decimal_comma: bool = False

    @classmethod
    def shown_by(cls, texts: Iterable[str]) -> "NumberStyle":
        marks = set()
        for text in texts:
            for digits in _DIGITS.findall(narrow(text)):
                grouped = _GROUPED.fullmatch(digits)
                if (not grouped or grouped[3]) and not _MAYBE_A_LIST.fullmatch(digits):
                    marks.add(re.findall("[.,]", digits)[-1])
            if "." in marks:
                return cls()
        return cls(decimal_comma=bool(marks))

    def number(self, text: str, unit: str = "", *, ratio: bool = False) -> float:
        """`unit` may follow the digits; a `ratio` may be typed in percent."""
        cleaned = " ".join(narrow(text).split())
        match = _NUMBER_AND_UNIT.fullmatch(cleaned.lstrip(_DIAMETER_SIGNS if unit == "mm" else ""))
        if not match:
            raise _not_a_number(text)
        sign, digits, exponent, typed_unit = match.groups("")
        value = float(sign + self._with_point(digits.strip(), text) + exponent)
        if ratio and typed_unit == "%":
            return float(f"{value / 100:.15g}")
        if unit == "MHz" and fold(typed_unit).endswith("hz"):
            return parse_frequency_mhz(f"{value!r}{typed_unit}")
        if typed_unit and _unit_spelling(typed_unit.rstrip(_DIAMETER_SIGNS)) not in (
            _unit_spelling(unit),
            "" if unit == "mm" else None,
        ):
            wanted = f"a number in {unit}" if unit else "a plain number"
            raise CablespecError(f"{quoted(text)} is not {wanted}; retype it as one")
        return value

    def _with_point(self, digits: str, text: str) -> str:
        if _ONE_GROUP.fullmatch(digits) and ("," in digits) != self.decimal_comma:
            whole, decimal = re.sub("[.,]", "", digits), digits.translate({44: ".", 46: ","})
            raise CablespecError(
                f"{quoted(text)} is ambiguous: the mark may be a decimal or a thousands "
                f"separator; write {whole} or {decimal}"
            )
        if _DECIMAL.fullmatch(digits):
            return digits.replace(",", ".")
        # Without decimals or a round end, 100 200 may as well be two numbers.
        if (grouped := _GROUPED.fullmatch(digits)) and (grouped[3] or digits.endswith("000")):
            return f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}"
        raise _not_a_number(text)


def _not_a_number(text: str) -> CablespecError:
    return CablespecError(f"{quoted(text)} is not a number; type just one, such as 1.4")
