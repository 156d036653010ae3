"""The tables of characteristics: specified and calculated, side by side."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from cablespec.engineering.conditions import REPLACED_CONDITIONS
from cablespec.engineering.content import ALWAYS_STATED
from cablespec.engineering.printed import Section, construction_rows, sections
from cablespec.engineering.results import Results
from cablespec.model.cable import Cable
from cablespec.model.construction import Construction
from cablespec.model.spec import BAND_KEYS, CABLE_KEYS, POINT_KEYS, Limit
from cablespec.model.statements import GROUPS, Property
from cablespec.sheets.views.elements import quantity_in_section, section_title
from cablespec.sheets.views.rounding import printed_digits
from cablespec.sheets.views.wording import NONE, Wording, Words
from cablespec.support.text import plain, significant

MECHANICAL_KEYS = ("mass_kg_per_km", "temperature_c", "bend_radius_mm", "standard_length_m")
ELECTRICAL_KEYS = tuple(
    key
    for key in (*CABLE_KEYS, "withstand_voltage_v", "crosstalk_db", *BAND_KEYS, *POINT_KEYS)
    if key not in (*MECHANICAL_KEYS, "attenuation_db_per_km")
)

_KEYS = {"electrical": ELECTRICAL_KEYS, "mechanical": MECHANICAL_KEYS}


@dataclass(frozen=True)
class PropertyRow:
    """`unit` and `condition` are their Words as one text."""

    key: str
    name: Words
    unit_words: Words
    condition_words: Words
    specified: Words
    method: Words
    calculated: str = NONE
    worst_case: str = ""

    @property
    def is_brief(self) -> bool:
        """Whether the English of what is specified fits beside it."""
        return len(self.specified.sub) <= len("min. 100") and len(self.specified.main) <= 12

    @property
    def unit(self) -> str:
        return str(self.unit_words)

    @property
    def condition(self) -> str:
        return str(self.condition_words)


@dataclass(frozen=True)
class PropertyTable:
    """`group` is electrical, mechanical or fire, and empty under any other heading.

    In a composite cable, `element` numbers the element that it is of.
    """

    group: str
    title: Words
    rows: list[PropertyRow]
    shares: Mapping[str, float] = field(default_factory=dict)
    element: int | None = None

    @property
    def columns(self) -> list[str]:
        """Those that have an entry."""
        entries = {
            "unit": [it.unit for it in self.rows],
            "condition": [it.condition for it in self.rows],
            "specified": [it.specified.main for it in self.rows],
            "method": [it.method.main for it in self.rows],
            "calculated": [it.calculated for it in self.rows],
            "spread": [it.worst_case for it in self.rows],
        }
        return [name for name, cells in entries.items() if set(cells) - {"", NONE}]


def frequency_text(mhz: float) -> str:
    unit, per_mhz = ("MHz", 1) if mhz >= 0.1 else ("kHz", 1e3) if mhz >= 1e-3 else ("Hz", 1e6)
    return f"{plain(mhz * per_mhz)} {unit}"


def characteristic_tables(
    construction: Construction, results: Results | None, wording: Wording
) -> list[PropertyTable]:
    """The tables that have rows. With no `results`, the rows hold only what is promised."""
    cable, (whole, *of_elements) = construction.cable, sections(construction)
    tables = {}
    for group in GROUPS:
        title = wording.label(f"sheet.{group}")
        rows = _limit_rows(_KEYS.get(group, ()), whole, results, wording)
        tables[title] = PropertyTable(group, title, list(rows))
    in_construction = construction_rows(cable)
    for row in (row for row in cable.properties if row not in in_construction):
        title = wording.text(row.group) or wording.label("sheet.other")
        if row.is_of_construction and title.main == "construction":
            title = wording.label("sheet.construction")
        if row.usual_group:
            title = wording.label(f"sheet.{row.usual_group}")
        tables.setdefault(title, PropertyTable("", title, [])).rows.append(_free_row(row, wording))
    electrical, *others = tables.values()
    own = [
        PropertyTable(
            "electrical",
            section_title(electrical.title, section, wording),
            list(_limit_rows((*ELECTRICAL_KEYS, *MECHANICAL_KEYS), section, results, wording)),
            element=number,
        )
        for number, section in enumerate(of_elements, 1)
    ]
    return [table for table in (electrical, *own, *others) if table.rows]


def limit_condition(key: str, limit: Limit | None, wording: Wording) -> Words:
    """Its frequency or band, then the user's words, which replace the usual ones."""
    own = wording.condition(limit.condition) if limit else None
    where = "" if own else REPLACED_CONDITIONS.get(key, "")
    if limit and limit.from_mhz and limit.to_mhz:
        where = f"{wording.span(plain(limit.from_mhz), plain(limit.to_mhz))} MHz"
    elif limit and limit.at_mhz and key not in REPLACED_CONDITIONS:
        where = frequency_text(limit.at_mhz)
    return wording.joined([Words(where), own or Words("")], ", ")


