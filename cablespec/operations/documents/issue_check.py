"""The check before issue: all that a document would print which its user should first look at."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import get_args

from cablespec.engineering.assumed_sizes import missed_by_assumption
from cablespec.engineering.check import Finding, check, is_beyond_doubt
from cablespec.engineering.results import Results
from cablespec.model.building import construct
from cablespec.model.cable import Cable
from cablespec.model.construction import Construction
from cablespec.model.findings import FindingKind, IssueFinding
from cablespec.model.materials import Materials
from cablespec.operations.catalogue.texts import in_words, row_key
from cablespec.operations.documents import proofreading
from cablespec.operations.documents.condition_check import (
    methods_against_usual_conditions,
    resistances_without_temperature,
)
from cablespec.operations.documents.omissions import discontinued, omissions
from cablespec.operations.documents.proofreading import (
    Printed,
    is_hidden,
    is_taken_from,
    printed_of,
)
from cablespec.operations.documents.provenance import inherited, left_behind, lineage_of
from cablespec.sheets.style import Style
from cablespec.store.lineage import Lineage
from cablespec.store.transaction import Transaction
from cablespec.support.messages import Message, about, msg
from cablespec.support.text import significant

Calculated = tuple[Construction, Results]


def check_before_issue(
    transaction: Transaction,
    cables: Sequence[Calculated],
    materials: Materials,
    cover: Sequence[Printed],
    style: Style,
    *,
    prints_figures: bool = True,
) -> list[IssueFinding]:
    """The gravest first, with those that were accepted before marked so.

    `cover` is what the document prints besides its cables. One that `prints_figures` has the
    calculated ones too.
    """
    found: list[IssueFinding] = []
    shared = {(printed.kind, printed.name): printed for printed in cover}
    for construction, results in cables:
        hidden = {*style.company.hide, *construction.cable.hide}
        cable, *others = printed_of(construction, hidden)
        for printed in others:
            if isinstance(part := printed.record, Cable):
                found += _of_part(transaction, construction, part, printed, materials, style)
            else:
                shared[printed.kind, printed.name] = printed
        if not prints_figures:
            found += discontinued(construction)
        lineage = lineage_of(transaction, construction.cable, cable.name)
        of_example = inherited(construction.cable, lineage)
        of_cable = [
            *_objections(construction, results, cable, materials, hidden),
            *omissions(construction, cable, hidden, prints_figures=prints_figures),
            *proofreading.labels_of_other_materials(construction, cable, materials, style.language),
            *proofreading.texts_against_figures(construction, cable, style.language),
            *resistances_without_temperature(cable, style.language),
            *methods_against_usual_conditions(construction, cable),
            *proofreading.repeated_clauses(construction, cable, style.language),
            *(finding for finding in of_example if not is_hidden(finding.key, hidden)),
        ]
        found += _settled([*of_cable, *_of_texts(cable, lineage, style.language)], lineage)
    for printed in shared.values():
        lineage = transaction.shared_lineage(printed.kind, printed.name)
        of_record = _of_texts(printed, lineage, style.language)
        if title := printed.title:
            of_record = (replace(own, message=about(title, own.message)) for own in of_record)
        found += _settled(list(of_record), lineage)
    # Several cables may share a part, which may itself be among them.
    once = dict.fromkeys(found)
    return sorted(once, key=lambda finding: get_args(FindingKind).index(finding.kind))


def _of_part(
    transaction: Transaction,
    whole: Construction,
    part: Cable,
    printed: Printed,
    materials: Materials,
    style: Style,
) -> Iterator[IssueFinding]:
    """Of the layers that it lends. They are mended, or accepted, in the part itself."""
    lineage, built = lineage_of(transaction, part, part.part_number), construct(part, materials)
    found = [
        *proofreading.labels_of_other_materials(built, printed, materials, style.language),
        *(own for own in inherited(part, lineage) if is_taken_from(part, own.key, whole)),
        *_of_texts(printed, lineage, style.language),
    ]
    return _settled(found, lineage)


def _of_texts(printed: Printed, lineage: Lineage, language: str) -> Iterator[IssueFinding]:
    yield from proofreading.unprintable_characters(printed, language)
    yield from proofreading.examples_left(printed, language)
    yield from proofreading.halves_that_disagree(printed, language)
    # An addressee's name is in whatever script it is.
    named = [text for text in printed.texts if text.key != "customer"]
    yield from proofreading.japanese_as_english(printed._replace(texts=named), language)
    halves = {text.key_of(half) for text in printed.texts for half in text.printed_in(language)}
    for finding in left_behind(printed.record, lineage, printed.kind, printed.name):
        if finding.key in halves:
            yield finding


def _settled(findings: list[IssueFinding], lineage: Lineage) -> Iterator[IssueFinding]:
    """Without those that another says better."""
    said_better = {"inherited": "example_text", "halves_disagree": "left_behind"}
    for finding in findings:
        better = (other for other in findings if other.kind == said_better.get(finding.kind))
        if not any(other.key.startswith(f"{finding.key}.") for other in better):
            is_accepted = finding.can_be_remembered and finding.mark in lineage.accepted
            yield replace(finding, message=in_words(finding.message), accepted=is_accepted)


def _objections(
    construction: Construction,
    results: Results,
    cable: Printed,
    materials: Materials,
    hidden: Collection[str],
) -> Iterator[IssueFinding]:
    if construction.cable.status == "draft":
        yield cable.finding("draft", "status", msg("it is a draft"))
    for element in construction.elements:
        if element.part and element.part.status == "draft":
            message = msg("its part {part} is a draft", part=element.part.part_number)
            yield cable.finding("draft", f"{element.key}.part", message, element.part.key)
    checked = [found for found in check(construction, results) if found.quantity not in hidden]

    def finding(kind: FindingKind, found: Finding, message: Message, *own: object) -> IssueFinding:
        stem, spec = "spec", construction.cable.spec
        if found.element:
            element = construction.elements[found.element - 1]
            stem, spec, own = f"{element.key}.spec", element.stated.spec, (*own, element.key)
        frequencies = [limit.at_mhz for limit in spec[found.quantity]]
        key = row_key(f"{stem}.{found.quantity}", frequencies.index(found.at_mhz) + 1)
        facts = found.quantity, found.at_mhz, *own, significant(found.calculated or 0)
        return cable.finding(kind, key, message, *facts)

    for far in (found for found in checked if is_beyond_doubt(found, results)):
        yield finding("far_nominal", far, far.message, far.specified)
    misses = [found for found in checked if found.verdict == "miss"]
    in_doubt = missed_by_assumption(construction, materials, misses, results.model)
    for miss in misses:
        limit = miss.bound, float(miss.specified or 0)
        if miss in in_doubt:
            message = msg(
                "{miss}, but only with a size that was assumed; type the real sizes to be sure",
                miss=replace(miss, likely_input=None).message,
            )
            yield finding("assumed_size", miss, message, *limit)
        else:
            yield finding("missed_limit", miss, miss.message, *limit)
