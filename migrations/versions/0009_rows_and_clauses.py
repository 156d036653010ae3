"""Coverings and wires, conditions and bands, free rows, clauses, and what documents hide."""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"

_ROLES = "role IN ('conductor', 'insulation', 'shield', 'jacket', 'covering', 'drain', 'messenger')"


def _texts(*names: str) -> list[sa.Column]:
    return [sa.Column(f"{name}_{it}", sa.String()) for name in names for it in ("ja", "en")]


def _numbers(*names: str) -> list[sa.Column]:
    return [sa.Column(name, sa.Double()) for name in names]


def _create_for_cables(table: str, *columns: sa.Column | sa.Constraint) -> None:
    op.create_table(
        table,
        sa.Column("cable_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        *columns,
        sa.ForeignKeyConstraint(
            ["cable_id"], ["cables.id"], name=op.f(f"fk_{table}_cable_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("cable_id", "position", name=op.f(f"pk_{table}")),
    )


def upgrade() -> None:
    with op.batch_alter_table("layers") as layers:
        layers.drop_constraint(op.f("ck_layers_role"), type_="check")
        layers.create_check_constraint(op.f("ck_layers_role"), _ROLES)
    added = {
        "layers": [*_texts("label"), *_numbers("tolerance_plus_mm", "tolerance_minus_mm")],
        "limits": [*_numbers("from_mhz", "to_mhz"), *_texts("condition", "method")],
        "cables": [sa.Column("hide", sa.String())],
        "company": [sa.Column("hide", sa.String()), *_texts("change_clause")],
    }
    for table, columns in added.items():
        for column in columns:
            op.add_column(table, column)
    op.create_table(
        "standard_clauses",
        sa.Column("code", sa.String(), nullable=False),
        *_texts("title", "text"),
        sa.Column("changed_on", sa.Date(), nullable=False),
        sa.PrimaryKeyConstraint("code", name=op.f("pk_standard_clauses")),
    )
    _create_for_cables(
        "properties", *_texts("group", "name", "value", "unit", "condition", "method")
    )
    _create_for_cables("own_clauses", *_texts("title", "text"))
    _create_for_cables(
        "clause_uses",
        sa.Column("code", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(
            ["code"],
            ["standard_clauses.code"],
            name=op.f("fk_clause_uses_code"),
            deferrable=True,
            initially="DEFERRED",
        ),
    )
