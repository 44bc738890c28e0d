"""Removes what is older than the retention, a little at a time so that no warning waits long behind it."""

from datetime import datetime, timedelta

from sqlalchemy import Connection, exists, or_, select

from bot.jma import types
from bot.store import checkins
from bot.store.outbox import State
from bot.store.tables import cards, feed_entries, filings, outbox, telegrams, unreadable

# The long feed holds a week. What is forgotten sooner would be fetched, and told, again.
LEAST_RETENTION = timedelta(days=10)
_AT_ONCE = 200
_LASTING_TYPES = ("VFVO50", "VFVO70", types.MARINE)


def prune(connection: Connection, now: datetime, retention: timedelta) -> bool:
    """Says whether there may be more to remove."""
    cutoff = now - min(max(retention, LEAST_RETENTION), timedelta(days=36_500))
    connection.execute(feed_entries.delete().where(feed_entries.c.seen_at < cutoff))
    connection.execute(unreadable.delete().where(unreadable.c.received_at < cutoff))
    checkins.prune(connection, cutoff)

    # A volcano's warning stands for years, and whoever was told of it must hear of its end.
    newer = filings.alias()
    replaced = exists().where(
        newer.c.event_key == filings.c.event_key,
        newer.c.shelf == filings.c.shelf,
        newer.c.rank > filings.c.rank,
    )
    lasting = or_(*(filings.c.shelf.startswith(f"{code}/") for code in _LASTING_TYPES))
    standing = select(filings.c.telegram_id).where(lasting, ~replaced)
    awaited = select(outbox.c.telegram_id).where(outbox.c.state == State.PENDING.value)
    old = select(telegrams.c.id).where(telegrams.c.received_at < cutoff)

    later = cards.alias()
    succeeded = exists().where(
        later.c.event_key == cards.c.event_key, later.c.channel == cards.c.channel, later.c.id > cards.c.id
    )
    emptied = ~exists().where(filings.c.event_key == cards.c.event_key)
    idle = cards.c.id.not_in(select(outbox.c.card_id).where(outbox.c.state == State.PENDING.value))
    unused = select(cards.c.id).where(cards.c.opened_at < cutoff, idle, emptied | succeeded)

    gone = connection.scalars(
        old.where(telegrams.c.id.not_in(standing), telegrams.c.id.not_in(awaited)).limit(_AT_ONCE)
    ).all()
    if gone:
        connection.execute(outbox.delete().where(outbox.c.telegram_id.in_(gone)))
        connection.execute(filings.delete().where(filings.c.telegram_id.in_(gone)))
        connection.execute(telegrams.delete().where(telegrams.c.id.in_(gone)))
    elif gone := connection.scalars(unused.limit(_AT_ONCE)).all():
        connection.execute(outbox.delete().where(outbox.c.card_id.in_(gone)))
        connection.execute(cards.delete().where(cards.c.id.in_(gone)))
    return bool(gone)
