"""What a datasheet would print in the wrong language, otherwise in each, or of an example."""

from collections.abc import Iterator, Sequence

from cablespec.engineering.check import check
from cablespec.engineering.printed import calculated_mode
from cablespec.model.cable import Cable
from cablespec.model.company import Company
from cablespec.model.construction import Construction
from cablespec.operations.catalogue.texts import excerpt, has_japanese, in_words
from cablespec.operations.documents.omissions import flat_drawn_round
from cablespec.operations.documents.proofreading import (
    Printed,
    examples_left,
    halves_that_disagree,
    is_hidden,
    japanese_as_english,
    printed_fields,
    printed_of,
)
from cablespec.operations.documents.provenance import inherited, lineage_of
from cablespec.sheets.options import Language
from cablespec.store.catalogue import Catalogue
from cablespec.store.lineage import Lineage
from cablespec.store.transaction import Transaction
from cablespec.support.messages import Message, about, msg, some_of

_MOST_NAMED = 3
# Each takes a look into the history.
_MOST_CHECKED = 1000


def doubts_of_datasheets(
    catalogue: Catalogue,
    whole: Catalogue,
    part_numbers: Sequence[str],
    language: str,
    *,
    by_family: bool = False,
) -> list[Message]:
    """Without what was accepted, which a viewer's `catalogue` hides and the `whole` one knows."""
    if not 1 <= len(part_numbers) <= _MOST_CHECKED:
        return []
    snapshot = catalogue.snapshot(part_numbers)
    company = snapshot.company
    with whole.reading() as transaction:
        doubts = list(_of_texts(transaction, _letterhead(company), language))
        for cable in snapshot.select(part_numbers):
            lineage = lineage_of(transaction, cable, cable.part_number)
            is_own = not lineage.starts_as_example or len(lineage.versions) > 1
            doubts += _left_of_example(cable, lineage, company) if is_own else []
            for printed in _printed(snapshot.construction(cable), company):
                doubts += _of_texts(transaction, printed, language, is_own=is_own)
    if by_family and language == Language.ENGLISH:
        families = (cable.family or "" for cable in snapshot.select(part_numbers))
        doubts += (
            msg(
                "The family {name} heads the English too. A name in Latin letters, such as the "
                "start of its part numbers, serves both languages.",
                name=excerpt(name),
            )
            for name in filter(has_japanese, families)
        )
    return list(dict.fromkeys(map(in_words, doubts)))


def figures_at_odds(catalogue: Catalogue, part_numbers: Sequence[str]) -> Iterator[Message]:
    """Where a calculated figure is printed beside a specified one that it belies."""
    snapshot = catalogue.snapshot(part_numbers)
    for cable in snapshot.select(part_numbers):
        if calculated_mode(cable, snapshot.company) != "all":
            continue
        hidden = {*snapshot.company.hide, *cable.hide, "temperature_c"}
        for finding in check(snapshot.construction(cable)):
            if finding.deserves_warning and finding.quantity not in hidden:
                yield in_words(about(cable.part_number, finding.message))


def japanese_left(construction: Construction, company: Company, language: str) -> list[Message]:
    """One warning for a sheet, as a build has many."""
    if language != Language.ENGLISH:
        return []
    records = (_letterhead(company), *_printed(construction, company))
    english = (text.en or text.ja for printed in records for text in printed.texts)
    texts = list(dict.fromkeys(filter(has_japanese, english)))
    return [_japanese(texts)] if texts else []


def _japanese(texts: Sequence[str]) -> Message:
    some = some_of(list(map(excerpt, texts)), _MOST_NAMED)
    return msg("Japanese is printed as the English: {texts}", texts=some)


def _letterhead(company: Company) -> Printed:
    keys = ["name", "address", "contact", "notice"]
    return printed_fields("company", "", company, keys, msg("Company"))


def _printed(construction: Construction, company: Company) -> list[Printed]:
    return printed_of(construction, {*company.hide, *construction.cable.hide})


def _of_texts(
    transaction: Transaction, printed: Printed, language: str, *, is_own: bool = True
) -> Iterator[Message]:
    """An example is meant to have an example's texts."""
    record = printed.record
    for finding in (
        *(flat_drawn_round(printed, record) if isinstance(record, Cable) else ()),
        *(examples_left(printed, language) if is_own else ()),
        *halves_that_disagree(printed, language),
        *japanese_as_english(printed, language),
    ):
        if printed.kind == "cable":
            lineage = transaction.cable_lineage(printed.name)
        else:
            lineage = transaction.shared_lineage(printed.kind, printed.name)
        # One customer may have been sent an example's text, but it is never meant for all.
        if finding.mark not in lineage.accepted or finding.kind == "example_text":
            yield about(printed.title or printed.name, finding.message)


def _left_of_example(cable: Cable, lineage: Lineage, company: Company) -> list[Message]:
    """Its limits alone, as those are what a datasheet promises."""
    hidden = {*company.hide, *cable.hide}
    left = [
        finding.message
        for finding in inherited(cable, lineage)
        if "spec." in finding.key and not is_hidden(finding.key, hidden)
        if finding.mark not in lineage.accepted
    ]
    return [about(cable.part_number, some_of(left, _MOST_NAMED))] if left else []
