"""From a typed form to a checked cable, with each problem at its field."""

import re
from dataclasses import dataclass, field

from cablespec.exchange.limit_parts import WORDS_HIDE_FIGURES, limit_over
from cablespec.exchange.rounding import all_rounded
from cablespec.exchange.tables.cells import Meaning, read_field
from cablespec.exchange.tables.columns import Column, find_column
from cablespec.model.cable import Cable
from cablespec.model.calibration import Calibration
from cablespec.model.company import Logo
from cablespec.model.fields import Data
from cablespec.model.geometry import awg_diameter_mm
from cablespec.model.layers import LAYER_TYPES, role_of
from cablespec.model.parsing import parse_cable, with_stored_clauses
from cablespec.model.rules import or_of_another_kind
from cablespec.model.snapshot import Snapshot
from cablespec.model.spec import BAND_KEYS, BOUNDS, MAX_SHARE_KEY
from cablespec.operations.catalogue.printable import unprintable
from cablespec.operations.editing.cable_form import (
    CONSTRUCTION,
    PARTS,
    Form,
    group_fields,
    rows_of,
    text_in,
)
from cablespec.operations.editing.inputs import Part, inputs_of
from cablespec.operations.editing.material_lists import FOAMED, lacks_foam_figure
from cablespec.operations.editing.suiting import Suiting
from cablespec.support.messages import Message, msg
from cablespec.support.problems import CablespecError, InputError, field_name, quoted
from cablespec.support.text import narrow

_ROW = re.compile(r"\.[0-9]+(?=\.|$)")
_OF_AN_ELEMENT = re.compile(rf"^element\.[0-9]+\.(?=(spec|{'|'.join(LAYER_TYPES)})\.)")
_OWN_FIELDS = tuple(name for own in inputs_of(Cable) for name in own.names)


@dataclass
class Typed:
    """`problems` is by the field's name, or by "" for what no field stands for.

    `remarks` are by name too, and stop nothing. `spread` has, for a field typed as `4.8±0.1` or
    `7/0.32`, the text of each field that it sets.
    """

    cable: Cable | None = None
    problems: dict[str, list[Message]] = field(default_factory=dict)
    remarks: dict[str, list[Message]] = field(default_factory=dict)
    spread: dict[str, Form] = field(default_factory=dict)


def read_form(
    form: Form,
    snapshot: Snapshot,
    calibration: Calibration | None = None,
    shown: Form | None = None,
    picture: Logo | None = None,
) -> Typed:
    """`shown` is the form before the latest typing, where that is known.

    What is set aside, as unsuited to the cable's kind or to an element's part, is not read.
    """
    suiting = Suiting(form, snapshot.materials)
    form = suiting.suited()
    reader = _Reader(form, shown or form)
    data = reader.data()
    for key, attached in {"calibration": calibration, "picture": picture}.items():
        if attached and suiting.suits(key):
            data[key] = attached
    typed = reader.typed
    for name, warning in unprintable(form):
        typed.remarks.setdefault(name, []).append(warning)
    unreadable = set(typed.problems)
    try:
        cable = with_stored_clauses(parse_cable(data, snapshot.materials), snapshot.clauses)
        typed.cable = None if unreadable else cable
    except InputError as error:
        for problem in error.problems:
            name = reader.field_for(key := field_name(problem.path))
            row, _, own_name = name.rpartition(".")
            # What is wrong with a whole row may follow from a field that could not be read.
            follows = not key.endswith(own_name) and any(
                it.startswith(f"{row}.") for it in unreadable
            )
            message = problem.message
            if problem.is_of_absence and role_of(key.removesuffix(".diameter_mm")) == "insulation":
                message = or_of_another_kind(message, key)
            if name not in unreadable and not follows:
                typed.problems.setdefault(name, []).append(message)
    return typed


