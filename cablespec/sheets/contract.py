"""The 納入仕様書 and the 標準仕様書, which both sides sign. Each holds only what is promised."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from unicodedata import normalize

from rich.cells import cell_len

from cablespec.model.construction import Construction
from cablespec.model.issued import IssuedDocument
from cablespec.sheets.specification import RevisionRow, addressee, issued_page, revision_row
from cablespec.sheets.style import Style
from cablespec.sheets.typesetting.html import Page
from cablespec.sheets.typesetting.logo import picture_url
from cablespec.sheets.views.clauses import (
    Passage,
    clause_passages,
    shared,
    text_passages,
    under_one_heading,
)
from cablespec.sheets.views.elements import cable_name
from cablespec.sheets.views.layers import layer_rows
from cablespec.sheets.views.revisions import is_carried_on, revision_lines
from cablespec.sheets.views.side_by_side import Comparison, comparison, in_tables, share_passages
from cablespec.sheets.views.wording import NONE, Wording, Words
from cablespec.support.labels import packaged_labels
from cablespec.support.text import fold

# A standard's own number, without the clause that a test method adds.
_STANDARD = re.compile(
    r"(?<![A-Za-z0-9])(?:JIS [A-Z] ?|(?:IEC|ISO|EN|UL|JCS|IEEE) |MIL-[A-Z]+-|ASTM [A-Z])"
    r"[0-9]+(?:-[0-9]+)*"
)
_HEADINGS = {"standard": "standard_title"}
_MOST_NAMES_ON_COVER = 3
_RUNNING_HEAD_CELLS = 80


@dataclass(frozen=True)
class Product:
    part_number: str
    name: Words
    status: Words | None


@dataclass(frozen=True)
class ContractView:
    """`established` is empty where the first revision is from before cablespec and has no date.

    `comparison` has every part in one table, and `clauses` and `remarks` all, for older templates.
    `under` has, by the label of a section, the clauses that were given its title.
    """

    addressee: Words
    preview: bool
    number: str
    established: str
    revised: str
    revisions: list[RevisionRow]
    products: list[Product]
    descriptions: list[Passage]
    standards: list[Passage]
    comparison: Comparison
    remarks: list[Passage]
    clauses: list[Passage]
    notes: list[Passage]
    change_clause: Words
    title: str
    is_addressed: bool
    names: list[Words]
    scope: list[Product]
    running_parts: str
    comparisons: list[Comparison]
    before: list[Passage]
    after: list[Passage]
    under: dict[str, list[Passage]]


def _standards(construction: Construction, wording: Wording) -> list[str]:
    """The cable's own, and those that its test methods and its materials name."""
    cable, hidden = construction.cable, wording.hidden(construction.cable)
    specs = (cable.spec, *(element.spec for element in cable.element))
    limits = (limit for spec in specs for key in spec if key not in hidden for limit in spec[key])
    methods = [*(it.method for it in limits), *(it.method for it in cable.properties)]
    texts = [wording.words(method) for method in methods if method]
    texts += (row.substance for row in layer_rows(construction, wording, stated_only=True))
    named = (name for text in texts for name in _STANDARD.findall(normalize("NFKC", str(text))))
    own = cable.standard or ""
    return [*filter(None, [own]), *sorted(set(named) - set(_STANDARD.findall(own)))]


def _by_name(products: Sequence[Product]) -> list[Product]:
    """Those of one name and status as one, with their part numbers listed."""
    alike: dict[tuple[Words, Words | None], list[str]] = {}
    for product in products:
        alike.setdefault((product.name, product.status), []).append(product.part_number)
    return [Product(", ".join(parts), *name_and_status) for name_and_status, parts in alike.items()]


def _cover_names(products: Sequence[Product], wording: Wording) -> list[Words]:
    """The scope lists them all."""
    names = list(dict.fromkeys(product.name for product in products if product.name.main))
    if len(names) <= _MOST_NAMES_ON_COVER:
        return names
    return [wording.label("contract.and_others", names[0].main, names[0].sub or names[0].main)]


def _running_parts(part_numbers: Sequence[str], wording: Wording) -> str:
    """As many whole part numbers as one line holds, and then how many there are."""
    shown = list(part_numbers)
    while len(shown) > 1 and cell_len(", ".join(shown)) > _RUNNING_HEAD_CELLS:
        shown.pop()
    if len(shown) == len(part_numbers):
        return ", ".join(shown)
    some = wording.label("contract.and_others", ", ".join(shown))
    return wording.bracketed(
        some, wording.label("contract.part_count", str(len(part_numbers)))
    ).main


