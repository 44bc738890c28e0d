"""The schema as it is now. A change here needs a migration.

Only the active node writes, so it numbers rows itself, and no table has a sequence.
"""

from datetime import UTC, datetime

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    Dialect,
    Double,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    TypeDecorator,
)


class Moment(TypeDecorator[datetime]):
    """Seconds since 1970, which no engine or time zone can misread."""

    impl = Double
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> float | None:
        return value.timestamp() if value else None

    def process_result_value(self, value: float | None, dialect: Dialect) -> datetime | None:
        return None if value is None else datetime.fromtimestamp(value, UTC)


Id = BigInteger().with_variant(Integer, "sqlite")
metadata = MetaData()

telegrams = Table(
    "telegrams",
    metadata,
    Column("id", Id, primary_key=True, autoincrement=False),
    Column("digest", Text, nullable=False, unique=True),
    Column("type", Text, nullable=False),
    Column("status", Text, nullable=False),
    Column("title", Text, nullable=False),
    Column("source", Text, nullable=False),
    Column("timing", Text, nullable=False),
    Column("issued_at", Moment, nullable=False),
    Column("received_at", Moment, nullable=False, index=True),
    Column("raw", LargeBinary, nullable=False),  # zlib
)

# A tsunami telegram may belong to several events.
filings = Table(
    "filings",
    metadata,
    Column("event_key", Text, primary_key=True),
    Column("telegram_id", Id, primary_key=True, autoincrement=False, index=True),
    Column("shelf", Text, nullable=False),
    Column("rank", Text, nullable=False),
)

unreadable = Table(
    "unreadable",
    metadata,
    Column("id", Text, primary_key=True),
    Column("source", Text, nullable=False),
    Column("title", Text, nullable=False),
    Column("cause", Text, nullable=False),
    Column("received_at", Moment, nullable=False),
    Column("raw", LargeBinary, nullable=False),  # zlib
)

feed_entries = Table(
    "feed_entries",
    metadata,
    Column("id", Text, primary_key=True),  # a hash of the entry's id
    Column("seen_at", Moment, nullable=False),
)

memory = Table(
    "memory",
    metadata,
    Column("name", Text, primary_key=True),
    Column("value", Text, nullable=False),
)

languages = Table(
    "languages",
    metadata,
    Column("channel", Text, primary_key=True),
    Column("language", Text, nullable=False),
)

subscriptions = Table(
    "subscriptions",
    metadata,
    Column("channel", Text, primary_key=True),
    Column("number", Integer, primary_key=True, autoincrement=False),
    Column("rule", Text, nullable=False),  # JSON, with the keys of the config file
    Column("author", Text, nullable=False),
    Column("changed_at", Moment, nullable=False),
)

pauses = Table(
    "pauses",
    metadata,
    Column("channel", Text, primary_key=True),
    Column("cause", Text, nullable=False),
    Column("since", Moment, nullable=False),
)

cards = Table(
    "cards",
    metadata,
    Column("id", Id, primary_key=True, autoincrement=False),
    Column("event_key", Text, nullable=False, index=True),
    Column("channel", Text, nullable=False),
    Column("opened_at", Moment, nullable=False),
    Column("told", Text, nullable=False),  # JSON
    Column("upto", Id, nullable=False),  # the last telegram that it must show
    Column("posted", Text),  # JSON
)

checkins = Table(
    "checkins",
    metadata,
    Column("id", Id, primary_key=True, autoincrement=False),
    Column("channel", Text, nullable=False, index=True),
    Column("origin", Text, nullable=False),
    Column("opened_at", Moment, nullable=False),
    Column("event_key", Text),
    Column("shaking", Text),  # JSON
    Column("ending", Text),  # not set when it merely runs out
    Column("receipt", Text),  # JSON
    Column("tried_at", Moment),
    Column("reposts", Integer, nullable=False),
    Column("finished", Boolean, nullable=False),
)

# Personal data.
checkin_answers = Table(
    "checkin_answers",
    metadata,
    Column("checkin_id", Id, primary_key=True, autoincrement=False),
    Column("user_id", Text, primary_key=True),
    Column("name", Text, nullable=False),
    Column("answer", Text, nullable=False),
    Column("answered_at", Moment, nullable=False),
    Column("note", Text, nullable=False),
)

outbox = Table(
    "outbox",
    metadata,
    Column("id", Id, primary_key=True, autoincrement=False),
    Column("card_id", Id, nullable=False, index=True),
    Column("telegram_id", Id, nullable=False),
    Column("upto", Id, nullable=False),  # the last telegram known when it was decided
    Column("kind", Text, nullable=False),
    Column("reason", Text, nullable=False),
    Column("urgency", Integer, nullable=False),
    Column("mention", Text, nullable=False),  # separated by spaces
    Column("page", Text),  # JSON: the rest of a message that was too long
    Column("state", Text, nullable=False, index=True),
    Column("tried_at", Moment),  # set before the first request, whose outcome a crash may hide
    Column("done_at", Moment),
    Column("changes", Text),  # JSON: what changed for the channel, which the message is worded from
    Column("note", Text),  # what went wrong, even if a fallback then worked
)
