"""The register of contracts, and withdrawals of documents of either kind."""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"


def _required(kind: type, *names: str) -> list[sa.Column]:
    return [sa.Column(name, kind(), nullable=False) for name in names]


def upgrade() -> None:
    op.create_table(
        "contracts",
        *_required(sa.Integer, "id", "revision"),
        *_required(sa.String, "document_number", "customer", "issued_by", "language", "model"),
        *_required(sa.Date, "issued_on"),
        sa.Column("note", sa.String()),
        *_required(sa.Boolean, "forced"),
        *_required(sa.String, "product_version", "content", "pdf_sha256"),
        # Last, so that the other columns are read without passing over it.
        *_required(sa.LargeBinary, "pdf"),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_contracts")),
        sa.UniqueConstraint(
            "document_number", "revision", name=op.f("uq_contracts_document_number_revision")
        ),
    )
    op.create_table(
        "contract_parts",
        *_required(sa.Integer, "contract_id", "position", "cable_id"),
        *_required(sa.String, "part_number", "part_key"),
        sa.ForeignKeyConstraint(
            ["contract_id"], ["contracts.id"], name=op.f("fk_contract_parts_contract_id")
        ),
        sa.PrimaryKeyConstraint("contract_id", "position", name=op.f("pk_contract_parts")),
    )
    op.create_table(
        "withdrawals",
        *_required(sa.Integer, "document_id"),
        *_required(sa.Date, "withdrawn_on"),
        *_required(sa.String, "withdrawn_by", "reason"),
        sa.PrimaryKeyConstraint("document_id", name=op.f("pk_withdrawals")),
    )
    for table in ("contracts", "contract_parts", "withdrawals"):
        for event in ("update", "delete"):
            op.execute(
                f"CREATE TRIGGER {table}_no_{event} BEFORE {event} ON {table} "
                "BEGIN SELECT RAISE(ABORT, 'an issued document never changes'); END"
            )
