"""What a datasheet would print in the wrong language, or otherwise in each."""

from collections.abc import Iterator, Sequence

from cablespec.model.company import Company
from cablespec.model.construction import Construction
from cablespec.operations.catalogue.texts import excerpt, has_japanese, in_words
from cablespec.operations.documents.proofreading import (
    Printed,
    halves_that_disagree,
    japanese_as_english,
    printed_fields,
    printed_of,
)
from cablespec.sheets.options import Language
from cablespec.store.catalogue import Catalogue
from cablespec.support.messages import Message, about, msg, some_of


def _letterhead(company: Company) -> Printed:
    keys = ["name", "address", "contact", "notice"]
    return printed_fields("company", "", company, keys, msg("Company"))


def _of_cable(construction: Construction, company: Company) -> list[Printed]:
    return printed_of(construction, {*company.hide, *construction.cable.hide})


def doubts_of_datasheets(
    catalogue: Catalogue, part_numbers: Sequence[str], language: str
) -> list[Message]:
    """Without what was accepted when a document was issued."""
    if language == Language.JAPANESE:
        return []
    snapshot = catalogue.snapshot(part_numbers)
    records = [_letterhead(snapshot.company)]
    for cable in snapshot.select(part_numbers):
        records += _of_cable(snapshot.construction(cable), snapshot.company)
    doubts = (doubt for printed in records for doubt in _unaccepted(catalogue, printed, language))
    return list(dict.fromkeys(doubts))


def _unaccepted(catalogue: Catalogue, printed: Printed, language: str) -> Iterator[Message]:
    findings = [*halves_that_disagree(printed, language), *japanese_as_english(printed, language)]
    if not findings:
        return
    with catalogue.reading() as transaction:
        if printed.kind == "cable":
            accepted = transaction.cable_lineage(printed.name).accepted
        else:
            accepted = transaction.shared_lineage(printed.kind, printed.name).accepted
    for finding in findings:
        if finding.mark not in accepted:
            yield in_words(about(printed.title or printed.name, finding.message))


def japanese_left(construction: Construction, company: Company, language: str) -> list[Message]:
    """One warning for a sheet, as a build has many."""
    if language != Language.ENGLISH:
        return []
    records = (_letterhead(company), *_of_cable(construction, company))
    english = (text.en or text.ja for printed in records for text in printed.texts)
    texts = list(map(excerpt, dict.fromkeys(filter(has_japanese, english))))
    return (
        [msg("Japanese is printed as the English: {texts}", texts=some_of(texts, 3))]
        if texts
        else []
    )
