"""The catalogue as one PDF.

Each part is typeset by itself, starting at the page number that the last one reached: one long
document would take 8 MB of memory a page. The contents and comparison tables are typeset twice,
first to count their pages, then with the page numbers in them.
"""

import gc
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from os import PathLike
from pathlib import Path

from cablespec.engineering.check import calculate_for_check, sheet_warnings
from cablespec.model.cable import KINDS, Cable, part_number_order
from cablespec.model.snapshot import COMPANY_IDENTITY, Snapshot
from cablespec.physics.choices import Model
from cablespec.sheets.options import Language
from cablespec.sheets.sheet import reference_page, sheet_fonts
from cablespec.sheets.style import Style, load_style
from cablespec.sheets.typesetting import engines
from cablespec.sheets.typesetting.fonts import cut_fonts, require_characters
from cablespec.sheets.typesetting.html import Page, Templates
from cablespec.sheets.typesetting.section import Typesetter
from cablespec.sheets.views.appendix import METAL_KEYS, POLYMER_KEYS, material_table
from cablespec.sheets.views.family import (
    ComparisonRow,
    compared_frequencies,
    comparison_row,
    family_charts,
)
from cablespec.sheets.views.wording import Wording, Words
from cablespec.support.messages import Message, about, msg
from cablespec.support.problems import CablespecError
from cablespec.support.progress import Progress, no_progress
from cablespec.support.text import fold, plain

PageNumbers = Mapping[str, int]

_STYLESHEETS = ("sheet.css", "book.css")
# Not the calendar module's, which follow the machine's locale.
_MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)


@dataclass(frozen=True)
class Book:
    pdf: bytes
    pages: int
    part_numbers: list[str]
    warnings: list[Message]
    notices: list[Message]
    # As on the cover, in Japanese and English.
    title: tuple[str, str] = ("", "")


@dataclass(frozen=True)
class _Part:
    """`fill` makes the page from the page number of each anchor. Only a sheet has a name."""

    name: str
    fill: Callable[[PageNumbers], Page]
    shows_page_numbers: bool = False


@dataclass(frozen=True)
class Family:
    anchor: str
    name: Words
    rows: list[ComparisonRow]

    @property
    def has_lines(self) -> bool:
        """Without any, impedance and attenuation get no columns."""
        return any(row.is_line for row in self.rows)

    @property
    def notes(self) -> list[str]:
        return list(dict.fromkeys(note for row in self.rows for note in row.notes))


def make_book(
    snapshot: Snapshot,
    part_numbers: Sequence[str] = (),
    *,
    family: str | None = None,
    appendix_only: bool = False,
    appendix: bool = True,
    language: str = Language.BOTH,
    model: str = Model.BROADBAND,
    templates: str | PathLike[str] | None = None,
    engine: str | None = None,
    progress: Progress = no_progress,
) -> Book:
    """The named cables, or all of them; drafts stay out."""
    style = load_style(
        snapshot.company, Path(templates) if templates else None, language, model, engine
    )
    engines.require(style.engine)
    chosen = [] if appendix_only else snapshot.select(part_numbers)
    chosen = [it for it in chosen if family is None or fold(it.family or "") == fold(family)]
    cables = [cable for cable in chosen if cable.status != "draft"]
    if not cables and not appendix_only:
        raise CablespecError(
            msg("no cable for the book; check the selection, and note that drafts stay out")
        )
    style = style.titled_for(cable.kind for cable in cables)
    maker = _BookMaker(snapshot, Templates(style))
    if part_numbers:
        maker.warnings += [
            msg("{part_number}: a draft, left out", part_number=it.part_number)
            for it in chosen
            if it.status == "draft"
        ]
    pdf, pages = _typeset(maker.parts(cables, with_appendix=appendix), style, progress)
    return Book(
        pdf,
        pages,
        [cable.part_number for cable in cables],
        maker.warnings,
        engines.speed_advice(style.engine, len(cables)),
        style.labels["book"]["title"],
    )


