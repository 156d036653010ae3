"""The history of changes, and the register of issued documents."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "changes",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("made_by", sa.String(), nullable=False),
        sa.Column("made_at", sa.String(), nullable=False),
        sa.Column("summary", sa.String(), nullable=False),
        sa.Column("reverses", sa.Integer()),
        sa.ForeignKeyConstraint(["reverses"], ["changes.id"], name=op.f("fk_changes_reverses")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_changes")),
    )
    op.create_table(
        "issued_documents",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("document_number", sa.String(), nullable=False),
        sa.Column("cable_id", sa.Integer(), nullable=False),
        sa.Column("part_number", sa.String(), nullable=False),
        sa.Column("part_key", sa.String(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("customer", sa.String(), nullable=False),
        sa.Column("issued_on", sa.Date(), nullable=False),
        sa.Column("issued_by", sa.String(), nullable=False),
        sa.Column("note", sa.String()),
        sa.Column("language", sa.String(), nullable=False),
        sa.Column("model", sa.String(), nullable=False),
        sa.Column("forced", sa.Boolean(), nullable=False),
        sa.Column("product_version", sa.String(), nullable=False),
        sa.Column("content", sa.String(), nullable=False),
        sa.Column("pdf_sha256", sa.String(), nullable=False),
        sa.Column("pdf", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_issued_documents")),
        sa.UniqueConstraint("document_number", name=op.f("uq_issued_documents_document_number")),
    )
    op.create_table(
        "changed_records",
        sa.Column("change_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("name_key", sa.String(), nullable=False),
        sa.Column("cable_id", sa.Integer()),
        sa.Column("data_before", sa.String()),
        sa.Column("data_after", sa.String()),
        sa.Column("changed_on_before", sa.Date()),
        sa.Column("changed_on_after", sa.Date()),
        sa.ForeignKeyConstraint(
            ["change_id"], ["changes.id"], name=op.f("fk_changed_records_change_id")
        ),
        sa.PrimaryKeyConstraint("change_id", "position", name=op.f("pk_changed_records")),
    )
    op.create_index(
        op.f("ix_changed_records_cable_id"), "changed_records", ["cable_id"], unique=False
    )
    op.create_index(
        op.f("ix_changed_records_name_key"), "changed_records", ["name_key"], unique=False
    )
    for event in ("update", "delete"):
        op.execute(
            f"CREATE TRIGGER issued_documents_no_{event} BEFORE {event} ON issued_documents "
            "BEGIN SELECT RAISE(ABORT, 'an issued document never changes'); END"
        )