def _history(revisions: Sequence[IssuedDocument], wording: Wording) -> list[RevisionRow]:
    rows = []
    for revision, lines in zip(revisions, revision_lines(revisions, wording), strict=True):
        row = revision_row(revision, lines, wording)
        if revision is revisions[0] and is_carried_on(revision):
            what = map(str.lower, wording.style.labels["contract"]["carried_on_date"])
            asides = filter(None, map(str.strip, wording.label("sheet.bracketed", *what)))
            row = replace(row, date="\n".join([row.date, *asides]))
        # A paper revision need not be void with our copy of it.
        elif revision.withdrawal:
            mark = Words(*map(str.lower, wording.label("issue.withdrawn")))
            row = replace(row, edition=wording.bracketed(row.edition, mark), is_void=True)
        rows.append(row)
    return rows


def _under_sections(
    clauses: Sequence[Passage], comparisons: Sequence[Comparison], wording: Wording
) -> dict[str, list[Passage]]:
    """A section with no table is not printed, so a clause of its title stands in for it."""
    labels = wording.style.labels
    titles = {key: labels["contract"][key] for key in ("scope", "standards", "change")}
    titles["notes"] = labels["sheet"]["notes"]
    if any(table.layers or table.pictures for table in comparisons):
        titles["construction"] = labels["sheet"]["construction"]
    if any(table.characteristics for table in comparisons):
        titles["characteristics"] = labels["contract"]["characteristics"]
    return {
        key: [clause for clause in clauses if fold(clause.title.main) in map(fold, title)]
        for key, title in titles.items()
    }


def contract_view(
    constructions: Sequence[Construction], revisions: Sequence[IssuedDocument], wording: Wording
) -> ContractView:
    """`revisions` are all those of this document, and the last is the one to print."""
    first, document = revisions[0], revisions[-1]
    cables = [it.cable for it in constructions]
    standards = [
        (it.cable.part_number, [(Words(""), Words(name)) for name in _standards(it, wording)])
        for it in constructions
    ]
    products = [
        Product(cable.part_number, cable_name(built, wording), wording.status(cable.status))
        for built, cable in zip(constructions, cables, strict=True)
    ]
    established = document.established or (first.date if first.revision == 1 else None)
    comparisons = [
        comparison(members, None, wording, picture_url, shared_rows)
        for members, shared_rows in in_tables(constructions, wording, stated_only=True)
    ]
    whole = comparisons[0]
    if comparisons[1:]:
        whole = comparison(constructions, None, wording, picture_url)
    before = clause_passages(constructions, wording, "before")
    after = clause_passages(constructions, wording, None)
    under = _under_sections([*before, *after], comparisons, wording)
    placed = {clause for clauses in under.values() for clause in clauses}
    return ContractView(
        title=document.title or "",
        addressee=addressee(document, wording),
        is_addressed=bool(document.customer),
        preview=document.is_preview,
        number=document.document_number or NONE,
        established=wording.date(established) if established else "",
        revised=wording.date(document.date) if revisions[1:] or is_carried_on(first) else NONE,
        revisions=_history(revisions, wording),
        products=products,
        scope=_by_name(products),
        names=_cover_names(products, wording),
        running_parts=_running_parts([it.part_number for it in cables], wording),
        descriptions=text_passages(constructions, "description", wording),
        standards=shared(standards),
        comparison=whole,
        comparisons=comparisons,
        remarks=share_passages(constructions, wording),
        clauses=[*before, *after],
        before=under_one_heading(clause for clause in before if clause not in placed),
        after=under_one_heading(clause for clause in after if clause not in placed),
        under=under,
        notes=text_passages(constructions, "notes", wording),
        change_clause=wording.text(wording.style.company.change_clause)
        or wording.label("contract.change_text"),
    )


def contract_page(
    constructions: Sequence[Construction], revisions: Sequence[IssuedDocument], style: Style
) -> Page:
    wording = Wording(style)
    view = contract_view(constructions, revisions, wording)
    # The heading and the date each go by one label, so that a template need not know the kinds.
    own = dict(style.labels["contract"])
    own["title"] = own[_HEADINGS.get(revisions[-1].kind, "title")]
    if len(revisions) == 1 and is_carried_on(revisions[0]):
        own["revised"] = own["carried_on_date"]
    is_usual_scope = own["scope_text"] == packaged_labels()["contract"]["scope_text"]
    if is_usual_scope and any(built.cable.kind == "other" for built in constructions):
        own["scope_text"] = own["scope_of_products"]
    labels = {**style.labels, "contract": own}
    wording = Wording(replace(style, labels=labels))
    css = ("side_by_side.css", "contract.css")
    return issued_page(revisions[-1], wording, "contract.html", css, contract=view)