def bounds_text(cable: Cable, key: str, at_mhz: float | None, wording: Wording) -> str:
    """48～52 or 31 以下, to stand for a nominal value where there is none; or nothing."""
    for limit in cable.limits.get(key, ()):
        if at_mhz in (None, limit.at_mhz) and not limit.text:
            # Without the imperial twin, for which such places have no room.
            return wording.limit(key, limit).main.split("\n")[0].partition(" (")[0]
    return ""


def _free_row(row: Property, wording: Wording) -> PropertyRow:
    name, unit, value, method = (
        wording.text(text) or Words("") for text in (row.name, row.unit, row.value, row.method)
    )
    condition = wording.condition(row.condition) or Words("")
    return PropertyRow(f"property:{row.name.english}", name, unit, condition, value, method)


def _limit_rows(
    keys: Sequence[str], section: Section, whole: Results | None, wording: Wording
) -> Iterator[PropertyRow]:
    cable, results = section.construction.cable, whole and section.results(whole)
    hidden = wording.hidden(cable)
    for key in (key for key in keys if key not in hidden):
        specified: list[Limit | None] = list(cable.spec.get(key, ()))
        is_calculated = section.prints_calculated(wording.style.company, key)
        for limit in specified or [None] * (key in ALWAYS_STATED):
            at_mhz = limit.at_mhz if limit else None
            calculated = spread = ""
            if results and is_calculated and (limit is None or limit.is_as_calculated):
                calculated = _calculated(cable, key, at_mhz, results, wording)
                span = results.worst_case(key, at_mhz) if "worst_case" not in hidden else None
                if span and calculated:
                    ends = (
                        significant(end, printed_digits(cable, key, end, None, at_mhz))
                        for end in span
                    )
                    spread = wording.span(*ends)
            if limit or calculated:
                yield PropertyRow(
                    key=f"{key}@{plain(at_mhz)}" if at_mhz else key,
                    name=quantity_in_section(key, section, wording),
                    unit_words=Words(wording.unit(key)),
                    condition_words=limit_condition(key, limit, wording),
                    specified=wording.limit(key, limit) if limit else Words(NONE),
                    method=(limit and wording.text(limit.method)) or Words(""),
                    calculated=calculated or NONE,
                    worst_case=spread,
                )


def _calculated(
    cable: Cable, key: str, at_mhz: float | None, results: Results, wording: Wording
) -> str:
    if results.is_above_cutoff(at_mhz):
        return ""
    if key == "temperature_c" and (span := results.temperature_range_c):
        is_real = span.low <= span.high
        return wording.limit(key, Limit(min=span.low, max=span.high)).main if is_real else ""
    figure = results.figure(key, at_mhz)
    if figure is None:
        return ""
    digits = printed_digits(cable, key, figure, results.uncertainty(key, at_mhz), at_mhz)
    return wording.calculated(key, figure, digits)
