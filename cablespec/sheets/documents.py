"""A cable's reference sheet, and the specification issued to a customer."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date

from cablespec.engineering.check import calculate_for_check, check
from cablespec.engineering.content import sheet_content
from cablespec.engineering.results import Results
from cablespec.model.construction import Construction
from cablespec.model.issued import IssuedDocument
from cablespec.sheets.fonts import cut_fonts
from cablespec.sheets.html import Page, Templates
from cablespec.sheets.index_page import index_row
from cablespec.sheets.pdf import Typesetter
from cablespec.sheets.rendered import Rendered
from cablespec.sheets.style import Style
from cablespec.sheets.view import Foot, reference_foot, sheet_view
from cablespec.sheets.wording import NONE, Wording, Words
from cablespec.support.problems import CablespecError
from cablespec.support.text import fold

MOST_SHEET_PAGES = 2


@dataclass(frozen=True)
class RevisionRow:
    revision: int
    date: str
    note: Words


@dataclass(frozen=True)
class IssueView:
    addressee: Words
    revisions: list[RevisionRow]


def sheet_warnings(construction: Construction, results: Results) -> list[str]:
    findings = check(construction, results)
    return [*(str(it) for it in findings if it.deserves_warning), *results.warnings]


def reference_page(
    construction: Construction,
    results: Results,
    changed_on: date,
    templates: Templates,
    *,
    anchor: str | None = None,
) -> Page:
    """With an anchor, the sheet is a chapter of the book."""
    style = templates.style
    return templates.fill(
        "sheet.html",
        ("sheet.css", "book.css") if anchor else ("sheet.css",),
        sheet=sheet_view(construction, results, style),
        foot=reference_foot(sheet_content(construction, results), changed_on, style),
        issue=None,
        anchor=anchor,
    )


def render_sheet(
    construction: Construction, changed_on: date, formats: Collection[str], templates: Templates
) -> Rendered:
    results = calculate_for_check(construction, templates.style.model)
    page = reference_page(construction, results, changed_on, templates)
    # A user's templates may set anything in bold.
    fonts = cut_fonts(
        page.text, bold_text=page.headings_text if templates.style.is_packaged else None
    )
    rendered = Rendered(
        warnings=sheet_warnings(construction, results), index_row=index_row(construction, results)
    )
    if "html" in formats:
        rendered.files["html"] = templates.self_contained(page, fonts)
    if "pdf" in formats:
        try:
            typesetter = Typesetter(fonts)
            document = typesetter.lay_out(page)
            if len(document.pages) > MOST_SHEET_PAGES:
                raise CablespecError(
                    f"the sheet needs {len(document.pages)} pages, and {MOST_SHEET_PAGES} is the "
                    "most; shorten its notes, or list fewer frequencies or limits"
                )
            rendered.files["pdf"] = typesetter.write(document)
        except CablespecError as error:
            rendered.errors["pdf"] = str(error)
    return rendered


def _revision_rows(documents: Sequence[IssuedDocument], wording: Wording) -> list[RevisionRow]:
    """Each revision as first issued, with no note but those typed for the last one's customer."""
    customer = fold(documents[-1].customer)
    dates = {it.revision: it.date for it in reversed(documents)}
    notes = {1: wording.label("issue.first_issue")}
    notes |= {
        it.revision: Words(it.note) for it in documents if it.note and fold(it.customer) == customer
    }
    return [
        RevisionRow(revision, dates[revision].isoformat(), notes.get(revision, Words(NONE)))
        for revision in sorted(dates)
    ]


def render_specification(
    construction: Construction,
    results: Results,
    document: IssuedDocument,
    earlier: Sequence[IssuedDocument],
    style: Style,
) -> bytes:
    wording = Wording(style)
    # In Japanese and English together, the name is printed once, with 御中.
    titled = wording.label("issue.addressee", document.customer).main
    addressee = Words(document.customer if document.customer.endswith(("様", "殿")) else titled)
    page = Templates(style, issued=True).fill(
        "sheet.html",
        ("sheet.css", "issue.css"),
        sheet=sheet_view(construction, results, style),
        foot=Foot(document.document_number, str(document.revision), document.date.isoformat()),
        issue=IssueView(addressee, _revision_rows([*earlier, document], wording)),
        anchor=None,
    )
    typesetter = Typesetter(cut_fonts(page.text))
    return typesetter.write(typesetter.lay_out(page))