class _BookMaker:
    def __init__(self, snapshot: Snapshot, templates: Templates) -> None:
        self.snapshot, self.templates = snapshot, templates
        self.wording = Wording(templates.style)
        self.warnings: list[Message] = []

    def parts(self, cables: list[Cable], *, with_appendix: bool) -> list[_Part]:
        dates = self.snapshot.dates
        keys = {("cable", cable.key) for cable in cables} | {COMPANY_IDENTITY}
        day = max(day for it, day in dates.items() if it[0] != "cable" or it in keys)
        dated = {"date": day.isoformat(), "edition": _edition(day, self.wording)}
        materials = self.snapshot.materials
        appendix = self._part(
            "appendix.html",
            **dated,
            has_other_kinds=any(it.kind != "coaxial" for it in cables or self.snapshot.select()),
            metals=material_table(materials.metals, METAL_KEYS, self.wording),
            polymers=material_table(materials.polymers, POLYMER_KEYS, self.wording),
        )
        if not cables:
            return [appendix]
        with_appendix = with_appendix and any(map(self._has_coaxial_line, cables))
        families, body = [], []
        chapters = _by_family(cables)
        is_one_left = len(chapters) > 1 and bool(chapters[-2][0].family)
        for number, members in enumerate(chapters, 1):
            compared = compared_frequencies(members, self.wording)
            sheets = [
                self._sheet(it, f"cable-{number}-{index}", compared)
                for index, it in enumerate(members)
            ]
            name = members[0].family
            unnamed = "book.other_family" if is_one_left else f"kind.{members[0].kind}"
            title = Words(name) if name else self.wording.label(unnamed)
            family = Family(f"family-{number}", title, [row for row, _ in sheets])
            families.append(family)
            charts = family_charts(family.rows)
            is_calculated = any(row.has_calculated for row in family.rows)
            caveat = self.wording.label(f"footnote.{self.templates.style.model}")
            view = {
                "family": family,
                "charts": charts,
                "compared": [plain(mhz) for mhz in compared],
                "caveat": caveat if is_calculated else None,
            }
            body += [self._part("book/family.html", **dated, **view), *(it for _, it in sheets)]
        front = self._part("book/front.html", **dated, families=families, appendix=with_appendix)
        return [front, *body, *[appendix] * with_appendix]

    def _has_coaxial_line(self, cable: Cable) -> bool:
        """The appendix's formulas are of no other."""
        elements = self.snapshot.construction(cable).elements
        return cable.kind == "coaxial" or any(element.is_coaxial for element in elements)

    def _part(self, template: str, **view: object) -> _Part:
        def fill(pages: PageNumbers) -> Page:
            return self.templates.fill(template, _STYLESHEETS, pages=pages, **view)

        return _Part("", fill, shows_page_numbers=template != "appendix.html")

    def _sheet(
        self, cable: Cable, anchor: str, compared_mhz: Sequence[float]
    ) -> tuple[ComparisonRow, _Part]:
        construction = self.snapshot.construction(cable)
        changed_on = self.snapshot.last_change(construction)
        try:
            results = calculate_for_check(construction, self.templates.style.model)
            page = reference_page(construction, results, changed_on, self.templates, anchor=anchor)
            require_characters(page.text)
        except CablespecError as error:
            raise CablespecError(about(cable.part_number, error.message)) from None
        self.warnings += [
            about(cable.part_number, it) for it in sheet_warnings(construction, results)
        ]
        row = comparison_row(construction, results, anchor, self.wording, compared_mhz)
        return row, _Part(cable.part_number, lambda pages: page)


def _edition(day: date, wording: Wording) -> Words:
    """2026年12月版: a catalogue is dated by its month."""
    return wording.label(
        "book.edition", f"{day.year}年{day.month}月", f"{_MONTHS[day.month - 1]} {day.year}"
    )


def _by_family(cables: list[Cable]) -> list[list[Cable]]:
    """Families in the order of their names; products of none come last, by their kinds."""
    families: dict[str, list[Cable]] = defaultdict(list)
    for cable in cables:
        families[fold(cable.family or "")].append(cable)
    rest = families.pop("", [])
    by_kind = ([cable for cable in rest if cable.kind == kind] for kind in KINDS)
    return [
        *(families[it] for it in sorted(families, key=part_number_order)),
        *filter(None, by_kind),
    ]


def _typesetters(parts: list[_Part], drafts: list[Page], style: Style) -> list[Typesetter]:
    """One for each part. The sheets have fonts of their own, as each glyph slows a part."""
    sheets = [page for part, page in zip(parts, drafts, strict=True) if part.name]
    rest = "".join(page.text for part, page in zip(parts, drafts, strict=True) if not part.name)
    of_rest = engines.typesetter(style, cut_fonts(rest, italic=True))
    of_sheets = engines.typesetter(style, sheet_fonts(sheets, style)) if sheets else of_rest
    return [of_sheets if part.name else of_rest for part in parts]


def _typeset(parts: list[_Part], style: Style, progress: Progress) -> tuple[bytes, int]:
    # It loads pypdf, which is slow, and the app's first page needs none.
    from cablespec.sheets.typesetting.binding import bind, page_numbers

    drafts = [part.fill(defaultdict(int)) for part in parts]
    typesetters = _typesetters(parts, drafts, style)
    total = len(parts) + 1
    progress(0, total, "")
    sections, starts = [], [1]
    for done, (part, page) in enumerate(zip(parts, drafts, strict=True), 1):
        sections.append(typesetters[done - 1].section(page, starts[-1]))
        starts.append(starts[-1] + len(sections[-1].leaves))
        gc.collect(0)
        progress(done, total, part.name)
    numbers = page_numbers(sections)
    for index, part in enumerate(parts):
        if part.shows_page_numbers:
            sections[index] = typesetters[index].section(part.fill(numbers), starts[index])
    if page_numbers(sections) != numbers:
        raise CablespecError(
            msg(
                "page numbers change the length of the contents or a comparison table; "
                "give them a column of fixed width in the template"
            )
        )
    pdf = bind(sections)
    progress(total, total, "")
    return pdf, starts[-1] - 1
