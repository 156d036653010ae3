"""What a contract's history says of each revision: its note, and every change."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from cablespec.model.issued import IssuedDocument
from cablespec.sheets.options import Language
from cablespec.sheets.views.changed_rows import Change, RowChanges
from cablespec.sheets.views.stated_rows import Stated
from cablespec.sheets.views.wording import Wording, Words

_JAPANESE = re.compile("[ぁ-ヺ一-鿿]")


def is_carried_on(first: IssuedDocument) -> bool:
    """Whether it was on paper before, so that its date is only the day on which it was entered."""
    return first.revision > 1 or (first.established or first.date) < first.date


def is_note_left_out(revision: IssuedDocument, language: str) -> bool:
    """A note has one text and cannot be changed, so must not hold up an English copy."""
    is_translation = language == Language.ENGLISH != revision.language
    return is_translation and bool(_JAPANESE.search(revision.note or ""))


def revision_lines(revisions: Sequence[IssuedDocument], wording: Wording) -> Iterator[list[Words]]:
    held: IssuedDocument | None = None
    first = revisions[0]
    # 0.2.0 kept no date of establishment, and printed that of the first revision.
    usual = first.date if first.revision == 1 else None
    revisions = [replace(own, established=own.established or usual) for own in revisions]
    for index, document in enumerate(revisions):
        is_left_out = is_note_left_out(document, wording.style.language)
        lines = [Words(document.note)] if document.note and not is_left_out else []
        if not index and first.withdrawal and is_carried_on(first) and not first.hides_changes:
            # Whether the customer's paper of that revision is void too is not known here.
            yield [wording.label("contract.copy_withdrawn"), *lines]
            continue
        if document.compared_with:
            theirs = next(own for own in revisions if own.revision == document.compared_with)
            lines += _changes(theirs, document, wording)
        elif document.hides_changes and document.withdrawal:
            yield [wording.label("issue.withdrawn")]
            continue
        elif index and document.hides_changes:
            lines.append(wording.label("contract.revised"))
        elif index:
            lines += _changes(held or revisions[0], document, wording)
        elif document.revision > 1:
            lines.insert(0, wording.label("contract.carried_on"))
        lines = lines or [wording.label("contract.reissued" if index else "issue.first_issue")]
        if document.withdrawal:
            # The reason is the maker's own record.
            lines.insert(0, wording.label("contract.void"))
        else:
            held = document
        yield lines


def _changes(before: IssuedDocument, after: IssuedDocument, wording: Wording) -> list[Words]:
    """A change that several parts share is given once."""
    japanese, english = (
        list(_all_changes(before, after, Wording(replace(wording.style, language=language))))
        for language in (Language.JAPANESE, Language.ENGLISH)
    )
    parts: dict[tuple[Change, Change], list[str]] = {}
    for (part_number, in_japanese), (_, in_english) in zip(japanese, english, strict=True):
        parts.setdefault((in_japanese, in_english), []).append(part_number)
    lines = [_line(*change, own, after, wording) for change, own in parts.items()]
    if lines or before.content.prints_as(after.content):
        return lines
    what = wording.style.labels["contract"]["presentation"]
    return [wording.label("contract.changed", *what)]


def _line(
    japanese: Change, english: Change, parts: list[str], after: IssuedDocument, wording: Wording
) -> Words:
    listed = ", ".join(dict.fromkeys(parts))
    leads = (listed, listed)
    if len(after.parts) == 1:
        leads = ("", "")
    elif len(set(parts)) == len(after.parts):
        leads = wording.style.labels["contract"]["all_parts"]
    brackets = wording.style.labels["sheet"]["bracketed"]
    texts = []
    for lead, change, bracket in zip(leads, (japanese, english), brackets, strict=True):
        # After 削除, a part number would read as the thing that has gone.
        if lead and change.verb != "changed":
            texts.append(change.text + bracket.replace("{}", lead))
        else:
            texts.append(f"{lead} {change.text}".strip())
    return wording.label(f"contract.{japanese.verb}", *texts)


def _all_changes(
    before: IssuedDocument, after: IssuedDocument, wording: Wording
) -> Iterator[tuple[str, Change]]:
    """Each with its part number, which is empty for a change of the whole document."""
    before = before.beside(after)
    old, new = Stated.by_part(before, beside=after), Stated.by_part(after, beside=before)
    rows = RowChanges(wording, before.language, after.language)
    for verb, own, other in (("added", new, old), ("removed", old, new)):
        if parts := [own[part].part_number for part in own if part not in other]:
            yield "", Change(verb, ", ".join(parts))
    for part in filter(old.__contains__, new):
        was, now = old[part], new[part]
        if was.part_number != now.part_number:
            yield "", rows.renamed(was.part_number, now.part_number)
        yield from ((now.part_number, change) for change in rows.between(was, now))
    yield from (("", change) for change in rows.of_cover(before, after))
