"""A number from before cablespec can be begun anew once all its entries are withdrawn."""

import sqlalchemy as sa
from alembic import op

revision = "0020"
down_revision = "0019"


def upgrade() -> None:
    op.add_column(
        "issued_documents", sa.Column("attempt", sa.Integer(), nullable=False, server_default="0")
    )
    for kind in ("contract", "standard"):
        op.drop_index(f"uq_issued_documents_{kind}", "issued_documents")
        op.create_index(
            f"uq_issued_documents_{kind}",
            "issued_documents",
            ["document_number", "revision", "attempt"],
            unique=True,
            sqlite_where=sa.text(f"kind = '{kind}'"),
        )
