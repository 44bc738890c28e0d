"""Stored telegrams and what became of them, for `/yure`. Every query is short: alerts wait behind it.

`hidden` is a source whose telegrams are left out.
"""

from collections.abc import Collection
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from bot.alerts.actions import Kind
from bot.alerts.reasons import Reason
from bot.store.outbox import State
from bot.store.tables import cards, filings, outbox, telegrams

_MOST_OF_AN_EVENT = 400


class Filed(NamedTuple):
    """A telegram in one of its events, without its text."""

    id: int
    event_key: str
    type: str
    timing: str
    issued_at: datetime
    received_at: datetime
    shelf: str
    rank: str


class Outcome(NamedTuple):
    kind: Kind
    reason: Reason
    state: State
    note: str | None


_JOINED = telegrams.join(filings, filings.c.telegram_id == telegrams.c.id)
_FILED = (
    select(
        telegrams.c.id,
        filings.c.event_key,
        *telegrams.c["type", "timing", "issued_at", "received_at"],
        *filings.c["shelf", "rank"],
    )
    .select_from(_JOINED)
    .order_by(telegrams.c.id.desc())
)


def filed_before(
    connection: Connection, before: int | None, since: datetime, hidden: str, limit: int
) -> list[Filed]:
    """The last `limit` telegrams to arrive before number `before`, newest first."""
    page = select(telegrams.c.id).where(telegrams.c.received_at >= since, telegrams.c.source != hidden)
    page = page if before is None else page.where(telegrams.c.id < before)
    numbers = connection.scalars(page.order_by(telegrams.c.id.desc()).limit(limit)).all()
    return [Filed(*row) for row in connection.execute(_FILED.where(telegrams.c.id.in_(numbers)))]


def recent_events(
    connection: Connection, types: Collection[str], statuses: Collection[str], hidden: str, limit: int
) -> list[str]:
    """The keys of the events with the newest telegrams of these types, newest first."""
    query = (
        select(filings.c.event_key)
        .select_from(_JOINED)
        .where(telegrams.c.type.in_(types), telegrams.c.status.in_(statuses), telegrams.c.source != hidden)
        .group_by(filings.c.event_key)
        .order_by(func.max(telegrams.c.issued_at).desc(), filings.c.event_key)
    )
    return list(connection.scalars(query.limit(limit)))


def filed_under(connection: Connection, event_key: str, types: Collection[str]) -> list[Filed]:
    """In order of arrival."""
    query = _FILED.where(filings.c.event_key == event_key, telegrams.c.type.in_(types))
    return [Filed(*row) for row in connection.execute(query.limit(_MOST_OF_AN_EVENT))][::-1]


def outcomes(connection: Connection, channel: str, numbers: Collection[int]) -> list[Outcome]:
    """The posts that these telegrams caused in one channel, in order."""
    events = select(filings.c.event_key).where(filings.c.telegram_id.in_(numbers))
    own = select(cards.c.id).where(cards.c.event_key.in_(events), cards.c.channel == channel)
    query = select(outbox).where(
        outbox.c.card_id.in_(own), outbox.c.telegram_id.in_(numbers), outbox.c.kind != Kind.EDIT.value
    )
    rows = connection.execute(query.order_by(outbox.c.id))
    return [Outcome(Kind(row.kind), row.reason, State(row.state), row.note) for row in rows]
