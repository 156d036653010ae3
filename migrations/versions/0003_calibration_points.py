"""A calibration's measured points, and the marks of what its factors were fitted on."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    # Earlier calibrations get no row: they have no points, and were fitted on loss model 1.
    op.create_table(
        "calibration_details",
        sa.Column("cable_id", sa.Integer(), nullable=False),
        sa.Column("materials", sa.String()),
        sa.Column("loss_model", sa.Integer()),
        sa.Column("fit", sa.String()),
        sa.Column("residual_percent", sa.Double()),
        sa.Column("points", sa.String()),
        sa.ForeignKeyConstraint(
            ["cable_id"],
            ["cables.id"],
            name=op.f("fk_calibration_details_cable_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("cable_id", name=op.f("pk_calibration_details")),
    )
