"""Setting the maker's identity and house style."""

from collections.abc import Mapping
from pathlib import Path

from cablespec.exchange.incoming import Incoming
from cablespec.exchange.logo import read_logo
from cablespec.exchange.tables.records import read_settings
from cablespec.model.changes import RecordChange
from cablespec.operations.merging.merge import Merge
from cablespec.store.catalogue import Catalogue
from cablespec.support.problems import InputError


def set_company(catalogue: Catalogue, settings: Mapping[str, str]) -> RecordChange:
    """Settings are text, as on the command line: `logo` names a file, and an empty value clears."""
    values = read_settings("company", settings.items())
    if values.get("logo"):
        values["logo"] = read_logo(Path(values["logo"]).expanduser()).to_data()
    with catalogue.change("company set") as transaction:
        merge = Merge(
            transaction.snapshot([]), [Incoming("company", "company", values, columns={})]
        )
        if merge.problems:
            raise InputError(merge.problems, "Nothing was changed.")
        return transaction.replace(*merge.edits[0])
