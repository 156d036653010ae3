"""The specification issued to a customer: the sheet behind a cover."""

from collections.abc import Sequence
from dataclasses import dataclass

from cablespec.engineering.results import Results
from cablespec.model.construction import Construction
from cablespec.model.issued import IssuedDocument
from cablespec.sheets.style import Style
from cablespec.sheets.typesetting import engines
from cablespec.sheets.typesetting.fonts import cut_fonts
from cablespec.sheets.typesetting.html import Templates
from cablespec.sheets.views.sheet import Foot, sheet_view
from cablespec.sheets.views.wording import NONE, Wording, Words
from cablespec.support.text import fold


@dataclass(frozen=True)
class RevisionRow:
    revision: int
    date: str
    note: Words


@dataclass(frozen=True)
class IssueView:
    addressee: Words
    revisions: list[RevisionRow]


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
    return engines.typesetter(style, cut_fonts(page.text)).document(page)[0]
