"""Format 1."""

from alembic import op
from sqlalchemy import BigInteger, Column, Double, Integer, LargeBinary, Text

revision = "0001"
down_revision = None

Id = BigInteger().with_variant(Integer, "sqlite")


def _texts(*names: str) -> list[Column[str]]:
    return [Column(name, Text, nullable=False) for name in names]


def upgrade() -> None:
    op.create_table(
        "telegrams",
        Column("id", Id, primary_key=True, autoincrement=False),
        Column("digest", Text, nullable=False, unique=True),
        *_texts("type", "status", "title", "source", "timing"),
        Column("issued_at", Double, nullable=False),
        Column("received_at", Double, nullable=False, index=True),
        Column("raw", LargeBinary, nullable=False),
    )
    op.create_table(
        "filings",
        Column("event_key", Text, primary_key=True),
        Column("telegram_id", Id, primary_key=True, autoincrement=False, index=True),
        *_texts("shelf", "rank"),
    )
    op.create_table(
        "unreadable",
        Column("id", Text, primary_key=True),
        *_texts("source", "title", "cause"),
        Column("received_at", Double, nullable=False),
        Column("raw", LargeBinary, nullable=False),
    )
    op.create_table(
        "feed_entries", Column("id", Text, primary_key=True), Column("seen_at", Double, nullable=False)
    )
    op.create_table("memory", Column("name", Text, primary_key=True), *_texts("value"))
    op.create_table("languages", Column("channel", Text, primary_key=True), *_texts("language"))
    op.create_table(
        "subscriptions",
        Column("channel", Text, primary_key=True),
        Column("number", Integer, primary_key=True, autoincrement=False),
        *_texts("rule", "author"),
        Column("changed_at", Double, nullable=False),
    )
    op.create_table(
        "pauses",
        Column("channel", Text, primary_key=True),
        *_texts("cause"),
        Column("since", Double, nullable=False),
    )
    op.create_table(
        "cards",
        Column("id", Id, primary_key=True, autoincrement=False),
        Column("event_key", Text, nullable=False, index=True),
        *_texts("channel"),
        Column("opened_at", Double, nullable=False),
        *_texts("told"),
        Column("upto", Id, nullable=False),
        Column("posted", Text),
    )
    op.create_table(
        "outbox",
        Column("id", Id, primary_key=True, autoincrement=False),
        Column("card_id", Id, nullable=False, index=True),
        Column("telegram_id", Id, nullable=False),
        Column("upto", Id, nullable=False),
        *_texts("kind", "reason"),
        Column("urgency", Integer, nullable=False),
        *_texts("mention"),
        Column("page", Text),
        Column("state", Text, nullable=False, index=True),
        Column("tried_at", Double),
        Column("done_at", Double),
        Column("note", Text),
    )
