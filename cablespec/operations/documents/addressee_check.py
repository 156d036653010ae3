"""Slips in the name that a document is addressed to."""

import re
from collections.abc import Iterator
from dataclasses import replace

from cablespec.model.customers import Customers, without_title
from cablespec.model.findings import IssueFinding
from cablespec.model.issued import IssuedDocument, titles_in
from cablespec.model.near_twins import names_two_firms
from cablespec.operations.catalogue.customers import near_twins_among
from cablespec.operations.documents.proofreading import Printed
from cablespec.operations.documents.request import Request
from cablespec.support.messages import Message, either, msg
from cablespec.support.problems import quoted
from cablespec.support.text import narrow

# Excel's error value, a telephone number, an address, or a customer's code before its name.
_NO_PART_OF_A_NAME = re.compile(
    r"#[A-Z][A-Z/0]+[!?]?|0[0-9]{1,4}[-()][0-9]{1,4}[-)][0-9]{4}|\S+@\S+\.\S+|〒 ?[0-9-]*"
    r"|^[A-Z]{0,3}-?[0-9]{4,}(?= |$)"
)


def spelling_remarks(customers: Customers, document: IssuedDocument) -> list[Message]:
    """A known customer's name is printed as it was typed, even in the wrong case."""
    known = customers.find(document.customer)
    if (
        not known
        or narrow(known.name).split() == narrow(without_title(document.customer)[0]).split()
    ):
        return []
    return [
        msg(
            "{typed} is printed, though the customer is registered as {name}",
            typed=document.customer,
            name=known.name,
        )
    ]


def addressee_findings(
    customers: Customers, typed: Printed, request: Request
) -> Iterator[IssueFinding]:
    """A slip in a name would make a second customer, with documents of its own."""
    if not (name := request.customer):
        return
    if twins := [twin.name for twin in near_twins_among(customers, name)]:
        message = msg(
            "{name} is much like {twins}, but becomes a new customer of its own",
            name=name,
            twins=either(twins),
        )
        finding = typed.finding("near_twin", "customer", message, name, twins)
        yield replace(finding, choices=tuple(twins))
    if not customers.find(name) and (doubt := _more_than_a_name(name)):
        yield typed.finding("addressee", "customer", doubt, name)


def _more_than_a_name(name: str) -> Message | None:
    if stray := _NO_PART_OF_A_NAME.search(narrow(name)):
        return msg(
            "{stray} would be printed as part of the addressee; type the name alone",
            stray=quoted(stray[0]),
        )
    if names_two_firms(name):
        return msg("{name} seems to be two companies; type one name alone", name=name)
    if titles_in(without_title(name)[0].removesuffix("各位")):
        return msg("{name} has an honorific before its end; keep one, at the end", name=name)
    return None
