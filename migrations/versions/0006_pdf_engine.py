"""The company's choice of PDF engine."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.add_column("company", sa.Column("pdf_engine", sa.String()))
