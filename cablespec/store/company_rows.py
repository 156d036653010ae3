"""The company to and from its one row."""

import base64
from datetime import date

from sqlalchemy import Connection, delete, select

from cablespec.model.company import Company
from cablespec.model.validation import validated
from cablespec.store.columns import columns_of, insert_rows, join_texts, read_rows, split_texts
from cablespec.store.tables import CompanyRow

_TEXTS = ("name", "address", "notice", "change_clause")


def read_company(connection: Connection) -> tuple[Company, date | None]:
    """The defaults, with no date, until something is set."""
    for row in read_rows(connection, select(columns_of(CompanyRow))):
        del row["id"]
        if logo := row.pop("logo", None):
            encoded = base64.b64encode(logo).decode()
            row["logo"] = {"media_type": row.pop("logo_media_type", None), "base64": encoded}
        if "hide" in row:
            row["hide"] = row["hide"].split()
        changed_on = row.pop("changed_on")
        return validated(Company, join_texts(row, *_TEXTS)), changed_on
    return Company(), None


def write_company(connection: Connection, company: Company, changed_on: date | None) -> None:
    connection.execute(delete(CompanyRow))
    if changed_on is None:
        return
    row = split_texts(company.model_dump(exclude={"logo"}), *_TEXTS)
    row["hide"] = " ".join(company.hide)
    if company.logo:
        row |= {"logo": company.logo.content, "logo_media_type": company.logo.media_type}
    insert_rows(connection, CompanyRow, [row | {"id": 1, "changed_on": changed_on}])
