"""An issued contract's content, gathered into the parts and rows that it printed."""

import re
from collections import Counter
from dataclasses import dataclass
from typing import Any, NamedTuple

from cablespec.engineering.promises import PART_MARK, TITLED_KEY
from cablespec.model.fields import Data
from cablespec.model.issued import IssuedDocument
from cablespec.model.spec import MAX_SHARE_KEY, Limit, with_maxima
from cablespec.support.text import fold
from cablespec.support.typed_figures import read_figure

FREQUENCIES = ("at_mhz", "from_mhz", "to_mhz")
# The name of the row that has an element's own fields.
ELEMENT = "element"
_LOSS = "attenuation_db_per_km"
_IN_ELEMENT = re.compile(r"(?:element\.([0-9]+)\.)?(.*)", re.DOTALL)
_LAYER = re.compile(r"(?P<layer>[a-z]+(?:\.[a-z0-9]+)?)\.(?P<field>\w+)")
_LIMIT = re.compile(r"spec\.(?P<key>\w+)(?P<place>\.[0-9]+)?(?:\.(?P<field>\w+))?(?:@(?P<at>.+))?")


class Row(NamedTuple):
    """`section` is cable, company, layer, spec, property or clause.

    `element` is the number of the element that it is within, or 0.
    """

    section: str
    name: str = ""
    frequencies: tuple[Any, ...] = ()
    repeat: int = 1
    element: int = 0


@dataclass(frozen=True)
class Stated:
    """What a revision says of one part, as the fields of each row."""

    part_number: str
    rows: dict[Row, Data]

    @property
    def elements(self) -> dict[int, Data]:
        own = (row for row in self.rows if row.element and row.name == ELEMENT)
        return {row.element: self.rows[row] for row in own}

    @property
    def kind(self) -> str:
        return str(self.rows.get(Row("cable"), {}).get("kind", "coaxial"))

    def form_of(self, element: int) -> str:
        """That of an element, with `coaxial` for a single in a shield; or else the cable's kind."""
        form: str = self.elements.get(element, {}).get("form", self.kind)
        is_shielded = Row("layer", "shield.1", element=element) in self.rows
        return "coaxial" if form == "single" and is_shielded else form

    def with_maximum(self, row: Row, fields: Data) -> Data:
        """An attenuation's fields, with the maximum that a share of its nominal value gives."""
        shares = (Row("spec", MAX_SHARE_KEY, (None,) * 3, element=own) for own in (row.element, 0))
        share = next((self.rows[own] for own in shares if own in self.rows), None)
        if not share or row.name != _LOSS or "max" in fields or "nominal" not in fields:
            return fields
        spec: dict[str, tuple[Limit, ...]] = {
            _LOSS: (Limit(nominal=as_figure(fields["nominal"])),),
            MAX_SHARE_KEY: (Limit(nominal=as_figure(share["nominal"])),),
        }
        return fields | {"max": with_maxima(spec)[_LOSS][0].stated("max")}

    def numbered_as(self, later: "Stated") -> "Stated":
        """With each element numbered as the one most like it. One that has gone is negative."""
        likeness = {
            (old, new): (len(self._facts(old) & later._facts(new)), old == new)
            for old in self.elements
            for new in later.elements
        }
        numbers: dict[int, int] = {}
        for old, new in sorted(likeness, key=likeness.__getitem__, reverse=True):
            if old not in numbers and new not in numbers.values():
                numbers[old] = new
        rows = {
            row._replace(element=numbers.get(row.element, -row.element)): fields
            for row, fields in self.rows.items()
        }
        return Stated(self.part_number, rows)

    def _facts(self, element: int) -> set[tuple[str, str, str]]:
        own = (row for row in self.rows if row.element == element)
        return {(row.name, key, str(value)) for row in own for key, value in self.rows[row].items()}

    @classmethod
    def by_part(cls, document: IssuedDocument, beside: IssuedDocument) -> dict[str, "Stated"]:
        """By each cable's name today, so that a rename is one change; the company under ""."""
        inputs = document.content.inputs_beside(beside.content)
        codes = {f"{key}_code": code for key, code in document.content.made_of.items()}
        company = {key: value for key, value in inputs.items() if key.startswith("company.")}
        found = {}
        for issued, current in document.parts:
            prefix = issued + PART_MARK if len(document.parts) > 1 else ""
            own = {
                key.removeprefix(prefix): value
                for key, value in (inputs | codes).items()
                if key.startswith(prefix) and key not in (*company, "language")
            }
            found[fold(current or issued)] = cls(issued, _rows(own))
        return found | {"": cls("", _rows(company))}


def _rows(inputs: Data) -> dict[Row, Data]:
    rows: dict[Row, Data] = {}
    limits: dict[tuple[int, str, str, str], Data] = {}
    for whole_key, value in inputs.items():
        number, key = _IN_ELEMENT.findall(whole_key)[0]
        element = int(number or 0)
        first, _, field = key.partition(".")
        if titled := TITLED_KEY.fullmatch(key):
            repeat = len(re.findall(r"\+*(?=\]\.\w+$)", key)[0]) + 1
            rows.setdefault(Row(first, titled["title"], (), repeat), {})[titled["field"]] = value
        elif limit := _LIMIT.fullmatch(key):
            at = {"at_mhz": float(limit["at"])} if limit["at"] else {}
            fields = limits.setdefault((element, limit["key"], limit["place"], limit["at"]), at)
            fields[limit["field"] or "nominal"] = value
        elif first == "company":
            rows.setdefault(Row(first), {})[field] = value
        elif layer := _LAYER.fullmatch(key):
            rows.setdefault(Row("layer", layer["layer"], element=element), {})[layer["field"]] = (
                value
            )
        elif element:
            rows.setdefault(Row("layer", ELEMENT, element=element), {})[key] = value
        elif key != "part_number":
            rows.setdefault(Row("cable"), {})[key] = value
    # A limit is known by its frequency, so that one put in between moves no other.
    seen: Counter[Row] = Counter()
    for (element, quantity, _, _), fields in limits.items():
        frequencies = tuple(as_figure(fields.pop(name, None)) for name in FREQUENCIES)
        row = Row("spec", quantity, frequencies, element=element)
        seen[row] += 1
        rows[row._replace(repeat=seen[row])] = fields
    return rows


def as_figure(value: Any) -> Any:
    """A figure that was stored with its typing, read again."""
    figure = read_figure(value) if isinstance(value, str) else None
    return value if figure is None else figure
