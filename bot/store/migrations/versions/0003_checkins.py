"""Format 3: safety check-ins, and people's answers."""

from alembic import op
from sqlalchemy import BigInteger, Boolean, Column, Double, Integer, Text

revision = "0003"
down_revision = "0002"

Id = BigInteger().with_variant(Integer, "sqlite")


def upgrade() -> None:
    op.create_table(
        "checkins",
        Column("id", Id, primary_key=True, autoincrement=False),
        Column("channel", Text, nullable=False, index=True),
        Column("origin", Text, nullable=False),
        Column("opened_at", Double, nullable=False),
        Column("event_key", Text),
        Column("shaking", Text),
        Column("ending", Text),
        Column("receipt", Text),
        Column("tried_at", Double),
        Column("reposts", Integer, nullable=False),
        Column("finished", Boolean, nullable=False),
    )
    op.create_table(
        "checkin_answers",
        Column("checkin_id", Id, primary_key=True, autoincrement=False),
        Column("user_id", Text, primary_key=True),
        Column("name", Text, nullable=False),
        Column("answer", Text, nullable=False),
        Column("answered_at", Double, nullable=False),
        Column("note", Text, nullable=False),
    )
