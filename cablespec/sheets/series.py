"""One sheet with the sizes of a family side by side."""

import io
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from cablespec.engineering.check import sheet_warnings
from cablespec.engineering.printed import sections
from cablespec.engineering.results import Results, calculate_together
from cablespec.model.construction import Construction
from cablespec.sheets.rendered import Rendered
from cablespec.sheets.style import Style
from cablespec.sheets.typesetting import engines
from cablespec.sheets.typesetting.fonts import cut_fonts
from cablespec.sheets.typesetting.html import Templates
from cablespec.sheets.typesetting.logo import picture_url
from cablespec.sheets.views.chart import Chart
from cablespec.sheets.views.clauses import Passage, clause_passages, shared, text_passages
from cablespec.sheets.views.elements import form_in_focus, is_balanced
from cablespec.sheets.views.family import ComparisonRow, comparison_row, family_charts
from cablespec.sheets.views.sheet import Foot, document_number
from cablespec.sheets.views.side_by_side import Comparison, comparison, in_tables, share_passages
from cablespec.sheets.views.wording import Wording, Words
from cablespec.support.messages import about
from cablespec.support.sealing import BLANK_SEAL, sealed

_BLANK = Words("")
_OF_A_LINE = ("impedance_ohm", "capacitance_pf_per_m", "attenuation_db_per_km")


@dataclass(frozen=True)
class SeriesView:
    """A large family takes several comparisons. `passages` holds both `before` and `after`.

    `remarks` holds both the comparisons' own and the `footnotes`.
    """

    title: Words
    names: list[Passage]
    comparisons: list[Comparison]
    charts: list[Chart]
    remarks: list[Passage]
    footnotes: list[Passage]
    passages: list[Passage]
    before: list[Passage]
    after: list[Passage]


def _method_notes(
    construction: Construction, results: Results, row: ComparisonRow, wording: Wording
) -> Iterator[str]:
    """The labels of what must be said of the calculated figures of laid-up cores."""
    company = wording.style.company
    for section in sections(construction):
        is_calculated = any(section.prints_calculated(company, key) for key in _OF_A_LINE)
        if is_calculated and section.points(results) and is_balanced(section.construction):
            yield "index.pair_note"
            yield from ["footnote.quad"] if form_in_focus(section.construction) == "quad" else []
    if row.curve and construction.elements[1:]:
        yield "sheet.composite_curve"


def render_series(
    constructions: Sequence[Construction], changed_on: date, formats: Collection[str], style: Style
) -> Rendered:
    """Each file is sealed, so that an untouched one is known again."""
    wording, templates = Wording(style), Templates(style)
    cables = [it.cable for it in constructions]
    family = cables[0].family or ""
    comparisons, rows, notes, rendered = [], [], [], Rendered()
    for members, shared_rows in in_tables(constructions, wording, stated_only=False):
        results = calculate_together(members, style.model)
        comparisons.append(comparison(members, results, wording, picture_url, shared_rows))
        for it, own in zip(members, results, strict=True):
            rendered.warnings += (about(it.cable.part_number, w) for w in sheet_warnings(it, own))
            rows.append(comparison_row(it, own, "", wording))
            labels = _method_notes(it, own, rows[-1], wording)
            notes.append((it.cable.part_number, [(_BLANK, wording.label(key)) for key in labels]))
    names = [
        (
            it.part_number,
            [(wording.status(it.status) or _BLANK, wording.words(it.name))] if it.name else [],
        )
        for it in cables
    ]
    before = clause_passages(constructions, wording, "before")
    after = clause_passages(constructions, wording, None)
    after += text_passages(constructions, "notes", wording)
    title = wording.label("sheet.series", family)
    view = SeriesView(
        # A family has one name, which is not said twice where it is Japanese.
        title=title if family.isascii() else title._replace(sub=""),
        names=shared(names),
        comparisons=comparisons,
        charts=family_charts(rows, height=200),
        remarks=[*share_passages(constructions, wording), *shared(notes)],
        footnotes=shared(notes),
        passages=[*before, *after],
        before=before,
        after=after,
    )
    foot = Foot(document_number(style.company, "DS", family), "", changed_on.isoformat())
    page = templates.fill("series.html", ("sheet.css", "side_by_side.css"), series=view, foot=foot)
    fonts = cut_fonts(page.text)
    if "html" in formats:
        html = templates.self_contained(page, fonts)
        rendered.files["html"] = sealed(html + f"\n<!-- {BLANK_SEAL} -->\n".encode())
    if "pdf" in formats:
        # Slow to load, and the app's first page needs none.
        from pypdf import PdfWriter

        pdf, _ = engines.typesetter(style, fonts).document(page)
        writer = PdfWriter(clone_from=io.BytesIO(pdf))
        writer.add_metadata({"/CablespecSeal": BLANK_SEAL})
        output = io.BytesIO()
        writer.write(output)
        rendered.files["pdf"] = sealed(output.getvalue())
    return rendered
