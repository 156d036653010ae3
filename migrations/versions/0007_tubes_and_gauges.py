"""Hollow conductors, wire gauges, tin-filled braid, and what a calibration was fitted to."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.add_column("layers", sa.Column("hollow", sa.Boolean()))
    op.add_column("layers", sa.Column("awg", sa.Integer()))
    op.add_column("layers", sa.Column("strand_awg", sa.Integer()))
    op.add_column("layers", sa.Column("tin_filled", sa.Boolean()))
    op.add_column("calibration_details", sa.Column("basis", sa.String()))