class _Reader:
    def __init__(self, form: Form, shown: Form) -> None:
        self.form, self.shown, self.typed = form, shown, Typed()
        # Blank rows are left out, so a row's place in the data may not be its place in the form.
        self._row_keys: dict[str, str] = {}

    def data(self) -> Data:
        data = self._record("", {name: self.form.get(name, "") for name in _OWN_FIELDS})
        return data | self._parts(PARTS, "", "")

    def _parts(self, parts: dict[str, Part], within: str, place: str) -> Data:
        """Of the cable or a row. Its keys start with `within`, and in the data with `place`."""
        share = {MAX_SHARE_KEY: self.form.get(f"{within}spec.{MAX_SHARE_KEY}", "")}
        data: Data = {}
        spec = self._record(f"{within}spec.", share)
        for role, part in parts.items():
            rows = self._rows(part, place + role)
            if part.quantity:
                spec |= {part.quantity: rows} if rows else {}
            elif rows or (part.is_list and not within):
                data[role] = rows if part.is_list else rows[-1]
        return data | ({"spec": spec} if spec else {})

    def _rows(self, part: Part, stem_in_data: str) -> list[Data]:
        rows: list[Data] = []
        for key, fields in rows_of(self.form, part.stem).items():
            is_numbered = part.is_list or part.quantity
            place = f"{stem_in_data}.{len(rows) + 1}" if is_numbered else stem_in_data
            if part.holder:
                own = (name for field in part.inputs for name in field.names)
                record = self._record(f"{key}.", {name: fields.get(name, "") for name in own})
                record |= self._parts(part.parts_in(key), f"{key}.", f"{place}.")
            else:
                record = self._record(f"{key}.", fields)
            is_coded = part.role == "property" and self.form.get("kind", "coaxial") != "coaxial"
            # A coaxial cable has this group as a heading of its own, so the model cannot code it.
            if is_coded and group_fields("", CONSTRUCTION).items() <= fields.items():
                record["group"] = CONSTRUCTION
            if record:
                self._mind_row(key, record)
                rows.append(record)
                self._row_keys[place] = key
        return rows

    def _mind_row(self, key: str, record: Data) -> None:
        """What one field of a row would silently undo in another."""
        if lacks_foam_figure(record):
            needed = msg("Type the foaming, or the velocity factor, of this foamed insulation.")
            self.typed.problems.setdefault(f"{key}.foaming_percent", [needed])
        if "material" in record:
            record["material"] = record["material"].removeprefix(FOAMED)
        if _quantity_of(key) and "text" in record:
            for bound in filter(record.__contains__, BOUNDS):
                hidden = msg("Not printed: this row's wording stands in its place.")
                self.typed.remarks.setdefault(f"{key}.{bound}", []).append(hidden)

    def _record(self, prefix: str, fields: Form) -> Data:
        plain: Data = {}
        # What one field says of others wins over what those still hold.
        compound: Data = {}
        for name, text in fields.items():
            try:
                values, remark, is_gauge, *_, conversions = meaning_of(prefix, name, text)
            except CablespecError as error:
                self.typed.problems[prefix + name] = [error.message]
                continue
            others = (fields.get(bound, "").strip() for bound in BOUNDS if bound != name)
            if name in ("min", "max") and "text.ja" in values and any(others):
                self.typed.problems[prefix + name] = [WORDS_HIDE_FIGURES]
                continue
            if remark:
                self.typed.remarks[prefix + name] = [remark]
            if is_gauge and name == "diameter_mm":
                values = _with_gauge_as_area(values, fields)
            if self.form.get("kind", "coaxial") != "coaxial":
                values = all_rounded(values, conversions)
            if _quantity_of(prefix):
                values = self._over_limit(prefix, fields, name, values)
            if values.keys() - {name}:
                values = {name: None} | values
                compound |= values
                self._spread(prefix, name, values)
            else:
                plain |= values
        record: Data = {}
        for name, value in (plain | compound).items():
            key, _, language = name.partition(".")
            if value is not None and language:
                record.setdefault(key, {})[language] = value
            elif value is not None:
                record[key] = value
        return record

    def _spread(self, prefix: str, name: str, values: Data) -> None:
        """A field that stays as it is, as ≤8.5 does, would erase the others at every reading."""
        texts = {
            prefix + key: "" if value is None else text_in(prefix + key, value)
            for key, value in values.items()
        }
        if (own := texts[prefix + name]) != self.form[prefix + name]:
            self.typed.spread[prefix + name] = texts
            return
        for key, text in texts.items():
            if self.form.get(key, "").strip() not in ("", text):
                reason = msg(
                    "This cannot stand beside {text}. Clear it, or change that.", text=quoted(own)
                )
                self.typed.problems[key] = [reason]

    def _over_limit(self, prefix: str, fields: Form, name: str, values: Data) -> Data:
        """As a workbook's cell does: a level replaces the old one, and a condition joins it."""
        retyped = [key for key in BOUNDS if fields.get(key, "") != self.shown.get(prefix + key, "")]
        if name not in BOUNDS or (values.keys() == {name} and retyped != [name]):
            return values
        others = {key: text for key, text in fields.items() if key != name and text.strip()}
        cells = limit_over(_quantity_of(prefix), others, values)
        # Two levels that were stored side by side stay, when the minimum is retyped.
        return values if name == "min" and values.keys() == {name} else cells

    def field_for(self, key: str) -> str:
        """The field of that key, or else the first of the nearest part that has any."""
        # A row is known only after those within it, so the innermost is found first.
        for place, row_key in self._row_keys.items():
            if f"{key}.".startswith(f"{place}."):
                key = row_key + key.removeprefix(place)
                break
        while key:
            if key in self.form or key in _OWN_FIELDS:
                return key
            if inside := next((it for it in self.form if it.startswith(f"{key}.")), None):
                return inside
            key = key.rpartition(".")[0]
        return ""


