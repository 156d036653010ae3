"""Setting the maker's identity and house style."""

from collections.abc import Mapping
from pathlib import Path

from cablespec.exchange.flat import from_flat
from cablespec.exchange.incoming import Incoming
from cablespec.exchange.logo import read_logo
from cablespec.exchange.tables.records import read_settings
from cablespec.model.actions import Action
from cablespec.model.changes import RecordChange
from cablespec.model.company import Company
from cablespec.model.validation import validated
from cablespec.operations.merging.merge import Merge
from cablespec.store.catalogue import Catalogue
from cablespec.support.decoding import Given, input_file
from cablespec.support.messages import msg
from cablespec.support.problems import InputError


def set_company(
    catalogue: Catalogue, settings: Mapping[str, str], *, logo: Given | None = None
) -> RecordChange:
    """Settings are text, as on the command line: `logo` names a file, and an empty value clears.

    The argument `logo` also takes an upload.
    """
    values = read_settings("company", settings.items())
    if "hide" in values:
        # Cleared, it hides nothing; unset, it would be the usual list again.
        values["hide"] = values["hide"] or []
    if logo is None and values.get("logo"):
        logo = Path(values["logo"]).expanduser()
    if logo is not None:
        values["logo"] = read_logo(input_file(logo)).to_data()
    with catalogue.change(Action("company set")) as transaction:
        merge = Merge(
            transaction.snapshot([]), [Incoming("company", "company", values, columns={})]
        )
        if merge.problems:
            raise InputError(merge.problems, msg("Nothing was changed."))
        return transaction.replace(*merge.edits[0])


def create_with_company(
    path: Path, settings: Mapping[str, str], *, logo: Given | None = None, empty: bool = False
) -> Catalogue:
    """A new catalogue. A mistake in the company's settings or logo leaves no file behind."""
    typed = {key: text for key, text in settings.items() if text.strip()}
    validated(Company, from_flat(read_settings("company", typed.items())))
    if logo is not None:
        read_logo(input_file(logo))
    catalogue = Catalogue.create(path, empty=empty)
    set_company(catalogue, typed, logo=logo)
    return catalogue
