"""The mark that tells one catalogue from another, and names freed of radicals."""

import hashlib
import secrets

import sqlalchemy as sa
from alembic import op

from cablespec.support.text import fold, plain_kanji

revision = "0004"
down_revision = "0003"

# Texts are freed of radicals as they are read. These are compared in SQL, so are rewritten.
_CODES = {
    "metals": ["code"],
    "conductor_materials": ["code", "core"],
    "coatings": ["conductor_material", "metal"],
    "polymers": ["code"],
    "layers": ["metal", "conductor_material", "polymer"],
}
_KEYS = {"cables": ("part_key", "part_number"), "changed_records": ("name_key", "name")}


def upgrade() -> None:
    connection = op.get_bind()
    table = op.create_table(
        "identity",
        sa.Column("mark", sa.String(), nullable=False),
        sa.PrimaryKeyConstraint("mark", name=op.f("pk_identity")),
    )
    # Every copy of an existing catalogue, its backups too, must arrive at the same mark.
    made = connection.exec_driver_sql("SELECT made_by, made_at FROM changes WHERE id = 1").first()
    seed = repr(tuple(made)).encode() if made else secrets.token_bytes()
    op.bulk_insert(table, [{"mark": hashlib.sha256(seed).hexdigest()[:16]}])

    sqlite = connection.connection.driver_connection
    sqlite.create_function("plain_kanji", 1, lambda text: text and plain_kanji(text))
    sqlite.create_function("fold", 1, fold)
    for name, columns in _CODES.items():
        for it in columns:
            op.execute(
                f"UPDATE {name} SET {it} = plain_kanji({it}) WHERE {it} != plain_kanji({it})"
            )
    for name, (key, text) in _KEYS.items():
        op.execute(f"UPDATE {name} SET {key} = fold({text}) WHERE {text} != plain_kanji({text})")