def _quantity_of(key: str) -> str:
    """Empty outside a limit."""
    return f".{key}".partition(".spec.")[2].partition(".")[0]


def _with_gauge_as_area(values: Data, fields: Form) -> Data:
    """The AWG size of strands is not the diameter over them, so it goes in its own field."""
    gauges = {awg_diameter_mm(gauge): gauge for gauge in range(1, 61)}
    gauge = gauges.get(values.get("diameter_mm", 0))
    is_stranded = narrow(fields.get("strands", "")).strip() not in ("", "1")
    return values | {"diameter_mm": None, "awg": gauge} if gauge and is_stranded else values


def read_impedance(text: str, cable: Cable) -> float:
    """The impedance to solve for: as typed, or else the cable's nominal one."""
    values = meaning_of("spec.impedance_ohm.", "nominal", text).values
    own = cable.element[0].spec.get("impedance_ohm", ()) if cable.element else ()
    nominal = (own[0].nominal if own else None) or cable.nominal("impedance_ohm")
    if ohm := values.get("nominal") or (not text.strip() and nominal):
        return float(ohm)
    raise CablespecError(msg("Type the impedance to solve for."))


def column_of(name: str) -> Column | None:
    """The workbook's column for a field. It has no numbered limits but bands.

    The layers and limits of an element are read as the cable's own are.
    """
    name = _OF_AN_ELEMENT.sub("", name)
    is_numbered = not name.startswith("spec.") or any(key in name for key in BAND_KEYS)
    return find_column(_ROW.sub(".1" if is_numbered else "", name), "cable")


def meaning_of(prefix: str, name: str, text: str) -> Meaning:
    """What one field sets, by names within its row. Words are taken just as they are."""
    column = None if name.endswith((".ja", ".en")) else column_of(prefix + name)
    if not text.strip() or (column and column.form == "both"):
        return Meaning({})
    if column is None or column.form in ("text", "code"):
        return Meaning({name: text})
    meaning, stem = read_field(column, text), column.key.removesuffix(name)
    values = {key.removeprefix(stem): value for key, value in meaning.values.items()}
    return meaning._replace(values=values)
