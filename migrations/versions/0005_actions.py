"""What each change did, as a code and its details, so that it can be shown in any language."""

import json
import re

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"

# The summaries that 0.1.0 wrote.
_SUMMARY = re.compile(
    r"(?P<code>init|company set)"
    r"|(?P<pair>copy|rename) (?P<old>.+?) to (?P<new>.+)"
    r"|(?P<verb>add|edit|remove|import|calibrate|material (?:add|set|remove)) (?P<name>.*)",
    re.DOTALL,
)


def _action(summary: str) -> tuple[str, dict[str, object]]:
    verb, _, rest = summary.partition(" ")
    if verb in ("undo", "redo"):
        code, details = _action(rest)
        return verb, {"code": code, "details": details}
    match = _SUMMARY.fullmatch(summary)
    if match is None:
        return "other", {"name": summary}
    if match["pair"]:
        return match["pair"], {"name": match["old"], "new": match["new"]}
    return (match["verb"], {"name": match["name"]}) if match["verb"] else (match["code"], {})


def upgrade() -> None:
    op.add_column("changes", sa.Column("action", sa.String(), nullable=False, server_default=""))
    op.add_column("changes", sa.Column("details", sa.String(), nullable=False, server_default="{}"))
    connection = op.get_bind()
    for change_id, summary in connection.exec_driver_sql("SELECT id, summary FROM changes").all():
        code, details = _action(summary)
        connection.exec_driver_sql(
            "UPDATE changes SET action = ?, details = ? WHERE id = ?",
            (code, json.dumps(details), change_id),
        )
