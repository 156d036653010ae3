"""Running Alembic. Slow to load, so imported only to make or upgrade a database."""

from alembic import command
from alembic.config import Config
from sqlalchemy import Connection

from cablespec.support.messages import msg
from cablespec.support.problems import CablespecError
from cablespec.support.resources import MIGRATIONS


def upgrade(connection: Connection, revision: str) -> None:
    """Within the caller's transaction, which must have foreign keys off.

    With them on, rebuilding a table would cascade-delete its children.
    """
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    command.upgrade(config, revision)
    if connection.exec_driver_sql("PRAGMA foreign_key_check").first():
        raise CablespecError(msg("some rows refer to rows that are gone"))
