"""What tells one catalogue from another, and a restored backup from neither."""

from sqlalchemy import Connection, select
from sqlalchemy.orm import Mapped, mapped_column

from cablespec.store.tables import Base


class IdentityRow(Base):
    """One row, made with the catalogue and shared by its copies."""

    __tablename__ = "identity"

    mark: Mapped[str] = mapped_column(primary_key=True)


def read_identity(connection: Connection) -> str:
    return connection.scalar(select(IdentityRow.mark)) or ""
