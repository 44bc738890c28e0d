"""Format 2: an outbox row keeps the change that it tells. Cards are read in either form, so they stay."""

from alembic import op
from sqlalchemy import Column, Text

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.add_column("outbox", Column("changes", Text))
