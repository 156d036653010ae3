"""Materials, cables and the company."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    # "CBLS": tells a catalogue from another program's SQLite file.
    op.execute("PRAGMA application_id = 0x43424C53")
    op.create_table(
        "cables",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("part_number", sa.String(), nullable=False),
        sa.Column("part_key", sa.String(), nullable=False),
        sa.Column("name_ja", sa.String()),
        sa.Column("name_en", sa.String()),
        sa.Column("family", sa.String()),
        sa.Column("standard", sa.String()),
        sa.Column("status", sa.String(), nullable=False),
        sa.Column("description_ja", sa.String()),
        sa.Column("description_en", sa.String()),
        sa.Column("notes_ja", sa.String()),
        sa.Column("notes_en", sa.String()),
        sa.Column("conductor_loss_factor", sa.Double()),
        sa.Column("dielectric_loss_factor", sa.Double()),
        sa.Column("calibrated_construction", sa.String()),
        sa.Column("changed_on", sa.Date(), nullable=False),
        sa.CheckConstraint(
            "status IN ('active', 'draft', 'discontinued')", name=op.f("ck_cables_status")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_cables")),
        sa.UniqueConstraint("part_key", name=op.f("uq_cables_part_key")),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "company",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("name_ja", sa.String()),
        sa.Column("name_en", sa.String()),
        sa.Column("address_ja", sa.String()),
        sa.Column("address_en", sa.String()),
        sa.Column("contact", sa.String()),
        sa.Column("logo", sa.LargeBinary()),
        sa.Column("logo_media_type", sa.String()),
        sa.Column("accent_colour", sa.String(), nullable=False),
        sa.Column("document_prefix", sa.String()),
        sa.Column("notice_ja", sa.String()),
        sa.Column("notice_en", sa.String()),
        sa.Column("paper", sa.String(), nullable=False),
        sa.Column("imperial", sa.Boolean(), nullable=False),
        sa.Column("changed_on", sa.Date(), nullable=False),
        sa.CheckConstraint("id = 1", name=op.f("ck_company_one_row")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_company")),
    )
    op.create_table(
        "metals",
        sa.Column("code", sa.String(), nullable=False),
        sa.Column("name_ja", sa.String()),
        sa.Column("name_en", sa.String()),
        sa.Column("resistivity_microohm_cm", sa.Double()),
        sa.Column("temperature_coefficient_per_k", sa.Double()),
        sa.Column("thermoelectric_emf_mv", sa.Double()),
        sa.Column("specific_gravity", sa.Double()),
        sa.Column("expansion_ppm_per_k", sa.Double()),
        sa.Column("melting_point_c", sa.Double()),
        sa.Column("permeability", sa.Double()),
        sa.Column("source", sa.String()),
        sa.Column("note", sa.String()),
        sa.Column("changed_on", sa.Date(), nullable=False),
        sa.PrimaryKeyConstraint("code", name=op.f("pk_metals")),
    )
    op.create_table(
        "polymers",
        sa.Column("code", sa.String(), nullable=False),
        sa.Column("name_ja", sa.String()),
        sa.Column("name_en", sa.String()),
        sa.Column("specific_gravity_low", sa.Double()),
        sa.Column("specific_gravity_high", sa.Double()),
        sa.Column("tensile_strength_mpa_low", sa.Double()),
        sa.Column("tensile_strength_mpa_high", sa.Double()),
        sa.Column("elongation_percent_low", sa.Double()),
        sa.Column("elongation_percent_high", sa.Double()),
        sa.Column("permittivity_low", sa.Double()),
        sa.Column("permittivity_high", sa.Double()),
        sa.Column("loss_tangent_percent_low", sa.Double()),
        sa.Column("loss_tangent_percent_high", sa.Double()),
        sa.Column("breakdown_kv_per_mm_low", sa.Double()),
        sa.Column("breakdown_kv_per_mm_high", sa.Double()),
        sa.Column("resistivity_ohm_cm_low", sa.Double()),
        sa.Column("resistivity_ohm_cm_high", sa.Double()),
        sa.Column("temperature_c_low", sa.Double()),
        sa.Column("temperature_c_high", sa.Double()),
        sa.Column("rf_permittivity", sa.Double()),
        sa.Column("rf_loss_tangent", sa.Double()),
        sa.Column("thermal_conductivity_w_per_m_k", sa.Double()),
        sa.Column("source", sa.String()),
        sa.Column("note", sa.String()),
        sa.Column("changed_on", sa.Date(), nullable=False),
        sa.PrimaryKeyConstraint("code", name=op.f("pk_polymers")),
    )
    op.create_table(
        "conductor_materials",
        sa.Column("code", sa.String(), nullable=False),
        sa.Column("name_ja", sa.String()),
        sa.Column("name_en", sa.String()),
        sa.Column("core", sa.String(), nullable=False),
        sa.Column("resistivity_microohm_cm", sa.Double()),
        sa.Column("source", sa.String()),
        sa.Column("note", sa.String()),
        sa.Column("changed_on", sa.Date(), nullable=False),
        sa.ForeignKeyConstraint(
            ["core"],
            ["metals.code"],
            name=op.f("fk_conductor_materials_core"),
            initially="DEFERRED",
            deferrable=True,
        ),
        sa.PrimaryKeyConstraint("code", name=op.f("pk_conductor_materials")),
    )
    op.create_table(
        "frequencies",
        sa.Column("cable_id", sa.Integer(), nullable=False),
        sa.Column("frequency_mhz", sa.Double(), nullable=False),
        sa.ForeignKeyConstraint(
            ["cable_id"], ["cables.id"], name=op.f("fk_frequencies_cable_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("cable_id", "frequency_mhz", name=op.f("pk_frequencies")),
    )
    op.create_table(
        "limits",
        sa.Column("cable_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("quantity", sa.String(), nullable=False),
        sa.Column("at_mhz", sa.Double()),
        sa.Column("nominal", sa.Double()),
        sa.Column("minimum", sa.Double()),
        sa.Column("maximum", sa.Double()),
        sa.CheckConstraint("minimum <= maximum", name=op.f("ck_limits_in_order")),
        sa.ForeignKeyConstraint(
            ["cable_id"], ["cables.id"], name=op.f("fk_limits_cable_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("cable_id", "position", name=op.f("pk_limits")),
    )
    op.create_table(
        "coatings",
        sa.Column("conductor_material", sa.String(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("metal", sa.String(), nullable=False),
        sa.Column("thickness_um", sa.Double()),
        sa.Column("area_percent", sa.Double()),
        sa.CheckConstraint(
            "(thickness_um IS NULL) != (area_percent IS NULL)", name=op.f("ck_coatings_one_measure")
        ),
        sa.ForeignKeyConstraint(
            ["conductor_material"],
            ["conductor_materials.code"],
            name=op.f("fk_coatings_conductor_material"),
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(
            ["metal"],
            ["metals.code"],
            name=op.f("fk_coatings_metal"),
            initially="DEFERRED",
            deferrable=True,
        ),
        sa.PrimaryKeyConstraint("conductor_material", "position", name=op.f("pk_coatings")),
    )
    op.create_table(
        "layers",
        sa.Column("cable_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("role", sa.String(), nullable=False),
        sa.Column("metal", sa.String()),
        sa.Column("conductor_material", sa.String()),
        sa.Column("polymer", sa.String()),
        sa.Column("diameter_mm", sa.Double()),
        sa.Column("tolerance_mm", sa.Double()),
        sa.Column("strands", sa.Integer()),
        sa.Column("strand_diameter_mm", sa.Double()),
        sa.Column("wall_mm", sa.Double()),
        sa.Column("plating_um", sa.Double()),
        sa.Column("foaming_percent", sa.Double()),
        sa.Column("velocity_factor", sa.Double()),
        sa.Column("permittivity", sa.Double()),
        sa.Column("loss_tangent", sa.Double()),
        sa.Column("kind", sa.String()),
        sa.Column("wire_diameter_mm", sa.Double()),
        sa.Column("carriers", sa.Integer()),
        sa.Column("ends", sa.Integer()),
        sa.Column("pitch_mm", sa.Double()),
        sa.Column("coverage_percent", sa.Double()),
        sa.Column("thickness_mm", sa.Double()),
        sa.Column("colour_ja", sa.String()),
        sa.Column("colour_en", sa.String()),
        sa.CheckConstraint(
            "role IN ('conductor', 'insulation', 'shield', 'jacket')", name=op.f("ck_layers_role")
        ),
        sa.CheckConstraint(
            "(metal IS NOT NULL) + (conductor_material IS NOT NULL) + (polymer IS NOT NULL) = 1",
            name=op.f("ck_layers_one_material"),
        ),
        sa.CheckConstraint("diameter_mm > 0", name=op.f("ck_layers_diameter")),
        sa.ForeignKeyConstraint(
            ["cable_id"], ["cables.id"], name=op.f("fk_layers_cable_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["conductor_material"],
            ["conductor_materials.code"],
            name=op.f("fk_layers_conductor_material"),
            initially="DEFERRED",
            deferrable=True,
        ),
        sa.ForeignKeyConstraint(
            ["metal"],
            ["metals.code"],
            name=op.f("fk_layers_metal"),
            initially="DEFERRED",
            deferrable=True,
        ),
        sa.ForeignKeyConstraint(
            ["polymer"],
            ["polymers.code"],
            name=op.f("fk_layers_polymer"),
            initially="DEFERRED",
            deferrable=True,
        ),
        sa.PrimaryKeyConstraint("cable_id", "position", name=op.f("pk_layers")),
    )
