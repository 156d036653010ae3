"""What the office reads of one cable. Its figures are the datasheet's own view of them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from cablespec.engineering.check import calculate_for_check, sheet_warnings
from cablespec.engineering.printed import as_listed, prints_calculated
from cablespec.engineering.results import calculate
from cablespec.model.cable import Cable
from cablespec.model.company import Company
from cablespec.model.construction import Construction
from cablespec.model.fields import Text
from cablespec.operations.catalogue.quoting import (
    Loss,
    loss_limits,
    over_length,
    quoted_loss,
    stated_losses,
)
from cablespec.operations.catalogue.typed_search import read_search
from cablespec.operations.documents.register import RegisterEntry, holders_of
from cablespec.sheets.style import load_style
from cablespec.sheets.typesetting.logo import picture_url
from cablespec.sheets.views.sheet import SheetView, sheet_view
from cablespec.store.catalogue import Catalogue
from cablespec.support.messages import Message
from cablespec.support.problems import CablespecError


@dataclass(frozen=True)
class LossAnswer:
    """The first of `losses` is the one to quote; above the cut-off there may be none.

    The uncertainty is of those that are not stated. `wording` is what the datasheet prints there
    in place of a figure.
    """

    frequency_mhz: float
    length_m: float
    losses: list[Loss]
    uncertainty_percent: float
    wording: Text | None
    warnings: list[Message]


@dataclass
class CablePage:
    """Where no datasheet can be made, `warnings` says why. `problems` are the calculator's.

    `used_in` has the cables that it is a part of. Only one that `has_loss` has a calculator.
    """

    cable: Cable
    holders: list[RegisterEntry]
    used_in: list[str]
    sheet: SheetView | None = None
    picture: str | None = None
    has_loss: bool = False
    warnings: list[Message] = field(default_factory=list)
    answer: LossAnswer | None = None
    problems: dict[str, Message] = field(default_factory=dict)


def read_cable(
    catalogue: Catalogue, part_number: str, language: str, typed: Mapping[str, str]
) -> CablePage:
    """`typed` has the calculator's `frequency` and `length`."""
    snapshot = catalogue.snapshot([part_number])
    cable, style = snapshot.cable(part_number), load_style(snapshot.company, language=language)
    used_in = list(catalogue.users_of_part(cable.part_number))
    page = CablePage(cable, holders_of(catalogue, cable.part_number), used_in)
    search, page.problems = read_search(typed)
    try:
        construction = snapshot.construction(cable)
        results = calculate_for_check(construction)
        page.sheet = sheet_view(construction, results, style)
        page.picture = picture_url(cable.picture) if cable.picture else None
    except CablespecError as error:
        page.warnings = [error.message]
        return page
    page.warnings = sheet_warnings(construction, results)
    page.has_loss = bool(results.points)
    if page.has_loss and search.frequency_mhz and search.length_m:
        listed = construction._replace(cable=as_listed(cable))
        page.answer = _answer(listed, snapshot.company, search.frequency_mhz, search.length_m)
    return page


def _answer(
    construction: Construction, company: Company, mhz: float, length_m: float
) -> LossAnswer:
    cable, results = construction.cable, calculate(construction, [mhz])
    (point,), to_quote = results.points, quoted_loss(construction, mhz, length_m)
    stated = stated_losses(cable, mhz, length_m)
    losses = stated or ([to_quote] if to_quote else [])
    # Beside a stated figure, the calculated one is shown only if the datasheet shows it too.
    if stated and point.in_range and prints_calculated(cable, company, "attenuation_db_per_km"):
        losses = [*stated, Loss(over_length(point.attenuation_db_per_km, length_m), "calculated")]
    return LossAnswer(
        frequency_mhz=mhz,
        length_m=length_m,
        losses=losses,
        uncertainty_percent=point.attenuation_uncertainty_percent,
        wording=next((limit.text for limit in loss_limits(cable) if limit.at_mhz == mhz), None),
        warnings=[] if point.in_range else results.warnings[:1],
    )
