"""Joining separately typeset parts into one PDF, with links and bookmarks across them."""

import io
from collections.abc import Sequence

from pypdf import PdfReader, PdfWriter
from pypdf.annotations import Link
from pypdf.generic import NameObject

from cablespec.sheets.typesetting.section import Section
from cablespec.support.sealing import BLANK_SEAL, sealed


def page_numbers(sections: Sequence[Section]) -> dict[str, int]:
    """The first page, counted from 1, on which each id stands."""
    leaves = [leaf for section in sections for leaf in section.leaves]
    return {name: n for n, leaf in reversed(list(enumerate(leaves, 1))) for name in leaf.anchors}


def bind(sections: Sequence[Section]) -> bytes:
    """The first section gives the title and language."""
    writer = PdfWriter()
    # The writer knows a reader's objects by its id, so each must live as long as the writer.
    readers = [PdfReader(io.BytesIO(section.pdf)) for section in sections]
    for section, reader in zip(sections, readers, strict=True):
        for page in reader.pages[-len(section.leaves) :]:
            writer.add_page(page)
    first = readers[0]
    writer.pdf_header = first.pdf_header
    writer.add_metadata({**(first.metadata or {}), "/CablespecSeal": BLANK_SEAL})
    if language := first.root_object.get("/Lang"):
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
