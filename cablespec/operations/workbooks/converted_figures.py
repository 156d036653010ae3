"""Which of a row's converted figures are rounded."""

from dataclasses import replace

from cablespec.exchange.cable_rows import kind_of
from cablespec.exchange.incoming import Incoming
from cablespec.exchange.rounding import all_rounded
from cablespec.model.fields import Data
from cablespec.support.messages import Message, msg


def with_conversions_rounded(
    stored: Data, row: Incoming, *, rounds_coax: bool
) -> tuple[Incoming, Message | None]:
    """With a warning if digits were kept. A stored figure stays, whether it was rounded or not."""
    if not row.conversions:
        return row, None
    rounds = rounds_coax or kind_of(stored | row.data) != "coaxial"
    data, warning = dict(row.data), None
    for key, shorter in all_rounded(row.data, row.conversions).items():
        figure = row.data[key]
        if shorter is figure or stored.get(key) == figure:
            continue
        if rounds or stored.get(key) == shorter:
            data[key] = shorter
        else:
            warning = msg(
                "converted figures of coaxial cables were kept to five digits, which are all "
                "printed; the app's import rounds them"
            )
    return replace(row, data=data), warning
