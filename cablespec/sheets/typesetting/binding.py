"""Joining separately typeset parts into one PDF, with links and bookmarks across them."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from pypdf import PdfReader, PdfWriter
from pypdf.annotations import Link
from pypdf.generic import NameObject

from cablespec.sheets.typesetting.html import Page
from cablespec.sheets.typesetting.pdf import Typesetter
from cablespec.support.sealing import BLANK_SEAL, sealed

_POINTS_PER_PIXEL = 0.75


@dataclass(frozen=True)
class Leaf:
    """What one page holds: its ids, its links with their boxes in points, and its bookmarks."""

    anchors: list[str]
    links: list[tuple[str, tuple[float, float, float, float]]]
    bookmarks: list[tuple[int, str]]


@dataclass(frozen=True)
class Section:
    pdf: bytes
    leaves: list[Leaf]


def typeset_section(typesetter: Typesetter, page: Page, first_page_number: int) -> Section:
    """Keeps a few kB of each page; its layout, some MB, is let go."""
    document = typesetter.lay_out(page, first_page_number)
    leaves = [_take_leaf(laid) for laid in document.pages]
    return Section(typesetter.write(document), leaves)


def _take_leaf(page: Any) -> Leaf:
    links = []
    for kind, target, (left, top, right, bottom), _ in page.links:
        if kind == "internal":
            box = (left, page.height - bottom, right, page.height - top)
            left, bottom, right, top = (round(it * _POINTS_PER_PIXEL, 2) for it in box)
            links.append((target, (left, bottom, right, top)))
    leaf = Leaf(list(page.anchors), links, [(level, label) for level, label, *_ in page.bookmarks])
    # Their targets lie in other sections, which WeasyPrint cannot see.
    page.links = [link for link in page.links if link[0] != "internal"]
    page.bookmarks = []
    return leaf


def page_numbers(sections: Sequence[Section]) -> dict[str, int]:
    """The first page, counted from 1, on which each id stands."""
    leaves = [leaf for section in sections for leaf in section.leaves]
    return {name: n for n, leaf in reversed(list(enumerate(leaves, 1))) for name in leaf.anchors}


def bind(sections: Sequence[Section]) -> bytes:
    """The first section gives the title and language."""
    writer = PdfWriter()
    readers = [PdfReader(io.BytesIO(section.pdf)) for section in sections]
    for reader in readers:
        for page in reader.pages:
            writer.add_page(page)
    writer.pdf_header = readers[0].pdf_header
    writer.add_metadata({**(readers[0].metadata or {}), "/CablespecSeal": BLANK_SEAL})
    if language := readers[0].root_object.get("/Lang"):
        writer.root_object[NameObject("/Lang")] = language
    numbers, chapter = page_numbers(sections), None
    for index, leaf in enumerate(leaf for section in sections for leaf in section.leaves):
        for target, box in leaf.links:
            if target in numbers:
                writer.add_annotation(index, Link(rect=box, target_page_index=numbers[target] - 1))
        for level, label in leaf.bookmarks:
            item = writer.add_outline_item(
                title=label, page_number=index, parent=chapter if level > 1 else None
            )
            chapter = chapter if level > 1 else item
    # Every section embeds the same fonts and logo.
    writer.compress_identical_objects()
    output = io.BytesIO()
    writer.write(output)
    return sealed(output.getvalue())
