"""Where a limit's typed words and its usual condition do not go together."""

import re
from collections.abc import Collection, Iterator

from cablespec.engineering.conditions import RESISTANCE_KEYS, USUAL_CONDITIONS, names_temperature
from cablespec.model.construction import Construction
from cablespec.model.findings import IssueFinding
from cablespec.operations.catalogue.texts import (
    excerpt,
    keyed_limits,
    kind_for_fields,
    quantity_in,
    without_row_number,
)
from cablespec.operations.documents.proofreading import Printed, is_hidden
from cablespec.support.messages import Message, field_of, joined, msg, pattern
from cablespec.support.text import fold


def resistances_without_temperature(cable: Printed, language: str) -> Iterator[IssueFinding]:
    for text in cable.texts:
        quantity, printed = quantity_in(text.key), text.printed_in(language)
        is_condition = quantity in RESISTANCE_KEYS and text.key.endswith(".condition")
        if is_condition and not any(map(names_temperature, printed.values())):
            half, words = next(iter(printed.items()))
            message = msg(
                "{text} is printed in place of {usual}, and names no temperature; add one",
                text=excerpt(words),
                usual=excerpt(USUAL_CONDITIONS[quantity]),
            )
            message = cable.in_field(text.key, message)
            yield cable.finding("incomplete", text.key_of(half), message, *text.facts)


def conditions_assumed(construction: Construction, hidden: Collection[str]) -> Iterator[Message]:
    """Remarks, as these become terms of a contract that nobody typed, or are left open."""
    cable = construction.cable
    assumed = [
        pattern(
            "{} ({})",
            field_of(f"spec.{quantity}", kind_for_fields(cable)),
            USUAL_CONDITIONS[quantity],
        )
        for key, quantity, limit in keyed_limits(cable)
        if names_temperature(USUAL_CONDITIONS.get(quantity, ""))
        if not (limit.condition or is_hidden(key, hidden))
    ]
    if assumed:
        yield msg(
            "no condition is typed, so the usual one is printed; type any other: {limits}",
            limits=joined(list(dict.fromkeys(assumed))),
        )
    if any(
        quantity == "withstand_voltage_v" and not (limit.condition or limit.method or limit.text)
        for key, quantity, limit in keyed_limits(cable)
        if not is_hidden(key, hidden)
    ):
        yield msg("the withstand voltage has no condition; type AC or DC, and for how long")


def methods_against_usual_conditions(
    construction: Construction, cable: Printed
) -> Iterator[IssueFinding]:
    texts = {text.key: text for text in cable.texts}
    for key, quantity, limit in keyed_limits(construction.cable):
        method, usual = texts.get(f"{key}.method"), USUAL_CONDITIONS.get(quantity, "")
        if not method or limit.condition or not names_temperature(usual):
            continue
        words = fold(f"{method.ja} {method.en}")
        if names_temperature(words) and not re.search(r"(?<![0-9.])20 ?[°±度]", words):
            message = msg(
                "the method {method} names a temperature, but {usual} is printed, as no condition "
                "is typed; type one",
                method=excerpt(method.ja or method.en),
                usual=excerpt(usual),
            )
            message = cable.in_field(without_row_number(key), message)
            yield cable.finding("incomplete", f"{key}.condition.ja", message, *method.facts)
