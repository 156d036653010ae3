"""The specification issued to a customer: the sheet behind a cover."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from rich.cells import cell_len

from cablespec.engineering.results import Results
from cablespec.model.construction import Construction
from cablespec.model.issued import TITLES, IssuedDocument, customer_key, titles_in, visible
from cablespec.sheets.options import Language
from cablespec.sheets.style import Style
from cablespec.sheets.typesetting.html import Page, Templates
from cablespec.sheets.views.seals import seals_of
from cablespec.sheets.views.sheet import Foot, sheet_view
from cablespec.sheets.views.wording import NONE, Wording, Words

_ENGLISH_TITLE = re.compile(r"(?:Mr|Mrs|Ms|Miss|Dr|Prof|Messrs)\b[. ]")
_CELLS_IN_A_LINE, _LINES_ON_A_PAGE = 52, 48


@dataclass(frozen=True)
class RevisionRow:
    """`lines` is the note, a change at a time. If `is_void`, its first says so of the others."""

    revision: int | str
    date: str
    note: Words
    edition: Words
    lines: Sequence[Words] = ()
    is_void: bool = False

    @property
    def stretches(self) -> list[list[Words]]:
        """Its lines, as many at a time as surely fit on a page."""
        found: list[list[Words]] = []
        room = 0
        for line in self.lines:
            height = sum(math.ceil(cell_len(text) / _CELLS_IN_A_LINE) for text in line)
            if height > room:
                found.append([])
                room = _LINES_ON_A_PAGE
            found[-1].append(line)
            room -= height
        return found


@dataclass(frozen=True)
class IssueView:
    addressee: Words
    revisions: list[RevisionRow]
    date: str


def _revision_rows(documents: Sequence[IssuedDocument], wording: Wording) -> list[RevisionRow]:
    """Each revision as first issued, with no note but those typed for the last one's customer."""
    customer = customer_key(documents[-1].customer)
    firsts = {it.revision: it for it in reversed(documents)}
    # Others may have had this revision sooner, but the cover has one date for it.
    firsts[documents[-1].revision] = documents[-1]
    notes = {1: wording.label("issue.first_issue")}
    notes |= {
        it.revision: Words(it.note)
        for it in documents
        if it.note and customer_key(it.customer) == customer
    }
    return [
        revision_row(firsts[revision], [notes.get(revision, Words(NONE))], wording)
        for revision in sorted(firsts)
    ]


def revision_row(document: IssuedDocument, lines: Sequence[Words], wording: Wording) -> RevisionRow:
    note = Words("\n".join(it.main for it in lines), "\n".join(it.sub for it in lines if it.sub))
    label = document.revision_label
    revision = label if document.lettered else document.revision
    return RevisionRow(revision, wording.date(document.date), note, wording.edition(label), lines)


def addressee(document: IssuedDocument, wording: Wording) -> Words:
    """Printed once, even in two languages. With no customer, it is a line to write on."""
    name = "\n".join(filter(None, [document.customer, document.department]))
    honorific = document.honorific
    if visible(name).endswith(TITLES) or titles_in(name) or _ENGLISH_TITLE.match(name):
        return Words(name)
    if wording.style.language == Language.ENGLISH and not name:
        return Words("")
    # 様 has no place on an English page, nor Messrs. after a name.
    if honorific and honorific.isascii():
        return Words(f"{honorific} {name}")
    if honorific and wording.style.language != Language.ENGLISH:
        return Words(f"{name} {honorific}")
    return Words(wording.label("issue.addressee", name).main.strip())


def issued_page(
    document: IssuedDocument, wording: Wording, template: str, css: tuple[str, ...], **view: object
) -> Page:
    """Of any kind, with its number in the foot. A preview says there what it is."""
    mark = str(wording.label("issue.preview")) if document.is_preview else ""
    number, revision = f"{document.document_number} {mark}".strip(), document.revision_label
    foot = Foot(number, revision, document.date.isoformat(), wording.edition(revision))
    seals = seals_of(document.steps, wording)
    return Templates(wording.style, issued=True).fill(template, css, foot=foot, seals=seals, **view)


def specification_page(
    construction: Construction,
    results: Results,
    document: IssuedDocument,
    earlier: Sequence[IssuedDocument],
    style: Style,
) -> Page:
    wording = Wording(style)
    sheet = sheet_view(construction, results, style)
    if document.is_preview:
        sheet = replace(sheet, status=wording.label("issue.preview"))
    revisions = _revision_rows([*earlier, document], wording)
    issue = IssueView(addressee(document, wording), revisions, wording.date(document.date))
    css = ("sheet.css", "issue.css")
    return issued_page(document, wording, "sheet.html", css, sheet=sheet, issue=issue, anchor=None)
